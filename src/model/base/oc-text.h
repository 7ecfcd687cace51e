#pragma once

#include <glib.h>

G_BEGIN_DECLS

/* A file's bytes as UTF-8, from the encoding that uchardet finds. NULL if they are not text. */
char *oc_text_from_bytes (const char *data, gsize length);

/* UTF-8 @text with "\n" line ends, and without byte-order marks. */
char *oc_text_normalize (const char *text);

/* Both in turn. */
char *oc_text_decode (const char *data, gsize length);

/* Reads and decodes a file of at most OC_MAX_FILE_BYTES. */
char *oc_text_load (const char *path, GError **error);

G_END_DECLS
