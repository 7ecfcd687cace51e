#pragma once

#include "model/document/oc-document.h"

G_BEGIN_DECLS

/* A document's option: the page on show. Only the window sets it. */
#define OC_OPTION_PAGE "page"

typedef enum
{
  OC_ORIGIN_BUILTIN,  /* a built-in model's id */
  OC_ORIGIN_MODEL,    /* a .model or .ode file: the document has no panels */
  OC_ORIGIN_DOCUMENT, /* a saved document: the only origin to save back to */
  OC_ORIGIN_PICTURE,  /* an exported PNG or SVG */
} OcOrigin;

/* Opens a built-in model's id or any file that we read, by its suffix or else by its content.
 * @out_origin may be NULL. */
OcDocument *oc_open (const char *name, OcOrigin *out_origin, GError **error);

/* For the window: a model's text that has an error is kept, with all else, for the editor. See
 * oc-unread.h. */
OcDocument *oc_open_to_mend (const char *name, OcOrigin *out_origin, GError **error);

/* What to save in @path. Fails on whatever oc_open_to_mend() would refuse. */
char *oc_document_to_openable_text (const OcDocument *document, const char *path, GError **error);

G_END_DECLS
