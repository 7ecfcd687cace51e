/* The rules for a map's orbits that never repeat: circles, tori and chaos. */

#include "analysis/attractor/oc-classifier-private.h"

/* In n steps an orbit on a curve comes back to within about 1/n, and one on a torus 1/√n. */
#define CURVE_GAP 60.0
#define TORUS_LENGTH 4096

/* An orbit that keeps finding closer returns is filling something. One whose best return came in
 * the first steps is still creeping past or towards a cycle. */
#define LATE_RETURN (1.0 / 64)

#define MAX_STEPS_TO_RISE 16384
#define MIN_LEAD_IN 64
#define RETURN_GROWTH 0.25 /* nats */

#define STEADY_ENOUGH 2e-3
#define NEUTRAL_GROWTH 1e-6

/* Some 250 units in the last place: enough to refill the bits that a doubling shifts out. */
#define PERTURBATION 0x1p-44
#define PERTURBATION_SEED 1
#define MIN_PERTURBED_STEPS 1024
#define ON_IT 1e-9

/* What an orbit showed that was followed one step at a time, with tangent vectors. */
typedef struct
{
  double growth[OC_MAX_VARIABLES];
  double first_vector[OC_MAX_VARIABLES]; /* as it was after the lead-in */
  OcRange extent[OC_MAX_VARIABLES];
} Walk;

/* Shrinks the variables a little, which keeps zeros at zero and stays inside the unit interval. */
static void
perturb (OcOrbit *orbit, guint n, GRand *noise)
{
  g_autoptr (OcState) state = oc_state_new (n, orbit->time, orbit->variables);
  double variables[OC_MAX_VARIABLES];

  for (guint i = 0; i < n; i++)
    variables[i] = orbit->variables[i] * (1 - PERTURBATION * g_rand_double (noise));
  oc_orbit_save (orbit, state);
  oc_state_move (state, orbit->time, variables);
  oc_orbit_restore (orbit, state);
}

/* Takes a lead-in and then @n_steps, with tangents in the variables that are not @absent, and with
 * any @noise at each step. FALSE at an exit, or if cancelled. */
static gboolean
walk (OcClassifierWorkspace *workspace, OcOrbit *orbit, OcVariableSet absent, guint n_steps,
      GRand *noise, Walk *out_walk)
{
  guint n = workspace->n_variables, lead_in = MAX (n_steps / 4, MIN_LEAD_IN);
  double vectors[OC_MAX_ENTRIES] = { 0 };
  OcTangentPlan plan = { OC_TANGENTS_ORTHONORMAL, 0, vectors };

  *out_walk = (Walk){ 0 };
  for (guint i = 0; i < n; i++)
    {
      out_walk->extent[i] = OC_RANGE_UNSET;
      if (!oc_variable_set_has (absent, i))
        vectors[plan.count++ * n + i] = 1;
    }

  for (guint k = 0; k < lead_in + n_steps; k++)
    {
      plan.growth = k > lead_in ? out_walk->growth : NULL;
      oc_orbit_start_tangents (orbit, &plan);
      if (!oc_orbit_step (orbit, INFINITY) || !oc_job_continue (workspace->job))
        return FALSE;
      oc_linear_copy (n * plan.count, orbit->tangents, vectors);
      oc_linear_copy (plan.count, orbit->growth, out_walk->growth);
      if (k + 1 == lead_in)
        oc_linear_copy (n, vectors, out_walk->first_vector);

      if (noise != NULL)
        perturb (orbit, n, noise);
      for (guint i = 0; i < n && k >= lead_in; i++)
        oc_range_include (&out_walk->extent[i], orbit->variables[i]);
    }

  oc_exponents_sort (plan.count, out_walk->growth);
  return TRUE;
}

static gboolean
starts_on_it (OcClassifierWorkspace *workspace, const OcObserved *orbit)
{
  OcOrbit *replay = oc_observed_replay (orbit, workspace, 0, NULL);

  oc_orbit_advance (replay, replay->time + orbit->verdict.period, workspace->job);
  for (guint i = 0; i < workspace->n_variables; i++)
    if (!(fabs (replay->variables[i] - orbit->start.state[i])
          <= ON_IT * oc_extent_get_size (orbit->verdict.extent[i])))
      return FALSE;
  return TRUE;
}

/* The tent map shifts a double's bits out, and is at 0 within some sixty steps. So when an orbit
 * falls on something unstable it is run again with a little noise. If that is chaotic, and passes
 * by where the orbit fell, the chaos is the answer. */
void
oc_classify_map_perturb (OcClassifierWorkspace *workspace, OcObserved *orbit)
{
  OcAttractor *verdict = &orbit->verdict;
  guint n_steps = MAX (workspace->classifier->budget.min_length, MIN_PERTURBED_STEPS);
  g_autoptr (GRand) noise = NULL;
  OcOrbit *replay;
  Walk perturbed;

  if (isnan (verdict->period) || oc_observed_get_absent (orbit) != 0
      || starts_on_it (workspace, orbit))
    return;

  noise = g_rand_new_with_seed (PERTURBATION_SEED);
  replay = oc_observed_replay (orbit, workspace, 0, NULL);
  if (!walk (workspace, replay, 0, n_steps, noise, &perturbed)
      || perturbed.growth[0] < OC_CHAOTIC_GROWTH)
    return;

  for (guint i = 0; i < workspace->n_variables; i++)
    {
      double span = oc_range_span (perturbed.extent[i]);
      double middle = oc_range_at (perturbed.extent[i], 0.5, FALSE);

      if (span > 0 && fabs (verdict->state[i] - middle) > 0.55 * span + ON_IT * orbit->scale[i])
        return;
    }
  if (oc_linear_distance (workspace->n_variables, replay->variables, verdict->state, orbit->scale)
      <= ON_IT)
    return;

  verdict->outcome = OC_OUTCOME_CHAOS;
  verdict->flags = OC_ATTRACTOR_NUDGED;
  verdict->period = verdict->rotation = NAN;
  verdict->time = replay->time;
  oc_orbit_save (replay, orbit->end);
  for (guint i = 0; i < workspace->n_variables; i++)
    {
      verdict->state[i] = replay->variables[i];
      verdict->extent[i] = perturbed.extent[i];
      verdict->lyapunov[i] = perturbed.growth[i] / n_steps;
    }
}

/* An absent species that could invade gives a positive exponent, whatever the others do. */
static double
measure_growth_without (OcClassifierWorkspace *workspace, const OcObserved *orbit,
                        OcVariableSet absent)
{
  OcOrbit *replay = oc_observed_replay (orbit, workspace, 0, oc_observed_get_state (orbit));
  Walk present;

  return walk (workspace, replay, absent, orbit->length, NULL, &present) ? present.growth[0] : NAN;
}

/* The steps, with a fraction, from @from until the probe next rises through its centre. */
static double
time_next_rise (OcClassifierWorkspace *workspace, const OcObserved *orbit, const OcState *from)
{
  OcOrbit *replay = oc_observed_replay (orbit, workspace, 0, from);
  double time = replay->time, after = replay->variables[orbit->probe] - orbit->stretch.centre;
  double state[OC_MAX_VARIABLES];

  for (guint k = 0; k < MIN (orbit->length, MAX_STEPS_TO_RISE)
                    && oc_orbit_read (replay, time + k + 1, INFINITY, state, workspace->job);
       k++)
    {
      double before = after;

      after = state[orbit->probe] - orbit->stretch.centre;
      if (before <= 0 && after > 0)
        return k + before / (before - after);
    }
  return NAN;
}

/* Whole turns over the time they take, which is a hundred times finer than over the stretch. */
static double
measure_rotation (OcClassifierWorkspace *workspace, const OcObserved *orbit)
{
  const OcObservation *stretch = &orbit->stretch;
  double overhang = time_next_rise (workspace, orbit, oc_observed_get_state (orbit))
                    - time_next_rise (workspace, orbit, orbit->beginning);

  return MIN (
      stretch->turns[orbit->probe] / (stretch->duration + (isnan (overhang) ? 0 : overhang)), 0.5);
}

/* Whether the curves beside it neither come nor go. Round a centre they need not keep their area
 * from step to step, so long as it is the same again when the orbit comes back. */
static gboolean
is_one_of_many (OcClassifierWorkspace *workspace, const OcObserved *orbit)
{
  const OcObservation *stretch = &orbit->stretch;
  const OcCandidateEquilibrium *candidate = &orbit->candidate;
  double growth =
      fabs (oc_observation_get_growth (stretch, 0) + oc_observation_get_growth (stretch, 1));
  OcVolumeChange lap;

  if (!candidate->known || candidate->mode < 0
      || !oc_stability_is_neutral (&candidate->stability, candidate->mode)
      || !oc_range_contains (stretch->extent[orbit->probe], candidate->state[orbit->probe]))
    return growth <= NEUTRAL_GROWTH;
  if (growth <= OC_REGULAR_GROWTH || workspace->n_variables != 2)
    return growth <= OC_REGULAR_GROWTH;

  lap = oc_volume_follow (oc_observed_replay (orbit, workspace, 0, orbit->beginning), 2,
                          (guint) stretch->period, workspace->job);
  return fabs (lap.growth) <= RETURN_GROWTH;
}

void
oc_observed_conclude_circle (OcObserved *self, OcClassifierWorkspace *workspace)
{
  if (oc_observation_get_growth (&self->stretch, 0) > OC_REGULAR_GROWTH)
    self->verdict.flags |= OC_ATTRACTOR_UNSTABLE;
  else if (workspace->n_variables > 1 && is_one_of_many (workspace, self))
    self->verdict.flags |= OC_ATTRACTOR_NEUTRAL;

  oc_observed_conclude_curve (self, OC_OUTCOME_INVARIANT_CIRCLE);
  self->verdict.rotation = measure_rotation (workspace, self);
}

/* The end of a doubling cascade has a zero exponent and never repeats, just as a circle does. But
 * on a smooth circle a close return brings the tangent back as it was (Denjoy), and in a cascade it
 * comes back reversed or stretched. An orbit that winds round a focus is spared the test. */
static gboolean
returns_like_circle (OcClassifierWorkspace *workspace, const OcObserved *orbit)
{
  const OcCandidateEquilibrium *candidate = &orbit->candidate;
  OcOrbit *replay;
  Walk lap;

  /* A line holds no circle, unless something like mod joins its ends. */
  if (workspace->n_variables == 1 && !workspace->system->has_kinks)
    return FALSE;
  if (oc_observed_encloses_candidate (orbit) && candidate->mode >= 0
      && cimag (candidate->stability.eigenvalues[candidate->mode]) != 0)
    return TRUE;

  replay = oc_observed_replay (orbit, workspace, 0, oc_observed_get_state (orbit));
  return walk (workspace, replay, oc_observed_get_absent (orbit), (guint) orbit->stretch.period,
               NULL, &lap)
         && fabs (lap.growth[0]) <= RETURN_GROWTH
         && oc_linear_dot (workspace->n_variables, lap.first_vector, replay->tangents) > 0;
}

static gboolean
classify_regular (OcClassifierWorkspace *workspace, OcObserved *orbit, double growth)
{
  const OcObservation *stretch = &orbit->stretch;
  double tolerance = MAX (workspace->classifier->budget.tolerance, STEADY_ENOUGH);
  gboolean forced = orbit->forcing != 0;
  gboolean roomy = workspace->n_variables + forced > 1
                   && oc_observation_get_growth (stretch, forced ? 0 : 1) > -OC_REGULAR_GROWTH;

  if (!(growth <= OC_REGULAR_GROWTH) || (!forced && growth < -OC_REGULAR_GROWTH)
      || orbit->suspect_period != 0 || !(stretch->period > LATE_RETURN * orbit->length)
      || stretch->turns[orbit->probe] < 4 || !oc_observed_is_steady (orbit, tolerance))
    return FALSE;

  if (!roomy && !forced && !returns_like_circle (workspace, orbit))
    return FALSE;

  /* A drift widens the gap too. Off the plane, a longer stretch lets it die down. */
  if (roomy && workspace->n_variables > 2 && orbit->length < TORUS_LENGTH)
    return FALSE;
  if (roomy && stretch->gap * orbit->length > CURVE_GAP
      && (workspace->n_variables > 2 || oc_observed_is_steady (orbit, stretch->gap / 4)))
    oc_observed_conclude_torus (orbit);
  else
    oc_observed_conclude_circle (orbit, workspace);
  return TRUE;
}

gboolean
oc_classify_map_aperiodic (OcClassifierWorkspace *workspace, OcObserved *orbit)
{
  OcVariableSet absent = oc_observed_get_absent (orbit);
  double growth = oc_observation_get_growth (&orbit->stretch, 0);

  if (orbit->length < workspace->classifier->budget.min_length)
    return FALSE;

  if (oc_observed_looks_chaotic (orbit))
    {
      if (absent != 0)
        growth = measure_growth_without (workspace, orbit, absent);
      if (growth >= OC_CHAOTIC_GROWTH && !workspace->classifier->budget.doubts_chaos)
        {
          oc_observed_conclude (orbit, OC_OUTCOME_CHAOS);
          return TRUE;
        }
    }
  return classify_regular (workspace, orbit, growth);
}
