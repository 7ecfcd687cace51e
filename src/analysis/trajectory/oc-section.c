#include "analysis/trajectory/oc-section.h"

#include "eval/ode/oc-forcing.h"
#include "model/base/oc-error.h"

#include <glib/gi18n-lib.h>

#define TOLERANCE 1e-9
#define TRANSIENT_STEPS 2000
#define TRANSIENT_PERIODS 100
#define AVERAGING_STEPS 2000
#define STEPS_PER_POINT 20000 /* an orbit that takes more has stopped coming back */
#define SETTLED 1e-7          /* a variable's range, as a share of its size */

typedef struct
{
  OcSection *section;
  OcSectionRequest *request;
  OcIntegrator *integrator;
  guint n;
  OcJob *job;
} Cutter;

void
oc_section_free (OcSection *self)
{
  g_array_unref (self->times);
  g_array_unref (self->states);
  g_free (self);
}

static gboolean
complete_request (OcSectionRequest *request, const OcProblem *problem, GError **error)
{
  const OcModel *model = problem->model;

  if (!oc_model_has (model, OC_CONTINUOUS_TIME))
    {
      g_set_error_literal (error, OC_ERROR, OC_ERROR_INPUT,
                           _ ("A section cuts the orbit of a flow, and this model is a map."));
      return FALSE;
    }

  if (isnan (request->period))
    request->period = oc_forcing_find_period (model, problem->parameters);
  if (request->kind == OC_SECTION_AUTOMATIC)
    request->kind = request->period > 0 ? OC_SECTION_STROBOSCOPIC : OC_SECTION_PLANE;
  if (request->variable < 0)
    request->variable = model->n_variables - 1;

  if (request->kind == OC_SECTION_STROBOSCOPIC && !(request->period > 0))
    {
      g_set_error_literal (
          error, OC_ERROR, OC_ERROR_INPUT,
          _ ("A stroboscopic section needs a period, and no periodic forcing was found."));
      return FALSE;
    }
  return TRUE;
}

static gboolean
take_step (Cutter *self)
{
  return oc_job_continue (self->job) && oc_integrator_step (self->integrator, INFINITY);
}

static void
add_point (Cutter *self, double time, const double *state)
{
  g_array_append_val (self->section->times, time);
  g_array_append_vals (self->section->states, state, self->n);
  self->section->n_points++;
  oc_job_set_progress (self->job, (double) self->section->n_points / self->request->n_points);
  oc_integrator_set_budget (self->integrator,
                            oc_integrator_get_n_steps (self->integrator) + STEPS_PER_POINT);
}

static void
cut_in_time (Cutter *self)
{
  double start = oc_integrator_get_time (self->integrator), period = self->request->period;
  double first;

  if (isnan (self->request->transient))
    self->request->transient = TRANSIENT_PERIODS * period;
  first = ceil (self->request->transient / period);

  for (guint k = 0; k < self->request->n_points; k++)
    {
      double time = start + (first + k) * period;

      if (!oc_integrator_advance (self->integrator, time, self->job))
        return;
      add_point (self, time, oc_integrator_get_state (self->integrator));
    }
}

static void
discard_transient (Cutter *self)
{
  double start = oc_integrator_get_time (self->integrator);

  if (!isnan (self->request->transient))
    {
      oc_integrator_advance (self->integrator, start + self->request->transient, self->job);
      return;
    }
  for (guint k = 0; k < TRANSIENT_STEPS && take_step (self); k++)
    continue;
  self->request->transient = oc_integrator_get_time (self->integrator) - start;
}

/* Over time, on a stretch that is then taken again. */
static double
find_mean (Cutter *self, guint variable)
{
  double start = oc_integrator_get_time (self->integrator), state[OC_MAX_VARIABLES];
  double mean = oc_integrator_get_state (self->integrator)[variable];

  if (oc_integrator_get_exit (self->integrator) != OC_EXIT_NONE)
    return mean;

  oc_integrator_interpolate (self->integrator, start, state);
  for (guint k = 0; k < AVERAGING_STEPS && take_step (self); k++)
    {
      double time = oc_integrator_get_time (self->integrator);
      double weight = (time - oc_integrator_get_previous_time (self->integrator)) / (time - start);

      if (isfinite (weight))
        mean += weight * (oc_integrator_get_state (self->integrator)[variable] - mean);
    }
  oc_integrator_start (self->integrator, start, state);
  return mean;
}

static void
cut_in_space (Cutter *self)
{
  OcSectionRequest *request = self->request;
  guint variable = request->variable;
  OcRange swing = OC_RANGE_UNSET;
  OcPlane plane = { 0 };
  OcEvent event;

  discard_transient (self);
  if (request->kind == OC_SECTION_PLANE && isnan (request->level))
    request->level = find_mean (self, variable);
  plane.normal[variable] = 1;
  plane.offset = request->level;

  oc_integrator_set_budget (self->integrator,
                            oc_integrator_get_n_steps (self->integrator) + STEPS_PER_POINT);
  while (self->section->n_points < request->n_points && take_step (self))
    {
      oc_range_include (&swing, oc_integrator_get_state (self->integrator)[variable]);
      if (oc_range_span (swing) > SETTLED * fabs (swing.max)
          && (request->kind == OC_SECTION_PLANE
                  ? oc_integrator_find_crossing (self->integrator, &plane, request->directions,
                                                 &event)
                  : oc_integrator_find_extremum (self->integrator, variable, request->directions,
                                                 &event)))
        {
          add_point (self, event.time, event.state);
          swing = (OcRange){ event.state[variable], event.state[variable] };
        }
    }
}

OcSection *
oc_section_compute (const OcProblem *problem, const OcSectionRequest *request, OcJob *job,
                    GError **error)
{
  g_autoptr (OcSection) section = g_new0 (OcSection, 1);
  g_autoptr (OcIntegrator) integrator = oc_integrator_new (problem->program, problem->parameters);
  Cutter self = { section, &section->request, integrator, problem->model->n_variables, job };

  section->request = *request;
  section->times = g_array_new (FALSE, FALSE, sizeof (double));
  section->states = g_array_new (FALSE, FALSE, sizeof (double));
  g_return_val_if_fail (request->variable < (int) self.n, NULL);
  if (!complete_request (&section->request, problem, error))
    return NULL;

  oc_integrator_set_tolerance (integrator, TOLERANCE);
  oc_integrator_start (integrator, problem->model->start_time, problem->start);
  if (section->request.kind == OC_SECTION_STROBOSCOPIC)
    cut_in_time (&self);
  else
    cut_in_space (&self);

  /* Not coming back within the budget shows in the number of points, and is no exit. */
  section->exit = oc_integrator_get_exit (integrator);
  if (oc_integrator_is_spent (integrator) && section->request.kind != OC_SECTION_STROBOSCOPIC)
    section->exit = OC_EXIT_NONE;
  section->end_time = oc_integrator_get_time (integrator);
  return oc_job_is_cancelled (job) ? NULL : g_steal_pointer (&section);
}
