#pragma once

#include <glib.h>

G_BEGIN_DECLS

/* Writes indented JSON as it goes. JSON-GLib's generator would hold a chart's million cells as a
 * tree, write NaN as it is, and turn 0.6 into 0.59999999999999998.
 * A @key is NULL inside an array. What is not finite, and a NULL text, is written as null. */
typedef struct _OcJson OcJson;

OcJson *oc_json_new (void);          /* with its outermost object begun */
char *oc_json_finish (OcJson *self); /* ends that object and hands over the text */
void oc_json_free (OcJson *self);

void oc_json_begin_object (OcJson *self, const char *key);
void oc_json_begin_array (OcJson *self, const char *key);
void oc_json_end (OcJson *self);

void oc_json_number (OcJson *self, const char *key, double value);
void oc_json_numbers (OcJson *self, const char *key, const double *values, gsize count);
void oc_json_text (OcJson *self, const char *key, const char *text);
void oc_json_flag (OcJson *self, const char *key, gboolean value);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OcJson, oc_json_free)

G_END_DECLS
