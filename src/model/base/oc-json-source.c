/* JSON-GLib holds the tree, but its parser is not used: it keeps no positions, recurses without
 * limit and lets through what is not JSON (octal numbers, half a surrogate pair). */

#include "model/base/oc-json-source.h"

#include "model/base/oc-error.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#define MAX_DEPTH 32
#define BYTE_ORDER_MARK "\xef\xbb\xbf"

struct _OcJsonSource
{
  const char *name;
  const char *text;
  const char *at;
  GHashTable *places; /* where each node begins */
  JsonNode *root;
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
  return oc_refuse (error, OC_ERROR_SYNTAX, "%s:%u:%ld: %s", self->name, line,
                    g_utf8_strlen (line_start, place - line_start) + 1, message);
}

static gboolean
fail_here (const OcJsonSource *self, GError **error, const char *message)
{
  return fail_at (self, self->at, error,
                  *self->at != '\0' ? message : _ ("The file ends too soon: it is damaged"));
}

static gboolean
take (OcJsonSource *self, const char *word)
{
  gsize length = strlen (word);

  if (strncmp (self->at, word, length) != 0)
    return FALSE;
  self->at += length;
  return TRUE;
}

static gsize
take_any (OcJsonSource *self, const char *characters, gsize most)
{
  gsize count = 0;

  for (; count < most && *self->at != '\0' && strchr (characters, *self->at) != NULL; count++)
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

/* What follows a backslash, or 0 if that is no valid escape. */
static gunichar
take_escape (OcJsonSource *self)
{
  static const char letters[] = "\"\\/bfnrt", meanings[] = "\"\\/\b\f\n\r\t";
  const gunichar half_mask = 0xfc00, high_half = 0xd800, low_half = 0xdc00;
  gunichar unit, next;

  if (!take (self, "u"))
    return take_any (self, letters, 1) == 1 ? meanings[strchr (letters, self->at[-1]) - letters]
                                            : 0;
  unit = take_code_unit (self);
  if ((unit & half_mask) != high_half)
    return (unit & half_mask) != low_half ? unit : 0;
  next = take (self, "\\u") ? take_code_unit (self) : 0;
  return (next & half_mask) == low_half ? 0x10000 + ((unit - high_half) << 10) + next - low_half
                                        : 0;
}

/* After the opening quotation mark. */
static gboolean
read_string (OcJsonSource *self, GString *string, GError **error)
{
  while (!take (self, "\""))
    if (take (self, "\\"))
      {
        gunichar escaped = take_escape (self);

        if (escaped == 0)
          return fail_here (self, error, _ ("This backslash begins no valid escape"));
        g_string_append_unichar (string, escaped);
      }
    else if ((guchar) *self->at < ' ')
      return fail_here (self, error, _ ("A text lacks its closing quotation mark"));
    else
      g_string_append_c (string, *self->at++);
  return TRUE;
}

static gboolean
read_number (OcJsonSource *self, JsonNode *node, GError **error)
{
  const char *start = self->at;
  gboolean valid;
  double number;

  take (self, "-");
  valid =
      (take (self, "0") || take_digits (self) > 0) && (!take (self, ".") || take_digits (self) > 0);
  if (valid && take_any (self, "eE", 1) == 1)
    {
      take_any (self, "+-", 1);
      valid = take_digits (self) > 0;
    }
  if (!valid)
    return fail_here (self, error, _ ("A value should stand here"));

  number = g_ascii_strtod (start, NULL);
  json_node_init_double (node, number);
  return isfinite (number) || fail_at (self, start, error, _ ("This number is too large"));
}

static gboolean read_value (OcJsonSource *self, JsonNode *node, guint depth, GError **error);

static gboolean
read_member (OcJsonSource *self, JsonObject *object, guint depth, GError **error)
{
  g_autoptr (GString) key = g_string_new (NULL);
  const char *start;
  JsonNode *member;

  if (!take_mark (self, "\""))
    return fail_here (self, error, _ ("A name in quotation marks should stand here"));
  start = self->at - 1;
  if (!read_string (self, key, error))
    return FALSE;
  if (json_object_has_member (object, key->str))
    return fail_at (self, start, error, _ ("This name stands twice"));
  if (!take_mark (self, ":"))
    return fail_here (self, error, _ ("A colon should stand here"));

  member = json_node_new (JSON_NODE_NULL);
  json_object_set_member (object, key->str, member);
  return read_value (self, member, depth, error);
}

static gboolean
read_element (OcJsonSource *self, JsonArray *array, guint depth, GError **error)
{
  JsonNode *element = json_node_new (JSON_NODE_NULL);

  json_array_add_element (array, element);
  return read_value (self, element, depth, error);
}

/* After the opening bracket. */
static gboolean
read_container (OcJsonSource *self, JsonNode *node, guint depth, GError **error)
{
  g_autoptr (JsonObject) object = self->at[-1] == '{' ? json_object_new () : NULL;
  g_autoptr (JsonArray) array = object == NULL ? json_array_new () : NULL;
  const char *closer = object != NULL ? "}" : "]";

  if (depth == MAX_DEPTH)
    return fail_at (self, self->at - 1, error, _ ("The brackets are nested too deeply"));
  if (object != NULL)
    json_node_init_object (node, object);
  else
    json_node_init_array (node, array);

  if (take_mark (self, closer))
    return TRUE;
  do
    if (object != NULL ? !read_member (self, object, depth + 1, error)
                       : !read_element (self, array, depth + 1, error))
      return FALSE;
  while (take_mark (self, ","));
  return take_mark (self, closer)
         || fail_here (self, error, _ ("A comma or a closing bracket should stand here"));
}

/* @node holds null on entry. */
static gboolean
read_value (OcJsonSource *self, JsonNode *node, guint depth, GError **error)
{
  g_autoptr (GString) string = NULL;

  skip_blanks (self);
  g_hash_table_insert (self->places, node, (gpointer) self->at);
  if (take (self, "null"))
    return TRUE;
  if (take (self, "true"))
    return json_node_init_boolean (node, TRUE) != NULL;
  if (take (self, "false"))
    return json_node_init_boolean (node, FALSE) != NULL;
  if (take_any (self, "{[", 1) == 1)
    return read_container (self, node, depth, error);
  if (!take (self, "\""))
    return read_number (self, node, error);

  string = g_string_new (NULL);
  return read_string (self, string, error) && json_node_init_string (node, string->str) != NULL;
}

OcJsonSource *
oc_json_source_new (const char *text, const char *name, GError **error)
{
  g_autoptr (OcJsonSource) self = g_new0 (OcJsonSource, 1);

  *self = (OcJsonSource){ .name = name,
                          .at = text,
                          .places = g_hash_table_new (NULL, NULL),
                          .root = json_node_new (JSON_NODE_NULL) };
  take (self, BYTE_ORDER_MARK);
  self->text = self->at;

  if (!read_value (self, self->root, 0, error))
    return NULL;
  skip_blanks (self);
  if (*self->at == '\0')
    return g_steal_pointer (&self);
  fail_here (self, error, _ ("Text follows the last bracket"));
  return NULL;
}

void
oc_json_source_free (OcJsonSource *self)
{
  g_hash_table_unref (self->places);
  json_node_unref (self->root);
  g_free (self);
}

JsonNode *
oc_json_source_get_root (const OcJsonSource *self)
{
  return self->root;
}

gboolean
oc_json_source_fail (const OcJsonSource *self, JsonNode *node, GError **error, const char *format,
                     ...)
{
  g_autofree char *message = NULL;
  va_list arguments;

  va_start (arguments, format);
  message = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  return fail_at (self, g_hash_table_lookup (self->places, node != NULL ? node : self->root), error,
                  message);
}
