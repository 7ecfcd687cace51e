/* Running error analysis (Higham, Accuracy and Stability of Numerical Algorithms, section 3.3). It
 * gives "zero" a meaning that does not depend on the model's units. */

#include "analysis/oc-rounding.h"

#include <float.h>

/* Errors are carried as if the last bit were this large, so that their effect on an operation can
 * be measured by applying it. */
#define MAGNIFIED_EPSILON 1e-11

typedef struct
{
  double value;
  double error;
} Estimate;

static gboolean
is_stepwise (OcOp op)
{
  return op == OC_OP_SIGN || op == OC_OP_FLOOR || op == OC_OP_LESS || op == OC_OP_LESS_EQUAL
         || op == OC_OP_EQUAL;
}

static Estimate
estimate_operation (const OcNode *node, const Estimate *estimates)
{
  guint arity = oc_op_get_arity (node->op);
  double in[3] = { 0 };
  Estimate result = { 0 };

  for (guint k = 0; k < arity; k++)
    in[k] = estimates[node->operands[k]].value;
  result.value = oc_op_apply (node->op, in[0], in[1], in[2]);

  for (guint k = 0; k < arity && !is_stepwise (node->op); k++)
    {
      const Estimate *operand = &estimates[node->operands[k]];
      double change;

      in[k] = operand->value + operand->error;
      change = fabs (oc_op_apply (node->op, in[0], in[1], in[2]) - result.value);
      in[k] = operand->value;
      if (isfinite (change))
        result.error += change;
    }
  return result;
}

void
oc_rounding_estimate (const OcModel *model, const double *parameters, const double *state,
                      double *out_errors)
{
  guint size = oc_graph_get_size (model->graph);
  g_autofree Estimate *estimates = g_new0 (Estimate, size);

  for (OcNodeId id = 0; id < size; id++)
    {
      const OcNode *node = oc_graph_get_node (model->graph, id);
      Estimate *estimate = &estimates[id];

      if (node->op == OC_OP_CONSTANT)
        estimate->value = node->value;
      else if (node->op == OC_OP_VARIABLE)
        estimate->value = state[node->index];
      else if (node->op == OC_OP_PARAMETER)
        estimate->value = parameters[node->index];
      else if (node->op == OC_OP_TIME)
        estimate->value = model->start_time;
      else
        *estimate = estimate_operation (node, estimates);
      estimate->error += MAGNIFIED_EPSILON * fabs (estimate->value);
    }

  for (guint i = 0; i < model->n_variables; i++)
    out_errors[i] = estimates[model->variables[i].rhs].error * (DBL_EPSILON / MAGNIFIED_EPSILON);
}
