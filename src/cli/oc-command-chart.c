#include "cli/oc-command.h"

static gboolean
run (const OcInvocation *invocation, OcAnswer *answer, GError **error)
{
  OcChartPlan plan = oc_answer_plan_chart (answer, invocation->varied, invocation->size);
  g_autoptr (OcChart) chart = oc_chart_new (&invocation->problem, &plan, error);

  if (chart == NULL)
    return FALSE;
  oc_chart_finish (chart, invocation->job);
  oc_answer_write_chart (answer, invocation->problem.model, chart);
  return TRUE;
}

const OcCommand oc_command_chart = {
  .name = "chart",
  .summary = N_ ("Say what the orbit does over a grid of two parameters"),
  .examples = "chart theta-logistic --vary a=2.2:3.6 --vary theta=0.5:0.8\n"
              "chart theta-logistic --vary a=2:4 --vary theta=0.4:1 --size 60x40 -o chart.png",
  .takes_model = TRUE,
  .needs = OC_DETERMINISTIC,
  .n_varied = 2,
  .takes_size = TRUE,
  .run = run,
};
