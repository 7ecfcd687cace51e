#include "figure/export/oc-svg.h"

#include <string.h>

/* The document is in base 64, which no editor will reflow into something else. */
#define DOCUMENT_ELEMENT "orbitscope:document"
#define NAMESPACE "urn:orbitscope:document"

#define LONGEST_PROLOGUE 4096

/* cairo numbers its surfaces from the start of the process. Number them from the file's. */
static gboolean
renumber_cb (const GMatchInfo *match, GString *result, gpointer data)
{
  GHashTable *numbers = data;
  g_autofree char *prefix = g_match_info_fetch (match, 1);
  g_autofree char *id = g_match_info_fetch (match, 2);
  guint number = GPOINTER_TO_UINT (g_hash_table_lookup (numbers, id));

  if (number == 0)
    {
      number = g_hash_table_size (numbers) + 1;
      g_hash_table_insert (numbers, g_steal_pointer (&id), GUINT_TO_POINTER (number));
    }
  g_string_append_printf (result, "%slayer%u", prefix, number);
  return FALSE;
}

static char *
renumber (const char *drawing)
{
  g_autoptr (GHashTable) numbers = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GRegex) ids =
      g_regex_new ("(id=\"|#)((?:surface|image|source-)[0-9]+)", G_REGEX_RAW, 0, NULL);

  return g_regex_replace_eval (ids, drawing, -1, 0, 0, renumber_cb, numbers, NULL);
}

static void
append_element (GString *svg, const char *name, const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  g_autoptr (GString) printable = g_string_new (NULL);
  g_autofree char *escaped = NULL;

  /* XML 1.0 has no way to write most control characters. */
  for (const char *at = valid; *at != '\0'; at = g_utf8_next_char (at))
    g_string_append_unichar (printable,
                             g_unichar_isprint (g_utf8_get_char (at)) ? g_utf8_get_char (at) : ' ');
  escaped = g_markup_escape_text (printable->str, -1);
  g_string_append_printf (svg, "<%s>%s</%s>\n", name, escaped, name);
}

GBytes *
oc_svg_finish (const char *drawing, const char *title, const char *description,
               const char *document)
{
  g_autofree char *body = renumber (drawing);
  g_autofree char *encoded = g_base64_encode ((const guchar *) document, strlen (document));
  const char *inside = strchr (strstr (body, "<svg"), '>') + 1;
  GString *svg = g_string_new_len (body, inside - body);

  g_string_append_c (svg, '\n');
  append_element (svg, "title", title);
  append_element (svg, "desc", description);
  g_string_append_printf (svg, "<metadata><%s xmlns:orbitscope=\"%s\">%s</%s></metadata>",
                          DOCUMENT_ELEMENT, NAMESPACE, encoded, DOCUMENT_ELEMENT);
  g_string_append (svg, inside);
  return g_string_free_to_bytes (svg);
}

gboolean
oc_svg_is_one (const char *text)
{
  return text[strspn (text, "\xef\xbb\xbf \t\r\n")] == '<'
         && g_strstr_len (text, LONGEST_PROLOGUE, "<svg") != NULL;
}

char *
oc_svg_dup_document (const char *text)
{
  const char *element = strstr (text, "<" DOCUMENT_ELEMENT);
  const char *start = element != NULL ? strchr (element, '>') : NULL;
  g_autofree char *encoded = NULL;
  g_autofree guchar *decoded = NULL;
  gsize length;

  if (start == NULL)
    return NULL;

  encoded = g_strndup (start + 1, strcspn (start + 1, "<"));
  decoded = g_base64_decode (encoded, &length);
  return g_strndup ((const char *) decoded, length);
}
