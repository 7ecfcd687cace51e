/* Where the tracer may go, and why it stops. */

#include "analysis/oc-trail-private.h"

#define UNBOUNDED_SIZE 1e8
#define UNSTABLE_MULTIPLIER 1e6

void
oc_trail_init_region (OcTrail *self)
{
  const OcTracer *tracer = self->tracer;
  const OcSystem *system = tracer->locus.system;

  if (tracer->region != NULL)
    self->region = *tracer->region;
  for (guint i = 0; i < system->dimension; i++)
    if (oc_variable_set_has (tracer->locus.pinned, i))
      self->region.limits[i] = (OcRange){ -INFINITY, INFINITY };
}

static double
range_margin (const OcTrail *self, const double *place)
{
  const OcLocus *locus = &self->tracer->locus;
  double margin = INFINITY;

  for (guint k = 0; k < locus->n_varied; k++)
    {
      const OcVariation *varied = &locus->varied[k];
      double at = oc_range_fraction (varied->range, place[locus->system->dimension + k],
                                     varied->logarithmic);

      margin = isnan (at) ? -1 : MIN (margin, MIN (at, 1 - at));
    }
  return margin;
}

/* A cycle counts while one of its points is in the region, and all are in the domain. */
static double
region_margin (const OcTrail *self, const double *place)
{
  const OcLocus *locus = &self->tracer->locus;
  OcSystem *system = locus->system;
  double state[OC_MAX_VARIABLES];
  double in_region = -INFINITY;
  double in_domain = INFINITY;

  oc_locus_enter (locus, place);
  oc_linear_copy (system->dimension, place, state);
  for (guint phase = 0; phase < system->period; phase++)
    {
      in_region = MAX (in_region, oc_region_margin (&self->region, state));
      for (guint i = 0; i < system->dimension; i++)
        if (!oc_variable_set_has (locus->pinned, i) && (phase == 0 || state[i] != 0))
          in_domain = MIN (in_domain,
                           MIN (state[i] - system->domain[i].min, system->domain[i].max - state[i])
                               / system->scale[i]);
      oc_system_advance (system, state);
    }
  return MIN (in_region, in_domain);
}

double
oc_trail_margin (const OcTrail *self, const double *place)
{
  return MIN (range_margin (self, place), region_margin (self, place));
}

OcEnding
oc_trail_ending_at_edge (const OcTrail *self, const double *place)
{
  return range_margin (self, place) <= region_margin (self, place) ? OC_ENDING_RANGE
                                                                   : OC_ENDING_REGION;
}

void
oc_trail_end_with (OcTrail *self, OcEnding ending)
{
  if (self->ending == OC_TRAIL_GOING_ON)
    self->ending = ending;
}

void
oc_trail_end_if_extreme (OcTrail *self)
{
  const OcSystem *system = self->tracer->locus.system;

  for (guint i = 0; i < system->dimension; i++)
    if (fabs (self->here.place[i])
        > UNBOUNDED_SIZE * MAX (system->scale[i], fabs (self->start.place[i])))
      oc_trail_end_with (self, OC_ENDING_UNBOUNDED);
  if (system->period > 1 && cabs (self->here.stability.eigenvalues[0]) > UNSTABLE_MULTIPLIER)
    oc_trail_end_with (self, OC_ENDING_UNSTABLE);
}

void
oc_trail_end_stalled (OcTrail *self)
{
  const OcLocus *locus = &self->tracer->locus;
  double beyond[OC_MAX_ORDER];
  double residual[OC_MAX_VARIABLES];

  if (oc_trail_margin (self, self->here.place) <= OC_TRAIL_STALLED_AT_EDGE)
    oc_trail_end_with (self, oc_trail_ending_at_edge (self, self->here.place));

  if (oc_system_least_period (locus->system, self->here.place, OC_TRAIL_STALLED_AT_EDGE)
      < locus->system->period)
    oc_trail_end_with (self, OC_ENDING_JOINED);
  if (locus->system->period > 1
      && cabs (self->here.stability.eigenvalues[0]) > sqrt (UNSTABLE_MULTIPLIER))
    oc_trail_end_with (self, OC_ENDING_UNSTABLE);

  oc_linear_add (locus->size, self->here.place, OC_TRAIL_STALLED_AT_EDGE, self->here.tangent,
                 beyond);
  oc_locus_enter (locus, beyond);
  oc_trail_end_with (self, oc_face_residual (locus->system, locus->pinned, beyond, residual, NULL)
                               ? OC_ENDING_STALLED
                               : OC_ENDING_UNDEFINED);
}
