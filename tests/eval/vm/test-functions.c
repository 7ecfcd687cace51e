/* The exact values and ranges that formulas rely on, folded as constants and run on a tape. */

#include "eval/vm/oc-taylor.h"
#include "model/graph/oc-functions.h"
#include "support/test-support.h"
#include "support/test-tapes.h"

#include <float.h>

static OcNodeId
add_call (OcGraph *graph, const char *name)
{
  OcNodeId variables[] = { oc_graph_variable (graph, 0), oc_graph_variable (graph, 1) };

  return oc_function_apply (oc_function_find (name), graph, variables);
}

static double
fold (const char *name, double a, double b)
{
  g_autoptr (OcGraph) graph = oc_graph_new ();
  OcNodeId constants[] = { oc_graph_constant (graph, a), oc_graph_constant (graph, b) };
  const OcNode *node =
      oc_graph_get_node (graph, oc_function_apply (oc_function_find (name), graph, constants));

  g_assert_cmpint (node->op, ==, OC_OP_CONSTANT);
  return node->value;
}

/* On every lane, and on a single point. */
static double
run (const char *name, double a, double b)
{
  g_autoptr (OcGraph) graph = oc_graph_new ();
  OcNodeId node = add_call (graph, name);
  g_autoptr (OcRoutine) routine = oc_routine_new (oc_tape_new (graph, &node, 1, 1));
  OcRow operands[2], result;

  for (guint lane = 0; lane < OC_LANES; lane++)
    {
      operands[0].lane[lane] = a;
      operands[1].lane[lane] = b;
    }
  test_run_routine (routine, operands, 2, NULL, 0, &result, 1);
  return result.lane[0];
}

static void
assert_within (const char *name, double a, double b, double low, double high)
{
  double got[] = { fold (name, a, b), run (name, a, b) };

  for (guint i = 0; i < G_N_ELEMENTS (got); i++)
    if (isnan (low) ? !isnan (got[i]) : !(low <= got[i] && got[i] <= high))
      g_error ("%s (%.17g, %.17g) is %.17g %s, outside [%.17g, %.17g]", name, a, b, got[i],
               i == 0 ? "when folded" : "on a tape", low, high);
}

static void
assert_gives (const char *name, double a, double b, double want)
{
  assert_within (name, a, b, want, want);
}

/* Of either sign, from 2^-@reach to 2^@reach. */
static double
draw (GRand *rand, int reach)
{
  double fraction = g_rand_double_range (rand, 1, 2);
  double size = ldexp (fraction, g_rand_int_range (rand, -reach, reach));

  return g_rand_boolean (rand) ? size : -size;
}

/* The value and three derivatives by the first argument, from the graph and from a series. */
static void
assert_derivatives (const char *name, double a, double b, const double *want)
{
  const OcSeries line[] = { { { a, 1 } }, { { b } } };
  g_autoptr (OcGraph) graph = oc_graph_new ();
  OcNodeId node = add_call (graph, name);
  g_autoptr (OcTape) tape = oc_tape_new (graph, (OcNodeId[]){ node, node }, 2, 2);
  OcTaylor *taylor = oc_taylor_new (tape, 2, 0);
  OcSeries series[2];
  double factorial = 1, value;

  oc_taylor_run (taylor, 0, line, NULL, NULL, series);
  oc_taylor_free (taylor);
  for (guint k = 0; k <= OC_SERIES_ORDER; factorial *= ++k)
    {
      oc_graph_evaluate (graph, &node, 1, 0, (double[]){ a, b }, NULL, &value);
      g_assert_cmpfloat (fabs (value - want[k]), <=, 1e-11 * fabs (want[k]));
      g_assert_cmpfloat (fabs (series[0].c[k] * factorial - want[k]), <=, 1e-11 * fabs (want[k]));
      oc_graph_derive (graph, &node, 1, oc_graph_variable (graph, 0), &node);
    }
}

static void
test_gamma (void)
{
  /* From mpmath, at 30 digits. */
  static const struct
  {
    double x, derivatives[4];
  } cases[] = {
    { 1, { 1.0, -0.57721566490153286, 1.9781119906559451, -5.4448744564853177 } },
    { 0.5, { 1.772453850905516, -3.480230906913262, 15.580177442406253, -94.768602309214783 } },
    { 4.25, { 8.2850851418352202, 10.975113253390963, 16.735121060874117, 27.409168374437295 } },
    { -0.5,
      { -3.5449077018110321, -0.12935358979554006, -31.677769243994666, -0.52941084553842825 } },
    { -2.75, { -1.0044979832303123, 1.967867062707123, -23.376442496096525, 246.95821614352683 } },
    { -0.001,
      { -1000.5782056293586, -999999.00912609736, -2000000001.8208602, -5999999999994.0855 } },
    { -20.5,
      { -2.8346565743913349e-19, -8.6304432625169783e-19, -5.4118374103321956e-18,
        -3.3429962112800929e-17 } },
  };
  double factorial = 1;

  /* 22! is the last that a double holds exactly. */
  for (guint n = 1; n <= 23; factorial *= n++)
    assert_gives ("Gamma", n, 0, factorial);
  assert_gives ("Gamma", -2, 0, NAN);
  assert_gives ("Gamma", 172, 0, INFINITY);
  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    assert_derivatives ("Gamma", cases[i].x, 0, cases[i].derivatives);
}

static void
test_exact_values (void)
{
  static const struct
  {
    const char *name;
    double want, a, b;
  } cases[] = {
    { "exp", 1, 0 },
    { "ln", 0, 1 },
    { "ln", 1, G_E },
    { "log10", -INFINITY, 0 },
    { "log2", NAN, -1 },
    { "cbrt", 0, 0 },
    { "cos", -1, G_PI },
    { "sin", 1, G_PI_2 },
    { "sec", 1, 0 },
    { "csc", 1, G_PI_2 },
    { "sech", 1, 0 },
    { "sech", 0, 800 },
    { "coth", -1, -800 },
    { "tanh", 1, INFINITY },
    { "acos", 0, 1 },
    { "acos", G_PI, -1 },
    { "asin", G_PI_2, 1 },
    { "atan", G_PI_4, 1 },
    { "atan2", G_PI, 0, -1 },
    { "atan2", 0, 0, 0 },
    { "acosh", 0, 1 },
    { "lgamma", 0, 2 },
    { "erf", 1, 30 },
    { "besselj", 1, 0, 0 },
    { "besseli", 1, 0, 0 },
    { "besseli", 0, 2, 0 },
    { "heav", 1, 0 },
    { "heav", 0, -DBL_MIN },
    { "round", 0, 0.49999999999999994 },
    { "round", -3, -2.5 },
    { "round", 0x1p52 + 1, 0x1p52 + 1 },
    { "pow", 1, 0, 0 },
    { "pow", -1, -1, 1e15 + 1 },
    { "mod", 0, 1.7, 0.1 },
    { "mod", 0, 1, 0.1 },
    { "mod", 5, 1e17, 7 },
    { "mod", 2, -1e17, 7 },
    { "mod", 1 - DBL_EPSILON / 2, -1e-20, 1 },
    { "mod", 3, 3, INFINITY },
    { "mod", NAN, 3, 0 },
    { "mod", NAN, INFINITY, 3 },
    { "xppmod", 0, -6, -3 },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    assert_gives (cases[i].name, cases[i].a, cases[i].b, cases[i].want);
}

static void
test_logarithms_of_powers (void)
{
  for (int k = DBL_MIN_10_EXP; k <= DBL_MAX_10_EXP; k++)
    {
      g_autofree char *written = g_strdup_printf ("1e%d", k);
      double power = g_ascii_strtod (written, NULL);

      assert_gives ("log10", power, 0, k);
      if (ABS (k) <= 22)
        assert_gives ("pow", 10, k, power);
    }
  for (int k = DBL_MIN_EXP - DBL_MANT_DIG; k < DBL_MAX_EXP; k++)
    {
      assert_gives ("log2", ldexp (1, k), 0, k);
      assert_gives ("pow", 2, k, ldexp (1, k));
    }
}

static void
test_whole_powers_and_roots (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);

  for (int base = -40; base <= 40; base++)
    {
      double power = 1;

      for (int k = 0; k < 60 && fabs (power) < 0x1p53; k++, power *= base)
        assert_gives ("pow", base, k, power);
    }
  for (int i = 0; i < 2000; i++)
    {
      int digits = i < 500 ? i - 250 : g_rand_int_range (rand, -200000, 200000);
      double root = ldexp (digits, i < 500 ? 0 : g_rand_int_range (rand, -99, 99));

      assert_gives ("cbrt", root * root * root, 0, root);
      assert_gives ("pow", root * root, 1.5, fabs (root * root * root));
    }
}

/* On and beside the halves, where the result changes. */
static void
test_rounding (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (2);

  for (guint i = 0; i < 1500; i++)
    {
      double half = rint (draw (rand, 56)) / 2;
      double x = i % 3 == 0 ? half : nextafter (half, i % 3 == 1 ? INFINITY : -INFINITY);

      assert_gives ("round", x, 0, round (x));
      assert_gives ("ceil", x, 0, ceil (x));
      assert_gives ("floor", x, 0, floor (x));
    }
}

static void
test_remainders_of_whole_numbers (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (3);

  for (guint i = 0; i < 3000; i++)
    {
      gint64 a = ldexp (draw (rand, 31), 31), b = ldexp (draw (rand, 25), 25);
      gint64 rest = a % b;

      assert_gives ("mod", a, b, (rest + b) % b);
      assert_gives ("xppmod", a, b, rest < 0 ? rest + b : rest);
    }
}

/* Every other dividend is a rounded multiple of the divisor. The result is within the operands'
 * own rounding of the exact one, round the circle. */
static void
test_remainders_keep_their_range (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (4);

  for (guint i = 0; i < 3000; i++)
    {
      double b = draw (rand, 20), a = i % 2 == 0 ? draw (rand, 70) : b * rint (draw (rand, 30));
      double end = nextafter (b, 0), got = run ("mod", a, b);

      assert_within ("mod", a, b, MIN (0, end), MAX (0, end));
      g_assert_true (test_same_bits (got, fold ("mod", a, b)));
      g_assert_cmpfloat (fabsl (remainderl (got - fmodl (a, b), b)), <=,
                         2 * DBL_EPSILON * MAX (fabs (a), fabs (b)));
    }
  assert_derivatives ("mod", 1.7, 0.1, (double[]){ 0, 1, 0, 0 });
  assert_derivatives ("mod", 1e17, 7, (double[]){ 5, 1, 0, 0 });
  assert_derivatives ("xppmod", 0, 3, (double[]){ 0, 1, 0, 0 });
}

/* A last bit beyond these would make NaN of, say, √(1 - x^p). */
static void
test_ranges (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (5);

  for (guint i = 0; i < 500; i++)
    {
      double x = draw (rand, 60), size = fabs (x), fraction = 1 / (1 + size);
      double peak = G_PI_2 * i + draw (rand, 20) * 1e-9;

      assert_within ("sin", peak, 0, -1, 1);
      assert_within ("cos", peak, 0, -1, 1);
      assert_within ("tanh", size, 0, 0, 1);
      assert_within ("sech", x, 0, 0, 1);
      assert_within ("coth", size, 0, 1, INFINITY);
      assert_within ("acos", -fraction, 0, 0, G_PI);
      assert_within ("atan", x, 0, -G_PI_2, G_PI_2);
      assert_within ("acosh", 1 + size, 0, 0, INFINITY);
      assert_within ("exp", -size, 0, 0, 1);
      assert_within ("exp", size, 0, 1, INFINITY);
      assert_within ("ln", fraction, 0, -INFINITY, 0);
      assert_within ("pow", fraction, fabs (draw (rand, 8)), 0, 1);
      assert_within ("pow", 1 + size, fabs (draw (rand, 8)), 1, INFINITY);
      assert_gives ("pow", 1, x, 1);
    }
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/functions/gamma", test_gamma);
  g_test_add_func ("/functions/exact-values", test_exact_values);
  g_test_add_func ("/functions/logarithms-of-powers", test_logarithms_of_powers);
  g_test_add_func ("/functions/whole-powers-and-roots", test_whole_powers_and_roots);
  g_test_add_func ("/functions/rounding", test_rounding);
  g_test_add_func ("/functions/remainders-of-whole-numbers", test_remainders_of_whole_numbers);
  g_test_add_func ("/functions/remainders-keep-their-range", test_remainders_keep_their_range);
  g_test_add_func ("/functions/ranges", test_ranges);
  return g_test_run ();
}
