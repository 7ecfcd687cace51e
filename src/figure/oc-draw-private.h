#pragma once

#include "figure/oc-canvas.h"
#include "figure/oc-ticks.h"

G_BEGIN_DECLS

/* Sizes in font sizes. */
#define OC_PAGE_PADDING 0.55
#define OC_TICK_LENGTH 0.32
#define OC_TICK_GAP 0.25  /* from a tick to its label */
#define OC_TITLE_GAP 0.35 /* from those labels to the axis's own */
#define OC_BAR_GAP 0.9
#define OC_BAR_WIDTH 0.9

/* oc-draw-axes.c */
void oc_choose_axis_ticks (OcTicks *ticks, const OcAxis *axis, const OcRuler *ruler,
                           OcTicksFlags flags, const OcLook *look);
double oc_measure_side_axis (const OcTicks *ticks, const char *label, double length,
                             const OcLook *look);
double oc_measure_bottom_axis (const OcTicks *ticks, const OcAxis *axis, const OcLook *look);
double oc_measure_colour_bar (const OcScene *scene, OcRect area, const OcLook *look);
void oc_draw_grid (OcCanvas *canvas, const OcTicks *x_ticks, const OcTicks *y_ticks);
void oc_draw_box (OcCanvas *canvas, OcRect area);
void oc_draw_left_axis (OcCanvas *canvas, const OcTicks *ticks, const char *label);
void oc_draw_bottom_axis (OcCanvas *canvas, const OcTicks *ticks, const char *label,
                          gboolean labelled, double page_width);
void oc_draw_colour_bar (OcCanvas *canvas, const OcScene *scene, OcRect area);

/* oc-draw-header.c: the title, the status line and the legend. */
double oc_measure_header (const OcScene *scene, const OcFrame *frame, const OcLook *look);
void oc_draw_header (OcCanvas *canvas, const OcScene *scene, const OcFrame *frame);

/* oc-draw-lines.c */
void oc_draw_line (OcCanvas *canvas, const OcMark *mark);
void oc_draw_cloud (OcCanvas *canvas, const OcMark *mark);
void oc_draw_area (OcCanvas *canvas, const OcMark *mark);
void oc_draw_arrows (OcCanvas *canvas, const OcMark *mark);
OcColour oc_get_area_colour (const OcCanvas *canvas, OcInk ink);

/* oc-draw-guides.c: bands and rules. */
void oc_draw_band (OcCanvas *canvas, const OcMark *mark);
void oc_draw_hatching (OcCanvas *canvas, OcRect box, OcInk ink);
void oc_draw_rule (OcCanvas *canvas, const OcMark *mark);
void oc_draw_band_label (OcCanvas *canvas, const OcScene *scene, const OcMark *mark);
void oc_draw_rule_label (OcCanvas *canvas, const OcMark *mark);
gboolean oc_band_needs_key (const OcScene *scene, const OcMark *mark, const OcFrame *frame,
                            guint strip, const OcLook *look);

/* oc-draw-cells.c */
void oc_draw_density (OcCanvas *canvas, const OcMark *mark);
void oc_draw_cells (OcCanvas *canvas, const OcScene *scene, const OcMark *mark);

/* oc-draw-markers.c: markers, notes and the labels of all marks. */
void oc_draw_shape (OcCanvas *canvas, OcPlace at, OcShape shape, const OcStyle *style);
void oc_draw_annotations (OcCanvas *canvas, const OcScene *scene);
void oc_draw_plated_text (OcCanvas *canvas, OcLettering text, OcRect box, OcInk ink,
                          gboolean upright);

/* oc-draw-space.c: three dimensions. */
void oc_draw_cube (OcCanvas *canvas, const OcScene *scene);
void oc_draw_surface (OcCanvas *canvas, const OcScene *scene, const OcMark *mark);

G_END_DECLS
