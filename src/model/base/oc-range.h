#pragma once

#include <glib.h>
#include <math.h>

G_BEGIN_DECLS

/* A closed interval. */
typedef struct
{
  double min;
  double max;
} OcRange;

/* "Not given", and the empty range that oc_range_include() starts from. */
#define OC_RANGE_UNSET ((OcRange){ NAN, NAN })

static inline gboolean
oc_range_is_set (OcRange self)
{
  return !isnan (self.min) && !isnan (self.max);
}

/* Two unset ones are equal. */
static inline gboolean
oc_range_equal (OcRange self, OcRange other)
{
  if (!oc_range_is_set (self))
    return !oc_range_is_set (other);
  return self.min == other.min && self.max == other.max;
}

static inline double
oc_range_span (OcRange self)
{
  return self.max - self.min;
}

static inline gboolean
oc_range_contains (OcRange self, double value)
{
  return value >= self.min && value <= self.max;
}

static inline OcRange
oc_range_intersect (OcRange self, OcRange other)
{
  return (OcRange){ fmax (self.min, other.min), fmin (self.max, other.max) };
}

/* Values that are not finite are passed over, so that they never reach an axis. */
static inline void
oc_range_include (OcRange *self, double value)
{
  if (!isfinite (value))
    return;
  if (!(self->min <= value))
    self->min = value;
  if (!(self->max >= value))
    self->max = value;
}

/* The value at @fraction of the way from min to max. */
static inline double
oc_range_at (OcRange self, double fraction, gboolean logarithmic)
{
  if (fraction == 1)
    return self.max;
  return logarithmic ? self.min * pow (self.max / self.min, fraction)
                     : self.min + oc_range_span (self) * fraction;
}

/* The inverse of oc_range_at(). */
static inline double
oc_range_fraction (OcRange self, double value, gboolean logarithmic)
{
  return logarithmic ? log (value / self.min) / log (self.max / self.min)
                     : (value - self.min) / oc_range_span (self);
}

/* Value @index of @count that span the range with both ends included. */
static inline double
oc_range_sample (OcRange self, guint index, guint count, gboolean logarithmic)
{
  return oc_range_at (self, count > 1 ? (double) index / (count - 1) : 0, logarithmic);
}

G_END_DECLS
