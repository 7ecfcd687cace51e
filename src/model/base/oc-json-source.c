/* JSON-GLib builds the tree. It keeps no positions, recurses without limit and lets through what is
 * not JSON (octal numbers, half a surrogate pair), so the text is checked here first. */

#include "model/base/oc-json-source.h"

#include "model/base/oc-error.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#define MAX_DEPTH 32
#define MAX_INTEGER_DIGITS 18 /* JSON-GLib reads whole numbers as 64 bits */
#define BYTE_ORDER_MARK "\xef\xbb\xbf"

struct _OcJsonSource
{
  const char *name;
  const char *text;
  const char *end;
  const char *at;
  GPtrArray *value_starts; /* in the order of the text */
  JsonParser *parser;
};

static gboolean
fail_at (const OcJsonSource *self, const char *place, GError **error, const char *message)
{
  const char *line_start = self->text;
  guint line = 1;

  for (const char *c = self->text; c < place; c++)
    if (*c == '\n')
      {
        line++;
        line_start = c + 1;
      }
  g_set_error (error, OC_ERROR, OC_ERROR_SYNTAX, "%s:%u:%ld: %s", self->name, line,
               g_utf8_strlen (line_start, place - line_start) + 1, message);
  return FALSE;
}

static gboolean
fail_here (const OcJsonSource *self, GError **error, const char *message)
{
  return fail_at (self, self->at, error,
                  self->at < self->end ? message : _ ("The file ends too soon: it is damaged"));
}

static gboolean
take (OcJsonSource *self, const char *word)
{
  gsize length = strlen (word);

  if ((gsize) (self->end - self->at) < length || memcmp (self->at, word, length) != 0)
    return FALSE;
  self->at += length;
  return TRUE;
}

static gsize
take_any (OcJsonSource *self, const char *characters, gsize most)
{
  gsize count = 0;

  for (; count < most && self->at < self->end && strchr (characters, *self->at) != NULL; count++)
    self->at++;
  return count;
}

static void
skip_blanks (OcJsonSource *self)
{
  take_any (self, " \t\r\n", G_MAXSIZE);
}

static gboolean
take_mark (OcJsonSource *self, const char *mark)
{
  skip_blanks (self);
  return take (self, mark);
}

static gsize
take_digits (OcJsonSource *self)
{
  return take_any (self, "0123456789", G_MAXSIZE);
}

/* The four digits after \u, or 0. */
static gunichar
take_code_unit (OcJsonSource *self)
{
  gunichar unit = 0;

  if (take_any (self, "0123456789abcdefABCDEF", 4) != 4)
    return 0;
  for (const char *c = self->at - 4; c < self->at; c++)
    unit = unit * 16 + g_ascii_xdigit_value (*c);
  return unit;
}

static gboolean
take_escape (OcJsonSource *self)
{
  const gunichar half_mask = 0xfc00, high_half = 0xd800, low_half = 0xdc00;
  gunichar unit;

  if (!take (self, "u"))
    return take_any (self, "\"\\/bfnrt", 1) == 1;
  unit = take_code_unit (self);
  if ((unit & half_mask) == high_half)
    return take (self, "\\u") && (take_code_unit (self) & half_mask) == low_half;
  return unit != 0 && (unit & half_mask) != low_half;
}

/* After the opening quotation mark. */
static gboolean
check_string (OcJsonSource *self, GError **error)
{
  while (!take (self, "\""))
    if (take (self, "\\"))
      {
        if (!take_escape (self))
          return fail_here (self, error, _ ("This backslash begins no valid escape"));
      }
    else if (self->at == self->end || (guchar) *self->at < ' ')
      return fail_here (self, error, _ ("A text lacks its closing quotation mark"));
    else
      self->at++;
  return TRUE;
}

static gboolean
check_number (OcJsonSource *self, GError **error)
{
  const char *start = self->at, *whole_end;
  g_autofree char *number = NULL;
  gboolean valid;
  gsize n_digits;

  take (self, "-");
  n_digits = take (self, "0") ? 1 : take_digits (self);
  whole_end = self->at;
  valid = n_digits > 0 && (!take (self, ".") || take_digits (self) > 0);
  if (valid && take_any (self, "eE", 1) == 1)
    {
      take_any (self, "+-", 1);
      valid = take_digits (self) > 0;
    }
  if (!valid)
    return fail_here (self, error, _ ("A value should stand here"));

  number = g_strndup (start, self->at - start);
  if (!isfinite (g_ascii_strtod (number, NULL))
      || (self->at == whole_end && n_digits > MAX_INTEGER_DIGITS))
    return fail_at (self, start, error, _ ("This number is too large"));
  return TRUE;
}

static gboolean
check_key (OcJsonSource *self, GHashTable *seen, GError **error)
{
  const char *start;

  if (!take_mark (self, "\""))
    return fail_here (self, error, _ ("A name in quotation marks should stand here"));
  start = self->at - 1;
  if (!check_string (self, error))
    return FALSE;
  if (!g_hash_table_add (seen, g_strndup (start, self->at - start)))
    return fail_at (self, start, error, _ ("This name stands twice"));
  return take_mark (self, ":") || fail_here (self, error, _ ("A colon should stand here"));
}

static gboolean
check_value (OcJsonSource *self, guint depth, GError **error)
{
  g_autoptr (GHashTable) keys = NULL;
  const char *closer;

  skip_blanks (self);
  g_ptr_array_add (self->value_starts, (gpointer) self->at);
  if (take (self, "true") || take (self, "false") || take (self, "null"))
    return TRUE;
  if (take (self, "\""))
    return check_string (self, error);

  if (take (self, "{"))
    keys = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  else if (!take (self, "["))
    return check_number (self, error);
  if (depth == MAX_DEPTH)
    return fail_at (self, self->at - 1, error, _ ("The brackets are nested too deeply"));

  closer = keys != NULL ? "}" : "]";
  if (take_mark (self, closer))
    return TRUE;
  do
    if ((keys != NULL && !check_key (self, keys, error)) || !check_value (self, depth + 1, error))
      return FALSE;
  while (take_mark (self, ","));
  return take_mark (self, closer)
         || fail_here (self, error, _ ("A comma or a closing bracket should stand here"));
}

static gboolean
check_text (OcJsonSource *self, GError **error)
{
  const char *invalid;

  if (!g_utf8_validate_len (self->text, self->end - self->text, &invalid))
    return fail_at (self, invalid, error, _ ("This is not UTF-8 text"));
  if (!check_value (self, 0, error))
    return FALSE;
  skip_blanks (self);
  return self->at == self->end || fail_here (self, error, _ ("Text follows the last bracket"));
}

OcJsonSource *
oc_json_source_new (const char *text, gsize length, const char *name, GError **error)
{
  g_autoptr (OcJsonSource) self = g_new0 (OcJsonSource, 1);
  g_autoptr (GError) cause = NULL;

  *self = (OcJsonSource){ name, text, text + length, text, g_ptr_array_new (), json_parser_new () };
  take (self, BYTE_ORDER_MARK);
  self->text = self->at;

  if (!check_text (self, error))
    return NULL;
  if (!json_parser_load_from_data (self->parser, self->text, self->end - self->text, &cause))
    {
      fail_at (self, self->text, error, cause->message);
      return NULL;
    }
  return g_steal_pointer (&self);
}

void
oc_json_source_free (OcJsonSource *self)
{
  g_ptr_array_unref (self->value_starts);
  g_object_unref (self->parser);
  g_free (self);
}

JsonNode *
oc_json_source_get_root (const OcJsonSource *self)
{
  return json_parser_get_root (self->parser);
}

/* Counts the values that come before @wanted in the text. */
static gboolean
count_up_to (JsonNode *node, JsonNode *wanted, guint *count)
{
  g_autoptr (GList) children = NULL;

  if (node == wanted)
    return TRUE;
  (*count)++;

  if (JSON_NODE_HOLDS_OBJECT (node))
    children = json_object_get_values (json_node_get_object (node));
  else if (JSON_NODE_HOLDS_ARRAY (node))
    children = json_array_get_elements (json_node_get_array (node));
  for (GList *link = children; link != NULL; link = link->next)
    if (count_up_to (link->data, wanted, count))
      return TRUE;
  return FALSE;
}

gboolean
oc_json_source_fail (const OcJsonSource *self, JsonNode *node, GError **error, const char *format,
                     ...)
{
  g_autofree char *message = NULL;
  va_list arguments;
  guint index = 0;

  va_start (arguments, format);
  message = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  if (!count_up_to (oc_json_source_get_root (self), node, &index))
    index = 0;
  return fail_at (self, self->value_starts->pdata[index], error, message);
}
