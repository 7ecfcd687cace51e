/* The verdict on one orbit: a survey of one, and then, for a thorough look, what is too dear to do
 * for every cell of a chart. */

#include "analysis/oc-limit-cycle.h"
#include "analysis/oc-orbit-private.h"
#include "analysis/oc-trajectory.h"
#include "eval/oc-lanes.h"

/* Lengths for a plane model. Larger ones cost more for each step, and get fewer. */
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

#define CROWD_OFFSET 1e-8 /* a share of the state, which chaos soon magnifies */
#define CROWD_STAGGER 32  /* starts in the length of one stretch */

#define ROTATION_STEPS 8192
#define FORCED_LAPS 16

/* Halves @length for each doubling of the number of variables past a few. */
static guint
afford (guint length, const OcModel *model, guint least)
{
  for (guint n = 3; n < model->n_variables && length > least; n *= 2)
    length /= 2;
  return length;
}

static OcPatience
choose_patience (const OcModel *model, OcEffort effort)
{
  gboolean is_map = model->kind == OC_MODEL_MAP;
  guint min_length = is_map ? THOROUGH_MIN_MAP_LENGTH : THOROUGH_MIN_FLOW_LENGTH;
  guint max_length = is_map ? THOROUGH_MAX_MAP_LENGTH : THOROUGH_MAX_FLOW_LENGTH;

  if (effort == OC_EFFORT_QUICK)
    return (OcPatience){
      .min_length = QUICK_MIN_LENGTH,
      .max_length = afford (is_map ? QUICK_MAX_MAP_LENGTH : QUICK_MAX_FLOW_LENGTH, model, 512),
      .tolerance = QUICK_TOLERANCE,
    };

  return (OcPatience){
    .min_length = afford (min_length, model, 0),
    .max_length = afford (max_length, model, 0),
    .tolerance = THOROUGH_TOLERANCE,
    .precise = TRUE,
    .last = TRUE,
  };
}

static void
keep_verdict (guint index, const OcAttractor *verdict, gpointer data)
{
  *(OcAttractor *) data = *verdict;
}

static gboolean
survey_one (const OcProblem *problem, OcPatience patience, OcJob *job, OcAttractor *out_attractor)
{
  OcSurvey survey = {
    .problem = problem,
    .patience = patience,
    .n_orbits = 1,
    .report = keep_verdict,
    .data = out_attractor,
  };

  return oc_survey_run (&survey, job);
}

static void
place_orbit (OcOrbit *orbit, const OcBench *bench, const OcAttractor *place, guint length)
{
  oc_orbit_init (orbit, bench, 0);
  oc_linear_copy (place->n_variables, place->state, orbit->verdict.state);
  orbit->verdict.time = place->time;
  orbit->length = length;
}

/* Watches OC_LANES orbits with all their exponents. They start along the orbit, and a little off
 * it, so that they are independent samples. NULL if cancelled. */
static OcOrbit *
watch_crowd (const OcProblem *problem, const OcAttractor *attractor, OcJob *job)
{
  OcSurvey one = { .problem = problem, .n_orbits = 1 };
  OcSurvey many = { .problem = problem, .n_orbits = OC_LANES };
  g_autoptr (OcBench) leader_bench = oc_bench_new (&one, job);
  g_autoptr (OcBench) bench = oc_bench_new (&many, job);
  g_autofree OcOrbit *leader = g_new (OcOrbit, 1);
  g_autofree OcOrbit *crowd = g_new (OcOrbit, OC_LANES);
  /* All the exponents cost the square of what one does. */
  guint length = afford (afford (SPECTRUM_LENGTH, problem->model, 0), problem->model, 2048);
  OcOrbit *members[OC_LANES];

  place_orbit (leader, leader_bench, attractor, length / CROWD_STAGGER);
  for (guint k = 0; k < OC_LANES; k++)
    {
      members[k] = &crowd[k];
      place_orbit (members[k], bench, &leader->verdict, length);
      members[k]->n_exponents = attractor->n_variables;
      for (guint i = 0; i < attractor->n_variables; i++)
        members[k]->verdict.state[i] *= 1 - CROWD_OFFSET * k;

      if (!oc_bench_watch (leader_bench, &leader, 1))
        return NULL;
    }

  return oc_bench_watch (bench, members, OC_LANES) ? g_steal_pointer (&crowd) : NULL;
}

/* Averages the spectrum and the extent over a crowd. Returns how many of its orbits dropped out of
 * the chaos, by an exit or by settling, or -1 if cancelled. */
static int
measure_chaos (const OcProblem *problem, OcAttractor *attractor, OcJob *job)
{
  g_autofree OcOrbit *crowd = watch_crowd (problem, attractor, job);
  double growth[OC_MAX_VARIABLES] = { 0 }, duration = 0;
  int n_dropped = 0;

  if (crowd == NULL)
    return -1;

  for (guint k = 0; k < OC_LANES; k++)
    {
      const OcStretch *stretch = &crowd[k].stretch;
      double expected = attractor->lyapunov[0] * stretch->duration;

      if (stretch->exit != OC_EXIT_NONE
          || (expected > OC_CHAOTIC_GROWTH * OC_REGULAR_GROWTH
              && !(oc_stretch_get_growth (stretch, 0) > OC_REGULAR_GROWTH)))
        {
          n_dropped++;
          continue;
        }

      duration += stretch->duration;
      for (guint i = 0; i < attractor->n_variables; i++)
        {
          growth[i] += oc_stretch_get_growth (stretch, i);
          oc_range_include (&attractor->extent[i], stretch->extent[i].min);
          oc_range_include (&attractor->extent[i], stretch->extent[i].max);
        }
    }

  for (guint i = 0; i < attractor->n_variables && duration > 0; i++)
    attractor->lyapunov[i] = growth[i] / duration;
  return n_dropped;
}

/* Chaos that some of the crowd leave is a transient. The orbit is then followed to the cap. */
static gboolean
confirm_chaos (const OcProblem *problem, OcPatience patience, OcAttractor *attractor, OcJob *job)
{
  int n_dropped = measure_chaos (problem, attractor, job);

  if (n_dropped <= 0)
    return n_dropped == 0;

  patience.min_length = G_MAXUINT;
  return survey_one (problem, patience, job, attractor);
}

static gboolean
complete_spectrum (const OcProblem *problem, OcAttractor *attractor, OcJob *job)
{
  OcSurvey survey = { .problem = problem, .n_orbits = 1 };
  g_autoptr (OcBench) bench = oc_bench_new (&survey, job);
  g_autofree OcOrbit *orbit = g_new (OcOrbit, 1);

  place_orbit (orbit, bench, attractor, afford (SPECTRUM_LENGTH, problem->model, 0));
  orbit->n_exponents = attractor->n_variables;
  if (bench->is_map && attractor->period >= 1)
    orbit->length = (guint) (attractor->period * ceil (orbit->length / attractor->period));
  if (attractor->outcome == OC_OUTCOME_FIXED_POINT && orbit->forcing > 0)
    {
      orbit->verdict.time = problem->model->start_time;
      orbit->lap = FORCED_LAPS * orbit->forcing;
    }
  if (!oc_bench_watch (bench, &orbit, 1))
    return FALSE;

  for (guint i = 0; i < attractor->n_variables && orbit->stretch.exit == OC_EXIT_NONE; i++)
    if (isnan (attractor->lyapunov[i]))
      attractor->lyapunov[i] = orbit->stretch.exponents[i];
  oc_spectrum_sort (attractor->n_variables, attractor->lyapunov);
  return TRUE;
}

/* The times p < q of two successive closest returns are the denominators of neighbouring Farey
 * fractions, so the rotation number is within 1/q² of k/q, where k p = ±1 (mod q). That needs no
 * centre and no projection. Counting swings, which the survey did, is the fallback. */
static void
refine_rotation (const OcProblem *problem, OcAttractor *attractor)
{
  g_autoptr (OcEvaluator) evaluator = oc_evaluator_new (problem->program, problem->parameters);
  guint n = attractor->n_variables, earlier = 0, later = 0;
  double state[OC_MAX_VARIABLES], spans[OC_MAX_VARIABLES];
  double best = INFINITY;

  for (guint i = 0; i < n; i++)
    {
      state[i] = attractor->state[i];
      spans[i] = fmax (oc_range_span (attractor->extent[i]), 1e-9 * fabs (state[i]) + G_MINDOUBLE);
    }

  for (guint k = 1; k <= ROTATION_STEPS; k++)
    {
      double gap;

      oc_evaluator_rhs (evaluator, attractor->time + k - 1, state, state);
      gap = oc_linear_distance (n, state, attractor->state, spans);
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
  double time = problem->model->uses_time ? attractor->time : problem->model->start_time;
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
  else if (attractor->n_variables > 3)
    {
      /* The survey, with two exponents, cannot see a neutral family there. */
      attractor->outcome = OC_OUTCOME_CLOSED_ORBIT;
      attractor->flags = OC_ATTRACTOR_NEUTRAL;
    }

  attractor->period = cycle.period;
  if (problem->model->uses_time)
    attractor->time = cycle.time;
  for (guint i = 0; i < attractor->n_variables; i++)
    {
      attractor->state[i] = cycle.state[i];
      attractor->extent[i] = cycle.extent[i];
      attractor->lyapunov[i] = cycle.exponents[i];
    }
}

/* Leaps skip time. A plain run may still find when the orbit ends. */
static void
find_exit_time (const OcProblem *problem, OcAttractor *attractor, OcJob *job)
{
  g_autoptr (OcTrajectory) run = NULL;

  if (problem->model->kind != OC_MODEL_MAP)
    return;

  run =
      oc_trajectory_compute_end (problem, afford (THOROUGH_MAX_MAP_LENGTH, problem->model, 0), job);
  if (run != NULL && oc_outcome_from_exit (run->exit) == attractor->outcome)
    attractor->time = run->end_time;
}

static gboolean
wants_spectrum (const OcAttractor *attractor, const OcModel *model)
{
  /* A steady state's exponents are its eigenvalues' or, if it is singular, do not exist. */
  return attractor->outcome != OC_OUTCOME_UNDECIDED && !oc_outcome_is_exit (attractor->outcome)
         && !oc_spectrum_is_complete (attractor->n_variables, attractor->lyapunov)
         && (attractor->outcome != OC_OUTCOME_FIXED_POINT || model->uses_time);
}

static gboolean
finish (const OcProblem *problem, OcPatience patience, OcAttractor *self, OcJob *job)
{
  if (self->outcome == OC_OUTCOME_CHAOS && !(self->flags & OC_ATTRACTOR_NUDGED)
      && !confirm_chaos (problem, patience, self, job))
    return FALSE;

  if (self->outcome == OC_OUTCOME_INVARIANT_CIRCLE)
    refine_rotation (problem, self);
  else if (self->outcome == OC_OUTCOME_LIMIT_CYCLE || self->outcome == OC_OUTCOME_CLOSED_ORBIT)
    refine_cycle (problem, self, job);
  else if (oc_outcome_is_exit (self->outcome) && isnan (self->time))
    find_exit_time (problem, self, job);

  if (wants_spectrum (self, problem->model) && !complete_spectrum (problem, self, job))
    return FALSE;
  return oc_job_continue (job);
}

gboolean
oc_attractor_find (const OcProblem *problem, OcEffort effort, OcJob *job,
                   OcAttractor *out_attractor)
{
  OcPatience patience = choose_patience (problem->model, effort);

  if (!survey_one (problem, patience, job, out_attractor)
      || (effort != OC_EFFORT_QUICK && !finish (problem, patience, out_attractor, job)))
    return FALSE;

  /* The rates along a stretch that has not settled are no attractor's exponents. */
  for (guint i = 0; i < out_attractor->n_variables; i++)
    if (out_attractor->outcome == OC_OUTCOME_UNDECIDED)
      out_attractor->lyapunov[i] = NAN;
  return TRUE;
}
