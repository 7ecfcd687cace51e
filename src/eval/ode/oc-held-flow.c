#include "eval/ode/oc-held-flow.h"

#include "eval/ode/oc-flow-probe.h"
#include "eval/vm/oc-program-private.h"
#include "model/graph/oc-target.h"
#include "model/language/oc-unforced.h"

typedef struct
{
  const OcModel *model;
  const OcThresholds *thresholds;
  OcGraph *graph;

  /* For each of the model's nodes, what it becomes with a sliding threshold on its lower side, and
   * on its upper. */
  OcNodeId *sides[2];
} Builder;

static guint
count_switches (const OcThresholds *thresholds)
{
  return OC_HELD_SIDE + 2 * thresholds->count;
}

static OcNodeId
get_switch (const Builder *self, guint which, guint threshold)
{
  return oc_graph_parameter (self->graph, self->model->n_parameters + which + 2 * threshold);
}

static OcNodeId *
hold_nodes (const Builder *self, gboolean upper)
{
  OcGraph *graph = self->graph;
  guint size = oc_graph_get_size (self->model->graph);
  OcNodeId *nodes = g_new (OcNodeId, size), holds = get_switch (self, OC_HELD_HOLDS, 0);
  g_autofree OcNodeId *values = g_new (OcNodeId, size);

  for (OcNodeId id = 0; id < size; id++)
    values[id] = id;
  for (guint k = 0; k < self->thresholds->count; k++)
    {
      OcNodeId side = get_switch (self, OC_HELD_SIDE, k);

      if (upper)
        side = oc_graph_binary (graph, OC_OP_ADD, side, get_switch (self, OC_HELD_SLIDES, k));
      oc_threshold_write_jumps (&self->thresholds->all[k], graph, side, values);
    }

  for (OcNodeId id = 0; id < size; id++)
    {
      const OcNode *node = oc_graph_get_node (self->model->graph, id);
      OcNodeId operands[3] = { 0 };

      for (guint k = 0; k < oc_op_get_arity (node->op); k++)
        operands[k] = nodes[node->operands[k]];
      nodes[id] =
          oc_op_get_arity (node->op) > 0 ? oc_graph_operation (graph, node->op, operands) : id;

      /* With its floor held, a remainder goes on smoothly past its range. */
      if (node->op == OC_OP_REMAINDER && operands[0] != node->operands[0])
        nodes[id] = oc_graph_select (graph, holds, operands[0], nodes[id]);
      else if (values[id] != id)
        nodes[id] = oc_graph_select (graph, holds, values[id], nodes[id]);
    }
  return nodes;
}

/* The rate of @node where the variables have these @rates. */
static OcNodeId
follow (const Builder *self, OcNodeId node, const OcNodeId *rates)
{
  OcGraph *graph = self->graph;
  OcNodeId sum, slope;

  oc_graph_derive (graph, &node, 1, oc_graph_time (graph), &sum);
  for (guint i = 0; i < self->model->n_variables; i++)
    {
      oc_graph_derive (graph, &node, 1, oc_graph_variable (graph, i), &slope);
      if (!oc_graph_is_value (graph, slope, 0))
        sum = oc_graph_binary (graph, OC_OP_ADD, sum,
                               oc_graph_binary (graph, OC_OP_MULTIPLY, slope, rates[i]));
    }
  return sum;
}

static OcNodeId
get_height (const Builder *self, guint k)
{
  return oc_threshold_write_height (&self->thresholds->all[k], self->graph, self->sides[0]);
}

/* How fast the @rates of one side raise the height of the threshold that the orbit slides along. */
static OcNodeId
find_push (const Builder *self, const OcNodeId *rates)
{
  OcNodeId push = follow (self, get_height (self, 0), rates);

  for (guint k = 1; k < self->thresholds->count; k++)
    push = oc_graph_select (self->graph, get_switch (self, OC_HELD_SLIDES, k),
                            follow (self, get_height (self, k), rates), push);
  return push;
}

/* Returns the upper side's share. In this form, the rate of a variable that is itself the height is
 * exactly 0. */
static OcNodeId
mix_rates (const Builder *self, OcNodeId *out_rates)
{
  OcGraph *graph = self->graph;
  OcNodeId rates[2][OC_MAX_VARIABLES], pushes[2], jump, slides = oc_graph_constant (graph, 0);

  for (guint upper = 0; upper < 2; upper++)
    {
      for (guint i = 0; i < self->model->n_variables; i++)
        rates[upper][i] = self->sides[upper][self->model->variables[i].rhs];
      pushes[upper] = find_push (self, rates[upper]);
    }
  for (guint k = 0; k < self->thresholds->count; k++)
    slides = oc_graph_binary (graph, OC_OP_ADD, slides, get_switch (self, OC_HELD_SLIDES, k));
  jump = oc_graph_binary (graph, OC_OP_SUBTRACT, pushes[0], pushes[1]);
  jump = oc_graph_select (graph, slides, jump, oc_graph_constant (graph, 1));

  for (guint i = 0; i < self->model->n_variables; i++)
    {
      OcNodeId mix = oc_graph_binary (
          graph, OC_OP_SUBTRACT, oc_graph_binary (graph, OC_OP_MULTIPLY, pushes[0], rates[1][i]),
          oc_graph_binary (graph, OC_OP_MULTIPLY, pushes[1], rates[0][i]));

      mix = oc_graph_binary (graph, OC_OP_DIVIDE, mix, jump);
      out_rates[i] = rates[0][i] == rates[1][i] ? rates[0][i]
                                                : oc_graph_select (graph, slides, mix, rates[0][i]);
    }
  return oc_graph_binary (graph, OC_OP_DIVIDE, pushes[0], jump);
}

static OcRoutine *
build_watch (const Builder *self, const OcNodeId *rates, OcNodeId share)
{
  OcNodeId outputs[2 * OC_MAX_HELD_THRESHOLDS];
  guint count = 2 * self->thresholds->count;

  for (guint k = 0; k < self->thresholds->count; k++)
    {
      outputs[2 * k] = oc_graph_select (self->graph, get_switch (self, OC_HELD_SLIDES, k), share,
                                        get_height (self, k));
      outputs[2 * k + 1] = follow (self, outputs[2 * k], rates);
    }
  return oc_routine_new (oc_tape_new (self->graph, outputs, count, count));
}

static void
hold (OcHeldFlow *self, OcModel *model)
{
  OcFlowFormulas *formulas = oc_flow_formulas_new (model, NULL);
  OcThresholds *thresholds = oc_thresholds_new (model, formulas);
  g_autoptr (OcModel) twin = oc_model_new_twin (model);
  Builder builder = { model, thresholds, twin->graph };
  g_autofree OcNodeId *lower = hold_nodes (&builder, FALSE);
  g_autofree OcNodeId *upper = hold_nodes (&builder, TRUE);
  OcNodeId rates[OC_MAX_VARIABLES], share;

  builder.sides[0] = lower;
  builder.sides[1] = upper;
  share = mix_rates (&builder, rates);
  twin->n_parameters += count_switches (thresholds);
  for (guint i = 0; i < model->n_variables; i++)
    twin->variables[i].rhs = rates[i];
  self->watch = build_watch (&builder, rates, share);
  self->program = oc_program_for_model (twin);

  oc_thresholds_free (thresholds);
  oc_flow_formulas_free (formulas);
}

static gpointer
build (OcModel *model)
{
  OcHeldFlow *self = g_new0 (OcHeldFlow, 1);

  if (oc_held_flow_exists (model))
    hold (self, model);
  return self;
}

static void
destroy (gpointer data)
{
  OcHeldFlow *self = data;

  g_clear_pointer (&self->program, oc_program_unref);
  g_clear_pointer (&self->watch, oc_routine_unref);
  g_free (self);
}

gboolean
oc_held_flow_exists (const OcModel *model)
{
  OcFlowProbe *probe = oc_flow_probe_new (model, NULL);
  OcFlowFormulas *formulas = oc_flow_formulas_new (model, NULL);
  OcThresholds *thresholds = oc_thresholds_new (model, formulas);
  gboolean exists = thresholds != NULL && thresholds->count <= OC_MAX_HELD_THRESHOLDS
                    && model->n_parameters + count_switches (thresholds) <= OC_MAX_PARAMETERS
                    && !probe->has_schedule && oc_graph_count_further (model->graph) == 0;

  g_clear_pointer (&thresholds, oc_thresholds_free);
  oc_flow_formulas_free (formulas);
  oc_flow_probe_free (probe);
  return exists;
}

const OcHeldFlow *
oc_held_flow_get (OcProgram *program)
{
  const OcHeldFlow *self = oc_program_get_annex (program, build, destroy);

  return self->program != NULL ? self : NULL;
}
