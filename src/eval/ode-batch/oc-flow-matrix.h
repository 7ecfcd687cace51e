#pragma once

/* A linear system on every lane. Lanes cannot pivot each in its own way, so none does. A small
 * pivot spoils a step, which is then tried again with another length and so with other pivots. */

#include "eval/ode-batch/oc-flow-attempt.h"

/* In Gauss's two triangles, with its diagonal inverted. Zeros are passed over. */
typedef struct
{
  guint n;
  guint n_lanes;
  const OcRow *jacobian;
  OcRow *entries;
  guint32 filled[OC_MAX_VARIABLES];
} Matrix;

static inline guint32
columns_before (guint k)
{
  return (1u << k) - 1;
}

static inline guint32
columns_after (guint k)
{
  return ~columns_before (k) << 1;
}

OC_INLINE void
subtract_product (guint n_lanes, OcRow *target, const OcRow *first, const OcRow *second)
{
  for (guint lane = 0; lane < n_lanes; lane += OC_VECTOR_LANES)
    *at (target, lane) -= *at (first, lane) * *at (second, lane);
}

OC_INLINE void
multiply (guint n_lanes, OcRow *target, const OcRow *factor)
{
  for (guint lane = 0; lane < n_lanes; lane += OC_VECTOR_LANES)
    *at (target, lane) *= *at (factor, lane);
}

static inline void
fill (Matrix *self, guint i, guint32 columns)
{
  for (guint32 added = columns & ~self->filled[i]; added != 0; added &= added - 1)
    {
      guint k = i * self->n + __builtin_ctz (added);

      self->entries[k] = self->jacobian[k];
    }
  self->filled[i] |= columns;
}

/* Of the Jacobian less @shift times the identity. */
static inline void
factorise (Matrix *self, const guint32 *coupling, const OcRow *shift)
{
  guint n = self->n, n_lanes = self->n_lanes;

  for (guint i = 0; i < n; i++)
    {
      OcRow *row = &self->entries[i * n];

      fill (self, i, coupling[i] | 1u << i);
      for (guint k = 0; k < i; k++)
        if (self->filled[i] & (1u << k))
          {
            guint32 columns = self->filled[k] & columns_after (k);

            multiply (n_lanes, &row[k], &self->entries[k * n + k]);
            for (fill (self, i, columns); columns != 0; columns &= columns - 1)
              subtract_product (n_lanes, &row[__builtin_ctz (columns)], &row[k],
                                &self->entries[k * n + __builtin_ctz (columns)]);
          }
      for (guint lane = 0; lane < n_lanes; lane += OC_VECTOR_LANES)
        *at (&row[i], lane) = 1 / (*at (&row[i], lane) - *at (shift, lane));
    }
}

OC_INLINE void
eliminate (const Matrix *self, guint i, guint32 columns, OcRow *vector)
{
  for (columns &= self->filled[i]; columns != 0; columns &= columns - 1)
    subtract_product (self->n_lanes, &vector[i],
                      &self->entries[i * self->n + __builtin_ctz (columns)],
                      &vector[__builtin_ctz (columns)]);
}

static inline void
solve (const Matrix *self, OcRow *vector)
{
  for (guint i = 0; i < self->n; i++)
    eliminate (self, i, columns_before (i), vector);
  for (guint i = self->n; i-- > 0;)
    {
      eliminate (self, i, columns_after (i), vector);
      multiply (self->n_lanes, &vector[i], &self->entries[i * self->n + i]);
    }
}
