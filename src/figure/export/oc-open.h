#pragma once

#include "model/document/oc-document.h"

G_BEGIN_DECLS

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

G_END_DECLS
