#include "cli/oc-command.h"

static const OcOption options[] = {
  OC_PERIOD_OPTION,
  { "cascade",
    OC_OPTION_WHOLE_NUMBER,
    "N",
    N_ ("Follow the doubled cycle from each flip, up to period N"),
    { 1, OC_MAX_PERIOD } },
  { NULL },
};

static gboolean
run (const OcInvocation *invocation, OcAnswer *answer, GError **error)
{
  const OcProblem *problem = &invocation->problem;
  guint period = oc_command_read_period (invocation, "period", error);
  guint max_period = period > 0 ? oc_command_read_period (invocation, "cascade", error) : 0;
  g_autoptr (OcBranches) branches = NULL;

  if (max_period == 0)
    return FALSE;
  branches =
      oc_branches_find (problem, &invocation->varied[0], period, max_period, invocation->job);
  if (answer->form == OC_ANSWER_TEXT)
    {
      g_autoptr (OcPoints) points =
          oc_points_find (problem, period, OC_EFFORT_THOROUGH, NULL, invocation->job);

      oc_answer_describe_branches (answer, branches, branches->n_branches, problem->model, points,
                                   problem->parameters);
    }
  oc_answer_write_bifurcations (answer, problem->model, branches);
  return TRUE;
}

const OcCommand oc_command_bifurcations = {
  .name = "bifurcations",
  .summary = N_ ("Follow the fixed points or cycles along a parameter, and locate bifurcations"),
  .examples = "bifurcations theta-logistic --vary a=1.2:3.8\n"
              "bifurcations herd-flow --vary theta=0.4:1 --json\n"
              "bifurcations logistic --vary r=2.8:3.6 --cascade 16",
  .takes_model = TRUE,
  .needs = OC_DETERMINISTIC | OC_MEMORYLESS,
  .n_varied = 1,
  .options = options,
  .run = run,
};
