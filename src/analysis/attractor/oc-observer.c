/* Follows up to OC_LANES orbits for a stretch, and sums up what they did: by their swings in
 * discrete time, and else by their peaks. A stretch is a number of steps, so it suits any time
 * scale. */

#include "analysis/attractor/oc-peaks-private.h"
#include "analysis/attractor/oc-swings-private.h"

/* Laps are never cut short by less than this many times the stretch's steps. */
#define LAP_ALLOWANCE 64
#define LAPS 4

/* A segment lasts at most this many times as long as all before it. Steps grow fast as an orbit
 * slows, and it must be classified before they carry it to times at which rounding rules. */
#define LONGEST_GAIN 32

static OcRunSegment
plan_segment (const OcClassifierWorkspace *self, const OcObserved *orbit, gboolean lead_in)
{
  guint64 n_steps = orbit->length / (self->is_map ? 1 : OC_LENGTH_PER_FLOW_STEP);
  gboolean capped = !self->is_map && orbit->elapsed > 0;

  if (orbit->lap == 0)
    return (OcRunSegment){ capped ? LONGEST_GAIN * orbit->elapsed : INFINITY,
                           lead_in ? n_steps / 4 : n_steps };

  /* In the plane the exponents' sum tells all, and that needs no lining up. */
  if (oc_observed_is_plane (orbit))
    return (OcRunSegment){ lead_in ? 0 : orbit->lap, LAP_ALLOWANCE * n_steps };
  return (OcRunSegment){ LAPS * orbit->lap, LAP_ALLOWANCE * n_steps };
}

/* Where time plays no part, each stretch has a clock of its own, which keeps its precision. */
static double
get_clock (const OcObserved *orbit)
{
  return orbit->forcing == 0 ? 0 : orbit->verdict.time;
}

/* Tangent vectors are measured in the scales, so that no variable's part is lost. */
static void
start (OcClassifierWorkspace *self, OcObserved *const *orbits, guint count)
{
  guint n = self->n_variables;
  double units[OC_LANES * OC_MAX_VARIABLES];
  OcState *states[OC_LANES];

  for (guint lane = 0; lane < count; lane++)
    {
      const OcObserved *orbit = orbits[lane];

      for (guint k = 0; k < self->classifier->n_varied; k++)
        oc_batch_set_parameter (self->batch, lane, self->classifier->varied[k],
                                orbit->start.values[k]);
      for (guint i = 0; i < n; i++)
        units[lane * n + i] = isnormal (orbit->scale[i]) ? orbit->scale[i] : 1;
      states[lane] = orbit->end;
      oc_state_move (orbit->end, get_clock (orbit), orbit->verdict.state);
    }
  oc_batch_start (self->batch, states, count);
  if (orbits[0]->n_exponents > 0)
    oc_batch_start_tangents (self->batch, orbits[0]->n_exponents, units);
}

static void
begin_stretch (OcClassifierWorkspace *self, guint lane, OcObserved *orbit)
{
  oc_batch_save (self->batch, lane, orbit->beginning);
  oc_linear_copy (self->n_variables, oc_state_get_variables (orbit->beginning),
                  orbit->stretch.first);
  if (self->is_map)
    oc_swings_begin (self->swings, lane, orbit);
  else
    oc_peaks_begin (&self->peaks[lane], orbit);
}

static void
end_stretch (OcClassifierWorkspace *self, guint lane, OcObserved *orbit)
{
  OcLaneStatus end = oc_batch_read (self->batch, lane, orbit->verdict.state);

  oc_batch_save (self->batch, lane, orbit->end);
  oc_batch_get_exponents (self->batch, lane, orbit->stretch.exponents);
  orbit->elapsed += end.time - get_clock (orbit);
  orbit->verdict.time += end.time - get_clock (orbit);
  orbit->stretch.exit = end.exit;
  orbit->stretch.duration = end.time - oc_state_get_time (orbit->beginning);
  if (self->is_map)
    oc_swings_end (self->swings, lane, orbit);
  else
    oc_peaks_end (&self->peaks[lane], &self->classifier->budget);
}

static gboolean
record_cb (const OcRecord *record, gpointer data)
{
  oc_swings_add (((OcClassifierWorkspace *) data)->swings, record);
  return TRUE;
}

static void
extremum_cb (guint lane, guint variable, const OcEvent *event, gpointer data)
{
  oc_peaks_add (&((OcClassifierWorkspace *) data)->peaks[lane], variable, event);
}

gboolean
oc_observe (OcClassifierWorkspace *self, OcObserved *const *orbits, guint count)
{
  OcBatchObserver observer = { record_cb, NULL, extremum_cb, .data = self };
  OcRunSegment lead_ins[OC_LANES], stretches[OC_LANES];

  for (guint lane = 0; lane < count; lane++)
    {
      lead_ins[lane] = plan_segment (self, orbits[lane], TRUE);
      stretches[lane] = plan_segment (self, orbits[lane], FALSE);
      observer.probes[lane] = orbits[lane]->probe;
    }

  start (self, orbits, count);
  if (!oc_batch_run (self->batch, lead_ins, NULL, self->job))
    return FALSE;

  oc_batch_reset_exponents (self->batch);
  for (guint lane = 0; lane < count; lane++)
    begin_stretch (self, lane, orbits[lane]);
  if (!oc_batch_run (self->batch, stretches, &observer, self->job))
    return FALSE;

  for (guint lane = 0; lane < count; lane++)
    end_stretch (self, lane, orbits[lane]);
  return TRUE;
}
