#pragma once

#include "cli/oc-command.h"

G_BEGIN_DECLS

/* The figure that goes with a command's answer. */

gboolean oc_command_draws (const OcCommand *command);

/* For when no figure is asked for: options that describe one must still make sense. */
gboolean oc_picture_check (const OcCommand *command, const OcInvocation *invocation,
                           GError **error);

gboolean oc_picture_write (const OcCommand *command, const OcInvocation *invocation,
                           GError **error);

G_END_DECLS
