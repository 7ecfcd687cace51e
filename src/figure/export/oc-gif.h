#pragma once

#include <cairo.h>
#include <glib.h>

G_BEGIN_DECLS

/* A looping GIF, built in memory. Each frame holds only the pixels that differ from the last. */
typedef struct _OcGif OcGif;

OcGif *oc_gif_new (int width, int height);
void oc_gif_free (OcGif *self);

/* @image is opaque and of the GIF's size. */
void oc_gif_add_frame (OcGif *self, cairo_surface_t *image, int centiseconds);

/* Reports whatever has failed so far. */
GBytes *oc_gif_finish (OcGif *self, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OcGif, oc_gif_free)

G_END_DECLS
