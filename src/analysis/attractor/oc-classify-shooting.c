/* Certifies a flow's cycle by Newton's method on its return map: the cycle must lie beside the
 * orbit, its multipliers must account for what the orbit did, and its period be the least. */

#include "analysis/attractor/oc-classifier-private.h"
#include "analysis/periodic/oc-limit-cycle.h"
#include "eval/impulsive/oc-impulsive.h"

/* Nats. The integrator follows no trough any deeper, and would cut the period short. */
#define DEEPEST 1e9

#define COUNTED_LAPS 3

typedef struct
{
  OcClassifierWorkspace *workspace;
  OcObserved *orbit;
  OcProblem problem;
  OcLimitCycle cycle;
  guint n_loops;
  double time; /* of the guess, a point of the orbit */
  double guess[OC_MAX_VARIABLES];
} Shot;

/* With the orbit's parameters, and its own sizes for a scale. */
static void
pose_problem (Shot *self)
{
  const OcClassifier *classifier = self->workspace->classifier;

  self->problem = *classifier->problem;
  for (guint k = 0; k < classifier->n_varied; k++)
    self->problem.parameters[classifier->varied[k]] = self->orbit->start.values[k];
  for (guint i = 0; i < self->workspace->n_variables; i++)
    {
      self->problem.start[i] = self->orbit->verdict.state[i];
      self->problem.box[i] =
          (OcRange){ 0, oc_observed_fades (self->orbit, i) ? self->orbit->scale[i]
                                                           : self->workspace->system->scale[i] };
    }
}

/* The share of its size that the rarest population has at @state. */
static double
measure_plenty (const OcObserved *orbit, const double *state)
{
  double plenty = 1;

  for (guint i = 0; i < orbit->verdict.n_variables; i++)
    if (orbit->stretch.extent[i].min >= 0 && orbit->stretch.extent[i].max > 0
        && !oc_observed_fades (orbit, i))
      plenty = MIN (plenty, state[i] / orbit->stretch.extent[i].max);
  return plenty;
}

/* No section can be laid at a jump, so this takes the @lap to the middle of its longest stretch
 * without one, and returns that time. */
static double
go_between_jumps (const Shot *self, OcOrbit *lap, double until)
{
  OcRange longest = { lap->time, lap->time };
  double since = lap->time;

  while (oc_orbit_step (lap, until) && oc_job_continue (self->workspace->job))
    {
      if (lap->time - since > oc_range_span (longest))
        longest = (OcRange){ since, lap->time };
      if (oc_orbit_get_before_jump (lap) != NULL)
        since = lap->time;
    }
  oc_orbit_restore (lap, oc_observed_get_state (self->orbit));
  oc_orbit_advance (lap, oc_range_at (longest, 0.5, FALSE), self->workspace->job);
  return lap->time;
}

/* A section in a trough is ill-conditioned, so the guess is the point of a lap that is furthest
 * from any. A species that fades is proposed to be gone. */
static void
choose_guess (Shot *self)
{
  const OcObserved *orbit = self->orbit;
  OcOrbit *lap = oc_observed_replay (orbit, self->workspace, 0, oc_observed_get_state (orbit));
  double until = lap->time + orbit->stretch.period, best = -1;

  if (orbit->jumps)
    until = go_between_jumps (self, lap, until);
  do
    if (measure_plenty (orbit, lap->variables) > best)
      {
        best = measure_plenty (orbit, lap->variables);
        self->time = orbit->timed ? lap->time : self->problem.model->start_time;
        oc_linear_copy (self->workspace->n_variables, lap->variables, self->guess);
      }
  while (oc_orbit_step (lap, until) && oc_job_continue (self->workspace->job));

  for (guint i = 0; i < self->workspace->n_variables; i++)
    {
      double period = orbit->angles->periods[i];

      if (oc_variable_set_has (orbit->stretch.turning, i))
        self->guess[i] = remainder (self->guess[i], period);
      else if (i != orbit->probe && oc_observed_fades (orbit, i))
        self->guess[i] = 0;
    }
}

static double
measure_distance (const Shot *self, const double *a, const double *b)
{
  const OcObserved *orbit = self->orbit;
  double distance = 0;

  for (guint i = 0; i < self->workspace->n_variables; i++)
    {
      OcRange extent = orbit->stretch.extent[i];
      double span = MAX (oc_range_span (extent), OC_SLIGHT * oc_extent_get_size (extent));

      distance = fmax (distance, fabs (oc_angles_difference (orbit->angles, i, a[i], b[i]))
                                     / oc_observed_get_yardstick (orbit, i, a[i], span));
    }
  return distance;
}

static gboolean
repeats_cb (guint n_loops, gpointer data)
{
  const Shot *self = data;
  const OcLimitCycle *cycle = &self->cycle;
  g_autoptr (OcState) start =
      oc_state_new (self->workspace->n_variables, cycle->time, cycle->state);
  OcOrbit *lap = oc_observed_replay (self->orbit, self->workspace, 0, start);

  return oc_orbit_advance (lap, cycle->time + cycle->period * n_loops / self->n_loops,
                           self->workspace->job)
         && measure_distance (self, cycle->state, lap->variables) <= OC_SLIGHT / 10;
}

static gboolean
shoot (Shot *self, double period, guint n_loops)
{
  /* The last exponent tells how deep a trough is. */
  OcMultipliers wanted =
      self->workspace->classifier->budget.precise || oc_observed_has_faint_trough (self->orbit)
          ? OC_MULTIPLIERS_ALL
          : OC_MULTIPLIERS_LEADING;

  self->n_loops = n_loops;
  return oc_limit_cycle_refine (&self->problem, self->time, self->guess, period, wanted,
                                &self->cycle, self->workspace->job)
         && fabs (self->cycle.period - period) <= OC_NEAR * period;
}

/* Just past a doubling the loops have hardly parted, and their parent is found first. */
static gboolean
find_cycle (Shot *self)
{
  const OcObservation *stretch = &self->orbit->stretch;
  const OcLimitCycle *cycle = &self->cycle;
  guint least;

  if (!shoot (self, stretch->period, stretch->n_loops))
    return FALSE;
  if (cycle->stability == OC_CYCLE_UNSTABLE && creal (cycle->multipliers[0]) < -1
      && cimag (cycle->multipliers[0]) == 0 && stretch->gap > 0)
    return shoot (self, 2 * stretch->period, 2 * stretch->n_loops);

  least = oc_rule_find_least_period (self->n_loops, repeats_cb, self);
  return least == self->n_loops || shoot (self, cycle->period * least / self->n_loops, least);
}

/* Whether the orbit is on the cycle, or on its way there. */
static gboolean
holds_orbit (const Shot *self)
{
  const OcObserved *orbit = self->orbit;
  const OcObservation *stretch = &orbit->stretch;
  double distance = measure_distance (self, self->guess, self->cycle.state);
  double growth = log (cabs (self->cycle.multipliers[0])) / self->cycle.period * stretch->duration;
  gboolean arrived = MAX (distance, stretch->gap) <= self->workspace->classifier->budget.tolerance;

  if (!orbit->jumps && oc_observed_has_faint_trough (orbit)
      && self->cycle.exponents[orbit->verdict.n_variables - 1] * self->cycle.period < -DEEPEST)
    return FALSE;
  if (self->cycle.stability == OC_CYCLE_UNSTABLE)
    return arrived && stretch->gap == 0
           && (oc_observed_get_absent (orbit) != 0 || growth >= OC_CERTAIN_GROWTH);
  if (arrived || orbit->drawn_in)
    return distance <= OC_NEAR;
  return self->cycle.stability == OC_CYCLE_STABLE && distance <= OC_NEAR
         && oc_rule_draws_in (stretch->contraction / stretch->period * stretch->duration, growth);
}

static guint
count_loops (const Shot *self)
{
  const OcLimitCycle *cycle = &self->cycle;
  guint n = self->workspace->n_variables;
  g_autoptr (OcState) start = oc_state_new (n, cycle->time, cycle->state);
  OcOrbit *lap = oc_observed_replay (self->orbit, self->workspace, 0, start);
  OcLoops loops;
  OcEvent event;

  oc_loops_begin (&loops, n, cycle->extent, cycle->state);
  while (self->n_loops > 1 && oc_orbit_step (lap, cycle->time + COUNTED_LAPS * cycle->period)
         && oc_job_continue (self->workspace->job))
    for (guint i = 0; i < n; i++)
      if (oc_orbit_find_extremum (lap, i, OC_CROSSING_BOTH, &event))
        oc_loops_add (&loops, i, event.state[i]);
  return oc_observed_count_loops (self->orbit, &loops, COUNTED_LAPS, cycle->period, self->n_loops);
}

static void
conclude (const Shot *self)
{
  OcObserved *orbit = self->orbit;
  OcAttractor *verdict = &orbit->verdict;
  const OcLimitCycle *cycle = &self->cycle;
  gboolean neutral = cycle->stability == OC_CYCLE_NEUTRAL && !orbit->drawn_in;

  oc_observed_conclude (orbit, neutral ? OC_OUTCOME_CLOSED_ORBIT : OC_OUTCOME_LIMIT_CYCLE);
  verdict->flags = neutral                                 ? OC_ATTRACTOR_NEUTRAL
                   : cycle->stability == OC_CYCLE_UNSTABLE ? OC_ATTRACTOR_UNSTABLE
                                                           : 0;
  verdict->period = cycle->period;
  verdict->n_loops = count_loops (self);
  if (orbit->timed)
    verdict->time = cycle->time;

  for (guint i = 0; i < verdict->n_variables; i++)
    {
      verdict->state[i] = cycle->state[i];
      verdict->extent[i] = cycle->extent[i];
      verdict->lyapunov[i] = cycle->exponents[i];
      verdict->lyapunov_error[i] = cycle->exponents[i] == 0 ? 0 : orbit->noise / cycle->period;
    }
  oc_observed_wrap (orbit);
}

/* A torus that all but locks proposes the same cycle after each stretch, and Newton's method takes
 * far longer to fail than to succeed. Among many orbits it is tried again only at the very end. */
static gboolean
has_missed_before (const OcObserved *orbit, const OcBudget *budget)
{
  return !budget->precise && orbit->n_missed_loops > 1
         && orbit->n_missed_loops == orbit->stretch.n_loops
         && !(budget->last && orbit->length >= budget->max_length);
}

gboolean
oc_classify_by_shooting (OcClassifierWorkspace *workspace, OcObserved *orbit)
{
  Shot shot = { workspace, orbit };
  gboolean found;

  if (workspace->classifier->problem->model->delays != NULL
      || has_missed_before (orbit, &workspace->classifier->budget))
    return FALSE;
  pose_problem (&shot);
  choose_guess (&shot);
  found = find_cycle (&shot);
  orbit->n_missed_loops = found ? 0 : orbit->stretch.n_loops;
  if (!found || !holds_orbit (&shot))
    return FALSE;
  conclude (&shot);
  return TRUE;
}
