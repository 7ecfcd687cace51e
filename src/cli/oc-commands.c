#include "cli/oc-command.h"


/* In the order of --help. */
/* clang-format off */
const OcCommand *const oc_commands[] = {
  NULL,
};
