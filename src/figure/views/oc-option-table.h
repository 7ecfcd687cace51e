#pragma once

#include "figure/views/oc-kinds.h"
#include "figure/views/oc-option-spec.h"

G_BEGIN_DECLS

/* Every option of a panel, a layer, a document or a command. The window's controls, the command
 * line's flags, the check of a document and the manual are made from it. */

/* The row after @previous, or with NULL the first, that is in one of @scopes and is for @owner.
 * A NULL @owner stands for any. */
const OcOptionSpec *oc_option_table_next (const OcOptionSpec *previous, OcOptionScope scopes,
                                          const char *owner);

/* NULL if there is none. */
const OcOptionSpec *oc_option_table_find (OcOptionScope scopes, const char *owner, const char *key);
const OcOptionSpec *oc_option_table_find_flag (OcOptionScope scopes, const char *command,
                                               const char *flag);

/* The same, with an error that lists the keys that there are. */
const OcOptionSpec *oc_option_table_require (OcOptionScope scopes, const char *owner,
                                             const char *key, GError **error);

/* Checks the type and limits of each of @options that has a row. */
gboolean oc_option_table_check (OcOptionScope scopes, const char *owner, const OcOptions *options,
                                GError **error);

G_END_DECLS
