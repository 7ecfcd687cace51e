#pragma once

#include "figure/render/oc-draw.h"
#include "figure/render/oc-path.h"

G_BEGIN_DECLS

/* An image of how much ink covers each device pixel of a rectangle. Where shapes overlap the
 * greater cover holds, so they need no joining, and the cost is only that of the pixels touched.
 * cairo takes a hundred times as long over a line that crosses itself often. Places are on the
 * page. */
typedef struct _OcCoverageMask OcCoverageMask;

OcCoverageMask *oc_coverage_mask_new (OcRect area, double scale);
void oc_coverage_mask_free (OcCoverageMask *self);

/* With round ends, so that a segment of no length is a dot. */
void oc_coverage_mask_add_segment (OcCoverageMask *self, OcPlace from, OcPlace to, double width);

/* Fills @box with @count equal cells, the first at the bottom, whose covers are out of 255. Each
 * takes whole pixels, and at least one. */
void oc_coverage_mask_add_column (OcCoverageMask *self, OcRect box, const guint8 *covers,
                                  guint count);

/* Rounds every cover to a multiple of one part in @n_shades. */
void oc_coverage_mask_posterise (OcCoverageMask *self, guint n_shades);

/* Paints the source of @cr through the mask, and wipes it. */
void oc_coverage_mask_print (OcCoverageMask *self, cairo_t *cr);

gboolean oc_coverage_mask_is_blank (const OcCoverageMask *self);

G_END_DECLS
