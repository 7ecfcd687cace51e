#pragma once

/* What the explicit and the stiff kernel share: how a try of a step begins, and how it is accepted
 * and kept. */

#include "eval/ode-batch/oc-flow-lanes.h"
#include "eval/vm/oc-vector.h"

#define LEAST_ERROR 1e-30
#define GREATEST_ERROR 1e30

/* A store to a row might change anything in OcFlowLanes, for all that the compiler knows. What the
 * loops need is copied here, where it can stay in registers. */
typedef struct
{
  OcFlowLanes *rows;
  guint64 active;
  guint n_lanes;
  guint n;
  guint n_rows; /* in a vector */
  OcRow *state;
  OcRow *trial;
  OcRow *stages[OC_FLOW_N_STIFF_STAGES];
} Attempt;

OC_INLINE OcVector *
at (const OcRow *row, guint lane)
{
  return (OcVector *) &row->lane[lane];
}

OC_INLINE void
assign (OcMask where, OcVector *target, OcVector value)
{
  *target = oc_vector_select (where, value, *target);
}

OC_INLINE OcMask
is_positive (OcVector a)
{
  return oc_vector_less (oc_vector_splat (0), a);
}

/* Each lane's bit is moved into the exponent of a double. */
OC_INLINE OcMask
is_active (const Attempt *attempt, guint lane)
{
  static const _Alignas(64) guint64 bits[OC_LANE_GROUP] = { 1, 2, 4, 8, 16, 32, 64, 128 };

  return is_positive (
      (OcVector) ((*(const OcVectorBits *) bits & (attempt->active >> lane)) << OC_FRACTION_BITS));
}

OC_INLINE Attempt
begin_attempt (OcFlowLanes *rows, guint64 active, OcRow *const *stages, guint n_stages)
{
  Attempt attempt = {
    .rows = rows,
    .active = active,
    .n_lanes = oc_lanes_round_up (OC_LANES - __builtin_clzll (active)),
    .n = rows->n,
    .n_rows = rows->n * (active & rows->with_tangents ? rows->n_tangents + 1 : 1),
    .state = rows->state,
    .trial = rows->trial,
  };

  for (guint stage = 0; stage < n_stages; stage++)
    attempt.stages[stage] = stages[stage];

  for (guint lane = 0; lane < attempt.n_lanes; lane += OC_VECTOR_LANES)
    {
      OcVector time = *at (&rows->time, lane);
      OcVector end = oc_vector_min (time + *at (&rows->step, lane), *at (&rows->until, lane));

      end = oc_vector_select (is_active (&attempt, lane), end, time);
      *at (&rows->trial_time, lane) = end;
      *at (&rows->trial_step, lane) = end - time;
    }
  return attempt;
}

/* Fills in and returns @time, at this @share of the step; NULL for a model that does not use it. */
OC_INLINE const OcRow *
find_stage_time (const Attempt *attempt, double share, OcRow *time)
{
  const OcFlowLanes *rows = attempt->rows;

  if (oc_model_has (rows->model, OC_AUTONOMOUS))
    return NULL;
  for (guint lane = 0; lane < attempt->n_lanes; lane += OC_VECTOR_LANES)
    *at (time, lane) = *at (&rows->time, lane) + share * *at (&rows->trial_step, lane);
  return time;
}

/* Of the first @count stages. */
OC_INLINE OcVector
combine (const Attempt *attempt, const double *factors, guint count, guint row, guint lane)
{
  OcVector sum = factors[0] * *at (&attempt->stages[0][row], lane);

#pragma GCC unroll 8
  for (guint stage = 1; stage < count; stage++)
    if (factors[stage] != 0)
      sum += factors[stage] * *at (&attempt->stages[stage][row], lane);
  return sum;
}

/* The greater error, where NaN counts as the greatest. */
OC_INLINE OcVector
worse (OcVector known, OcVector error)
{
  return oc_vector_max (known, oc_vector_min (error, oc_vector_splat (GREATEST_ERROR)));
}

/* Variable @i's @error as a multiple of what is allowed, which includes this much @noise. */
OC_INLINE OcVector
weigh_error (const Attempt *attempt, guint i, guint lane, OcVector error, OcVector noise)
{
  const OcFlowLanes *rows = attempt->rows;
  OcVector reached = *at (&attempt->trial[i], lane);
  OcVector size =
      oc_vector_max (oc_vector_abs (*at (&attempt->state[i], lane)), oc_vector_abs (reached));

  return oc_vector_select (oc_vector_within (reached, rows->bounds[i].min, rows->bounds[i].max),
                           oc_vector_abs (error)
                               / (rows->tolerance * (size + OC_FLOW_TINY) + noise),
                           oc_vector_splat (GREATEST_ERROR));
}

/* Roughly @error to the power -1/5. The bits of a double, read as a whole number, are nearly its
 * logarithm; unlike pow(), this is quick and alike on every CPU. */
OC_INLINE OcVector
find_step_factor (OcVector error)
{
  OcVectorBits one = (OcVectorBits) oc_vector_splat (1), bits = (OcVectorBits) error;

  return (OcVector) (one + (one >> 3) + (one >> 4) - (bits >> 3) - (bits >> 4));
}

OC_INLINE void
control_step (OcFlowLanes *rows, guint lane, OcVector error, OcMask active, OcMask accepted)
{
  OcVector taken = *at (&rows->trial_step, lane), wanted = *at (&rows->step, lane);
  OcVector factor = oc_vector_max (OC_FLOW_SAFETY * find_step_factor (error),
                                   oc_vector_splat (OC_FLOW_MIN_FACTOR));
  OcVector next = taken * oc_vector_min (factor, *at (&rows->may_grow, lane));

  assign (accepted & oc_vector_less (taken, OC_FLOW_CUT_SHORT * wanted), &next,
          oc_vector_max (next, wanted));
  assign (active, at (&rows->step, lane), oc_vector_min (next, *at (&rows->step_cap, lane)));
  assign (active, at (&rows->may_grow, lane),
          oc_vector_select (accepted, oc_vector_splat (OC_FLOW_MAX_FACTOR), oc_vector_splat (1)));
  assign (accepted, at (&rows->longest, lane), oc_vector_max (taken, *at (&rows->longest, lane)));
}

/* The rates at the trial are in the last of the explicit stages. */
OC_INLINE void
commit (const Attempt *attempt, guint lane, OcMask accepted, OcFlowNews *news)
{
  OcFlowLanes *rows = attempt->rows;
  OcRow *rate = rows->stages[0], *trial_rate = rows->stages[OC_FLOW_N_STAGES - 1];
  OcVector zero = { 0 };

  for (guint i = 0; i < attempt->n; i++)
    {
      OcVector before = *at (&rate[i], lane), after = *at (&trial_rate[i], lane);
      OcVector from = *at (&attempt->state[i], lane), to = *at (&attempt->trial[i], lane);
      OcMask turned = (oc_vector_less (zero, before) & oc_vector_less_equal (after, zero))
                      | (oc_vector_less (before, zero) & oc_vector_less_equal (zero, after));
      OcMask extreme = is_positive (oc_vector_abs (to))
                       & oc_vector_beyond (oc_vector_abs (to), OC_FLOW_TINY, OC_FLOW_HUGE);

      news->turned[i] |= oc_mask_get_bits (accepted & turned) << lane;
      news->extreme |= oc_mask_get_bits (accepted & extreme) << lane;
      assign (accepted, at (&rows->previous_state[i], lane), from);
      assign (accepted, at (&rows->previous_rate[i], lane), before);
      *at (&attempt->state[i], lane) = oc_vector_select (accepted, to, from);
      *at (&rate[i], lane) = oc_vector_select (accepted, after, before);
    }
  assign (accepted, at (&rows->previous_time, lane), *at (&rows->time, lane));
  assign (accepted, at (&rows->time, lane), *at (&rows->trial_time, lane));
}

/* Keeps the trial where its @error allows, and returns those lanes. A try counts as @share steps.
 */
OC_INLINE OcMask
conclude (const Attempt *attempt, guint lane, OcVector error, double share, OcFlowNews *news)
{
  OcFlowLanes *rows = attempt->rows;
  OcMask active = is_active (attempt, lane);
  OcMask accepted = active & oc_vector_less_equal (error, oc_vector_splat (1));
  OcVector *countdown = at (&rows->countdown, lane), *n_rejections = at (&rows->n_rejections, lane);
  OcVector *allowance = at (&rows->allowance, lane);
  OcVector time, instant;

  control_step (rows, lane, error, active, accepted);
  commit (attempt, lane, accepted, news);
  assign (active, countdown, *countdown - share);
  assign (active, allowance, *allowance - share);
  assign (active & ~accepted, n_rejections, *n_rejections + share);

  time = *at (&rows->time, lane);
  instant = OC_FLOW_INSTANT
            * (rows->tolerance * *at (&rows->longest, lane) + DBL_EPSILON * oc_vector_abs (time));
  news->moved |= oc_mask_get_bits (accepted) << lane;
  news->instant |=
      oc_mask_get_bits (active & oc_vector_less_equal (*at (&rows->step, lane), instant)) << lane;
  news->due |= oc_mask_get_bits (active & ~is_positive (*countdown)) << lane;
  news->arrived |= oc_mask_get_bits (accepted & oc_vector_equal (time, *at (&rows->until, lane)))
                   << lane;
  news->arrived |= oc_mask_get_bits (active & ~is_positive (*allowance)) << lane;
  return accepted;
}
