#pragma once

#include "model/document/oc-document.h"

G_BEGIN_DECLS

/* Documents as JSON: docs/documents.md has the format. */

#define OC_DOCUMENT_VERSION 1
#define OC_DOCUMENT_SUFFIX ".orbit"

/* It holds the text of every model, built-in ones too, so that it opens the same in any release. */
char *oc_document_to_text (const OcDocument *self);

/* The same, but only if oc_document_parse_to_mend() takes it back. */
char *oc_document_to_checked_text (const OcDocument *self, const char *name, GError **error);

/* Reads a file's bytes. @name stands for the file in messages. A model's text that has an error is
 * refused, with its place. */
OcDocument *oc_document_parse (const char *data, gsize length, const char *name, GError **error);

/* The same, but such a text is kept for the editor: see oc-unread.h. */
OcDocument *oc_document_parse_to_mend (const char *data, gsize length, const char *name,
                                       GError **error);

/* Writes nothing that could not be opened again. */
gboolean oc_document_save (const OcDocument *self, const char *path, GError **error);

G_END_DECLS
