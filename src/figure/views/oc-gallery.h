#pragma once

#include "model/document/oc-document.h"

G_BEGIN_DECLS

/* The papers' figures, as documents. Each has a title, a source and notes, and the option
 * OC_EXPORT_COLUMNS where it has several panels. */

/* Ids such as "santra2020-1", paper by paper and in each paper's order. */
GStrv oc_gallery_list (void);

/* A new document, which the caller may change. */
OcDocument *oc_gallery_load (const char *id, GError **error);

G_END_DECLS
