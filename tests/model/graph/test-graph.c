#include "support/test-model-text.h"
#include "support/test-random-model.h"
#include "support/test-support.h"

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
  return g_test_run ();
}
