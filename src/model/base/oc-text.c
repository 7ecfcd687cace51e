#include "model/base/oc-text.h"

#include "model/base/oc-error.h"
#include "model/base/oc-file.h"
#include "model/base/oc-limits.h"

#include <glib/gi18n-lib.h>
#include <uchardet.h>

#define BYTE_ORDER_MARK 0xfeff
#define LINE_SEPARATOR 0x2028
#define PARAGRAPH_SEPARATOR 0x2029
#define SAMPLE_COPIES 6

/* What uchardet 0.0.7 is shown. It is sure of UTF-8 only after five characters beyond ASCII, so a
 * lone é is repeated. Its table of UTF-8 lacks U+10000 to U+1FFFF, where an equation editor's 𝑥
 * lies, so those are moved up a plane. And it takes the "~{" of LaTeX for an escape of HZ-GB-2312,
 * which iconv cannot read. */
static GString *
make_sample (const char *data, gsize length)
{
  GString *sample = g_string_sized_new (SAMPLE_COPIES * length);

  for (guint i = 0; i < SAMPLE_COPIES; i++)
    g_string_append_len (sample, data, length);
  for (char *c = sample->str; c < sample->str + sample->len; c++)
    if (c[0] == '\xf0' && (c[1] & 0xf0) == 0x90)
      c[1] += 0x10;
    else if (c[0] == '~' && c[1] == '{')
      c[1] = '|';
  return sample;
}

char *
oc_text_from_bytes (const char *data, gsize length)
{
  g_autoptr (GString) sample = NULL;
  g_autofree char *text = NULL;
  uchardet_t detector;
  gsize size = 0;

  if (length == 0)
    return g_strdup ("");

  sample = make_sample (data, length);
  detector = uchardet_new ();
  uchardet_handle_data (detector, sample->str, sample->len);
  uchardet_data_end (detector);
  if (*uchardet_get_charset (detector) != '\0')
    text = g_convert (data, length, "UTF-8", uchardet_get_charset (detector), NULL, &size, NULL);
  uchardet_delete (detector);
  return text != NULL && g_utf8_validate_len (text, size, NULL) ? g_steal_pointer (&text) : NULL;
}

char *
oc_text_normalize (const char *text)
{
  GString *plain = g_string_new (NULL);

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
oc_text_decode (const char *data, gsize length)
{
  g_autofree char *text = oc_text_from_bytes (data, length);

  return text != NULL ? oc_text_normalize (text) : NULL;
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

      oc_refuse (error, OC_ERROR_SYNTAX, "%s:1:1: %s", name, _ ("This is not a text file"));
    }
  return text;
}
