#include "model/base/oc-text.h"

#include "model/base/oc-error.h"
#include "model/base/oc-file.h"
#include "model/base/oc-limits.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define BYTE_ORDER_MARK 0xfeff
#define LINE_SEPARATOR 0x2028
#define PARAGRAPH_SEPARATOR 0x2029

gboolean
oc_text_is_marked_as_utf16 (const char *data, gsize length)
{
  return length >= 2 && (memcmp (data, "\xff\xfe", 2) == 0 || memcmp (data, "\xfe\xff", 2) == 0);
}

/* Without a mark, UTF-16 shows by the zero bytes of its Latin letters. */
static const char *
find_utf16 (const char *data, gsize length)
{
  gsize zeros[2] = { 0, 0 };

  if (oc_text_is_marked_as_utf16 (data, length))
    return "UTF-16";
  for (gsize i = 0; i < length; i++)
    zeros[i % 2] += data[i] == '\0';
  if (MAX (zeros[0], zeros[1]) <= length / 4)
    return NULL;
  return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

static char *
to_utf8 (const char *data, gsize length, gsize *out_length)
{
  const char *utf16 = find_utf16 (data, length);
  char *text;

  if (utf16 != NULL)
    return g_convert (data, length, "UTF-8", utf16, NULL, out_length, NULL);
  *out_length = length;
  if (g_utf8_validate_len (data, length, NULL))
    return g_strndup (data, length);
  text = g_convert (data, length, "UTF-8", "WINDOWS-1252", NULL, out_length, NULL);
  return text ? text : g_convert (data, length, "UTF-8", "ISO-8859-1", NULL, out_length, NULL);
}

char *
oc_text_decode (const char *data, gsize length)
{
  gsize size = 0;
  g_autofree char *text = to_utf8 (length > 0 ? data : "", length, &size);
  GString *plain;

  if (text == NULL || !g_utf8_validate_len (text, size, NULL))
    return NULL;

  plain = g_string_sized_new (size);
  for (const char *at = text; *at != '\0'; at = g_utf8_next_char (at))
    {
      gunichar c = g_utf8_get_char (at);

      if (c == BYTE_ORDER_MARK || (c == '\r' && at[1] == '\n'))
        continue;
      if (c == '\r' || c == LINE_SEPARATOR || c == PARAGRAPH_SEPARATOR)
        c = '\n';
      g_string_append_unichar (plain, c);
    }
  return g_string_free (plain, FALSE);
}

char *
oc_text_load (const char *path, GError **error)
{
  g_autoptr (GBytes) bytes = oc_file_read (path, OC_MAX_FILE_BYTES, error);
  char *text;

  if (bytes == NULL)
    return NULL;
  text = oc_text_decode (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));
  if (text == NULL)
    {
      g_autofree char *name = g_filename_display_name (path);

      g_set_error (error, OC_ERROR, OC_ERROR_SYNTAX, "%s:1:1: %s", name,
                   _ ("This is not a text file"));
    }
  return text;
}
