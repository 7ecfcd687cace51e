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

/* An orbit followed one step at a time, with tangent vectors in some of its variables. */
typedef struct
{
  double state[OC_MAX_VARIABLES];
  double time;
  guint n_vectors;
  double vectors[OC_MAX_VARIABLES][OC_MAX_VARIABLES];
  double growth[OC_MAX_VARIABLES];
  double first_vector[OC_MAX_VARIABLES]; /* as it was after the lead-in */
  OcRange extent[OC_MAX_VARIABLES];
} Walk;

/* Modified Gram-Schmidt (Benettin, Galgani, Giorgilli and Strelcyn, Meccanica 15, 1980). */
static void
carry_vectors (Walk *self, guint n, const double *jacobian)
{
  for (guint j = 0; j < self->n_vectors; j++)
    {
      double image[OC_MAX_VARIABLES];
      double length;

      oc_linear_apply (n, jacobian, self->vectors[j], image);
      for (guint k = 0; k < j; k++)
        oc_linear_add (n, image, -oc_linear_dot (n, image, self->vectors[k]), self->vectors[k],
                       image);

      length = oc_linear_norm (n, image);
      if (!isnormal (length))
        continue;
      self->growth[j] += log (length);
      for (guint i = 0; i < n; i++)
        self->vectors[j][i] = image[i] / length;
    }
}

/* Takes a lead-in and then @n_steps. With @noise, each step shrinks the state a little, which keeps
 * zeros at zero and stays inside the unit interval. FALSE at an exit, or if cancelled. */
static gboolean
walk (Walk *self, OcClassifierWorkspace *workspace, OcVariableSet absent, guint n_steps,
      GRand *noise)
{
  guint n = workspace->n_variables, lead_in = MAX (n_steps / 4, MIN_LEAD_IN);

  for (guint i = 0; i < n; i++)
    if (!oc_variable_set_has (absent, i))
      self->vectors[self->n_vectors++][i] = 1;

  for (guint k = 0; k < lead_in + n_steps; k++)
    {
      double image[OC_MAX_VARIABLES], jacobian[OC_MAX_ENTRIES];

      oc_evaluator_jacobian (workspace->evaluator, self->time++, self->state, image, jacobian);
      if (oc_program_judge (workspace->classifier->problem->program, self->state, image)
              != OC_EXIT_NONE
          || !oc_job_continue (workspace->job))
        return FALSE;
      carry_vectors (self, n, jacobian);
      if (k + 1 == lead_in)
        oc_linear_copy (n, self->vectors[0], self->first_vector);

      for (guint i = 0; i < n; i++)
        {
          self->state[i] =
              noise != NULL ? image[i] * (1 - PERTURBATION * g_rand_double (noise)) : image[i];
          oc_range_include (&self->extent[i], self->state[i]);
          if (k < lead_in)
            {
              self->growth[i] = 0;
              self->extent[i] = OC_RANGE_UNSET;
            }
        }
    }

  oc_spectrum_sort (self->n_vectors, self->growth);
  return TRUE;
}

static gboolean
starts_on_it (OcClassifierWorkspace *workspace, const OcOrbit *orbit)
{
  const OcAttractor *verdict = &orbit->verdict;
  double state[OC_MAX_VARIABLES];
  OcExit exit;

  oc_linear_copy (workspace->n_variables, orbit->start.state, state);
  oc_evaluator_iterate (workspace->evaluator, orbit->start.time, state, (guint64) verdict->period,
                        NULL, &exit);

  for (guint i = 0; i < workspace->n_variables; i++)
    if (!(fabs (state[i] - orbit->start.state[i])
          <= ON_IT * oc_extent_get_size (verdict->extent[i])))
      return FALSE;
  return TRUE;
}

/* The tent map shifts a double's bits out, and is at 0 within some sixty steps. So when an orbit
 * falls on something unstable it is run again with a little noise. If that is chaotic, and passes
 * by where the orbit fell, the chaos is the answer. */
void
oc_classify_map_perturb (OcClassifierWorkspace *workspace, OcOrbit *orbit)
{
  OcAttractor *verdict = &orbit->verdict;
  guint n_steps = MAX (workspace->classifier->budget.min_length, MIN_PERTURBED_STEPS);
  Walk perturbed = { .time = orbit->start.time };
  g_autoptr (GRand) noise = NULL;

  if (isnan (verdict->period) || oc_orbit_get_absent (orbit) != 0
      || starts_on_it (workspace, orbit))
    return;

  noise = g_rand_new_with_seed (PERTURBATION_SEED);
  oc_linear_copy (workspace->n_variables, orbit->start.state, perturbed.state);
  if (!walk (&perturbed, workspace, 0, n_steps, noise) || perturbed.growth[0] < OC_CHAOTIC_GROWTH)
    return;

  for (guint i = 0; i < workspace->n_variables; i++)
    {
      double span = oc_range_span (perturbed.extent[i]);
      double middle = oc_range_at (perturbed.extent[i], 0.5, FALSE);

      if (span > 0 && fabs (verdict->state[i] - middle) > 0.55 * span + ON_IT * orbit->scale[i])
        return;
    }
  if (oc_linear_distance (workspace->n_variables, perturbed.state, verdict->state, orbit->scale)
      <= ON_IT)
    return;

  verdict->outcome = OC_OUTCOME_CHAOS;
  verdict->flags = OC_ATTRACTOR_NUDGED;
  verdict->period = verdict->rotation = NAN;
  verdict->time = perturbed.time;
  for (guint i = 0; i < workspace->n_variables; i++)
    {
      verdict->state[i] = perturbed.state[i];
      verdict->extent[i] = perturbed.extent[i];
      verdict->lyapunov[i] = perturbed.growth[i] / n_steps;
    }
}

/* An absent species that could invade gives a positive exponent, whatever the others do. */
static double
measure_growth_without (OcClassifierWorkspace *workspace, const OcOrbit *orbit,
                        OcVariableSet absent)
{
  Walk present = { .time = orbit->verdict.time };

  oc_linear_copy (workspace->n_variables, orbit->verdict.state, present.state);
  return walk (&present, workspace, absent, orbit->length, NULL) ? present.growth[0] : NAN;
}

/* The steps, with a fraction, from @from until the probe next rises through its centre. */
static double
time_next_rise (OcClassifierWorkspace *workspace, const OcOrbit *orbit, double time,
                const double *from)
{
  double state[OC_MAX_VARIABLES];

  oc_linear_copy (workspace->n_variables, from, state);
  for (guint k = 0; k < MIN (orbit->length, MAX_STEPS_TO_RISE); k++)
    {
      double before = state[orbit->probe] - orbit->stretch.centre, after;

      oc_evaluator_rhs (workspace->evaluator, time + k, state, state);
      after = state[orbit->probe] - orbit->stretch.centre;
      if (before <= 0 && after > 0)
        return k + before / (before - after);
    }
  return NAN;
}

/* Whole turns over the time they take, which is a hundred times finer than over the stretch. */
static double
measure_rotation (OcClassifierWorkspace *workspace, const OcOrbit *orbit)
{
  const OcObservation *stretch = &orbit->stretch;
  double time = orbit->verdict.time;
  double overhang = time_next_rise (workspace, orbit, time, orbit->verdict.state)
                    - time_next_rise (workspace, orbit, time - stretch->duration, stretch->first);

  return MIN (
      stretch->turns[orbit->probe] / (stretch->duration + (isnan (overhang) ? 0 : overhang)), 0.5);
}

/* Whether the curves beside it neither come nor go. Round a centre they need not keep their area
 * from step to step, so long as it is the same again when the orbit comes back. */
static gboolean
is_one_of_many (OcClassifierWorkspace *workspace, const OcOrbit *orbit)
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

  lap = oc_volume_follow (workspace->evaluator, 2, orbit->verdict.time - stretch->duration,
                          stretch->first, (guint) stretch->period, workspace->job);
  return fabs (lap.growth) <= RETURN_GROWTH;
}

void
oc_orbit_conclude_circle (OcOrbit *self, OcClassifierWorkspace *workspace)
{
  if (oc_observation_get_growth (&self->stretch, 0) > OC_REGULAR_GROWTH)
    self->verdict.flags |= OC_ATTRACTOR_UNSTABLE;
  else if (workspace->n_variables > 1 && is_one_of_many (workspace, self))
    self->verdict.flags |= OC_ATTRACTOR_NEUTRAL;

  oc_orbit_conclude_curve (self, OC_OUTCOME_INVARIANT_CIRCLE);
  self->verdict.rotation = measure_rotation (workspace, self);
}

/* The end of a doubling cascade has a zero exponent and never repeats, just as a circle does. But
 * on a smooth circle a close return brings the tangent back as it was (Denjoy), and in a cascade it
 * comes back reversed or stretched. An orbit that winds round a candidate is spared the test. */
static gboolean
returns_like_circle (OcClassifierWorkspace *workspace, const OcOrbit *orbit)
{
  const OcCandidateEquilibrium *candidate = &orbit->candidate;
  Walk lap;

  /* A line holds no circle, unless something like mod joins its ends. */
  if (workspace->n_variables == 1 && !workspace->system->has_kinks)
    return FALSE;
  if (oc_orbit_encloses_candidate (orbit) && candidate->mode >= 0
      && cimag (candidate->stability.eigenvalues[candidate->mode]) != 0)
    return TRUE;

  lap = (Walk){ .time = orbit->verdict.time };
  oc_linear_copy (workspace->n_variables, orbit->verdict.state, lap.state);
  return walk (&lap, workspace, oc_orbit_get_absent (orbit), (guint) orbit->stretch.period, NULL)
         && fabs (lap.growth[0]) <= RETURN_GROWTH
         && oc_linear_dot (workspace->n_variables, lap.first_vector, lap.vectors[0]) > 0;
}

static gboolean
classify_regular (OcClassifierWorkspace *workspace, OcOrbit *orbit, double growth)
{
  const OcObservation *stretch = &orbit->stretch;
  double tolerance = MAX (workspace->classifier->budget.tolerance, STEADY_ENOUGH);
  gboolean forced = orbit->forcing != 0;
  gboolean roomy = workspace->n_variables + forced > 1
                   && oc_observation_get_growth (stretch, forced ? 0 : 1) > -OC_REGULAR_GROWTH;

  if (!(growth <= OC_REGULAR_GROWTH) || (!forced && growth < -OC_REGULAR_GROWTH)
      || orbit->suspect_period != 0 || !(stretch->period > LATE_RETURN * orbit->length)
      || stretch->turns[orbit->probe] < 4 || !oc_orbit_is_steady (orbit, tolerance))
    return FALSE;

  if (!roomy && !forced && !returns_like_circle (workspace, orbit))
    return FALSE;

  /* A drift widens the gap too. Off the plane, a longer stretch lets it die down. */
  if (roomy && workspace->n_variables > 2 && orbit->length < TORUS_LENGTH)
    return FALSE;
  if (roomy && stretch->gap * orbit->length > CURVE_GAP
      && (workspace->n_variables > 2 || oc_orbit_is_steady (orbit, stretch->gap / 4)))
    oc_orbit_conclude_torus (orbit);
  else
    oc_orbit_conclude_circle (orbit, workspace);
  return TRUE;
}

gboolean
oc_classify_map_aperiodic (OcClassifierWorkspace *workspace, OcOrbit *orbit)
{
  OcVariableSet absent = oc_orbit_get_absent (orbit);
  double growth = oc_observation_get_growth (&orbit->stretch, 0);

  if (orbit->length < workspace->classifier->budget.min_length)
    return FALSE;

  if (oc_orbit_looks_chaotic (orbit))
    {
      if (absent != 0)
        growth = measure_growth_without (workspace, orbit, absent);
      if (growth >= OC_CHAOTIC_GROWTH && !workspace->classifier->budget.doubts_chaos)
        {
          oc_orbit_conclude (orbit, OC_OUTCOME_CHAOS);
          return TRUE;
        }
    }
  return classify_regular (workspace, orbit, growth);
}
