/* Where the tracer may go, how it gets over a kink, and why it stops. */

#include "analysis/continuation/oc-trail-private.h"

#include "analysis/system/oc-newton.h"

#include <float.h>

/* Multiples of the scale at which a state is unbounded: in any case, and once the parameters make
 * up less than RESTING_SLOPE of the tangent. */
#define UNBOUNDED_SIZE 1e8
#define ASYMPTOTIC_SIZE 1e3
#define RESTING_SLOPE 1e-6

#define UNSTABLE_MULTIPLIER 1e6

/* How far ahead a border is looked for, and how far past it the curve is taken up again. */
#define BORDER_REACH 1e-6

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

/* Whether only the state still moves, as along an asymptote. */
static gboolean
parameters_rest (const OcTrail *self)
{
  const OcLocus *locus = &self->tracer->locus;
  double units[OC_MAX_ORDER];

  oc_locus_measure (locus, self->here.place, units);
  for (guint j = locus->system->dimension; j < locus->size; j++)
    if (fabs (self->here.tangent[j]) > RESTING_SLOPE * units[j])
      return FALSE;
  return TRUE;
}

void
oc_trail_end_if_extreme (OcTrail *self, double length)
{
  OcSystem *system = self->tracer->locus.system;
  const double *place = self->here.place;
  gboolean rests;

  /* They rest for a moment at every fold and pitchfork. */
  self->rested = parameters_rest (self) ? self->rested + length : 0;
  rests = self->rested >= self->tracer->max_step;

  for (guint i = 0; i < system->dimension; i++)
    if (fabs (place[i]) > (rests ? ASYMPTOTIC_SIZE : UNBOUNDED_SIZE)
                              * MAX (system->scale[i], fabs (self->start.place[i])))
      oc_trail_end_with (self, OC_ENDING_UNBOUNDED);

  oc_locus_enter (&self->tracer->locus, place);
  if (rests && oc_system_hides_term (system, place))
    oc_trail_end_with (self, range_margin (self, place) > OC_TRAIL_STALLED_AT_EDGE
                                 ? OC_ENDING_FADED
                                 : OC_ENDING_RANGE);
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

static OcPiece
piece_at (const OcTrail *self, const double *place)
{
  oc_locus_enter (&self->tracer->locus, place);
  return oc_system_get_piece (self->tracer->locus.system, place);
}

gboolean
oc_trail_stays_in_piece (const OcTrail *self, const double *place)
{
  return !self->tracer->locus.system->has_kinks
         || !oc_piece_is_left (piece_at (self, self->here.place), piece_at (self, place));
}

gboolean
oc_trail_find_border (const OcTrail *self, double *out_border)
{
  const OcLocus *locus = &self->tracer->locus;
  const OcStation *here = &self->here;
  OcPiece piece = piece_at (self, here->place);
  double inside = 0;
  double outside = BORDER_REACH;
  guint64 crossed;

  oc_linear_add (locus->size, here->place, outside, here->tangent, out_border);
  crossed = oc_piece_get_crossed (piece, piece_at (self, out_border));

  /* An end on the edge, or on a cycle of lower period, has a better name. */
  if (crossed == 0 || oc_trail_margin (self, here->place) <= OC_TRAIL_STALLED_AT_EDGE
      || oc_system_least_period (locus->system, here->place, OC_TRAIL_STALLED_AT_EDGE)
             < locus->system->period)
    return FALSE;

  while (outside - inside > DBL_EPSILON / 16)
    {
      double middle = (inside + outside) / 2;

      oc_linear_add (locus->size, here->place, middle, here->tangent, out_border);
      if (((piece.sides ^ piece_at (self, out_border).sides) & crossed) == 0)
        inside = middle;
      else
        outside = middle;
    }
  oc_locus_tidy (locus, out_border);
  return TRUE;
}

static gboolean
is_past_border (const OcTrail *self, const double *place)
{
  return oc_piece_get_crossed (piece_at (self, self->here.place), piece_at (self, place)) != 0;
}

gboolean
oc_trail_find_sequel (const OcTrail *self, const double *border, OcStation *out_sequel)
{
  const OcLocus *locus = &self->tracer->locus;
  double *place = out_sequel->place;
  double tangent[OC_MAX_ORDER];
  double predicted[OC_MAX_ORDER];
  double units[OC_MAX_ORDER];

  /* The other piece's curve leaves the border along its own tangent, which may point backwards. */
  oc_linear_add (locus->size, border, BORDER_REACH, self->here.tangent, predicted);
  if (!oc_locus_get_tangent (locus, predicted, NULL, tangent))
    return FALSE;
  oc_linear_add (locus->size, border, BORDER_REACH, tangent, predicted);
  if (!is_past_border (self, predicted))
    oc_linear_add (locus->size, tangent, -2, tangent, tangent);
  oc_linear_add (locus->size, border, BORDER_REACH, tangent, predicted);

  oc_locus_measure (locus, border, units);
  oc_linear_copy (locus->size, predicted, place);
  return oc_locus_correct (locus, tangent, place) > 0
         && oc_linear_distance (locus->size, predicted, place, units) < BORDER_REACH / 8
         && is_past_border (self, place) && oc_tracer_inspect (self->tracer, out_sequel, tangent)
         && oc_newton_is_steady (locus->system, place);
}
