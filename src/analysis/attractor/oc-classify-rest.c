/* The rules for orbits that end at a fixed point. */

#include "analysis/attractor/oc-classifier-private.h"

/* An orbit is caught once the nonlinear terms are this share of the sink's weakest pull. */
#define LINEAR_ENOUGH 0.05

/* Shares of a variable's value, and of its largest size so far, that count as nothing. */
#define SAME_VALUE 1e-10
#define VANISHED 1e-14
#define FADED 1e-3

#define STILL_MAP 1e-12
#define STILL_FLOW_FACTOR 30 /* times the integrator's accuracy */
#define CERTAIN_GROWTH 20    /* nats: what repels this much would have been left */

#define APPROACHES_NEEDED 4
#define STRONG_APPROACH 0.1
#define HOLDS_STILL 1e-7

double
oc_observed_get_floor (const OcObserved *orbit, guint variable)
{
  return SAME_VALUE * fabs (orbit->candidate.state[variable]) + VANISHED * orbit->scale[variable];
}

static double
get_reach (OcRange extent, double centre)
{
  return MAX (extent.max - centre, centre - extent.min);
}

static OcVariableSet
find_zeros (const OcObserved *orbit, const double *state)
{
  OcVariableSet zeros = 0;

  for (guint i = 0; i < orbit->verdict.n_variables; i++)
    if (state[i] == 0 && oc_range_span (orbit->stretch.extent[i]) == 0)
      zeros |= 1U << i;
  return zeros;
}

static int
find_swinging_mode (const OcStability *stability)
{
  int best = -1;

  for (guint i = 0; i < stability->dimension; i++)
    {
      OcComplex eigenvalue = stability->eigenvalues[i];
      gboolean flips = stability->stable_region == OC_STABLE_IN_UNIT_DISC && creal (eigenvalue) < 0;

      if ((cimag (eigenvalue) > 0 || (cimag (eigenvalue) == 0 && flips))
          && (best < 0
              || fabs (oc_spectrum_get_rate (stability, i))
                     < fabs (oc_spectrum_get_rate (stability, best))))
        best = i;
    }
  return best;
}

/* Newton's method leaves a vanished variable at some 1e-30 of either sign. */
static void
round_to_zeros (OcClassifierWorkspace *workspace, const OcObserved *orbit, double *state)
{
  double rounded[OC_MAX_VARIABLES];
  gboolean changed = FALSE;

  for (guint i = 0; i < workspace->n_variables; i++)
    {
      rounded[i] = fabs (state[i]) <= VANISHED * orbit->scale[i] ? 0 : state[i];
      changed |= rounded[i] != state[i];
    }
  if (changed && oc_newton_is_steady (workspace->system, rounded))
    oc_linear_copy (workspace->n_variables, rounded, state);
}

static void
set_candidate (OcClassifierWorkspace *workspace, OcObserved *orbit, const double *state)
{
  OcCandidateEquilibrium *candidate = &orbit->candidate;

  oc_linear_copy (workspace->n_variables, state, candidate->state);
  round_to_zeros (workspace, orbit, candidate->state);
  oc_stability_init (&candidate->stability, workspace->system, candidate->state, NULL);
  candidate->known = candidate->fresh = TRUE;
  candidate->mode = find_swinging_mode (&candidate->stability);
}

gboolean
oc_observed_encloses_candidate (const OcObserved *orbit)
{
  OcRange extent = orbit->stretch.extent[orbit->probe];
  double place = oc_range_fraction (extent, orbit->candidate.state[orbit->probe], FALSE);

  return orbit->candidate.known && place > 0.02 && place < 0.98;
}

/* The greatest factor by which a variable's distance from the candidate has changed. */
static double
measure_approach (const OcObserved *orbit)
{
  double factor = 0;

  for (guint i = 0; i < orbit->verdict.n_variables; i++)
    {
      double reach = get_reach (orbit->stretch.extent[i], orbit->candidate.state[i]);

      if (reach > oc_observed_get_floor (orbit, i))
        factor =
            MAX (factor, reach / get_reach (orbit->previous.extent[i], orbit->candidate.state[i]));
    }
  return factor;
}

/* The maxima that a flow's rounding makes along a slow creep are no swings. */
static gboolean
swings (const OcObserved *orbit, guint variable)
{
  const OcObservation *stretch = &orbit->stretch;

  return stretch->turns[variable] >= 2
         && !(oc_observed_goes_straight (orbit, variable)
              && stretch->spread[variable] > 0.1 * oc_range_span (stretch->extent[variable]));
}

/* Newton's method is unreliable at a multiple root. The commonest is where the variables that have
 * been fading away are 0. */
static void
seek_faded_candidate (OcClassifierWorkspace *workspace, OcObserved *orbit)
{
  double state[OC_MAX_VARIABLES];
  gboolean any_fades = FALSE;

  for (guint i = 0; i < workspace->n_variables; i++)
    {
      double value = orbit->verdict.state[i];
      gboolean fades =
          fabs (value) < FADED * orbit->scale[i] && fabs (value) < fabs (orbit->stretch.first[i]);

      state[i] = fades ? 0 : value;
      any_fades |= fades;
    }
  if (any_fades && oc_newton_is_steady (workspace->system, state))
    set_candidate (workspace, orbit, state);
}

static void
seek_candidate (OcClassifierWorkspace *workspace, OcObserved *orbit)
{
  gboolean circles = swings (orbit, orbit->probe);
  double guess[OC_MAX_VARIABLES];
  OcNewtonOptions options = { 0 };

  if (circles && oc_observed_encloses_candidate (orbit))
    return;

  for (guint i = 0; i < workspace->n_variables; i++)
    guess[i] = circles && swings (orbit, i) ? oc_range_at (orbit->stretch.extent[i], 0.5, FALSE)
                                            : orbit->verdict.state[i];
  options.pinned = find_zeros (orbit, guess);

  orbit->candidate.known = FALSE;
  if (oc_newton_solve (workspace->system, &options, guess))
    set_candidate (workspace, orbit, guess);
  if (orbit->candidate.known && !oc_system_in_domain (workspace->system, orbit->candidate.state))
    orbit->candidate.known = FALSE;
  if (!circles && (!orbit->candidate.known || orbit->candidate.stability.n_neutral > 0))
    seek_faded_candidate (workspace, orbit);
}

void
oc_observed_conclude_at_rest (OcObserved *self, OcClassifierWorkspace *workspace)
{
  const OcStability *stability = &self->candidate.stability;
  OcAttractor *verdict = &self->verdict;

  oc_observed_conclude (self, OC_OUTCOME_FIXED_POINT);
  verdict->period = workspace->is_map ? 1 : NAN;
  verdict->flags |= OC_ATTRACTOR_EXTINCT;
  for (guint i = 0; i < workspace->n_variables; i++)
    {
      verdict->state[i] = self->candidate.state[i];
      verdict->extent[i] = (OcRange){ verdict->state[i], verdict->state[i] };
      if (verdict->state[i] != 0)
        verdict->flags &= ~OC_ATTRACTOR_EXTINCT;
    }
  if (self->forcing != 0)
    return;

  oc_spectrum_from_stability (stability, 1, verdict->lyapunov);
  if (stability->type == OC_POINT_SINGULAR)
    return;
  if (stability->n_unstable > 0)
    verdict->flags |= OC_ATTRACTOR_UNSTABLE;
  else if (stability->n_neutral > 0)
    verdict->flags |= OC_ATTRACTOR_NEUTRAL;
  if (stability->n_unstable == 0 && cimag (stability->eigenvalues[0]) != 0)
    verdict->flags |= OC_ATTRACTOR_SPIRAL;
}

/* Whether the equations are so nearly linear between @state and the sink that nothing else fits
 * in between. In the spirit of Kantorovich's test, one chord step must all but land on the sink.
 * The margin shrinks with the damping, since a weak focus is overruled by a slight bend. */
static gboolean
is_linear_out_to (OcClassifierWorkspace *workspace, const OcObserved *orbit, const double *state)
{
  const OcStability *stability = &orbit->candidate.stability;
  double residual[OC_MAX_VARIABLES], step[OC_MAX_VARIABLES], jacobian[OC_MAX_ENTRIES];
  double damping = 1, fastest = 0;

  for (guint i = 0; i < workspace->n_variables; i++)
    {
      double speed = cabs (stability->eigenvalues[i] - oc_system_neutral (workspace->system));

      damping = MIN (damping, -oc_stability_growth (stability, i) / speed);
      fastest = MAX (fastest, speed);
    }

  if (!oc_system_residual (workspace->system, orbit->candidate.state, residual, jacobian)
      || !oc_system_residual (workspace->system, state, residual, NULL))
    return FALSE;
  oc_linear_copy (workspace->n_variables, residual, step);
  if (!oc_linear_solve (workspace->n_variables, jacobian, step))
    return FALSE;

  for (guint i = 0; i < workspace->n_variables; i++)
    {
      double offset = state[i] - orbit->candidate.state[i];
      double amplitude = fabs (offset) + fabs (residual[i]) / fastest;

      if (fabs (step[i] - offset)
          > LINEAR_ENOUGH * damping * amplitude + oc_observed_get_floor (orbit, i))
        return FALSE;
    }
  return TRUE;
}

/* With min, max or abs, one point may lie in a linear piece that the rest of the orbit leaves. */
static gboolean
is_in_linear_reach (OcClassifierWorkspace *workspace, const OcObserved *orbit)
{
  for (guint k = 0; k < 2 * workspace->n_variables && workspace->system->has_kinks; k++)
    {
      double edge[OC_MAX_VARIABLES];

      oc_linear_copy (workspace->n_variables, orbit->verdict.state, edge);
      edge[k / 2] = k % 2 ? orbit->stretch.extent[k / 2].max : orbit->stretch.extent[k / 2].min;
      if (!is_linear_out_to (workspace, orbit, edge))
        return FALSE;
    }
  return is_linear_out_to (workspace, orbit, orbit->verdict.state);
}

/* At a fifth of the linear rate or better. */
static gboolean
is_closing_in (const OcObserved *orbit)
{
  double growth = oc_spectrum_get_rate (&orbit->candidate.stability, 0) * orbit->stretch.duration;

  return orbit->candidate.known && orbit->candidate.stability.type == OC_POINT_SINK
         && measure_approach (orbit) <= MAX (exp (growth / 5), 0.5);
}

/* A point that is not hyperbolic draws the orbit in like a power of the time, so that it never
 * comes within linear reach. */
static gboolean
creeps_in (OcObserved *orbit, const double *last_candidate)
{
  const OcCandidateEquilibrium *candidate = &orbit->candidate;
  gboolean approaches =
      candidate->known && !swings (orbit, orbit->probe) && measure_approach (orbit) <= 0.9
      && !(oc_spectrum_get_rate (&candidate->stability, 0) * orbit->stretch.duration > 1e-3);

  /* A flow's stretches lengthen so fast that within four, rounding carries it through a fold. */
  guint worth = measure_approach (orbit) <= STRONG_APPROACH ? 2 : 1;

  orbit->n_approaches = approaches ? orbit->n_approaches + worth : 0;
  /* On a line of steady states the candidate slides along with the orbit. */
  for (guint i = 0; i < orbit->verdict.n_variables && approaches; i++)
    if (fabs (candidate->state[i] - last_candidate[i])
        > 0.01 * fabs (orbit->verdict.state[i] - candidate->state[i])
              + HOLDS_STILL * fabs (candidate->state[i]))
      return FALSE;
  return orbit->n_approaches >= APPROACHES_NEEDED;
}

/* Whether every variable is constant or has all but died out. */
static gboolean
find_resting_place (const OcObserved *orbit, double tolerance, double *out_state)
{
  for (guint i = 0; i < orbit->verdict.n_variables; i++)
    {
      OcRange extent = orbit->stretch.extent[i];
      double size = oc_extent_get_size (extent);

      if (size <= VANISHED * orbit->scale[i] && oc_range_span (extent) > 0
          && (size < oc_extent_get_size (orbit->previous.extent[i]) || size < G_MINDOUBLE)
          && (fabs (orbit->verdict.state[i]) <= fabs (orbit->stretch.first[i])
              || orbit->stretch.turns[i] > 1))
        out_state[i] = 0;
      else if (oc_range_span (extent) <= tolerance * size)
        out_state[i] = size < G_MINDOUBLE ? 0 : orbit->verdict.state[i];
      else
        return FALSE;
    }
  return TRUE;
}

/* Whether a step of the map takes @variable from an ordinary value to 0, as the logistic map does
 * from 1, with a slope that has not underflowed either. */
static gboolean
lands_on_zero (OcClassifierWorkspace *workspace, const OcObserved *orbit, guint variable)
{
  OcOrbit *replay = oc_observed_replay (orbit, workspace, 0, NULL);
  double before[OC_MAX_VARIABLES], state[OC_MAX_VARIABLES], jacobian[OC_MAX_ENTRIES];
  guint n = workspace->n_variables;
  double time = replay->time, slope = 0;

  oc_linear_copy (n, replay->variables, state);
  do
    oc_linear_copy (n, state, before);
  while (oc_orbit_read (replay, ++time, INFINITY, state, workspace->job)
         && (state[variable] != 0 || before[variable] == 0) && time < orbit->verdict.time);

  oc_evaluator_jacobian (replay->evaluator, time - 1, before, state, jacobian);
  for (guint j = 0; j < n; j++)
    slope += fabs (jacobian[variable * n + j]);
  return state[variable] == 0 && fabs (before[variable]) > VANISHED * orbit->scale[variable]
         && (workspace->system->has_kinks || !(slope < G_MINDOUBLE));
}

/* If the orbit seems to rest on a face that repels, and cannot have reached it, a variable has
 * underflowed, and where the orbit would go next is not known. A smooth flow never reaches one. */
static gboolean
has_underflowed (OcClassifierWorkspace *workspace, const OcObserved *orbit)
{
  double image[OC_MAX_VARIABLES], jacobian[OC_MAX_ENTRIES];
  guint n = workspace->n_variables;

  if (!oc_system_step (workspace->system, orbit->candidate.state, image, jacobian))
    return FALSE;

  for (guint i = 0; i < n; i++)
    {
      double slope = jacobian[i * n + i];

      if (orbit->candidate.state[i] == 0 && orbit->scale[i] > 0 && isfinite (slope)
          && slope > oc_system_neutral (workspace->system)
          && !(workspace->is_map && lands_on_zero (workspace, orbit, i)))
        return TRUE;
    }
  return FALSE;
}

static gboolean
polish_resting_place (OcClassifierWorkspace *workspace, const OcObserved *orbit, double tolerance,
                      double *state)
{
  OcNewtonOptions options = { .shortest = TRUE };
  double polished[OC_MAX_VARIABLES], sizes[OC_MAX_VARIABLES];

  if (oc_newton_is_steady (workspace->system, state))
    return TRUE;

  for (guint i = 0; i < workspace->n_variables; i++)
    {
      options.pinned |= (OcVariableSet) (state[i] == 0) << i;
      polished[i] = state[i];
      sizes[i] = MAX (fabs (state[i]), G_MINDOUBLE);
    }
  if (!oc_newton_solve (workspace->system, &options, polished)
      || oc_linear_distance (workspace->n_variables, polished, state, sizes) > 100 * tolerance)
    return FALSE;

  oc_linear_copy (workspace->n_variables, polished, state);
  return oc_newton_is_steady (workspace->system, state);
}

/* For what linear reach cannot cover: singular, unstable and neutral points, and forced models. */
static gboolean
classify_stillness (OcClassifierWorkspace *workspace, OcObserved *orbit)
{
  double accuracy = oc_budget_get_accuracy (&workspace->classifier->budget);
  double tolerance = workspace->is_map ? STILL_MAP : STILL_FLOW_FACTOR * accuracy;
  double state[OC_MAX_VARIABLES];
  gboolean frozen = TRUE;

  orbit->n_still = find_resting_place (orbit, tolerance, state) ? orbit->n_still + 1 : 0;
  if (orbit->n_still == 0)
    return FALSE;

  if (orbit->forcing != 0)
    {
      if (orbit->n_still < 2 || orbit->stretch.duration < orbit->forcing)
        return FALSE;
      oc_linear_copy (workspace->n_variables, state, orbit->candidate.state);
      oc_observed_conclude_at_rest (orbit, workspace);
      return TRUE;
    }

  if (!polish_resting_place (workspace, orbit, tolerance, state))
    return FALSE;
  set_candidate (workspace, orbit, state);

  if (orbit->candidate.stability.type != OC_POINT_SINGULAR
      && orbit->candidate.stability.n_unstable > 0)
    {
      double growth =
          oc_spectrum_get_rate (&orbit->candidate.stability, 0) * orbit->stretch.duration;

      for (guint i = 0; i < workspace->n_variables; i++)
        frozen &= oc_range_span (orbit->stretch.extent[i]) == 0;
      if (!frozen && (orbit->n_still < 2 || growth < CERTAIN_GROWTH))
        return FALSE;
      if (has_underflowed (workspace, orbit))
        {
          oc_observed_conclude (orbit, OC_OUTCOME_UNDECIDED);
          orbit->verdict.flags |= OC_ATTRACTOR_UNDERFLOWED;
          return TRUE;
        }
    }

  oc_observed_conclude_at_rest (orbit, workspace);
  return TRUE;
}

gboolean
oc_observed_is_clearly_moving (const OcObserved *orbit, const OcClassifierWorkspace *workspace)
{
  const OcObservation *stretch = &orbit->stretch;
  gboolean repeats = workspace->is_map && stretch->period > 1 && stretch->gap <= OC_EXACT_GAP;

  return repeats || oc_observation_get_growth (stretch, 0) > OC_CHAOTIC_GROWTH;
}

gboolean
oc_classify_rest (OcClassifierWorkspace *workspace, OcObserved *orbit)
{
  orbit->verdict.flags &= ~OC_ATTRACTOR_SPIRAL;

  if (orbit->forcing == 0 && !oc_observed_is_clearly_moving (orbit, workspace))
    {
      double last_candidate[OC_MAX_VARIABLES];
      gboolean closing_in;

      oc_linear_copy (workspace->n_variables, orbit->candidate.state, last_candidate);
      seek_candidate (workspace, orbit);
      closing_in = is_closing_in (orbit);
      if ((closing_in && is_in_linear_reach (workspace, orbit))
          || creeps_in (orbit, last_candidate))
        {
          oc_observed_conclude_at_rest (orbit, workspace);
          return TRUE;
        }
      if (closing_in && orbit->candidate.mode >= 0 && oc_observed_encloses_candidate (orbit))
        orbit->verdict.flags |= OC_ATTRACTOR_SPIRAL;
    }

  return classify_stillness (workspace, orbit);
}
