#pragma once

#include <cairo.h>
#include <glib.h>

G_BEGIN_DECLS

typedef struct
{
  double dpi;
  gboolean greyscale;
  const char *title;    /* or NULL, like the next */
  const char *document; /* its text */
} OcPngDetails;

/* @image must be opaque. cairo's own writer records neither a resolution nor text. */
GBytes *oc_png_encode (cairo_surface_t *image, const OcPngDetails *details, GError **error);

/* A far smaller file for a translucent image of up to 256 colours. NULL if it has more. */
GBytes *oc_png_encode_with_palette (cairo_surface_t *image);

gboolean oc_png_is_one (GBytes *bytes);

/* The text of the document that a PNG carries, or NULL. */
char *oc_png_dup_document (GBytes *bytes);

G_END_DECLS
