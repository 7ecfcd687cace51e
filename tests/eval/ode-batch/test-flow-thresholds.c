/* Thresholds on the lanes, against closed forms and the single integrator. */

#include "eval/ode/oc-held-flow.h"
#include "support/test-flows.h"
#include "support/test-support.h"

#define N_ORBITS 12

typedef struct
{
  double state[OC_MAX_VARIABLES];
  double exponents[OC_MAX_VARIABLES];
  guint n_maxima;
  double sum; /* of those */
} Orbit;

static void
sum_cb (guint lane, guint variable, const OcEvent *event, gpointer data)
{
  Orbit *orbit = &((Orbit *) data)[lane];

  if (event->direction == OC_CROSSING_DOWN)
    {
      orbit->n_maxima++;
      orbit->sum += event->state[variable];
    }
}

/* From the model's start, and from ever larger multiples of it. */
static void
run (const OcProblem *problem, gboolean alone, double duration, Orbit out_orbits[N_ORBITS])
{
  g_autoptr (OcBatch) batch = oc_batch_new (problem, alone ? 1e-11 : 1e-8, alone);
  g_autoptr (GPtrArray) states = g_ptr_array_new_with_free_func ((GDestroyNotify) oc_state_free);
  guint n = problem->model->n_variables;

  g_assert_true (oc_held_flow_exists (problem->model));
  for (guint lane = 0; lane < N_ORBITS; lane++)
    {
      double start[OC_MAX_VARIABLES];

      for (guint i = 0; i < n; i++)
        start[i] = problem->start[i] * (1 + 0.013 * lane);
      g_ptr_array_add (states, oc_state_new (n, 0, start));
    }
  oc_batch_start (batch, (OcState **) states->pdata, N_ORBITS);
  test_batch_start_tangents (batch, n, NULL);
  oc_batch_run_all (batch, (OcRunSegment){ duration, 100000 },
                    &(OcBatchObserver){ .extremum = sum_cb, .data = out_orbits }, NULL);

  for (guint lane = 0; lane < N_ORBITS; lane++)
    {
      OcLaneStatus end = oc_batch_read (batch, lane, out_orbits[lane].state);

      g_assert_cmpfloat (end.time, ==, duration);
      oc_batch_get_exponents (batch, lane, out_orbits[lane].exponents);
    }
}

/* In one variable, a tangent grows as the rate does. */
static void
test_saltation (void)
{
  g_auto (OcProblem) problem = { 0 };
  Orbit orbits[N_ORBITS] = { 0 };

  test_flow_problem_init (&problem, "x' = 1 + floor(x)\nx(0) = 0.5");
  run (&problem, FALSE, 2, orbits);
  for (guint lane = 0; lane < N_ORBITS; lane++)
    assert_near (orbits[lane].exponents[0], log (1 + floor (orbits[lane].state[0])) / 2, 1e-9);

  /* It is at 6 after 1/2 + 1/2 + 1/3 + … + 1/6 = 1.95. */
  assert_near (orbits[0].state[0], 6 + 7 * 0.05, 1e-9);
}

/* x = sin t is above the threshold for a twentieth of a step's length. */
static void
test_grazing (void)
{
  g_auto (OcProblem) problem = { 0 };
  Orbit orbits[N_ORBITS] = { 0 };

  test_flow_problem_init (&problem, "x' = y\ny' = -x\nz' = heav(x - 0.99999)\n"
                                    "x(0) = 0\ny(0) = 1\nz(0) = 0");
  run (&problem, FALSE, 20 * G_PI, orbits);
  assert_near (orbits[0].state[2], 20 * acos (0.99999), 1e-4);
}

static void
test_like_single (void)
{
  static const struct
  {
    const char *text;
    double duration;
  } cases[] = {
    { "x' = x*(1 - x/3.8) - x*y/(1 + x)\ny' = 0.9*x*y/(1 + x) - 0.35*y - 0.45*y*(y > 1.6)\n"
      "x(0) = 1\ny(0) = 0.5",
      150 },
    { "x' = x*(1 - x) - 5*x*y/(1 + 3*x)\ny' = 5*x*y/(1 + 3*x) - 0.1*y*z/(1 + 2*y) - 0.4*y\n"
      "z' = 0.1*y*z/(1 + 2*y) - 0.01*z - 0.003*z*(z + y > 10)\nx(0) = 0.8\ny(0) = 0.2\nz(0) = 8",
      300 },
    { "x' = y\ny' = -x - 0.6*sign(y) + cos(0.4*t)\nx(0) = 2\ny(0) = 0.5", 60 },
    { "x' = y\ny' = -x - 0.1*y + 0.3*(x > 0.2 and y > 0.1) + 0.2*mod(3*x, 1)\nx(0) = 2\ny(0) = 0.5",
      20 },
    { "x' = y\ny' = -x - (if x > 0.5 then (x - 0.5)^1.5 else 0)\nx(0) = 2\ny(0) = 0.5", 20 },
  };

  for (guint k = 0; k < G_N_ELEMENTS (cases); k++)
    {
      g_auto (OcProblem) problem = { 0 };
      Orbit lanes[N_ORBITS] = { 0 }, single[N_ORBITS] = { 0 };

      test_flow_problem_init (&problem, cases[k].text);
      run (&problem, FALSE, cases[k].duration, lanes);
      run (&problem, TRUE, cases[k].duration, single);
      for (guint lane = 0; lane < N_ORBITS; lane++)
        {
          g_test_message ("case %u, lane %u", k, lane);
          g_assert_cmpuint (lanes[lane].n_maxima, ==, single[lane].n_maxima);
          assert_near (lanes[lane].sum, single[lane].sum, 1e-4);
          for (guint i = 0; i < problem.model->n_variables; i++)
            {
              assert_near (lanes[lane].state[i], single[lane].state[i], 1e-4);
              if (lanes[lane].exponents[i] != single[lane].exponents[i])
                assert_near (lanes[lane].exponents[i], single[lane].exponents[i], 1e-5);
            }
        }
    }
}

/* y follows x at once, and x swings through a threshold, or slides along it for a while. */
static void
test_stiff (void)
{
  static const char *const texts[] = {
    "x' = -z - 0.3*x*(y > 0.4) + 0.1*x*(1 - x^2)\ny' = 20000*(x - y)\nz' = x\n"
    "x(0) = 1\ny(0) = 1\nz(0) = 0.2",
    "x' = y*(1 - y/4) + 0.5*sin(t) - 0.9*(x > 1)\ny' = 20000*(x - y)\nx(0) = 0.5\ny(0) = 0.5",
  };

  for (guint k = 0; k < G_N_ELEMENTS (texts); k++)
    {
      g_auto (OcProblem) problem = { 0 };
      Orbit lanes[N_ORBITS] = { 0 }, single[N_ORBITS] = { 0 };

      test_flow_problem_init (&problem, texts[k]);
      run (&problem, FALSE, 30, lanes);
      run (&problem, TRUE, 30, single);
      for (guint lane = 0; lane < N_ORBITS; lane++)
        {
          g_test_message ("case %u, lane %u", k, lane);
          for (guint i = 0; i < problem.model->n_variables; i++)
            assert_near (lanes[lane].state[i], single[lane].state[i], 1e-4);
          if (k == 0)
            assert_near (lanes[lane].exponents[0], single[lane].exponents[0], 1e-3);
        }
    }
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/flow-thresholds/saltation", test_saltation);
  g_test_add_func ("/flow-thresholds/grazing", test_grazing);
  g_test_add_func ("/flow-thresholds/like-single", test_like_single);
  g_test_add_func ("/flow-thresholds/stiff", test_stiff);
  return g_test_run ();
}
