#include "analysis/equilibria/oc-orbit-means.h"

#include "analysis/system/oc-linear.h"
#include "eval/orbit/oc-engines.h"

#define FIRST_LENGTH 4
#define ROUGH_TOLERANCE 1e-4

guint
oc_orbit_means_find (const OcProblem *problem, OcOrbitMeans out_means, OcJob *job)
{
  const OcModel *model = problem->model;
  g_autoptr (OcOrbit) orbit = oc_orbit_new (problem, ROUGH_TOLERANCE);

  for (guint count = 0; count < OC_MAX_ORBIT_MEANS; count++)
    {
      double *mean = out_means[count];
      double elapsed = 0;

      oc_linear_copy (model->n_variables, orbit->variables, mean);
      for (guint step = 0; step < (guint) FIRST_LENGTH << count; step++)
        {
          double duration =
              oc_orbit_step (orbit, INFINITY) ? orbit->time - orbit->previous_time : 0;

          if (!(duration > 0) || !oc_job_continue (job))
            return count + (step > 0);
          elapsed += duration;
          for (guint i = 0; i < model->n_variables; i++)
            mean[i] += (orbit->variables[i] - mean[i]) * duration / elapsed;
        }
    }
  return OC_MAX_ORBIT_MEANS;
}
