#include "analysis/continuation/oc-curves.h"
#include "analysis/scan/oc-chart.h"
#include "analysis/scan/oc-resolution.h"
#include "model/base/oc-error.h"
#include "support/test-orbits.h"
#include "support/test-steady.h"
#include "support/test-support.h"

static OcChart *
finish (const OcProblem *problem, OcVariation first, OcVariation second, guint side)
{
  OcChartPlan plan = { { first, second }, { side, side } };
  OcChart *chart = oc_chart_new (problem, &plan, NULL);

  g_assert_true (oc_chart_finish (chart, NULL));
  return chart;
}

/* Simulation against continuation, which share nothing but the model's derivatives. */
static void
test_border_lies_on_curve (void)
{
  const guint side = 80;
  g_auto (OcProblem) problem = { 0 };
  g_autoptr (OcChart) chart = NULL;
  g_autoptr (OcCurves) curves = NULL;
  guint n_border = 0, n_undecided = 0;

  test_orbits_open (&problem, "theta-logistic", "b=1 c=0.5 d=2 x=0.6 y=0.4");
  chart = finish (&problem, test_orbits_vary (&problem, "a", 2.2, 3.4),
                  test_orbits_vary (&problem, "theta", 0.5, 0.85), side);
  curves = oc_curves_find (&problem, chart->plan.axes, 1, NULL);

  for (guint cell = 0; cell < side * side; cell++)
    {
      const OcChartCell *here = &chart->cells[cell];
      double values[2], distance;
      int curve;

      n_undecided += here->outcome == OC_OUTCOME_UNDECIDED;
      if (here->outcome != OC_OUTCOME_FIXED_POINT || cell % side == side - 1
          || here[1].outcome == OC_OUTCOME_FIXED_POINT)
        continue;

      oc_chart_get_values (chart, cell, values);
      curve = oc_curves_get_nearest (curves, values, &distance);
      g_assert_cmpint (here[1].outcome, ==, OC_OUTCOME_INVARIANT_CIRCLE);
      g_assert_cmpint (curves->curves[curve].kind, ==, OC_BIFURCATION_NEIMARK_SACKER);
      g_assert_cmpfloat (distance * (side - 1), <=, 2);
      n_border++;
    }
  g_assert_cmpuint (n_border, >, side / 2);
  g_assert_cmpuint (n_undecided, <=, 2); /* of the few that look chaotic, and may be transients */
}

/* The fixed point flips at a = 3 (1 - b)² / 4, and the 2-cycle at a = (5 - 6b + 5b²) / 4. */
static void
test_henon_doublings (void)
{
  g_auto (OcProblem) problem = { 0 };
  g_autoptr (OcChart) chart = NULL;

  test_orbits_open (&problem, "x[n+1] = 1 - a*x^2 + y; y[n+1] = b*x", "x=0.1 y=0.1");
  chart = finish (&problem, test_orbits_vary (&problem, "a", 0.101, 1.02),
                  test_orbits_vary (&problem, "b", 0.05, 0.3), 90);

  for (guint cell = 0; cell < 90 * 90; cell++)
    {
      double values[2], a, b;

      oc_chart_get_values (chart, cell, values);
      a = values[0];
      b = values[1];
      g_assert_cmpuint (chart->cells[cell].n_loops, ==,
                        a < 3 * (1 - b) * (1 - b) / 4     ? 1
                        : a < (5 - 6 * b + 5 * b * b) / 4 ? 2
                                                          : 4);
    }
}

/* Arnold's circle map is locked at 0 where w < k / 2π, and turns rigidly by w where k = 0. */
static void
test_tongue (void)
{
  g_auto (OcProblem) problem = { 0 };
  g_autoptr (OcChart) chart = NULL;

  test_orbits_open (&problem, "x[n+1] = mod(x + w - k*sin(2*pi*x)/(2*pi), 1)", "x=0.2");
  chart = finish (&problem, test_orbits_vary (&problem, "w", G_PI / 100, G_E / 10),
                  test_orbits_vary (&problem, "k", 0, 0.9), 16);

  for (guint cell = 0; cell < 16 * 16; cell++)
    {
      double values[2];

      oc_chart_get_values (chart, cell, values);
      g_assert_cmpint (chart->cells[cell].outcome == OC_OUTCOME_FIXED_POINT, ==,
                       values[0] < values[1] / (2 * G_PI));
      g_assert_cmpint (chart->cells[cell].outcome, !=, OC_OUTCOME_CHAOS);
      if (values[1] == 0)
        assert_near (chart->cells[cell].rotation, values[0], 1e-4);
    }
}

/* The Brusselator has its Hopf point at b = 1 + a². */
static void
test_flow (void)
{
  g_auto (OcProblem) problem = { 0 };
  g_autoptr (OcChart) chart = NULL;

  test_orbits_open (&problem, "x' = a - (b+1)*x + x^2*y; y' = b*x - x^2*y", "x=1 y=1");
  chart = finish (&problem, test_orbits_vary (&problem, "a", 0.51, 1.5),
                  test_orbits_vary (&problem, "b", 1, 4), 20);

  for (guint cell = 0; cell < 20 * 20; cell++)
    {
      double values[2];

      oc_chart_get_values (chart, cell, values);
      g_assert_cmpint (chart->cells[cell].outcome, ==,
                       values[1] < 1 + values[0] * values[0] ? OC_OUTCOME_FIXED_POINT
                                                             : OC_OUTCOME_LIMIT_CYCLE);
    }
}

/* The prey rises for a long time while the predator is at 1e-50, but every orbit closes. */
static void
test_late_predator (void)
{
  g_auto (OcProblem) problem = { 0 };
  g_autoptr (OcChart) chart = NULL;

  test_orbits_open (&problem, "x' = a*x - x*y; y' = x*y - m*y", "x=17.85 y=1.297");
  chart = finish (&problem, test_orbits_vary (&problem, "a", 0.09, 0.11),
                  test_orbits_vary (&problem, "m", 1.3, 2.1), 5);
  for (guint cell = 0; cell < 5 * 5; cell++)
    g_assert_cmpint (chart->cells[cell].outcome, ==, OC_OUTCOME_CLOSED_ORBIT);
}

/* Forced weakly and far from resonance, van der Pol's oscillator keeps its own rhythm, or locks to
 * a multiple of the forcing's. */
static void
test_forced_flow (void)
{
  g_auto (OcProblem) problem = { 0 };
  g_autoptr (OcChart) chart = NULL;
  guint n_tori = 0;

  test_orbits_open (&problem, "x' = y; y' = (1-x^2)*y - x + A*cos(w*t)", "x=1 y=0");
  chart = finish (&problem, test_orbits_vary (&problem, "A", 0.2, 1),
                  test_orbits_vary (&problem, "w", 1.5, 2.5), 8);

  for (guint cell = 0; cell < 8 * 8; cell++)
    {
      double values[2];

      oc_chart_get_values (chart, cell, values);
      n_tori += chart->cells[cell].outcome == OC_OUTCOME_TORUS;
      if (!isnan (chart->cells[cell].period))
        assert_near (remainder (chart->cells[cell].period * values[1], 2 * G_PI), 0, 1e-9);
    }
  g_assert_cmpuint (n_tori, >=, 56);
}

/* x rests on a plateau, so the time of its maximum is rounding's choice. */
static void
test_plateau_keeps_time (void)
{
  g_auto (OcProblem) problem = { 0 };
  g_autoptr (OcChart) chart = NULL;

  test_orbits_open (&problem, "x' = b*heav(sin(t/30)) - a*x; x >= 0", "x=1");
  chart = finish (&problem, test_orbits_vary (&problem, "a", 3, 10),
                  test_orbits_vary (&problem, "b", 1, 2), 3);
  for (guint cell = 0; cell < 3 * 3; cell++)
    assert_near (chart->cells[cell].period, 60 * G_PI, 1e-9);
}

/* Hindmarsh and Rose's x spikes several times in each burst. By SciPy, the slow z has one peak. */
static void
test_loops_of_bursts (void)
{
  g_auto (OcProblem) problem = { 0 };
  g_autoptr (OcChart) chart = NULL;

  test_orbits_open (&problem,
                    "x' = y - x^3 + 3*x^2 - z + J; y' = 1 - 5*x^2 - y; z' = r*(4*(x + 1.6) - z)",
                    "x=0 y=0 z=2");
  chart = finish (&problem, test_orbits_vary (&problem, "J", 1.5, 2.15),
                  test_orbits_vary (&problem, "r", 0.00475, 0.01), 3);
  for (guint cell = 0; cell < 3 * 3; cell++)
    g_assert_cmpuint (chart->cells[cell].n_loops, ==, 1);
}

/* Rössler's cycle has one, two and four loops here. Its lesser peaks in z are low, but count. */
static void
test_loops_double (void)
{
  static const guint expected[] = { 1, 2, 4 };
  g_auto (OcProblem) problem = { 0 };
  g_autoptr (OcChart) chart = NULL;

  test_orbits_open (&problem, "x' = -y - z; y' = x + 0.2*y; z' = b + z*(x - c)", "x=1 y=1 z=0");
  chart = finish (&problem, test_orbits_vary (&problem, "c", 2.5, 4),
                  test_orbits_vary (&problem, "b", 0.2, 0.201), 3);
  for (guint cell = 0; cell < 3 * 3; cell++)
    g_assert_cmpuint (chart->cells[cell].n_loops, ==, expected[cell % 3]);
}

static void
test_same_parameter_twice (void)
{
  g_auto (OcProblem) problem = { 0 };
  g_autoptr (GError) error = NULL;
  OcChartPlan plan = { .size = { 3, 3 } };

  test_orbits_open (&problem, "henon", NULL);
  plan.axes[0] = plan.axes[1] = test_orbits_vary (&problem, "a", 0, 1);
  g_assert_null (oc_chart_new (&problem, &plan, &error));
  g_assert_error (error, OC_ERROR, OC_ERROR_INPUT);
}

static gboolean
finish_cb (const OcProblem *problem, OcJob *job)
{
  OcChartPlan plan = {
    { test_orbits_vary (problem, "a", 1, 1.4), test_orbits_vary (problem, "b", 0.1, 0.3) }, { 8, 8 }
  };
  g_autoptr (OcChart) chart = oc_chart_new (problem, &plan, NULL);

  return oc_chart_finish (chart, job);
}

static void
test_cancelled (void)
{
  test_steady_assert_cancels ("henon", finish_cb);
}

/* It is the delay in the middle of the range that counts, not the slider's. */
static void
test_long_delay_is_coarser (void)
{
  g_auto (OcProblem) problem = { 0 };
  OcVariation brief, lengthy;

  test_orbits_open (&problem, "x' = 8*x(t - a)*exp(-x(t - a)) - 0.2*x; a = 5; x(0) = 2", NULL);
  brief = test_orbits_vary (&problem, "a", 1, 20);
  lengthy = test_orbits_vary (&problem, "a", 1, 400);
  g_assert_cmpuint (oc_resolution_choose_side (&problem, NULL, 0), ==, 100);
  g_assert_cmpuint (oc_resolution_choose_side (&problem, &lengthy, 1), ==, 25);
  g_assert_cmpuint (oc_resolution_choose_columns (&problem, &brief, 1200), ==, 1200);
  g_assert_cmpuint (oc_resolution_choose_columns (&problem, &lengthy, 1200), ==, 300);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/chart/border-lies-on-curve", test_border_lies_on_curve);
  g_test_add_func ("/chart/henon-doublings", test_henon_doublings);
  g_test_add_func ("/chart/tongue", test_tongue);
  g_test_add_func ("/chart/flow", test_flow);
  g_test_add_func ("/chart/late-predator", test_late_predator);
  g_test_add_func ("/chart/forced-flow", test_forced_flow);
  g_test_add_func ("/chart/loops-of-bursts", test_loops_of_bursts);
  g_test_add_func ("/chart/loops-double", test_loops_double);
  g_test_add_func ("/chart/plateau-keeps-time", test_plateau_keeps_time);
  g_test_add_func ("/chart/same-parameter-twice", test_same_parameter_twice);
  g_test_add_func ("/chart/cancelled", test_cancelled);
  g_test_add_func ("/chart/long-delay-is-coarser", test_long_delay_is_coarser);
  return g_test_run ();
}
