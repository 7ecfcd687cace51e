#include "cli/oc-command.h"

extern const OcCommand oc_command_cycles;

static gboolean
run (const OcInvocation *invocation, OcAnswer *answer, GError **error)
{
  const OcProblem *problem = &invocation->problem;
  const OcVariation *variation = &invocation->varied[0];
  g_autoptr (OcBranches) branches = NULL;
  g_autoptr (GArray) present = NULL;

  if (!oc_command_check_needs (&oc_command_cycles, invocation, error))
    return FALSE;
  branches = oc_cycle_branches_compute (problem, variation, invocation->job);
  if (answer->form == OC_ANSWER_JSON)
    present = oc_cycle_branches_find_present (branches, problem, invocation->job);
  oc_answer_write_cycles (answer, problem->model, variation, branches, present);
  return TRUE;
}

const OcCommand oc_command_cycles = {
  .name = "cycles",
  .summary = N_ ("Follow a flow’s limit cycles, stable and unstable, along a parameter"),
  .examples = "cycles rosenzweig-macarthur\n"
              "cycles lorenz --vary rho=20:30 --json",
  .takes_model = TRUE,
  .needs = OC_CONTINUOUS_TIME | OC_DETERMINISTIC | OC_MEMORYLESS,
  .instead = N_ ("For a map’s cycles, use “points --period” or “bifurcations --period”"),
  .n_varied = 1,
  .run = run,
};
