#pragma once

/* Orthonormal tangent vectors on the lanes, for both kernels. Tangent j is in the rows from
 * (j + 1) n on. */

#include "eval/ode-batch/oc-flow-attempt.h"

#define MAX_SUMS 4

/* @n_sums vectors of lanes share each walk over a row of the Jacobian. */
OC_INLINE void
multiply_tangents (const OcFlowLanes *rows, guint n_lanes, guint n_sums, const OcRow *point,
                   OcRow *rates)
{
  const OcRow *jacobian = rows->jacobian;
  guint n = rows->n, last = n * rows->n_tangents;

  for (guint i = 0; i < n; i++)
    for (guint first = n; first <= last; first += n)
      for (guint lane = 0; lane < n_lanes; lane += n_sums * OC_VECTOR_LANES)
        {
          OcVector sums[MAX_SUMS] = { 0 };

          for (guint32 columns = rows->coupling[i]; columns != 0; columns &= columns - 1)
            {
              guint j = __builtin_ctz (columns);

              for (guint k = 0; k < n_sums; k++)
                sums[k] += at (&jacobian[i * n + j], lane)[k] * at (&point[first + j], lane)[k];
            }
          for (guint k = 0; k < n_sums; k++)
            at (&rates[first + i], lane)[k] = sums[k];
        }
}

/* Into the rows of @rates that follow those of the state. */
static inline void
find_tangent_rates (const OcFlowLanes *rows, guint n_lanes, const OcRow *point, OcRow *rates)
{
  if (n_lanes > 2 * OC_VECTOR_LANES)
    multiply_tangents (rows, n_lanes, MAX_SUMS, point, rates);
  else
    multiply_tangents (rows, n_lanes, 1, point, rates);
}

/* A tangent's component for variable @i, in that variable's unit. */
OC_INLINE OcVector
in_units (const Attempt *attempt, guint i, guint lane, OcVector component)
{
  return component * *at (&attempt->rows->inverse_units[i], lane);
}

OC_INLINE OcVector
dot (const Attempt *attempt, const OcRow *a, const OcRow *b, guint lane)
{
  OcVector sum = { 0 };

  for (guint i = 0; i < attempt->n; i++)
    sum += in_units (attempt, i, lane, *at (&a[i], lane))
           * in_units (attempt, i, lane, *at (&b[i], lane));
  return sum;
}

/* Modified Gram–Schmidt for the trial's tangent that begins at row @first, after those before it.
 * Its rates are linear in it, and follow. Returns the length that it had. */
OC_INLINE OcVector
commit_tangent (const Attempt *attempt, guint first, guint lane, OcMask accepted)
{
  guint n = attempt->n;
  OcRow *vectors = attempt->trial, *rates = attempt->rows->stages[OC_FLOW_N_STAGES - 1];
  OcRow *kept_rates = attempt->rows->stages[0];
  OcVector length, inverse;

  for (guint other = n; other < first; other += n)
    {
      OcVector share = dot (attempt, &vectors[first], &vectors[other], lane);

      for (guint i = 0; i < n; i++)
        {
          *at (&vectors[first + i], lane) -= share * *at (&vectors[other + i], lane);
          *at (&rates[first + i], lane) -= share * *at (&rates[other + i], lane);
        }
    }

  length = oc_vector_sqrt (dot (attempt, &vectors[first], &vectors[first], lane));
  inverse = 1 / length;
  for (guint row = first; row < first + n; row++)
    {
      assign (accepted, at (&attempt->state[row], lane), *at (&vectors[row], lane) *= inverse);
      assign (accepted, at (&kept_rates[row], lane), *at (&rates[row], lane) *= inverse);
    }
  return length;
}
