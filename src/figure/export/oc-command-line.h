#pragma once

#include "model/document/oc-document.h"

G_BEGIN_DECLS

/* The shell command that redraws the panels that OC_EXPORT_PANELS chooses, into @output. It stands
 * alone: where options cannot say it all, as for a user's own model, it feeds in the document.
 * With @embed it has --embed. */
char *oc_command_line_new (const OcDocument *document, const char *output, gboolean embed,
                           GError **error);

G_END_DECLS
