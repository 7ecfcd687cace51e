#pragma once

#include <json-glib/json-glib.h>

G_BEGIN_DECLS

/* Strict JSON, parsed, that remembers where each value stands. Every number is a double. */
typedef struct _OcJsonSource OcJsonSource;

/* It borrows @text, which is UTF-8, and @name. */
OcJsonSource *oc_json_source_new (const char *text, const char *name, GError **error);
void oc_json_source_free (OcJsonSource *self);

JsonNode *oc_json_source_get_root (const OcJsonSource *self);

/* Sets "name:line:column: message" for @node, and returns FALSE. */
gboolean oc_json_source_fail (const OcJsonSource *self, JsonNode *node, GError **error,
                              const char *format, ...) G_GNUC_PRINTF (4, 5);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OcJsonSource, oc_json_source_free)

G_END_DECLS
