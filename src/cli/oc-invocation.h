#pragma once

#include "cli/oc-command.h"

G_BEGIN_DECLS

/* Reads the words after the command's name. With --help among them it opens no model. */
gboolean oc_invocation_init (OcInvocation *self, const OcCommand *command, char **words,
                             GError **error);
void oc_invocation_clear (OcInvocation *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (OcInvocation, oc_invocation_clear)

G_END_DECLS
