#include "model/base/oc-json.h"

#include "model/base/oc-number.h"

#include <math.h>

#define INDENT 2

struct _OcJson
{
  GString *text;
  GString *closers; /* one for each open object or array */
  gboolean is_first;
};

static void
append_quoted (GString *out, const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);

  g_string_append_c (out, '"');
  for (const char *c = valid; *c != '\0'; c++)
    if (*c == '"' || *c == '\\')
      g_string_append_printf (out, "\\%c", *c);
    else if (*c == '\n')
      g_string_append (out, "\\n");
    else if (g_ascii_iscntrl (*c))
      g_string_append_printf (out, "\\u%04x", (guint) *c);
    else
      g_string_append_c (out, *c);
  g_string_append_c (out, '"');
}

static void
append_number (GString *out, double value)
{
  g_string_append (out, isfinite (value) ? oc_number_exact (value == 0 ? 0 : value).text : "null");
}

static void
break_line (OcJson *self)
{
  g_string_append_c (self->text, '\n');
  for (gsize i = 0; i < self->closers->len * INDENT; i++)
    g_string_append_c (self->text, ' ');
}

static void
begin_value (OcJson *self, const char *key)
{
  if (!self->is_first)
    g_string_append_c (self->text, ',');
  self->is_first = FALSE;
  break_line (self);
  if (key != NULL)
    {
      append_quoted (self->text, key);
      g_string_append (self->text, ": ");
    }
}

static void
open_container (OcJson *self, char opener, char closer)
{
  g_string_append_c (self->text, opener);
  g_string_append_c (self->closers, closer);
  self->is_first = TRUE;
}

OcJson *
oc_json_new (void)
{
  OcJson *self = g_new0 (OcJson, 1);

  self->text = g_string_new (NULL);
  self->closers = g_string_new (NULL);
  open_container (self, '{', '}');
  return self;
}

char *
oc_json_finish (OcJson *self)
{
  g_return_val_if_fail (self->closers->len == 1, NULL);

  oc_json_end (self);
  g_string_append_c (self->text, '\n');
  return g_string_free (g_steal_pointer (&self->text), FALSE);
}

void
oc_json_free (OcJson *self)
{
  if (self->text != NULL)
    g_string_free (self->text, TRUE);
  g_string_free (self->closers, TRUE);
  g_free (self);
}

void
oc_json_begin_object (OcJson *self, const char *key)
{
  begin_value (self, key);
  open_container (self, '{', '}');
}

void
oc_json_begin_array (OcJson *self, const char *key)
{
  begin_value (self, key);
  open_container (self, '[', ']');
}

void
oc_json_end (OcJson *self)
{
  char closer = self->closers->str[self->closers->len - 1];

  g_string_truncate (self->closers, self->closers->len - 1);
  if (!self->is_first)
    break_line (self);
  g_string_append_c (self->text, closer);
  self->is_first = FALSE;
}

void
oc_json_number (OcJson *self, const char *key, double value)
{
  begin_value (self, key);
  append_number (self->text, value);
}

void
oc_json_numbers (OcJson *self, const char *key, const double *values, gsize count)
{
  begin_value (self, key);
  g_string_append_c (self->text, '[');
  for (gsize i = 0; i < count; i++)
    {
      if (i > 0)
        g_string_append (self->text, ", ");
      append_number (self->text, values[i]);
    }
  g_string_append_c (self->text, ']');
}

void
oc_json_text (OcJson *self, const char *key, const char *text)
{
  begin_value (self, key);
  if (text != NULL)
    append_quoted (self->text, text);
  else
    g_string_append (self->text, "null");
}

void
oc_json_flag (OcJson *self, const char *key, gboolean value)
{
  begin_value (self, key);
  g_string_append (self->text, value ? "true" : "false");
}
