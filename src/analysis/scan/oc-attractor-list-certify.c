/* The thorough verdict on the attractors that a basin map's starts have proposed. */

#include "analysis/scan/oc-attractor-entries-private.h"
#include "eval/runtime/oc-job-stage.h"

/* The gaps let the orbit visit parts between which it passes only rarely. */
#define CERTIFIED_SAMPLING ((OcSampling){ 16, 1 << 16 })
#define DENSE_SAMPLING ((OcSampling){ 128, 1 << 12 })

/* How far a start is put from what is unstable, as a share of each scale. */
#define NUDGE 1e-4

static void
replace_sample (OcAttractorList *self, guint id, OcAttractorSample *sample)
{
  oc_attractor_sample_free (self->samples->pdata[id]);
  self->samples->pdata[id] = sample;
}

static void
show_as (OcAttractorList *self, guint id, guint other)
{
  get_entry (self, id)->shown_as = other;
  replace_sample (self, id, NULL);
}

static int
find_certified (const OcAttractorList *self, const OcAttractorSample *sample)
{
  for (guint id = N_BARE; id < self->entries->len; id++)
    if (get_entry (self, id)->tried && self->samples->pdata[id] != NULL
        && oc_attractor_sample_meets (self->samples->pdata[id], sample))
      return (int) id;
  return -1;
}

/* A singular or non-hyperbolic point has no exponent to show that it attracts. */
static gboolean
is_degenerate (const OcAttractor *verdict)
{
  return verdict->outcome == OC_OUTCOME_FIXED_POINT
         && (!(verdict->lyapunov[0] < 0) || (verdict->flags & OC_ATTRACTOR_NEUTRAL));
}

static gboolean
is_only_reached_on_axis (const Entry *entry)
{
  return is_degenerate (&entry->finding.verdict) && !entry->has_inner_start;
}

/* Moves it a little into the domain, in a direction that no symmetry singles out. Absent species
 * stay so. */
static void
nudge (const OcAttractorList *self, OcFinding *finding)
{
  const OcModel *model = self->problem->model;
  double state[OC_MAX_VARIABLES];

  for (guint i = 0; i < model->n_variables; i++)
    {
      double value = oc_state_get_variables (finding->end)[i];
      double step = NUDGE * self->scale[i] / sqrt (G_E + G_PI * i);

      state[i] = value + step < model->variables[i].domain.max ? value + step : value - step;
    }
  oc_state_move (finding->end, oc_state_get_time (finding->end), state);
}

/* Entries that are certified together. */
typedef struct
{
  OcAttractorList *list;
  guint8 ids[N_BARE + OC_MAX_BASINS];
  guint count;
} Trial;

/* An orbit that sits on a point shows nothing of its neighbours, so that of a start is taken. A
 * sink has had all that there is from its eigenvalues. */
static void
take_thorough_verdict_cb (OcJob *job, guint index, guint worker, gpointer data)
{
  const Trial *trial = data;
  const OcAttractorList *self = trial->list;
  const OcModel *model = self->problem->model;
  Entry *entry = get_entry (self, trial->ids[index]);
  OcFinding *finding = &entry->finding;

  if (finding->verdict.flags & OC_ATTRACTOR_UNSTABLE)
    nudge (self, finding);
  else if (is_degenerate (&finding->verdict))
    {
      oc_state_free (finding->end);
      finding->end = oc_state_new (model->n_variables, model->start_time, entry->inner_start);
    }
  else if (finding->verdict.outcome == OC_OUTCOME_FIXED_POINT
           && oc_model_has (model, OC_AUTONOMOUS))
    return;
  oc_finding_certify (self->problem, finding, job);
}

/* Where chaos comes in outbreaks, a few rare ones are much of any sample, and another may lack
 * them. So before the @proposed states are called a transient, they get a denser sample to lie on.
 */
static OcAttractorSample *
sample_certified (OcAttractorList *self, const OcFinding *finding,
                  const OcAttractorSample *proposed, OcJob *job)
{
  g_autoptr (OcAttractorSample) sample =
      oc_attractor_sample_new (self->matcher, finding, CERTIFIED_SAMPLING, job);
  OcAttractorSample *dense;

  if (finding->verdict.outcome != OC_OUTCOME_CHAOS
      || oc_attractor_sample_get_outcome (proposed) != OC_OUTCOME_CHAOS
      || oc_attractor_sample_covers (sample, proposed))
    return g_steal_pointer (&sample);
  dense = oc_attractor_sample_new (self->matcher, finding, DENSE_SAMPLING, job);
  oc_attractor_sample_share_reach (dense, sample);
  return dense;
}

/* Closed curves and cycles hold their orbits together, so it is enough that the one that was
 * followed has not moved away. Anything else must lie wholly on the attractor. */
static void
judge (OcAttractorList *self, guint id, OcJob *job)
{
  Entry *entry = get_entry (self, id);
  const OcAttractorSample *proposed = self->samples->pdata[id];
  gboolean wholly =
      entry->proposed_as == OC_OUTCOME_CHAOS || entry->proposed_as == OC_OUTCOME_FIXED_POINT;
  g_autoptr (OcAttractorSample) sample = NULL;
  int same = oc_attractor_list_find_bare (self, &entry->finding.verdict);

  entry->transient = same != UNSTABLE;
  if (same < 0)
    {
      sample = sample_certified (self, &entry->finding, proposed, job);
      same = find_certified (self, sample);
      entry->transient = wholly ? !oc_attractor_sample_covers (sample, proposed)
                                : !oc_attractor_sample_reaches (proposed, entry->finding.end);
    }

  if (entry->transient && entry->was_unstable)
    {
      entry->transient = FALSE;
      same = UNSTABLE;
    }
  if (entry->transient || same >= 0)
    show_as (self, id, entry->transient ? UNDECIDED : same);
  else
    replace_sample (self, id, g_steal_pointer (&sample));
  entry->tried = TRUE;
}

/* A verdict on its own may use the cores itself. */
static gboolean
certify (Trial *trial, OcJob *job)
{
  if (trial->count == 1)
    take_thorough_verdict_cb (job, 0, 0, trial);
  else if (trial->count > 1)
    oc_job_for_each (job, trial->count, take_thorough_verdict_cb, trial);

  for (guint k = 0; k < trial->count && oc_job_continue (job); k++)
    judge (trial->list, trial->ids[k], job);
  return oc_job_continue (job);
}

static int
compare_counts (gconstpointer a, gconstpointer b, gpointer data)
{
  const gsize *counts = data;
  gsize first = counts[*(const guint8 *) a], second = counts[*(const guint8 *) b];

  return (first < second) - (first > second);
}

gboolean
oc_attractor_list_certify (OcAttractorList *self, const gsize *counts, OcJob *job)
{
  OC_JOB_STAGE (job, OC_USUAL_SHARE);
  guint8 untried[N_BARE + OC_MAX_BASINS];
  guint n_untried = 0;
  Trial trial = { self };

  for (guint id = N_BARE; id < self->entries->len; id++)
    if (!get_entry (self, id)->tried)
      untried[n_untried++] = id;
  g_qsort_with_data (untried, (int) n_untried, 1, compare_counts, (gpointer) counts);

  for (guint k = 0; k < n_untried; k++)
    {
      Entry *entry = get_entry (self, untried[k]);
      gboolean on_axis = is_only_reached_on_axis (entry);

      entry->tried =
          counts[untried[k]] == 0 || on_axis
          || (is_dear (&entry->finding.verdict) && self->n_dear_tried++ >= self->most_certified);
      if (entry->tried)
        show_as (self, untried[k], on_axis ? UNSTABLE : UNDECIDED);
      else
        trial.ids[trial.count++] = untried[k];
    }
  self->n_dear_tried = 0;
  return certify (&trial, job);
}

/* Capturing */

static gboolean
is_slow_to_prove (const Entry *entry)
{
  const OcAttractor *verdict = &entry->finding.verdict;

  return (verdict->outcome == OC_OUTCOME_CHAOS || verdict->outcome == OC_OUTCOME_TORUS)
         && verdict->flags == 0;
}

/* Where volume is kept, other tori and chaos lie arbitrarily close. */
static gboolean
can_capture (const OcAttractorList *self, guint id)
{
  const OcAttractor *verdict = oc_attractor_list_get (self, id);
  const OcAttractorSample *sample = self->samples->pdata[id];
  double expansion = 0;

  if (sample == NULL || !is_slow_to_prove (get_entry (self, id)))
    return FALSE;
  for (guint i = 0; i < verdict->n_variables; i++)
    expansion += verdict->lyapunov[i] + verdict->lyapunov_error[i];
  for (guint other = N_BARE; other < self->entries->len; other++)
    if (other != id && self->samples->pdata[other] != NULL
        && !oc_attractor_sample_is_apart (sample, self->samples->pdata[other]))
      return FALSE;
  return expansion < 0;
}

/* With memory, the variables are too little of the state to place an orbit. And once any chaos has
 * been a transient, so may be whatever passes by. */
static gboolean
may_capture (const OcAttractorList *self)
{
  for (guint id = N_BARE; id < self->entries->len; id++)
    if (get_entry (self, id)->transient)
      return FALSE;
  return self->n_dear <= FEWEST_CERTIFIED
         && oc_model_has (self->problem->model, OC_CONTINUOUS_TIME | OC_MEMORYLESS);
}

GPtrArray *
oc_attractor_list_dup_captors (OcAttractorList *self, OcJob *job)
{
  OC_JOB_STAGE (job, 1.0 / FEWEST_CERTIFIED);
  g_autoptr (GPtrArray) known = g_ptr_array_new ();
  Trial trial = { self };

  for (guint id = N_BARE; id < self->entries->len && may_capture (self); id++)
    if (is_slow_to_prove (get_entry (self, id)) && !get_entry (self, id)->tried)
      trial.ids[trial.count++] = id;
  self->n_dear_tried += trial.count;
  if (!certify (&trial, job))
    return NULL;

  for (guint id = N_BARE; id < self->entries->len && may_capture (self); id++)
    if (can_capture (self, id))
      {
        get_entry (self, id)->has_captured = TRUE;
        g_ptr_array_add (known, self->samples->pdata[id]);
      }
  return known->len > 0 ? g_steal_pointer (&known) : NULL;
}

gboolean
oc_attractor_list_is_in_doubt (const OcAttractorList *self, guint8 id)
{
  const Entry *entry = get_entry (self, id);

  return entry->transient || (entry->has_captured && !can_capture (self, id));
}

guint8
oc_attractor_list_resolve (const OcAttractorList *self, guint8 id)
{
  const Entry *entry = get_entry (self, id);

  return is_only_reached_on_axis (entry) ? UNSTABLE : entry->shown_as;
}
