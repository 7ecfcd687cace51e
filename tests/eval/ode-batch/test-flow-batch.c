/* What only the lanes do; test-flow-contract.c has the rest. */

#include "eval/ode-batch/oc-flow-batch.h"
#include "support/test-flows.h"
#include "support/test-support.h"

#define N_ORBITS 150

typedef struct
{
  OcExit exit;
  guint n_extrema;
  double time;
  double state[2];
  double growth[2];
  double sum; /* of the extrema */
} Orbit;

typedef struct
{
  Orbit orbits[N_ORBITS];
  guint on_lane[OC_LANES];
} Run;

static void
sum_cb (guint lane, guint variable, const OcEvent *event, gpointer data)
{
  Run *run = data;
  Orbit *orbit = &run->orbits[run->on_lane[lane]];

  orbit->n_extrema++;
  orbit->sum += event->state[variable] + event->time;
}

/* Seeded by the orbit's number: cycles, sinks, extinctions and stiff ones, some with tangents. */
static void
load_orbit (OcFlowBatch *batch, Run *run, guint lane, guint index)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (index);
  double state[2];

  state[0] = g_rand_double_range (random, 0.05, 1);
  state[1] = g_rand_double_range (random, 0.05, 0.6);
  run->on_lane[lane] = index;
  oc_flow_batch_set_parameter (batch, lane, 0, index % 25 == 7 ? 1e6 : 0.6);
  oc_flow_batch_load (batch, lane, 0, state);
  oc_flow_batch_watch (batch, lane, OC_ALL_VARIABLES, OC_CROSSING_BOTH);
  if (index % 3 == 0)
    oc_flow_batch_start_tangents (batch, lane);
  oc_flow_batch_aim (batch, lane, g_rand_double_range (random, 20, 80));
}

static Run *
run_orbits (const OcProblem *problem, guint first_lane)
{
  g_autoptr (OcFlowBatch) batch = oc_flow_batch_new (problem->program, problem->parameters);
  Run *run = g_new0 (Run, 1);
  guint next = 0, n_done = 0;
  guint64 stopped;

  oc_flow_batch_set_extremum_func (batch, sum_cb, run);
  for (guint lane = first_lane; lane < OC_LANES; lane++)
    load_orbit (batch, run, lane, next++);

  while (n_done < N_ORBITS && (stopped = test_flow_batch_run (batch)) != 0)
    for (guint lane = 0; lane < OC_LANES; lane++)
      if ((stopped >> lane) & 1)
        {
          Orbit *orbit = &run->orbits[run->on_lane[lane]];

          n_done++;
          orbit->exit = oc_flow_batch_get_exit (batch, lane);
          orbit->time = oc_flow_batch_get_time (batch, lane);
          oc_flow_batch_get_state (batch, lane, orbit->state);
          if (run->on_lane[lane] % 3 == 0)
            oc_flow_batch_get_growth (batch, lane, orbit->growth);
          if (next < N_ORBITS)
            load_orbit (batch, run, lane, next++);
        }
  return run;
}

static void
test_lanes_are_independent (void)
{
  g_auto (OcProblem) problem = { 0 };
  g_autofree Run *crowded = NULL;
  g_autofree Run *sparse = NULL;
  guint n_extinct = 0, n_extrema = 0;

  test_flow_problem_init (&problem, "x' = r*x*(1 - (x/0.95)^0.8) - 0.8*sqrt(x)*y\n"
                                    "y' = 0.75*sqrt(x)*y - 0.4*y\nr = 0.6\nx >= 0\ny >= 0");
  crowded = run_orbits (&problem, 0);
  sparse = run_orbits (&problem, OC_LANES - 5);
  g_assert_cmpmem (crowded->orbits, sizeof crowded->orbits, sparse->orbits, sizeof sparse->orbits);

  for (guint k = 0; k < N_ORBITS; k++)
    {
      g_assert_cmpint (crowded->orbits[k].exit, ==, OC_EXIT_NONE);
      n_extrema += crowded->orbits[k].n_extrema;
      n_extinct += crowded->orbits[k].state[0] == 0;
    }
  g_assert_cmpuint (n_extrema, >, 2 * N_ORBITS);
  g_assert_cmpuint (n_extinct, >, N_ORBITS / 5);
  g_assert_cmpuint (n_extinct, <, N_ORBITS / 2);
}

static void
check_maximum_cb (guint lane, guint variable, const OcEvent *event, gpointer data)
{
  guint *counts = data;
  double frequency = 1 + lane;

  /* Errors of 1e-7 a step, over some hundreds of steps. */
  g_assert_cmpuint (variable, ==, 0);
  assert_near (event->time * frequency, G_PI * (2 * counts[lane]++ + 0.5), 1e-5);
  assert_near (event->state[0], 1, 1e-5);
  assert_near (event->state[1], 0, 1e-5);
}

static void
test_maxima_and_dense_output (void)
{
  g_auto (OcProblem) problem = { 0 };
  g_autoptr (OcFlowBatch) batch = NULL;
  guint counts[OC_LANES] = { 0 };
  guint64 running = G_MAXUINT64, stopped;

  test_flow_problem_init (&problem, "x' = w*y\ny' = -w*x\nx(0) = 0\ny(0) = 1");
  batch = oc_flow_batch_new (problem.program, problem.parameters);
  oc_flow_batch_set_extremum_func (batch, check_maximum_cb, counts);
  for (guint lane = 0; lane < OC_LANES; lane++)
    {
      oc_flow_batch_set_parameter (batch, lane, 0, 1 + lane);
      oc_flow_batch_load (batch, lane, 0, problem.start);
      oc_flow_batch_watch (batch, lane, 1, OC_CROSSING_DOWN);
      oc_flow_batch_aim (batch, lane, 10 * G_PI / (1 + lane));
    }

  for (; running != 0; running &= ~stopped)
    {
      guint64 moved = oc_flow_batch_step (batch, &stopped);

      for (guint lane = 0; lane < OC_LANES; lane++)
        if ((moved >> lane) & 1)
          {
            double time = 0.3 * oc_flow_batch_get_previous_time (batch, lane)
                          + 0.7 * oc_flow_batch_get_time (batch, lane);
            double state[2];

            oc_flow_batch_interpolate (batch, lane, time, state);
            assert_near (state[0], sin ((1 + lane) * time), 2e-6);
          }
    }
  for (guint lane = 0; lane < OC_LANES; lane++)
    g_assert_cmpuint (counts[lane], ==, 5);
}

static void
finish (OcFlowBatch *batch, guint n_running)
{
  while (n_running > 0)
    n_running -= __builtin_popcountll (test_flow_batch_run (batch));
}

/* A ring of compartments with short cuts, at rates from 1 to 1e6, that all leak at the rate 1. */
static char *
make_compartments (GRand *random, guint n)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < n; i++)
    {
      int rate = pow (10, i == 0 ? 6 : g_rand_int_range (random, 0, 7));

      g_string_append_printf (text, "x%u' = %d*(x%u + x%d - 2*x%u) - x%u\nx%u(0) = %d\n", i, rate,
                              (i + 1) % n, g_rand_int_range (random, 0, n), i, i, i,
                              g_rand_int_range (random, 1, 100));
    }
  return g_string_free (text, FALSE);
}

/* Against the single integrator, whose implicit method shares nothing with the lanes'. */
static void
test_stiff_networks (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (guint n = 2; n <= OC_MAX_VARIABLES; n += 6)
    {
      g_autofree char *text = make_compartments (random, n);
      g_auto (OcProblem) problem = { 0 };
      g_autoptr (OcFlowBatch) batch = NULL;
      g_autoptr (OcIntegrator) integrator = NULL;
      double state[OC_MAX_VARIABLES];

      test_flow_problem_init (&problem, text);
      batch = oc_flow_batch_new (problem.program, problem.parameters);
      oc_flow_batch_set_budget (batch, 3000);
      oc_flow_batch_load (batch, 0, 0, problem.start);
      oc_flow_batch_aim (batch, 0, 1);
      finish (batch, 1);
      oc_flow_batch_get_state (batch, 0, state);

      integrator = oc_integrator_new (problem.program, problem.parameters);
      oc_integrator_set_tolerance (integrator, 1e-9);
      oc_integrator_start (integrator, 0, problem.start);
      g_assert_true (oc_integrator_advance (integrator, 1, NULL));
      for (guint i = 0; i < n; i++)
        assert_relative (state[i], oc_integrator_get_state (integrator)[i], 1e-6);
    }
}

/* In the limit of a fast x, its maxima are 2 and come every 3 - 2 ln 2. For a finite speed both are
 * off by a few times its power -2/3 (Dorodnitsyn). */
static void
check_relaxation_cb (guint lane, guint variable, const OcEvent *event, gpointer data)
{
  Orbit *orbit = &((Orbit *) data)[lane];

  assert_near (event->state[0], 2, 1e-3);
  if (orbit->n_extrema++ > 0)
    assert_near (event->time - orbit->time, 3 - 2 * G_LN2, 1e-3);
  orbit->time = event->time;
}

/* The rate of x magnifies its error by up to 1e10, so its sign is no guide to the extrema. */
static void
test_relaxation (void)
{
  g_auto (OcProblem) problem = { 0 };
  g_autoptr (OcFlowBatch) batch = NULL;
  Orbit orbits[5] = { 0 };

  test_flow_problem_init (&problem, "x' = a*(x - x^3/3 - y)\ny' = x\nx(0) = -1.5\ny(0) = 0");
  batch = oc_flow_batch_new (problem.program, problem.parameters);
  oc_flow_batch_set_extremum_func (batch, check_relaxation_cb, orbits);
  for (guint lane = 0; lane < G_N_ELEMENTS (orbits); lane++)
    {
      oc_flow_batch_set_parameter (batch, lane, 0, pow (10, 6 + lane));
      oc_flow_batch_load (batch, lane, 0, problem.start);
      oc_flow_batch_watch (batch, lane, 1, OC_CROSSING_DOWN);
      oc_flow_batch_focus (batch, lane, 1);
      oc_flow_batch_aim (batch, lane, 8);
    }
  finish (batch, G_N_ELEMENTS (orbits));
  for (guint lane = 0; lane < G_N_ELEMENTS (orbits); lane++)
    g_assert_cmpuint (orbits[lane].n_extrema, ==, 5);
}

static double
run_for_some_steps (const char *text, guint n_lanes)
{
  g_auto (OcProblem) problem = { 0 };
  g_autoptr (OcFlowBatch) batch = NULL;

  test_flow_problem_init (&problem, text);
  batch = oc_flow_batch_new (problem.program, problem.parameters);
  for (guint lane = 0; lane < n_lanes; lane++)
    {
      oc_flow_batch_load (batch, lane, 0, problem.start);
      oc_flow_batch_aim (batch, lane, 1e6);
      oc_flow_batch_allow (batch, lane, 150);
    }
  finish (batch, n_lanes);

  g_assert_cmpuint (oc_flow_batch_get_n_steps (batch, n_lanes - 1), >=, 150);
  g_assert_cmpuint (oc_flow_batch_get_n_steps (batch, n_lanes - 1), <, 155);
  return oc_flow_batch_get_time (batch, n_lanes - 1);
}

/* Explicit, stiff, and handed over: a crowd of the last kind take their steps in turns. */
static void
test_allowance (void)
{
  const char *texts[] = {
    "x' = y\ny' = -x",
    "x' = y\ny' = -x\nz' = 1e6*(x - z)",
    "x' = y\ny' = -x\nz' = heav(t - 5) - z",
  };

  for (guint k = 0; k < G_N_ELEMENTS (texts); k++)
    g_assert_cmpfloat (run_for_some_steps (texts[k], 1), ==,
                       run_for_some_steps (texts[k], OC_LANES));
}

/* u and v hang on the unit circle, so their exponents are the means of their own decay rates. The
 * others are the circle's. A stiff direction lags by a share of each step's turn, so only the sum
 * of the stiff exponents is sharp. */
static void
test_stiff_spectrum (void)
{
  static const double spectrum[] = { 0, -2, -2e4, -1.5e6 };
  g_auto (OcProblem) problem = { 0 };
  g_autoptr (OcFlowBatch) batch = NULL;
  double growth[2][4], sum = 0;

  test_flow_problem_init (&problem, "g = 1 - x^2 - y^2\nx' = x*g - y\ny' = y*g + x\n"
                                    "u' = 1e4*(2 + x)*(2 + y - u)\nv' = 1e6*(1 + y^2)*(u - v)");
  batch = oc_flow_batch_new (problem.program, problem.parameters);
  oc_flow_batch_set_budget (batch, 2000);
  oc_flow_batch_load (batch, 0, 0, problem.start);
  oc_flow_batch_start_tangents (batch, 0);
  for (guint half = 0; half < 2; half++)
    {
      oc_flow_batch_aim (batch, 0, 4 * G_PI * (half + 1));
      finish (batch, 1);
      oc_flow_batch_get_growth (batch, 0, growth[half]);
    }
  for (guint j = 0; j < G_N_ELEMENTS (spectrum); j++)
    {
      double exponent = (growth[1][j] - growth[0][j]) / (4 * G_PI);

      assert_near (exponent, spectrum[j], j < 2 ? 1e-5 : 0.02);
      sum += exponent;
    }
  assert_near (sum, -1520002, 1e-6);
}

/* The second lane is stiff. */
static void
test_largest_exponents (void)
{
  g_auto (OcProblem) problem = { 0 };
  g_autoptr (OcFlowBatch) batch = NULL;
  double growth[2][2][3];

  test_flow_problem_init (&problem, "x' = a*(y - x)\ny' = 1 - y\nz' = 2*(x - z)\ny(0) = 2");
  batch = oc_flow_batch_new (problem.program, problem.parameters);
  oc_flow_batch_set_n_exponents (batch, 2);
  for (guint lane = 0; lane < 2; lane++)
    {
      oc_flow_batch_set_parameter (batch, lane, 0, lane == 0 ? 3 : 1e6);
      oc_flow_batch_load (batch, lane, 0, problem.start);
      oc_flow_batch_start_tangents (batch, lane);
      for (guint half = 0; half < 2; half++)
        {
          oc_flow_batch_aim (batch, lane, 20 * (half + 1));
          test_flow_batch_run (batch);
          oc_flow_batch_get_growth (batch, lane, growth[lane][half]);
        }
      assert_near ((growth[lane][1][0] - growth[lane][0][0]) / 20, -1, 1e-3);
      assert_near ((growth[lane][1][1] - growth[lane][0][1]) / 20, -2, 1e-3);
      g_assert_true (isnan (growth[lane][1][2]));
    }
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/flow-batch/largest-exponents", test_largest_exponents);
  g_test_add_func ("/flow-batch/lanes-are-independent", test_lanes_are_independent);
  g_test_add_func ("/flow-batch/maxima-and-dense-output", test_maxima_and_dense_output);
  g_test_add_func ("/flow-batch/relaxation", test_relaxation);
  g_test_add_func ("/flow-batch/allowance", test_allowance);
  g_test_add_func ("/flow-batch/stiff-networks", test_stiff_networks);
  g_test_add_func ("/flow-batch/stiff-spectrum", test_stiff_spectrum);
  return g_test_run ();
}
