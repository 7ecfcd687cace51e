#include "analysis/equilibria/oc-model-defaults.h"
#include "support/test-steady.h"
#include "support/test-support.h"

#define HOST_PARASITOID "N[t+1]=N*exp(r*(1-N/K)-a*P);P[t+1]=c*N*(1-exp(-a*P))"

static OcModelDefaults
find (const char *text)
{
  g_auto (OcProblem) problem = { 0 };
  OcModelDefaults defaults;

  test_steady_problem_init (&problem, text, NULL);
  g_assert_true (oc_model_defaults_find (problem.model, &defaults, NULL));
  return defaults;
}

/* The equilibrium is K, and the start a fifth below it. K divides, so its slider avoids 0. */
static void
test_follow_the_scale (void)
{
  static const double capacities[] = { 1e-3, 1, 5000, 3e6 };
  static const char *const models[] = { "N[n+1]=N*exp(1.5*(1-N/K))", "N'=N*(1-N/K)" };

  for (guint i = 0; i < G_N_ELEMENTS (capacities); i++)
    for (guint k = 0; k < G_N_ELEMENTS (models); k++)
      {
        g_autofree char *text = g_strdup_printf ("%s;K=%g", models[k], capacities[i]);
        OcModelDefaults defaults = find (text);

        assert_near (defaults.start[0] / capacities[i], 0.8, 1e-15);
        assert_near (defaults.sliders[0].min / capacities[i], 0.1, 1e-15);
        assert_near (defaults.sliders[0].max / capacities[i], 2, 1e-15);
      }
}

/* The logistic map has a population for 1 < r ≤ 4, and loses every orbit beyond. */
static void
test_keep_the_orbit (void)
{
  OcModelDefaults bare = find ("x[n+1]=r*x*(1-x)");

  g_assert_true (bare.parameters[0] > 1 && bare.parameters[0] <= 4);
  g_assert_true (bare.start[0] > 0 && bare.start[0] < 1);
  g_assert_cmpfloat (bare.sliders[0].max, ==, 4);
  g_assert_cmpfloat (find ("x[n+1]=r*x*(1-x);r=3.2").sliders[0].max, ==, 4);
}

static void
test_avoid_a_crash (void)
{
  OcModelDefaults defaults = find (HOST_PARASITOID);
  double r = defaults.parameters[0], capacity = defaults.parameters[1];
  double a = defaults.parameters[2], c = defaults.parameters[3];
  double hosts = defaults.start[0], parasitoids = defaults.start[1];

  for (guint step = 0; step < 2000; step++)
    {
      double escaping = exp (-a * parasitoids);

      parasitoids = c * hosts * (1 - escaping);
      hosts *= exp (r * (1 - hosts / capacity)) * escaping;
      g_assert_true (hosts > 1e-6 && parasitoids > 1e-6);
    }
}

static void
test_heed_declarations (void)
{
  OcModelDefaults declared = find ("x'=a-x+b;a=7 in 2..9;b in 1..4;x(0)=-3");
  OcModelDefaults bounded = find ("x'=r-x+s;r>5,s<0;x>=100");

  g_assert_cmpfloat (declared.parameters[0], ==, 7);
  g_assert_cmpfloat (declared.parameters[1], ==, 2.5);
  g_assert_true (declared.sliders[0].min == 2 && declared.sliders[0].max == 9);
  g_assert_cmpfloat (declared.start[0], ==, -3);
  g_assert_true (bounded.parameters[0] > 5 && bounded.parameters[1] < 0 && bounded.start[0] > 100);
}

/* Applied values must not be taken for declared ones. */
static void
test_apply (void)
{
  const OcModelDefaults other = { { 9 }, { { 8, 10 } }, { 7 } };
  g_auto (OcProblem) problem = { 0 };
  OcModelDefaults before = { 0 }, after = { 0 };

  test_steady_problem_init (&problem, "x[n+1]=r*x*(1-x)", NULL);
  oc_model_defaults_find (problem.model, &before, NULL);
  oc_model_defaults_apply (&other, problem.model);
  g_assert_true (problem.model->parameters[0].value == 9 && problem.model->variables[0].start == 7);
  g_assert_cmpfloat (problem.model->parameters[0].range.max, ==, 10);
  oc_model_defaults_find (problem.model, &after, NULL);
  g_assert_cmpmem (&after, sizeof after, &before, sizeof before);
}

static gboolean
find_cb (const OcProblem *problem, OcJob *job)
{
  OcModelDefaults defaults;

  return oc_model_defaults_find (problem->model, &defaults, job);
}

static void
test_cancelled (void)
{
  test_steady_assert_cancels (HOST_PARASITOID, find_cb);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/model-defaults/follow-the-scale", test_follow_the_scale);
  g_test_add_func ("/model-defaults/keep-the-orbit", test_keep_the_orbit);
  g_test_add_func ("/model-defaults/avoid-a-crash", test_avoid_a_crash);
  g_test_add_func ("/model-defaults/heed-declarations", test_heed_declarations);
  g_test_add_func ("/model-defaults/apply", test_apply);
  g_test_add_func ("/model-defaults/cancelled", test_cancelled);
  return g_test_run ();
}
