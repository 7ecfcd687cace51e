/* Step size control for one trajectory (Hairer, Nørsett and Wanner, Solving Ordinary Differential
 * Equations I, section II.4), with purely relative errors. An absolute tolerance would let a
 * population of 1e-19 go negative; in its place stands the rounding noise of each rate, which no
 * step size can get below. */

#include "eval/ode/oc-integrator-private.h"

#include <string.h>

#define DEFAULT_BUDGET 10000000
#define EXPLICIT_ORDER 8
#define IMPLICIT_ORDER 12
#define TANGENT_LENIENCE 30 /* tolerances */
#define REJECTIONS_PER_NOISE_CHECK 4

#define SHAPE_DEFECT 0.25  /* of a variable's motion */
#define SHAPE_LENIENCE 100 /* tolerances */
#define SHAPE_SAFETY 0.6

#define STRIKES_PER_FORCED_STEP 10
#define MAX_STRIKES 1000
#define BLOW_UP_STEPS 1e4 /* a variable that doubles within so many of the shortest steps */
#define OVERFLOWING 1e100 /* products of such values may overflow */

#define SLIDING_ERROR 2e-3 /* no step of the length used in sliding comes near it */

/* Errors as multiples of what is allowed; infinite for a step that left the domain. */
typedef struct
{
  double state;
  double tangents;
  double shape;
} Errors;

static void
publish (OcIntegrator *self)
{
  self->orbit.time = self->current->point.time;
  self->orbit.previous_time = self->previous->point.time;
  self->orbit.variables = self->current->point.state;
  self->orbit.rate = self->current->point.rate;
  self->orbit.tangents = self->current->tangents;
  self->orbit.growth = self->current->growth;
}

static void
start (OcOrbit *orbit, double time, const double *state, GBytes *past)
{
  OcIntegrator *self = (OcIntegrator *) orbit;
  OcFlowPoint *point = &self->current->point;

  point->time = self->start_time = time;
  memmove (point->state, state, self->n * sizeof (double));
  self->orbit.exit = oc_flow_rules_begin (&self->rules, point);
  self->previous->point = *point;
  self->kind = OC_STEP_STRAIGHT;
  self->has_interpolant = FALSE;

  self->step = self->longest = oc_flow_rules_first_step (&self->rules, point);
  self->stride = oc_flow_rules_find_stride (&self->rules);
  self->orbit.n_steps = self->n_rejections = self->strikes = self->turned = 0;
  self->method = (OcMethodChoice){ 0 };
  self->chatter = (OcChatter){ 0 };
  self->tangents = OC_TANGENTS_NONE;
  self->noisy = self->orbit.spent = FALSE;
  publish (self);
  for (guint i = 0; i < self->n; i++)
    {
      self->noise[i] = 0;
      self->peak[i] = fabs (point->state[i]);
      self->last_turn[i] = point->state[i];
    }
}

static double
get_allowed_error (const OcIntegrator *self, guint i, double size, double step)
{
  double allowed = self->rules.tolerance * (size + OC_FLOW_TINY);

  /* At rest, implicit steps grow without bound, but they damp the noise instead of summing it. */
  if (self->noise[i] > 0)
    allowed += self->method.stiff
                   ? fmin (step * self->noise[i],
                           self->rules.tolerance * oc_linear_largest (self->n, self->peak))
                   : step * self->noise[i];

  if (!self->chatter.sliding)
    return allowed;
  if (self->rules.probe->jumping & (1u << i))
    size = self->peak[i];
  return fmax (allowed, SLIDING_ERROR * size);
}

/* Takes back an overshoot that is only rounding. FALSE for any other. */
static gboolean
keep_in_domain (OcIntegrator *self, OcFlowPoint *point, double step)
{
  gboolean moved = FALSE;

  for (guint i = 0; i < self->n; i++)
    {
      OcRange domain = self->rules.model->variables[i].domain;
      double inside = CLAMP (point->state[i], domain.min, domain.max);

      if (inside == point->state[i])
        continue;
      if (fabs (inside - point->state[i]) > get_allowed_error (self, i, fabs (inside), step))
        return FALSE;
      point->state[i] = inside;
      moved = TRUE;
    }
  return !moved || oc_flow_rules_begin (&self->rules, point) == OC_EXIT_NONE;
}

static void
copy_tangents (const OcIntegrator *self, const OcStepEnd *from, OcStepEnd *to)
{
  if (self->tangents == OC_TANGENTS_NONE)
    return;
  memcpy (to->tangents, from->tangents, self->n * self->n_tangents * sizeof (double));
  memcpy (to->growth, from->growth, self->n * sizeof (double));
}

/* The implicit method can take steps that no quintic follows. Their mark is that the trapezoidal
 * rule is far off. */
static double
measure_shape (const OcFlowPoint *from, const OcFlowPoint *to, guint i, double allowed)
{
  double half = (to->time - from->time) / 2, change = to->state[i] - from->state[i];
  double defect = change - half * (from->rate[i] + to->rate[i]);
  double motion = fabs (change) + fabs (half * (to->rate[i] - from->rate[i]));

  return fabs (defect) / (SHAPE_DEFECT * motion + SHAPE_LENIENCE * allowed);
}

/* From the current point into the trial. */
static Errors
attempt (OcIntegrator *self, OcStepKind kind, double end)
{
  const OcFlowPoint *from = &self->current->point;
  OcFlowPoint *to = &self->trial->point;
  double step = fabs (end - from->time);
  double error[OC_MAX_VARIABLES];
  Errors errors = { 0 };
  gboolean finite;

  to->time = end;
  self->trial->at_rest =
      kind == OC_STEP_IMPLICIT && oc_model_has (self->rules.model, OC_AUTONOMOUS);
  copy_tangents (self, self->current, self->trial);
  if (kind == OC_STEP_IMPLICIT)
    finite = oc_stepper_implicit (self->stepper, from, to, error);
  else if (self->tangents == OC_TANGENTS_NONE)
    finite = oc_stepper_explicit (self->stepper, from, to, error);
  else
    {
      OcStepperTangents tangents = { self->n_tangents, self->parameter, self->current->tangents,
                                     self->trial->tangents };

      finite = oc_stepper_explicit_with_tangents (self->stepper, from, to, &tangents, error);
      errors.tangents = tangents.error / (TANGENT_LENIENCE * self->rules.tolerance);
      if (self->tangents == OC_TANGENTS_FREE)
        self->trial->growth[0] += tangents.trace;
    }
  if (!finite || !keep_in_domain (self, to, step))
    return (Errors){ INFINITY, 0 };

  for (guint i = 0; i < self->n; i++)
    {
      double size = MAX (fabs (from->state[i]), fabs (to->state[i]));
      double allowed = get_allowed_error (self, i, size, step);

      errors.state = MAX (errors.state, MIN (fabs (error[i]) / allowed, OC_FLOW_HUGE));
      if (kind == OC_STEP_IMPLICIT)
        errors.shape = fmax (errors.shape, measure_shape (from, to, i, allowed));
      self->trial->at_rest &= fabs (to->state[i] - from->state[i]) <= allowed;
    }
  if (self->trial->at_rest)
    errors.shape = 0;
  if (self->chatter.sliding || !isfinite (errors.tangents))
    errors.tangents = 0;
  return errors;
}

static void
note_turns (OcIntegrator *self)
{
  const OcFlowPoint *from = &self->previous->point, *to = &self->current->point;
  double step = fabs (to->time - from->time);

  self->turned = 0;
  for (guint i = 0; i < self->n && !self->current->at_rest; i++)
    if ((from->rate[i] > 0 && to->rate[i] <= 0) || (from->rate[i] < 0 && to->rate[i] >= 0))
      {
        double noise = get_allowed_error (self, i, fabs (to->state[i]), step);

        if (fabs (to->state[i] - self->last_turn[i]) > OC_FLOW_LEAST_SWING * noise)
          self->turned |= 1u << i;
        self->last_turn[i] = to->state[i];
      }
}

/* Makes the trial the current point. */
static void
commit (OcIntegrator *self, OcStepKind kind)
{
  OcStepEnd *spare = self->previous;
  OcFlowPoint *point = &self->trial->point;

  self->previous = self->current;
  self->current = self->trial;
  self->trial = spare;
  self->kind = kind;
  self->has_interpolant = FALSE;
  publish (self);

  for (guint i = 0; i < self->n; i++)
    {
      double size = fabs (point->state[i]);

      self->peak[i] = MAX (self->peak[i], size);
      if (size > OC_FLOW_HUGE)
        self->orbit.exit = OC_EXIT_DIVERGED;
      if (size < OC_FLOW_TINY && size > 0 && size < fabs (self->previous->point.state[i]))
        oc_flow_rules_flush (&self->rules, point);
    }
  if (self->tangents != OC_TANGENTS_NONE)
    oc_integrator_finish_tangents (self);
}

/* Takes a straight step to the trial point. */
static void
hop (OcIntegrator *self)
{
  self->trial->at_rest = FALSE;
  copy_tangents (self, self->current, self->trial);
  commit (self, OC_STEP_STRAIGHT);
  note_turns (self);
}

static void
hop_to (OcIntegrator *self, double time)
{
  const OcFlowPoint *from = &self->current->point;
  OcFlowPoint *to = &self->trial->point;

  to->time = time;
  oc_linear_add (self->n, from->state, time - from->time, from->rate, to->state);
  self->orbit.exit = oc_flow_rules_begin (&self->rules, to);
  if (self->orbit.exit == OC_EXIT_NONE)
    hop (self);
}

static gboolean
hop_to_boundary (OcIntegrator *self, double until)
{
  double remaining = until - self->current->point.time;
  double horizon = copysign (fmin (OC_FLOW_HORIZON * self->step, fabs (remaining)), remaining);

  self->trial->point = self->current->point;
  if (!oc_flow_rules_reach_boundary (&self->rules, &self->trial->point, horizon, &self->orbit.exit))
    return FALSE;

  hop (self);
  self->step = oc_flow_rules_first_step (&self->rules, &self->current->point);
  return TRUE;
}

static gboolean
is_blowing_up (const OcIntegrator *self, double direction)
{
  const OcFlowPoint *point = &self->current->point;
  double instant = copysign (BLOW_UP_STEPS * oc_flow_shortest_step (point->time), direction);

  for (guint i = 0; i < self->n; i++)
    if (fabs (point->state[i]) > OVERFLOWING
        || (fabs (point->state[i]) > 1 && instant * point->rate[i] / point->state[i] > 1))
      return TRUE;
  return FALSE;
}

/* The shortest step has failed. Over a jump in a rate it is good enough all the same. */
static OcExit
classify_impasse (OcIntegrator *self, double error, double direction)
{
  if (is_blowing_up (self, direction))
    return OC_EXIT_DIVERGED;
  if (isinf (error))
    return OC_EXIT_LEFT_DOMAIN;

  self->strikes += STRIKES_PER_FORCED_STEP;
  return self->strikes > MAX_STRIKES ? OC_EXIT_UNRESOLVED : OC_EXIT_NONE;
}

static void
measure_noise (OcIntegrator *self)
{
  self->noisy = oc_flow_rules_measure_noise (&self->rules, &self->current->point, self->step,
                                             !self->method.stiff, self->noise);
}

/* Tries the step to @end, and chooses the next one's length. TRUE if it was taken. */
static gboolean
try_step (OcIntegrator *self, double end, gboolean may_grow)
{
  OcStepKind kind = self->method.stiff ? OC_STEP_IMPLICIT : OC_STEP_EXPLICIT;
  double now = self->current->point.time;
  double step = fabs (end - now), shortest = oc_flow_shortest_step (now);
  Errors errors = attempt (self, kind, end);
  double error = fmax (errors.state, errors.tangents);
  double factor =
      OC_FLOW_SAFETY * pow (error, -1.0 / (self->method.stiff ? IMPLICIT_ORDER : EXPLICIT_ORDER));

  factor = fmin (factor, SHAPE_SAFETY / sqrt (errors.shape));
  error = fmax (error, errors.shape);
  if (self->rules.probe->jumping != 0)
    oc_integrator_detect_chatter (self, end);

  if (error > 1 && self->method.stiff && step < OC_FLOW_INSTANT * shortest)
    {
      self->method.stiff = FALSE;
      return FALSE;
    }
  if (error > 1 && fmin (step, self->step) > shortest)
    {
      self->step = fmax (fmin (step, self->step) * fmax (factor, OC_FLOW_MIN_FACTOR), shortest);
      if (++self->n_rejections % REJECTIONS_PER_NOISE_CHECK == 0)
        measure_noise (self);
      return FALSE;
    }
  if (error > 1 && (self->orbit.exit = classify_impasse (self, error, end - now)) != OC_EXIT_NONE)
    return FALSE;

  commit (self, kind);
  note_turns (self);
  self->strikes -= self->strikes > 0;
  self->longest = fmax (self->longest, step);

  factor = fmin (factor, may_grow ? OC_FLOW_MAX_FACTOR : 1);
  self->step =
      step < OC_FLOW_CUT_SHORT * self->step ? fmax (self->step, step * factor) : step * factor;
  self->step = CLAMP (self->step, shortest, OC_FLOW_HUGE);

  oc_integrator_reconsider_method (self, step, errors.state < OC_FLOW_IDLE_ERROR * errors.tangents);
  if (self->noisy || self->method.stiff)
    measure_noise (self);
  return TRUE;
}

static gboolean
is_instant (const OcIntegrator *self)
{
  return self->step <= OC_FLOW_INSTANT * self->rules.tolerance * self->longest
         || self->step <= 2 * oc_flow_shortest_step (self->current->point.time);
}

static gboolean
take_step (OcOrbit *orbit, double until, guint most_steps)
{
  OcIntegrator *self = (OcIntegrator *) orbit;
  double now = self->current->point.time;

  g_return_val_if_fail (!isnan (until), FALSE);

  for (guint n_tries = 0; self->orbit.exit == OC_EXIT_NONE && now != until; n_tries++)
    {
      double end, beyond;

      if (self->orbit.n_steps++ >= self->orbit.budget || fabs (now) > OC_FLOW_HUGE)
        {
          self->orbit.exit = OC_EXIT_UNRESOLVED;
          self->orbit.spent = TRUE;
          break;
        }
      if (is_instant (self) && hop_to_boundary (self, until))
        return TRUE;

      self->step = fmin (self->step, oc_flow_longest_step (self->stride, now - self->start_time));
      if (self->chatter.sliding)
        self->step = fmin (self->step, self->chatter.step);
      self->step = fmax (self->step, oc_flow_shortest_step (now));
      end = fabs (until - now) <= self->step ? until : now + copysign (self->step, until - now);
      if (self->rules.probe->has_schedule && oc_integrator_bracket_jump (self, &end, &beyond)
          && fabs (end - now) <= oc_flow_shortest_step (now))
        {
          hop_to (self, beyond);
          return self->orbit.exit == OC_EXIT_NONE;
        }
      if (try_step (self, end, n_tries == 0))
        return TRUE;
    }
  return FALSE;
}

gboolean
oc_integrator_retake (OcIntegrator *self, double time, OcFlowPoint *out_point)
{
  const OcFlowPoint *from = &self->previous->point;
  double error[OC_MAX_VARIABLES];

  out_point->time = time;
  if (oc_integrator_step_is_straight (self) || time == from->time)
    return FALSE;
  return self->kind == OC_STEP_IMPLICIT
             ? oc_stepper_implicit (self->stepper, from, out_point, error)
             : oc_stepper_explicit (self->stepper, from, out_point, error);
}

static void
go_back (OcOrbit *orbit, double time)
{
  OcIntegrator *self = (OcIntegrator *) orbit;
  OcStepEnd *abandoned = self->current;
  OcStepKind kind = self->kind;
  guint32 turned = self->turned;

  if (time == abandoned->point.time)
    return;

  self->orbit.exit = OC_EXIT_NONE;
  self->current = self->previous;
  self->previous = abandoned;
  publish (self);
  if (kind == OC_STEP_STRAIGHT || time == self->current->point.time
      || isinf (attempt (self, kind, time).state))
    hop_to (self, time);
  else
    commit (self, kind);

  /* An extremum that now lies ahead must not be taken for noise. */
  for (guint i = 0; i < self->n; i++)
    if (turned & (1u << i))
      self->last_turn[i] = INFINITY;
  note_turns (self);
}

static void
free_orbit (OcOrbit *orbit)
{
  OcIntegrator *self = (OcIntegrator *) orbit;

  for (guint i = 0; i < G_N_ELEMENTS (self->ends); i++)
    g_free (self->ends[i].tangents);
  oc_stepper_free (self->stepper);
  oc_flow_rules_clear (&self->rules);
  g_free (self);
}

OcOrbit *
oc_flow_orbit_new (OcProgram *program, const double *parameters, double tolerance)
{
  static const OcOrbitClass class = {
    .start = start,
    .step = take_step,
    .interpolate = oc_integrator_interpolate,
    .sample = oc_integrator_sample,
    .start_tangents = oc_integrator_start_tangents,
    .free = free_orbit,
    .find_extremum = oc_integrator_find_extremum,
    .find_crossing = oc_integrator_find_crossing,
    .rewind = go_back,
  };
  OcIntegrator *self = g_new0 (OcIntegrator, 1);

  oc_flow_rules_init (&self->rules, program, parameters);
  self->orbit = (OcOrbit){ &class, self->rules.evaluator, DEFAULT_BUDGET };
  self->rules.tolerance = tolerance;
  self->n = self->rules.n;
  self->stepper = oc_stepper_new (&self->rules);
  for (guint i = 0; i < G_N_ELEMENTS (self->ends); i++)
    self->ends[i].tangents = g_new0 (double, self->n *(self->n + 1));
  self->previous = &self->ends[0];
  self->current = &self->ends[1];
  self->trial = &self->ends[2];
  return &self->orbit;
}
