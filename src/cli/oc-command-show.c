#include "cli/oc-command.h"

static gboolean
run (const OcInvocation *invocation, OcAnswer *answer, GError **error)
{
  oc_answer_write_setup (answer, &invocation->document->setup);
  return TRUE;
}

const OcCommand oc_command_show = {
  .name = "show",
  .summary = N_ ("Show a model’s equations, variables and parameters"),
  .examples = "show theta-logistic\n"
              "show herd-flow --json",
  .takes_model = TRUE,
  .run = run,
};
