#include "analysis/trajectory/oc-section.h"
#include "model/base/oc-error.h"
#include "support/test-flows.h"
#include "support/test-support.h"

static OcSection *
cut (const char *text, OcSectionRequest request, GError **error)
{
  g_auto (OcProblem) problem = { 0 };

  test_flow_problem_init (&problem, text);
  request.n_points = 200;
  return oc_section_compute (&problem, &request, NULL, error);
}

/* Two oscillators: where the second passes zero upwards, the first has turned by 2π / √2 more. */
static void
test_torus (void)
{
  OcSectionRequest request = OC_SECTION_REQUEST_INIT;
  g_autoptr (OcSection) section = NULL;

  request.level = 0;
  request.transient = 1;
  section = cut ("x' = -y\ny' = x\nu' = -sqrt(2)*v\nv' = sqrt(2)*u\n"
                 "x(0) = 1\ny(0) = 0\nu(0) = 1\nv(0) = 0",
                 request, NULL);
  g_assert_cmpuint (section->n_points, ==, 200);
  for (guint k = 0; k < section->n_points; k++)
    {
      const double *state = &g_array_index (section->states, double, 4 * k);
      double time = (k + 1) * G_SQRT2 * G_PI;

      /* Errors of 1e-9 in each of 3,000 steps. */
      assert_near (g_array_index (section->times, double, k), time, 1e-8);
      assert_near (state[0], cos (time), 3e-6);
      assert_near (state[3], 0, 1e-14);
    }
}

/* At a maximum of z in Lorenz's system, xy = βz. */
static void
test_maxima (void)
{
  OcSectionRequest request = OC_SECTION_REQUEST_INIT;
  g_autoptr (OcSection) section = NULL;

  request.kind = OC_SECTION_EXTREMA;
  request.directions = OC_CROSSING_DOWN;
  section = cut ("x' = 10*(y - x)\ny' = x*(28 - z) - y\nz' = x*y - 8/3*z", request, NULL);
  g_assert_cmpuint (section->n_points, ==, 200);
  for (guint k = 0; k < section->n_points; k++)
    {
      const double *state = &g_array_index (section->states, double, 3 * k);

      assert_near (state[0] * state[1], 8.0 / 3 * state[2], 1e-7);
      g_assert_cmpfloat (state[2], >, 27);
    }
}

/* The forced response is (2 sin t - cos t) / 5. */
static void
test_stroboscopic (void)
{
  g_autoptr (OcSection) section = cut ("x' = -2*x + sin(t)", OC_SECTION_REQUEST_INIT, NULL);

  g_assert_cmpint (section->request.kind, ==, OC_SECTION_STROBOSCOPIC);
  g_assert_cmpuint (section->n_points, ==, 200);
  for (guint k = 0; k < section->n_points; k++)
    assert_near (g_array_index (section->states, double, k), -0.2, 1e-8);
}

static void
test_no_points (void)
{
  OcSectionRequest request = OC_SECTION_REQUEST_INIT;
  g_autoptr (OcSection) sink = cut ("x' = 1 - x - y\ny' = x - y\nz' = x - z", request, NULL);
  g_autoptr (OcSection) lost = cut ("x' = x^2\ny' = 1\nx(0) = 1", request, NULL);
  g_autoptr (GError) error = NULL;

  g_assert_cmpuint (sink->n_points, ==, 0);
  g_assert_cmpint (sink->exit, ==, OC_EXIT_NONE);
  g_assert_cmpint (lost->exit, ==, OC_EXIT_DIVERGED);
  assert_near (lost->end_time, 1, 1e-7);

  request.kind = OC_SECTION_STROBOSCOPIC;
  g_assert_null (cut ("x' = -x", request, &error));
  g_assert_error (error, OC_ERROR, OC_ERROR_INPUT);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/section/torus", test_torus);
  g_test_add_func ("/section/maxima", test_maxima);
  g_test_add_func ("/section/stroboscopic", test_stroboscopic);
  g_test_add_func ("/section/no-points", test_no_points);
  return g_test_run ();
}
