/* The attractors that coexist with the one that the start reaches. Candidates come from starts
 * spread over the region, and from carrying an orbit from column to column in each direction, as an
 * experiment does that shows hysteresis. One is added only if a second, longer run agrees
 * that it is new. */

#include "analysis/attractor/oc-attractor-match.h"
#include "analysis/scan/oc-sweep-private.h"
#include "analysis/scan/oc-transients-private.h"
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

/* Every column has the first, and only those with a candidate left have the second. */
#define FIRST_SAMPLING ((OcSampling){ 2, 0 })
#define SECOND_SAMPLING ((OcSampling){ 8, 4096 })

typedef struct
{
  OcFinding found; /* first, so that clearing it clears the candidate */
  guint column;
  OcSweepOrigins origins;
  const OcState *from; /* a carried orbit; if NULL, the start is the region's sample */
  guint sample;
  gboolean is_new;
} Candidate;

typedef struct
{
  OcSweepState *sweep;
  guint n_variables;
  OcRegion region;
  double scale[OC_MAX_VARIABLES];
  OcState **carried;  /* for each column, the state that came upwards, and that came downwards */
  GArray *candidates; /* in the order of their columns */
  OcSampling sampling;
  OcMatcher **matchers; /* for each worker, made on demand */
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

/* NULL if the column's own orbit has reached nothing. */
static OcAttractorSample *
sample_own (const Search *self, OcMatcher *matcher, const OcSweepTrack *track, OcJob *job)
{
  OcFinding own = { oc_attractor_make_bare (self->n_variables, track->outcome, track->flags),
                    track->end };

  own.verdict.period = track->period;
  memcpy (own.verdict.extent, track->extent, self->n_variables * sizeof (OcRange));
  return oc_attractor_is_reached (&own.verdict)
             ? oc_attractor_sample_new (matcher, &own, self->sampling, job)
             : NULL;
}

static gboolean
attracts (const OcAttractor *verdict)
{
  return oc_attractor_is_reached (verdict)
         && !(verdict->flags & (OC_ATTRACTOR_UNSTABLE | OC_ATTRACTOR_NEUTRAL));
}

/* The index of the one of @samples that @found is on. If there is none, it is added. */
static guint
identify (const Search *self, OcMatcher *matcher, GPtrArray *samples, const OcFinding *found,
          OcJob *job)
{
  int known = oc_matcher_find (matcher, samples, found);
  g_autoptr (OcAttractorSample) sample = NULL;

  if (known >= 0)
    return known;
  sample = oc_attractor_sample_new (matcher, found, self->sampling, job);
  for (guint k = 0; k < samples->len; k++)
    if (samples->pdata[k] != NULL && oc_attractor_sample_meets (samples->pdata[k], sample))
      return k;
  g_ptr_array_add (samples, g_steal_pointer (&sample));
  return samples->len - 1;
}

/* Takes up the column of the candidate at @first, unless that is not the column's first. */
static void
sift_column_cb (OcJob *job, guint first, guint worker, gpointer data)
{
  const Search *self = data;
  Candidate *all = (Candidate *) self->candidates->data;
  OcSweepTrack *own = &self->sweep->sweep.tracks[all[first].column];
  OcSweepOrigins *origins[N_STARTS + 1] = { &own->origins };
  OcMatcher **matcher = &self->matchers[worker];
  g_autoptr (GPtrArray) samples = NULL;

  if (first > 0 && all[first - 1].column == own->column)
    return;
  if (*matcher == NULL)
    *matcher = oc_matcher_new (&self->sweep->problem, self->scale);
  oc_matcher_set_parameter (*matcher, self->sweep->sweep.plan.variation.parameter, own->value);
  samples = g_ptr_array_new_with_free_func ((GDestroyNotify) oc_attractor_sample_free);
  g_ptr_array_add (samples, sample_own (self, *matcher, own, job));

  for (guint k = first; k < self->candidates->len && all[k].column == own->column; k++)
    {
      const OcFinding *found = &all[k].found;
      guint same = 0;

      all[k].is_new = FALSE;
      if (!attracts (&found->verdict))
        continue;
      if (own->outcome != OC_OUTCOME_UNDECIDED || !lies_within (self, &found->verdict, own))
        same = identify (self, *matcher, samples, found, job);

      all[k].is_new = origins[same] == NULL;
      if (all[k].is_new)
        origins[same] = &all[k].origins;
      *origins[same] |= all[k].origins;
    }
}

/* Keeps one candidate for each new attractor. */
static gboolean
sift (Search *self, OcJob *job)
{
  Candidate *all = (Candidate *) self->candidates->data;
  guint n_kept = 0;

  if (!oc_job_for_each (job, self->candidates->len, sift_column_cb, self))
    return FALSE;

  for (guint k = 0; k < self->candidates->len; k++)
    if (all[k].is_new)
      {
        Candidate dropped = all[n_kept];

        all[n_kept++] = all[k];
        all[k] = dropped;
      }
  g_array_set_size (self->candidates, n_kept);
  return TRUE;
}

static gboolean
classify (Search *self, OcBudget budget, OcSampling sampling, OcJob *job)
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
    .skips_rotation = TRUE,
  };

  self->sampling = sampling;
  return oc_classifier_run (&classifier, job) && sift (self, job);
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

  if (!classify (self, oc_refinement_plan (OC_REFINEMENT_FIRST, model, NULL).budget, FIRST_SAMPLING,
                 job)
      || !classify (self, oc_refinement_plan (OC_REFINEMENT_SECOND, model, counts).budget,
                    SECOND_SAMPLING, job))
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

static void
prepare_other_cb (guint column, OcClassifierStart *start, gpointer data)
{
  const OcSweepTrack *track = ((OcSweepTrack **) data)[column];

  start->values[0] = track->value;
  start->from = track->end;
}

static void
report_other_cb (guint column, const OcAttractor *verdict, const OcState *end, gpointer data)
{
  ((OcSweepTrack **) data)[column]->outcome = OC_OUTCOME_UNDECIDED;
}

/* Marks as undecided those of the chaotic tracks that come first after @tracks in their columns,
 * and are transients. Returns how many there were to try. */
static guint
weed_next (OcSweepState *self, OcSweepTrack **tracks, OcJob *job)
{
  guint n_columns = self->sweep.plan.n_columns, n_tried = 0;
  g_autofree guint8 *outcomes = g_malloc (n_columns);
  OcClassifier classifier = {
    .problem = &self->problem,
    .n_varied = 1,
    .varied = { self->sweep.plan.variation.parameter },
    .prepare = prepare_other_cb,
    .report = report_other_cb,
    .data = tracks,
  };

  memset (outcomes, OC_OUTCOME_FIXED_POINT, n_columns);
  for (guint k = n_columns; k < self->sweep.n_tracks; k++)
    {
      OcSweepTrack *track = &self->sweep.tracks[k];

      if (track->outcome == OC_OUTCOME_CHAOS && outcomes[track->column] != OC_OUTCOME_CHAOS
          && (tracks[track->column] == NULL || track > tracks[track->column]))
        {
          tracks[track->column] = track;
          outcomes[track->column] = OC_OUTCOME_CHAOS;
          n_tried++;
        }
    }
  return oc_transients_weed (&classifier, (guint[]){ n_columns, 1 }, outcomes, job) ? n_tried : 0;
}

static gboolean
drop_transients (OcSweepState *self, OcJob *job)
{
  OcSweep *sweep = &self->sweep;
  g_autofree OcSweepTrack **tracks = g_new0 (OcSweepTrack *, sweep->plan.n_columns);
  guint n_kept = sweep->plan.n_columns;

  while (weed_next (self, tracks, job) > 0)
    continue;

  for (guint k = n_kept; k < sweep->n_tracks; k++)
    if (sweep->tracks[k].outcome == OC_OUTCOME_UNDECIDED)
      oc_sweep_track_clear (&sweep->tracks[k]);
    else
      sweep->tracks[n_kept++] = sweep->tracks[k];
  sweep->n_tracks = n_kept;
  return oc_job_continue (job);
}

/* A column's tracks share its part of the raster, so they are drawn one after another. */
gboolean
oc_sweep_draw_others (OcSweepState *self, OcJob *job)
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
  g_autofree OcMatcher **matchers = g_new0 (OcMatcher *, oc_job_get_n_threads ());
  Search self = { sweep, n, .carried = carried, .candidates = candidates, .matchers = matchers };
  gboolean going = oc_job_for_each (job, 2, carry, &self);

  g_array_set_clear_func (candidates, (GDestroyNotify) oc_finding_clear);
  fit_region (&self);
  sweep->sweep.other_density = g_new0 (guint32, (gsize) n_columns * sweep->bins.n_bins);
  for (guint first = 0; first < n_columns && going; first += COLUMNS_PER_BATCH)
    going = search_columns (&self, first, MIN (first + COLUMNS_PER_BATCH, n_columns), job);

  for (guint k = 0; k < 2 * n_columns; k++)
    oc_state_free (carried[k]);
  for (guint k = 0; k < oc_job_get_n_threads (); k++)
    g_clear_pointer (&matchers[k], oc_matcher_free);
  going = going && drop_transients (sweep, job);
  if (sweep->sweep.n_tracks == n_columns)
    g_clear_pointer (&sweep->sweep.other_density, g_free);
  return going && oc_sweep_draw_others (sweep, job);
}
