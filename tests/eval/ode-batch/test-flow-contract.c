/* One table of problems with known answers, for the single integrator and for the lanes. */

#include "support/test-flows.h"
#include "support/test-support.h"

#include <string.h>

#define TOLERANCE 1e-10

/* Errors of 1e-10 a step add up over thousands of steps. */
#define GLOBAL_ERROR 1e-6

typedef struct
{
  const char *name;
  const char *text;
  double until;
  double state[3];
  guint64 budget;     /* a method that stalls, or stays explicit, needs far more */
  double absolute;    /* allowed besides the relative error */
  OcExit exit;        /* then @until is the time of the exit */
  double spectrum[3]; /* if the first is not 0 */
} Case;

#define HERD                                                                                       \
  "x' = 0.6*x*(1 - (x/0.95)^0.8) - 0.8*x^b*y\ny' = 0.75*x^b*y - 0.4*y\nb = 0.5\nx >= 0\ny >= 0\n"

static const double ones[] = { 1, 1, 1 };

static const Case cases[] = {
  /* Closed forms */
  { "decay", "x' = -x\nx(0) = 1", 100, { 3.720075976020836e-44 }, 10000, .spectrum = { -1 } },
  { "underflow",
    "x' = -x\ny' = -50*y\nx(0) = 1\ny(0) = 1",
    20,
    { 2.061153622438558e-9, 0 },
    50000,
    .spectrum = { -1, -50 } },
  { "dip-and-return", "x' = (t - 10)*x\nx(0) = 1", 20, { 1 }, 10000 },
  { "dip-in-two-stages",
    "x' = (t - 10)*y\ny' = (t - 10)*x\nx(0) = 1\ny(0) = 1",
    10,
    { 1.9287498479639178e-22, 1.9287498479639178e-22 },
    10000 },
  { "through-zero",
    "x' = y\ny' = -x\nx(0) = 0\ny(0) = 1",
    100,
    { -0.5063656411097588, 0.8623188722876839 },
    10000 },
  { "spiral-onto-zero", "x' = y\ny' = 1 - x - y\nx(0) = 0\ny(0) = 0", 1e4, { 1, 0 }, 20000, 1e-9 },
  { "noise-passed-on",
    "x' = y\ny' = 8*sin(x) - y\nz' = cos(x)*y\nx(0) = 1\ny(0) = 0\nz(0) = sin(1)",
    200,
    { G_PI, 0, 0 },
    30000,
    1e-8 },
  { "at-rest-for-ever", "x' = x*(1 - x)\nx(0) = 1", 1e30, { 1 }, 1000 },
  { "to-rest-for-ever",
    "x' = 0.7 - x*y\ny' = x*y - 0.3*y\nx(0) = 1\ny(0) = 1",
    1e30,
    { 0.3, 0.7 / 0.3 },
    2000 },
  { "to-zero-for-ever",
    "x' = y\ny' = 8*sin(x) - y\nx(0) = 1\ny(0) = 0",
    1e30,
    { G_PI, 0 },
    10000,
    1e-9 },
  { "excluded-for-ever",
    "x' = x*(1 - x - 2*y)\ny' = y*(1.1 - y - 0.3*x)\nx(0) = 1\ny(0) = 1",
    1e30,
    { 0, 1.1 },
    30000 },
  { "cancelling-constants", "x' = 1 - tan(x + pi/4)\nx(0) = 0.5", 1000, { 0 }, 5000, 1e-14 },
  { "chain-from-zero",
    "x' = t^7\ny' = x\nz' = y\nx(0) = 0\ny(0) = 0\nz(0) = 0",
    2,
    { 32, 512.0 / 72, 1024.0 / 720 },
    20000 },
  { "forced", "x' = -x + cos(t)\nx(0) = 0.5", 3, { -0.4244362442702891 }, 500, .spectrum = { -1 } },
  { "stiff-forced",
    "x' = -1e7*(x - cos(t)) - sin(t)\nx(0) = 3",
    10,
    { -0.8390715290764524 },
    3000,
    .spectrum = { -1e7 } },
  { "stiff-focus",
    "x' = -1e6*(x - cos(t) + y - sin(t)) - sin(t)\ny' = 1e6*(x - cos(t) - y + sin(t)) + cos(t)\n"
    "x(0) = 3\ny(0) = 1",
    10,
    { -0.8390715290764524, -0.5440211108893698 },
    5000,
    .spectrum = { -1e6, -1e6 } },
  { "stiff-forced-late",
    "x' = -1e5*(x - 2 - cos(t)) - sin(t)\ny' = x - y\nx(0) = 3\ny(0) = 2.5",
    100,
    { 2.862318872287684, 2.177976615588962 },
    10000 },
  { "stiff-linear",
    "x' = 9998*x + 19998*y\ny' = -9999*x - 19999*y\nx(0) = 1\ny(0) = 0",
    30,
    { 2 * 9.357622968840175e-14, -9.357622968840175e-14 },
    10000,
    .spectrum = { -1, -10000 } },
  /* The ring's mean decays at the rate 1, and all else at once. Elimination fills in its zeros. */
  { "stiff-ring",
    "x' = 1e6*(y - x) - x\ny' = 1e6*(z - y) - y\nz' = 1e6*(x - z) - z\n"
    "x(0) = 3\ny(0) = 0\nz(0) = 0",
    1,
    { 1 / G_E, 1 / G_E, 1 / G_E },
    1000 },
  { "stiff-invasion",
    "x' = 1e6*(1 - x - y)\ny' = x*y\nx(0) = 2\ny(0) = 1e-100",
    100,
    { 1, 2.6881198299346e-57 },
    10000 },

  /* Troughs far below the least double: the first few come down to exp(-1250). */
  { "deep-trough", "x' = (t - 50)*x\nx(0) = 1", 100, { 1 }, 100000 },
  { "deep-and-negative", "x' = (t - 50)*x\nx(0) = -1e-200", 100, { -1e-200 }, 100000 },
  { "deep-and-fed",
    "x' = (t - 52)*x + 2*y\ny' = (t - 51)*y + x\nx(0) = 1\ny(0) = 1",
    100,
    { 1, 1 },
    100000 },
  { "deep-in-ratio",
    "x' = (t - 50)*2*x*y/(x + y)\ny' = (t - 50)*y\nx(0) = 1\ny(0) = 1",
    100,
    { 1, 1 },
    100000 },
  { "deep-and-saturating", "x' = (t - 50)*(1 - exp(-x))\nx(0) = 0.5", 100, { 0.5 }, 100000 },
  { "invading-from-afar", "x' = x\nx(0) = 1e-305", 700, { 0.10142320547349616 }, 100000 },
  { "deep-then-released",
    "x' = -10*x + max(t - 100, 0)\nx(0) = 1",
    101,
    { 0.09000045399929762 },
    100000 },
  { "deeper-then-released",
    "x' = -11*x + max(t - 100, 0)\nx(0) = 1",
    101,
    { 0.0826447661297586 },
    100000 },
  /* x and y fade together for a thousand units of time, and then grow again. */
  { "fading-until-woken",
    "x' = y + (4*heav(z - 1000) - 3)*x\ny' = x + (4*heav(z - 1000) - 3)*y\nz' = 1\nx(0) = 1\ny(0) "
    "= 1\nz(0) = 0",
    2000,
    { 1, 1, 2000 },
    200000 },
  { "spiral-below-doubles", "x' = -x - y\ny' = x - y\nx(0) = 1\ny(0) = 0", 1e4, { 0, 0 }, 100000 },
  { "fed-for-ever", "x' = y - 2*x\ny' = x - 2*y\nx(0) = 1\ny(0) = 2", 1e30, { 0, 0 }, 100000 },

  /* Pulses */
  { "gaussian", "x' = -x*exp(-((t - 700)/0.01)^2)\nx(0) = 1", 1000, { 0.9824316171667584 }, 5000 },
  { "two-gaussians",
    "x' = exp(-((t - 700)/0.01)^2) + exp(-((t - 703)/0.01)^2)\nx(0) = 1",
    1000,
    { 1.0354490770181104 },
    5000 },
  { "gaussian-on-a-wave",
    "x' = cos(t) + exp(-((t - 70)/1e-3)^2)\nx(0) = 2",
    100,
    { 1.4954068127411466 },
    5000 },
  { "window",
    "x' = x*(1 + tanh(1e3*(t - 700)))*(1 - tanh(1e3*(t - 700.1)))\nx(0) = 1",
    1000,
    { 1.4918246976412703 },
    5000 },
  { "tent", "x' = max(0, 0.1 - abs(t - 700))\nx(0) = 1", 1000, { 1.01 }, 5000 },
  { "by-a-clock",
    "x' = exp(-((s - 700)/0.01)^2)\ns' = 1\nx(0) = 1\ns(0) = 0",
    1000,
    { 1.0177245385090552, 1000 },
    5000 },
  { "every-period",
    "x' = cos(t)*exp(-(sin(t/2)/1e-4)^2)\nx(0) = 1",
    60,
    { 1.0033676623167205 },
    20000 },
  { "crest", "x' = heav(sin(t) - 0.99999)\nx(0) = 1", 20, { 1.0268328380906666 }, 5000 },

  /* Jumps */
  { "late-pulse", "x' = heav(t - 500)*heav(500.01 - t)\nx(0) = 0", 1000, { 0.01 }, 1000 },
  { "pulse-train", "x' = heav(0.01 - mod(t, 10))\nx(0) = 1", 95, { 1.1 }, 1000 },
  { "smooth-pulse", "x' = exp(-(t - 50)^2)\nx(0) = 1", 100, { 2.772453850905516 }, 2000 },
  { "threshold", "x' = 1 + heav(x - 2)\nx(0) = 1", 3, { 6 }, 1000 },
  { "sliding",
    "x' = 0.5*cos(t) - sign(x - 1)\ny' = -y\nx(0) = 2\ny(0) = 1",
    4,
    { 1, 0.01831563888873418 },
    2000 },
  { "friction", "x' = y\ny' = -x - 0.4*sign(y)\nx(0) = 2.2\ny(0) = 0", 100, { 0.2, 0 }, 2000 },
  { "breaking-loose", "x' = y\ny' = t - sign(y)\nx(0) = 0\ny(0) = 0", 3, { 4.0 / 3, 2 }, 2000 },
  { "along-a-circle",
    "g = if x^2 + y^2 < 1 then 1 else -1\nx' = g*x - y\ny' = g*y + x\nx(0) = 0.5\ny(0) = 0",
    20,
    { 0.40808206181339196, 0.9129452507276277 },
    3000 },
  { "typed-twice", "x' = (x < 1) - 2*heav(x - 1)\nx(0) = 0", 1e30, { 1 }, 2000 },
  { "on-two-thresholds",
    "x' = -sign(x - 1) + 0.2*sign(y - 2)\ny' = -sign(y - 2) + 0.3*x\nx(0) = 0\ny(0) = 0",
    100,
    { 1, 2 },
    3000 },
  { "winding-in", "x' = y\ny' = -sign(x - 1) - 3*y\nx(0) = 2\ny(0) = 0", 100, { 1, 0 }, 30000 },
  { "harvested-out",
    "x' = if x > 0 then -1 else 0\ny' = x\nx(0) = 2\ny(0) = 0\nx >= 0",
    100,
    { 0, 2 },
    2000 },
  { "feeding-zeros",
    "x' = 1\ny' = heav(x - 77)*(x - 77)^2\nz' = y\nx(0) = 0\ny(0) = 0\nz(0) = 0",
    80,
    { 80, 9, 6.75 },
    10000 },

  /* Boundaries */
  { "draining", "x' = -sqrt(x)\ny' = 1\nx(0) = 1\ny(0) = 0", 5, { 0, 5 }, 2000 },
  { "draining-per-head", "x' = -x*x^-0.5\ny' = 1\nx(0) = 1\ny(0) = 0", 5, { 0, 5 }, 3000 },
  { "draining-below-doubles", "x' = -x^0.99\nx(0) = 1", 101, { 0 }, 50000 },
  { "draining-slowly", "x' = -x^0.9\nx(0) = 1\nx >= 0", 11, { 0 }, 20000 },
  { "draining-abruptly", "x' = -x^0.1\nx(0) = 1\nx >= 0", 2, { 0 }, 2000 },
  { "along-the-boundary",
    "x' = -sqrt(x*y)\ny' = sqrt(x*y) - y\nx(0) = 0\ny(0) = 1\nx >= 0",
    1000,
    { 0, 0 },
    30000 },
  { "filling", "x' = sqrt(1 - x)\nx(0) = 0\nx <= 1", 5, { 1 }, 2000 },
  { "saturating", "x' = x*(1 - x)\nx(0) = 0.5\nx <= 1", 100, { 1 }, 2000 },
  { "nearly-finite-time",
    "x' = -x/(x + 0.01)\nx(0) = 1\nx >= 0",
    1.5,
    { 1.9287498479639178e-22 },
    5000 },
  { "crossing", "x' = -x - 1\nx(0) = 1\nx >= 0", G_LN2, { 0 }, 1000, .exit = OC_EXIT_LEFT_DOMAIN },
  { "pushed-off",
    "x' = y\ny' = -1\nx(0) = 0\ny(0) = 0\nx >= 0",
    0,
    { 0 },
    1000,
    .exit = OC_EXIT_LEFT_DOMAIN },
  { "root-of-negative",
    "x' = -1\ny' = sqrt(x - 1)\nx(0) = 3\ny(0) = 0",
    2,
    { 0 },
    2000,
    .exit = OC_EXIT_LEFT_DOMAIN },
  { "bad-start", "x' = 1\nx(0) = 1\ny' = log(-x)", 0, { 0 }, 10, .exit = OC_EXIT_LEFT_DOMAIN },
  { "blow-up", "x' = x^2\nx(0) = 0.5", 2, { 0 }, 5000, .exit = OC_EXIT_DIVERGED },
  { "blow-up-late", "x' = exp(x)\nx(0) = 0", 1, { 0 }, 5000, .exit = OC_EXIT_DIVERGED },
  { "growth", "x' = x\nx(0) = 1", 690.7755, { 0 }, 50000, 1, OC_EXIT_DIVERGED },

  /* Reference values of the Bari test set for initial value problems */
  { "robertson",
    "x' = -0.04*x + 1e4*y*z\ny' = 0.04*x - 1e4*y*z - 3e7*y^2\nz' = 3e7*y^2\n"
    "x(0) = 1\ny(0) = 0\nz(0) = 0",
    1e11,
    { 2.083340149701255e-8, 8.333360770334713e-14, 0.999999979166505 },
    10000 },
  { "oregonator",
    "x' = 77.27*(y + x*(1 - 8.375e-6*x - y))\ny' = (z - (1 + x)*y)/77.27\nz' = 0.161*(x - z)\n"
    "x(0) = 1\ny(0) = 2\nz(0) = 3",
    360,
    { 1.000814870318523, 1228.178521549917, 132.0554942846706 },
    10000 },

  /* From separate integrations at high accuracy */
  { "herd", HERD "x(0) = 0.5\ny(0) = 0.2", 100, { 0.4519400238784942, 0.2844794559132068 }, 3000 },
  { "herd-extinction", HERD "x(0) = 0.6\ny(0) = 0.4", 15, { 0, 0.012394499162938175 }, 2000 },
  { "lorenz",
    "x' = 10*(y - x)\ny' = x*(28 - z) - y\nz' = x*y - 8/3*z\nx(0)=1\ny(0)=1\nz(0)=1",
    5,
    { -6.51211369941845, -6.974042788406189, 23.924129572116275 },
    5000 },
  { "van-der-pol",
    "x' = y\ny' = 1000*(1 - x^2)*y - x\nx(0) = 2\ny(0) = 0",
    500,
    { 1.596768951052663, -0.001030391187839399 },
    2000 },
};

typedef struct
{
  OcExit exit;
  double time;
  guint64 n_steps;
  double state[OC_MAX_VARIABLES];
  double exponents[OC_MAX_VARIABLES];
} Result;

/* With @units there are tangents, and the exponents are those of the second half. */
static Result
run (gconstpointer alone, const OcProblem *problem, double until, guint64 budget,
     const double *units)
{
  g_autoptr (OcBatch) batch = oc_batch_new (problem, TOLERANCE, GPOINTER_TO_INT (alone));
  OcLaneStatus end = { 0 };
  Result result;

  test_batch_start (batch, problem, 1, NULL);
  if (units != NULL)
    test_batch_start_tangents (batch, batch->n_variables, units);
  for (int half = 1; half <= 2; half++)
    {
      oc_batch_reset_exponents (batch);
      oc_batch_run_all (batch, (OcRunSegment){ until / 2, budget - MIN (budget, end.n_steps) },
                        NULL, NULL);
      end = oc_batch_read (batch, 0, result.state);
    }
  oc_batch_get_exponents (batch, 0, result.exponents);
  result.exit = end.exit;
  result.time = end.time;
  result.n_steps = end.n_steps;
  return result;
}

static void
check_case (const Case *known, gconstpointer alone)
{
  g_auto (OcProblem) problem = { 0 };
  Result result;

  test_flow_problem_init (&problem, known->text);
  result = run (alone, &problem, known->until + (known->exit != OC_EXIT_NONE ? 10 : 0),
                known->budget, NULL);
  g_test_message ("%" G_GUINT64_FORMAT " steps to t = %g", result.n_steps, result.time);
  g_assert_cmpint (result.exit, ==, known->exit);
  if (known->exit != OC_EXIT_NONE)
    {
      g_assert_cmpfloat_with_epsilon (result.time, known->until, 1e-8 + known->absolute);
      return;
    }

  g_assert_cmpfloat (result.time, ==, known->until);
  for (guint i = 0; i < problem.model->n_variables; i++)
    g_assert_cmpfloat (fabs (result.state[i] - known->state[i]), <=,
                       GLOBAL_ERROR * fabs (known->state[i]) + known->absolute);

  if (known->spectrum[0] == 0)
    return;
  result = run (alone, &problem, known->until, 10 * known->budget, ones);
  g_assert_cmpint (result.exit, ==, OC_EXIT_NONE);
  for (guint i = 0; i < problem.model->n_variables; i++)
    assert_near (result.exponents[i], known->spectrum[i], 1e-5);
}

static void
test_single (gconstpointer known)
{
  check_case (known, GINT_TO_POINTER (TRUE));
}

static void
test_on_lane (gconstpointer known)
{
  check_case (known, GINT_TO_POINTER (FALSE));
}

/* Lotka and Volterra's x - ln x + y - ln y, over thirty laps that each come down to 3e-12. */
static void
test_conserved (gconstpointer alone)
{
  g_auto (OcProblem) problem = { 0 };
  Result end;

  test_flow_problem_init (&problem, "x' = x - x*y\ny' = x*y - y\nx(0) = 30\ny(0) = 1");
  end = run (alone, &problem, 1000, 1000000, NULL);
  g_assert_cmpfloat (end.time, ==, 1000);
  assert_near (end.state[0] - log (end.state[0]) + end.state[1] - log (end.state[1]), 31 - log (30),
               1e-7);
}

/* Wherever a pulse lies and however short it is, x falls by the exponential of its area. */
static void
test_random_pulses (gconstpointer alone)
{
  static const struct
  {
    const char *shape;
    double area;
  } pulses[] = { { "exp(-u^2)", 2 / M_2_SQRTPI },
                 { "1/(1 + u^2)^3", 3 * G_PI / 8 },
                 { "(tanh(u + 1) - tanh(u - 1))", 4 } };
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (guint k = 0; k < 8 * G_N_ELEMENTS (pulses); k++)
    {
      g_auto (OcProblem) problem = { 0 };
      int time = g_rand_int_range (random, 100, 900), speed = g_rand_int_range (random, 5, 5000);
      guint which = k % G_N_ELEMENTS (pulses);
      g_autofree char *text = g_strdup_printf ("u = %d*(t - %d)\nx' = -x*%d*%s\nx(0) = 1", speed,
                                               time, speed, pulses[which].shape);

      test_flow_problem_init (&problem, text);
      assert_near (log (run (alone, &problem, 1000, 20000, NULL).state[0]), -pulses[which].area,
                   GLOBAL_ERROR);
    }
}

/* Once the prey is gone, the predator decays at its death rate and nothing is left of the other. */
static void
test_spectrum_after_extinction (gconstpointer alone)
{
  g_auto (OcProblem) problem = { 0 };
  Result end;

  test_flow_problem_init (&problem, HERD "x(0) = 0.6\ny(0) = 0.4");
  end = run (alone, &problem, 60, 100000, ones);
  g_assert_cmpfloat (end.state[0], ==, 0);
  assert_near (end.exponents[0], -0.4, 1e-6);
  g_assert_false (isfinite (end.exponents[1]));
}

/* Sprott, Chaos and Time-Series Analysis. A mean over 300 time units is good to about 0.03. */
static void
test_lorenz_spectrum (gconstpointer alone)
{
  g_auto (OcProblem) problem = { 0 };
  Result end;

  test_flow_problem_init (&problem, "x' = 10*(y - x)\ny' = x*(28 - z) - y\nz' = x*y - 8/3*z");
  end = run (alone, &problem, 600, 1000000, ones);
  g_assert_cmpfloat_with_epsilon (end.exponents[0], 0.9056, 0.06);
  g_assert_cmpfloat_with_epsilon (end.exponents[1], 0, 0.02);
  assert_near (end.exponents[0] + end.exponents[1] + end.exponents[2], -41.0 / 3, 1e-6);
}

/* A change of units changes neither the exponents nor the work. */
static void
test_tangent_units (gconstpointer alone)
{
  g_auto (OcProblem) plain = { 0 };
  g_auto (OcProblem) scaled = { 0 };
  Result expected, end;

  test_flow_problem_init (&plain,
                          "g = 1 - x^2 - y^2\nx' = x*g - y\ny' = y*g + x\nx(0) = 1\ny(0) = 1");
  test_flow_problem_init (&scaled,
                          "x = u*2^10\ny = v/2^30\ng = 1 - x^2 - y^2\n"
                          "u' = (x*g - y)/2^10\nv' = (y*g + x)*2^30\nu(0) = 1/2^10\nv(0) = 2^30");
  expected = run (alone, &plain, 20, 10000, ones);
  end = run (alone, &scaled, 20, 10000, scaled.start);
  g_assert_cmpfloat (end.time, ==, 20);
  assert_near (end.exponents[0], 0, 1e-6);
  assert_near (end.exponents[1], -2, 1e-6);
  assert_near ((double) end.n_steps, (double) expected.n_steps, 0.1);
}

static void
add_test (const char *runner, const char *name, gconstpointer data, GTestDataFunc func)
{
  g_autofree char *path = g_strdup_printf ("/flow-contract/%s/%s", runner, name);

  g_test_add_data_func (path, data, func);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  for (guint k = 0; k < 2; k++)
    {
      const char *runner = k == 0 ? "single" : "lane";

      for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
        add_test (runner, cases[i].name, &cases[i], k == 0 ? test_single : test_on_lane);
      add_test (runner, "random-pulses", GINT_TO_POINTER (k == 0), test_random_pulses);
      add_test (runner, "conserved", GINT_TO_POINTER (k == 0), test_conserved);
      add_test (runner, "spectrum-after-extinction", GINT_TO_POINTER (k == 0),
                test_spectrum_after_extinction);
      add_test (runner, "lorenz-spectrum", GINT_TO_POINTER (k == 0), test_lorenz_spectrum);
      add_test (runner, "tangent-units", GINT_TO_POINTER (k == 0), test_tangent_units);
    }
  return g_test_run ();
}
