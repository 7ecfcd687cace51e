/* Sums up a stretch of up to OC_LANES orbits of a map.
 *
 * The drift of a spiral is the derivative of a weighted Birkhoff average: with a smooth window the
 * turns average out far faster than 1/n (Das, Saiki, Sander and Yorke, Quantitative
 * quasiperiodicity, Nonlinearity 30, 2017). Our window is sin⁸, whose error falls with the ninth
 * power of the number of turns. */

#include "analysis/attractor/oc-classifier-private.h"
#include "eval/map/oc-lane-statistics.h"
#include "eval/map/oc-map-batch.h"

#define BUFFER_ROWS 32

/* A variable that hardly moves is weighed as if it covered this share of its size. */
#define LEAST_SPAN 1e-4

#define MIN_WINDOW_TURNS 8
#define DRIFT_ROUNDING 1e-14

struct _OcMapObserver
{
  const OcClassifier *classifier;
  const OcLaneStatistics *statistics;
  guint n_variables;
  guint slice; /* steps that fit the buffer */
  OcMapBatch *batch;
  OcRow *buffer;
  OcRow *least;
  OcRow *greatest;
  OcSwing *swings;
  OcReturn *closest;
};

OcMapObserver *
oc_map_observer_new (const OcClassifier *classifier)
{
  OcMapObserver *self = g_new0 (OcMapObserver, 1);
  guint n = classifier->problem->model->n_variables;

  self->classifier = classifier;
  self->statistics = OC_KERNEL_PICK (oc_lane_statistics);
  self->n_variables = n;
  self->slice = CLAMP (BUFFER_ROWS / n, 2, OC_MAX_SWING_STEPS);
  self->batch = oc_map_batch_new (classifier->problem->program, classifier->problem->parameters);
  self->buffer = oc_rows_new (self->slice * n);
  self->least = oc_rows_new (n);
  self->greatest = oc_rows_new (n);
  self->swings = g_aligned_alloc0 (n, sizeof (OcSwing), _Alignof(OcSwing));
  self->closest = g_aligned_alloc0 (1, sizeof (OcReturn), _Alignof(OcReturn));
  return self;
}

void
oc_map_observer_free (OcMapObserver *self)
{
  oc_map_batch_free (self->batch);
  g_aligned_free (self->buffer);
  g_aligned_free (self->least);
  g_aligned_free (self->greatest);
  g_aligned_free (self->swings);
  g_aligned_free (self->closest);
  g_free (self);
}

static void
load (OcMapObserver *self, OcOrbit *const *orbits, guint count)
{
  oc_map_batch_set_n_exponents (self->batch, orbits[0]->n_exponents);

  for (guint lane = 0; lane < count; lane++)
    {
      const OcOrbit *orbit = orbits[lane];

      for (guint k = 0; k < self->classifier->n_varied; k++)
        oc_map_batch_set_parameter (self->batch, lane, self->classifier->varied[k],
                                    orbit->start.values[k]);
      oc_map_batch_load (self->batch, lane, orbit->verdict.time, orbit->verdict.state);
    }
  for (guint lane = count; lane < OC_LANES; lane++)
    oc_map_batch_retire (self->batch, lane);
}

static void
begin_stretch (OcMapObserver *self, guint lane, OcOrbit *orbit)
{
  oc_map_batch_get_state (self->batch, lane, orbit->stretch.first);
  if (orbit->n_exponents > 0)
    oc_map_batch_reset_exponents (self->batch, lane);
  self->closest->squared_gap.lane[lane] = INFINITY;
  self->closest->step.lane[lane] = NAN;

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

static void
statistics_swings (OcMapObserver *self, const OcRecord *record, guint done, guint length)
{
  double window[OC_MAX_SWING_STEPS], window_slope[OC_MAX_SWING_STEPS];

  for (guint k = 0; k < record->n_steps; k++)
    {
      double sine, cosine, seventh;

      sincos (G_PI * (done + k + 0.5) / length, &sine, &cosine);
      seventh = sine * (sine * sine * sine) * (sine * sine * sine);
      window[k] = seventh * sine;
      window_slope[k] = 8 * seventh * cosine * G_PI / length;
    }

  self->statistics->swings (record, done + 1, window, window_slope, self->swings, self->closest);
}

static OcSpiralSample
read_swing (const OcMapObserver *self, guint lane, const OcOrbit *orbit)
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

static void
end_stretch (OcMapObserver *self, guint lane, OcOrbit *orbit)
{
  OcObservation *stretch = &orbit->stretch;
  gboolean measured =
      orbit->n_stretches > 0 && orbit->candidate.known && orbit->candidate.mode >= 0;

  oc_map_batch_get_state (self->batch, lane, orbit->verdict.state);
  orbit->verdict.time += oc_map_batch_get_steps (self->batch, lane);
  stretch->exit = oc_map_batch_get_exit (self->batch, lane);
  stretch->duration = orbit->length;

  for (guint i = 0; i < self->n_variables; i++)
    {
      stretch->extent[i] = (OcRange){ self->least[i].lane[lane], self->greatest[i].lane[lane] };
      stretch->turns[i] = (guint) self->swings[i].turns.lane[lane];
      stretch->exponents[i] = NAN;
    }
  if (orbit->n_exponents > 0)
    oc_map_batch_get_exponents (self->batch, lane, stretch->exponents);

  stretch->centre = self->swings[orbit->probe].centre.lane[lane];
  stretch->period = self->closest->step.lane[lane];
  stretch->gap = sqrt (self->closest->squared_gap.lane[lane]);
  stretch->swing = measured ? read_swing (self, lane, orbit) : (OcSpiralSample){ NAN, NAN, NAN };
}

gboolean
oc_map_observer_run (OcMapObserver *self, OcOrbit *const *orbits, guint count, OcJob *job)
{
  guint length = orbits[0]->length;
  guint lead_in = length / 4;
  gboolean wants_swings = orbits[0]->n_exponents > 0; /* not in the very first stretch */

  load (self, orbits, count);
  for (guint done = 0; done < lead_in && oc_job_continue (job); done += self->slice)
    oc_map_batch_advance (self->batch, MIN (self->slice, lead_in - done), NULL);

  for (guint lane = 0; lane < count; lane++)
    begin_stretch (self, lane, orbits[lane]);

  for (guint done = 0; done < length && oc_map_batch_get_live (self->batch) != 0;
       done += self->slice)
    {
      OcRecord record = { self->buffer, MIN (self->slice, length - done), self->n_variables,
                          count };

      if (!oc_job_continue (job))
        return FALSE;
      oc_map_batch_advance (self->batch, record.n_steps, self->buffer);
      self->statistics->extents (&record, self->least, self->greatest);
      if (wants_swings)
        statistics_swings (self, &record, done, length);
    }

  for (guint lane = 0; lane < count; lane++)
    end_stretch (self, lane, orbits[lane]);
  return oc_job_continue (job);
}
