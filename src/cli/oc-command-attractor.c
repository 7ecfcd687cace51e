#include "cli/oc-command.h"

static gboolean
run (const OcInvocation *invocation, OcAnswer *answer, GError **error)
{
  OcAttractor attractor;

  oc_attractor_find (&invocation->problem, OC_EFFORT_THOROUGH, invocation->job, &attractor);
  oc_answer_write_attractor (answer, invocation->problem.model, &attractor);
  return TRUE;
}

const OcCommand oc_command_attractor = {
  .name = "attractor",
  .summary = N_ ("Say what the orbit settles on, with its Lyapunov exponents"),
  .examples = "attractor theta-logistic --set a=2.7\n"
              "attractor herd-flow --start x=0.5,y=0.2 --json",
  .takes_model = TRUE,
  .needs = OC_DETERMINISTIC,
  .run = run,
};
