#include "analysis/trajectory/oc-twins.h"

#include "analysis/system/oc-linear.h"
#include "eval/ode/oc-integrator.h"

#define STEPS_PER_SLICE 1024

/* An orbit that is read at rising times. */
typedef struct
{
  OcIntegrator *integrator; /* for a flow */
  OcEvaluator *evaluator;   /* for a map */
  double time;
  double end_time;
  double state[OC_MAX_VARIABLES];
} Cursor;

/* FALSE if the orbit ends before @time, or if cancelled. */
static gboolean
move_map (Cursor *self, double time, OcJob *job)
{
  OcExit exit = OC_EXIT_NONE;

  while (self->time < time && exit == OC_EXIT_NONE && oc_job_continue (job))
    self->time += oc_evaluator_iterate (self->evaluator, self->time, self->state,
                                        (guint64) fmin (ceil (time - self->time), STEPS_PER_SLICE),
                                        NULL, &exit);
  return self->time >= time && exit == OC_EXIT_NONE;
}

static gboolean
move_flow (Cursor *self, double time, OcJob *job)
{
  while (oc_integrator_get_time (self->integrator) < time)
    if (!oc_integrator_step (self->integrator, self->end_time) || !oc_job_continue (job))
      return FALSE;

  if (time > self->time)
    oc_integrator_interpolate (self->integrator, time, self->state);
  self->time = time;
  return TRUE;
}

/* The second orbit's own points fall at other times, so it is followed once more. */
static void
measure_separation (OcTwins *self, const OcProblem *shifted, OcJob *job)
{
  const OcModel *model = shifted->model;
  g_autoptr (OcIntegrator) integrator = NULL;
  g_autoptr (OcEvaluator) evaluator = NULL;
  Cursor cursor = { .time = model->start_time,
                    .end_time = model->start_time + self->first->length };

  if (oc_program_judge (shifted->program, NULL, shifted->start) != OC_EXIT_NONE)
    return;

  oc_linear_copy (model->n_variables, shifted->start, cursor.state);
  if (oc_model_has (model, OC_DISCRETE_TIME))
    cursor.evaluator = evaluator = oc_evaluator_new (shifted->program, shifted->parameters);
  else
    {
      cursor.integrator = integrator = oc_integrator_new (shifted->program, shifted->parameters);
      oc_integrator_start (integrator, cursor.time, cursor.state);
    }

  for (gsize k = 0; k < self->first->n_points; k++)
    {
      const double *state = oc_trajectory_get_state (self->first, k);
      double time = self->first->times[k], distance = 0;

      if (evaluator != NULL ? !move_map (&cursor, time, job) : !move_flow (&cursor, time, job))
        return;

      for (guint i = 0; i < model->n_variables; i++)
        distance = hypot (distance, cursor.state[i] - state[i]);
      self->times[k] = time;
      self->separation[k] = fmin (distance, G_MAXDOUBLE);
      self->n_points++;
    }
}

OcTwins *
oc_twins_compute (const OcProblem *problem, const OcTrajectoryPlan *plan, const double *offset,
                  OcJob *job)
{
  g_autoptr (OcTwins) self = g_new0 (OcTwins, 1);
  OcTrajectoryPlan same = *plan;
  OcProblem shifted = *problem;

  self->first = oc_trajectory_compute (problem, plan, job);
  if (self->first == NULL)
    return NULL;

  oc_linear_add (problem->model->n_variables, problem->start, 1, offset, shifted.start);
  same.length = self->first->length;
  same.transient = self->first->transient;
  self->second = oc_trajectory_compute (&shifted, &same, job);
  if (self->second == NULL)
    return NULL;

  self->times = g_new (double, self->first->n_points);
  self->separation = g_new (double, self->first->n_points);
  measure_separation (self, &shifted, job);
  return oc_job_continue (job) ? g_steal_pointer (&self) : NULL;
}

void
oc_twins_free (OcTwins *self)
{
  if (self == NULL)
    return;

  oc_trajectory_free (self->first);
  oc_trajectory_free (self->second);
  g_free (self->times);
  g_free (self->separation);
  g_free (self);
}
