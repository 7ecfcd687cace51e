/* When a lane is better off with another method: that of the stiff kernel where it can be, and else
 * the single integrator. */

#include "eval/ode-batch/oc-flow-batch-private.h"
#include "eval/ode/oc-forcing.h"

#define STIFF_STEP 2.7 /* times the largest eigenvalue; the method is stable up to 4.6 */

/* A change pays where a lane creeps, by less than a share of its values between reviews, and has
 * long done so or has far to go. A step of the stiff kernel costs as much as a few explicit ones,
 * and an implicit step of the single integrator as much as hundreds. Tangents shorten explicit
 * steps even where nothing is stiff. */
typedef struct
{
  OcLaneMethod method;
  double creeping;
  double far_to_go; /* steps */
  guint many_reviews;
} Terms;

static const Terms stiff_kernel_terms = { OC_LANE_STIFF, 0.2, 2000, 30 };
static const Terms single_terms = { OC_LANE_ALONE, 0.005, 20000, 200 };
static const Terms tangent_terms = { OC_LANE_STIFF, 0.02, 2000, 30 };

#define JITTER 100     /* tolerances: the most that a step at the edge of stability moves at rest */
#define DETOUR 3       /* the way at the present speed, over the way that was made */
#define BRISK_TURN 0.1 /* radians in a step */

#define FEW_REVIEWS 3
#define CHATTERING_STEP 1e-2                       /* of the longest */
#define STEPS_AHEAD (4 * OC_FLOW_STEPS_PER_REVIEW) /* a stiff lane takes so many to its next */
#define LEAST_GAIN 4 /* by which a forcing must allow the step to grow */

static gboolean
is_stiff (const OcFlowBatch *self, guint lane)
{
  const OcFlowLanes *rows = &self->rows;

  return rows->step.lane[lane] * rows->stiffness.lane[lane] > STIFF_STEP
         || ((rows->with_tangents & oc_lane_bit (lane))
             && rows->state_error.lane[lane] < OC_FLOW_IDLE_ERROR);
}

/* Whether it has turned since the last review. A slow spiral hardly moves, and yet no method could
 * take much longer steps along it. */
static gboolean
swings (const OcFlowBatch *self, guint lane, guint variable)
{
  const OcFlowLanes *rows = &self->rows;
  const OcFlowLane *own = &self->lanes[lane];
  double value = rows->state[variable].lane[lane],
         speed = fabs (rows->stages[0][variable].lane[lane]);

  return speed * rows->step.lane[lane] > JITTER * rows->tolerance * fabs (value)
         && speed * (rows->time.lane[lane] - own->review_time)
                > DETOUR * fabs (value - own->reviewed[variable]);
}

/* A variable whose rate jumps may hover about zero, where nothing is small beside it. */
static gboolean
is_creeping (const OcFlowBatch *self, guint lane, const Terms *terms)
{
  guint32 jumping = self->rules.probe->jumping;

  for (guint i = 0; i < self->rows.n; i++)
    {
      double value = self->rows.state[i].lane[lane];

      if ((fabs (value - self->lanes[lane].reviewed[i]) > terms->creeping * fabs (value)
           || swings (self, lane, i))
          && self->rows.noise[i].lane[lane] == 0 && !(jumping & (1u << i)))
        return FALSE;
    }
  return TRUE;
}

/* At a weak focus the orbit rests, but its first tangent goes on turning, which every method has to
 * follow. One that mostly shrinks can be stepped over. */
static gboolean
has_turning_tangent (const OcFlowBatch *self, guint lane)
{
  const OcFlowLanes *rows = &self->rows;
  const OcFlowLane *own = &self->lanes[lane];
  double tangent[OC_MAX_VARIABLES], rate[OC_MAX_VARIABLES], square, along, turning, decay;

  if (!(rows->with_tangents & oc_lane_bit (lane)))
    return FALSE;
  for (guint i = 0; i < rows->n; i++)
    {
      tangent[i] = rows->state[rows->n + i].lane[lane] / own->units[i];
      rate[i] = rows->stages[0][rows->n + i].lane[lane] / own->units[i];
    }
  square = oc_linear_dot (rows->n, tangent, tangent);
  along = oc_linear_dot (rows->n, tangent, rate) / square;
  oc_linear_add (rows->n, rate, -along, tangent, rate);
  turning = sqrt (oc_linear_dot (rows->n, rate, rate) / square);
  decay = -log (rows->stretch[0].lane[lane]) / (rows->time.lane[lane] - own->review_time);
  return turning * rows->step.lane[lane] > BRISK_TURN && turning > 2 * decay;
}

static gboolean
could_go_faster (const OcFlowBatch *self, guint lane, const Terms *terms)
{
  return LEAST_GAIN * self->rows.step.lane[lane] < self->rows.step_cap.lane[lane]
         && is_creeping (self, lane, terms) && !has_turning_tangent (self, lane);
}

static const Terms *
choose_terms (const OcFlowBatch *self, guint lane)
{
  if (self->lanes[lane].noisy
      || (self->rules.probe->jumping != 0 && !(self->held & oc_lane_bit (lane))))
    return &single_terms;
  return self->rows.with_tangents & oc_lane_bit (lane) ? &tangent_terms : &stiff_kernel_terms;
}

/* To cross a threshold takes a review or two of short steps. Along one they never end. This
 * finds a lane that is caught at zero, where no distance is small. */
static gboolean
is_sliding (OcFlowBatch *self, guint lane, gboolean stumbles)
{
  OcFlowLane *own = &self->lanes[lane];
  double step = self->rows.step.lane[lane];
  double share = stumbles ? CHATTERING_STEP : sqrt (self->rows.tolerance);

  own->longest = fmax (own->longest, step);
  own->n_chattering = step < share * own->longest ? own->n_chattering + 1 : 0;
  return own->n_chattering > 2 * FEW_REVIEWS;
}

OcLaneMethod
oc_flow_batch_choose_method (OcFlowBatch *self, guint lane)
{
  const OcFlowLanes *rows = &self->rows;
  OcFlowLane *own = &self->lanes[lane];
  double to_go = OC_FLOW_EXPLICIT_SHARE * (rows->until.lane[lane] - rows->time.lane[lane])
                 / rows->step.lane[lane];
  gboolean stumbles = rows->n_rejections.lane[lane] >= OC_FLOW_MANY_REJECTIONS;
  const Terms *terms = choose_terms (self, lane);

  if (self->rules.probe->jumping != 0 && is_sliding (self, lane, stumbles))
    return OC_LANE_ALONE;

  if (self->stiff & oc_lane_bit (lane))
    {
      gboolean troubled = stumbles || could_go_faster (self, lane, &single_terms);

      own->n_troubled = troubled ? own->n_troubled + 1 : 0;
      return own->n_troubled < FEW_REVIEWS ? OC_LANE_STIFF : OC_LANE_ALONE;
    }

  if ((stumbles || is_stiff (self, lane)) && could_go_faster (self, lane, terms))
    own->n_troubled++;
  else
    own->n_troubled /= 2;

  if (own->n_troubled
      < (isfinite (to_go) && to_go > terms->far_to_go ? FEW_REVIEWS : terms->many_reviews))
    return OC_LANE_EXPLICIT;

  own->n_troubled = 0;
  return terms->method;
}

/* A periodic forcing is looked through once, and any other as the lane comes to it. */
static gboolean
has_pulse_ahead (OcFlowBatch *self, guint lane)
{
  OcFlowLane *own = &self->lanes[lane];
  double cap = self->rows.step_cap.lane[lane], period = 0;
  OcRange times = { own->clear_until - cap, self->rows.time.lane[lane] + STEPS_AHEAD * cap };
  OcFlowPoint point;

  if (times.max <= own->clear_until)
    return FALSE;

  oc_flow_batch_attend_to (self, lane, &point);
  if (own->clear_until == own->start_time)
    period = oc_forcing_find_period (self->rules.model, own->parameters);
  times.max = period > 0 ? point.time + period : times.max + OC_FLOW_STEPS_PER_REVIEW * cap;
  own->clear_until = period > 0 ? INFINITY : times.max;
  oc_pulses_move (self->rules.pulses, point.time, point.state, point.rate);
  return oc_pulses_lie_within (self->rules.pulses, times, cap);
}

/* In rates that divide by small variables, their products underflow long before they do. */
static gboolean
nears_singularity (OcFlowBatch *self, guint lane)
{
  OcFaint state[OC_MAX_VARIABLES];
  gboolean any_small = FALSE;
  OcFlowPoint point;

  for (guint i = 0; i < self->rows.n; i++)
    {
      double value = self->rows.state[i].lane[lane];

      any_small |= value != 0 && fabs (value) < OC_FLOW_SMALL;
    }
  if (!any_small)
    return FALSE;

  oc_flow_batch_attend_to (self, lane, &point);
  oc_flow_batch_widen (self, lane, state);
  return oc_flow_rules_is_singular (&self->rules, point.time, state);
}

/* Unless it is held, the kernels only chatter along a threshold, a few tolerances from it. */
static gboolean
is_caught (OcFlowBatch *self, guint lane)
{
  OcFlowPoint point;

  oc_flow_batch_attend_to (self, lane, &point);
  return oc_sliding_is_caught (&self->field, &point, OC_FLOW_INSTANT * self->rows.tolerance);
}

gboolean
oc_flow_batch_needs_care (OcFlowBatch *self, guint lane)
{
  return nears_singularity (self, lane)
         || (self->field.thresholds != NULL && !(self->held & oc_lane_bit (lane))
             && is_caught (self, lane))
         || (self->rules.pulses != NULL && has_pulse_ahead (self, lane));
}
