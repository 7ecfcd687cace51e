/* What runs right across a plot: bands, rules and the cursor. */

#include "figure/render/oc-draw-private.h"

/* In font sizes. */
#define HATCH_SPACING 0.65
#define LABEL_INSET 0.3
#define CURSOR_TIP 0.36
#define CROSSHAIR_RADIUS 0.5

#define BAND_OPACITY 0.38
#define HATCH_OPACITY 0.16

/* Empty if the band is out of sight. */
static OcRect
find_band (const OcMark *mark, const OcRuler *ruler, OcRect area, const OcLook *look)
{
  double ends[2];
  double start;
  double length;

  for (int i = 0; i < 2; i++)
    {
      double value = mark->vertices[i].x;

      ends[i] = oc_ruler_to_page (ruler, ruler->logarithmic && value < 0 ? 0 : value);
    }
  if (isnan (ends[0]) || isnan (ends[1]) || MAX (ends[0], ends[1]) < ruler->from
      || MIN (ends[0], ends[1]) > ruler->to)
    return (OcRect){ 0 };

  start = round (MAX (MIN (ends[0], ends[1]), ruler->from) * look->scale);
  length = MAX (round (MIN (MAX (ends[0], ends[1]), ruler->to) * look->scale) - start, 1);
  return (OcRect){ start / look->scale, area.y, length / look->scale, area.height };
}

void
oc_draw_hatching (OcPainter *painter, OcRect box, OcInk ink)
{
  double spacing =
      round (HATCH_SPACING * painter->em * painter->look->scale + 1) / painter->look->scale;
  OcColour tint = oc_painter_get_colour (painter, ink);
  OcPen pen = oc_painter_get_hairline (painter, OC_INK_TEXT);
  double bottom = box.y + box.height;

  /* Orbits that diverge are hatched the other way, for those who cannot tell the tints apart. */
  double lean = ink == OC_INK_DIVERGED ? -1 : 1;
  double first = MIN (box.x + lean * box.y, box.x + lean * bottom);
  g_auto (OcPath) path = { 0 };

  tint.alpha *= BAND_OPACITY;
  oc_painter_set_colour (painter, tint);
  cairo_rectangle (painter->cr, box.x, box.y, box.width, box.height);
  cairo_fill (painter->cr);
  if (MIN (box.width, box.height) < spacing / 2)
    return;

  oc_path_init (&path, box, painter->look->scale);
  for (int i = first / spacing; i * spacing < first + box.width + box.height; i++)
    oc_path_add_segment (&path, (OcPlace){ i * spacing - lean * box.y, box.y },
                         (OcPlace){ i * spacing - lean * bottom, bottom });
  pen.colour.alpha = HATCH_OPACITY;
  oc_painter_stroke (painter, &path, pen);
}

void
oc_draw_band (OcPainter *painter, const OcMark *mark)
{
  OcRect box = find_band (mark, &painter->rulers[OC_AXIS_X], painter->area, painter->look);

  if (box.width > 0)
    oc_draw_hatching (painter, box, mark->style.ink);
}

/* Whether @mark is the one to be labelled of the bands with its label: the first of the widest. */
static gboolean
is_widest (const OcScene *scene, const OcMark *mark, const OcRuler *ruler, OcRect area,
           const OcLook *look)
{
  OcRect box = find_band (mark, ruler, area, look);
  double size = box.width * box.height;

  for (guint i = 0; i < scene->marks->len && size > 0; i++)
    {
      const OcMark *other = &g_array_index (scene->marks, OcMark, i);

      if (other->kind == OC_MARK_BAND && g_strcmp0 (other->label, mark->label) == 0)
        {
          box = find_band (other, ruler, area, look);
          if (box.width * box.height > size || (box.width * box.height == size && other < mark))
            return FALSE;
        }
    }
  return mark->label != NULL && size > 0;
}

/* The box of a label in the middle of its band, turned if need be. Empty if it does not fit. */
static OcRect
fit_label (OcLettering text, OcRect band, const OcLook *look, gboolean *out_turned)
{
  OcRect room = oc_rect_grow (band, -LABEL_INSET * look->font_size / 2);
  OcRect box = oc_lettering_measure (text, look);

  *out_turned = box.width + 2 * LABEL_INSET * look->font_size > room.width;
  if (*out_turned)
    box = (OcRect){ 0, 0, box.height, box.width };
  if (box.width > room.width || box.height > room.height)
    return (OcRect){ 0 };

  box.x = band.x + (band.width - box.width) / 2;
  box.y = band.y + (band.height - box.height) / 2;
  return box;
}

gboolean
oc_band_needs_key (const OcScene *scene, const OcMark *mark, const OcFrame *frame, guint strip,
                   const OcLook *look)
{
  const OcRuler *ruler = &frame->x;
  OcRect area = oc_frame_get_strip_area (frame, strip);
  OcLettering text = { mark->label, OC_SMALL_TEXT };
  gboolean turned;

  return !frame->three_d && is_widest (scene, mark, ruler, area, look)
         && fit_label (text, find_band (mark, ruler, area, look), look, &turned).width == 0;
}

void
oc_draw_band_label (OcPainter *painter, const OcMark *mark)
{
  const OcRuler *ruler = &painter->rulers[OC_AXIS_X];
  OcLettering text = { mark->label, OC_SMALL_TEXT };
  gboolean turned;
  OcRect box = fit_label (text, find_band (mark, ruler, painter->area, painter->look),
                          painter->look, &turned);
  OcRect boxes[] = { box, box, box }; /* in the middle, at the top and at the bottom */

  if (box.width == 0 || !is_widest (painter->scene, mark, ruler, painter->area, painter->look))
    return;

  boxes[1].y = painter->area.y + LABEL_INSET * painter->em;
  boxes[2].y += box.y - boxes[1].y;
  if (oc_label_placer_choose (painter->placer, boxes, G_N_ELEMENTS (boxes), &box))
    oc_draw_label_text (painter, text, box, OC_INK_MUTED, turned);
}

/* The ends of a line across @area, or FALSE if it misses. */
static gboolean
find_rule (const OcPainter *painter, const OcRuler *ruler, OcAxisId axis, double value, OcRect area,
           OcPlace ends[2])
{
  double place = oc_ruler_to_page (ruler, value);

  if (!oc_range_contains (ruler->range, value))
    return FALSE;

  place = oc_painter_snap (painter, place);
  ends[0] = axis == OC_AXIS_X ? (OcPlace){ place, area.y } : (OcPlace){ area.x, place };
  ends[1] = axis == OC_AXIS_X ? (OcPlace){ place, area.y + area.height }
                              : (OcPlace){ area.x + area.width, place };
  return TRUE;
}

void
oc_draw_rule (OcPainter *painter, const OcMark *mark)
{
  OcPen pen = oc_painter_get_pen (painter, &mark->style);
  g_auto (OcPath) path = { 0 };
  OcPlace ends[2];

  if (!find_rule (painter, &painter->rulers[mark->axis], mark->axis,
                  oc_vertex_get (mark->vertices, mark->axis), painter->area, ends))
    return;

  oc_painter_init_path (painter, &path);
  oc_path_add_segment (&path, ends[0], ends[1]);
  oc_label_placer_add_path (painter->placer, &path);

  pen.width =
      oc_painter_get_hairline (painter, mark->style.ink).width * MAX (mark->style.weight, 1);
  oc_painter_set_pen (painter, pen);
  oc_painter_add_line (painter, ends[0], ends[1]);
  cairo_stroke (painter->cr);
}

/* The cursor moves without the labels being placed again, so it passes behind them. */
static void
clip_labels_out (cairo_t *cr, const OcFrame *frame, const OcLook *look)
{
  OcRect all = oc_rect_grow (frame->area, look->font_size);

  cairo_rectangle (cr, all.x, all.y, all.width, all.height);
  for (guint i = 0; i < frame->labels.count; i++)
    {
      OcRect box = frame->labels.boxes[i];

      cairo_rectangle (cr, round (box.x), round (box.y), round (box.width), round (box.height));
    }
  cairo_set_fill_rule (cr, CAIRO_FILL_RULE_EVEN_ODD);
  cairo_clip (cr);
}

void
oc_draw_cursor (cairo_t *cr, const OcFrame *frame, const OcLook *look, double x, double y)
{
  double tip = CURSOR_TIP * look->font_size;
  OcPlace upright[2];
  OcPlace level[2];
  gboolean has_x;
  gboolean has_y;
  OcPainter painter;
  OcPen pen;

  if (frame->three_d)
    return;

  oc_painter_init (&painter, cr, look);
  pen = oc_painter_get_hairline (&painter, OC_INK_CURSOR);
  has_x = find_rule (&painter, &frame->x, OC_AXIS_X, x, frame->area, upright);
  has_y = find_rule (&painter, &frame->y[0], OC_AXIS_Y, y, frame->area, level);

  cairo_save (cr);
  cairo_new_path (cr);
  cairo_save (cr);
  clip_labels_out (cr, frame, look);
  if (has_x)
    oc_painter_add_line (&painter, upright[0], upright[1]);
  if (has_y)
    oc_painter_add_line (&painter, level[0], level[1]);
  oc_painter_set_pen (&painter, pen);
  cairo_stroke (cr);
  cairo_restore (cr);

  if (has_x && has_y)
    {
      cairo_arc (cr, upright[0].x, level[0].y, CROSSHAIR_RADIUS * look->font_size, 0, 2 * G_PI);
      /* An edge of background colour makes it show on any cells. */
      oc_painter_set_pen (&painter,
                          (OcPen){ oc_painter_get_colour (&painter, OC_INK_VEIL), 4 * pen.width });
      cairo_stroke_preserve (cr);
      oc_painter_set_pen (&painter, (OcPen){ pen.colour, 2 * pen.width });
      cairo_stroke (cr);
    }
  else if (has_x)
    {
      oc_painter_set_colour (&painter, pen.colour);
      cairo_move_to (cr, upright[0].x - tip, upright[0].y);
      cairo_rel_line_to (cr, 2 * tip, 0);
      cairo_rel_line_to (cr, -tip, 1.4 * tip);
      cairo_fill (cr);
    }
  cairo_restore (cr);
}
