/* The rule for a map's cycles. The closest return gives a period; Newton's method on that iterate
 * gives the cycle and its multipliers, long before a slow orbit would get there. */

#include "analysis/attractor/oc-classifier-private.h"
#include "analysis/system/oc-newton-loop.h"

#define MAX_NEWTON_PERIOD 128
#define MAX_PRECISE_NEWTON_PERIOD 2048
#define MAX_ORDERED_PERIOD 256

/* Shares of the orbit's extent. */
#define NEAR 0.01
#define SUSPICIOUSLY_NEAR 0.05
#define SAME_POINT 1e-7
#define LEAST_SPAN 1e-4 /* of a variable's size */

#define RIGID 1e-6 /* nats in a stretch */

#define TRIAL_STEPS 4
#define SLOWEST_SHRINK 0.7 /* Newton's steps shrink by 2/3 at a triple root */

typedef struct
{
  OcClassifierWorkspace *workspace;
  OcObserved *orbit;
  double spans[OC_MAX_VARIABLES];
  double state[OC_MAX_VARIABLES];
  guint period;
  OcRange extent[OC_MAX_VARIABLES];
  gboolean has_stability;
  OcStability stability;
} Cycle;

/* One of the workspace's orbits, from the cycle's state. */
static OcOrbit *
replay (const Cycle *self, guint which)
{
  oc_state_move (self->orbit->end, self->orbit->verdict.time, self->state);
  return oc_observed_replay (self->orbit, self->workspace, which, self->orbit->end);
}

static gboolean
read_step (const Cycle *self, OcOrbit *orbit, guint step, double *out_state)
{
  double time = self->orbit->verdict.time;

  return oc_orbit_read (orbit, time + step, time + (step > self->period ? 2.0 : 1.0) * self->period,
                        out_state, self->workspace->job);
}

static gboolean
is_same_point (const Cycle *self, const double *one, const double *other)
{
  for (guint i = 0; i < self->workspace->n_variables; i++)
    if (!(fabs (one[i] - other[i])
          <= SAME_POINT
                 * oc_observed_get_yardstick (self->orbit, i, fabs (one[i]), self->spans[i])))
      return FALSE;
  return TRUE;
}

/* Whether the orbit from @lag steps on keeps beside that from the cycle's state for as long again.
 * Deep in a cascade, distinct points come very close at one phase only. */
static gboolean
keeps_beside (const Cycle *self, guint lag)
{
  OcOrbit *earlier = replay (self, 1), *later = replay (self, 2);
  double first[OC_MAX_VARIABLES], second[OC_MAX_VARIABLES];

  for (guint k = 1; k <= lag; k++)
    if (!read_step (self, earlier, k, first) || !read_step (self, later, lag + k, second)
        || !is_same_point (self, first, second))
      return FALSE;
  return TRUE;
}

/* Goes round from the cycle's state, for its least period and its extent. FALSE if it is open. */
static gboolean
go_round (Cycle *self)
{
  OcOrbit *orbit = replay (self, 0);
  guint n = self->workspace->n_variables;
  double state[OC_MAX_VARIABLES];

  for (guint i = 0; i < n; i++)
    self->extent[i] = (OcRange){ self->state[i], self->state[i] };

  for (guint k = 1; k <= self->period && read_step (self, orbit, k, state); k++)
    {
      if (self->period % k == 0 && is_same_point (self, state, self->state)
          && ((k == self->period && k <= MAX_NEWTON_PERIOD) || keeps_beside (self, k)))
        {
          self->period = k;
          return TRUE;
        }
      for (guint i = 0; i < n; i++)
        oc_range_include (&self->extent[i], state[i]);
    }
  return FALSE;
}

/* A cycle that is locked on a circle visits its points in their order round it, always skipping as
 * many. NaN for one that does not. */
static double
find_rotation (const Cycle *self)
{
  guint n = self->workspace->n_variables, period = self->period;
  double points[MAX_ORDERED_PERIOD][2], mean[2] = { 0, 0 }, angles[MAX_ORDERED_PERIOD];
  double state[OC_MAX_VARIABLES];
  gboolean on_line = n == 1 || oc_range_span (self->extent[1]) == 0;
  OcOrbit *orbit = replay (self, 0);
  guint skip = 0, last_rank = 0;

  if (period > MAX_ORDERED_PERIOD)
    return NAN;

  for (guint k = 0; k < period; k++)
    {
      if (!read_step (self, orbit, k, state))
        return NAN;
      for (guint axis = 0; axis < 2; axis++)
        {
          points[k][axis] = state[axis % n] / self->spans[axis % n];
          mean[axis] += points[k][axis] / period;
        }
    }
  for (guint k = 0; k < period; k++)
    angles[k] = on_line ? points[k][0] : atan2 (points[k][1] - mean[1], points[k][0] - mean[0]);

  for (guint k = 0; k < period; k++)
    {
      guint rank = 0;

      for (guint other = 0; other < period; other++)
        rank += angles[other] < angles[k];
      if (k == 1)
        skip = (rank + period - last_rank) % period;
      if (k >= 1 && (skip == 0 || rank != (last_rank + skip) % period))
        return NAN;
      last_rank = rank;
    }
  return (double) MIN (skip, period - skip) / period;
}

static double
plain_step_cb (const OcNewtonLoop *loop, const double *state, double *out_step)
{
  const Cycle *self = loop->data;
  double jacobian[OC_MAX_ENTRIES], length = 0;

  if (!oc_system_residual (self->workspace->system, state, out_step, jacobian)
      || !oc_linear_solve (loop->n_unknowns, jacobian, out_step))
    return NAN;

  for (guint i = 0; i < loop->n_unknowns; i++)
    {
      out_step[i] = -out_step[i];
      length = MAX (length, fabs (out_step[i]) / self->spans[i]);
    }
  return length;
}

/* Most tries are on circles, where there is no cycle and damped steps would hunt for one at length.
 * Near a true one, plain steps are short and shrink at once. */
static gboolean
is_promising (Cycle *self)
{
  OcNewtonLoop loop = { self->workspace->n_variables,
                        plain_step_cb,
                        NULL,
                        self,
                        TRIAL_STEPS,
                        SAME_POINT,
                        SUSPICIOUSLY_NEAR,
                        SLOWEST_SHRINK };
  double state[OC_MAX_VARIABLES];

  oc_linear_copy (loop.n_unknowns, self->state, state);
  return oc_newton_loop_run (&loop, state) != OC_NEWTON_DIVERGED || loop.length < SAME_POINT;
}

/* Replaces the state by the cycle's. FALSE, and no change, if there is none. */
static gboolean
solve (Cycle *self)
{
  OcSystem *system = self->workspace->system;
  OcNewtonOptions options = { .pinned = oc_observed_get_absent (self->orbit) };
  OcRange bounds[OC_MAX_VARIABLES];
  Cycle solved = *self;
  gboolean found;

  for (guint i = 0; i < system->dimension; i++)
    bounds[i] = (OcRange){ self->state[i] - SUSPICIOUSLY_NEAR * self->spans[i],
                           self->state[i] + SUSPICIOUSLY_NEAR * self->spans[i] };
  options.bounds = bounds;

  system->period = solved.period;
  found = is_promising (self) && oc_newton_solve (system, &options, solved.state);

  /* Newton's method leaves a vanished variable at some 1e-30 of either sign. */
  for (guint i = 0; i < system->dimension; i++)
    solved.state[i] = CLAMP (solved.state[i], system->domain[i].min, system->domain[i].max);
  found = found && go_round (&solved);
  if (found)
    {
      system->period = solved.period;
      oc_stability_init (&solved.stability, system, solved.state, NULL);
      solved.has_stability = solved.stability.type != OC_POINT_SINGULAR;
      *self = solved;
    }
  system->period = 1;
  return found;
}

/* Exponents that the multipliers leave open are those of the stretch, which is short and no whole
 * number of periods. A precise verdict leaves them to be measured afresh, if the orbit will stay.
 */
static void
find_spectrum (const Cycle *self)
{
  const OcClassifierWorkspace *workspace = self->workspace;
  OcAttractor *verdict = &self->orbit->verdict;
  gboolean afresh =
      workspace->classifier->budget.precise && !(verdict->flags & OC_ATTRACTOR_UNSTABLE);
  double spectrum[OC_MAX_VARIABLES];

  if (self->has_stability)
    oc_spectrum_from_stability (&self->stability, self->period, spectrum);

  for (guint i = 0; i < verdict->n_variables; i++)
    if (self->has_stability && !isnan (spectrum[i]))
      verdict->lyapunov[i] = spectrum[i];
    else if (afresh && verdict->lyapunov[i] != -INFINITY)
      verdict->lyapunov[i] = NAN;
}

static void
conclude (const Cycle *self)
{
  OcAttractor *verdict = &self->orbit->verdict;
  double growth = oc_observation_get_growth (&self->orbit->stretch, 0);

  oc_observed_conclude (self->orbit, OC_OUTCOME_CYCLE);
  verdict->period = self->period;
  verdict->rotation = find_rotation (self);

  for (guint i = 0; i < verdict->n_variables; i++)
    {
      verdict->state[i] = self->state[i];
      verdict->extent[i] = self->extent[i];
    }

  if (self->has_stability ? self->stability.n_unstable > 0 : growth > OC_CHAOTIC_GROWTH)
    verdict->flags |= OC_ATTRACTOR_UNSTABLE;
  else if (self->has_stability && self->stability.n_neutral > 0)
    verdict->flags |= OC_ATTRACTOR_NEUTRAL;
  find_spectrum (self);
}

/* Whether Newton's method is worth its cost, which is that of hundreds of steps on the lanes. */
static gboolean
may_be_closing (const OcClassifierWorkspace *workspace, const OcObserved *orbit)
{
  const OcObservation *stretch = &orbit->stretch;
  double growth = oc_observation_get_growth (stretch, 0);

  if (growth > OC_REGULAR_GROWTH || (orbit->verdict.flags & OC_ATTRACTOR_SPIRAL))
    return FALSE;
  return workspace->classifier->budget.precise || orbit->suspect_period != 0 || !(growth > -2)
         || (8 * stretch->period <= orbit->length
             && orbit->length >= workspace->classifier->budget.min_length);
}

/* The orbit itself must contract, which one outside an unstable doubled cycle does not. */
static gboolean
is_caught (const Cycle *self, double distance)
{
  const OcObservation *stretch = &self->orbit->stretch;
  double linear = oc_spectrum_get_rate (&self->stability, 0) / self->period * stretch->duration;

  return distance <= NEAR
         && !(oc_observation_get_growth (stretch, 0) > MAX (linear / 2, -OC_CHAOTIC_GROWTH));
}

static gboolean
classify_approach (Cycle *self)
{
  OcObserved *orbit = self->orbit;
  gboolean attracts = solve (self) && self->period > 1 && self->has_stability
                      && self->stability.type == OC_POINT_SINK;
  double distance = oc_linear_distance (self->workspace->n_variables, self->state,
                                        orbit->verdict.state, self->spans);

  orbit->suspect_period = attracts && distance <= SUSPICIOUSLY_NEAR ? self->period : 0;
  if (!attracts || !is_caught (self, distance))
    return FALSE;

  conclude (self);
  return TRUE;
}

/* At the end of a doubling cascade, orbits that never repeat return to within rounding. There they
 * neither clearly shrink nor stretch their neighbours, nor turn them rigidly. */
static gboolean
may_be_cascade (const OcObservation *stretch)
{
  double growth = fabs (oc_observation_get_growth (stretch, 0));

  return stretch->period > MAX_PRECISE_NEWTON_PERIOD && growth > RIGID
         && growth < OC_CHAOTIC_GROWTH;
}

gboolean
oc_classify_map_cycle (OcClassifierWorkspace *workspace, OcObserved *orbit)
{
  const OcObservation *stretch = &orbit->stretch;
  guint longest =
      workspace->classifier->budget.precise ? MAX_PRECISE_NEWTON_PERIOD : MAX_NEWTON_PERIOD;
  gboolean exact = stretch->gap <= OC_EXACT_GAP;
  Cycle cycle = { .workspace = workspace, .orbit = orbit };

  if (isnan (stretch->period) || may_be_cascade (stretch)
      || (!exact && !may_be_closing (workspace, orbit)))
    return FALSE;

  cycle.period = orbit->suspect_period != 0 && !exact ? orbit->suspect_period : stretch->period;
  for (guint i = 0; i < workspace->n_variables; i++)
    {
      double least = MAX (LEAST_SPAN * oc_extent_get_size (stretch->extent[i]), G_MINDOUBLE);

      /* A variable that is dying out is measured against what it was. */
      if (fabs (orbit->verdict.state[i]) < fabs (stretch->first[i]))
        least = MAX (least, LEAST_SPAN * LEAST_SPAN * orbit->scale[i]);
      cycle.spans[i] = MAX (oc_range_span (stretch->extent[i]), least);
      cycle.state[i] = orbit->verdict.state[i];
    }

  if (cycle.period == 1)
    return FALSE;
  if (exact && go_round (&cycle))
    {
      if (orbit->forcing == 0 && cycle.period <= longest)
        solve (&cycle);
      if (cycle.period > 1)
        conclude (&cycle);
      return orbit->decided;
    }
  return orbit->forcing == 0 && cycle.period <= longest && classify_approach (&cycle);
}
