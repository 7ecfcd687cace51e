/* The drift of a spiral is the derivative of a weighted Birkhoff average: with a smooth window the
 * turns average out far faster than 1/n (Das, Saiki, Sander and Yorke, Quantitative
 * quasiperiodicity, Nonlinearity 30, 2017). Our window is sin⁸, whose error falls with the ninth
 * power of the number of turns. */

#include "analysis/attractor/oc-swings-private.h"

/* A variable that hardly moves is weighed as if it covered this share of its size. */
#define LEAST_SPAN 1e-4

#define MIN_WINDOW_TURNS 8
#define DRIFT_ROUNDING 1e-14

struct _OcSwings
{
  guint n_variables;
  guint length;
  gboolean has_bearings; /* the very first stretch has no extents to measure swings by */
  OcRow least[OC_MAX_VARIABLES];
  OcRow greatest[OC_MAX_VARIABLES];
  OcReturn closest;
  OcSwing swings[];
};

OcSwings *
oc_swings_new (guint n_variables)
{
  OcSwings *self =
      g_aligned_alloc0 (1, sizeof *self + n_variables * sizeof (OcSwing), _Alignof(OcSwings));

  self->n_variables = n_variables;
  return self;
}

void
oc_swings_begin (OcSwings *self, guint lane, const OcObserved *orbit)
{
  self->length = orbit->length;
  self->has_bearings = orbit->n_exponents > 0;
  self->closest.squared_gap.lane[lane] = INFINITY;
  self->closest.step.lane[lane] = NAN;

  for (guint i = 0; i < self->n_variables; i++)
    {
      OcSwing *swing = &self->swings[i];
      OcRange known = orbit->previous.extent[i];
      double value = orbit->stretch.first[i];
      double span = MAX (oc_range_span (known), LEAST_SPAN * oc_extent_get_size (known));
      gboolean encloses =
          orbit->candidate.known && oc_range_contains (known, orbit->candidate.state[i]);
      double centre = encloses ? orbit->candidate.state[i] : oc_range_at (known, 0.5, FALSE);

      self->least[i].lane[lane] = self->greatest[i].lane[lane] = value;
      swing->centre.lane[lane] = centre;
      swing->anchor.lane[lane] = value;
      swing->weight.lane[lane] = 1 / MAX (span, G_MINDOUBLE);
      swing->above.lane[lane] = value > centre;
      swing->turns.lane[lane] = swing->moment.lane[lane] = swing->slope.lane[lane] = 0;
    }
}

void
oc_swings_add (OcSwings *self, const OcRecord *record)
{
  const OcLaneStatistics *statistics = OC_KERNEL_PICK (oc_lane_statistics);
  double window[OC_MAX_RECORD_STEPS], window_slope[OC_MAX_RECORD_STEPS];
  guint done = record->n_before;

  statistics->extents (record, self->least, self->greatest);
  if (!self->has_bearings)
    return;

  for (guint k = 0; k < record->n_steps; k++)
    {
      double sine, cosine, seventh;

      sincos (G_PI * (done + k + 0.5) / self->length, &sine, &cosine);
      seventh = sine * (sine * sine * sine) * (sine * sine * sine);
      window[k] = seventh * sine;
      window_slope[k] = 8 * seventh * cosine * G_PI / self->length;
    }
  statistics->swings (record, window, window_slope, self->swings, &self->closest);
}

static OcSpiralSample
read_swing (const OcSwings *self, guint lane, const OcObserved *orbit)
{
  const OcSwing *swing = &self->swings[orbit->probe];
  double centre = swing->centre.lane[lane], moment = swing->moment.lane[lane];
  double size = moment / (orbit->length * 35.0 / 128); /* the mean of sin⁸ is 35/128 */
  double frequency =
      fabs (carg (orbit->candidate.stability.eigenvalues[orbit->candidate.mode])) / G_PI;

  /* The square swings twice a turn, which near half a turn a step is seen as a slow beat. */
  double beats = orbit->length * (frequency == 1 ? 0.5 : MIN (frequency / 2, 1 - frequency));

  if (centre != orbit->candidate.state[orbit->probe] || !(size > 0)
      || MIN (beats, swing->turns.lane[lane]) < MIN_WINDOW_TURNS)
    return (OcSpiralSample){ NAN, NAN, NAN };

  return (OcSpiralSample){
    .size = size,
    .drift = -swing->slope.lane[lane] / (2 * moment),
    .noise =
        DRIFT_ROUNDING * (1 + fabs (centre) / sqrt (size)) + pow (beats / 2, -8) / orbit->length,
  };
}

void
oc_swings_end (const OcSwings *self, guint lane, OcObserved *orbit)
{
  OcObservation *stretch = &orbit->stretch;
  gboolean measured =
      orbit->n_stretches > 0 && orbit->candidate.known && orbit->candidate.mode >= 0;

  for (guint i = 0; i < self->n_variables; i++)
    {
      stretch->extent[i] = (OcRange){ self->least[i].lane[lane], self->greatest[i].lane[lane] };
      stretch->turns[i] = (guint) self->swings[i].turns.lane[lane];
    }

  stretch->centre = self->swings[orbit->probe].centre.lane[lane];
  stretch->period = self->closest.step.lane[lane];
  stretch->gap = sqrt (self->closest.squared_gap.lane[lane]);
  stretch->swing = measured ? read_swing (self, lane, orbit) : (OcSpiralSample){ NAN, NAN, NAN };
}
