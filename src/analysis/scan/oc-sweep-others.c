/* The attractors that coexist with the one that the start reaches. Candidates come from starts
 * spread over the region, and from carrying an orbit from column to column in each direction, as an
 * experiment does that shows hysteresis. One is added only if a second, longer run agrees
 * that it is new. */

#include "analysis/scan/oc-sweep-private.h"
#include "analysis/system/oc-region.h"
#include "eval/ode/oc-forcing.h"

#define N_SCATTERED 14
#define N_STARTS (N_SCATTERED + 2)
#define COLUMNS_PER_BATCH 256

#define CARRIED_MAP_STEPS 400
#define CARRIED_FLOW_STEPS 60
#define CARRIED_FORCED_PERIODS 4

/* A carried orbit is moved this far towards the start in each column, so that it leaves a point
 * that has become unstable. */
#define NUDGE 1e-4

typedef struct
{
  OcFinding found; /* first, so that clearing it clears the candidate */
  guint column;
  OcSweepOrigins origins;
  const OcState *from; /* a carried orbit; if NULL, the start is the region's sample */
  guint sample;
} Candidate;

typedef struct
{
  OcSweepState *sweep;
  guint n_variables;
  OcRegion region;
  double scale[OC_MAX_VARIABLES];
  OcState **carried; /* for each column, the state that came upwards, and that came downwards */
  GArray *candidates;
} Search;

static void
run_carried (OcOrbit *orbit, const OcModel *model)
{
  gboolean discrete = oc_model_has (model, OC_DISCRETE_TIME);
  double forcing =
      discrete ? 0 : oc_forcing_find_period (model, oc_evaluator_get_parameters (orbit->evaluator));
  double duration = discrete      ? CARRIED_MAP_STEPS
                    : forcing > 0 ? CARRIED_FORCED_PERIODS * forcing
                                  : OC_LONGEST_SEGMENT;
  guint n_steps = discrete ? CARRIED_MAP_STEPS : (forcing > 0 ? 16 : 1) * CARRIED_FLOW_STEPS;

  while (orbit->n_steps < n_steps && oc_orbit_slice (orbit, model->start_time + duration))
    continue;
}

static void
carry (OcJob *job, guint downwards, guint worker, gpointer data)
{
  const Search *self = data;
  const OcProblem *problem = &self->sweep->problem;
  const OcSweepPlan *plan = &self->sweep->sweep.plan;
  g_autoptr (OcOrbit) orbit = oc_orbit_new (problem, OC_TOLERANCE_PICTURE);

  for (guint k = 0; k < plan->n_columns && oc_job_continue (job); k++)
    {
      guint column = downwards ? plan->n_columns - 1 - k : k;
      OcState *state = oc_state_new (self->n_variables, problem->model->start_time, problem->start);
      double nudged[OC_MAX_VARIABLES];

      if (orbit->exit == OC_EXIT_NONE)
        {
          for (guint i = 0; i < self->n_variables; i++)
            nudged[i] = orbit->variables[i] + NUDGE * (problem->start[i] - orbit->variables[i]);
          oc_orbit_save (orbit, state);
          oc_state_move (state, problem->model->start_time, nudged);
        }
      self->carried[2 * column + downwards] = state;

      oc_evaluator_set_parameter (orbit->evaluator, plan->variation.parameter,
                                  self->sweep->sweep.tracks[column].value);
      oc_orbit_restore (orbit, state);
      run_carried (orbit, problem->model);
    }
}

static void
propose (Search *self, guint column)
{
  for (guint k = 0; k < N_STARTS; k++)
    {
      Candidate candidate = { .column = column };

      candidate.origins = k == 0   ? OC_SWEEP_UPWARDS
                          : k == 1 ? OC_SWEEP_DOWNWARDS
                                   : OC_SWEEP_FROM_SCATTERED;
      if (!(self->sweep->sweep.plan.origins & candidate.origins))
        continue;

      if (k < 2)
        candidate.from = self->carried[2 * column + k];
      else
        candidate.sample = k - 2;
      g_array_append_val (self->candidates, candidate);
    }
}

static void
prepare_cb (guint index, OcClassifierStart *start, gpointer data)
{
  const Search *self = data;
  const Candidate *candidate = &g_array_index (self->candidates, Candidate, index);

  start->values[0] = self->sweep->sweep.tracks[candidate->column].value;
  start->from = candidate->from;
  oc_region_sample (&self->region, candidate->sample, start->state);
}

static void
report_cb (guint index, const OcAttractor *verdict, const OcState *end, gpointer data)
{
  Candidate *candidate = &g_array_index (((Search *) data)->candidates, Candidate, index);

  oc_finding_set (&candidate->found, verdict, end);
}

static gboolean
lies_within (const Search *self, const OcAttractor *verdict, const OcSweepTrack *track)
{
  for (guint i = 0; i < self->n_variables; i++)
    {
      double slack = 0.05 * oc_range_span (track->extent[i]) + 1e-3 * self->scale[i];

      if (!(verdict->extent[i].min >= track->extent[i].min - slack
            && verdict->extent[i].max <= track->extent[i].max + slack))
        return FALSE;
    }
  return TRUE;
}

static gboolean
is_column_own (const Search *self, const Candidate *candidate)
{
  const OcSweepTrack *track = &self->sweep->sweep.tracks[candidate->column];
  OcAttractor own = { track->outcome, .n_variables = self->n_variables, .period = track->period };

  if (track->outcome == OC_OUTCOME_UNDECIDED)
    return lies_within (self, &candidate->found.verdict, track);

  memcpy (own.extent, track->extent, self->n_variables * sizeof (OcRange));
  return oc_attractor_matches (&own, &candidate->found.verdict, self->scale);
}

static gboolean
attracts (const OcAttractor *verdict)
{
  return oc_attractor_is_reached (verdict)
         && !(verdict->flags & (OC_ATTRACTOR_UNSTABLE | OC_ATTRACTOR_NEUTRAL));
}

/* Keeps one candidate for each new attractor. They are in the order of their columns. */
static void
sift (Search *self)
{
  Candidate *all = (Candidate *) self->candidates->data;
  guint n_kept = 0;

  for (guint k = 0; k < self->candidates->len; k++)
    {
      OcSweepOrigins *known = NULL;

      if (!attracts (&all[k].found.verdict))
        continue;

      if (is_column_own (self, &all[k]))
        known = &self->sweep->sweep.tracks[all[k].column].origins;
      for (guint j = n_kept; known == NULL && j > 0 && all[j - 1].column == all[k].column; j--)
        if (oc_attractor_matches (&all[j - 1].found.verdict, &all[k].found.verdict, self->scale))
          known = &all[j - 1].origins;

      if (known != NULL)
        *known |= all[k].origins;
      else
        {
          Candidate dropped = all[n_kept];

          all[n_kept++] = all[k];
          all[k] = dropped;
        }
    }
  g_array_set_size (self->candidates, n_kept);
}

static gboolean
classify (Search *self, OcBudget budget, OcJob *job)
{
  OcClassifier classifier = {
    .problem = &self->sweep->problem,
    .budget = budget,
    .n_orbits = self->candidates->len,
    .n_varied = 1,
    .varied = { self->sweep->sweep.plan.variation.parameter },
    .prepare = prepare_cb,
    .report = report_cb,
    .data = self,
  };

  if (!oc_classifier_run (&classifier, job))
    return FALSE;
  sift (self);
  return TRUE;
}

static gboolean
search_columns (Search *self, guint first, guint end, OcJob *job)
{
  const OcModel *model = self->sweep->problem.model;
  gsize counts[OC_N_OUTCOMES] = { [OC_OUTCOME_UNDECIDED] = end - first };
  OcSweepTrack *track;

  g_array_set_size (self->candidates, 0);
  for (guint column = first; column < end; column++)
    propose (self, column);

  if (!classify (self, oc_refinement_plan (OC_REFINEMENT_FIRST, model, NULL).budget, job)
      || !classify (self, oc_refinement_plan (OC_REFINEMENT_SECOND, model, counts).budget, job))
    return FALSE;

  track = oc_sweep_add_tracks (self->sweep, self->candidates->len);
  for (guint k = 0; k < self->candidates->len; k++, track++)
    {
      const Candidate *candidate = &g_array_index (self->candidates, Candidate, k);

      oc_sweep_track_start (track, self->sweep, candidate->column);
      track->origins = candidate->origins;
      oc_sweep_track_adopt (track, self->sweep, &candidate->found.verdict, candidate->found.end);
    }
  return TRUE;
}

/* A column's tracks share its part of the raster, so they are drawn one after another. */
static gboolean
draw_others (OcSweepState *self, OcJob *job)
{
  OcSweep *sweep = &self->sweep;

  for (guint rank = 0; rank < N_STARTS; rank++)
    {
      g_autoptr (GPtrArray) tracks = g_ptr_array_new ();
      guint place = 0;

      for (guint k = sweep->plan.n_columns; k < sweep->n_tracks; k++)
        {
          gboolean follows =
              k > sweep->plan.n_columns && sweep->tracks[k].column == sweep->tracks[k - 1].column;

          place = follows ? place + 1 : 0;
          if (place == rank)
            g_ptr_array_add (tracks, &sweep->tracks[k]);
        }
      if (!oc_sweep_draw_classified (self, tracks, job))
        return FALSE;
    }
  return TRUE;
}

static void
fit_region (Search *self)
{
  OcRange extents[OC_MAX_VARIABLES];

  for (guint i = 0; i < self->n_variables; i++)
    {
      extents[i] = oc_sweep_get_extent (&self->sweep->sweep, i);
      oc_range_include (&extents[i], self->sweep->problem.start[i]);
    }
  oc_region_init (&self->region, &self->sweep->problem);
  oc_region_fit (&self->region, extents);
  oc_region_get_scale (&self->region, self->scale);
}

gboolean
oc_sweep_find_others (OcSweepState *sweep, OcJob *job)
{
  guint n = sweep->sweep.n_variables, n_columns = sweep->sweep.plan.n_columns;
  g_autofree OcState **carried = g_new0 (OcState *, 2 * n_columns);
  g_autoptr (GArray) candidates = g_array_new (FALSE, FALSE, sizeof (Candidate));
  Search self = { sweep, n, .carried = carried, .candidates = candidates };
  gboolean going = oc_job_for_each (job, 2, carry, &self);

  g_array_set_clear_func (candidates, (GDestroyNotify) oc_finding_clear);
  fit_region (&self);
  sweep->sweep.other_density = g_new0 (guint32, (gsize) n_columns * sweep->bins.n_bins);
  for (guint first = 0; first < n_columns && going; first += COLUMNS_PER_BATCH)
    going = search_columns (&self, first, MIN (first + COLUMNS_PER_BATCH, n_columns), job);

  for (guint k = 0; k < 2 * n_columns; k++)
    oc_state_free (carried[k]);
  if (sweep->sweep.n_tracks == n_columns)
    g_clear_pointer (&sweep->sweep.other_density, g_free);
  return going && draw_others (sweep, job);
}
