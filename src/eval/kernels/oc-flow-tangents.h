#pragma once

/* Orthonormal tangent vectors on the lanes, for both kernels. Tangent j is in the rows from
 * (j + 1) n on. */

#include "eval/kernels/oc-flow-attempt.h"

#define N_SUMS 4 /* vectors that share one walk over a row of the Jacobian */

/* Into the rows of @rates that follow those of the state. */
static inline void
find_tangent_rates (const OcFlowLanes *rows, guint n_lanes, const OcRow *point, OcRow *rates)
{
  const OcRow *jacobian = rows->jacobian;
  guint n = rows->n;

  for (guint i = 0; i < n; i++)
    for (guint first = n; first <= n * rows->n_tangents; first += n)
      for (guint lane = 0; lane < n_lanes; lane += N_SUMS * OC_VECTOR_LANES)
        {
          OcVector sums[N_SUMS] = { 0 };

          for (guint32 columns = rows->coupling[i]; columns != 0; columns &= columns - 1)
            {
              guint j = __builtin_ctz (columns);

              for (guint k = 0; k < N_SUMS; k++)
                sums[k] += at (&jacobian[i * n + j], lane)[k] * at (&point[first + j], lane)[k];
            }
          for (guint k = 0; k < N_SUMS; k++)
            at (&rates[first + i], lane)[k] = sums[k];
        }
}

OC_INLINE OcVector
dot (guint n, const OcRow *a, const OcRow *b, guint lane)
{
  OcVector sum = { 0 };

  for (guint i = 0; i < n; i++)
    sum += *at (&a[i], lane) * *at (&b[i], lane);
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
      OcVector share = dot (n, &vectors[first], &vectors[other], lane);

      for (guint i = 0; i < n; i++)
        {
          *at (&vectors[first + i], lane) -= share * *at (&vectors[other + i], lane);
          *at (&rates[first + i], lane) -= share * *at (&rates[other + i], lane);
        }
    }

  length = oc_vector_sqrt (dot (n, &vectors[first], &vectors[first], lane));
  inverse = 1 / length;
  for (guint row = first; row < first + n; row++)
    {
      assign (accepted, at (&attempt->state[row], lane), *at (&vectors[row], lane) *= inverse);
      assign (accepted, at (&kept_rates[row], lane), *at (&rates[row], lane) *= inverse);
    }
  return length;
}
