/* The rounding bound is a running error analysis (Higham, Accuracy and Stability of Numerical
 * Algorithms, section 3.3): each operation passes on its operands' errors and adds its own. */

#include "eval/ode/oc-flow-probe.h"

#include <float.h>
#include <string.h>

/* An operand is moved by this many times its error, to see through the result's own rounding. */
#define MAGNIFICATION 1e4
#define HASH_MULTIPLIER G_GUINT64_CONSTANT (0x9e3779b97f4a7c15)

typedef enum
{
  IN_RATES = 1 << 0,
  USES_TIME = 1 << 1,
  USES_STATE = 1 << 2,
  JUMPS_WITH_STATE = 1 << 3,
} Traits;

struct _OcFlowProbe
{
  const OcModel *model;
  guint n_nodes;
  guint8 *traits;
  double *values;
  double *errors;
  gboolean has_schedule;
  guint32 jumping;
};

static gboolean
has_corner (OcOp op)
{
  return op == OC_OP_ABS || op == OC_OP_MIN || op == OC_OP_MAX;
}

static gboolean
is_scheduled (const OcFlowProbe *self, OcNodeId id, OcOp op)
{
  return self->traits[id] == (IN_RATES | USES_TIME) && (oc_op_jumps (op) || has_corner (op));
}

static void
find_traits (OcFlowProbe *self)
{
  const OcModel *model = self->model;

  for (OcNodeId id = 0; id < self->n_nodes; id++)
    {
      const OcNode *node = oc_graph_get_node (model->graph, id);
      guint8 traits = node->op == OC_OP_TIME ? USES_TIME : 0;

      if (node->op == OC_OP_VARIABLE)
        traits = USES_STATE;
      for (guint i = 0; i < oc_op_get_arity (node->op); i++)
        traits |= self->traits[node->operands[i]];
      if (oc_op_jumps (node->op) && (traits & USES_STATE))
        traits |= JUMPS_WITH_STATE;
      self->traits[id] = traits;
    }

  for (guint i = 0; i < model->n_variables; i++)
    {
      self->traits[model->variables[i].rhs] |= IN_RATES;
      if (self->traits[model->variables[i].rhs] & JUMPS_WITH_STATE)
        self->jumping |= 1u << i;
    }

  for (OcNodeId id = self->n_nodes; id-- > 0;)
    {
      const OcNode *node = oc_graph_get_node (model->graph, id);

      for (guint i = 0; i < oc_op_get_arity (node->op); i++)
        self->traits[node->operands[i]] |= self->traits[id] & IN_RATES;
      self->has_schedule |= is_scheduled (self, id, node->op);
    }
}

OcFlowProbe *
oc_flow_probe_new (const OcModel *model)
{
  OcFlowProbe *self = g_new0 (OcFlowProbe, 1);

  self->model = model;
  self->n_nodes = oc_graph_get_size (model->graph);
  self->traits = g_new0 (guint8, self->n_nodes);
  self->values = g_new0 (double, self->n_nodes);
  self->errors = g_new0 (double, self->n_nodes);
  find_traits (self);
  return self;
}

void
oc_flow_probe_free (OcFlowProbe *self)
{
  g_free (self->traits);
  g_free (self->values);
  g_free (self->errors);
  g_free (self);
}

gboolean
oc_flow_probe_has_schedule (const OcFlowProbe *self)
{
  return self->has_schedule;
}

guint32
oc_flow_probe_get_jumping (const OcFlowProbe *self)
{
  return self->jumping;
}

static void
gather (const OcNode *node, const double *per_node, double out_operands[3])
{
  guint arity = oc_op_get_arity (node->op);

  for (guint i = 0; i < 3; i++)
    out_operands[i] = i < arity ? per_node[node->operands[i]] : 0;
}

/* Without a @state, only the nodes that need none. */
static void
evaluate (OcFlowProbe *self, const double *parameters, double time, const double *state)
{
  for (OcNodeId id = 0; id < self->n_nodes; id++)
    {
      const OcNode *node;
      double in[3];

      if (!(self->traits[id] & IN_RATES) || (state == NULL && (self->traits[id] & USES_STATE)))
        continue;

      node = oc_graph_get_node (self->model->graph, id);
      gather (node, self->values, in);
      if (node->op == OC_OP_CONSTANT)
        self->values[id] = node->value;
      else if (node->op == OC_OP_VARIABLE && state != NULL)
        self->values[id] = state[node->index];
      else if (node->op == OC_OP_PARAMETER)
        self->values[id] = parameters[node->index];
      else if (node->op == OC_OP_TIME)
        self->values[id] = time;
      else
        self->values[id] = oc_op_apply (node->op, in[0], in[1], in[2]);
    }
}

static double
pass_on_errors (const OcFlowProbe *self, const OcNode *node, double value)
{
  double in[3], errors[3];
  double sum = 0;

  gather (node, self->values, in);
  gather (node, self->errors, errors);
  if (node->op == OC_OP_ADD || node->op == OC_OP_SUBTRACT)
    return errors[0] + errors[1];
  if (node->op == OC_OP_REMAINDER)
    return errors[0];
  if (node->op == OC_OP_MULTIPLY)
    return errors[0] * fabs (in[1]) + errors[1] * fabs (in[0]);

  for (guint i = 0; i < 3; i++)
    if (errors[i] > 0)
      {
        double moved[3] = { in[0], in[1], in[2] };
        double change;

        moved[i] += MAGNIFICATION * errors[i];
        change = fabs (oc_op_apply (node->op, moved[0], moved[1], moved[2]) - value);
        if (isfinite (change))
          sum += change / MAGNIFICATION;
      }
  return sum;
}

/* A zero is exact, unless it may be an underflow. */
static double
find_own_rounding (const OcFlowProbe *self, const OcNode *node, double value)
{
  gboolean exact = value == 0 && node->op == OC_OP_VARIABLE;

  for (guint i = 0; i < oc_op_get_arity (node->op); i++)
    exact |= value == 0 && self->values[node->operands[i]] == 0;
  return exact ? 0 : fmax (DBL_EPSILON * fabs (value), DBL_TRUE_MIN);
}

void
oc_flow_probe_measure_noise (OcFlowProbe *self, const double *parameters, double time,
                             const double *state, const double *errors, double *out_noise)
{
  evaluate (self, parameters, time, state);

  for (OcNodeId id = 0; id < self->n_nodes; id++)
    if ((self->traits[id] & IN_RATES) && (self->traits[id] & (USES_TIME | USES_STATE)))
      {
        const OcNode *node = oc_graph_get_node (self->model->graph, id);
        double value = self->values[id];

        if (!oc_op_jumps (node->op))
          self->errors[id] = find_own_rounding (self, node, value)
                             + (node->op == OC_OP_VARIABLE ? errors[node->index]
                                                           : pass_on_errors (self, node, value));
      }

  for (guint i = 0; i < self->model->n_variables; i++)
    {
      double noise = self->errors[self->model->variables[i].rhs];

      out_noise[i] = isfinite (noise) ? noise : 0;
    }
}

guint64
oc_flow_probe_find_regime (OcFlowProbe *self, const double *parameters, double time,
                           const double *state)
{
  guint64 hash = 0;

  evaluate (self, parameters, time, state);

  for (OcNodeId id = 0; id < self->n_nodes; id++)
    {
      const OcNode *node = oc_graph_get_node (self->model->graph, id);
      double side = self->values[id] + 0.0; /* -0 becomes 0 */
      double in[3];
      guint64 bits;

      if (state != NULL ? !(oc_op_jumps (node->op) && (self->traits[id] & USES_STATE))
                        : !is_scheduled (self, id, node->op))
        continue;

      gather (node, self->values, in);
      if (has_corner (node->op))
        side = in[0] < in[1];
      memcpy (&bits, &side, sizeof bits);
      hash = (hash ^ (hash >> 32) ^ bits) * HASH_MULTIPLIER;
    }
  return hash;
}

OcNodeId
oc_flow_probe_find_jump (OcFlowProbe *self, const double *parameters, const double times[2],
                         const double *before, const double *after)
{
  g_autofree double *earlier = NULL;

  evaluate (self, parameters, times[0], before);
  earlier = g_memdup2 (self->values, self->n_nodes * sizeof (double));
  evaluate (self, parameters, times[1], after);

  for (OcNodeId id = 0; id < self->n_nodes; id++)
    if (oc_op_jumps (oc_graph_get_node (self->model->graph, id)->op)
        && (self->traits[id] & USES_STATE) && self->values[id] != earlier[id])
      return id;
  return 0;
}

double
oc_flow_probe_measure_jump (OcFlowProbe *self, OcNodeId jump, const double *parameters, double time,
                            const double *state)
{
  double in[3];

  evaluate (self, parameters, time, state);
  gather (oc_graph_get_node (self->model->graph, jump), self->values, in);
  return in[0] - in[1];
}
