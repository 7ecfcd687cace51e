#include "support/test-tapes.h"

#include "eval/jit/oc-machine-code.h"
#include "eval/vm/oc-runner.h"
#include "model/graph/oc-functions.h"

static OcNodeId
apply (OcGraph *graph, OcOp op, OcNodeId a, OcNodeId b, OcNodeId c)
{
  const OcNodeId operands[] = { a, b, c };

  if (op == OC_OP_REMAINDER)
    return oc_function_apply (oc_function_find ("mod"), graph, operands);
  return oc_graph_operation (graph, op, operands);
}

OcNodeId
test_graph_add_op (OcGraph *graph, OcOp op)
{
  return apply (graph, op, oc_graph_variable (graph, 0), oc_graph_variable (graph, 1),
                oc_graph_variable (graph, 2));
}

/* Often the latest, which makes the chains that get fused. */
static OcNodeId
pick (GArray *nodes, GRand *rand)
{
  guint index = g_rand_int_range (rand, 0, nodes->len * 3 / 2);

  return g_array_index (nodes, OcNodeId, MIN (index, nodes->len - 1));
}

void
test_grow_graph (OcGraph *graph, GArray *nodes, GRand *rand, guint n_nodes,
                 gboolean arithmetic_only)
{
  for (guint i = 0; i < n_nodes; i++)
    {
      OcOp op = arithmetic_only || g_rand_boolean (rand)
                    ? g_rand_int_range (rand, OC_OP_ADD, OC_OP_DIVIDE + 1)
                    : g_rand_int_range (rand, OC_OP_NEGATE, OC_N_OPS);
      OcNodeId a = pick (nodes, rand), b = pick (nodes, rand), c = pick (nodes, rand), node;

      if (op >= OC_OP_BESSEL_J && op <= OC_OP_POLYGAMMA)
        a = oc_graph_constant (graph, g_rand_int_range (rand, 0, 3));
      else if (op >= OC_OP_ADD && g_rand_int_range (rand, 0, 4) == 0)
        b = oc_graph_constant (graph, g_rand_int_range (rand, -6, 9) / 2.0);
      node = apply (graph, op, a, b, c);
      g_array_append_val (nodes, node);
    }
}

gboolean
test_same_bits (double a, double b)
{
  return (isnan (a) && isnan (b)) || (a == b && !signbit (a) == !signbit (b));
}

void
test_run_routine (OcRoutine *routine, const OcRow *state, guint n_variables, OcRow *parameters,
                  guint n_parameters, OcRow *out_f, guint n_outputs)
{
  double point[OC_MAX_VARIABLES], values[OC_MAX_PARAMETERS];
  g_autofree double *f = g_new (double, n_outputs);
  OcRunner *rows = oc_runner_new (routine, OC_LAYOUT_ROWS, parameters);
  OcRunner *single = oc_runner_new (routine, OC_LAYOUT_POINT, values);

  /* Twice, as the first run must not spoil the hoisted values. */
  for (guint run = 0; run < 2; run++)
    oc_runner_run (rows, OC_LANES, NULL, state, out_f, NULL);

  for (guint lane = 0; lane < OC_LANES; lane++)
    {
      for (guint i = 0; i < n_variables; i++)
        point[i] = state[i].lane[lane];
      for (guint i = 0; i < n_parameters; i++)
        values[i] = parameters[i].lane[lane];
      single->stale = TRUE;
      oc_runner_run (single, 1, NULL, point, f, NULL);
      for (guint i = 0; i < n_outputs; i++)
        if (!test_same_bits (f[i], out_f[i].lane[lane]))
          g_error ("Output %u is %a alone, but %a on lane %u", i, f[i], out_f[i].lane[lane], lane);
    }
  oc_runner_free (single);
  oc_runner_free (rows);
}

gboolean
test_require_compiler (void)
{
#ifdef __x86_64__
  if (!oc_machine_code_is_available ())
    g_error ("orbitscope-compiler is missing or keeps failing. It is built with libgccjit");
  return TRUE;
#else
  g_test_skip ("Only x86-64 has a compiler");
  return FALSE;
#endif
}
