#pragma once

#include "model/document/oc-document.h"

G_BEGIN_DECLS

/* Documents as JSON: docs/documents.md has the format. */

#define OC_DOCUMENT_VERSION 1
#define OC_DOCUMENT_SUFFIX ".orbit"

/* It holds the text of every model, built-in ones too, so that it opens the same in any release. */
char *oc_document_to_text (const OcDocument *self);

/* @name stands for the file in messages. */
OcDocument *oc_document_parse (const char *text, gsize length, const char *name, GError **error);

gboolean oc_document_save (const OcDocument *self, const char *path, GError **error);

G_END_DECLS
