#pragma once

#include "cli/oc-command.h"

G_BEGIN_DECLS

/* The text of --help, for the program if @command is NULL. */
char *oc_help_new (const OcCommand *command);

/* The manual page, in roff, from the same tables. */
char *oc_help_new_manual (void);

/* What stands for an option's value: "N". NULL if it takes none. */
const char *oc_help_get_placeholder (const OcOptionSpec *spec);

G_END_DECLS
