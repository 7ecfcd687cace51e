#pragma once

#include "figure/render/oc-draw.h"
#include "figure/render/oc-path.h"

G_BEGIN_DECLS

/* An image of how much ink covers each device pixel of a rectangle. Where shapes overlap the
 * greater cover holds, so they need no joining, and the cost is only that of the pixels touched.
 * cairo takes a hundred times as long over a line that crosses itself often. Places are on the
 * page. */
typedef struct _OcStencil OcStencil;

OcStencil *oc_stencil_new (OcRect area, double scale);
void oc_stencil_free (OcStencil *self);

/* With round ends, so that a segment of no length is a dot. */
void oc_stencil_add_segment (OcStencil *self, OcPlace from, OcPlace to, double width);

/* Fills @box with @count equal cells, the first at the bottom, whose covers are out of 255. Each
 * takes whole pixels, and at least one. */
void oc_stencil_add_column (OcStencil *self, OcRect box, const guint8 *covers, guint count);

/* Rounds every cover to a multiple of one part in @n_shades. */
void oc_stencil_posterise (OcStencil *self, guint n_shades);

/* Paints the source of @cr through the stencil, and wipes it. */
void oc_stencil_print (OcStencil *self, cairo_t *cr);

gboolean oc_stencil_is_blank (const OcStencil *self);

G_END_DECLS
