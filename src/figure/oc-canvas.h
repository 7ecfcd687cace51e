#pragma once

#include "figure/oc-clutter.h"
#include "figure/oc-lettering.h"
#include "figure/oc-stencil.h"

G_BEGIN_DECLS

/* A drawing under way: a cairo context, a look, and the plot that marks now go into. It picks the
 * quick way to draw on an image, and the compact way in a vector file. */
typedef struct
{
  cairo_t *cr;
  const OcLook *look;
  double em; /* the font size */
  gboolean is_vector;
  gssize vector_budget; /* how many more vertices a vector file should take */

  /* Between oc_canvas_begin_plot() and oc_canvas_end_plot(). */
  OcRect area;
  OcRuler rulers[OC_N_AXES];
  gboolean three_d; /* the rulers then lead into a cube, and @view from there to the page */
  OcPlace centre;
  OcVertex view[3]; /* rightwards, downwards and towards the eye */
  OcClutter *clutter;

  OcStencil *stencil;
  OcColour stencil_colour;
  cairo_t *page; /* while @cr draws on a layer */
} OcCanvas;

typedef struct
{
  OcColour colour;
  double width;
  OcDash dash;
} OcPen;

void oc_canvas_init (OcCanvas *self, cairo_t *cr, const OcLook *look);

void oc_canvas_begin_plot (OcCanvas *self, OcRect area);
void oc_canvas_end_plot (OcCanvas *self);

OcColour oc_canvas_get_colour (const OcCanvas *self, OcInk ink);
OcPen oc_canvas_get_pen (const OcCanvas *self, const OcStyle *style);

/* For frames, ticks and rules: thin, and a whole number of device pixels wide. */
OcPen oc_canvas_get_hairline (const OcCanvas *self, OcInk ink);

/* Moves a coordinate to where a hairline through it is sharp. */
double oc_canvas_snap (const OcCanvas *self, double place);

/* Call one of these before drawing on @cr: they first print what waits in the stencil. */
void oc_canvas_set_colour (OcCanvas *self, OcColour colour);
void oc_canvas_set_pen (OcCanvas *self, OcPen pen);
void oc_canvas_flush (OcCanvas *self);

/* NaN for a vertex that has no place. */
OcPlace oc_canvas_project (const OcCanvas *self, const OcVertex *vertex);
OcPlace oc_canvas_project_cube (const OcCanvas *self, OcVertex in_cube);
OcVertex oc_canvas_to_cube (const OcCanvas *self, const OcVertex *vertex);

/* Whether to draw @n_vertices as pixels. If not, they are counted against the budget. */
gboolean oc_canvas_prefers_pixels (OcCanvas *self, gsize n_vertices);

/* The plot's stencil, which will be printed in @colour. */
OcStencil *oc_canvas_get_stencil (OcCanvas *self, OcColour colour);

/* Between these, what is drawn in a vector file goes into one image of the plot. */
void oc_canvas_begin_layer (OcCanvas *self);
void oc_canvas_end_layer (OcCanvas *self);

/* A blank image with a pixel for each of the plot's, and the way to paint it there. */
cairo_surface_t *oc_canvas_create_image (const OcCanvas *self);
void oc_canvas_paint_image (OcCanvas *self, cairo_surface_t *image);

/* An empty path that is cut just outside the plot. */
void oc_canvas_init_path (const OcCanvas *self, OcPath *path);
void oc_canvas_stroke (OcCanvas *self, const OcPath *path, OcPen pen);
void oc_canvas_add_line (OcCanvas *self, OcPlace from, OcPlace to);

/* Text in @box, which is its own size. Upright text reads from the bottom. */
void oc_canvas_write (OcCanvas *self, OcLettering text, OcRect box, OcInk ink, gboolean upright);

G_END_DECLS
