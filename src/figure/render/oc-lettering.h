#pragma once

#include "figure/render/oc-draw.h"

G_BEGIN_DECLS

/* A label set in type. Its lines are evenly spaced whatever is on them. */
typedef struct
{
  const char *label;
  double size;      /* relative to the look's; 0 means 1 */
  double max_width; /* 0 for no limit; what does not fit ends in an ellipsis */
  guint max_lines;  /* that a paragraph may be wrapped into; 0 means 1 */
  gboolean bold;
  gboolean centred;
  double outline; /* if not 0, only a line of this width round the letters is drawn */
} OcLettering;

#define OC_LINE_HEIGHT 1.3 /* in font sizes */
#define OC_SMALL_TEXT 0.92 /* ticks, keys and the labels of marks */

/* Its box, with the top left corner at the origin. Empty for a NULL label. */
OcRect oc_lettering_measure (OcLettering self, const OcLook *look);

/* In the source colour of @cr, with the top left corner at (@x, @y). */
void oc_lettering_show (OcLettering self, const OcLook *look, cairo_t *cr, double x, double y);

G_END_DECLS
