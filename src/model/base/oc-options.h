#pragma once

#include "model/base/oc-range.h"

G_BEGIN_DECLS

/* Named values in the order they were set: numbers, flags, texts, lists of numbers and lists of
 * texts. A zeroed struct is an empty set. A getter gives its fallback for a key that is missing or
 * holds another type. Numbers are finite: setting one that is not removes the key. */
typedef struct
{
  GArray *entries;
} OcOptions;

void oc_options_clear (OcOptions *self);
void oc_options_merge (OcOptions *self, const OcOptions *overrides);
void oc_options_take_over (OcOptions *self, const OcOptions *from,
                           const char *key); /* or its lack */
gboolean oc_options_equal (const OcOptions *self, const OcOptions *other);

guint oc_options_get_size (const OcOptions *self);
const char *oc_options_get_key (const OcOptions *self, guint index);
gboolean oc_options_has (const OcOptions *self, const char *key);
void oc_options_remove (OcOptions *self, const char *key);

double oc_options_get_number (const OcOptions *self, const char *key, double fallback);
gboolean oc_options_get_flag (const OcOptions *self, const char *key, gboolean fallback);
const char *oc_options_get_text (const OcOptions *self, const char *key, const char *fallback);
OcRange oc_options_get_range (const OcOptions *self, const char *key); /* or unset */
const double *oc_options_get_numbers (const OcOptions *self, const char *key, gsize *out_count);
GStrv oc_options_dup_texts (const OcOptions *self, const char *key); /* or NULL */

void oc_options_set_number (OcOptions *self, const char *key, double value);
void oc_options_set_flag (OcOptions *self, const char *key, gboolean value);
void oc_options_set_text (OcOptions *self, const char *key, const char *value); /* NULL removes */
void oc_options_set_range (OcOptions *self, const char *key, OcRange value);    /* unset removes */
void oc_options_set_numbers (OcOptions *self, const char *key, const double *values, gsize count);
void oc_options_set_texts (OcOptions *self, const char *key, const char *const *values);

/* The value itself, of type d, b, s, ad or as. Setting takes a floating reference. */
GVariant *oc_options_get_value (const OcOptions *self, const char *key);
void oc_options_set_value (OcOptions *self, const char *key, GVariant *value);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (OcOptions, oc_options_clear)

G_END_DECLS
