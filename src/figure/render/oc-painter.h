#pragma once

#include "figure/render/oc-coverage-mask.h"
#include "figure/render/oc-label-placer.h"
#include "figure/render/oc-lettering.h"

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
  OcLabelBoxes labels;

  /* Between oc_painter_begin_plot() and oc_painter_end_plot(). */
  const OcScene *scene;
  OcRect area;
  OcRuler rulers[OC_N_AXES];
  gboolean three_d; /* the rulers then lead into a cube, and @view from there to the page */
  OcPlace centre;
  OcVertex view[3]; /* rightwards, downwards and towards the eye */
  OcLabelPlacer *placer;

  OcCoverageMask *mask;
  OcColour mask_colour;
  cairo_t *page; /* while @cr draws on a layer */
} OcPainter;

typedef struct
{
  OcColour colour;
  double width;
  OcDash dash;
} OcPen;

void oc_painter_init (OcPainter *self, cairo_t *cr, const OcLook *look);

void oc_painter_begin_plot (OcPainter *self, const OcScene *scene, OcRect area);
void oc_painter_end_plot (OcPainter *self);

OcColour oc_painter_get_colour (const OcPainter *self, OcInk ink);
OcPen oc_painter_get_pen (const OcPainter *self, const OcStyle *style);

/* For frames, ticks and rules: thin, and a whole number of device pixels wide. */
OcPen oc_painter_get_hairline (const OcPainter *self, OcInk ink);

/* Moves a coordinate to where a hairline through it is sharp. */
double oc_painter_snap (const OcPainter *self, double place);

/* How many strengths an ink may have in an image, besides none. */
guint oc_painter_count_shades (const OcPainter *self);

/* Call one of these before drawing on @cr: they first print what waits in the mask. */
void oc_painter_set_colour (OcPainter *self, OcColour colour);
void oc_painter_set_pen (OcPainter *self, OcPen pen);
void oc_painter_flush (OcPainter *self);

/* NaN for a vertex that has no place. */
OcPlace oc_painter_project (const OcPainter *self, const OcVertex *vertex);
OcPlace oc_painter_project_cube (const OcPainter *self, OcVertex in_cube);
OcVertex oc_painter_to_cube (const OcPainter *self, const OcVertex *vertex);

/* Whether to draw @n_vertices as pixels. If not, they are counted against the budget. */
gboolean oc_painter_prefers_pixels (OcPainter *self, gsize n_vertices);

/* The plot's mask, which will be printed in @colour. */
OcCoverageMask *oc_painter_get_mask (OcPainter *self, OcColour colour);

/* Only for a vector file: between these, what is drawn goes into one image of the plot. */
void oc_painter_begin_layer (OcPainter *self);
void oc_painter_end_layer (OcPainter *self);

/* A blank image with a pixel for each of the plot's, and the way to paint it there. */
cairo_surface_t *oc_painter_create_image (const OcPainter *self);
void oc_painter_paint_image (OcPainter *self, cairo_surface_t *image);

/* An empty path that is cut just outside the plot. */
void oc_painter_init_path (const OcPainter *self, OcPath *path);
void oc_painter_stroke (OcPainter *self, const OcPath *path, OcPen pen);
void oc_painter_add_line (OcPainter *self, OcPlace from, OcPlace to);

/* Text in @box, which is its own size. Upright text reads from the bottom. */
void oc_painter_write (OcPainter *self, OcLettering text, OcRect box, OcInk ink, gboolean upright);

G_END_DECLS
