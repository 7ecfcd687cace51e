#include "cli/oc-command.h"

static gboolean
run (const OcInvocation *invocation, OcAnswer *answer, GError **error)
{
  const OcProblem *problem = &invocation->problem;
  guint period = oc_command_read_period (invocation, "period", error);
  g_autoptr (OcPoints) points = NULL;

  if (period == 0)
    return FALSE;
  points = oc_points_find (problem, period, OC_EFFORT_THOROUGH, NULL, invocation->job);
  oc_answer_write_sensitivity (answer, problem, points, NULL, problem->model->n_parameters,
                               invocation->job);
  return TRUE;
}

const OcCommand oc_command_sensitivity = {
  .name = "sensitivity",
  .summary = N_ ("Differentiate the fixed points with respect to the parameters, exactly"),
  .examples = "sensitivity herd-flow --box x=0.05:0.9 --box y=0.05:1\n"
              "sensitivity theta-logistic --json",
  .takes_model = TRUE,
  .needs = OC_DETERMINISTIC | OC_MEMORYLESS,
  .options = (const OcOption[]){ OC_PERIOD_OPTION, { NULL } },
  .run = run,
};
