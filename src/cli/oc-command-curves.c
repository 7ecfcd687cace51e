#include "cli/oc-command.h"

static gboolean
run (const OcInvocation *invocation, OcAnswer *answer, GError **error)
{
  const OcProblem *problem = &invocation->problem;
  guint period = oc_command_read_period (invocation, "period", error);
  g_autoptr (OcCurves) curves = NULL;

  if (period == 0)
    return FALSE;
  curves = oc_curves_find (problem, invocation->varied, period, invocation->job);
  oc_answer_write_curves (answer, problem->model, curves);
  return TRUE;
}

const OcCommand oc_command_curves = {
  .name = "curves",
  .summary = N_ ("Follow the bifurcations over two parameters, and locate special points"),
  .examples = "curves theta-logistic --vary a=2:22 --vary d=1.1:3\n"
              "curves herd-flow --vary theta=0.4:1 --vary b=0.3:0.7 --json",
  .takes_model = TRUE,
  .needs = OC_DETERMINISTIC | OC_MEMORYLESS,
  .n_varied = 2,
  .options = (const OcOption[]){ OC_PERIOD_OPTION, { NULL } },
  .run = run,
};
