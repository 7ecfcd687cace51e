#include "analysis/plane/oc-nullclines.h"
#include "support/test-flows.h"
#include "support/test-support.h"

static const OcPlaneWindow square = { { -2, 2 }, { -2, 2 }, .resolution = 32 };

static double
circle_cb (double x, double y, gpointer radius)
{
  return hypot (x - 0.013, y + 0.007) - *(double *) radius;
}

/* A small circle has only a few crossings of the grid, and is round all the same. */
static void
test_circles (void)
{
  static const double radii[] = { 1.5, 0.5, 0.11 };

  for (guint k = 0; k < G_N_ELEMENTS (radii); k++)
    {
      double radius = radii[k];
      g_autoptr (OcPolylines) lines = oc_contour_trace (circle_cb, &radius, &square, NULL);

      g_assert_cmpuint (test_polylines_count_pieces (lines), ==, 1);
      assert_relative (test_polylines_get_length (lines), 2 * G_PI * radius, 3e-3);
      for (guint i = 0; i + 1 < lines->len; i++)
        assert_near (
            circle_cb (test_polylines_get (lines, i)->x, test_polylines_get (lines, i)->y, &radius),
            0, 1e-7);
    }
}

static double
diagonal_cb (double x, double y, gpointer data)
{
  return 0.3 * x - y;
}

/* At the nodes on this line the values are rounding errors of either sign. */
static void
test_through_nodes (void)
{
  for (guint resolution = 30; resolution < 170; resolution += 13)
    {
      OcPlaneWindow window = { { -1.4, 1.4 }, { -0.42, 0.42 }, .resolution = resolution };
      g_autoptr (OcPolylines) lines = oc_contour_trace (diagonal_cb, NULL, &window, NULL);

      g_assert_cmpuint (test_polylines_count_pieces (lines), ==, 1);
      assert_relative (test_polylines_get_length (lines), hypot (2.8, 0.84), 2.01 / resolution);
    }
}

static double
pole_cb (double x, double y, gpointer data)
{
  return (y - 0.3 * x) / (x + 0.1 * y - 0.51);
}

static double
jump_cb (double x, double y, gpointer data)
{
  return x + 0.1 * y > 0.51 ? 1 + y * y : -0.001 - x * x;
}

static double
half_defined_cb (double x, double y, gpointer data)
{
  return sqrt (x - 0.01) - 0.1;
}

static void
test_poles_and_gaps (void)
{
  g_autoptr (OcPolylines) pole = oc_contour_trace (pole_cb, NULL, &square, NULL);
  g_autoptr (OcPolylines) jump = oc_contour_trace (jump_cb, NULL, &square, NULL);
  g_autoptr (OcPolylines) half = oc_contour_trace (half_defined_cb, NULL, &square, NULL);

  /* Only the cell or two in which the line meets the pole may be missing. */
  g_assert_cmpfloat_with_epsilon (test_polylines_get_length (pole), hypot (4, 1.2), 0.3);
  for (guint i = 0; i < pole->len; i++)
    g_assert_false (fabs (test_polylines_get (pole, i)->y - 0.3 * test_polylines_get (pole, i)->x)
                    > 1e-6);
  g_assert_cmpuint (jump->len, ==, 0);

  /* This zero lies between the last node with a value and the first without. */
  assert_near (test_polylines_get_length (half), 4, 1e-6);
  assert_near (test_polylines_get (half, 0)->x, 0.02, 1e-6);
}

/* Rosenzweig and MacArthur's prey rests on the axis x = 0 and on a parabola that meets it. */
static void
test_nullclines_of_a_flow (void)
{
  g_auto (OcProblem) problem = { 0 };
  OcPlaneWindow window = { { -1, 5 }, { -1, 3 }, .resolution = 32 };
  g_autoptr (OcPolylines) prey = NULL;
  g_autoptr (OcPolylines) predator = NULL;

  test_flow_problem_init (&problem, "x' = x*(1 - x/4) - x*y/(1 + x)\ny' = 0.6*x*y/(1 + x) - 0.3*y\n"
                                    "x >= 0\ny >= 0");
  prey = oc_nullclines_trace (&problem, 0, 0, 1, &window, NULL);
  predator = oc_nullclines_trace (&problem, 1, 0, 1, &window, NULL);

  g_assert_cmpuint (test_polylines_count_pieces (prey), ==, 2);
  for (guint k = 0; k <= 40; k++)
    {
      double x = k / 10.0;

      g_assert_cmpfloat (
          test_polylines_get_distance (prey, (OcPlanePoint){ x, (1 - x / 4) * (1 + x) }), <, 1e-3);
    }
  assert_near (test_polylines_get_distance (prey, (OcPlanePoint){ 0, 2.5 }), 0, 1e-15);
  assert_near (test_polylines_get_length (predator), 5 + 3, 1e-6);
  assert_near (test_polylines_get_distance (predator, (OcPlanePoint){ 1, 0.001 }), 0, 1e-7);
}

static void
test_nullclines_of_a_map (void)
{
  g_auto (OcProblem) problem = { 0 };
  OcPlaneWindow window = { { 1e-3, 1e3 }, { 1e-3, 1e3 }, TRUE, TRUE, 32 };
  g_autoptr (OcPolylines) lines = NULL;

  test_flow_problem_init (&problem, "x[n+1] = 3*y^2\ny[n+1] = x");
  lines = oc_nullclines_trace (&problem, 0, 0, 1, &window, NULL);
  g_assert_cmpuint (test_polylines_count_pieces (lines), ==, 1);
  for (guint i = 0; i + 1 < lines->len; i++)
    assert_relative (test_polylines_get (lines, i)->x,
                     3 * pow (test_polylines_get (lines, i)->y, 2), 1e-6);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/contour/circles", test_circles);
  g_test_add_func ("/contour/through-nodes", test_through_nodes);
  g_test_add_func ("/contour/poles-and-gaps", test_poles_and_gaps);
  g_test_add_func ("/contour/nullclines-of-a-flow", test_nullclines_of_a_flow);
  g_test_add_func ("/contour/nullclines-of-a-map", test_nullclines_of_a_map);
  return g_test_run ();
}
