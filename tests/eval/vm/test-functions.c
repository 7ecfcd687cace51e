/* The exact values and ranges that formulas rely on, folded as constants and run on a tape. */

#include "eval/vm/oc-taylor.h"
#include "model/graph/oc-functions.h"
#include "support/test-support.h"
#include "support/test-tapes.h"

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

static double
run (const char *name, double a, double b)
{
  g_autoptr (OcGraph) graph = oc_graph_new ();
  OcNodeId node = add_call (graph, name);
  g_autoptr (OcRoutine) routine = oc_routine_new (oc_tape_new (graph, &node, 1, 1));
  OcRow operands[2] = { { { a } }, { { b } } }, result;

  test_run_routine (routine, operands, 2, NULL, 0, &result, 1);
  return result.lane[0];
}

static void
assert_gives (const char *name, double a, double b, double want)
{
  double got[] = { fold (name, a, b), run (name, a, b) };

  for (guint i = 0; i < G_N_ELEMENTS (got); i++)
    if (got[i] != want && !(isnan (got[i]) && isnan (want)))
      g_error ("%s (%.17g, %.17g) is %.17g %s, not %.17g", name, a, b, got[i],
               i == 0 ? "when folded" : "on a tape", want);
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

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/functions/gamma", test_gamma);
  return g_test_run ();
}
