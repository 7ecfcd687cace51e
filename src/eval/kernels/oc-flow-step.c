/* One step of Dormand and Prince's 5(4) pair (J. Comput. Appl. Math. 6, 1980) on every lane, each
 * with its own step size. The controller raises the error to the power -3/16 in place of -1/5:
 * that takes only square roots, which round alike on every CPU. */

#include "eval/oc-flow-lanes.h"
#include "eval/oc-vector.h"

#include <string.h>

#define LAST (OC_FLOW_N_STAGES - 1)
#define LEAST_ERROR 1e-30
#define GREATEST_ERROR 1e30
#define CUT_SHORT 0.9

static const double nodes[OC_FLOW_N_STAGES] = { 0, 1.0 / 5, 3.0 / 10, 4.0 / 5, 8.0 / 9, 1, 1 };
static const double weights[OC_FLOW_N_STAGES][LAST] = {
  { 0 },
  { 1.0 / 5 },
  { 3.0 / 40, 9.0 / 40 },
  { 44.0 / 45, -56.0 / 15, 32.0 / 9 },
  { 19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729 },
  { 9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656 },
  { 35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84 },
};
static const double error_weights[OC_FLOW_N_STAGES] = {
  71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40,
};

typedef struct
{
  OcRow end;
  OcRow step;
  OcFlowLanes *rows;
  guint n_lanes;
  guint n_rows; /* in a vector */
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

OC_INLINE void
choose_ends (Attempt *attempt)
{
  OcFlowLanes *rows = attempt->rows;

  for (guint lane = 0; lane < attempt->n_lanes; lane += OC_VECTOR_LANES)
    {
      OcVector time = *at (&rows->time, lane);
      OcVector end = oc_vector_min (time + *at (&rows->step, lane), *at (&rows->until, lane));

      end = oc_vector_select (is_positive (*at (&rows->active, lane)), end, time);
      *at (&attempt->end, lane) = end;
      *at (&attempt->step, lane) = end - time;
    }
}

OC_INLINE OcVector
combine (const OcFlowLanes *rows, const double *factors, guint count, guint row, guint lane)
{
  OcVector sum = factors[0] * *at (&rows->stages[0][row], lane);

#pragma GCC unroll 8
  for (guint stage = 1; stage < count; stage++)
    if (factors[stage] != 0)
      sum += factors[stage] * *at (&rows->stages[stage][row], lane);
  return sum;
}

static void
find_tangent_rates (const Attempt *attempt, const OcRow *point, OcRow *out_rates)
{
  const OcFlowLanes *rows = attempt->rows;
  guint n = rows->n, n_lanes = attempt->n_lanes;

  for (guint i = 0; i < n; i++)
    for (guint first = n; first < attempt->n_rows; first += n)
      for (guint lane = 0; lane < n_lanes; lane += OC_VECTOR_LANES)
        {
          OcVector sum = { 0 };

          for (guint32 columns = rows->coupling[i]; columns != 0; columns &= columns - 1)
            {
              guint j = __builtin_ctz (columns);

              sum += *at (&rows->jacobian[i * n + j], lane) * *at (&point[first + j], lane);
            }
          *at (&out_rates[first + i], lane) = sum;
        }
}

OC_INLINE void
evaluate_stage (const Attempt *attempt, guint stage)
{
  OcFlowLanes *rows = attempt->rows;
  OcRow *point = stage == LAST ? rows->trial : rows->last_inner;
  OcRow time;

  for (guint row = 0; row < attempt->n_rows; row++)
    for (guint lane = 0; lane < attempt->n_lanes; lane += OC_VECTOR_LANES)
      *at (&point[row], lane) =
          *at (&rows->state[row], lane)
          + *at (&attempt->step, lane) * combine (rows, weights[stage], stage, row, lane);

  if (rows->model->uses_time)
    for (guint lane = 0; lane < attempt->n_lanes; lane += OC_VECTOR_LANES)
      *at (&time, lane) = *at (&rows->time, lane) + nodes[stage] * *at (&attempt->step, lane);

  if (attempt->n_rows == rows->n)
    oc_lanes_rhs (rows->lanes, rows->model->uses_time ? &time : NULL, point, rows->stages[stage]);
  else
    {
      oc_lanes_jacobian (rows->lanes, rows->model->uses_time ? &time : NULL, point,
                         rows->stages[stage], rows->jacobian);
      find_tangent_rates (attempt, point, rows->stages[stage]);
    }
}

/* The greater error, where NaN counts as the greatest. */
OC_INLINE OcVector
worse (OcVector known, OcVector error)
{
  return oc_vector_max (known, oc_vector_min (error, oc_vector_splat (GREATEST_ERROR)));
}

OC_INLINE OcVector
estimate_error (const Attempt *attempt, guint row, guint lane)
{
  return oc_vector_abs (*at (&attempt->step, lane)
                        * combine (attempt->rows, error_weights, OC_FLOW_N_STAGES, row, lane));
}

OC_INLINE OcVector
measure_state_error (const Attempt *attempt, guint lane)
{
  const OcFlowLanes *rows = attempt->rows;
  OcVector error = oc_vector_splat (LEAST_ERROR);

  for (guint i = 0; i < rows->n; i++)
    {
      OcRange domain = rows->model->variables[i].domain;
      OcVector reached = *at (&rows->trial[i], lane);
      OcVector size =
          oc_vector_max (oc_vector_abs (*at (&rows->state[i], lane)), oc_vector_abs (reached));
      OcVector allowed = rows->tolerance * (size + OC_FLOW_TINY)
                         + *at (&attempt->step, lane) * *at (&rows->noise[i], lane);

      error = worse (error, estimate_error (attempt, i, lane) / allowed);
      assign (~oc_vector_within (reached, MAX (domain.min, -DBL_MAX), MIN (domain.max, DBL_MAX)),
              &error, oc_vector_splat (GREATEST_ERROR));
    }
  return error;
}

OC_INLINE OcVector
measure_tangent_error (const Attempt *attempt, guint lane)
{
  OcVector weight = *at (&attempt->rows->tangent_weight, lane);
  OcVector error = { 0 };

  for (guint row = attempt->rows->n; row < attempt->n_rows; row++)
    error = worse (error, weight * estimate_error (attempt, row, lane));
  return oc_vector_select (is_positive (weight), error, oc_vector_splat (0));
}

OC_INLINE void
control_step (const Attempt *attempt, guint lane, OcVector error, OcMask active, OcMask accepted)
{
  OcFlowLanes *rows = attempt->rows;
  OcVector taken = *at (&attempt->step, lane), wanted = *at (&rows->step, lane);
  OcVector fourth_root = oc_vector_sqrt (oc_vector_sqrt (error));
  OcVector factor = OC_FLOW_SAFETY * oc_vector_sqrt (oc_vector_sqrt (fourth_root)) / fourth_root;
  OcVector next;

  factor = oc_vector_max (factor, oc_vector_splat (OC_FLOW_MIN_FACTOR));
  next = taken * oc_vector_min (factor, *at (&rows->may_grow, lane));

  /* A step that was cut short to hit a time says little about the next. */
  assign (accepted & oc_vector_less (taken, CUT_SHORT * wanted), &next,
          oc_vector_max (next, wanted));
  assign (active, at (&rows->step, lane), oc_vector_min (next, *at (&rows->step_cap, lane)));
  assign (active, at (&rows->may_grow, lane),
          oc_vector_select (accepted, oc_vector_splat (OC_FLOW_MAX_FACTOR), oc_vector_splat (1)));
  assign (active, at (&rows->countdown, lane), *at (&rows->countdown, lane) - 1);
  assign (active & ~accepted, at (&rows->n_rejections, lane), *at (&rows->n_rejections, lane) + 1);
  assign (accepted, at (&rows->longest, lane), oc_vector_max (taken, *at (&rows->longest, lane)));
}

/* Modified Gram–Schmidt on the trial's tangents. Their rates are linear in them, and follow. */
OC_INLINE void
orthonormalise (const Attempt *attempt, guint lane, OcMask accepted)
{
  OcFlowLanes *rows = attempt->rows;
  guint n = rows->n;

  for (guint j = 0; j < rows->n_tangents; j++)
    {
      OcRow *vector = &rows->trial[(j + 1) * n], *rate = &rows->stages[LAST][(j + 1) * n];
      OcVector length = { 0 }, inverse;

      for (guint k = 0; k < j; k++)
        {
          OcRow *other = &rows->trial[(k + 1) * n], *other_rate = &rows->stages[LAST][(k + 1) * n];
          OcVector share = { 0 };

          for (guint i = 0; i < n; i++)
            share += *at (&vector[i], lane) * *at (&other[i], lane);
          for (guint i = 0; i < n; i++)
            {
              *at (&vector[i], lane) -= share * *at (&other[i], lane);
              *at (&rate[i], lane) -= share * *at (&other_rate[i], lane);
            }
        }
      for (guint i = 0; i < n; i++)
        length += *at (&vector[i], lane) * *at (&vector[i], lane);
      length = oc_vector_sqrt (length);
      inverse = 1 / length;
      for (guint i = 0; i < n; i++)
        {
          *at (&vector[i], lane) *= inverse;
          *at (&rate[i], lane) *= inverse;
        }
      assign (accepted, at (&rows->stretch[j], lane), *at (&rows->stretch[j], lane) * length);
    }
}

OC_INLINE void
commit (const Attempt *attempt, guint lane, OcMask accepted, OcFlowNews *news)
{
  OcFlowLanes *rows = attempt->rows;
  OcVector zero = { 0 };

  for (guint i = 0; i < rows->n; i++)
    {
      OcVector before = *at (&rows->stages[0][i], lane), after = *at (&rows->stages[LAST][i], lane);
      OcVector size = oc_vector_abs (*at (&rows->trial[i], lane));
      OcMask turned = (oc_vector_less (zero, before) & oc_vector_less_equal (after, zero))
                      | (oc_vector_less (before, zero) & oc_vector_less_equal (zero, after));
      OcMask extreme = is_positive (size) & oc_vector_beyond (size, OC_FLOW_TINY, OC_FLOW_HUGE);

      news->turned[i] |= oc_mask_get_bits (accepted & turned) << lane;
      news->extreme |= oc_mask_get_bits (accepted & extreme) << lane;
      assign (accepted, at (&rows->previous_state[i], lane), *at (&rows->state[i], lane));
      assign (accepted, at (&rows->previous_rate[i], lane), before);
    }
  for (guint row = 0; row < attempt->n_rows; row++)
    {
      assign (accepted, at (&rows->state[row], lane), *at (&rows->trial[row], lane));
      assign (accepted, at (&rows->stages[0][row], lane), *at (&rows->stages[LAST][row], lane));
    }
  assign (accepted, at (&rows->previous_time, lane), *at (&rows->time, lane));
  assign (accepted, at (&rows->time, lane), *at (&attempt->end, lane));
}

OC_INLINE void
conclude (const Attempt *attempt, guint lane, OcFlowNews *news)
{
  OcFlowLanes *rows = attempt->rows;
  OcMask active = is_positive (*at (&rows->active, lane)), accepted, instant;
  OcVector error = measure_state_error (attempt, lane);

  assign (active, at (&rows->state_error, lane), error);
  if (attempt->n_rows > rows->n)
    error = oc_vector_max (error, measure_tangent_error (attempt, lane));
  accepted = active & oc_vector_less_equal (error, oc_vector_splat (1));

  control_step (attempt, lane, error, active, accepted);
  if (attempt->n_rows > rows->n)
    orthonormalise (attempt, lane, accepted);
  commit (attempt, lane, accepted, news);

  instant = oc_vector_less_equal (*at (&rows->step, lane),
                                  OC_FLOW_INSTANT
                                      * (rows->tolerance * *at (&rows->longest, lane)
                                         + DBL_EPSILON * oc_vector_abs (*at (&rows->time, lane))));
  news->moved |= oc_mask_get_bits (accepted) << lane;
  news->instant |= oc_mask_get_bits (active & instant) << lane;
  news->due |= oc_mask_get_bits (active & ~is_positive (*at (&rows->countdown, lane))) << lane;
  news->arrived |=
      oc_mask_get_bits (accepted
                        & oc_vector_equal (*at (&rows->time, lane), *at (&rows->until, lane)))
      << lane;
}

static void
step (OcFlowLanes *self, guint n_lanes, gboolean with_tangents, OcFlowNews *out_news)
{
  Attempt attempt;

  attempt.rows = self;
  attempt.n_lanes = n_lanes;
  attempt.n_rows = with_tangents ? self->n * (self->n_tangents + 1) : self->n;
  memset (out_news, 0, G_STRUCT_OFFSET (OcFlowNews, turned) + self->n * sizeof (guint64));

  choose_ends (&attempt);
#pragma GCC unroll 8
  for (guint stage = 1; stage < OC_FLOW_N_STAGES; stage++)
    evaluate_stage (&attempt, stage);
  for (guint lane = 0; lane < n_lanes; lane += OC_VECTOR_LANES)
    conclude (&attempt, lane, out_news);
}

const OcFlowStepFunc OC_KERNEL (oc_flow_lanes_step) = step;
