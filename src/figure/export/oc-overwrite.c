#include "figure/export/oc-overwrite.h"

#include "figure/views/oc-kinds.h"
#include "model/base/oc-file.h"
#include "model/document/oc-document-file.h"

#include <glib/gstdio.h>
#include <stdlib.h>
#include <string.h>

#define STAMP_LENGTH 16

void
oc_overwrite_stamp (OcDocument *document, const char *origin)
{
  g_autofree char *text = NULL;
  g_autofree char *whole = NULL;
  g_autofree char *sum = NULL;

  oc_options_remove (&document->options, OC_OPTION_STAMP);
  text = oc_document_to_text (document);
  whole = g_strconcat (origin, "\n", text, NULL);
  sum = g_compute_checksum_for_string (G_CHECKSUM_SHA256, whole, -1);
  sum[STAMP_LENGTH] = '\0';
  oc_options_set_text (&document->options, OC_OPTION_STAMP, sum);
}

/* As a document does in any encoding. To decode a large picture or table as text takes seconds. */
static gboolean
opens_with_brace (GBytes *bytes)
{
  static const char marks_and_blanks[] = "\xef\xbb\xbf\xfe\xff \t\r\n"; /* and its NUL */
  gsize size;
  const char *data = g_bytes_get_data (bytes, &size);

  for (gsize k = 0; k < size; k++)
    if (memchr (marks_and_blanks, data[k], sizeof marks_and_blanks) == NULL)
      return data[k] == '{';
  return FALSE;
}

gboolean
oc_overwrite_loses_document (const char *path, const char *origin)
{
  g_autofree char *target = realpath (path, NULL);
  g_autoptr (GBytes) bytes = NULL;
  g_autoptr (OcDocument) document = NULL;
  g_autoptr (OcDocument) stamped = NULL;
  GStatBuf file;

  if (target == NULL || g_stat (target, &file) != 0 || !S_ISREG (file.st_mode) || file.st_size == 0)
    return FALSE;

  bytes = oc_file_read (target, OC_MAX_DOCUMENT_BYTES, NULL);
  if (bytes != NULL && opens_with_brace (bytes))
    document =
        oc_document_parse (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes), target, NULL);
  /* One that is damaged, or from a newer release, is known by its name alone. */
  if (document == NULL)
    return oc_file_has_suffix (target, OC_DOCUMENT_SUFFIX);

  stamped = oc_document_copy (document);
  oc_overwrite_stamp (stamped, origin);
  return !oc_options_equal (&stamped->options, &document->options);
}

gboolean
oc_overwrite_is_same_file (const char *path, const char *other)
{
  GStatBuf a, b;

  return g_stat (path, &a) == 0 && g_stat (other, &b) == 0 && S_ISREG (a.st_mode)
         && a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}
