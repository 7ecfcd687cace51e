#include "analysis/equilibria/oc-orbit-means.h"

#include "analysis/system/oc-linear.h"
#include "eval/ode/oc-integrator.h"

#define FIRST_LENGTH 4
#define ROUGH_TOLERANCE 1e-4

/* Returns how long the step lasted, or 0 if the orbit has ended. A map has no @integrator. */
static double
take_step (OcEvaluator *evaluator, OcIntegrator *integrator, const OcModel *model, double *state)
{
  OcExit exit = OC_EXIT_NONE;

  if (integrator == NULL)
    {
      oc_evaluator_iterate (evaluator, model->start_time, state, 1, NULL, &exit);
      return exit == OC_EXIT_NONE;
    }

  if (!oc_integrator_step (integrator, INFINITY))
    return 0;
  oc_linear_copy (model->n_variables, oc_integrator_get_state (integrator), state);
  return oc_integrator_get_time (integrator) - oc_integrator_get_previous_time (integrator);
}

guint
oc_orbit_means_find (const OcProblem *problem, OcOrbitMeans out_means, OcJob *job)
{
  const OcModel *model = problem->model;
  g_autoptr (OcEvaluator) evaluator = oc_evaluator_new (problem->program, problem->parameters);
  g_autoptr (OcIntegrator) integrator = NULL;
  double state[OC_MAX_VARIABLES];

  oc_linear_copy (model->n_variables, problem->start, state);
  if (oc_model_has (model, OC_CONTINUOUS_TIME))
    {
      integrator = oc_integrator_new (problem->program, problem->parameters);
      oc_integrator_set_tolerance (integrator, ROUGH_TOLERANCE);
      oc_integrator_start (integrator, model->start_time, state);
    }

  for (guint count = 0; count < OC_MAX_ORBIT_MEANS; count++)
    {
      double *mean = out_means[count];
      double elapsed = 0;

      oc_linear_copy (model->n_variables, state, mean);
      for (guint step = 0; step < (guint) FIRST_LENGTH << count; step++)
        {
          double duration = take_step (evaluator, integrator, model, state);

          if (!(duration > 0) || !oc_job_continue (job))
            return count + (step > 0);
          elapsed += duration;
          for (guint i = 0; i < model->n_variables; i++)
            mean[i] += (state[i] - mean[i]) * duration / elapsed;
        }
    }
  return OC_MAX_ORBIT_MEANS;
}
