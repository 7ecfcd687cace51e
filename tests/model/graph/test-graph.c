#include "model/graph/oc-graph-evaluate.h"
#include "model/graph/oc-graph-walk.h"
#include "support/test-model-text.h"
#include "support/test-random-model.h"
#include "support/test-support.h"
#include "support/test-tapes.h"

#include <float.h>

/* x, y, a, b, theta, t */
#define N_INPUTS 6

static double
evaluate (const OcGraph *graph, OcNodeId node, const double *inputs)
{
  double value;

  oc_graph_evaluate (graph, &node, 1, inputs[5], inputs, inputs + 2, &value);
  return value;
}

static double
central_difference (const OcGraph *graph, OcNodeId node, double *inputs, guint index, double step)
{
  double centre = inputs[index];
  double above;
  double below;

  inputs[index] = centre + step;
  above = evaluate (graph, node, inputs);
  inputs[index] = centre - step;
  below = evaluate (graph, node, inputs);
  inputs[index] = centre;
  return (above - below) / (2 * step);
}

/* With a step of 1e-5 a difference is good to about 1e-9 on these formulas. Where two steps
 * disagree it is no judge, as at a jump; that must be rare. */
static void
test_derivatives_match_differences (gconstpointer smooth)
{
  const guint n_models = 300;
  g_autoptr (GRand) random = g_rand_new_with_seed (2);
  guint n_judged = 0;

  for (guint i = 0; i < n_models; i++)
    {
      g_autofree char *text = test_write_random_model (random, GPOINTER_TO_INT (smooth));
      g_autoptr (OcModel) model = test_read_text (text, OC_LANGUAGE_MODEL);
      g_autoptr (OcGraph) graph = oc_graph_copy (model->graph);
      OcNodeId node = model->variables[i % 2].rhs;
      double inputs[N_INPUTS];

      for (guint k = 0; k < N_INPUTS; k++)
        inputs[k] = g_rand_double_range (random, -1.5, 1.5);
      for (guint k = 0; k < N_INPUTS; k++)
        {
          OcNodeId leaf = k < 2   ? oc_graph_variable (graph, k)
                          : k < 5 ? oc_graph_parameter (graph, k - 2)
                                  : oc_graph_time (graph);
          double coarse = central_difference (graph, node, inputs, k, 2e-5);
          double fine = central_difference (graph, node, inputs, k, 1e-5);
          OcNodeId slope;

          if (!(fabs (coarse - fine) < 1e-7 * (1 + fabs (fine))))
            continue;
          oc_graph_derive (graph, &node, 1, leaf, &slope);
          assert_near (evaluate (graph, slope, inputs), fine, 1e-6);
          n_judged++;
        }
    }
  g_assert_cmpuint (n_judged, >, 0.97 * n_models * N_INPUTS);
}

static void
test_sharing_and_folding (void)
{
  g_autoptr (OcGraph) graph = oc_graph_new ();
  OcNodeId x = oc_graph_variable (graph, 0);
  OcNodeId a = oc_graph_parameter (graph, 0);
  OcNodeId zero = oc_graph_constant (graph, 0);
  OcNodeId hidden =
      oc_graph_binary (graph, OC_OP_MULTIPLY, zero, oc_graph_unary (graph, OC_OP_SQRT, x));

  g_assert_cmpuint (oc_graph_binary (graph, OC_OP_MULTIPLY, x, a), ==,
                    oc_graph_binary (graph, OC_OP_MULTIPLY, a, x));
  g_assert_cmpuint (oc_graph_binary (graph, OC_OP_ADD, zero, x), ==, x);
  g_assert_true (oc_graph_is_value (graph, oc_graph_unary (graph, OC_OP_EXP, zero), 1));
  g_assert_true (isnan (evaluate (graph, hidden, (double[N_INPUTS]){ -1 })));
  g_assert_false (oc_graph_depends_on (graph, hidden, OC_OP_PARAMETER, 0));
  g_assert_true (oc_graph_depends_on (graph, hidden, OC_OP_VARIABLE, 0));
}

/* x^a ln x tends to 0 with x. */
static void
test_power_on_the_axis (void)
{
  g_autoptr (OcGraph) graph = oc_graph_new ();
  OcNodeId a = oc_graph_parameter (graph, 0);
  OcNodeId power = oc_graph_binary (graph, OC_OP_POWER, oc_graph_variable (graph, 0), a);
  OcNodeId slope;

  oc_graph_derive (graph, &power, 1, a, &slope);
  g_assert_cmpfloat (evaluate (graph, slope, (double[N_INPUTS]){ 0, 0, 0.8 }), ==, 0);
}

static void
widen_leaf (gpointer state, const OcNode *node, gpointer out)
{
  *(long double *) out =
      node->op == OC_OP_VARIABLE ? ((const double *) state)[node->index] : node->value;
}

static void
apply_wide (gpointer state, const OcNode *node, const gconstpointer in[3], gpointer out)
{
  long double a = *(const long double *) in[0], b = *(const long double *) in[1];
  long double results[] = { a + b, a - b, a * b, a / b };

  *(long double *) out = results[node->op - OC_OP_ADD];
}

/* Long doubles, as a kind of number, give the true errors. The bound is of the first order, so it
 * is checked up to the first node that has lost half its digits. It must not be idle either. */
static void
test_rounding_bounds (void)
{
  static const OcNumberKind wide = { sizeof (long double), widen_leaf, apply_wide };
  g_autoptr (GRand) rand = g_rand_new_with_seed (3);
  guint n_checked = 0, n_tight = 0;

  for (guint i = 0; i < 500; i++)
    {
      g_autoptr (OcGraph) graph = oc_graph_new ();
      g_autoptr (GArray) nodes = g_array_new (FALSE, FALSE, sizeof (OcNodeId));
      double state[3], errors[3] = { 0 };
      OcEstimate estimates[64];
      long double truths[64];

      for (guint k = 0; k < G_N_ELEMENTS (state); k++)
        {
          OcNodeId variable = oc_graph_variable (graph, k);

          g_array_append_val (nodes, variable);
          state[k] = g_rand_double_range (rand, -3, 3) / 7;
        }
      test_grow_graph (graph, nodes, rand, 20, TRUE);
      oc_graph_estimate_nodes (graph, NULL, (OcGraphInputs){ 0, state }, errors, OC_ROUNDING_ALL,
                               estimates);
      oc_graph_walk (graph, NULL, &wide, state, truths);
      for (OcNodeId id = 0; id < oc_graph_get_size (graph)
                            && estimates[id].error < 1e-8 * fabs (estimates[id].value);
           id++)
        {
          double error = fabsl (estimates[id].value - truths[id]);

          g_assert_cmpfloat (error, <=, estimates[id].error);
          n_tight += error > estimates[id].error / 20;
          n_checked++;
        }
    }
  g_assert_cmpuint (n_checked, >, 4000);
  g_assert_cmpuint (n_tight, >, n_checked / 4);
}

/* (a + 1) - 1 has lost half of a's digits, but in the same way all along an orbit. */
static void
test_which_rounding_counts (void)
{
  g_autoptr (OcModel) model =
      test_read_text ("dx/dt = x*((a + 1) - 1)\na = 1e-8", OC_LANGUAGE_MODEL);
  g_autofree OcEstimate *estimates = g_new (OcEstimate, oc_graph_get_size (model->graph));
  const OcEstimate *rate = &estimates[model->variables[0].rhs];
  OcGraphInputs inputs = { 0, (double[]){ 1 }, (double[]){ 1e-8 } };

  oc_graph_estimate_nodes (model->graph, NULL, inputs, (double[]){ 0 }, OC_ROUNDING_ALL, estimates);
  g_assert_cmpfloat (fabs (rate->value - 1e-8), <=, rate->error);
  oc_graph_estimate_nodes (model->graph, NULL, inputs, (double[]){ 0 }, OC_ROUNDING_VARYING,
                           estimates);
  assert_near (rate->error / rate->value / DBL_EPSILON, 1, 1e-6);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_data_func ("/graph/derivatives/smooth", GINT_TO_POINTER (TRUE),
                        test_derivatives_match_differences);
  g_test_add_data_func ("/graph/derivatives/with-kinks", GINT_TO_POINTER (FALSE),
                        test_derivatives_match_differences);
  g_test_add_func ("/graph/sharing-and-folding", test_sharing_and_folding);
  g_test_add_func ("/graph/power-on-the-axis", test_power_on_the_axis);
  g_test_add_func ("/graph/rounding-bounds", test_rounding_bounds);
  g_test_add_func ("/graph/which-rounding-counts", test_which_rounding_counts);
  return g_test_run ();
}
