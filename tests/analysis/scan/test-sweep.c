#include "analysis/scan/oc-sweep-spectra.h"
#include "analysis/trajectory/oc-trajectory.h"
#include "model/base/oc-error.h"
#include "support/test-orbits.h"
#include "support/test-steady.h"
#include "support/test-support.h"

#define LOGISTIC "x[n+1] = r*x*(1-x); x(0) = 0.3"

static OcSweepPlan
open_plan (OcProblem *problem, const char *model, const char *name, OcRange range, guint n_columns)
{
  test_orbits_open (problem, model, NULL);
  return oc_sweep_plan_default (test_orbits_vary (problem, name, range.min, range.max), n_columns);
}

static OcSweep *
finish (const OcProblem *problem, const OcSweepPlan *plan)
{
  OcSweep *sweep = oc_sweep_new (problem, plan, NULL);

  g_assert_true (oc_sweep_finish (sweep, NULL));
  return sweep;
}

/* Chaotic columns too, and blocks of settled ones whose transient is cut short. */
static void
test_columns_are_orbits (void)
{
  g_auto (OcProblem) problem = { 0 };
  OcSweepPlan plan = open_plan (&problem, LOGISTIC, "r", (OcRange){ 1.2, 4.2 }, 200);
  g_autoptr (OcSweep) sweep = NULL;

  plan.transient = 5000;
  plan.keep = 37;
  plan.keep_points = TRUE;
  sweep = finish (&problem, &plan);

  for (guint column = 0; column < plan.n_columns; column++)
    {
      const OcSweepTrack *track = &sweep->tracks[column];
      g_autoptr (OcTrajectory) orbit = NULL;

      problem.parameters[0] = track->value;
      orbit = oc_trajectory_compute_end (&problem, 5037, NULL);
      g_assert_cmpint (track->outcome, ==, oc_outcome_from_exit (orbit->exit));
      g_assert_cmpfloat (track->time, ==, orbit->end_time);
      g_assert_cmpuint (track->n_points, ==, orbit->exit == OC_EXIT_NONE ? 37 : 0);
      if (orbit->exit == OC_EXIT_NONE)
        g_assert_cmpfloat (track->points[36], ==, orbit->end_state[0]);
    }
}

/* A forced cycle has no multipliers from Newton's method. This one's slopes are known. */
static void
test_exponents_over_whole_periods (void)
{
  g_auto (OcProblem) problem = { 0 };
  OcSweepPlan plan =
      open_plan (&problem, "x[n+1] = 1 + r*x*(if mod(n, 37) < 20 then 1.5 else 0.25); x(0) = 1",
                 "r", (OcRange){ 0.9, 1.1 }, 3);
  g_autoptr (OcSweep) sweep = NULL;

  plan.lyapunov = TRUE;
  sweep = finish (&problem, &plan);
  for (const OcSweepTrack *track = sweep->tracks; track < sweep->tracks + 3; track++)
    {
      g_assert_cmpfloat (track->period, ==, 37);
      assert_near (track->lyapunov[0], log (track->value) + (20 * log (1.5) + 17 * log (0.25)) / 37,
                   1e-12);
    }
}

/* The orbit slides along y = 1 to x = 1, at the rate r. */
static void
test_exponents_on_a_threshold (void)
{
  g_auto (OcProblem) problem = { 0 };
  OcSweepPlan plan = open_plan (&problem, "x' = r*(1 - x); y' = x/2 - sign(y - 1); x(0) = 0.5", "r",
                                (OcRange){ 1, 2 }, 3);
  g_autoptr (OcSweep) sweep = NULL;

  plan.lyapunov = TRUE;
  sweep = finish (&problem, &plan);
  for (const OcSweepTrack *track = sweep->tracks; track < sweep->tracks + 3; track++)
    {
      assert_near (track->lyapunov[0], -track->value, 1e-12);
      g_assert_cmpfloat (track->lyapunov[1], ==, -INFINITY);
    }
}

static void
test_raster_counts_points (gconstpointer logarithmic)
{
  g_auto (OcProblem) problem = { 0 };
  OcSweepPlan plan = open_plan (&problem, LOGISTIC, "r", (OcRange){ 2.9, 4.1 }, 70);
  g_autoptr (OcSweep) sweep = NULL;

  plan.keep_points = TRUE;
  plan.n_rows = 50;
  plan.window = (OcRange){ 0.2, 0.9 };
  plan.logarithmic = logarithmic != NULL;
  sweep = finish (&problem, &plan);

  for (guint column = 0; column < plan.n_columns; column++)
    {
      const OcSweepTrack *track = &sweep->tracks[column];
      guint32 wanted[50] = { 0 };

      g_assert_true (track->n_points > 0 || track->value > 4);
      for (gsize k = 0; k < track->n_points; k++)
        if (track->points[k] >= 0.2 && track->points[k] < 0.9)
          wanted[(int) (50
                        * oc_range_fraction (plan.window, track->points[k], plan.logarithmic))]++;
      g_assert_cmpmem (sweep->density + column * 50, sizeof wanted, wanted, sizeof wanted);
    }
}

/* The first look draws only a few points in this window. */
static void
test_zoom_fills_window (void)
{
  g_auto (OcProblem) problem = { 0 };
  OcSweepPlan plan = open_plan (&problem, LOGISTIC, "r", (OcRange){ 3.99, 3.990001 }, 8);
  g_autoptr (OcSweep) sweep = NULL;

  plan.n_rows = 200;
  plan.window = (OcRange){ 0.6, 0.601 };
  sweep = finish (&problem, &plan);

  for (guint column = 0; column < plan.n_columns; column++)
    {
      guint n_hits = 0;

      for (guint row = 0; row < plan.n_rows; row++)
        n_hits += sweep->density[column * plan.n_rows + row];
      g_assert_cmpuint (n_hits, >=, plan.n_rows);
    }
}

/* The Neimark-Sacker point is at h = 0.406100, and no column is within 2e-5 of it. */
static void
test_circle_opens_at_bifurcation (void)
{
  g_auto (OcProblem) problem = { 0 };
  OcSweepPlan plan;
  g_autoptr (OcSweep) sweep = NULL;

  test_orbits_open (&problem, "fear-effect", "r=0.5 k=1 b=0.7 c=0.5 d=0.3 phi=0.1 x=0.4 y=0.3");
  plan = oc_sweep_plan_default (test_orbits_vary (&problem, "h", 0.40415, 0.40805), 40);
  sweep = finish (&problem, &plan);

  for (guint column = 0; column < plan.n_columns; column++)
    {
      const OcSweepTrack *track = &sweep->tracks[column];
      gboolean before = track->value < 0.4061;

      g_assert_cmpint (track->outcome, ==,
                       before ? OC_OUTCOME_FIXED_POINT : OC_OUTCOME_INVARIANT_CIRCLE);
      g_assert_cmpint (oc_range_span (track->extent[0]) == 0, ==, before);
    }
}

/* By collocation, the periods 136.7, 272.9 and 546.6 double at b1 = 2.378002, 2.390795
 * and 2.393738. Just past each, the new loops lie close together, and the orbit arrives slowly. */
static void
test_just_past_doublings (void)
{
  static const double cases[][2] = { { 2.3783152627189326, 273.35 },
                                     { 2.39088, 545.81 },
                                     { 2.39378, 1093.26 } };
  g_auto (OcProblem) problem = { 0 };

  test_orbits_open (&problem, "hastings-powell", NULL);
  for (guint k = 0; k < G_N_ELEMENTS (cases); k++)
    {
      OcSweepPlan plan = oc_sweep_plan_default (
          test_orbits_vary (&problem, "b1", cases[k][0], cases[k][0] + 1e-4), 2);
      g_autoptr (OcSweep) sweep = finish (&problem, &plan);

      g_assert_cmpint (sweep->tracks[0].outcome, ==, OC_OUTCOME_LIMIT_CYCLE);
      assert_near (sweep->tracks[0].period, cases[k][1], 1e-3);
    }
}

/* The first picture cuts transients short, but not so that it shows. No column here is chaotic. */
static void
test_first_picture (void)
{
  g_auto (OcProblem) problem = { 0 };
  OcSweepPlan plan = open_plan (&problem, "theta-logistic", "a", (OcRange){ 2, 3.1 }, 640);
  g_autoptr (OcSweep) hasty = oc_sweep_new (&problem, &plan, NULL);
  g_autoptr (OcSweep) patient = NULL;
  double n_steps = 0;

  plan.transient = 1000;
  plan.keep = 250;
  patient = finish (&problem, &plan);
  g_assert_true (oc_sweep_advance (hasty, NULL));

  for (guint column = 0; column < plan.n_columns; column++)
    {
      OcRange got = hasty->tracks[column].extent[0], wanted = patient->tracks[column].extent[0];
      double slack = 1e-3 + 0.02 * oc_range_span (wanted);

      g_assert_cmpfloat_with_epsilon (got.min, wanted.min, slack);
      g_assert_cmpfloat_with_epsilon (got.max, wanted.max, slack);
      n_steps += hasty->tracks[column].time;
    }
  g_assert_cmpfloat (n_steps / plan.n_columns, <, 1000);
}

/* The seasonal SEIR model of measles has a biennial cycle here. Its
 * multipliers are complex and its variables of unlike sizes, so a few laps may seem to stretch. */
static void
test_wobbling_cycle (void)
{
  g_auto (OcProblem) problem = { 0 };
  OcSweepPlan plan = open_plan (&problem,
                                "F = 1800*(1 + e*cos(2*pi*t))*S*I; S' = 0.02*(1-S) - F;"
                                "E' = F - 35.86*E; I' = 35.84*E - 100.02*I;"
                                "S(0) = 0.06; E(0) = 0.001; I(0) = 0.001",
                                "e", (OcRange){ 0.183, 0.2 }, 2);
  g_autoptr (OcSweep) sweep = finish (&problem, &plan);

  for (guint column = 0; column < plan.n_columns; column++)
    {
      g_assert_cmpint (sweep->tracks[column].outcome, ==, OC_OUTCOME_LIMIT_CYCLE);
      assert_near (sweep->tracks[column].period, 2, 1e-9);
    }
}

/* ln |2 - r| at the fixed point, and half of ln |4 + 2r - r²| on the 2-cycle. An even number of
 * steps on a settled orbit leaves only rounding. */
static void
test_map_exponents (gconstpointer exact)
{
  g_auto (OcProblem) problem = { 0 };
  OcSweepPlan plan = open_plan (&problem, LOGISTIC, "r", (OcRange){ 2.5, 3.4 }, 4);
  g_autoptr (OcSweep) sweep = NULL;

  plan.lyapunov = TRUE;
  plan.transient = exact != NULL ? 2000 : NAN;
  sweep = finish (&problem, &plan);

  for (guint column = 0; column < plan.n_columns; column++)
    {
      double r = sweep->tracks[column].value;

      assert_near (sweep->tracks[column].lyapunov[0],
                   r < 3 ? log (r - 2) : log (fabs (4 + 2 * r - r * r)) / 2, 1e-9);
    }
}

/* Hopf's normal form: a cycle of radius √m with the exponents 0 and -2m, or a sink with m twice.
 * A cycle may be 2e-3 of its size from its limit. */
static void
test_flow (gconstpointer exact)
{
  g_auto (OcProblem) problem = { 0 };
  OcSweepPlan plan =
      open_plan (&problem, "g = m - x^2 - y^2; x' = g*x - y; y' = x + g*y; x(0) = 0.3; y(0) = 0",
                 "m", (OcRange){ -0.9, 0.9 }, 10);
  g_autoptr (OcSweep) sweep = NULL;

  plan.lyapunov = plan.keep_points = TRUE;
  plan.transient = plan.keep = exact != NULL ? 200 : NAN;
  sweep = finish (&problem, &plan);

  for (guint column = 0; column < plan.n_columns; column++)
    {
      const OcSweepTrack *track = &sweep->tracks[column];
      double m = track->value, radius = sqrt (MAX (m, 0));

      g_assert_cmpuint (track->n_points, >=, m > 0 ? 2 : 1);
      for (gsize k = 0; k < track->n_points; k++)
        assert_near (fabs (track->points[2 * k]), radius, 2e-3);
      assert_near (track->extent[1].min, -radius, 2e-3);
      assert_near (track->lyapunov[0], MIN (m, 0), 2e-3);
      assert_near (track->lyapunov[1], m < 0 ? m : -2 * m, 2e-3);
    }
}

/* The response to sin t is (k sin t - cos t) / (k² + 1). */
static void
test_strobe (void)
{
  g_auto (OcProblem) problem = { 0 };
  OcSweepPlan plan = open_plan (&problem, "x' = sin(t) - k*x", "k", (OcRange){ 1, 3 }, 3);
  g_autoptr (OcSweep) sweep = NULL;

  plan.strobe = 2 * G_PI;
  plan.keep_points = TRUE;
  sweep = finish (&problem, &plan);

  for (guint column = 0; column < plan.n_columns; column++)
    {
      const OcSweepTrack *track = &sweep->tracks[column];
      double at_flash = -1 / (track->value * track->value + 1);

      g_assert_cmpint (track->outcome, ==, OC_OUTCOME_LIMIT_CYCLE);
      assert_near (track->points[0], at_flash, 1e-4);
      assert_near (track->state[0], at_flash, 1e-4);
    }
}

/* x³ - x = p has two stable roots while |p| < 2 / √27 = 0.385. */
static void
test_coexisting (gconstpointer origins)
{
  g_auto (OcProblem) problem = { 0 };
  OcSweepPlan plan =
      open_plan (&problem, "x' = p + x - x^3; x(0) = 2 in -2..2", "p", (OcRange){ -1, 1 }, 21);
  g_autoptr (OcSweep) sweep = NULL;

  plan.origins |= GPOINTER_TO_UINT (origins);
  plan.n_rows = 10;
  sweep = finish (&problem, &plan);

  g_assert_cmpuint (sweep->n_tracks, ==, 21 + 7);
  g_assert_nonnull (sweep->other_density);
  for (guint k = 21; k < sweep->n_tracks; k++)
    {
      const OcSweepTrack *track = &sweep->tracks[k];
      double x = track->state[0];

      g_assert_cmpfloat (fabs (track->value), <, 0.385);
      g_assert_cmpfloat (x, <, 0);
      assert_near (x * x * x - x, track->value, 1e-9);
      g_assert_true (oc_sweep_find_track (sweep, track->column, -0.8) == track);
    }
}

static void
test_threads_have_no_say (void)
{
  g_auto (OcProblem) problem = { 0 };
  OcSweepPlan plan = open_plan (&problem, LOGISTIC, "r", (OcRange){ 2.8, 3.7 }, 600);
  g_autoptr (OcSweep) one = NULL;
  g_autoptr (OcSweep) many = NULL;
  guint usual = oc_job_get_n_threads ();

  plan.n_rows = 100;
  oc_job_set_n_threads (1);
  one = finish (&problem, &plan);
  oc_job_set_n_threads (5);
  many = finish (&problem, &plan);
  oc_job_set_n_threads (usual);

  g_assert_cmpmem (one->density, 600 * 100 * sizeof (guint32), many->density,
                   600 * 100 * sizeof (guint32));
}

static void
test_refusals (void)
{
  g_auto (OcProblem) problem = { 0 };
  OcSweepPlan plan = open_plan (&problem, LOGISTIC, "r", (OcRange){ 2, 4 }, 1000);
  g_autoptr (GError) error = NULL;

  plan.keep = 1e6;
  plan.keep_points = TRUE;
  g_assert_null (oc_sweep_new (&problem, &plan, &error));
  g_assert_error (error, OC_ERROR, OC_ERROR_LIMIT);

  plan.keep = 0;
  g_assert_null (oc_sweep_new (&problem, &plan, NULL));
}

static gboolean
finish_cb (const OcProblem *problem, OcJob *job)
{
  OcSweepPlan plan = oc_sweep_plan_default (test_orbits_vary (problem, "a", 1, 1.4), 16);
  g_autoptr (OcSweep) sweep = NULL;

  plan.origins |= OC_SWEEP_FROM_EVERYWHERE;
  sweep = oc_sweep_new (problem, &plan, NULL);
  return oc_sweep_finish (sweep, job);
}

static void
test_cancelled (void)
{
  test_steady_assert_cancels ("henon", finish_cb);
}

/* Lorenz's exponents add up to the divergence, at rest and in chaos alike. Below r = 1 the largest
 * is the origin's eigenvalue, and at r = 28 it is 0.906. */
static void
test_spectra_of_a_diagram (void)
{
  g_auto (OcProblem) problem = { 0 };
  OcSweepPlan plan = open_plan (
      &problem,
      "x' = 10*(y - x); y' = x*(r - z) - y; z' = x*y - 8/3*z; x(0) = 1, y(0) = 2, z(0) = 3", "r",
      (OcRange){ 0.5, 28 }, 9);
  g_autoptr (OcSweep) diagram = finish (&problem, &plan);
  g_autoptr (OcSweep) spectra = oc_sweep_measure_spectra (diagram, 3, NULL);

  for (guint k = 0; k < 3; k++)
    {
      const double *lyapunov = spectra->tracks[k].lyapunov;

      g_assert_cmpfloat (spectra->tracks[k].value, ==, diagram->tracks[4 * k].value);
      g_assert_true (isnan (diagram->tracks[4 * k].lyapunov[0]));
      g_assert_cmpfloat_with_epsilon (lyapunov[0] + lyapunov[1] + lyapunov[2], -41.0 / 3, 0.02);
    }
  g_assert_cmpfloat_with_epsilon (spectra->tracks[0].lyapunov[0], (sqrt (101) - 11) / 2, 1e-6);
  g_assert_cmpfloat_with_epsilon (spectra->tracks[2].lyapunov[0], 0.906, 0.06);

  g_assert_true (oc_sweep_has_classified (diagram, &problem, &plan));
  problem.start[1] = 1;
  g_assert_false (oc_sweep_has_classified (diagram, &problem, &plan));
  problem.start[1] = 2;
  plan.variation.range.max = 30;
  g_assert_false (oc_sweep_has_classified (diagram, &problem, &plan));
}

/* Each column's root, and each that coexists, is in its own cell of the new raster and no other. */
static void
test_moved_window (void)
{
  g_auto (OcProblem) problem = { 0 };
  OcSweepPlan plan =
      open_plan (&problem, "x' = p + x - x^3; x(0) = 2 in -2..2", "p", (OcRange){ -1, 1 }, 20);
  g_autoptr (OcSweep) sweep = NULL;
  guint n_points = 0;

  plan.origins |= OC_SWEEP_FROM_SCATTERED;
  plan.n_rows = 40;
  plan.window = (OcRange){ -0.9, 1.1 };
  sweep = finish (&problem, &plan);
  g_assert_true (oc_sweep_is_classified (sweep));
  g_assert_true (oc_sweep_move_window (sweep, (OcRange){ -2, 2 }, NULL));
  g_assert_true (oc_sweep_finish (sweep, NULL));

  g_assert_cmpuint (sweep->n_tracks, ==, 20 + 8);
  for (guint k = 0; k < sweep->n_tracks; k++)
    {
      const OcSweepTrack *track = &sweep->tracks[k];
      const guint32 *density = k < 20 ? sweep->density : sweep->other_density;

      g_assert_cmpuint (density[track->column * 40 + (guint) (10 * (track->state[0] + 2))], ==, 1);
    }
  for (guint cell = 0; cell < 20 * 40; cell++)
    n_points += sweep->density[cell] + sweep->other_density[cell];
  g_assert_cmpuint (n_points, ==, sweep->n_tracks);
}

/* A flow's orbits are dealt out among the threads, and so are those that test its chaos. */
static void
test_threads_have_no_say_in_flow (void)
{
  g_auto (OcProblem) problem = { 0 };
  OcSweepPlan plan =
      open_plan (&problem, "x' = -y - z; y' = x + 0.2*y; z' = 0.2 + z*(x - c); x(0) = 1", "c",
                 (OcRange){ 3.5, 5 }, 21);
  g_autoptr (OcSweep) one = NULL;
  g_autoptr (OcSweep) many = NULL;
  guint usual = oc_job_get_n_threads ();

  oc_job_set_n_threads (1);
  one = finish (&problem, &plan);
  oc_job_set_n_threads (5);
  many = finish (&problem, &plan);
  oc_job_set_n_threads (usual);

  g_assert_cmpint (one->tracks[20].outcome, ==, OC_OUTCOME_CHAOS);
  for (guint k = 0; k < plan.n_columns; k++)
    {
      g_assert_cmpint (one->tracks[k].outcome, ==, many->tracks[k].outcome);
      g_assert_cmpmem (one->tracks[k].state, 3 * sizeof (double), many->tracks[k].state,
                       3 * sizeof (double));
    }
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/sweep/columns-are-orbits", test_columns_are_orbits);
  g_test_add_data_func ("/sweep/raster/linear", NULL, test_raster_counts_points);
  g_test_add_data_func ("/sweep/raster/logarithmic", "", test_raster_counts_points);
  g_test_add_func ("/sweep/zoom-fills-window", test_zoom_fills_window);
  g_test_add_func ("/sweep/circle-opens-at-bifurcation", test_circle_opens_at_bifurcation);
  g_test_add_func ("/sweep/first-picture", test_first_picture);
  g_test_add_func ("/sweep/wobbling-cycle", test_wobbling_cycle);
  g_test_add_data_func ("/sweep/map-exponents/automatic", NULL, test_map_exponents);
  g_test_add_data_func ("/sweep/map-exponents/exact", "", test_map_exponents);
  g_test_add_data_func ("/sweep/flow/automatic", NULL, test_flow);
  g_test_add_data_func ("/sweep/flow/exact", "", test_flow);
  g_test_add_func ("/sweep/just-past-doublings", test_just_past_doublings);
  g_test_add_func ("/sweep/strobe", test_strobe);
  g_test_add_data_func ("/sweep/coexisting/scattered", GUINT_TO_POINTER (OC_SWEEP_FROM_SCATTERED),
                        test_coexisting);
  g_test_add_data_func ("/sweep/coexisting/upwards", GUINT_TO_POINTER (OC_SWEEP_UPWARDS),
                        test_coexisting);
  g_test_add_func ("/sweep/threads-have-no-say", test_threads_have_no_say);
  g_test_add_func ("/sweep/exponents-over-whole-periods", test_exponents_over_whole_periods);
  g_test_add_func ("/sweep/exponents-on-a-threshold", test_exponents_on_a_threshold);
  g_test_add_func ("/sweep/spectra-of-a-diagram", test_spectra_of_a_diagram);
  g_test_add_func ("/sweep/refusals", test_refusals);
  g_test_add_func ("/sweep/cancelled", test_cancelled);
  g_test_add_func ("/sweep/moved-window", test_moved_window);
  g_test_add_func ("/sweep/threads-have-no-say-in-flow", test_threads_have_no_say_in_flow);
  return g_test_run ();
}
