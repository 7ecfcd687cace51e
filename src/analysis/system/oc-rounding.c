/* Running error analysis (Higham, Accuracy and Stability of Numerical Algorithms, section 3.3). It
 * gives "zero" a meaning that does not depend on the model's units. */

#include "analysis/system/oc-rounding.h"

#include <float.h>

/* Errors are carried as if the last bit were this large, so that their effect on an operation can
 * be measured by applying it. */
#define MAGNIFIED_EPSILON 1e-11

/* A value within this many errors of 0 may be 0. */
#define ZERO_ERRORS 64

/* An operand is hidden if growing by this factor moves the result by less than this share. */
#define PROBE_FACTOR 1.37
#define HIDDEN_SHARE 1e-10

static gboolean
is_stepwise (OcOp op)
{
  return op == OC_OP_SIGN || op == OC_OP_FLOOR || op == OC_OP_LESS || op == OC_OP_LESS_EQUAL
         || op == OC_OP_EQUAL;
}

static OcEstimate
estimate_operation (const OcNode *node, const OcEstimate *estimates)
{
  guint arity = oc_op_get_arity (node->op);
  double in[3] = { 0 };
  OcEstimate result = { 0 };

  for (guint k = 0; k < arity; k++)
    in[k] = estimates[node->operands[k]].value;
  result.value = oc_op_apply (node->op, in[0], in[1], in[2]);

  if (node->op == OC_OP_REMAINDER)
    return (OcEstimate){ result.value, estimates[node->operands[0]].error };
  for (guint k = 0; k < arity && !is_stepwise (node->op); k++)
    {
      const OcEstimate *operand = &estimates[node->operands[k]];
      double change;

      in[k] = operand->value + operand->error;
      change = fabs (oc_op_apply (node->op, in[0], in[1], in[2]) - result.value);
      in[k] = operand->value;
      if (isfinite (change))
        result.error += change;
    }
  return result;
}

OcEstimate *
oc_rounding_estimate_nodes (const OcModel *model, const double *parameters, const double *state,
                            const double *sizes)
{
  guint size = oc_graph_get_size (model->graph);
  OcEstimate *estimates = g_new0 (OcEstimate, size);

  for (OcNodeId id = 0; id < size; id++)
    {
      const OcNode *node = oc_graph_get_node (model->graph, id);
      OcEstimate *estimate = &estimates[id];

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
      estimate->error += MAGNIFIED_EPSILON
                         * fabs (node->op == OC_OP_VARIABLE ? sizes[node->index] : estimate->value);
    }

  for (OcNodeId id = 0; id < size; id++)
    estimates[id].error *= DBL_EPSILON / MAGNIFIED_EPSILON;
  return estimates;
}

void
oc_rounding_estimate (const OcModel *model, const double *parameters, const double *state,
                      double *out_errors)
{
  g_autofree OcEstimate *estimates = oc_rounding_estimate_nodes (model, parameters, state, state);

  for (guint i = 0; i < model->n_variables; i++)
    out_errors[i] = estimates[model->variables[i].rhs].error;
}

static gboolean
ignores_operand (OcOp op, const double in[3], guint operand)
{
  double grown[3] = { in[0], in[1], in[2] };
  double before = oc_op_apply (op, in[0], in[1], in[2]);
  double after;

  /* An exponent or an order is no term. */
  if (!isfinite (in[operand]) || (op == OC_OP_POWER && operand == 1)
      || ((op == OC_OP_BESSEL_J || op == OC_OP_BESSEL_Y || op == OC_OP_POLYGAMMA) && operand == 0))
    return FALSE;

  grown[operand] *= PROBE_FACTOR;
  after = oc_op_apply (op, grown[0], grown[1], grown[2]);
  return after == before || fabs (after - before) < HIDDEN_SHARE * fabs (before);
}

/* @hides has the answers for the nodes before it. */
static gboolean
node_hides_term (const OcNode *node, const OcEstimate *estimates, const gboolean *hides)
{
  guint arity = oc_op_get_arity (node->op);
  const OcNodeId *operands = node->operands;
  gboolean is_zero[3] = { FALSE };
  double in[3] = { 0 };

  for (guint k = 0; k < arity; k++)
    {
      in[k] = estimates[operands[k]].value;
      is_zero[k] =
          !hides[operands[k]] && fabs (in[k]) <= ZERO_ERRORS * estimates[operands[k]].error;
    }

  if (node->op == OC_OP_REMAINDER)
    return hides[operands[0]];
  if (node->op == OC_OP_SELECT)
    return hides[operands[in[0] != 0 ? 1 : 2]];
  if (node->op == OC_OP_MIN || node->op == OC_OP_MAX)
    return hides[operands[(in[0] < in[1]) == (node->op == OC_OP_MIN) ? 0 : 1]];

  /* Only a sum shows anything of what stands beside a 0. */
  if (is_stepwise (node->op)
      || (node->op != OC_OP_ADD && node->op != OC_OP_SUBTRACT && (is_zero[0] || is_zero[1])))
    return FALSE;

  for (guint k = 0; k < arity; k++)
    if (hides[operands[k]] || (!is_zero[k] && ignores_operand (node->op, in, k)))
      return TRUE;
  return FALSE;
}

gboolean
oc_rounding_hides_term (const OcModel *model, const double *parameters, const double *state)
{
  guint size = oc_graph_get_size (model->graph);
  g_autofree OcEstimate *estimates = oc_rounding_estimate_nodes (model, parameters, state, state);
  g_autofree gboolean *hides = g_new0 (gboolean, size);

  for (OcNodeId id = 0; id < size; id++)
    hides[id] = node_hides_term (oc_graph_get_node (model->graph, id), estimates, hides);
  for (guint i = 0; i < model->n_variables; i++)
    if (hides[model->variables[i].rhs])
      return TRUE;
  return FALSE;
}
