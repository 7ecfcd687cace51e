#pragma once

#include <glib.h>

G_BEGIN_DECLS

/* A text file's bytes as UTF-8 with "\n" line ends. They may be UTF-8, UTF-16 or Latin-1 (as
 * Windows extends it), with a byte-order mark or without. NULL if they are not text. */
char *oc_text_decode (const char *data, gsize length);

gboolean oc_text_is_marked_as_utf16 (const char *data, gsize length);

/* Reads and decodes a file of at most OC_MAX_FILE_BYTES. */
char *oc_text_load (const char *path, GError **error);

G_END_DECLS
