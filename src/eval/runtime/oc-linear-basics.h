#pragma once

#include <glib.h>
#include <math.h>
#include <string.h>

G_BEGIN_DECLS

/* Arithmetic on short vectors and on square matrices, which are row-major: matrix[i * n + j]. It is
 * inline because a call would cost more than the work. */

static inline void
oc_linear_copy (guint count, const double *values, double *out_copy)
{
  memmove (out_copy, values, count * sizeof (double));
}

static inline void
oc_linear_fill (guint count, double value, double *out_values)
{
  for (guint i = 0; i < count; i++)
    out_values[i] = value;
}

static inline gboolean
oc_linear_is_finite (guint count, const double *values)
{
  for (guint i = 0; i < count; i++)
    if (!isfinite (values[i]))
      return FALSE;
  return TRUE;
}

/* The largest absolute value; NaN if any is. */
static inline double
oc_linear_largest (guint count, const double *values)
{
  double largest = 0;

  for (guint i = 0; i < count && !isnan (largest); i++)
    largest = MAX (largest, fabs (values[i]));
  return largest;
}

static inline double
oc_linear_dot (guint n, const double *a, const double *b)
{
  double sum = 0;

  for (guint i = 0; i < n; i++)
    sum += a[i] * b[i];
  return sum;
}

/* The same for components that are measured in @units. */
static inline double
oc_linear_scaled_dot (guint n, const double *a, const double *b, const double *units)
{
  double sum = 0;

  for (guint i = 0; i < n; i++)
    sum += (a[i] / units[i]) * (b[i] / units[i]);
  return sum;
}

static inline double
oc_linear_norm (guint n, const double *vector)
{
  return sqrt (oc_linear_dot (n, vector, vector));
}

/* @out_sum = @a + @factor * @b. It may be either of them. */
static inline void
oc_linear_add (guint n, const double *a, double factor, const double *b, double *out_sum)
{
  for (guint i = 0; i < n; i++)
    out_sum[i] = a[i] + factor * b[i];
}

/* @out_image must not overlap @vector. */
static inline void
oc_linear_apply (guint n, const double *matrix, const double *vector, double *out_image)
{
  for (guint i = 0; i < n; i++)
    out_image[i] = oc_linear_dot (n, matrix + i * n, vector);
}

/* Adds @amount to the diagonal. */
static inline void
oc_linear_shift (guint n, double *matrix, double amount)
{
  for (guint i = 0; i < n; i++)
    matrix[i * n + i] += amount;
}

static inline double
oc_linear_trace (guint n, const double *matrix)
{
  double trace = 0;

  for (guint i = 0; i < n; i++)
    trace += matrix[i * n + i];
  return trace;
}

/* For sorting doubles, or structs by a double that is their first member. */
static inline int
oc_compare_doubles (gconstpointer a, gconstpointer b)
{
  const double *first = a, *second = b;

  return (*first > *second) - (*first < *second);
}

G_END_DECLS
