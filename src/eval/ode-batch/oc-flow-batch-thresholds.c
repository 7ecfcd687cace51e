/* Thresholds on the lanes. Each is held to a side, so the kernels step through a smooth flow, and
 * oc-flow-batch-watch.c ends a step where one is reached. The lane's next sides are then chosen as
 * the single integrator would. It is let go where that needs more than the held flow can do. */

#include "eval/ode-batch/oc-flow-batch-private.h"
#include "eval/ode/oc-saltation.h"
#include "eval/orbit/interface/oc-exponents.h"

#define MOST_BRIEF 16 /* spells in a row between thresholds that last only an instant */

static guint
count_sliding (const OcFlowBatch *self, guint lane)
{
  guint count = 0;

  for (guint k = 0; k < self->field.thresholds->count; k++)
    count += self->lanes[lane].sides[k].order;
  return count;
}

/* Turns the field's thresholds to this lane too. */
static void
take_up (OcFlowBatch *self, guint lane, OcFlowPoint *out_point)
{
  OcThresholds *thresholds = self->field.thresholds;

  oc_flow_batch_attend_to (self, lane, out_point);
  for (guint k = 0; k < thresholds->count; k++)
    {
      const OcHeldSide *held = &self->lanes[lane].sides[k];

      oc_thresholds_set_side (thresholds, &thresholds->all[k], held->side, held->order);
      thresholds->all[k].reach = self->reach[k].lane[lane];
      oc_linear_copy (2, held->speeds, thresholds->all[k].speeds);
    }
}

/* Of its level: the height, or in sliding the upper side's share. */
static OcRange
get_range (const OcThreshold *threshold)
{
  if (threshold->order > 0)
    return (OcRange){ 0, 1 };
  if (threshold->is_floor)
    return (OcRange){ threshold->side, threshold->side + 1 };
  return threshold->side < 0 ? (OcRange){ -INFINITY, 0 } : (OcRange){ 0, INFINITY };
}

/* The way back. FALSE if the held flow has no such sides. */
static gboolean
put_down (OcFlowBatch *self, guint lane, const OcFlowPoint *point)
{
  OcThresholds *thresholds = self->field.thresholds;
  gboolean has_sides = TRUE;

  for (guint k = 0; k < thresholds->count; k++)
    {
      const OcThreshold *each = &thresholds->all[k];

      self->lanes[lane].sides[k] =
          (OcHeldSide){ each->side, each->order, { each->speeds[0], each->speeds[1] } };
      self->reach[k].lane[lane] = each->reach;
      oc_threshold_watch_set_range (self->watch, lane, k, get_range (each));
      has_sides &= !isnan (each->side);
    }
  oc_thresholds_reset (thresholds);
  oc_rows_write_lane (self->rows.state, self->rows.n, lane, point->state);
  self->stale |= oc_lane_bit (lane);
  return has_sides && count_sliding (self, lane) <= 1;
}

void
oc_flow_batch_hold (OcFlowBatch *self, guint lane)
{
  OcFlowPoint point;
  gboolean unique;

  oc_flow_batch_attend_to (self, lane, &point);
  unique = oc_sliding_settle (&self->field, &point, 1, NULL);
  self->held |= oc_lane_bit (lane);
  self->slipping &= ~oc_lane_bit (lane);
  self->lanes[lane].landing = NAN;
  self->lanes[lane].switch_time = point.time;
  self->lanes[lane].n_brief = 0;
  self->lanes[lane].has_slid_off = FALSE;
  if (!put_down (self, lane, &point) || !unique)
    oc_flow_batch_let_go (self, lane);
}

void
oc_flow_batch_let_go (OcFlowBatch *self, guint lane)
{
  self->held &= ~oc_lane_bit (lane);
  self->slipping &= ~oc_lane_bit (lane);
  self->stale |= oc_lane_bit (lane);
  if (((self->rows.with_tangents | self->stiff) & oc_lane_bit (lane))
      || count_sliding (self, lane) > 0)
    oc_flow_batch_hand_over (self, lane);
}

static OcSaltated
read_tangents (const OcFlowBatch *self, guint lane, double *room)
{
  const OcFlowLanes *rows = &self->rows;
  guint count = rows->with_tangents & oc_lane_bit (lane) ? rows->n_tangents : 0;

  oc_rows_read_lane (&rows->state[rows->n], rows->n * count, lane, room);
  return (OcSaltated){ room, count, .parameter = -1 };
}

/* Within any threshold that the lane slides along, and orthonormal again. */
static void
write_tangents (OcFlowBatch *self, guint lane, const OcFlowPoint *point, OcSaltated tangents)
{
  OcFlowLanes *rows = &self->rows;
  double logarithms[OC_MAX_VARIABLES];

  if (tangents.count == 0)
    return;
  oc_sliding_project_tangents (&self->field, point, tangents.count, -1, tangents.vectors);
  oc_gram_schmidt (rows->n, tangents.count, self->lanes[lane].units, OC_FLOW_COLLAPSED,
                   tangents.vectors, logarithms);
  oc_rows_write_lane (&rows->state[rows->n], rows->n * tangents.count, lane, tangents.vectors);
  for (guint j = 0; j < tangents.count; j++)
    rows->growth[j].lane[lane] += logarithms[j];
}

void
oc_flow_batch_keep_sliding (OcFlowBatch *self, guint lane)
{
  double room[OC_MAX_VARIABLES * OC_MAX_VARIABLES];
  OcFlowPoint point;

  if (count_sliding (self, lane) == 0)
    return;
  take_up (self, lane, &point);
  oc_sliding_project (&self->field, &point, NULL);
  write_tangents (self, lane, &point, read_tangents (self, lane, room));
  put_down (self, lane, &point);
}

static gboolean
chatters (OcFlowBatch *self, guint lane, double time)
{
  OcFlowLane *own = &self->lanes[lane];
  double instant = OC_FLOW_INSTANT * self->rows.tolerance * self->rows.longest.lane[lane];

  own->n_brief = time - own->switch_time <= instant ? own->n_brief + 1 : 0;
  own->switch_time = time;
  return own->n_brief > MOST_BRIEF;
}

void
oc_flow_batch_pass_threshold (OcFlowBatch *self, guint lane)
{
  OcFlowLane *own = &self->lanes[lane];
  OcThreshold *reached = &self->field.thresholds->all[own->reached];
  double room[OC_MAX_VARIABLES * OC_MAX_VARIABLES];
  OcSaltated tangents = read_tangents (self, lane, room);
  gboolean unique = TRUE;
  OcFlowPoint point;

  take_up (self, lane, &point);
  oc_sliding_project (&self->field, &point, reached);
  own->has_slid_off = reached->order > 0;
  if (own->has_slid_off)
    oc_thresholds_set_side (self->field.thresholds, reached, reached->side + own->rises, 0);
  else
    {
      unique = oc_saltation_change_sides (&self->field, &point, 1, reached, tangents);
      write_tangents (self, lane, &point, tangents);
    }
  if (!put_down (self, lane, &point) || !unique || chatters (self, lane, point.time))
    self->slipping |= oc_lane_bit (lane);

  own->landing = NAN;
  self->rows.step.lane[lane] = fmin (own->wanted, self->rows.step_cap.lane[lane]);
}

static void
set_switches (OcFlowBatch *self, guint lane)
{
  const OcHeldSide *sides = self->lanes[lane].sides;
  guint first = self->rules.model->n_parameters;
  gboolean holds = (self->held & oc_lane_bit (lane)) != 0;

  oc_batch_set_parameter (&self->batch, lane, first + OC_HELD_HOLDS, holds);
  for (guint k = 0; k < self->field.thresholds->count; k++)
    {
      oc_batch_set_parameter (&self->batch, lane, first + OC_HELD_SIDE + 2 * k, sides[k].side);
      oc_batch_set_parameter (&self->batch, lane, first + OC_HELD_SLIDES + 2 * k,
                              holds && sides[k].order > 0);
    }
}

/* A rate that jumps through 0 makes an extremum, in a step of no length. */
static void
report_corners (OcFlowBatch *self, guint lane, const OcFlowPoint *before)
{
  OcFlowLanes *rows = &self->rows;
  guint64 turned[OC_MAX_VARIABLES];

  for (guint i = 0; i < rows->n; i++)
    turned[i] =
        before->rate[i] != 0 && !(copysign (1, before->rate[i]) * rows->stages[0][i].lane[lane] > 0)
            ? oc_lane_bit (lane)
            : 0;
  oc_flow_batch_report_hop (self, lane, before, turned);
}

void
oc_flow_batch_refresh (OcFlowBatch *self, guint lane)
{
  double rate[OC_MAX_VARIABLES], jacobian[OC_MAX_VARIABLES * OC_MAX_VARIABLES];
  OcEvaluator *evaluator;
  OcFlowPoint before;

  set_switches (self, lane);
  oc_flow_batch_attend_to (self, lane, &before);
  evaluator = oc_threshold_watch_begin (self->watch, lane, self->lanes[lane].parameters, &before);
  if (self->rows.with_tangents & oc_lane_bit (lane))
    {
      oc_evaluator_jacobian (evaluator, before.time, before.state, rate, jacobian);
      oc_flow_batch_put_tangent_rates (self, lane, jacobian);
    }
  else
    oc_evaluator_rhs (evaluator, before.time, before.state, rate);

  /* Where the formulas have no value, the rules have found their limit. Where sliding ends the
   * rates do not jump, and one that was exactly 0 must not get a sign by chance. */
  if (oc_linear_is_finite (self->rows.n, rate) && !self->lanes[lane].has_slid_off)
    oc_rows_write_lane (self->rows.stages[0], self->rows.n, lane, rate);
  self->lanes[lane].has_slid_off = FALSE;
  report_corners (self, lane, &before);
}
