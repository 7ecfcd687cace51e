#include "figure/export/oc-svg.h"

#include <string.h>

/* The document is in base 64, which no editor will reflow into something else. */
#define DOCUMENT_ELEMENT "document"
#define PREFIX "orbitscope"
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

static void
append_document (GString *svg, const char *document)
{
  g_autofree char *encoded = g_base64_encode ((const guchar *) document, strlen (document));

  g_string_append_printf (svg,
                          "<metadata><" PREFIX ":" DOCUMENT_ELEMENT " xmlns:" PREFIX "=\"" NAMESPACE
                          "\">%s</" PREFIX ":" DOCUMENT_ELEMENT "></metadata>",
                          encoded);
}

GBytes *
oc_svg_finish (const char *drawing, const char *title, const char *description,
               const char *document)
{
  g_autofree char *body = renumber (drawing);
  const char *inside = strchr (strstr (body, "<svg"), '>') + 1;
  GString *svg = g_string_new_len (body, inside - body);

  g_string_append_c (svg, '\n');
  append_element (svg, "title", title);
  if (description != NULL)
    append_element (svg, "desc", description);
  if (document != NULL)
    append_document (svg, document);
  g_string_append (svg, inside);
  return g_string_free_to_bytes (svg);
}

gboolean
oc_svg_is_one (const char *text)
{
  g_autofree char *prologue = g_strndup (text, LONGEST_PROLOGUE);

  return text[strspn (text, "\xef\xbb\xbf \t\r\n")] == '<'
         && g_regex_match_simple ("<([^<>: ]+:)?svg", prologue, G_REGEX_RAW, 0);
}

typedef struct
{
  GHashTable *names; /* of our element, under each prefix that stands for our namespace */
  GString *encoded;  /* NULL until it opens */
  gboolean closed;
} Search;

static void
open_cb (GMarkupParseContext *context, const char *element, const char **attributes,
         const char **values, gpointer data, GError **error)
{
  Search *search = data;

  for (guint i = 0; attributes[i] != NULL; i++)
    if (g_str_has_prefix (attributes[i], "xmlns") && g_str_equal (values[i], NAMESPACE))
      {
        const char *colon = strchr (attributes[i], ':');

        g_hash_table_add (search->names, colon != NULL
                                             ? g_strconcat (colon + 1, ":" DOCUMENT_ELEMENT, NULL)
                                             : g_strdup (DOCUMENT_ELEMENT));
      }
  if (search->encoded == NULL && g_hash_table_contains (search->names, element))
    search->encoded = g_string_new (NULL);
}

static void
close_cb (GMarkupParseContext *context, const char *element, gpointer data, GError **error)
{
  Search *search = data;

  search->closed = search->encoded != NULL;
}

static void
text_cb (GMarkupParseContext *context, const char *text, gsize length, gpointer data,
         GError **error)
{
  Search *search = data;

  if (search->encoded != NULL && !search->closed)
    g_string_append_len (search->encoded, text, length);
}

/* XML tools keep an element's namespace, but may give it any prefix. */
char *
oc_svg_dup_document (const char *text)
{
  static const GMarkupParser parser = { open_cb, close_cb, text_cb };
  g_autoptr (GHashTable) names = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  Search search = { names };
  g_autoptr (GMarkupParseContext) context =
      g_markup_parse_context_new (&parser, G_MARKUP_TREAT_CDATA_AS_TEXT, &search, NULL);
  g_autoptr (GString) encoded = NULL;
  g_autofree guchar *decoded = NULL;
  gsize length;

  /* A fault further on in the drawing does not spoil the document. */
  g_markup_parse_context_parse (context, text + strcspn (text, "<"), -1, NULL);
  encoded = search.encoded;
  if (!search.closed)
    return NULL;

  decoded = g_base64_decode (encoded->str, &length);
  return g_strndup ((const char *) decoded, length);
}
