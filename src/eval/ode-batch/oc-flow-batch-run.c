/* The kernels do what is common to all lanes; this file does what is rare. Every few dozen steps a
 * lane is reviewed. One that is stiff changes to the implicit kernel for the rest of its
 * trajectory, and one that meets anything that the kernels cannot get past is handed over to an
 * OcIntegrator. */

#include "eval/ode-batch/oc-flow-batch-private.h"

#define SLICE_OF_STEPS_ALONE 256 /* over the square of the dimension: about a millisecond */

static void
change_method (OcFlowBatch *self, guint lane)
{
  OcFlowLanes *rows = &self->rows;

  if (self->lanes[lane].next_method == OC_LANE_ALONE)
    {
      oc_flow_batch_hand_over (self, lane);
      return;
    }

  if (rows->jacobian == NULL)
    rows->jacobian = oc_rows_new (rows->n * rows->n);
  if (rows->matrix == NULL)
    rows->matrix = oc_rows_new (rows->n * rows->n);
  self->stiff |= oc_lane_bit (lane);
}

static void
end_lane (OcFlowBatch *self, guint lane, OcExit exit)
{
  self->lanes[lane].exit = exit;
  oc_flow_batch_stop (self, lane);
}

static void
review (OcFlowBatch *self, guint lane)
{
  OcFlowLanes *rows = &self->rows;
  OcFlowLane *own = &self->lanes[lane];
  gboolean stiff = (self->stiff & oc_lane_bit (lane)) != 0;

  own->next_method = oc_flow_batch_choose_method (self, lane);
  if (own->next_method != (stiff ? OC_LANE_STIFF : OC_LANE_EXPLICIT))
    self->changing |= oc_lane_bit (lane);

  if (own->n_steps >= self->budget || rows->time.lane[lane] > OC_FLOW_HUGE)
    end_lane (self, lane, OC_EXIT_UNRESOLVED);

  if (own->noisy || stiff || rows->n_rejections.lane[lane] >= OC_FLOW_MANY_REJECTIONS)
    {
      OcFlowPoint point;
      double noise[OC_MAX_VARIABLES];

      oc_flow_batch_attend_to (self, lane, &point);
      own->noisy =
          oc_flow_rules_measure_noise (&self->rules, &point, rows->step.lane[lane], !stiff, noise);
      oc_rows_write_lane (rows->noise, rows->n, lane, noise);
    }

  for (guint j = 0; j < rows->n && (self->rows.with_tangents & oc_lane_bit (lane)); j++)
    {
      rows->growth[j].lane[lane] += log (rows->stretch[j].lane[lane]);
      rows->stretch[j].lane[lane] = 1;
    }
  oc_flow_batch_schedule_review (self, lane);
}

static void
mend_extremes (OcFlowBatch *self, guint lane)
{
  OcFlowPoint point;

  oc_flow_batch_attend_to (self, lane, &point);
  for (guint i = 0; i < self->rows.n; i++)
    if (fabs (point.state[i]) > OC_FLOW_HUGE)
      end_lane (self, lane, OC_EXIT_DIVERGED);
  oc_flow_rules_flush (&self->rules, &point);
  oc_flow_batch_put_point (self, lane, &point);
}

/* For a lane whose step has become very short. TRUE if it has moved onto a boundary. */
static gboolean
hop_to_boundary (OcFlowBatch *self, guint lane)
{
  OcFlowLanes *rows = &self->rows;
  double step = rows->step.lane[lane];
  OcExit exit = OC_EXIT_NONE;
  OcFlowPoint from, to;

  oc_flow_batch_attend_to (self, lane, &from);
  to = from;
  if (!oc_flow_rules_reach_boundary (
          &self->rules, &to, fmin (OC_FLOW_HORIZON * step, rows->until.lane[lane] - from.time),
          &exit))
    {
      if (step <= OC_FLOW_HORIZON * oc_flow_shortest_step (from.time))
        oc_flow_batch_hand_over (self, lane);

      /* The next look is due when the step has halved. */
      rows->longest.lane[lane] =
          fmin (rows->longest.lane[lane], step / (2 * OC_FLOW_INSTANT * rows->tolerance));
      return FALSE;
    }

  /* The Jacobian is infinite on such a boundary. */
  if (exit == OC_EXIT_NONE && (self->rows.with_tangents & oc_lane_bit (lane)))
    {
      oc_flow_batch_hand_over (self, lane);
      return FALSE;
    }

  rows->previous_time.lane[lane] = from.time;
  oc_rows_write_lane (rows->previous_state, rows->n, lane, from.state);
  oc_rows_write_lane (rows->previous_rate, rows->n, lane, from.rate);
  oc_flow_batch_put_point (self, lane, &to);
  rows->step.lane[lane] =
      fmin (oc_flow_rules_first_step (&self->rules, &to), rows->step_cap.lane[lane]);
  self->hopped |= oc_lane_bit (lane);

  for (guint i = 0; i < rows->n && (self->watching & oc_lane_bit (lane)); i++)
    if (from.rate[i] != 0 && to.rate[i] == 0)
      oc_flow_batch_report_turn (self, lane, i);
  if (exit != OC_EXIT_NONE || to.time >= rows->until.lane[lane])
    end_lane (self, lane, exit);
  return TRUE;
}

static gboolean
step_alone (OcFlowBatch *self, guint lane)
{
  OcFlowLane *own = &self->lanes[lane];
  double until = self->rows.until.lane[lane];
  guint64 n_before = oc_integrator_get_n_steps (own->integrator);
  gboolean moved;

  oc_integrator_set_budget (own->integrator, self->budget - MIN (self->budget, own->n_steps));
  moved = oc_integrator_step (own->integrator, until);
  self->rows.allowance.lane[lane] -= oc_integrator_get_n_steps (own->integrator) - n_before;
  if (moved)
    oc_flow_batch_report_extrema (self, lane);
  if (oc_integrator_get_exit (own->integrator) != OC_EXIT_NONE
      || oc_integrator_get_time (own->integrator) >= until || self->rows.allowance.lane[lane] <= 0)
    end_lane (self, lane, oc_integrator_get_exit (own->integrator));
  return moved;
}

/* Implicit steps are slow in a large model, so the lanes take turns and a call stays short. */
static guint64
step_some_alone (OcFlowBatch *self, guint64 alone)
{
  guint n = self->rows.n;
  guint64 moved = 0;

  if ((alone & ~self->served) == 0)
    self->served = 0;
  alone &= ~self->served;

  for (guint count = 0; alone != 0 && count * n * n < SLICE_OF_STEPS_ALONE; count++)
    {
      guint lane = oc_lane_take (&alone);

      self->served |= oc_lane_bit (lane);
      if (step_alone (self, lane))
        moved |= oc_lane_bit (lane);
    }
  return moved;
}

static guint64
step_on_rows (OcFlowBatch *self, guint64 active)
{
  OcFlowNews news = { 0 };

  /* The explicit kernel comes last, for its lanes' interpolants need the rows that both work in. */
  if ((active & self->stiff) != 0)
    self->stiff_step (&self->rows, active & self->stiff, &news);
  if ((active & ~self->stiff) != 0)
    self->step (&self->rows, active & ~self->stiff, &news);

  self->stopping |= news.arrived;
  self->instant |= news.instant;
  for (guint i = 0; i < self->rows.n; i++)
    for (guint64 turned = news.turned[i] & self->watching; turned != 0;)
      oc_flow_batch_report_turn (self, oc_lane_take (&turned), i);
  while (news.extreme != 0)
    mend_extremes (self, oc_lane_take (&news.extreme));
  while (news.due != 0)
    review (self, oc_lane_take (&news.due));
  return news.moved;
}

guint64
oc_flow_batch_step (OcFlowBatch *self, guint64 *out_stopped)
{
  guint64 waiting = self->running & ~self->stopping;
  guint64 moved = 0;

  for (guint64 changing = self->changing & waiting & ~self->handed_over; changing != 0;)
    change_method (self, oc_lane_take (&changing));
  self->changing &= ~waiting;

  self->hopped &= ~waiting;
  for (guint64 instant = self->instant & waiting & ~self->handed_over; instant != 0;)
    {
      guint lane = oc_lane_take (&instant);

      if (hop_to_boundary (self, lane))
        moved |= oc_lane_bit (lane);
    }
  self->instant &= ~waiting;
  waiting &= ~moved;

  moved |= step_some_alone (self, waiting & self->handed_over);
  if ((waiting & ~self->handed_over) != 0)
    moved |= step_on_rows (self, waiting & ~self->handed_over);

  *out_stopped = self->stopping;
  self->running &= ~self->stopping;
  self->stopping = 0;
  return moved;
}
