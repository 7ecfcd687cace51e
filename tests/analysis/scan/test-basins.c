#include "analysis/scan/oc-basins.h"
#include "model/base/oc-error.h"
#include "support/test-orbits.h"
#include "support/test-steady.h"
#include "support/test-support.h"

static OcBasins *
finish (const char *model, const char *values, OcBasinsPlan plan)
{
  g_auto (OcProblem) problem = { 0 };
  OcBasins *basins;

  test_orbits_open (&problem, model, values);
  basins = oc_basins_new (&problem, &plan, NULL);
  g_assert_true (oc_basins_finish (basins, NULL));
  return basins;
}

static OcBasinsPlan
plan_square (OcRange x, OcRange y, guint side)
{
  return (OcBasinsPlan){ .variables = { 0, 1 }, .ranges = { x, y }, .size = { side, side } };
}

/* Another integrator finds 359 of the 900 starts to die out. One on the border may go either way.
 */
static void
test_extinction (void)
{
  g_autoptr (OcBasins) basins =
      finish ("herd-flow", "r=0.6 k=0.95 theta=0.8 alpha=0.8 beta=0.75 b=0.5 d=0.4",
              plan_square ((OcRange){ 0.02, 1 }, (OcRange){ 0.02, 0.6 }, 30));

  g_assert_cmpuint (basins->n_basins, ==, 2);
  g_assert_cmpstr (basins->basins[0].name, ==, "Extinction");
  assert_near (basins->basins[0].fraction, 359.0 / 900, 1.0 / 900);
  g_assert_cmpstr (basins->basins[1].name, ==, "Limit cycle");
}

/* Symmetric competitors: whichever starts with more wins. */
static void
test_every_cell (void)
{
  g_autoptr (OcBasins) basins =
      finish ("x' = x*(1-x/5000-y/2500); y' = y*(1-y/5000-x/2500); x >= 0; y >= 0", NULL,
              plan_square ((OcRange){ 100, 6000 }, (OcRange){ 150, 6050 }, 40));

  g_assert_cmpuint (basins->n_basins, ==, 2);
  for (guint cell = 0; cell < 40 * 40; cell++)
    {
      double start[2];

      oc_basins_get_start (basins, cell, start);
      g_assert_cmpstr (basins->basins[basins->cells[cell]].name, ==,
                       start[0] > start[1] ? "Only x survives" : "Only y survives");
    }
}

/* The same, without a third species that could invade anywhere. The diagonal ends on a saddle. */
static void
test_absent_invader (void)
{
  g_autoptr (OcBasins) basins =
      finish ("x' = x*(1-x-2*y-z); y' = y*(1-y-2*x-z); z' = z*(x+y-0.1); x, y, z >= 0; z(0) = 0",
              NULL, plan_square ((OcRange){ 0.1, 1 }, (OcRange){ 0.1, 1 }, 10));

  g_assert_cmpuint (basins->n_basins, ==, 3);
  g_assert_cmpstr (basins->basins[0].name, ==, "Only y survives");
  g_assert_cmpstr (basins->basins[1].name, ==, "Only x survives");
  g_assert_cmpint (basins->basins[2].attractor.outcome, ==, OC_OUTCOME_UNDECIDED);
  for (guint k = 0; k < 3; k++)
    {
      g_assert_true (basins->basins[k].attractor.flags & OC_ATTRACTOR_UNSTABLE);
      assert_near (basins->basins[k].fraction, k < 2 ? 0.45 : 0.1, 1e-12);
    }
}

/* The odd cubic map has a mirror pair of chaotic attractors, and throws out |x| > √(1 + a). */
static void
test_line_of_starts (void)
{
  OcBasinsPlan plan = { .ranges = { { -2.5, 2.5 } }, .size = { 1000, 1 } };
  g_autoptr (OcBasins) basins = finish ("x[n+1] = a*x - x^3", "a=2.5", plan);

  g_assert_cmpuint (basins->n_basins, ==, 3);
  g_assert_cmpstr (basins->basins[0].name, ==, "Chaos, no. 1");
  g_assert_cmpfloat (basins->basins[0].attractor.extent[0].max, <, 0);
  g_assert_cmpfloat (basins->basins[0].fraction, ==, basins->basins[1].fraction);
  g_assert_cmpint (basins->basins[2].attractor.outcome, ==, OC_OUTCOME_DIVERGED);
  assert_near (basins->basins[2].fraction, 1 - sqrt (3.5) / 2.5, 2e-3);
}

static void
test_one_of_a_kind (void)
{
  static const struct
  {
    const char *model;
    OcOutcome outcome;
  } cases[] = {
    { "lorenz", OC_OUTCOME_CHAOS },
    { "x' = x - x*y; y' = x*y - y", OC_OUTCOME_CLOSED_ORBIT },
    { "x' = x - 50*x*y; y' = 50*x*y - y", OC_OUTCOME_CLOSED_ORBIT }, /* troughs of 1e-100 */
    { "x[n+1] = 2*x/(1+y); y[n+1] = x*y/(1+y)", OC_OUTCOME_INVARIANT_CIRCLE },
    { "x' = -3*x*y; y' = 3*x*y - y", OC_OUTCOME_FIXED_POINT }, /* a line of equilibria */
  };

  for (guint k = 0; k < G_N_ELEMENTS (cases); k++)
    {
      g_autoptr (OcBasins) basins =
          finish (cases[k].model, NULL, plan_square ((OcRange){ 0.2, 3 }, (OcRange){ 0.3, 2 }, 5));

      g_assert_cmpuint (basins->n_basins, ==, 1);
      g_assert_cmpint (basins->basins[0].attractor.outcome, ==, cases[k].outcome);
    }
}

/* In none of these is there a cycle to reach, though many orbits come close to one for a while. */
static void
test_no_false_cycles (void)
{
  static const char *const models[] = {
    "x' = y; y' = x - x^3 - 0.3*y + 0.5*cos(1.2*t)",
    "x' = 10*(y-x); y' = x*(166.1-z) - y; z' = x*y - 8/3*z; z(0) = 150", /* intermittent */
  };

  for (guint k = 0; k < G_N_ELEMENTS (models); k++)
    {
      g_autoptr (OcBasins) basins =
          finish (models[k], NULL, plan_square ((OcRange){ -2, 2 }, (OcRange){ -1, 1.1 }, 8));

      g_assert_cmpuint (basins->n_basins, ==, 1);
      g_assert_cmpint (basins->basins[0].attractor.outcome, ==, OC_OUTCOME_CHAOS);
    }
}

/* Most of these starts are captured by the chaos that the first few find, as its own tests take
 * longer than a cell is given. With forcing, the phase is part of the state. */
static void
test_capture (void)
{
  static const char *const models[] = {
    "hastings-powell",
    "x' = x*(1 + 0.6*cos(t) - x) - 2*x*y/(0.28 + x); y' = 2*x*y/(0.28 + x) - y; x, y >= 0",
  };

  for (guint k = 0; k < G_N_ELEMENTS (models); k++)
    {
      g_autoptr (OcBasins) basins =
          finish (models[k], NULL, plan_square ((OcRange){ 0.1, 1 }, (OcRange){ 0.05, 0.4 }, 20));

      g_assert_cmpuint (basins->n_basins, ==, 1);
      g_assert_cmpint (basins->basins[0].attractor.outcome, ==, OC_OUTCOME_CHAOS);
    }
}

/* Hutchinson's x has the mean 1, so y invades its cycle at the rate 1/2, however deep the troughs.
 */
static void
test_invadable_delayed_cycle (void)
{
  g_autoptr (OcBasins) basins =
      finish ("x' = x*(1 - x(t - 5)) - 0.1*x*y; y' = y*(x - 0.5 - y); x, y >= 0", NULL,
              plan_square ((OcRange){ 1, 10 }, (OcRange){ 0, 1 }, 2));

  for (guint cell = 0; cell < 2; cell++)
    g_assert_true (basins->basins[basins->cells[cell]].attractor.flags & OC_ATTRACTOR_UNSTABLE);
}

/* A van der Pol oscillator that is forced too weakly to lock. */
static void
test_capture_by_torus (void)
{
  g_autoptr (OcBasins) basins =
      finish ("x' = y; y' = 0.5*(1 - x^2)*y - x + 0.3*cos(1.618*t)", NULL,
              plan_square ((OcRange){ -2, 2.1 }, (OcRange){ -2, 2.2 }, 20));

  g_assert_cmpuint (basins->n_basins, ==, 1);
  g_assert_cmpint (basins->basins[0].attractor.outcome, ==, OC_OUTCOME_TORUS);
}

/* The sign of w chooses Rössler's c for good: 5.7 gives chaos, and 5.3 a cycle of three loops that
 * runs right beside it, as the slow w is all that tells them apart. */
static void
test_no_capture_by_neighbour (void)
{
  OcBasinsPlan plan = { { 0, 3 }, { { -6, -4 }, { -1, 1 } }, .size = { 14, 14 } };
  g_autoptr (OcBasins) basins =
      finish ("x' = -y - z; y' = x + 0.2*y; z' = 0.2 + z*(x - 5.5 - 0.2*w); w' = 0.05*(w - w^3);"
              "y(0) = 0; z(0) = 0.02",
              NULL, plan);

  for (guint cell = 0; cell < 14 * 14; cell++)
    g_assert_cmpint (basins->basins[basins->cells[cell]].attractor.outcome, ==,
                     cell < 7 * 14 ? OC_OUTCOME_LIMIT_CYCLE : OC_OUTCOME_CHAOS);
}

/* Hénon's attractor meets its basin's edge at a = 1.426921. Just beyond, orbits take some 1e5
 * steps to leave. */
static void
test_transient_chaos (void)
{
  g_autoptr (OcBasins) basins =
      finish ("x[n+1] = 1 - 1.42693*x^2 + y; y[n+1] = 0.3*x", NULL,
              plan_square ((OcRange){ -0.5, 0.5 }, (OcRange){ -0.1, 0.1 }, 30));

  for (guint k = 0; k < basins->n_basins; k++)
    g_assert_cmpint (basins->basins[k].attractor.outcome, !=, OC_OUTCOME_CHAOS);
  g_assert_cmpint (basins->basins[0].attractor.outcome, ==, OC_OUTCOME_DIVERGED);
}

/* At r = 3.6 the logistic map hops between two bands, on either side of 1 - 1/r. Two such maps hop
 * in step or out of step: two attractors with the same extents. */
static void
test_interleaved_chaos (void)
{
  g_autoptr (OcBasins) basins =
      finish ("x[n+1] = 3.6*x*(1-x); y[n+1] = 3.6*y*(1-y/1e6)", NULL,
              plan_square ((OcRange){ 0.1, 0.93 }, (OcRange){ 0.151e6, 0.9e6 }, 20));
  int ids[2] = { -1, -1 };

  g_assert_cmpuint (basins->n_basins, ==, 2);
  for (guint cell = 0; cell < 20 * 20; cell++)
    {
      double z[2];
      gboolean in_step;

      oc_basins_get_start (basins, cell, z);
      z[1] /= 1e6;
      for (guint k = 0; k < 2 * 500; k++)
        z[k % 2] *= 3.6 * (1 - z[k % 2]);
      in_step = (z[0] > 1 - 1 / 3.6) == (z[1] > 1 - 1 / 3.6);
      if (ids[in_step] < 0)
        ids[in_step] = basins->cells[cell];
      g_assert_cmpint (basins->cells[cell], ==, ids[in_step]);
    }
}

/* The cubic map's mirror pair merge at a = 3√3/2 = 2.5980762. Just before they all but touch, and
 * just after an orbit stays on one side for thousands of steps. */
static void
test_merging_crisis (void)
{
  OcBasinsPlan plan = { .ranges = { { -1.5, 1.5 } }, .size = { 200, 1 } };
  g_autoptr (OcBasins) before = finish ("x[n+1] = a*x - x^3", "a=2.598076", plan);
  g_autoptr (OcBasins) after = finish ("x[n+1] = a*x - x^3", "a=2.5980763", plan);

  g_assert_cmpuint (before->n_basins, ==, 2);
  for (guint cell = 0; cell < 200; cell++)
    g_assert_cmpint (before->cells[cell], ==, cell >= 100);
  g_assert_cmpuint (after->n_basins, ==, 1);
  g_assert_cmpint (after->basins[0].attractor.outcome, ==, OC_OUTCOME_CHAOS);
}

/* A ball in a tilted double well, let go from rest. The starts with x = 0 end on the saddle. */
static void
test_saddle (void)
{
  g_autoptr (OcBasins) basins =
      finish ("x' = u; y' = v; u' = x - x^3 - 0.3*u; v' = 0.1*x^2 - y - 0.3*v; u(0) = 0; v(0) = 0",
              NULL, plan_square ((OcRange){ -2, 2 }, (OcRange){ -1, 1 }, 9));

  g_assert_cmpuint (basins->n_basins, ==, 3);
  assert_near (basins->basins[0].attractor.state[0], -1, 1e-9);
  assert_near (basins->basins[1].attractor.state[0], 1, 1e-9);
  g_assert_cmpint (basins->basins[2].attractor.outcome, ==, OC_OUTCOME_UNDECIDED);
  assert_near (basins->basins[2].fraction, 1.0 / 9, 1e-12);
}

/* A pendulum over three magnets swings about the saddles between them on its way down. */
static void
test_three_magnets (void)
{
  g_autoptr (OcBasins) basins = finish (
      "s = sqrt(3)/2; A = ((x-1)^2 + y^2 + 0.05)^-1.5; B = ((x+0.5)^2 + (y-s)^2 + 0.05)^-1.5;"
      "C = ((x+0.5)^2 + (y+s)^2 + 0.05)^-1.5; x' = u; y' = v;"
      "u' = -0.6*x - 0.2*u - A*(x-1) - (B + C)*(x+0.5);"
      "v' = -0.6*y - 0.2*v - A*y - B*(y-s) - C*(y+s); u(0) = 0; v(0) = 0",
      NULL, plan_square ((OcRange){ -2, 2 }, (OcRange){ -2, 2 }, 20));

  g_assert_cmpuint (basins->n_basins, ==, 3);
  for (guint k = 0; k < 3; k++)
    assert_near (hypot (basins->basins[k].attractor.state[0], basins->basins[k].attractor.state[1]),
                 1, 0.01);
}

/* With ratio-dependent predation the origin is 0/0. It is reached from inside where the capture
 * rate is over 1 plus the predator's death rate, and from the axis x = 0 always. */
static void
test_singular_point (void)
{
  const char *model = "x' = x*(1-x) - a*x*y/(x+y); y' = 0.5*x*y/(x+y) - 0.2*y; x, y >= 0";
  OcBasinsPlan plan = plan_square ((OcRange){ 0, 1 }, (OcRange){ 0.1, 1 }, 5);
  g_autoptr (OcBasins) attracting = finish (model, "a=1.6", plan);
  g_autoptr (OcBasins) repelling = finish (model, "a=0.5", plan);

  g_assert_cmpstr (attracting->basins[0].name, ==, "Extinction");
  g_assert_cmpuint (repelling->n_basins, ==, 2);
  assert_near (repelling->basins[0].attractor.state[0], 0.7, 1e-9);
  g_assert_cmpint (repelling->basins[1].attractor.outcome, ==, OC_OUTCOME_UNDECIDED);
}

/* The budworm's two sinks are the outer roots of a cubic, however wide the box. */
static void
test_wide_box (void)
{
  OcBasinsPlan plan = { .ranges = { { 0.5, 1e7 } }, .size = { 10, 1 } };
  g_autoptr (OcBasins) basins = finish ("x' = 0.5*x*(1 - x/10) - x^2/(1 + x^2)", NULL, plan);

  g_assert_cmpuint (basins->n_basins, ==, 2);
  assert_near (basins->basins[0].attractor.state[0], 4 - sqrt (11), 1e-9);
  assert_near (basins->basins[1].attractor.state[0], 4 + sqrt (11), 1e-9);
}

/* Harvesting holds the predators at 1, where the prey rest if (1 - x/4)(1 + x) = 1. */
static void
test_sliding_sink (void)
{
  g_autoptr (OcBasins) basins =
      finish ("x' = x*(1 - x/4) - x*y/(1 + x); y' = x*y/(1 + x) - 0.4*y - 0.5*y*(y > 1)", NULL,
              plan_square ((OcRange){ 0.5, 4 }, (OcRange){ 0.2, 2 }, 5));

  g_assert_cmpuint (basins->n_basins, ==, 1);
  assert_near (basins->basins[0].attractor.state[0], 3, 1e-11);
}

/* However often it has gone over the top, a damped pendulum ends hanging down. */
static void
test_angle (void)
{
  g_autoptr (OcBasins) basins = finish ("q' = w; w' = -0.3*w - sin(q)", NULL,
                                        plan_square ((OcRange){ -3, 3 }, (OcRange){ -6, 6.1 }, 10));

  g_assert_cmpuint (basins->n_basins, ==, 1);
  assert_near (cos (basins->basins[0].attractor.state[0]), 1, 1e-12);
}

static void
test_passes (void)
{
  OcBasinsPlan plan = plan_square ((OcRange){ 0.1, 1 }, (OcRange){ 0.1, 1 }, 150);
  g_auto (OcProblem) problem = { 0 };
  g_autoptr (OcBasins) basins = NULL;

  test_orbits_open (&problem, "x[n+1] = x/2; y[n+1] = y^2 + 0.2", NULL);
  basins = oc_basins_new (&problem, &plan, NULL);
  g_assert_true (oc_basins_advance (basins, NULL));
  g_assert_cmpuint (basins->stride, >, 1);
  g_assert_false (basins->finished);

  /* Starts above the unstable root of y² + 0.2 = y diverge. */
  assert_near (basins->basins[0].fraction, (0.5 + sqrt (0.05) - 0.1) / 0.9, basins->stride / 150.0);
  g_assert_cmpuint (basins->cells[150 * 150 - 1], ==, 1);
}

static void
test_too_large (void)
{
  OcBasinsPlan plan = plan_square ((OcRange){ 0, 1 }, (OcRange){ 0, 1 }, 10000);
  g_auto (OcProblem) problem = { 0 };
  g_autoptr (GError) error = NULL;

  test_orbits_open (&problem, "henon", NULL);
  g_assert_null (oc_basins_new (&problem, &plan, &error));
  g_assert_error (error, OC_ERROR, OC_ERROR_LIMIT);
}

static gboolean
finish_cb (const OcProblem *problem, OcJob *job)
{
  OcBasinsPlan plan = plan_square ((OcRange){ -1, 1 }, (OcRange){ -0.3, 0.3 }, 8);
  g_autoptr (OcBasins) basins = oc_basins_new (problem, &plan, NULL);

  return oc_basins_finish (basins, job);
}

static void
test_cancelled (void)
{
  test_steady_assert_cancels ("henon", finish_cb);
}

/* The forced measles model of Olsen and Schaffer (Science 249, 1990), whose chaos is its only
 * attractor here. A few rare outbreaks make up much of any sample of it. */
static void
test_chaos_in_outbreaks (void)
{
  g_autoptr (OcBasins) basins =
      finish ("S' = mu - b*(1 + e*cos(2*pi*t))*S*I - mu*S\n"
              "E' = b*(1 + e*cos(2*pi*t))*S*I - (mu + a)*E\nI' = a*E - (mu + g)*I\n"
              "e = 0.28, b = 1800, mu = 0.02, a = 35.84, g = 100\n"
              "S(0) = 0.06, E(0) = 0.001, I(0) = 0.001\nS, E, I >= 0",
              NULL, plan_square ((OcRange){ 0, 0.24 }, (OcRange){ 0, 0.004 }, 25));

  g_assert_cmpint (basins->basins[0].attractor.outcome, ==, OC_OUTCOME_CHAOS);
  g_assert_cmpfloat (basins->basins[0].fraction, >, 0.99);
}

/* The first oscillator takes millions of turns to come to rest. */
static void
test_coarser_if_dear (void)
{
  static const char *const models[] = {
    "x' = y; y' = -x - 1e-7*y + z*cos(1.618*t); z' = -1e-6*z; z(0) = 1",
    "x' = y; y' = -x - y + z; z' = -z; z(0) = 1",
  };
  OcBasinsPlan plan = plan_square ((OcRange){ 1, 2 }, (OcRange){ 1, 2 }, 100);

  plan.may_coarsen = TRUE;
  for (guint is_quick = 0; is_quick < 2; is_quick++)
    {
      g_auto (OcProblem) problem = { 0 };
      g_autoptr (OcBasins) basins = NULL;

      test_orbits_open (&problem, models[is_quick], NULL);
      basins = oc_basins_new (&problem, &plan, NULL);
      while (basins->plan.may_coarsen)
        g_assert_true (oc_basins_advance (basins, NULL));
      g_assert_cmpuint (basins->plan.size[0] == 100, ==, is_quick);
      g_assert_cmpuint (basins->plan.size[1], ==, basins->plan.size[0]);
    }
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/basins/extinction", test_extinction);
  g_test_add_func ("/basins/every-cell", test_every_cell);
  g_test_add_func ("/basins/line-of-starts", test_line_of_starts);
  g_test_add_func ("/basins/one-of-a-kind", test_one_of_a_kind);
  g_test_add_func ("/basins/no-false-cycles", test_no_false_cycles);
  g_test_add_func ("/basins/capture", test_capture);
  g_test_add_func ("/basins/capture-by-torus", test_capture_by_torus);
  g_test_add_func ("/basins/no-capture-by-neighbour", test_no_capture_by_neighbour);
  g_test_add_func ("/basins/transient-chaos", test_transient_chaos);
  g_test_add_func ("/basins/interleaved-chaos", test_interleaved_chaos);
  g_test_add_func ("/basins/merging-crisis", test_merging_crisis);
  g_test_add_func ("/basins/saddle", test_saddle);
  g_test_add_func ("/basins/three-magnets", test_three_magnets);
  g_test_add_func ("/basins/singular-point", test_singular_point);
  g_test_add_func ("/basins/absent-invader", test_absent_invader);
  g_test_add_func ("/basins/invadable-delayed-cycle", test_invadable_delayed_cycle);
  g_test_add_func ("/basins/wide-box", test_wide_box);
  g_test_add_func ("/basins/sliding-sink", test_sliding_sink);
  g_test_add_func ("/basins/angle", test_angle);
  g_test_add_func ("/basins/passes", test_passes);
  g_test_add_func ("/basins/too-large", test_too_large);
  g_test_add_func ("/basins/cancelled", test_cancelled);
  g_test_add_func ("/basins/chaos-in-outbreaks", test_chaos_in_outbreaks);
  g_test_add_func ("/basins/coarser-if-dear", test_coarser_if_dear);
  return g_test_run ();
}
