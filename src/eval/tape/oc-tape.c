/* From a graph to a tape: keep what the outputs need, spell out constant powers, hoist what depends
 * on the parameters alone, fuse pairs of operations, and reuse cells. The plan is that of Keeter's
 * Fidget (github.com/mkeeter/fidget), with hoisting added. */

#include "eval/tape/oc-tape.h"

#include "model/graph/oc-graph-walk.h"

#include <math.h>
#include <stdlib.h>

/* A greater power of two stays where it is written: moved, it might overflow or underflow. */
#define MAX_MOVED_DOUBLINGS 4

typedef struct
{
  guint n_uses;      /* by instructions that are still to be emitted, and by outputs */
  gboolean varies;   /* with the state or with time */
  gboolean is_fused; /* into its only user */
  gboolean has_cell;
  OcCell cell;
} Plan;

typedef struct
{
  const OcGraph *graph;
  Plan *plans;
  GArray *constants;
  GArray *prologue;
  GArray *body;
  GArray *free_cells;
  guint n_work_cells;
  gboolean omits_zeros;
} Builder;

/* For each node: how many outputs, and nodes that those need, use it. */
static guint *
count_uses (const OcGraph *graph, const OcNodeId *outputs, guint n_outputs)
{
  guint *n_uses = g_new0 (guint, oc_graph_get_size (graph));

  for (guint i = 0; i < n_outputs; i++)
    n_uses[outputs[i]]++;
  for (OcNodeId id = oc_graph_get_size (graph); id-- > 0;)
    {
      const OcNode *node = oc_graph_get_node (graph, id);

      for (guint k = 0; n_uses[id] > 0 && k < oc_op_get_arity (node->op); k++)
        n_uses[node->operands[k]]++;
    }
  return n_uses;
}

static gboolean
is_product_power (double exponent)
{
  return exponent != 0 && fabs (exponent) <= OC_MAX_PRODUCT_POWER
         && 2 * exponent == floor (2 * exponent);
}

static OcNodeId
spell_out_power (OcGraph *graph, OcNodeId base, double exponent)
{
  OcNodeId one = oc_graph_constant (graph, 1);
  OcNodeId product = exponent == floor (exponent) ? one : oc_graph_unary (graph, OC_OP_SQRT, base);

  for (guint count = fabs (exponent); count > 0; count /= 2)
    {
      if (count % 2 == 1)
        product = oc_graph_binary (graph, OC_OP_MULTIPLY, product, base);
      base = oc_graph_binary (graph, OC_OP_MULTIPLY, base, base);
    }
  return exponent < 0 ? oc_graph_binary (graph, OC_OP_DIVIDE, one, product) : product;
}

static gboolean
has_exact_reciprocal (double value)
{
  int exponent;

  return fabs (frexp (value, &exponent)) == 0.5 && isnormal (1 / value);
}

static gboolean
is_small_power_of_two (const OcNode *node)
{
  return node->op == OC_OP_CONSTANT && has_exact_reciprocal (node->value)
         && abs (ilogb (node->value)) <= MAX_MOVED_DOUBLINGS;
}

/* In (p x) / 2 the halving is exact, so it can join the parameter and be hoisted. */
static OcNodeId
lower_product (OcGraph *graph, OcNodeId a, OcNodeId b)
{
  gboolean a_scales = is_small_power_of_two (oc_graph_get_node (graph, a));
  OcNodeId scale = a_scales ? a : b;
  OcNode inner = *oc_graph_get_node (graph, a_scales ? b : a);

  if (inner.op == OC_OP_MULTIPLY && is_small_power_of_two (oc_graph_get_node (graph, scale)))
    for (guint k = 0; k < 2; k++)
      if (oc_graph_get_node (graph, inner.operands[k])->op == OC_OP_PARAMETER)
        return oc_graph_binary (graph, OC_OP_MULTIPLY,
                                oc_graph_binary (graph, OC_OP_MULTIPLY, inner.operands[k], scale),
                                inner.operands[1 - k]);
  return oc_graph_binary (graph, OC_OP_MULTIPLY, a, b);
}

static OcNodeId
lower_binary (OcGraph *graph, OcOp op, OcNodeId a, OcNodeId b)
{
  OcNode right = *oc_graph_get_node (graph, b);

  if (right.op == OC_OP_CONSTANT && op == OC_OP_POWER && is_product_power (right.value))
    return spell_out_power (graph, a, right.value);
  if (right.op == OC_OP_CONSTANT && op == OC_OP_DIVIDE && has_exact_reciprocal (right.value))
    return lower_product (graph, a, oc_graph_constant (graph, 1 / right.value));
  return op == OC_OP_MULTIPLY ? lower_product (graph, a, b) : oc_graph_binary (graph, op, a, b);
}

static void
copy_leaf (gpointer graph, const OcNode *node, gpointer out)
{
  OcNodeId *id = out;

  if (node->op == OC_OP_CONSTANT)
    *id = oc_graph_constant (graph, node->value);
  else if (node->op == OC_OP_VARIABLE)
    *id = oc_graph_variable (graph, node->index);
  else if (node->op == OC_OP_PARAMETER)
    *id = oc_graph_parameter (graph, node->index);
  else
    *id = oc_graph_time (graph);
}

static void
lower_operation (gpointer graph, const OcNode *node, const gconstpointer in[3], gpointer out)
{
  const OcNodeId *a = in[0], *b = in[1], *c = in[2];

  *(OcNodeId *) out = oc_op_get_arity (node->op) == 2
                          ? lower_binary (graph, node->op, *a, *b)
                          : oc_graph_operation (graph, node->op, (OcNodeId[]){ *a, *b, *c });
}

/* A graph of cheaper operations for the same @outputs, whose ids are replaced. */
static OcGraph *
lower (const OcGraph *graph, OcNodeId *outputs, guint n_outputs)
{
  static const OcNumberKind nodes = { sizeof (OcNodeId), copy_leaf, lower_operation };
  g_autofree guint8 *needed = oc_graph_mark_needed (graph, outputs, n_outputs);
  g_autofree OcNodeId *new_ids = g_new0 (OcNodeId, oc_graph_get_size (graph));
  OcGraph *lowered = oc_graph_new ();

  oc_graph_walk (graph, needed, &nodes, lowered, new_ids);
  for (guint i = 0; i < n_outputs; i++)
    outputs[i] = new_ids[outputs[i]];
  return lowered;
}

static void
place (Plan *plan, OcBank bank, guint index)
{
  plan->has_cell = TRUE;
  plan->cell = (OcCell){ bank, index };
}

static gboolean
is_arithmetic (OcOp op)
{
  return op == OC_OP_ADD || op == OC_OP_SUBTRACT || op == OC_OP_MULTIPLY || op == OC_OP_DIVIDE;
}

static gboolean
holds_fused_operand (const Builder *self, const OcNode *node)
{
  return is_arithmetic (node->op)
         && (self->plans[node->operands[0]].is_fused || self->plans[node->operands[1]].is_fused);
}

static void
fuse_an_operand (Builder *self, const OcNode *node)
{
  if (!is_arithmetic (node->op) || node->op == OC_OP_DIVIDE)
    return;

  for (guint k = 2; k-- > 0;)
    {
      const OcNode *inner = oc_graph_get_node (self->graph, node->operands[k]);
      Plan *plan = &self->plans[node->operands[k]];

      if (plan->varies && plan->n_uses == 1 && is_arithmetic (inner->op)
          && !holds_fused_operand (self, inner))
        {
          plan->is_fused = TRUE;
          return;
        }
    }
}

static void
plan_node (Builder *self, OcNodeId id)
{
  const OcNode *node = oc_graph_get_node (self->graph, id);
  Plan *plan = &self->plans[id];

  plan->varies = node->op == OC_OP_VARIABLE || node->op == OC_OP_TIME;
  for (guint k = 0; k < oc_op_get_arity (node->op); k++)
    plan->varies |= self->plans[node->operands[k]].varies;

  if (node->op == OC_OP_CONSTANT)
    {
      place (plan, OC_BANK_WORK, self->n_work_cells++);
      g_array_append_val (self->constants, node->value);
    }
  else if (node->op == OC_OP_PARAMETER)
    place (plan, OC_BANK_PARAMETERS, node->index);
  else if (node->op == OC_OP_VARIABLE)
    place (plan, OC_BANK_STATE, node->index);
  else if (node->op == OC_OP_TIME)
    place (plan, OC_BANK_TIME, 0);
  else
    fuse_an_operand (self, node);
}

/* The cell of an operand. After its last use it is free again, unless the body reads it at every
 * run. The body is emitted last, so the prologue's other cells can be reused too. */
static OcCell
use (Builder *self, OcNodeId id, gboolean in_body)
{
  Plan *plan = &self->plans[id];
  gboolean lasts = plan->cell.index < self->constants->len || (in_body && !plan->varies);

  if (--plan->n_uses == 0 && plan->cell.bank == OC_BANK_WORK && !lasts)
    g_array_append_val (self->free_cells, plan->cell.index);
  return plan->cell;
}

static guint
take_cell (Builder *self)
{
  guint index;

  if (self->free_cells->len == 0)
    return self->n_work_cells++;
  index = g_array_index (self->free_cells, guint, self->free_cells->len - 1);
  g_array_set_size (self->free_cells, self->free_cells->len - 1);
  return index;
}

static OcSequel
sequel_for (OcOp outer, guint fused_operand)
{
  if (outer == OC_OP_SUBTRACT)
    return fused_operand == 0 ? OC_SEQUEL_SUBTRACT : OC_SEQUEL_SUBTRACT_FROM;
  return outer == OC_OP_ADD ? OC_SEQUEL_ADD : OC_SEQUEL_MULTIPLY;
}

static void
emit (Builder *self, OcNodeId id)
{
  const OcNode *node = oc_graph_get_node (self->graph, id);
  Plan *plan = &self->plans[id];
  OcInstruction instruction = { .op = node->op };
  OcNodeId operands[3] = { node->operands[0], node->operands[1], node->operands[2] };
  guint arity = oc_op_get_arity (node->op);

  if (holds_fused_operand (self, node))
    {
      guint k = self->plans[node->operands[0]].is_fused ? 0 : 1;
      const OcNode *inner = oc_graph_get_node (self->graph, node->operands[k]);

      instruction.op = inner->op;
      instruction.sequel = sequel_for (node->op, k);
      operands[0] = inner->operands[0];
      operands[1] = inner->operands[1];
      operands[2] = node->operands[1 - k];
      arity = 3;
    }

  for (guint k = 0; k < 3; k++)
    instruction.operands[k] =
        k < arity ? use (self, operands[k], plan->varies) : instruction.operands[0];
  if (!plan->has_cell)
    place (plan, OC_BANK_WORK, take_cell (self));
  instruction.result = plan->cell;
  g_array_append_val (plan->varies ? self->body : self->prologue, instruction);
}

static void
emit_all (Builder *self, gboolean varying)
{
  for (OcNodeId id = 0; id < oc_graph_get_size (self->graph); id++)
    {
      const Plan *plan = &self->plans[id];

      if (plan->n_uses > 0 && plan->varies == varying && !plan->is_fused
          && oc_op_get_arity (oc_graph_get_node (self->graph, id)->op) > 0)
        emit (self, id);
    }
}

static OcCell
output_cell (guint output, guint n_f)
{
  return output < n_f ? (OcCell){ OC_BANK_F, output } : (OcCell){ OC_BANK_SLOPES, output - n_f };
}

static void
build (Builder *self, const OcNodeId *outputs, guint n_outputs, guint n_f)
{
  g_autofree guint *n_uses = count_uses (self->graph, outputs, n_outputs);

  for (OcNodeId id = 0; id < oc_graph_get_size (self->graph); id++)
    {
      self->plans[id].n_uses = n_uses[id];
      if (n_uses[id] > 0)
        plan_node (self, id);
    }

  /* An output that the body computes is computed in place; any other is copied there. */
  for (guint i = 0; i < n_outputs; i++)
    {
      Plan *plan = &self->plans[outputs[i]];
      OcCell cell = output_cell (i, n_f);

      if (plan->varies && !plan->has_cell)
        place (plan, cell.bank, cell.index);
    }

  emit_all (self, FALSE);
  emit_all (self, TRUE);

  for (guint i = 0; i < n_outputs; i++)
    {
      const OcNode *node = oc_graph_get_node (self->graph, outputs[i]);
      OcCell from = self->plans[outputs[i]].cell, to = output_cell (i, n_f);
      OcInstruction copy = { OC_OP_COPY, OC_SEQUEL_NONE, to, { from, from, from } };

      if (i >= n_f && node->op == OC_OP_CONSTANT && node->value == 0)
        self->omits_zeros = TRUE;
      else if (from.bank != to.bank || from.index != to.index)
        g_array_append_val (self->body, copy);
    }
}

static gpointer
steal (GArray *array, guint *out_length)
{
  *out_length = array->len;
  return g_array_free (array, FALSE);
}

OcTape *
oc_tape_new (const OcGraph *graph, const OcNodeId *outputs, guint n_outputs, guint n_f)
{
  g_autofree OcNodeId *roots = g_memdup2 (outputs, n_outputs * sizeof *outputs);
  g_autoptr (OcGraph) lowered = lower (graph, roots, n_outputs);
  g_autofree Plan *plans = g_new0 (Plan, oc_graph_get_size (lowered));
  g_autoptr (GArray) free_cells = g_array_new (FALSE, FALSE, sizeof (guint));
  Builder builder = {
    .graph = lowered,
    .plans = plans,
    .constants = g_array_new (FALSE, FALSE, sizeof (double)),
    .prologue = g_array_new (FALSE, FALSE, sizeof (OcInstruction)),
    .body = g_array_new (FALSE, FALSE, sizeof (OcInstruction)),
    .free_cells = free_cells,
  };
  OcTape *self = g_new0 (OcTape, 1);

  build (&builder, roots, n_outputs, n_f);
  self->n_work_cells = builder.n_work_cells;
  self->n_slopes = n_outputs - n_f;
  self->omits_zeros = builder.omits_zeros;
  self->constants = steal (builder.constants, &self->n_constants);
  self->prologue = steal (builder.prologue, &self->n_prologue);
  self->body = steal (builder.body, &self->n_body);
  return self;
}

void
oc_tape_free (OcTape *self)
{
  g_free (self->constants);
  g_free (self->prologue);
  g_free (self->body);
  g_free (self);
}

void
oc_tape_mark_forcing (OcTape *self)
{
  g_autofree gboolean *has_state = g_new0 (gboolean, self->n_work_cells + 1);

  for (OcInstruction *each = self->body; each < self->body + self->n_body; each++)
    {
      each->is_forcing = TRUE;
      for (const OcCell *cell = each->operands;
           cell < each->operands + G_N_ELEMENTS (each->operands); cell++)
        each->is_forcing &=
            cell->bank == OC_BANK_WORK ? !has_state[cell->index] : cell->bank < OC_BANK_STATE;
      if (each->result.bank == OC_BANK_WORK)
        has_state[each->result.index] = !each->is_forcing;
    }
}
