/* What each lane does round the kernel: it chooses its step, looks up the past values for the
 * stages, and keeps or drops the try.
 *
 * A step that is longer than a delay reads its own inside. It begins with a guess at that, and is
 * passed over again with its last result until the two agree. */

#include "eval/delay/oc-delay-lanes.h"

#define SHORTEST_STEP 16 /* times the slack */
#define MAX_FORCED 400
#define STEPS_PER_REVIEW 32
#define MANY_REJECTIONS 7 /* between two reviews */

/* Passes cost as much as steps, so a step outruns a delay only to be this many times as long. */
#define WORTH_PASSES 3
#define MAX_PASSES 6
#define LONGEST_GUESS 4 /* times the piece that is carried on */

#define LEAST_UNNORMALISED 8 /* steps */
#define CACHE_LINE 64

static double
get_shortest_step (const OcDelayLane *own)
{
  return SHORTEST_STEP * oc_delay_lane_get_slack (own);
}

/* Past value @k of the stages from @first to before @end, each of which has a piece and a time. */
static inline __attribute__ ((always_inline)) void
put_past_values (OcDelayLanes *self, guint lane, guint k, guint first, guint end,
                 OcPiece *const *pieces, const double *times)
{
  OcRange bounds = self->bounds[self->delays->delayed[k].variable];
  guint slot = oc_delay_lanes_get_slot (self, 0, self->places[k]), row = self->n + k;

#pragma GCC unroll 8
  for (guint stage = first; stage < end; stage++)
    {
      double value = oc_piece_evaluate (pieces[stage], slot, times[stage]);

      value = value < bounds.min ? bounds.min : value;
      self->points[stage][row].lane[lane] = value > bounds.max ? bounds.max : value;
    }
  for (guint vector = 1; vector < self->n_vectors; vector++)
#pragma GCC unroll 8
    for (guint stage = first; stage < end; stage++)
      self->points[stage][vector * self->width + row].lane[lane] =
          oc_piece_evaluate (pieces[stage], slot + vector * self->n_remembered, times[stage]);
  if (G_UNLIKELY (self->faint & oc_lane_bit (lane)))
    for (guint stage = first; stage < end; stage++)
      self->past_exponents[stage * self->width + row].lane[lane] =
          *oc_piece_get_exponent (pieces[stage], self->places[k]);
}

/* The lanes' pasts are more streams than the processor follows by itself. */
static inline void
prefetch (const char *memory, gsize size)
{
  for (gsize offset = 0; offset < size; offset += CACHE_LINE)
    __builtin_prefetch (memory + offset);
}

/* The last two stages are at one time. */
static void
repeat_past_values (OcDelayLanes *self, guint n_lanes)
{
  const guint last = OC_DELAY_LAST_STAGE;

  for (guint first = 0; first < self->n_vectors * self->width; first += self->width)
    for (guint row = first + self->n; row < first + self->width; row++)
      oc_linear_copy (n_lanes, self->points[last - 1][row].lane, self->points[last][row].lane);
  for (guint row = self->n; row < self->width && self->faint != 0; row++)
    self->past_exponents[last * self->width + row] =
        self->past_exponents[(last - 1) * self->width + row];
}

/* At a kink the past has two values. A step reads the earlier at its end, and the later at its
 * beginning. */
static void
look_up_stages (OcDelayLanes *self, guint lane)
{
  const OcDelayLane *own = &self->lanes[lane];
  const OcPast past = own->past;
  double slack = oc_delay_lane_get_slack (own), step = own->end - own->time;

  for (guint k = 0; k < self->delays->n_delayed; k++)
    {
      double from = own->time - own->delays[k];
      OcPiece *piece = own->delays[k] == own->longest_delay
                           ? oc_past_seek_near (&past, oc_past_get_first (&past), from - slack)
                           : oc_past_find (&past, from + slack);
      OcPiece *pieces[OC_DELAY_N_STAGES];
      double times[OC_DELAY_N_STAGES];

#pragma GCC unroll 8
      for (guint stage = 1; stage < OC_DELAY_LAST_STAGE; stage++)
        {
          times[stage] = from + oc_delay_nodes[stage] * step;
          pieces[stage] = oc_past_seek_near (&past, piece, times[stage] - slack);
        }
      put_past_values (self, lane, k, 1, OC_DELAY_LAST_STAGE, pieces, times);
      prefetch ((char *) piece + (OC_PAST_NEAR + 1) * past.piece_size, past.piece_size);
    }
  prefetch (past.end + past.piece_size, past.piece_size);
}

gboolean
oc_delay_lanes_refresh (OcDelayLanes *self, guint lane)
{
  OcDelayLane *own = &self->lanes[lane];
  double slack = oc_delay_lane_get_slack (own);
  OcFlowPoint point;

  self->faint |= oc_lane_bit (lane);
  for (guint k = 0; k < self->delays->n_delayed; k++)
    {
      guint i = self->delays->delayed[k].variable;
      double time = own->time - own->delays[k];
      OcPiece *piece = oc_past_find (&own->past, time + slack);

      put_past_values (self, lane, k, 0, 1, &piece, &time);
      if (own->delays[k] > slack)
        continue;

      self->past_exponents[self->n + k].lane[lane] = own->exponents[i];
      for (guint first = 0; first < self->n_vectors * self->width; first += self->width)
        self->points[0][first + self->n + k].lane[lane] = self->points[0][first + i].lane[lane];
    }
  oc_delay_lanes_evaluate_faint (self, lane, 0, own->time);

  own->is_stale = FALSE;
  oc_delay_lanes_attend_to (self, lane, &point);
  if (!oc_linear_is_finite (self->n, point.rate))
    own->exit = OC_EXIT_LEFT_DOMAIN;
  oc_evaluator_rhs (self->rules.evaluator, point.time, point.state, point.rate);
  own->has_limit = !oc_linear_is_finite (self->n, point.rate);
  return own->exit == OC_EXIT_NONE;
}

/* From the last try, or else the straight line on from the state. */
static inline void
append_piece (OcDelayLanes *self, guint lane, gboolean tried)
{
  OcDelayLane *own = &self->lanes[lane];
  double step = own->end - own->time;
  OcPiece *piece = oc_past_append (&own->past, own->time, 1 / step);

  for (guint place = 0; place < self->n_remembered; place++)
    {
      *oc_piece_get_exponent (piece, place) = own->exponents[self->remembered[place]];
      for (guint vector = 0; vector < self->n_vectors; vector++)
        {
          double *terms = piece->slots[oc_delay_lanes_get_slot (self, vector, place)];
          guint row = vector * self->width + self->remembered[place];

          for (guint k = 0; k < OC_QUARTIC_TERMS; k++)
            terms[k] = tried ? self->terms[k][row].lane[lane] : 0;
          if (!tried)
            {
              terms[0] = self->points[0][row].lane[lane];
              terms[1] = step * self->rates[0][row].lane[lane];
            }
        }
    }
}

static gboolean
outruns_delay (const OcDelayLane *own)
{
  return own->has_zero_delay
         || own->end - own->time > own->shortest_delay + oc_delay_lane_get_slack (own);
}

static void
pass_kinks (OcDelayLane *own)
{
  GArray *kinks = own->kinks;
  double now = own->time + 2 * oc_delay_lane_get_slack (own);

  while (kinks->len > 0 && g_array_index (kinks, double, kinks->len - 1) <= now)
    g_array_set_size (kinks, kinks->len - 1);
  own->is_stale |= own->next_kink > -INFINITY;
  own->next_kink = kinks->len > 0 ? g_array_index (kinks, double, kinks->len - 1) : INFINITY;
}

/* A step stops short of a pulse in the equations, and closes in on a jump by halves. */
static void
heed_forcing (OcDelayLanes *self, guint lane)
{
  OcDelayLane *own = &self->lanes[lane];
  OcFlowProbe *probe = self->rules.probe;
  OcFlowPoint point;

  oc_delay_lanes_attend_to (self, lane, &point);
  if (self->rules.pulses != NULL)
    {
      oc_pulses_move (self->rules.pulses, point.time, point.state, point.rate);
      own->end = oc_pulses_limit_step (self->rules.pulses, own->end);
    }
  while (probe->has_schedule && own->end - own->time > get_shortest_step (own)
         && oc_flow_probe_find_regime (probe, own->end)
                != oc_flow_probe_find_regime (probe, own->time))
    own->end = (own->time + own->end) / 2;
}

/* FALSE if the lane has ended. */
static gboolean
plan_step (OcDelayLanes *self, guint lane)
{
  OcDelayLane *own = &self->lanes[lane];
  double step = own->step, limit;

  if (own->time + 2 * oc_delay_lane_get_slack (own) >= own->next_kink)
    pass_kinks (own);
  for (guint i = 0; i < self->n; i++)
    if (G_UNLIKELY (own->exponents[i] != 0 || fabs (self->points[0][i].lane[lane]) < OC_FLOW_SMALL)
        && self->points[0][i].lane[lane] != 0)
      {
        oc_delay_lanes_rescale (self, lane);
        break;
      }
  if (own->is_stale && !oc_delay_lanes_refresh (self, lane))
    return FALSE;

  if (own->stride < INFINITY)
    step = fmin (step, oc_flow_longest_step (own->stride, own->time - own->start_time));
  if (step < WORTH_PASSES * own->shortest_delay)
    step = MIN (step, own->shortest_delay);
  limit = MIN (own->until, own->next_kink);
  own->end = MIN (own->time + MAX (step, get_shortest_step (own)), limit);
  if (self->rules.pulses != NULL || self->rules.probe->has_schedule)
    heed_forcing (self, lane);

  /* The last piece is the guess, unless it is too short to be carried so far. */
  own->has_guess = outruns_delay (own)
                   && (own->time == own->kink_time
                       || (own->end - own->time) * oc_past_get_last (&own->past)->inverse_length
                              > LONGEST_GUESS);
  if (own->has_guess)
    append_piece (self, lane, FALSE);
  return TRUE;
}

/* Whether the try, which is the last piece, bears out what its end read from inside it. */
static gboolean
agrees_with_guess (const OcDelayLanes *self, guint lane)
{
  const OcDelayLane *own = &self->lanes[lane];
  const OcRow *end = self->points[OC_DELAY_LAST_STAGE];
  OcPiece *piece = oc_past_get_last (&own->past);

  for (guint k = 0; k < self->delays->n_delayed; k++)
    for (guint vector = 0; vector < MIN (self->n_vectors, 2); vector++)
      {
        guint i = self->delays->delayed[k].variable, first = vector * self->width;
        guint slot = oc_delay_lanes_get_slot (self, vector, self->places[k]);
        double time = own->end - own->delays[k];
        double size = MAX (fabs (piece->slots[slot][0]), fabs (end[first + i].lane[lane]));
        double allowed = vector == 0 ? self->rules.tolerance * (size + OC_FLOW_TINY)
                                           + (own->end - own->time) * self->noise[i].lane[lane]
                                     : OC_DELAY_TANGENT_LENIENCE * self->rules.tolerance
                                           * (size + 1 / self->inverse_units[i].lane[lane]);

        if (time > own->time
            && fabs (oc_piece_evaluate (piece, slot, time) - end[first + self->n + k].lane[lane])
                   > allowed)
          return FALSE;
      }
  return TRUE;
}

static gboolean
is_blowing_up (const OcDelayLanes *self, guint lane)
{
  double horizon = OC_FLOW_INSTANT * get_shortest_step (&self->lanes[lane]);

  for (guint i = 0; i < self->n; i++)
    {
      double value = self->points[0][i].lane[lane];

      if (fabs (value) > 1 && horizon * self->rates[0][i].lane[lane] / value > 1)
        return TRUE;
    }
  return FALSE;
}

/* Even the shortest step has failed. */
static void
resolve_dead_end (OcDelayLanes *self, guint lane, OcExit otherwise)
{
  OcDelayLane *own = &self->lanes[lane];
  OcFlowPoint point;

  if (own->n_forced <= MAX_FORCED && oc_delay_lanes_drop_exponents (self, lane))
    return;

  oc_delay_lanes_attend_to (self, lane, &point);
  if (is_blowing_up (self, lane))
    own->exit = OC_EXIT_DIVERGED;
  else if (own->n_forced <= MAX_FORCED
           && oc_flow_rules_reach_boundary (&self->rules, &point,
                                            OC_FLOW_INSTANT * get_shortest_step (own), &own->exit))
    {
      oc_rows_write_lane (self->points[0], self->n, lane, point.state);
      own->is_stale = TRUE;
    }
  else
    own->exit = otherwise;
}

/* Rounding in the rates is allowed for, once it is seen to matter. */
static void
review (OcDelayLanes *self, guint lane)
{
  OcDelayLane *own = &self->lanes[lane];
  double noise[OC_MAX_VARIABLES];
  OcFlowPoint point;

  if (own->noisy || own->n_rejections >= MANY_REJECTIONS)
    {
      oc_delay_lanes_attend_to (self, lane, &point);
      own->noisy = oc_flow_rules_measure_noise (&self->rules, &point, own->step, TRUE, noise);
      oc_rows_write_lane (self->noise, self->n, lane, noise);
    }
  own->n_rejections = 0;
  if (oc_past_get_size (&own->past) > self->most_memory || own->time > OC_FLOW_HUGE)
    own->exit = OC_EXIT_UNRESOLVED;
}

static void
commit (OcDelayLanes *self, guint lane)
{
  OcDelayLane *own = &self->lanes[lane];

  for (guint i = 0; i < self->n; i++)
    {
      double before = self->rates[0][i].lane[lane];

      /* The last step's turn has been looked at by now. */
      if (own->turned & (1U << i))
        own->last_turn[i] = self->points[0][i].lane[lane];
      own->turned &= ~(1U << i);
      if (before != 0
          && !(copysign (1, before) * self->rates[OC_DELAY_LAST_STAGE][i].lane[lane] > 0))
        own->turned |= 1U << i;
      if (fabs (self->points[OC_DELAY_LAST_STAGE][i].lane[lane]) > OC_FLOW_HUGE)
        own->exit = OC_EXIT_DIVERGED;
    }
  for (guint row = 0; row < self->n_vectors * self->width; row++)
    {
      self->points[0][row].lane[lane] = self->points[OC_DELAY_LAST_STAGE][row].lane[lane];
      self->rates[0][row].lane[lane] = self->rates[OC_DELAY_LAST_STAGE][row].lane[lane];
    }
  oc_past_forget_before (&own->past, own->time - own->longest_delay);
  own->previous_time = own->time;
  own->time = own->end;

  /* This costs as much as the past is long. */
  if (self->n_vectors > 1 && ++own->n_unnormalised >= LEAST_UNNORMALISED
      && own->n_unnormalised * own->past.piece_size * 4 >= oc_past_get_size (&own->past))
    oc_delay_lanes_orthonormalise (self, lane);
}

static void
control_step (OcDelayLane *own, double factor, gboolean accepted)
{
  double taken = own->end - own->time;
  gboolean may_grow = accepted && !own->was_rejected && own->n_passes < MAX_PASSES - 2;
  double next = taken * CLAMP (factor, OC_FLOW_MIN_FACTOR, may_grow ? OC_FLOW_MAX_FACTOR : 1);

  own->step = accepted && taken < OC_FLOW_CUT_SHORT * own->step ? MAX (next, own->step) : next;
  own->was_rejected = !accepted;
  own->n_rejections += !accepted;
  own->n_passes = 0;
}

/* TRUE if the lane has moved. A jump in the rates is crossed by a step of the shortest length,
 * whatever its error. */
static gboolean
conclude (OcDelayLanes *self, guint lane)
{
  OcDelayLane *own = &self->lanes[lane];
  double error = self->error.lane[lane], factor = OC_FLOW_SAFETY * self->factor.lane[lane];
  gboolean valid = error < OC_DELAY_INVALID, accepted = error <= 1, forced;

  if (own->has_guess)
    oc_past_drop_last (&own->past);
  append_piece (self, lane, TRUE);
  if (valid && outruns_delay (own) && !agrees_with_guess (self, lane))
    {
      own->has_guess = ++own->n_passes < MAX_PASSES;
      if (own->has_guess)
        return FALSE;
      accepted = FALSE;
      factor = MIN (factor, 0.5);
    }
  own->has_guess = FALSE;

  forced = !accepted && own->end - own->time < 2 * get_shortest_step (own);
  own->n_forced = forced ? own->n_forced + 1 : accepted ? 0 : own->n_forced;
  accepted |= forced && valid && own->n_forced <= MAX_FORCED && !is_blowing_up (self, lane);
  control_step (own, factor, accepted);
  if (accepted)
    commit (self, lane);
  else
    oc_past_drop_last (&own->past);

  if (forced && !accepted)
    resolve_dead_end (self, lane, valid ? OC_EXIT_UNRESOLVED : OC_EXIT_LEFT_DOMAIN);
  if (++own->n_steps % STEPS_PER_REVIEW == 0)
    review (self, lane);
  return accepted;
}

guint64
oc_delay_lanes_advance (OcDelayLanes *self, guint64 active)
{
  guint64 moved = 0, faint = 0;
  guint n_lanes;

  for (guint64 left = active; left != 0;)
    {
      guint lane = oc_lane_take (&left);
      OcDelayLane *own = &self->lanes[lane];

      if (own->n_passes == 0 && !plan_step (self, lane))
        active &= ~oc_lane_bit (lane);
      else if (own->time <= own->faint_until || own->has_limit)
        faint |= oc_lane_bit (lane);
      self->time.lane[lane] = own->time;
      self->step.lane[lane] = own->end - own->time;
    }
  if (active == 0)
    return 0;

  self->faint = faint;
  for (guint64 left = active; left != 0;)
    look_up_stages (self, oc_lane_take (&left));
  n_lanes = oc_lanes_cover (active);
  repeat_past_values (self, n_lanes);
  self->try_step (self, n_lanes);
  for (guint64 left = active; left != 0;)
    {
      guint lane = oc_lane_take (&left);

      moved |= (guint64) conclude (self, lane) << lane;
    }
  return moved;
}
