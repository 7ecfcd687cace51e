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
  oc_answer_write_points (answer, problem->model, points);
  return TRUE;
}

const OcCommand oc_command_points = {
  .name = "points",
  .summary = N_ ("Find the fixed points or cycles, with their types and eigenvalues"),
  .examples = "points theta-logistic --set a=2.5\n"
              "points herd-flow --box x=0:1.2 --box y=0:1.5 --json\n"
              "points ratio-harvest --set r=4,a=1.6,b=1.3,d=0.1,h=0.4 --period 2",
  .takes_model = TRUE,
  .needs = OC_DETERMINISTIC | OC_MEMORYLESS,
  .options = (const OcOption[]){ OC_PERIOD_OPTION, { NULL } },
  .run = run,
};
