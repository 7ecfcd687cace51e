/* Runs a block of a flow's columns on the lanes. */

#include "analysis/attractor/oc-spectrum-private.h"
#include "analysis/scan/oc-sweep-private.h"
#include "eval/ode/oc-forcing.h"

/* Tangent vectors line up in the last part of the transient: this share of what is kept. */
#define LINING_UP 4

/* Tangents are measured in the sizes that the orbit has shown, but at least this share of the
 * scale. */
#define LEAST_UNIT 0.01

/* A little over one period is sure to pass every extremum. */
#define LAP_MARGIN 1.001
#define LAP_ALLOWANCE 256 /* times the steps that would have been kept */

#define STEPS_PER_CHECK 16
#define AT_REST 2e-6 /* a share of each value: the integrator's jitter at a sink */
#define FADED 1e-9   /* a share of the start */

typedef struct
{
  OcSweepState *sweep;
  OcSweepTrack *const *tracks;
  guint count;
  OcJob *job;
  OcFlowBatch *batch;
  OcSystem *system;
  gboolean may_rest;
  double clock[OC_LANES];     /* the time at which the lane was loaded */
  gboolean lagging[OC_LANES]; /* its steps ran out before a set time */

  /* A run that is counted in steps ends early at rest, where steps are dear and show nothing. */
  gboolean resting[OC_LANES];
  guint n_unchecked[OC_LANES];
  double checked[OC_LANES][OC_MAX_VARIABLES];
} Block;

static void
extremum_cb (guint lane, guint variable, const OcEvent *event, gpointer data)
{
  Block *self = data;
  const OcSweepPlan *plan = &self->sweep->sweep.plan;

  oc_range_include (&self->tracks[lane]->extent[variable], event->state[variable]);
  if (variable == plan->variable && plan->strobe == 0)
    oc_sweep_track_add_point (self->tracks[lane], self->sweep, event->state);
}

static void
strobe_cb (guint lane, gpointer data)
{
  Block *self = data;
  double strobe = self->sweep->sweep.plan.strobe, origin = self->sweep->problem.model->start_time;
  double first =
      floor ((oc_flow_batch_get_previous_time (self->batch, lane) - origin) / strobe) + 1;
  double last = floor ((oc_flow_batch_get_time (self->batch, lane) - origin) / strobe);

  /* A step over very many flashes is one at rest, where they all show the same. */
  for (guint k = 0; k < OC_LANES && first + k <= last; k++)
    {
      double state[OC_MAX_VARIABLES];

      oc_flow_batch_interpolate (self->batch, lane, origin + (first + k) * strobe, state);
      oc_sweep_track_add_point (self->tracks[lane], self->sweep, state);
    }
}

/* A lane that is only creeping past a saddle must go on. */
static gboolean
is_at_sink (const Block *self, guint lane, const double *state, OcStability *out_stability)
{
  oc_system_set_parameter (self->system, self->sweep->sweep.plan.variation.parameter,
                           self->tracks[lane]->value);
  oc_stability_init (out_stability, self->system, state, NULL);
  return out_stability->type == OC_POINT_SINK;
}

static void
check_rest_cb (guint lane, gpointer data)
{
  Block *self = data;
  double state[OC_MAX_VARIABLES], *before = self->checked[lane];
  gboolean rests = TRUE;
  OcStability stability;

  if (++self->n_unchecked[lane] % STEPS_PER_CHECK != 0)
    return;

  oc_flow_batch_get_state (self->batch, lane, state);
  for (guint i = 0; i < self->sweep->sweep.n_variables; i++)
    {
      rests &=
          fabs (state[i] - before[i]) <= AT_REST * fabs (state[i])
          || fabs (state[i]) < MIN (fabs (before[i]), FADED * fabs (self->sweep->problem.start[i]));
      before[i] = state[i];
    }

  self->resting[lane] = rests && is_at_sink (self, lane, state, &stability);
  if (self->resting[lane])
    oc_flow_batch_stop (self->batch, lane);
}

static void
run_segments (Block *self, OcRunSegment *segments, OcSegmentStepFunc stepped)
{
  double until[OC_LANES] = { 0 };

  for (guint lane = 0; lane < self->count; lane++)
    {
      until[lane] = oc_flow_batch_get_time (self->batch, lane) + segments[lane].duration;
      if (self->resting[lane])
        segments[lane].n_steps = 0;
    }
  if (stepped == NULL && self->may_rest)
    stepped = check_rest_cb;
  oc_run_segments_advance (self->batch, segments, self->count, stepped, self, self->job);

  for (guint lane = 0; lane < self->count; lane++)
    self->lagging[lane] |= segments[lane].duration < OC_LONGEST_SEGMENT
                           && oc_flow_batch_get_time (self->batch, lane) < until[lane];
}

static void
run_segment (Block *self, OcRunSegment segment)
{
  OcRunSegment segments[OC_LANES];

  for (guint lane = 0; lane < OC_LANES; lane++)
    segments[lane] = segment;
  run_segments (self, segments, NULL);
}

static void
start_tangents (Block *self, guint lane)
{
  double units[OC_MAX_VARIABLES];

  oc_flow_batch_get_state (self->batch, lane, units);
  for (guint i = 0; i < self->sweep->sweep.n_variables; i++)
    {
      OcRange extent = self->tracks[lane]->extent[i];
      double size = fmax (fabs (units[i]), fmax (fabs (extent.min), fabs (extent.max)));

      units[i] = fmax (isfinite (size) ? size : 0, LEAST_UNIT * self->system->scale[i]);
    }
  oc_flow_batch_set_tangent_units (self->batch, lane, units);
  oc_flow_batch_start_tangents (self->batch, lane);
}

static void
run_transient (Block *self, const OcRecording *recording)
{
  OcRunSegment blind = recording->transient, lining_up = blind;

  if (!recording->spectrum)
    {
      run_segment (self, blind);
      return;
    }

  if (isinf (blind.duration))
    {
      lining_up.n_steps = MIN (blind.n_steps, recording->keep.n_steps / LINING_UP);
      blind.n_steps -= lining_up.n_steps;
    }
  else
    {
      lining_up.duration = MIN (blind.duration, recording->keep.duration / LINING_UP);
      blind.duration -= lining_up.duration;
    }

  run_segment (self, blind);
  for (guint lane = 0; lane < self->count; lane++)
    start_tangents (self, lane);
  run_segment (self, lining_up);
}

static void
include_states (Block *self)
{
  for (guint lane = 0; lane < self->count; lane++)
    {
      OcSweepTrack *track = self->tracks[lane];

      oc_flow_batch_get_state (self->batch, lane, track->state);
      for (guint i = 0; i < self->sweep->sweep.n_variables; i++)
        oc_range_include (&track->extent[i], track->state[i]);
    }
}

static void
run_kept (Block *self, const OcRecording *recording)
{
  gboolean strobes = recording->draws && self->sweep->sweep.plan.strobe > 0;
  OcRunSegment segments[OC_LANES] = { 0 };

  for (guint lane = 0; lane < self->count; lane++)
    {
      double period = self->tracks[lane]->period;

      segments[lane] = recording->keep;
      if (period > 0 && !recording->spectrum)
        segments[lane] =
            (OcRunSegment){ LAP_MARGIN * period, LAP_ALLOWANCE * recording->keep.n_steps };
      if (recording->draws)
        oc_flow_batch_watch (self->batch, lane, OC_ALL_VARIABLES, OC_CROSSING_BOTH);
    }

  if (recording->draws)
    include_states (self);
  run_segments (self, segments, strobes ? strobe_cb : NULL);
  if (recording->draws)
    include_states (self);
}

static void
run_kept_with_spectrum (Block *self, const OcRecording *recording)
{
  guint n = self->sweep->sweep.n_variables;
  double begun[OC_LANES] = { 0 };

  for (guint lane = 0; lane < self->count; lane++)
    {
      begun[lane] = oc_flow_batch_get_time (self->batch, lane);
      oc_flow_batch_get_growth (self->batch, lane, self->tracks[lane]->lyapunov);
    }

  run_kept (self, recording);

  for (guint lane = 0; lane < self->count; lane++)
    {
      double *spectrum = self->tracks[lane]->lyapunov;
      double duration = oc_flow_batch_get_time (self->batch, lane) - begun[lane];
      double growth[OC_MAX_VARIABLES];
      OcStability stability;

      oc_flow_batch_get_growth (self->batch, lane, growth);
      oc_spectrum_from_growth (n, spectrum, growth, duration, spectrum);
      if (self->resting[lane] && is_at_sink (self, lane, self->checked[lane], &stability))
        oc_spectrum_from_stability (&stability, 1, spectrum);
    }
}

/* A forced orbit's state will do as a start only at the phase at which the model starts. */
static void
run_to_whole_period (Block *self, const OcRecording *recording)
{
  const OcProblem *problem = &self->sweep->problem;
  double parameters[OC_MAX_PARAMETERS];
  OcRunSegment segments[OC_LANES] = { 0 };

  oc_linear_copy (problem->model->n_parameters, problem->parameters, parameters);
  for (guint lane = 0; lane < self->count && oc_job_continue (self->job); lane++)
    {
      double elapsed = oc_flow_batch_get_time (self->batch, lane) - problem->model->start_time;
      double period;

      parameters[self->sweep->sweep.plan.variation.parameter] = self->tracks[lane]->value;
      period = oc_forcing_find_period (problem->model, parameters);
      if (period > 0)
        segments[lane] =
            (OcRunSegment){ period * ceil (elapsed / period) - elapsed, recording->keep.n_steps };
      oc_flow_batch_watch (self->batch, lane, 0, OC_CROSSING_BOTH);
    }
  oc_run_segments_advance (self->batch, segments, self->count, NULL, NULL, self->job);
}

static void
unload (Block *self, guint lane, const OcRecording *recording)
{
  OcSweepTrack *track = self->tracks[lane];
  OcExit exit = oc_flow_batch_get_exit (self->batch, lane);

  oc_flow_batch_get_state (self->batch, lane, track->state);
  track->time += oc_flow_batch_get_time (self->batch, lane) - self->clock[lane];

  if (exit != OC_EXIT_NONE || self->lagging[lane])
    oc_sweep_track_end (track, self->sweep, exit != OC_EXIT_NONE ? exit : OC_EXIT_UNRESOLVED);
  else if (recording->draws && track->n_points == 0)
    oc_sweep_track_add_point (track, self->sweep, track->state);
}

void
oc_sweep_record_flow (OcSweepState *sweep, OcSweepTrack *const *tracks, guint count,
                      const OcRecording *recording, OcJob *job)
{
  const OcProblem *problem = &sweep->problem;
  g_autoptr (OcFlowBatch) batch = oc_flow_batch_new (problem->program, problem->parameters);
  g_autoptr (OcSystem) system = oc_system_new (problem, 1);
  gboolean by_steps = isinf (recording->transient.duration) && isinf (recording->keep.duration);
  Block self = { sweep,
                 tracks,
                 count,
                 job,
                 batch,
                 system,
                 by_steps && oc_model_has (problem->model, OC_AUTONOMOUS) };

  oc_flow_batch_set_budget (batch, G_MAXUINT64);
  oc_flow_batch_set_extremum_func (batch, extremum_cb, &self);
  for (guint lane = 0; lane < count; lane++)
    {
      self.clock[lane] = !oc_model_has (problem->model, OC_AUTONOMOUS) ? tracks[lane]->time
                                                                       : problem->model->start_time;
      oc_flow_batch_set_parameter (batch, lane, sweep->sweep.plan.variation.parameter,
                                   tracks[lane]->value);
      oc_flow_batch_load (batch, lane, self.clock[lane], tracks[lane]->state);
      oc_flow_batch_focus (batch, lane, sweep->sweep.plan.variable);
    }

  run_transient (&self, recording);
  if (recording->spectrum)
    run_kept_with_spectrum (&self, recording);
  else
    run_kept (&self, recording);
  if (!oc_model_has (problem->model, OC_AUTONOMOUS))
    run_to_whole_period (&self, recording);

  for (guint lane = 0; lane < count; lane++)
    unload (&self, lane, recording);
}
