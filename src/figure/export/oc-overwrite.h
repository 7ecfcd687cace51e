#pragma once

#include "model/document/oc-document.h"

G_BEGIN_DECLS

/* What a command may write over. It stamps each document that it writes with a checksum of the
 * text and of its @origin, the words that name the command and its model. So it can tell its own
 * untouched output, which it may write again, from a document that somebody has worked on. */

void oc_overwrite_stamp (OcDocument *document, const char *origin);

/* Whether @path, through any links, holds a document that lacks the stamp of @origin. */
gboolean oc_overwrite_loses_document (const char *path, const char *origin);

/* Whether the two paths lead to one regular file. */
gboolean oc_overwrite_is_same_file (const char *path, const char *other);

G_END_DECLS
