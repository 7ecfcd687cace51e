#include "analysis/attractor/oc-spectrum-private.h"
#include "analysis/scan/oc-sweep-private.h"

/* How much of a circle, torus or chaos is drawn unless the plan says. */
#define DRAWN_STEPS 4096
#define SKETCHED_STEPS 1024

/* A step of a flow's integrator covers as much as several of a map's, and costs many more.
 * Where there may be chaos it is given twice as many steps, and more are drawn. */
#define MAP_STEPS_PER_FLOW_STEP 4
#define MAX_FLOW_STEPS 20000000

void
oc_sweep_track_wipe (OcSweepTrack *self, const OcSweepState *sweep)
{
  guint32 *density = oc_sweep_track_get_density (self, sweep);

  if (density != NULL && self->n_points > 0 && (self->origins & OC_SWEEP_FROM_START))
    memset (density, 0, sweep->bins.n_bins * sizeof (guint32));
  g_clear_pointer (&self->points, g_free);
  self->n_points = 0;
  oc_linear_fill (sweep->sweep.n_variables, NAN, self->lyapunov);
}

static void
erase (OcSweepTrack *self, const OcSweepState *sweep)
{
  oc_sweep_track_wipe (self, sweep);
  for (guint i = 0; i < sweep->sweep.n_variables; i++)
    self->extent[i] = OC_RANGE_UNSET;
}

/* One block holds all their arrays: a cheap map's column takes little longer than a malloc(). */
OcSweepTrack *
oc_sweep_add_tracks (OcSweepState *self, guint count)
{
  OcSweep *sweep = &self->sweep;
  gsize n = sweep->n_variables;
  double *numbers = g_new (double, 4 * n * count);

  self->blocks = g_slist_prepend (self->blocks, numbers);
  sweep->tracks = g_renew (OcSweepTrack, sweep->tracks, sweep->n_tracks + count);
  memset (sweep->tracks + sweep->n_tracks, 0, count * sizeof (OcSweepTrack));
  for (guint k = 0; k < count; k++, numbers += 4 * n)
    sweep->tracks[sweep->n_tracks++].state = numbers;
  return sweep->tracks + sweep->n_tracks - count;
}

void
oc_sweep_track_start (OcSweepTrack *self, const OcSweepState *sweep, guint column)
{
  const OcSweepPlan *plan = &sweep->sweep.plan;
  guint n = sweep->sweep.n_variables;
  double *numbers = self->state;

  oc_sweep_track_clear (self);
  *self = (OcSweepTrack){
    .column = column,
    .value = oc_range_sample (plan->variation.range, column, plan->n_columns,
                              plan->variation.logarithmic),
    .origins = OC_SWEEP_FROM_START,
    .period = NAN,
    .time = sweep->problem.model->start_time,
    .state = numbers,
    .lyapunov = numbers + n,
    .extent = (OcRange *) (numbers + 2 * n),
  };
  oc_linear_copy (n, sweep->problem.start, self->state);
  if (!oc_model_has (sweep->problem.model, OC_MEMORYLESS))
    self->end = oc_state_new (n, self->time, self->state);
  erase (self, sweep);
}

void
oc_sweep_track_clear (OcSweepTrack *self)
{
  g_clear_pointer (&self->end, oc_state_free);
  g_clear_pointer (&self->points, g_free);
}

guint32 *
oc_sweep_track_get_density (const OcSweepTrack *self, const OcSweepState *sweep)
{
  guint32 *raster =
      self->origins & OC_SWEEP_FROM_START ? sweep->sweep.density : sweep->sweep.other_density;

  return sweep->bins.n_bins > 0 ? raster + (gsize) self->column * sweep->bins.n_bins : NULL;
}

/* Off the plane, a few laps of a flow give only rough exponents. So does the stretch that stands in
 * for a cycle's multipliers, as it is no whole number of periods. */
static gboolean
has_good_spectrum (const OcAttractor *verdict, const OcModel *model)
{
  if (!oc_spectrum_is_complete (verdict->n_variables, verdict->lyapunov))
    return FALSE;
  if (verdict->flags & OC_ATTRACTOR_NUDGED)
    return TRUE;
  if (verdict->outcome == OC_OUTCOME_LIMIT_CYCLE || verdict->outcome == OC_OUTCOME_CLOSED_ORBIT)
    return !oc_refinement_is_roomy_flow (model);
  if (verdict->outcome == OC_OUTCOME_CYCLE)
    return oc_linear_largest (verdict->n_variables, verdict->lyapunov_error) == 0;
  return verdict->outcome == OC_OUTCOME_FIXED_POINT
         || verdict->outcome == OC_OUTCOME_INVARIANT_CIRCLE;
}

void
oc_sweep_track_adopt (OcSweepTrack *self, OcSweepState *sweep, const OcAttractor *verdict,
                      const OcState *end)
{
  guint n = sweep->sweep.n_variables;

  erase (self, sweep);
  self->classified = TRUE;
  self->outcome = verdict->outcome;
  self->flags = verdict->flags;
  self->period = verdict->period;
  self->time = verdict->time;
  oc_linear_copy (n, verdict->state, self->state);
  oc_state_free (self->end);
  self->end = oc_state_copy (end);

  /* Until the last pass an undecided orbit is drawn, from where it has got to. */
  for (guint i = 0; i < n && oc_range_is_set (verdict->extent[i]); i++)
    self->extent[i] = verdict->outcome == OC_OUTCOME_UNDECIDED
                          ? (OcRange){ verdict->state[i], verdict->state[i] }
                          : verdict->extent[i];
  if (has_good_spectrum (verdict, sweep->problem.model))
    oc_linear_copy (n, verdict->lyapunov, self->lyapunov);
  if (self->origins & OC_SWEEP_FROM_START)
    oc_linear_copy (n, self->lyapunov, sweep->spectra + (gsize) n * self->column);
  if (!sweep->sweep.plan.lyapunov)
    oc_linear_fill (n, NAN, self->lyapunov);
}

void
oc_sweep_track_end (OcSweepTrack *self, OcSweepState *sweep, OcExit exit)
{
  erase (self, sweep);
  self->outcome = oc_outcome_from_exit (exit);
  self->classified |= exit == OC_EXIT_UNRESOLVED || exit == OC_EXIT_PILED_UP;
  if (exit == OC_EXIT_PILED_UP)
    self->flags = OC_ATTRACTOR_PILED_UP;
  self->period = NAN;
}

void
oc_sweep_track_add_point (OcSweepTrack *self, OcSweepState *sweep, const double *state)
{
  const OcSweepPlan *plan = &sweep->sweep.plan;
  guint32 *density = oc_sweep_track_get_density (self, sweep);
  guint bin = oc_bins_find (&sweep->bins, state[plan->variable]);
  guint n = sweep->sweep.n_variables;

  if (plan->keep_points)
    {
      if ((double) self->n_points * plan->n_columns * n >= OC_MAX_KEPT_POINTS)
        return;

      /* The room doubles whenever the count is a power of two. */
      if ((self->n_points & (self->n_points - 1)) == 0)
        self->points = g_renew (double, self->points, MAX (2 * self->n_points, 1) * n);
      oc_linear_copy (n, state, self->points + self->n_points * n);
    }

  if (bin < sweep->bins.n_bins)
    density[bin]++;
  self->n_points++;
}

OcRunSegment
oc_sweep_choose_segment (const OcSweepState *self, double duration, guint64 n_steps)
{
  if (oc_model_has (self->problem.model, OC_DISCRETE_TIME))
    return (OcRunSegment){ INFINITY, isnan (duration) ? n_steps : (guint64) round (duration) };
  if (isnan (duration))
    return (OcRunSegment){
      INFINITY,
      n_steps / (oc_refinement_is_roomy_flow (self->problem.model) ? 2 : MAP_STEPS_PER_FLOW_STEP)
    };
  return (OcRunSegment){ duration, MAX_FLOW_STEPS };
}

static void
draw_cycle (OcSweepState *self, OcSweepTrack *track, OcOrbit *orbit)
{
  double state[OC_MAX_VARIABLES], until = track->time + track->period;

  oc_evaluator_set_parameter (orbit->evaluator, self->sweep.plan.variation.parameter, track->value);
  oc_orbit_restore (orbit, track->end);
  for (guint k = 0; k < track->period && oc_orbit_read (orbit, track->time + k, until, state, NULL);
       k++)
    oc_sweep_track_add_point (track, self, state);
}

/* One for each direction along the attractor. */
static guint
count_zero_exponents (OcOutcome outcome, const OcModel *model)
{
  if (!oc_model_has (model, OC_AUTONOMOUS) || outcome == OC_OUTCOME_UNDECIDED
      || outcome == OC_OUTCOME_FIXED_POINT || outcome == OC_OUTCOME_CYCLE)
    return 0;
  if (outcome == OC_OUTCOME_CHAOS)
    return oc_model_has (model, OC_CONTINUOUS_TIME);
  return outcome == OC_OUTCOME_TORUS ? 2 : 1;
}

/* A short mean is noisy, and must not gainsay the verdict. */
static void
fit_spectrum (OcSweepTrack *track, const OcModel *model)
{
  gboolean is_chaos = track->outcome == OC_OUTCOME_CHAOS;
  guint n = model->n_variables, n_zeros = count_zero_exponents (track->outcome, model);
  guint first = is_chaos; /* of the zeros */
  double *spectrum = track->lyapunov;

  if (is_chaos && spectrum[0] <= 0)
    oc_linear_fill (n, NAN, spectrum);
  if (isnan (spectrum[0]))
    return;

  if (is_chaos || (track->flags & OC_ATTRACTOR_UNSTABLE))
    while (first + n_zeros < n && spectrum[first] > fabs (spectrum[first + n_zeros]))
      first++;
  for (guint i = first; i < n; i++)
    if (i < first + n_zeros || (n_zeros > 0 && spectrum[i] > 0))
      spectrum[i] = 0;
}

static gboolean
measure (OcSweepState *self, const GPtrArray *tracks, const OcRecording *recording, OcJob *job)
{
  if (!oc_sweep_record (self, tracks, recording, job))
    return FALSE;
  for (guint k = 0; k < tracks->len; k++)
    fit_spectrum (tracks->pdata[k], self->problem.model);
  return TRUE;
}

static gboolean
draw (OcSweepState *self, const GPtrArray *tracks, guint n_steps, OcJob *job)
{
  const OcSweepPlan *plan = &self->sweep.plan;
  gboolean discrete = oc_model_has (self->problem.model, OC_DISCRETE_TIME); /* so it has cycles */
  g_autoptr (OcOrbit) orbit = discrete ? oc_orbit_new (&self->problem, OC_TOLERANCE_PICTURE) : NULL;
  g_autoptr (GPtrArray) to_draw = g_ptr_array_new ();
  g_autoptr (GPtrArray) to_measure = g_ptr_array_new ();
  g_autoptr (GPtrArray) to_do_both = g_ptr_array_new ();
  OcRunSegment keep = oc_sweep_choose_segment (
      self, plan->keep, oc_refinement_is_roomy_flow (self->problem.model) ? 4 * n_steps : n_steps);
  OcRunSegment lead_in = { keep.duration / OC_SWEEP_LEAD_IN, keep.n_steps / OC_SWEEP_LEAD_IN };

  for (guint k = 0; k < tracks->len && oc_job_continue (job); k++)
    {
      OcSweepTrack *track = tracks->pdata[k];
      gboolean at_rest = track->outcome == OC_OUTCOME_FIXED_POINT;
      gboolean measures = plan->lyapunov && isnan (track->lyapunov[0])
                          && track->outcome != OC_OUTCOME_UNDECIDED
                          && (!at_rest || !oc_model_has (self->problem.model, OC_AUTONOMOUS));

      if (!oc_range_is_set (track->extent[0]))
        continue;

      if (at_rest)
        oc_sweep_track_add_point (track, self, track->state);
      else if (track->outcome == OC_OUTCOME_CYCLE)
        draw_cycle (self, track, orbit);
      else if (measures && isnan (track->period))
        {
          g_ptr_array_add (to_do_both, track);
          continue;
        }
      else
        g_ptr_array_add (to_draw, track);

      if (measures)
        g_ptr_array_add (to_measure, track);
    }

  return oc_sweep_record (self, to_draw, &(OcRecording){ .keep = keep, .draws = TRUE }, job)
         && measure (self, to_measure, &(OcRecording){ lead_in, keep, FALSE, TRUE }, job)
         && measure (self, to_do_both, &(OcRecording){ lead_in, keep, TRUE, TRUE }, job);
}

gboolean
oc_sweep_draw_classified (OcSweepState *self, const GPtrArray *tracks, OcJob *job)
{
  return draw (self, tracks, DRAWN_STEPS, job);
}

gboolean
oc_sweep_sketch_classified (OcSweepState *self, const GPtrArray *tracks, OcJob *job)
{
  return draw (self, tracks, SKETCHED_STEPS, job);
}
