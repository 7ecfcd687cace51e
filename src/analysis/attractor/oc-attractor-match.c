#include "analysis/attractor/oc-classifier-private.h"

#define CHAOTIC_OVERLAP 0.7

/* Shares of a variable's typical size. */
#define SAME_PLACE 1e-6
#define CHAOTIC_SLACK 0.01

/* How far apart the ends of two extents may be, as a share of their span. */
static double
get_likeness (const OcAttractor *self)
{
  switch (self->outcome)
    {
    case OC_OUTCOME_FIXED_POINT:
      return 0;
    case OC_OUTCOME_CYCLE:
      return 1e-4;
    case OC_OUTCOME_TORUS:
      return 0.1;
    default:
      return 0.04;
    }
}

/* A short stretch of chaos covers only a part of its attractor. */
static gboolean
mostly_overlap (OcRange one, OcRange two, double slack)
{
  double shared = MIN (one.max, two.max) - MAX (one.min, two.min);

  return shared + slack >= CHAOTIC_OVERLAP * MIN (oc_range_span (one), oc_range_span (two));
}

gboolean
oc_attractor_matches (const OcAttractor *self, const OcAttractor *other, const double *scale)
{
  double likeness = get_likeness (self);

  if (self->outcome != other->outcome)
    return FALSE;
  if (self->outcome == OC_OUTCOME_UNDECIDED || oc_outcome_is_exit (self->outcome))
    return TRUE;
  if (self->flags & other->flags & OC_ATTRACTOR_NEUTRAL)
    return TRUE;
  if (fabs (self->period - other->period) > likeness * self->period)
    return FALSE;

  for (guint i = 0; i < self->n_variables; i++)
    {
      OcRange one = self->extent[i], two = other->extent[i];
      double size = MAX (scale[i], oc_extent_get_size (one));
      double slack = likeness * MAX (oc_range_span (one), oc_range_span (two)) + SAME_PLACE * size;

      if (self->outcome == OC_OUTCOME_CHAOS
              ? !mostly_overlap (one, two, CHAOTIC_SLACK * size)
              : fabs (one.min - two.min) > slack || fabs (one.max - two.max) > slack)
        return FALSE;
    }
  return TRUE;
}
