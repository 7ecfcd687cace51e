#include "analysis/trajectory/oc-twins.h"
#include "support/test-orbits.h"
#include "support/test-support.h"

#define OSCILLATOR "x' = y; y' = -x; x(0) = 1; y(0) = 0"

static OcTrajectory *
compute (const char *model, const char *values, OcTrajectoryPlan plan)
{
  g_auto (OcProblem) problem = { 0 };

  test_orbits_open (&problem, model, values);
  return oc_trajectory_compute (&problem, &plan, NULL);
}

static OcTrajectoryPlan
plan_length (double length)
{
  return (OcTrajectoryPlan){ length, NAN, OC_RANGE_UNSET };
}

/* Against 40-digit arithmetic. The orbit is on a circle, so rounding is not magnified. */
static void
test_map (void)
{
  g_auto (OcProblem) problem = { 0 };
  g_autoptr (OcTrajectory) whole = NULL;
  g_autoptr (OcTrajectory) end = NULL;
  OcTrajectoryPlan plan = plan_length (200);

  test_orbits_open (&problem, "theta-logistic", "a=2.6 b=1 c=0.5 d=2 theta=0.8 x=0.6 y=0.4");
  whole = oc_trajectory_compute (&problem, &plan, NULL);
  end = oc_trajectory_compute_end (&problem, 200, NULL);

  g_assert_cmpuint (whole->n_points, ==, 201);
  assert_near (oc_trajectory_get_state (whole, 200)[0], 0.2795737654946071, 1e-10);
  g_assert_cmpuint (end->n_points, ==, 0);
  assert_near (end->end_state[1], 0.901883885883002, 1e-10);
}

static void
test_exit (void)
{
  g_autoptr (OcTrajectory) map =
      compute ("x[n+1] = x - 1; x(0) = 2.5; x >= 0", NULL, plan_length (9));
  g_autoptr (OcTrajectory) flow = compute ("x' = -1; x(0) = 2.5; x >= 0", NULL, plan_length (NAN));
  g_autoptr (OcTrajectory) outside = compute ("x[n+1] = x; x >= 0", "x=-1", plan_length (NAN));

  g_assert_cmpint (map->exit, ==, OC_EXIT_LEFT_DOMAIN);
  g_assert_cmpfloat (map->end_time, ==, 3);
  g_assert_cmpuint (map->n_points, ==, 3);
  g_assert_cmpint (flow->exit, ==, OC_EXIT_LEFT_DOMAIN);
  assert_near (flow->end_time, 2.5, 1e-9);
  g_assert_cmpuint (outside->n_points, ==, 0);
}

/* The window is far narrower than one step. The error is the dense output's. */
static void
test_zoom (void)
{
  OcTrajectoryPlan plan = { 100, NAN, { 50, 50.0001 }, 500 };
  g_autoptr (OcTrajectory) orbit = compute (OSCILLATOR, NULL, plan);

  g_assert_cmpuint (orbit->n_points, >, 500);
  g_assert_cmpuint (orbit->n_points, <, 520);
  g_assert_cmpfloat (orbit->times[0], <=, plan.window.min);
  g_assert_cmpfloat (orbit->times[orbit->n_points - 1], >=, plan.window.max);
  for (gsize k = 0; k < orbit->n_points; k++)
    assert_near (oc_trajectory_get_state (orbit, k)[0], cos (orbit->times[k]), 1e-6);
}

/* Some 16 turns, at an error of 1e-7 a step. */
static void
test_rough (void)
{
  OcTrajectoryPlan plan = plan_length (100);
  g_autoptr (OcTrajectory) precise = compute (OSCILLATOR, NULL, plan);
  g_autoptr (OcTrajectory) rough = NULL;

  plan.rough = TRUE;
  rough = compute (OSCILLATOR, NULL, plan);
  assert_near (precise->end_state[0], cos (100), 1e-7);
  assert_near (rough->end_state[0], cos (100), 1e-4);
  g_assert_cmpfloat (rough->end_state[0], !=, precise->end_state[0]);
}

static void
test_thinning_keeps_extremes (void)
{
  OcTrajectoryPlan plan = plan_length (20000);
  g_autoptr (OcTrajectory) whole = compute ("henon", NULL, plan);
  g_autoptr (OcTrajectory) thin = NULL;

  plan.max_points = 1000;
  thin = compute ("henon", NULL, plan);

  g_assert_true (thin->thinned && !whole->thinned);
  g_assert_cmpuint (thin->n_points, <=, 1010);
  for (guint i = 0; i < 2; i++)
    {
      OcRange wanted = oc_trajectory_get_extent (whole, i, 0);
      OcRange got = oc_trajectory_get_extent (thin, i, 0);

      g_assert_cmpmem (&got, sizeof got, &wanted, sizeof wanted);
    }
  for (gsize k = 1; k < thin->n_points; k++)
    g_assert_cmpfloat (thin->times[k], >, thin->times[k - 1]);
}

/* A decay at the rate k is within 1% of its end after ln (100) / k, whatever the unit of time. */
static void
test_automatic_length (void)
{
  static const char *const rates[] = { "k=1e-4", "k=1", "k=1e3" };

  for (guint k = 0; k < G_N_ELEMENTS (rates); k++)
    {
      double settled = log (100) / g_ascii_strtod (rates[k] + 2, NULL);
      g_autoptr (OcTrajectory) node =
          compute ("x' = k*(3-x); x(0) = 1", rates[k], plan_length (NAN));
      g_autoptr (OcTrajectory) focus = compute (
          "x' = k*(3-x+5*y); y' = k*(15-5*x-y); x(0) = 2; y(0) = 0", rates[k], plan_length (NAN));

      assert_near (node->transient / settled, 1, 0.1);
      g_assert_cmpfloat (node->length, <, 6 * settled);
      g_assert_cmpfloat (focus->length, >, settled);
      g_assert_cmpfloat (focus->length, <, 10 * settled);
    }
}

/* The period is 1614, and nearly all of it is spent creeping. */
static void
test_stiff_length (void)
{
  g_autoptr (OcTrajectory) orbit = compute ("van-der-pol", "mu=1000", plan_length (NAN));

  g_assert_cmpfloat (orbit->length, >, 2 * 1614);
  g_assert_cmpfloat (orbit->length, <, 40 * 1614);
}

static void
test_resting_start (void)
{
  g_autoptr (OcTrajectory) orbit = compute ("x' = x*(1-x); x(0) = 1", NULL, plan_length (NAN));

  g_assert_cmpfloat (orbit->length, ==, 100);
  g_assert_cmpfloat (orbit->end_state[0], ==, 1);
}

/* Both systems are linear, with the separation growing as 2ⁿ and as eᵗ. */
static void
test_twins (gconstpointer model)
{
  g_auto (OcProblem) problem = { 0 };
  g_autoptr (OcTwins) twins = NULL;
  OcTrajectoryPlan plan = plan_length (10);
  double offset = 1.0 / 1024;

  test_orbits_open (&problem, model, "x=1");
  twins = oc_twins_compute (&problem, &plan, &offset, NULL);

  g_assert_cmpuint (twins->n_points, ==, twins->first->n_points);
  for (gsize k = 0; k < twins->n_points; k++)
    assert_near (twins->separation[k] / offset,
                 pow (oc_model_has (problem.model, OC_DISCRETE_TIME) ? 2 : G_E, twins->times[k]),
                 1e-3);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/trajectory/map", test_map);
  g_test_add_func ("/trajectory/exit", test_exit);
  g_test_add_func ("/trajectory/zoom", test_zoom);
  g_test_add_func ("/trajectory/rough", test_rough);
  g_test_add_func ("/trajectory/thinning-keeps-extremes", test_thinning_keeps_extremes);
  g_test_add_func ("/trajectory/automatic-length", test_automatic_length);
  g_test_add_func ("/trajectory/stiff-length", test_stiff_length);
  g_test_add_func ("/trajectory/resting-start", test_resting_start);
  g_test_add_data_func ("/trajectory/twins/map", "x[n+1] = 2*x", test_twins);
  g_test_add_data_func ("/trajectory/twins/flow", "x' = x", test_twins);
  return g_test_run ();
}
