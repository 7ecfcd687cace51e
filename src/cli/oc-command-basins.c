#include "cli/oc-command.h"

static gboolean
run (const OcInvocation *invocation, OcAnswer *answer, GError **error)
{
  OcBasinsPlan plan = oc_answer_plan_basins (&invocation->problem, &invocation->document->setup.box,
                                             invocation->size, invocation->job);
  g_autoptr (OcBasins) basins = oc_basins_new (&invocation->problem, &plan, error);

  if (basins == NULL)
    return FALSE;
  oc_basins_finish (basins, invocation->job);
  oc_answer_write_basins (answer, invocation->problem.model, basins);
  return TRUE;
}

const OcCommand oc_command_basins = {
  .name = "basins",
  .summary = N_ ("Find what each start in a box reaches, and in what shares"),
  .examples = "basins herd-flow --size 20x20 --box x=0.02:1 --box y=0.02:0.6\n"
              "basins theta-logistic --set a=3 --size 80x60 -o basins.png",
  .takes_model = TRUE,
  .needs = OC_DETERMINISTIC,
  .takes_size = TRUE,
  .run = run,
};
