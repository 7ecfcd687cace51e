/* Finds the steps that have passed a threshold, or the end of sliding. The levels at a step's ends
 * clear nearly all. Any other is searched along its interpolant, and is taken again up to the
 * first place at which a level leaves its range. */

#include "eval/ode-batch/oc-flow-batch-private.h"
#include "eval/vm/oc-lanes-private.h"
#include "eval/vm/oc-vector.h"
#include "model/base/oc-bracket.h"

#define N_SAMPLES 8
#define N_DIP_TRIES 3
#define CLOSE_CALL 0.25   /* of a margin's change over the step */
#define LANDING_ERROR 0.1 /* tolerances, of the same */
#define MAX_LANDING_TRIES 40

#define AT(row) (*(OcVector *) &(row).lane[lane])

struct _OcThresholdWatch
{
  OcRow before[2 * OC_MAX_HELD_THRESHOLDS]; /* the watch's numbers, where the step began */
  OcRow after[2 * OC_MAX_HELD_THRESHOLDS];
  OcRow lower[OC_MAX_HELD_THRESHOLDS]; /* the ends of each level's range, or infinite */
  OcRow upper[OC_MAX_HELD_THRESHOLDS];
  guint64 landing; /* the lanes that may have a landing ahead */
  OcRow *tangents; /* those, their rates, their stretch and their growth, likewise */
  guint count;
  OcRunner *on_rows;
  OcRunner *at_point;
  OcEvaluator *evaluator;
};

OcThresholdWatch *
oc_threshold_watch_new (const OcHeldFlow *flow, guint n_thresholds, OcLanes *lanes,
                        const double *parameters)
{
  OcThresholdWatch *self = g_aligned_alloc0 (1, sizeof (OcThresholdWatch), _Alignof(OcRow));
  guint n = oc_program_get_model (flow->program)->n_variables;

  self->count = n_thresholds;
  self->tangents = oc_rows_new (n * (2 * n + 2));
  self->evaluator = oc_evaluator_new (flow->program, parameters);
  self->on_rows =
      oc_runner_new (flow->watch, OC_LAYOUT_ROWS, (void *) oc_lanes_get_parameters (lanes));
  self->at_point = oc_runner_new (flow->watch, OC_LAYOUT_POINT,
                                  (void *) oc_evaluator_get_parameters (self->evaluator));
  return self;
}

void
oc_threshold_watch_free (OcThresholdWatch *self)
{
  oc_runner_free (self->on_rows);
  oc_runner_free (self->at_point);
  oc_evaluator_free (self->evaluator);
  g_aligned_free (self->tangents);
  g_aligned_free (self);
}

static void
attend_to (OcThresholdWatch *self, const double *parameters)
{
  oc_evaluator_set_parameters (self->evaluator, parameters);
  self->at_point->stale = TRUE;
}

OcEvaluator *
oc_threshold_watch_begin (OcThresholdWatch *self, guint lane, const double *parameters,
                          const OcFlowPoint *point)
{
  double numbers[2 * OC_MAX_HELD_THRESHOLDS];

  attend_to (self, parameters);
  self->on_rows->stale = TRUE;
  oc_runner_run (self->at_point, 1, &point->time, point->state, numbers, NULL);
  oc_rows_write_lane (self->before, 2 * self->count, lane, numbers);
  return self->evaluator;
}

void
oc_threshold_watch_set_range (OcThresholdWatch *self, guint lane, guint threshold, OcRange range)
{
  self->lower[threshold].lane[lane] = range.min;
  self->upper[threshold].lane[lane] = range.max;
}

static inline void
copy_rows (const OcRow *from, guint count, guint n_lanes, OcRow *to)
{
  for (guint k = 0; k < count; k++)
    for (guint lane = 0; lane < n_lanes; lane += OC_LANE_GROUP)
      memcpy (&to[k].lane[lane], &from[k].lane[lane], OC_LANE_GROUP * sizeof (double));
}

void
oc_threshold_watch_mark (OcThresholdWatch *self, const OcFlowLanes *rows, guint64 lanes)
{
  guint count = rows->n * rows->n_tangents, n_lanes = oc_lanes_cover (lanes);

  if (rows->with_tangents == 0)
    return;
  copy_rows (rows->state + rows->n, count, n_lanes, self->tangents);
  copy_rows (rows->stages[0] + rows->n, count, n_lanes, self->tangents + count);
  copy_rows (rows->stretch, rows->n_tangents, n_lanes, self->tangents + 2 * count);
  copy_rows (rows->growth, rows->n_tangents, n_lanes, self->tangents + 2 * count + rows->n);
}

static void
copy_lane (const OcRow *from, guint count, guint lane, OcRow *to)
{
  for (guint k = 0; k < count; k++)
    to[k].lane[lane] = from[k].lane[lane];
}

static void
take_back (const OcThresholdWatch *self, OcFlowLanes *rows, guint lane)
{
  guint n = rows->n, count = n * rows->n_tangents;

  rows->time.lane[lane] = rows->previous_time.lane[lane];
  copy_lane (rows->previous_state, n, lane, rows->state);
  copy_lane (rows->previous_rate, n, lane, rows->stages[0]);
  if (!(rows->with_tangents & oc_lane_bit (lane)))
    return;
  copy_lane (self->tangents, count, lane, rows->state + n);
  copy_lane (self->tangents + count, count, lane, rows->stages[0] + n);
  copy_lane (self->tangents + 2 * count, rows->n_tangents, lane, rows->stretch);
  copy_lane (self->tangents + 2 * count + n, rows->n_tangents, lane, rows->growth);
}

/* One end of a level's range, in one lane's last step. */
typedef struct
{
  OcFlowBatch *batch;
  guint lane;
  guint threshold;
  double step;
  double sign; /* 1 for the lower end, and -1 for the upper */
  double border;
} Limit;

/* How far the level is within it, at the share @s of the step. */
static double
measure_margin (const Limit *self, double s)
{
  OcFlowBatch *batch = self->batch;
  double time = batch->rows.previous_time.lane[self->lane] + s * self->step;
  double state[OC_MAX_VARIABLES], numbers[2 * OC_MAX_HELD_THRESHOLDS];

  oc_flow_batch_interpolate (&batch->batch, self->lane, time, state);
  oc_runner_run (batch->watch->at_point, 1, &time, state, numbers, NULL);
  return self->sign * (numbers[2 * self->threshold] - self->border);
}

/* Whether Hermite's cubic keeps well clear, or only ever moves one way (Fritsch and Carlson). */
static inline gboolean
is_clear (double from, double to, double first_change, double last_change)
{
  double change = to - from;
  double bend = fabs (first_change - change) + fabs (last_change - change);

  return MIN (from, to) > bend / 2 || (to > 0 && bend <= fabs (change));
}

/* A step that begins on the border has a root there too, which halving leaves behind. */
static double
find_root (const Limit *self, OcBracket shares)
{
  double band = LANDING_ERROR * self->batch->rows.tolerance * (shares.values[0] - shares.values[1]);
  gboolean halves = shares.ends[0] == 0 && shares.values[0] <= band;

  for (guint n_tries = 0; n_tries < MAX_LANDING_TRIES; n_tries++)
    {
      double s = halves ? oc_bracket_get_middle (&shares) : oc_bracket_get_false_position (&shares);
      double margin = measure_margin (self, s);

      if (!halves && !(fabs (margin) > band))
        return s;
      halves &= oc_bracket_narrow (&shares, s, margin) == 1;
    }
  return shares.ends[0];
}

/* A share at which the margin is negative, near the least of its three @samples round @s; NaN if
 * parabolas through ever closer samples find none. */
static double
find_dip (const Limit *self, const double samples[3], double s, double span)
{
  double near[3] = { samples[0], samples[1], samples[2] }, width = 1.0 / N_SAMPLES;

  for (guint n_tries = 0; n_tries < N_DIP_TRIES; n_tries++)
    {
      double slope = (near[2] - near[0]) / 2, bend = near[2] + near[0] - 2 * near[1];
      double shift = -slope / bend;

      if (!(bend > 0 && fabs (shift) <= 1 && near[1] + slope * shift / 2 < CLOSE_CALL * span))
        break;
      s += shift * width;
      if ((near[1] = measure_margin (self, s)) < 0)
        return s;

      width = fmin (width / N_SAMPLES, fmin (s, 1 - s));
      span /= N_SAMPLES * N_SAMPLES;
      near[0] = measure_margin (self, s - width);
      near[2] = measure_margin (self, s + width);
    }
  return NAN;
}

/* The first share of the step at which the margin falls below 0; infinite if there is none. */
static double
search (const Limit *self, double from, double to)
{
  double margins[N_SAMPLES + 1] = { from };
  OcRange seen = { MIN (from, to), MAX (from, to) };

  for (guint k = 1; k <= N_SAMPLES; k++)
    {
      double s = (double) k / N_SAMPLES, dip = NAN;

      margins[k] = k < N_SAMPLES ? measure_margin (self, s) : to;
      oc_range_include (&seen, margins[k]);
      if (margins[k] < 0)
        return find_root (self,
                          oc_bracket_make (s - 1.0 / N_SAMPLES, margins[k - 1], s, margins[k]));
      if (k > 1)
        dip = find_dip (self, margins + k - 2, s - 1.0 / N_SAMPLES, oc_range_span (seen));
      if (!isnan (dip))
        return find_root (self, oc_bracket_make (s - 2.0 / N_SAMPLES, margins[k - 2], dip,
                                                 measure_margin (self, dip)));
    }
  return INFINITY;
}

/* The same where the step's ends are enough to show that there is none. Rounding may have left the
 * lane just outside its range, which is then widened. */
static inline double
find_passage (Limit *self)
{
  const OcThresholdWatch *watch = self->batch->watch;
  const OcRow *before = &watch->before[2 * self->threshold];
  const OcRow *after = &watch->after[2 * self->threshold];
  double from = self->sign * (before[0].lane[self->lane] - self->border), to;
  double first_change = self->sign * self->step * before[1].lane[self->lane];
  double last_change = self->sign * self->step * after[1].lane[self->lane];

  if (from < 0)
    {
      self->border = before[0].lane[self->lane];
      from = 0;
    }
  to = self->sign * (after[0].lane[self->lane] - self->border);
  if (G_LIKELY (is_clear (from, to, first_change, last_change)))
    return INFINITY;

  attend_to (self->batch->watch, self->batch->lanes[self->lane].parameters);
  if (to < 0 && fabs (first_change - to + from) + fabs (last_change - to + from) <= from - to)
    return find_root (self, oc_bracket_make (0, from, 1, to));
  return search (self, from, to);
}

/* Notes in the lane what its last step reached first, and returns that share of the step. */
static double
find_first_passage (OcFlowBatch *self, guint lane, double step)
{
  OcFlowLane *own = &self->lanes[lane];
  double first = INFINITY;

  for (guint k = 0; k < self->watch->count; k++)
    for (int rises = FALSE; rises <= TRUE; rises++)
      {
        double border = (rises ? self->watch->upper : self->watch->lower)[k].lane[lane];
        double s = isinf (border)
                       ? INFINITY
                       : find_passage (&(Limit){ self, lane, k, step, rises ? -1 : 1, border });

        if (s < first)
          {
            first = s;
            own->reached = k;
            own->rises = rises;
          }
      }
  return first;
}

/* The lanes whose levels have all kept well within their ranges, by the first test of is_clear().
 */
static guint64
find_clear (const OcThresholdWatch *self, const OcFlowLanes *rows, guint n_lanes)
{
  guint64 clear = 0;

  for (guint lane = 0; lane < n_lanes; lane += OC_VECTOR_LANES)
    {
      OcVector step = AT (rows->time) - AT (rows->previous_time);
      OcMask all = oc_mask_from_bits (G_MAXUINT64);

      for (guint k = 0; k < self->count; k++)
        {
          OcVector from = AT (self->before[2 * k]), to = AT (self->after[2 * k]);
          OcVector bend = oc_vector_abs (step * AT (self->before[2 * k + 1]) - (to - from))
                          + oc_vector_abs (step * AT (self->after[2 * k + 1]) - (to - from));

          all &= oc_vector_less (bend / 2,
                                 oc_vector_min (oc_vector_min (from, to) - AT (self->lower[k]),
                                                AT (self->upper[k]) - oc_vector_max (from, to)));
        }
      clear |= oc_mask_get_bits (all) << lane;
    }
  return clear;
}

/* For the @lanes whose steps have met nothing. */
static void
move_on (OcFlowBatch *self, guint64 lanes, guint n_lanes)
{
  OcThresholdWatch *watch = self->watch;

  for (guint lane = 0; lane < n_lanes; lane += OC_VECTOR_LANES)
    {
      OcMask moves = oc_mask_from_bits (lanes >> lane);

      for (guint k = 0; k < 2 * watch->count; k++)
        AT (watch->before[k]) =
            oc_vector_select (moves, AT (watch->after[k]), AT (watch->before[k]));
      for (guint k = 0; k < watch->count; k++)
        {
          OcMask is_open =
              oc_vector_less (oc_vector_splat (1), AT (watch->upper[k]) - AT (watch->lower[k]));

          AT (self->reach[k]) = oc_vector_max (
              oc_vector_keep (moves & is_open, oc_vector_abs (AT (watch->after[2 * k]))),
              AT (self->reach[k]));
        }
    }
}

guint64
oc_flow_batch_watch (OcFlowBatch *self, guint64 moved, guint64 *out_landed)
{
  OcThresholdWatch *watch = self->watch;
  OcFlowLanes *rows = &self->rows;
  guint n_lanes = oc_lanes_cover (moved);
  guint64 taken_back = 0, clear;

  oc_runner_run (watch->on_rows, n_lanes, &rows->time, rows->state, watch->after, NULL);
  clear = find_clear (watch, rows, n_lanes) & moved & ~watch->landing;
  for (moved &= ~clear; moved != 0;)
    {
      guint lane = oc_lane_take (&moved);
      OcFlowLane *own = &self->lanes[lane];
      double from = rows->previous_time.lane[lane], step = rows->time.lane[lane] - from, share;

      if (isnan (own->landing))
        watch->landing &= ~oc_lane_bit (lane);
      if (rows->time.lane[lane] == own->landing)
        *out_landed |= oc_lane_bit (lane);
      else if ((share = find_first_passage (self, lane, step)) == INFINITY)
        clear |= oc_lane_bit (lane);
      else
        {
          take_back (watch, rows, lane);
          taken_back |= oc_lane_bit (lane);
          watch->landing |= oc_lane_bit (lane);
          own->wanted = step;
          own->landing = from + (rows->step.lane[lane] = share * step);
          if (share * step <= oc_flow_shortest_step (from))
            oc_flow_batch_pass_threshold (self, lane);
        }
    }
  move_on (self, clear, n_lanes);
  return taken_back;
}
