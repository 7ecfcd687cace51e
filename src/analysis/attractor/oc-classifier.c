#include "analysis/attractor/oc-classifier-private.h"
#include "analysis/attractor/oc-fractional-classifier-private.h"
#include "analysis/attractor/oc-peaks-private.h"
#include "analysis/attractor/oc-swings-private.h"
#include "eval/delay/oc-delay.h"
#include "eval/ode/oc-forcing.h"

/* Orbits of one chunk share lanes, so large chunks waste few of them on the last slow orbits. */
#define USUAL_CHUNK (8 * OC_LANES)
#define MAX_CHUNK (10 * OC_LANES)
#define CHUNKS_PER_THREAD 4

double
oc_budget_get_accuracy (const OcBudget *self)
{
  return self->precise ? OC_EXACT_GAP : OC_TOLERANCE_PICTURE;
}

/* The errors of a lap's steps add up. A tight integrator takes more of them. */
static double
get_noise (const OcClassifierWorkspace *workspace)
{
  const OcBudget *budget = &workspace->classifier->budget;

  return workspace->is_map ? OC_EXACT_GAP
                           : oc_budget_get_accuracy (budget) * (budget->precise ? 1000 : 100);
}

guint
oc_length_shorten (guint length, const OcModel *model, guint least)
{
  for (guint n = 3; n < model->n_variables && length > least; n *= 2)
    length /= 2;
  return length;
}

OcAttractor
oc_attractor_make_bare (guint n_variables, OcOutcome outcome, OcAttractorFlags flags)
{
  OcAttractor bare = { .outcome = outcome, .flags = flags, .n_variables = n_variables };

  bare.time = bare.period = bare.rotation = NAN;
  for (guint i = 0; i < n_variables; i++)
    {
      bare.state[i] = bare.lyapunov[i] = NAN;
      bare.extent[i] = OC_RANGE_UNSET;
    }
  return bare;
}

void
oc_finding_set (OcFinding *self, const OcAttractor *verdict, const OcState *end)
{
  oc_state_free (self->end);
  *self = (OcFinding){ *verdict, oc_state_copy (end) };
}

void
oc_finding_clear (OcFinding *self)
{
  g_clear_pointer (&self->end, oc_state_free);
}

OcClassifierStart
oc_classifier_get_start (const OcClassifier *self, guint index)
{
  guint n = self->problem->model->n_variables;
  OcClassifierStart start = { 0 };

  oc_linear_copy (n, self->problem->start, start.state);
  if (self->prepare != NULL)
    self->prepare (index, &start, self->data);
  if (start.from != NULL)
    oc_linear_copy (n, oc_state_get_variables (start.from), start.state);
  return start;
}

OcState *
oc_classifier_start_dup_state (const OcClassifierStart *self, const OcModel *model)
{
  return self->from != NULL ? oc_state_copy (self->from)
                            : oc_state_new (model->n_variables, model->start_time, self->state);
}

OcClassifierWorkspace *
oc_classifier_workspace_new (const OcClassifier *classifier, OcJob *job)
{
  const OcProblem *problem = classifier->problem;
  OcClassifierWorkspace *self = g_new0 (OcClassifierWorkspace, 1);

  self->classifier = classifier;
  self->job = job;
  self->n_variables = problem->model->n_variables;
  self->is_map = oc_model_has (problem->model, OC_DISCRETE_TIME);
  oc_angles_init (&self->angles, problem->model, problem->parameters);
  self->system = oc_system_new (problem, 1);
  self->batch = oc_batch_new (problem, oc_budget_get_accuracy (&classifier->budget),
                              classifier->n_orbits == 1 && classifier->n_varied == 0);
  if (self->is_map)
    self->swings = oc_swings_new (&self->angles);
  else
    self->peaks = g_new0 (OcPeaks, OC_LANES);
  return self;
}

void
oc_classifier_workspace_free (OcClassifierWorkspace *self)
{
  for (guint k = 0; k < G_N_ELEMENTS (self->replays); k++)
    g_clear_pointer (&self->replays[k], oc_orbit_free);
  for (guint lane = 0; lane < OC_LANES && self->peaks != NULL; lane++)
    oc_peaks_clear (&self->peaks[lane]);
  g_free (self->peaks);
  g_clear_pointer (&self->swings, oc_swings_free);
  oc_batch_free (self->batch);
  oc_system_free (self->system);
  g_free (self);
}

/* The delay, and the periods of the angles and of the forcing, which may depend on the varied
 * parameters. */
static void
find_rhythms (OcObserved *self, const OcClassifierWorkspace *workspace)
{
  const OcClassifier *classifier = workspace->classifier;
  const OcModel *model = classifier->problem->model;
  gboolean autonomous = oc_model_has (model, OC_AUTONOMOUS);
  double parameters[OC_MAX_PARAMETERS];

  self->angles = &workspace->angles;
  self->jumps = !oc_model_has (model, OC_JUMPLESS);
  if (autonomous && self->angles->n_angles == 0 && model->delays == NULL)
    return;

  oc_linear_copy (model->n_parameters, classifier->problem->parameters, parameters);
  for (guint k = 0; k < classifier->n_varied; k++)
    parameters[classifier->varied[k]] = self->start.values[k];
  if (model->delays != NULL)
    self->delay = oc_delay_find_longest (model, parameters);
  if (!autonomous)
    self->forcing = workspace->is_map ? NAN : oc_forcing_find_period (model, parameters);
  self->timed = self->forcing != 0;

  if (self->angles->n_angles > 0 && classifier->n_varied > 0)
    {
      self->angles = self->own_angles = g_new (OcAngles, 1);
      oc_angles_init (self->own_angles, model, parameters);
    }
}

static void
observed_init (OcObserved *self, const OcClassifierWorkspace *workspace, guint index)
{
  const OcClassifier *classifier = workspace->classifier;
  OcAttractor *verdict = &self->verdict;

  *self = (OcObserved){ .index = index, .length = OC_FIRST_LENGTH, .noise = get_noise (workspace) };
  self->model = classifier->problem->model;
  self->start = oc_classifier_get_start (classifier, index);
  self->end = oc_classifier_start_dup_state (&self->start, self->model);
  find_rhythms (self, workspace);

  *verdict = oc_attractor_make_bare (workspace->n_variables, OC_OUTCOME_UNDECIDED, 0);
  verdict->time = oc_state_get_time (self->end);
  for (guint i = 0; i < workspace->n_variables; i++)
    {
      verdict->state[i] = self->start.state[i];
      verdict->lyapunov_error[i] = NAN;
      self->scale[i] = fabs (self->start.state[i]);
      if (self->scale[i] == 0 && isfinite (oc_state_get_logarithm (self->end, i)))
        self->scale[i] = workspace->system->scale[i];
    }
}

void
oc_observed_init_at (OcObserved *self, const OcClassifierWorkspace *workspace,
                     const OcAttractor *place, const OcState *end, guint length)
{
  observed_init (self, workspace, 0);
  oc_linear_copy (place->n_variables, place->state, self->verdict.state);
  self->verdict.time = place->time;
  self->length = length;
  oc_state_free (self->end);
  self->end = oc_state_copy (end);

  for (guint i = 0; i < place->n_variables; i++)
    {
      self->verdict.extent[i] = place->extent[i];
      if (oc_range_is_set (place->extent[i]))
        self->scale[i] = MAX (self->scale[i], oc_extent_get_size (place->extent[i]));
      if (place->outcome != OC_OUTCOME_UNDECIDED && oc_range_is_set (place->extent[i])
          && oc_extent_get_size (place->extent[i]) == 0)
        self->dying |= oc_variable_set_of (i);
    }
}

void
oc_observed_clear (OcObserved *self)
{
  g_clear_pointer (&self->own_angles, g_free);
  g_clear_pointer (&self->end, oc_state_free);
  g_clear_pointer (&self->checkpoint, oc_state_free);
}

OcState *
oc_observed_get_state (const OcObserved *self)
{
  oc_state_move (self->end, self->verdict.time, self->verdict.state);
  return self->end;
}

OcOrbit *
oc_observed_replay (const OcObserved *self, OcClassifierWorkspace *workspace, guint which,
                    const OcState *state)
{
  const OcClassifier *classifier = workspace->classifier;
  OcOrbit **replay = &workspace->replays[which];

  if (*replay == NULL)
    *replay = oc_orbit_new (classifier->problem, oc_budget_get_accuracy (&classifier->budget));
  for (guint k = 0; k < classifier->n_varied; k++)
    oc_evaluator_set_parameter ((*replay)->evaluator, classifier->varied[k], self->start.values[k]);

  if (state != NULL || self->start.from != NULL)
    oc_orbit_restore (*replay, state != NULL ? state : self->start.from);
  else
    oc_orbit_start (*replay, classifier->problem->model->start_time, self->start.state);
  return *replay;
}

typedef struct
{
  OcClassifierWorkspace *workspace;
  OcObserved *orbits;
} Worker;

typedef struct
{
  const OcClassifier *classifier;
  guint chunk_size;
  guint stride; /* between the orbits of a chunk */
  Worker *workers;
} Run;

/* Orbits that can share a batch come together, the shortest stretches first. */
static int
compare_orbits (const void *a, const void *b)
{
  const OcObserved *first = *(OcObserved *const *) a, *second = *(OcObserved *const *) b;

  if (first->length != second->length)
    return first->length < second->length ? -1 : 1;
  return (int) first->n_exponents - (int) second->n_exponents;
}

static gboolean
observe_and_classify (OcClassifierWorkspace *workspace, OcObserved *const *orbits, guint count)
{
  OcToil *toil = workspace->classifier->toil;

  for (guint k = 0; k < count; k++)
    orbits[k]->previous = orbits[k]->stretch;
  if (toil != NULL)
    toil->length += (guint64) count * orbits[0]->length;
  if (!oc_observe (workspace, orbits, count))
    return FALSE;

  for (guint k = 0; k < count; k++)
    {
      oc_classify (workspace, orbits[k]);
      if (toil != NULL && orbits[k]->decided)
        {
          toil->n_orbits++;
          toil->n_undecided += orbits[k]->verdict.outcome == OC_OUTCOME_UNDECIDED;
        }
      if (!oc_job_continue (workspace->job))
        return FALSE;
    }
  return TRUE;
}

/* Observes the first kind of stretch that is due, and returns how many orbits are still open. */
static guint
run_round (OcClassifierWorkspace *workspace, OcObserved **open, guint n_open)
{
  const OcClassifier *classifier = workspace->classifier;
  guint n_due = 1, n_left = 0;

  qsort (open, n_open, sizeof (OcObserved *), compare_orbits);
  while (n_due < n_open && compare_orbits (open, open + n_due) == 0)
    n_due++;

  for (guint first = 0; first < n_due; first += OC_LANES)
    if (!observe_and_classify (workspace, open + first, MIN (n_due - first, OC_LANES)))
      return 0;

  for (guint k = 0; k < n_open; k++)
    if (open[k]->decided)
      classifier->report (open[k]->index, &open[k]->verdict, oc_observed_get_state (open[k]),
                          classifier->data);
    else
      open[n_left++] = open[k];
  return n_left;
}

static void
run_chunk (OcJob *job, guint chunk, guint worker_index, gpointer data)
{
  const Run *run = data;
  Worker *worker = &run->workers[worker_index];
  guint first = run->stride > 1 ? chunk : chunk * run->chunk_size, n_open = 0;
  guint count = MIN (run->chunk_size, (run->classifier->n_orbits - first - 1) / run->stride + 1);
  OcObserved *open[MAX_CHUNK];

  if (worker->workspace == NULL)
    {
      worker->workspace = oc_classifier_workspace_new (run->classifier, job);
      worker->orbits = g_new (OcObserved, MIN (run->chunk_size, run->classifier->n_orbits));
    }

  for (; n_open < count && oc_job_continue (job); n_open++)
    {
      open[n_open] = &worker->orbits[n_open];
      observed_init (open[n_open], worker->workspace, first + n_open * run->stride);
    }

  for (count = n_open; n_open > 0;)
    n_open = run_round (worker->workspace, open, n_open);
  for (guint k = 0; k < count; k++)
    oc_observed_clear (&worker->orbits[k]);
}

/* A small flow's orbits soon differ in what they need next, and only a large chunk then fills its
 * batches. So where it can be, each thread has one, of orbits from all over the range: even a few
 * are shared out, as a batch costs as much as the vectors that it fills. In a large model a part of
 * a batch wastes nothing. */
static Run
plan_run (const OcClassifier *self, guint n_threads)
{
  const OcModel *model = self->problem->model;
  gboolean is_map = oc_model_has (model, OC_DISCRETE_TIME);
  guint share = self->n_orbits / (CHUNKS_PER_THREAD * n_threads);
  guint n_dealt = MIN (n_threads, oc_lanes_round_up (self->n_orbits) / OC_LANE_GROUP);

  if (!is_map && model->n_variables < OC_MANY_VARIABLES && n_dealt > 1
      && self->n_orbits <= n_dealt * MAX_CHUNK)
    return (Run){ self, (self->n_orbits - 1) / n_dealt + 1, n_dealt };
  if (share >= OC_LANES || model->n_variables < OC_MANY_VARIABLES || is_map)
    return (Run){ self, CLAMP (share / OC_LANES * OC_LANES, OC_LANES, USUAL_CHUNK), 1 };
  return (Run){ self, oc_lanes_round_up (MAX (share, 1)), 1 };
}

static gboolean
run_in_chunks (const OcClassifier *self, OcJob *job)
{
  guint n_threads = oc_job_get_n_threads ();
  g_autofree Worker *workers = g_new0 (Worker, n_threads);
  Run run = plan_run (self, n_threads);
  guint n_chunks =
      run.stride > 1 ? run.stride : (self->n_orbits + run.chunk_size - 1) / run.chunk_size;
  gboolean finished;

  run.workers = workers;
  finished = oc_job_for_each (job, n_chunks, run_chunk, &run);
  for (guint k = 0; k < n_threads; k++)
    {
      g_clear_pointer (&workers[k].workspace, oc_classifier_workspace_free);
      g_free (workers[k].orbits);
    }
  return finished;
}

gboolean
oc_classifier_run (const OcClassifier *self, OcJob *job)
{
  return self->problem->model->orders != NULL ? oc_fractional_classifier_run (self, job)
                                              : run_in_chunks (self, job);
}
