#include "model/base/oc-options.h"

typedef struct
{
  GRefString *key;
  GVariant *value;
} Entry;

static void
entry_clear (gpointer data)
{
  Entry *entry = data;

  g_ref_string_release (entry->key);
  g_variant_unref (entry->value);
}

static Entry *
get_entry (const OcOptions *self, guint index)
{
  return &g_array_index (self->entries, Entry, index);
}

static int
find (const OcOptions *self, const char *key)
{
  for (guint i = 0; i < oc_options_get_size (self); i++)
    if (g_str_equal (get_entry (self, i)->key, key))
      return i;
  return -1;
}

static GVariant *
get_typed (const OcOptions *self, const char *key, const char *type)
{
  GVariant *value = oc_options_get_value (self, key);

  return value != NULL && g_str_equal (g_variant_get_type_string (value), type) ? value : NULL;
}

/* Values are compared by their bits, and a file has only one zero. */
static double
without_negative_zero (double value)
{
  return value == 0 ? 0 : value;
}

void
oc_options_clear (OcOptions *self)
{
  g_clear_pointer (&self->entries, g_array_unref);
}

void
oc_options_merge (OcOptions *self, const OcOptions *overrides)
{
  for (guint i = 0; i < oc_options_get_size (overrides); i++)
    oc_options_set_value (self, get_entry (overrides, i)->key, get_entry (overrides, i)->value);
}

void
oc_options_take_over (OcOptions *self, const OcOptions *from, const char *key)
{
  if (oc_options_has (from, key))
    oc_options_set_value (self, key, oc_options_get_value (from, key));
  else
    oc_options_remove (self, key);
}

gboolean
oc_options_equal (const OcOptions *self, const OcOptions *other)
{
  if (oc_options_get_size (self) != oc_options_get_size (other))
    return FALSE;

  for (guint i = 0; i < oc_options_get_size (self); i++)
    {
      const Entry *entry = get_entry (self, i);
      GVariant *theirs = oc_options_get_value (other, entry->key);

      if (theirs == NULL || (theirs != entry->value && !g_variant_equal (theirs, entry->value)))
        return FALSE;
    }
  return TRUE;
}

guint
oc_options_get_size (const OcOptions *self)
{
  return self->entries != NULL ? self->entries->len : 0;
}

const char *
oc_options_get_key (const OcOptions *self, guint index)
{
  return get_entry (self, index)->key;
}

gboolean
oc_options_has (const OcOptions *self, const char *key)
{
  return find (self, key) >= 0;
}

void
oc_options_remove (OcOptions *self, const char *key)
{
  int index = find (self, key);

  if (index >= 0)
    g_array_remove_index (self->entries, index);
}

GVariant *
oc_options_get_value (const OcOptions *self, const char *key)
{
  int index = find (self, key);

  return index >= 0 ? get_entry (self, index)->value : NULL;
}

void
oc_options_set_value (OcOptions *self, const char *key, GVariant *value)
{
  int index = find (self, key);
  Entry entry = { g_ref_string_new (key), g_variant_ref_sink (value) };

  if (self->entries == NULL)
    {
      self->entries = g_array_new (FALSE, FALSE, sizeof (Entry));
      g_array_set_clear_func (self->entries, entry_clear);
    }

  if (index < 0)
    g_array_append_val (self->entries, entry);
  else
    {
      entry_clear (get_entry (self, index));
      *get_entry (self, index) = entry;
    }
}

double
oc_options_get_number (const OcOptions *self, const char *key, double fallback)
{
  GVariant *value = get_typed (self, key, "d");

  return value != NULL ? g_variant_get_double (value) : fallback;
}

gboolean
oc_options_get_flag (const OcOptions *self, const char *key, gboolean fallback)
{
  GVariant *value = get_typed (self, key, "b");

  return value != NULL ? g_variant_get_boolean (value) : fallback;
}

const char *
oc_options_get_text (const OcOptions *self, const char *key, const char *fallback)
{
  GVariant *value = get_typed (self, key, "s");

  return value != NULL ? g_variant_get_string (value, NULL) : fallback;
}

OcRange
oc_options_get_range (const OcOptions *self, const char *key)
{
  gsize count;
  const double *ends = oc_options_get_numbers (self, key, &count);

  return count == 2 ? (OcRange){ ends[0], ends[1] } : OC_RANGE_UNSET;
}

const double *
oc_options_get_numbers (const OcOptions *self, const char *key, gsize *out_count)
{
  GVariant *value = get_typed (self, key, "ad");

  *out_count = 0;
  return value != NULL ? g_variant_get_fixed_array (value, out_count, sizeof (double)) : NULL;
}

GStrv
oc_options_dup_texts (const OcOptions *self, const char *key)
{
  GVariant *value = get_typed (self, key, "as");

  return value != NULL ? g_variant_dup_strv (value, NULL) : NULL;
}

void
oc_options_set_number (OcOptions *self, const char *key, double value)
{
  if (isfinite (value))
    oc_options_set_value (self, key, g_variant_new_double (without_negative_zero (value)));
  else
    oc_options_remove (self, key);
}

void
oc_options_set_flag (OcOptions *self, const char *key, gboolean value)
{
  oc_options_set_value (self, key, g_variant_new_boolean (value != FALSE));
}

void
oc_options_set_text (OcOptions *self, const char *key, const char *value)
{
  if (value != NULL)
    oc_options_set_value (self, key, g_variant_new_take_string (g_utf8_make_valid (value, -1)));
  else
    oc_options_remove (self, key);
}

void
oc_options_set_range (OcOptions *self, const char *key, OcRange value)
{
  oc_options_set_numbers (self, key, (double[]){ value.min, value.max }, 2);
}

/* An empty list is no entry: in a file it could not be told from an empty list of texts. */
void
oc_options_set_numbers (OcOptions *self, const char *key, const double *values, gsize count)
{
  g_autofree double *plain = g_new (double, count);
  gboolean usable = count > 0;

  for (gsize i = 0; i < count; i++)
    {
      plain[i] = without_negative_zero (values[i]);
      usable = usable && isfinite (values[i]);
    }

  if (usable)
    oc_options_set_value (
        self, key, g_variant_new_fixed_array (G_VARIANT_TYPE_DOUBLE, plain, count, sizeof *plain));
  else
    oc_options_remove (self, key);
}

void
oc_options_set_texts (OcOptions *self, const char *key, const char *const *values)
{
  if (values != NULL && values[0] != NULL)
    oc_options_set_value (self, key, g_variant_new_strv (values, -1));
  else
    oc_options_remove (self, key);
}
