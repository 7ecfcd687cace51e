/* The verdict on one orbit: the classifier, and then, at thorough effort, what is too dear to
 * do for every cell of a chart. */

#include "analysis/attractor/oc-classifier-private.h"
#include "analysis/attractor/oc-ensemble-test-private.h"
#include "analysis/periodic/oc-limit-cycle.h"
#include "analysis/trajectory/oc-trajectory.h"

/* Lengths for a plane model. */
#define QUICK_MIN_LENGTH 1024
#define QUICK_MAX_MAP_LENGTH 8192
#define QUICK_MAX_FLOW_LENGTH 4096
#define THOROUGH_MIN_MAP_LENGTH (1 << 16)
#define THOROUGH_MAX_MAP_LENGTH (1 << 22)
#define THOROUGH_MIN_FLOW_LENGTH (1 << 15)
#define THOROUGH_MAX_FLOW_LENGTH (1 << 19)
#define SPECTRUM_LENGTH (1 << 16)

#define QUICK_TOLERANCE 3e-3
#define THOROUGH_TOLERANCE 1e-4

#define FADED 1e-5 /* a share of the start */
#define ROTATION_STEPS 8192
#define FORCED_LAPS 16
#define FOLDED_FACTOR 16

#define KEPT_VOLUME 1e-9 /* nats in a lap */

static OcBudget
choose_budget (const OcModel *model, OcEffort effort)
{
  gboolean is_map = oc_model_has (model, OC_DISCRETE_TIME);
  guint min_length = is_map ? THOROUGH_MIN_MAP_LENGTH : THOROUGH_MIN_FLOW_LENGTH;
  guint max_length = is_map ? THOROUGH_MAX_MAP_LENGTH : THOROUGH_MAX_FLOW_LENGTH;

  if (effort == OC_EFFORT_QUICK)
    return (OcBudget){
      .min_length = QUICK_MIN_LENGTH,
      .max_length =
          oc_length_shorten (is_map ? QUICK_MAX_MAP_LENGTH : QUICK_MAX_FLOW_LENGTH, model, 512),
      .tolerance = QUICK_TOLERANCE,
    };

  return (OcBudget){
    .min_length = oc_length_shorten (min_length, model, 0),
    .max_length = oc_length_shorten (max_length, model, 0),
    .tolerance = THOROUGH_TOLERANCE,
    .precise = TRUE,
    .last = TRUE,
  };
}

static void
report_cb (guint index, const OcAttractor *verdict, const OcState *end, gpointer data)
{
  oc_finding_set (data, verdict, end);
}

static gboolean
classify_one (const OcProblem *problem, OcBudget budget, OcJob *job, OcFinding *finding)
{
  OcClassifier classifier = { problem, budget, .n_orbits = 1, .report = report_cb,
                              .data = finding };

  return oc_classifier_run (&classifier, job);
}

/* Chaos that some of the ensemble leave is a transient. The orbit is then followed to the cap. */
static gboolean
confirm_chaos (const OcProblem *problem, OcBudget budget, OcFinding *finding, OcJob *job)
{
  OcAttractor *attractor = &finding->verdict;

  if (!oc_ensemble_test_chaos (problem, attractor, finding->end, TRUE, job))
    return FALSE;
  if (!(attractor->flags & OC_ATTRACTOR_TRANSIENT))
    return TRUE;

  budget.doubts_chaos = TRUE;
  if (!classify_one (problem, budget, job, finding))
    return FALSE;
  if (attractor->outcome == OC_OUTCOME_UNDECIDED)
    attractor->flags |= OC_ATTRACTOR_TRANSIENT;
  return TRUE;
}

static gboolean
complete_spectrum (const OcProblem *problem, OcAttractor *attractor, const OcState *end, OcJob *job)
{
  OcClassifier classifier = { .problem = problem, .n_orbits = 1 };
  g_autoptr (OcClassifierWorkspace) workspace = oc_classifier_workspace_new (&classifier, job);
  g_auto (OcObserved) observed = { 0 };
  OcObserved *orbit = &observed;

  oc_observed_init_at (orbit, workspace, attractor, end,
                       oc_length_shorten (SPECTRUM_LENGTH, problem->model, 0));
  orbit->n_exponents = attractor->n_variables;
  if (workspace->is_map && attractor->period >= 1)
    orbit->length = (guint) (attractor->period * ceil (orbit->length / attractor->period));
  if (attractor->outcome == OC_OUTCOME_FIXED_POINT && orbit->forcing > 0)
    {
      orbit->verdict.time = problem->model->start_time;
      orbit->lap = FORCED_LAPS * orbit->forcing;
    }
  if (!oc_observe (workspace, &orbit, 1))
    return FALSE;

  for (guint i = 0; i < attractor->n_variables && orbit->stretch.exit == OC_EXIT_NONE; i++)
    if (isnan (attractor->lyapunov[i]))
      attractor->lyapunov[i] = orbit->stretch.exponents[i];
  oc_exponents_sort (attractor->n_variables, attractor->lyapunov);
  if (attractor->outcome == OC_OUTCOME_TORUS)
    oc_spectrum_fit_torus (attractor->n_variables, 0, attractor->lyapunov);
  return TRUE;
}

/* The mean over about @n_steps: whole periods of a cycle, or whole turns of a circle. */
static OcVolumeChange
average_volume (const OcProblem *problem, const OcAttractor *self, const OcState *end,
                double n_steps, OcJob *job)
{
  g_autoptr (OcOrbit) orbit = oc_orbit_new (problem, OC_TOLERANCE_PRECISE);
  OcVolumeChange change;

  if (self->outcome == OC_OUTCOME_CYCLE)
    n_steps = self->period;
  else if (self->rotation > 0)
    n_steps = round (ceil (n_steps * self->rotation) / self->rotation);

  oc_orbit_restore (orbit, end);
  change = oc_volume_follow (orbit, self->n_variables, (guint) n_steps, job);
  change.growth /= n_steps;
  return change;
}

/* A map's tangent vectors lose a direction that one step all but wipes out. And where it folds a
 * circle, the logarithms are unbounded and their mean settles slowly. */
static void
refine_last_exponent (const OcProblem *problem, OcAttractor *self, const OcState *end, OcJob *job)
{
  guint n = self->n_variables, n_steps = oc_length_shorten (SPECTRUM_LENGTH, problem->model, 0);
  gboolean plane_circle = n == 2 && self->outcome == OC_OUTCOME_INVARIANT_CIRCLE;
  OcVolumeChange mean;

  if (self->outcome != OC_OUTCOME_CYCLE && !plane_circle && self->lyapunov[n - 1] != -INFINITY)
    return;

  mean = average_volume (problem, self, end, n_steps, job);
  if (plane_circle && mean.folds)
    mean = average_volume (problem, self, end, FOLDED_FACTOR * n_steps, job);
  oc_spectrum_fit_sum (n, mean.growth, self->lyapunov);
}

/* The times p < q of two successive closest returns are the denominators of neighbouring Farey
 * fractions, so the rotation number is within 1/q² of k/q, where k p = ±1 (mod q). That needs no
 * centre and no projection. Counting swings, which the classifier did, is the fallback. */
static void
refine_rotation (const OcProblem *problem, OcAttractor *attractor, const OcState *end)
{
  g_autoptr (OcOrbit) orbit = oc_orbit_new (problem, OC_TOLERANCE_PRECISE);
  guint n = attractor->n_variables, earlier = 0, later = 0;
  double state[OC_MAX_VARIABLES], spans[OC_MAX_VARIABLES];
  double best = INFINITY;

  for (guint i = 0; i < n; i++)
    spans[i] = fmax (oc_range_span (attractor->extent[i]),
                     1e-9 * fabs (attractor->state[i]) + G_MINDOUBLE);

  oc_orbit_restore (orbit, end);
  for (guint k = 1;
       k <= ROTATION_STEPS && oc_orbit_read (orbit, attractor->time + k, INFINITY, state, NULL);
       k++)
    {
      double gap = oc_linear_distance (n, state, attractor->state, spans);

      if (gap < best)
        {
          best = gap;
          earlier = later;
          later = k;
        }
    }

  for (guint k = 1; k < later && later > ROTATION_STEPS / 32; k++)
    if (k * earlier % later == 1)
      attractor->rotation = (double) MIN (k, later - k) / later;
}

static gboolean
has_zero (const OcAttractor *attractor)
{
  for (guint i = 0; i < attractor->n_variables; i++)
    if (oc_extent_get_size (attractor->extent[i]) == 0)
      return TRUE;
  return FALSE;
}

static void
refine_cycle (const OcProblem *problem, OcAttractor *attractor, OcJob *job)
{
  double time =
      !oc_model_has (problem->model, OC_AUTONOMOUS) ? attractor->time : problem->model->start_time;
  OcLimitCycle cycle;

  if (!oc_limit_cycle_refine (problem, time, attractor->state, attractor->period, &cycle, job)
      || fabs (cycle.period - attractor->period) > 0.01 * attractor->period)
    return;

  /* The orbit was only passing, very slowly, on its way to something that has branched off. */
  if (cycle.stability == OC_CYCLE_UNSTABLE && attractor->outcome == OC_OUTCOME_LIMIT_CYCLE
      && !(attractor->flags & OC_ATTRACTOR_UNSTABLE) && !has_zero (attractor))
    {
      attractor->outcome = OC_OUTCOME_UNDECIDED;
      attractor->period = NAN;
      return;
    }

  if (cycle.stability != OC_CYCLE_NEUTRAL)
    {
      attractor->outcome = OC_OUTCOME_LIMIT_CYCLE;
      attractor->flags = cycle.stability == OC_CYCLE_UNSTABLE ? OC_ATTRACTOR_UNSTABLE : 0;
    }
  else if (attractor->n_variables > 3
           || fabs (cycle.exponents[attractor->n_variables - 1]) * cycle.period < KEPT_VOLUME)
    {
      /* The classifier misses a neutral family that needs more than its two exponents, or on which
       * the integrator drifts. */
      attractor->outcome = OC_OUTCOME_CLOSED_ORBIT;
      attractor->flags = OC_ATTRACTOR_NEUTRAL;
    }

  attractor->period = cycle.period;
  if (!oc_model_has (problem->model, OC_AUTONOMOUS))
    attractor->time = cycle.time;
  for (guint i = 0; i < attractor->n_variables; i++)
    {
      attractor->state[i] = cycle.state[i];
      attractor->extent[i] = cycle.extent[i];
      attractor->lyapunov[i] = cycle.exponents[i];
    }
}

/* A species may die out so slowly that the others cycle for ever meanwhile. Once it is too rare to
 * matter, and could not invade their cycle, that cycle is the end. */
static gboolean
try_without_faded (const OcProblem *problem, OcBudget budget, OcFinding *finding, OcJob *job)
{
  const OcAttractor *attractor = &finding->verdict;
  g_auto (OcFinding) other = { 0 };
  OcAttractor *cycle = &other.verdict;
  OcProblem without = *problem;
  OcVariableSet faded = 0;

  for (guint i = 0; i < attractor->n_variables; i++)
    {
      double size = oc_extent_get_size (attractor->extent[i]);

      faded |= (OcVariableSet) (size > 0 && size < FADED * fabs (problem->start[i])) << i;
      without.start[i] = oc_variable_set_has (faded, i) ? 0 : attractor->state[i];
    }
  if (faded == 0)
    return TRUE;

  if (!classify_one (&without, budget, job, &other))
    return FALSE;
  if (cycle->outcome != OC_OUTCOME_LIMIT_CYCLE)
    return TRUE;
  refine_cycle (problem, cycle, job);

  for (guint i = 0; i < cycle->n_variables; i++)
    if (oc_variable_set_has (faded, i) && oc_extent_get_size (cycle->extent[i]) != 0)
      return TRUE;
  if (cycle->outcome == OC_OUTCOME_LIMIT_CYCLE && cycle->flags == 0 && cycle->lyapunov[1] < 0)
    oc_finding_set (finding, cycle, other.end);
  return TRUE;
}

/* Leaps skip time. A plain run may still find when the orbit ends. */
static void
find_exit_time (const OcProblem *problem, OcAttractor *attractor, OcJob *job)
{
  g_autoptr (OcTrajectory) run = NULL;

  if (!oc_model_has (problem->model, OC_DISCRETE_TIME))
    return;

  run = oc_trajectory_compute_end (
      problem, oc_length_shorten (THOROUGH_MAX_MAP_LENGTH, problem->model, 0), job);
  if (run != NULL && oc_outcome_from_exit (run->exit) == attractor->outcome)
    attractor->time = run->end_time;
}

static gboolean
wants_spectrum (const OcAttractor *attractor, const OcModel *model)
{
  /* A steady state's exponents are its eigenvalues' or, if it is singular, do not exist. */
  return oc_attractor_is_reached (attractor)
         && !oc_spectrum_is_complete (attractor->n_variables, attractor->lyapunov)
         && (attractor->outcome != OC_OUTCOME_FIXED_POINT || !oc_model_has (model, OC_AUTONOMOUS));
}

static gboolean
finish (const OcProblem *problem, OcBudget budget, OcFinding *finding, OcJob *job)
{
  OcAttractor *self = &finding->verdict;

  if (self->outcome == OC_OUTCOME_CHAOS && !(self->flags & OC_ATTRACTOR_NUDGED)
      && !confirm_chaos (problem, budget, finding, job))
    return FALSE;

  if (self->outcome == OC_OUTCOME_INVARIANT_CIRCLE)
    refine_rotation (problem, self, finding->end);
  else if (self->outcome == OC_OUTCOME_LIMIT_CYCLE || self->outcome == OC_OUTCOME_CLOSED_ORBIT)
    refine_cycle (problem, self, job);
  else if (oc_outcome_is_exit (self->outcome) && isnan (self->time))
    find_exit_time (problem, self, job);

  if (oc_model_has (problem->model, OC_CONTINUOUS_TIME)
      && oc_model_has (problem->model, OC_AUTONOMOUS) && self->n_variables > 2
      && (self->outcome == OC_OUTCOME_UNDECIDED || self->outcome == OC_OUTCOME_LIMIT_CYCLE)
      && !try_without_faded (problem, budget, finding, job))
    return FALSE;

  if (wants_spectrum (self, problem->model)
      && !complete_spectrum (problem, self, finding->end, job))
    return FALSE;
  if (oc_model_has (problem->model, OC_DISCRETE_TIME) && self->n_variables > 1
      && oc_attractor_is_reached (self) && self->outcome != OC_OUTCOME_FIXED_POINT)
    refine_last_exponent (problem, self, finding->end, job);
  return oc_job_continue (job);
}

gboolean
oc_attractor_find (const OcProblem *problem, OcEffort effort, OcJob *job,
                   OcAttractor *out_attractor)
{
  OcBudget budget = choose_budget (problem->model, effort);
  g_auto (OcFinding) finding = { 0 };

  if (!classify_one (problem, budget, job, &finding)
      || (effort != OC_EFFORT_QUICK && !finish (problem, budget, &finding, job)))
    return FALSE;
  *out_attractor = finding.verdict;

  /* The rates along a stretch that has not settled are no attractor's exponents. */
  for (guint i = 0; i < out_attractor->n_variables; i++)
    if (out_attractor->outcome == OC_OUTCOME_UNDECIDED)
      out_attractor->lyapunov[i] = NAN;
  return TRUE;
}
