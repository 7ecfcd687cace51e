#pragma once

#include "model/document/oc-document.h"

G_BEGIN_DECLS

/* The command line's words for a panel, both ways. */

/* Takes the kinds of panel, and "phase" for a portrait. NULL with @error for anything else. */
const char *oc_panel_flags_parse_view (const char *text, GError **error);

/* Applies one option, named without its dashes, to @panel of @document. */
gboolean oc_panel_flags_apply (const OcDocument *document, OcPanel *panel, const char *name,
                               const char *value, GError **error);

/* Adds names and values in turn (NULL for a flag's) that build @panel from a default one of its
 * kind. FALSE if these options cannot express it. */
gboolean oc_panel_flags_describe (const OcDocument *document, const OcPanel *panel,
                                  GPtrArray *words);

/* Numbers or ranges as "a=2.5,b=1" or "x=0:1". */
char *oc_panel_flags_join (const OcOptions *values);

G_END_DECLS
