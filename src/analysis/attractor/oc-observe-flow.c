/* Sums up a stretch of up to OC_LANES orbits of a flow. A stretch is a number of the integrator's
 * steps, so it suits any time scale. A classifier of one orbit does without the lanes. */

#include "analysis/attractor/oc-peaks-private.h"
#include "analysis/trajectory/oc-run-segments-private.h"

/* Laps are never cut short by less than this many times the stretch's steps. */
#define LAP_ALLOWANCE 64
#define LAPS 4

/* A segment lasts at most this many times as long as all before it. Steps grow fast as an orbit
 * slows, and it must be classified before they carry it to times at which rounding rules. */
#define LONGEST_GAIN 32

struct _OcFlowObserver
{
  const OcClassifier *classifier;
  guint n_variables;
  guint n_exponents; /* the batch carries this many, or none, for good */
  OcFlowBatch *batch;
  OcIntegrator *integrator;
  OcPeaks peaks[OC_LANES];
};

/* Where an orbit is. */
typedef struct
{
  double time;
  double growth[OC_MAX_VARIABLES];
} Mark;

static void
extremum_cb (guint lane, guint variable, const OcEvent *event, gpointer data)
{
  OcFlowObserver *self = data;

  oc_peaks_add (&self->peaks[lane], variable, event);
}

OcFlowObserver *
oc_flow_observer_new (const OcClassifier *classifier)
{
  const OcProblem *problem = classifier->problem;
  OcFlowObserver *self = g_new0 (OcFlowObserver, 1);
  double accuracy = oc_budget_get_accuracy (&classifier->budget);

  self->classifier = classifier;
  self->n_variables = problem->model->n_variables;

  if (classifier->n_orbits == 1 && classifier->n_varied == 0)
    {
      self->integrator = oc_integrator_new (problem->program, problem->parameters);
      oc_integrator_set_tolerance (self->integrator, accuracy);
      oc_integrator_set_budget (self->integrator, G_MAXUINT64);
    }
  else
    {
      self->batch = oc_flow_batch_new (problem->program, problem->parameters);
      oc_flow_batch_set_tolerance (self->batch, accuracy);
      oc_flow_batch_set_budget (self->batch, G_MAXUINT64);
      oc_flow_batch_set_extremum_func (self->batch, extremum_cb, self);
    }
  return self;
}

void
oc_flow_observer_free (OcFlowObserver *self)
{
  for (guint lane = 0; lane < OC_LANES; lane++)
    oc_peaks_clear (&self->peaks[lane]);
  g_clear_pointer (&self->batch, oc_flow_batch_free);
  g_clear_pointer (&self->integrator, oc_integrator_free);
  g_free (self);
}

static OcRunSegment
plan_segment (const OcOrbit *orbit, gboolean lead_in)
{
  guint64 n_steps = orbit->length / OC_LENGTH_PER_FLOW_STEP;

  if (orbit->lap == 0)
    return (OcRunSegment){ orbit->elapsed > 0 ? LONGEST_GAIN * orbit->elapsed : INFINITY,
                           lead_in ? n_steps / 4 : n_steps };

  /* In the plane the exponents' sum tells all, and that needs no lining up. */
  if (oc_orbit_is_plane (orbit))
    return (OcRunSegment){ lead_in ? 0 : orbit->lap, LAP_ALLOWANCE * n_steps };
  return (OcRunSegment){ LAPS * orbit->lap, LAP_ALLOWANCE * n_steps };
}

/* Where time plays no part, each stretch has a clock of its own, which keeps its precision. */
static double
get_clock (const OcOrbit *orbit)
{
  return orbit->forcing == 0 ? 0 : orbit->verdict.time;
}

static void
end_stretch (OcFlowObserver *self, guint lane, const Mark *begin, const Mark *end, OcExit exit)
{
  OcOrbit *orbit = self->peaks[lane].orbit;
  OcObservation *stretch = &orbit->stretch;

  orbit->elapsed += end->time - get_clock (orbit);
  orbit->verdict.time += end->time - get_clock (orbit);
  stretch->exit = exit;
  stretch->duration = end->time - begin->time;

  for (guint i = 0; i < self->n_variables; i++)
    stretch->exponents[i] = NAN;
  if (orbit->n_exponents > 0)
    oc_spectrum_from_growth (self->n_variables, begin->growth, end->growth, stretch->duration,
                             stretch->exponents);

  oc_peaks_end (&self->peaks[lane], &self->classifier->budget);
}

/* Tangent vectors are measured in these, so that no variable's part is lost beside another's. */
static void
find_units (const OcOrbit *orbit, double *out_units)
{
  for (guint i = 0; i < orbit->verdict.n_variables; i++)
    out_units[i] = isnormal (orbit->scale[i]) ? orbit->scale[i] : 1;
}

/* One orbit. */

static void
start_tangents_alone (OcFlowObserver *self, const OcOrbit *orbit)
{
  double units[OC_MAX_VARIABLES];

  find_units (orbit, units);
  oc_integrator_set_n_exponents (self->integrator, orbit->n_exponents);
  oc_integrator_set_tangent_units (self->integrator, units);
  oc_integrator_start_tangents (self->integrator, OC_TANGENTS_ORTHONORMAL, -1);
}

static gboolean
run_segment_alone (OcFlowObserver *self, OcOrbit *orbit, gboolean lead_in, Mark *out_mark,
                   OcJob *job)
{
  OcIntegrator *integrator = self->integrator;
  OcRunSegment segment = plan_segment (orbit, lead_in);
  double until = oc_integrator_get_time (integrator) + MIN (segment.duration, OC_LONGEST_SEGMENT);
  guint64 last_step = oc_integrator_get_n_steps (integrator) + segment.n_steps;

  while (oc_integrator_get_n_steps (integrator) < last_step
         && oc_integrator_step (integrator, until))
    {
      OcEvent event;

      for (guint i = 0; i < self->n_variables && !lead_in; i++)
        if (oc_integrator_find_extremum (integrator, i, OC_CROSSING_BOTH, &event))
          oc_peaks_add (&self->peaks[0], i, &event);
      if (!oc_job_continue (job))
        return FALSE;
    }

  out_mark->time = oc_integrator_get_time (integrator);
  oc_linear_copy (self->n_variables, oc_integrator_get_state (integrator),
                  lead_in ? orbit->stretch.first : orbit->verdict.state);
  if (orbit->n_exponents > 0)
    oc_linear_copy (self->n_variables, oc_integrator_get_growth (integrator), out_mark->growth);
  return TRUE;
}

static gboolean
run_alone (OcFlowObserver *self, OcOrbit *orbit, OcJob *job)
{
  Mark begin = { 0 }, end = { 0 };

  oc_integrator_start (self->integrator, get_clock (orbit), orbit->verdict.state);
  if (orbit->n_exponents > 0)
    start_tangents_alone (self, orbit);
  if (!run_segment_alone (self, orbit, TRUE, &begin, job))
    return FALSE;

  oc_peaks_begin (&self->peaks[0], orbit);
  if (!run_segment_alone (self, orbit, FALSE, &end, job))
    return FALSE;

  end_stretch (self, 0, &begin, &end, oc_integrator_get_exit (self->integrator));
  return TRUE;
}

/* Many orbits. */

static gboolean
run_segment (OcFlowObserver *self, OcOrbit *const *orbits, guint count, gboolean lead_in,
             Mark *out_marks, OcJob *job)
{
  OcRunSegment segments[OC_LANES] = { 0 };

  for (guint lane = 0; lane < count; lane++)
    segments[lane] = plan_segment (orbits[lane], lead_in);
  if (!oc_run_segments_advance (self->batch, segments, count, NULL, NULL, job))
    return FALSE;

  for (guint lane = 0; lane < count; lane++)
    {
      OcOrbit *orbit = orbits[lane];

      out_marks[lane].time = oc_flow_batch_get_time (self->batch, lane);
      oc_flow_batch_get_state (self->batch, lane,
                               lead_in ? orbit->stretch.first : orbit->verdict.state);
      if (orbit->n_exponents > 0)
        oc_flow_batch_get_growth (self->batch, lane, out_marks[lane].growth);
    }
  return TRUE;
}

static gboolean
run_together (OcFlowObserver *self, OcOrbit *const *orbits, guint count, OcJob *job)
{
  Mark begin[OC_LANES], end[OC_LANES];

  if (orbits[0]->n_exponents > 0 && self->n_exponents == 0)
    {
      self->n_exponents = orbits[0]->n_exponents;
      oc_flow_batch_set_n_exponents (self->batch, self->n_exponents);
    }

  for (guint lane = 0; lane < count; lane++)
    {
      const OcOrbit *orbit = orbits[lane];

      for (guint k = 0; k < self->classifier->n_varied; k++)
        oc_flow_batch_set_parameter (self->batch, lane, self->classifier->varied[k],
                                     orbit->start.values[k]);
      oc_flow_batch_load (self->batch, lane, get_clock (orbit), orbit->verdict.state);
      if (orbit->n_exponents > 0)
        {
          double units[OC_MAX_VARIABLES];

          find_units (orbit, units);
          oc_flow_batch_set_tangent_units (self->batch, lane, units);
          oc_flow_batch_start_tangents (self->batch, lane);
        }
    }
  if (!run_segment (self, orbits, count, TRUE, begin, job))
    return FALSE;

  for (guint lane = 0; lane < count; lane++)
    {
      oc_peaks_begin (&self->peaks[lane], orbits[lane]);
      oc_flow_batch_watch (self->batch, lane, OC_ALL_VARIABLES, OC_CROSSING_BOTH);
      oc_flow_batch_focus (self->batch, lane, orbits[lane]->probe);
    }
  if (!run_segment (self, orbits, count, FALSE, end, job))
    return FALSE;

  for (guint lane = 0; lane < count; lane++)
    end_stretch (self, lane, &begin[lane], &end[lane], oc_flow_batch_get_exit (self->batch, lane));
  return TRUE;
}

gboolean
oc_flow_observer_run (OcFlowObserver *self, OcOrbit *const *orbits, guint count, OcJob *job)
{
  return self->batch != NULL ? run_together (self, orbits, count, job)
                             : run_alone (self, orbits[0], job);
}
