#include "cli/oc-command.h"

static gboolean
run (const OcInvocation *invocation, OcAnswer *answer, GError **error)
{
  return oc_answer_write_models (answer, error);
}

const OcCommand oc_command_models = {
  .name = "models",
  .summary = N_ ("List the built-in models"),
  .examples = "models\n"
              "models --json",
  .run = run,
};
