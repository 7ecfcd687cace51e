/* The kernels do what is common to all lanes; this file does what is rare. Every few dozen steps a
 * lane is reviewed. One that is stiff changes to the implicit kernel for the rest of its
 * trajectory, and one that meets anything that the kernels cannot get past is handed over to a
 * single integrator. */

#include "eval/ode-batch/oc-flow-batch-private.h"

static void
change_method (OcFlowBatch *self, guint lane)
{
  if (self->lanes[lane].next_method == OC_LANE_ALONE)
    oc_flow_batch_hand_over (self, lane);
  else
    self->stiff |= oc_lane_bit (lane);
}

static void
end_lane (OcFlowBatch *self, guint lane, OcExit exit)
{
  self->lanes[lane].exit = exit;
  self->running &= ~oc_lane_bit (lane);
}

static void
review (OcFlowBatch *self, guint lane)
{
  OcFlowLanes *rows = &self->rows;
  OcFlowLane *own = &self->lanes[lane];
  gboolean stiff = (self->stiff & oc_lane_bit (lane)) != 0;

  own->next_method = oc_flow_batch_choose_method (self, lane);
  if (rows->time.lane[lane] > OC_FLOW_HUGE)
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
  if (self->held & ~self->slipping & oc_lane_bit (lane))
    oc_flow_batch_keep_sliding (self, lane);
  oc_flow_batch_schedule_review (self, lane);

  if (oc_flow_batch_needs_care (self, lane))
    own->next_method = OC_LANE_ALONE;
  if (own->next_method != (stiff ? OC_LANE_STIFF : OC_LANE_EXPLICIT))
    self->changing |= oc_lane_bit (lane);
}

static void
mend_extremes (OcFlowBatch *self, guint lane)
{
  OcFaint state[OC_MAX_VARIABLES];

  for (guint i = 0; i < self->rows.n; i++)
    if (fabs (self->rows.state[i].lane[lane]) > OC_FLOW_HUGE)
      {
        end_lane (self, lane, OC_EXIT_DIVERGED);
        return;
      }
  oc_flow_batch_widen (self, lane, state);
  oc_flow_batch_park (self, lane, state);
}

/* For a lane whose step has become very short. TRUE if it has moved onto a boundary. */
static gboolean
hop_to_boundary (OcFlowBatch *self, guint lane)
{
  OcFlowLanes *rows = &self->rows;
  double step = rows->step.lane[lane];
  OcExit exit = OC_EXIT_NONE;
  guint64 turned[OC_MAX_VARIABLES];
  OcFlowPoint from, to;

  oc_flow_batch_attend_to (self, lane, &from);
  to = from;
  if (!oc_flow_rules_reach_boundary (
          &self->rules, &to, fmin (OC_FLOW_HORIZON * step, rows->until.lane[lane] - from.time),
          &exit))
    {
      if (step <= OC_FLOW_HORIZON * oc_flow_shortest_step (from.time))
        oc_flow_batch_hand_over (self, lane);

      /* The next check is due when the step has halved. */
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

  oc_flow_batch_put_point (self, lane, &to);
  rows->step.lane[lane] =
      fmin (oc_flow_rules_first_step (&self->rules, &to), rows->step_cap.lane[lane]);

  for (guint i = 0; i < rows->n; i++)
    turned[i] = from.rate[i] != 0 && to.rate[i] == 0 ? oc_lane_bit (lane) : 0;
  oc_flow_batch_report_hop (self, lane, &from, turned);
  if (exit != OC_EXIT_NONE || to.time >= rows->until.lane[lane])
    end_lane (self, lane, exit);
  return TRUE;
}

static guint64
step_on_rows (OcFlowBatch *self, guint64 active)
{
  OcFlowNews news = { 0 };
  guint64 kept = G_MAXUINT64, landed = 0;

  self->rows.watched = self->observer->extremum != NULL || self->observer->stepped != NULL
                       || (self->parked | self->held) != 0;
  if (active & self->held)
    oc_threshold_watch_mark (self->watch, &self->rows, active & self->held);

  /* The explicit kernel comes last, for its lanes' interpolants need the rows that both work in. */
  if ((active & self->stiff) != 0)
    self->stiff_step (&self->rows, active & self->stiff, &news);
  if ((active & ~self->stiff) != 0)
    self->step (&self->rows, active & ~self->stiff, &news);

  if (news.moved & self->held)
    kept = ~oc_flow_batch_watch (self, news.moved & self->held, &landed);
  if (news.moved & kept & self->parked)
    kept &= ~oc_flow_batch_follow_parked (self, news.moved & kept);
  self->running &= ~(news.arrived & kept);
  self->instant |= news.instant & kept & ~landed;
  if (self->observer->extremum != NULL)
    oc_flow_batch_report_turns (self, news.turned, kept);
  for (landed &= kept; landed != 0;)
    oc_flow_batch_pass_threshold (self, oc_lane_take (&landed));
  for (news.due &= kept; news.due != 0;)
    review (self, oc_lane_take (&news.due));
  self->extreme |= news.extreme & kept;
  return news.moved & kept;
}

/* A held side may have no value past its threshold, or lead out of the domain. So a lane whose
 * steps have all but stopped is let go. */
static void
prepare_sides (OcFlowBatch *self, guint64 lanes)
{
  for (guint64 loose = (self->slipping | self->instant) & self->held & lanes; loose != 0;)
    oc_flow_batch_let_go (self, oc_lane_take (&loose));
  for (guint64 stale = self->stale & lanes & ~self->handed_over; stale != 0;)
    oc_flow_batch_refresh (self, oc_lane_take (&stale));
  self->stale &= ~lanes;
}

/* Tries one step on the running lanes that are on the rows, and returns those that moved. */
static guint64
step (OcFlowBatch *self)
{
  guint64 waiting = self->running & ~self->handed_over;
  guint64 moved = 0;

  for (guint64 changing = self->changing & waiting; changing != 0;)
    change_method (self, oc_lane_take (&changing));
  self->changing &= ~waiting;
  if (self->watch != NULL)
    prepare_sides (self, waiting & ~self->handed_over);

  self->hopped &= ~waiting;
  for (guint64 instant = self->instant & waiting & ~self->handed_over; instant != 0;)
    {
      guint lane = oc_lane_take (&instant);

      if (hop_to_boundary (self, lane))
        moved |= oc_lane_bit (lane);
    }
  self->instant &= ~waiting;
  waiting &= ~moved;

  if ((waiting & ~self->handed_over) != 0)
    moved |= step_on_rows (self, waiting & ~self->handed_over);
  return moved;
}

static void
aim (OcFlowBatch *self, guint lane, OcRunSegment segment)
{
  OcLaneStatus now = oc_flow_batch_read (&self->batch, lane, self->lanes[lane].last_turn);
  double until = now.time + MIN (segment.duration, OC_LONGEST_SEGMENT);

  if (now.exit != OC_EXIT_NONE || !(until > now.time) || segment.n_steps == 0)
    return;
  self->lanes[lane].run_time = now.time;
  self->rows.until.lane[lane] = until;
  self->rows.allowance.lane[lane] = segment.n_steps;
  self->running |= oc_lane_bit (lane);
}

static void
run_alone (OcFlowBatch *self, guint lane, OcJob *job)
{
  const OcBatchObserver *observer = self->observer;
  OcOrbit *orbit = self->lanes[lane].integrator;
  double last_step = orbit->n_steps + self->rows.allowance.lane[lane];
  OcEvent event;

  while (orbit->n_steps < last_step && oc_job_continue (job)
         && oc_orbit_step (orbit, self->rows.until.lane[lane]))
    {
      for (guint i = 0; i < self->rows.n && observer->extremum != NULL; i++)
        if (oc_orbit_find_extremum (orbit, i, OC_CROSSING_BOTH, &event))
          observer->extremum (lane, i, &event, observer->data);
      if (observer->stepped != NULL && !observer->stepped (lane, observer->data))
        break;
    }
  self->lanes[lane].exit = orbit->exit;
}

gboolean
oc_flow_batch_run (OcBatch *batch, const OcRunSegment *segments, const OcBatchObserver *observer,
                   OcJob *job)
{
  OcFlowBatch *self = (OcFlowBatch *) batch;

  self->observer = observer;
  self->job = job;
  for (guint lane = 0; lane < batch->n_lanes; lane++)
    aim (self, lane, segments[lane]);

  while ((self->running & ~self->handed_over) != 0 && oc_job_continue (job))
    {
      for (guint64 moved = step (self); moved != 0 && observer->stepped != NULL;)
        {
          guint lane = oc_lane_take (&moved);

          if (!observer->stepped (lane, observer->data))
            self->running &= ~oc_lane_bit (lane);
        }
      while (self->extreme != 0)
        mend_extremes (self, oc_lane_take (&self->extreme));
    }
  for (self->running &= self->handed_over; self->running != 0;)
    run_alone (self, oc_lane_take (&self->running), job);
  self->observer = NULL;
  self->job = NULL;
  return oc_job_continue (job);
}
