/* The margins depend on the ticks and the header, and those on the room that the margins leave. So
 * the margins start small and grow until they suffice. */

#include "figure/render/oc-draw-private.h"

#define MOST_ROUNDS 4

/* In font sizes. */
#define LEAST_TOP 0.9
#define LEAST_RIGHT 1.3
#define STRIP_GAP 1.25
#define MARGIN_GRAIN 0.5 /* side margins are multiples of this, so that they seldom change */

static double
round_to_pixels (double length, const OcLook *look)
{
  return round (length * look->scale) / look->scale;
}

/* Widens whichever range has the more room to a unit. */
static void
make_aspect_equal (OcRuler *x, OcRuler *y)
{
  double x_unit = oc_range_span (x->range) / (x->to - x->from);
  double y_unit = oc_range_span (y->range) / (y->from - y->to);
  OcRuler *narrow = x_unit < y_unit ? x : y;
  double extra =
      (MAX (x_unit, y_unit) * fabs (narrow->to - narrow->from) - oc_range_span (narrow->range));

  narrow->range = oc_range_make_drawable (
      (OcRange){ narrow->range.min - extra / 2, narrow->range.max + extra / 2 }, FALSE);
}

/* @ranges has the rulers' ranges and the margins. */
static OcFrame
place_plots (const OcScene *scene, OcFrame ranges, const OcLook *look, double width, double height)
{
  OcFrame frame = ranges;
  OcRect *area = &frame.area;
  double gap;

  area->x = round_to_pixels (frame.margins.left, look);
  area->y = round_to_pixels (frame.margins.top, look);
  area->width = MAX (round_to_pixels (width - frame.margins.right, look) - area->x, 1);
  area->height =
      MAX (round_to_pixels (height - frame.margins.bottom, look) - area->y, 2 * frame.n_strips);
  frame.x.from = area->x;
  frame.x.to = area->x + area->width;

  gap = MIN (STRIP_GAP * look->font_size, area->height / (3 * frame.n_strips));
  for (guint i = 0; i < frame.n_strips; i++)
    {
      double pitch = (area->height + gap) / frame.n_strips;

      frame.y[i].to = round_to_pixels (area->y + i * pitch, look);
      frame.y[i].from = round_to_pixels (area->y + (i + 1) * pitch - gap, look);
    }

  if (scene->equal_aspect && !frame.three_d && !frame.x.logarithmic && !frame.y[0].logarithmic)
    make_aspect_equal (&frame.x, &frame.y[0]);
  return frame;
}

static double
measure_left (const OcScene *scene, const OcFrame *frame, const OcLook *look)
{
  double left = 0;

  for (guint i = 0; i < frame->n_strips; i++)
    {
      const OcAxis *axis = &oc_scene_get_strip (scene, i)->axes[OC_AXIS_Y];
      OcTicks ticks;

      oc_choose_axis_ticks (&ticks, axis, &frame->y[i], OC_TICKS_UPRIGHT, look);
      left = MAX (left, oc_measure_side_axis (&ticks, axis->hidden ? NULL : axis->label,
                                              frame->y[i].from - frame->y[i].to, look));
    }
  return left;
}

static OcMargins
measure_margins (const OcScene *scene, const OcFrame *frame, const OcLook *look)
{
  double em = look->font_size;
  double padding = OC_PAGE_PADDING * em;
  double grain = MARGIN_GRAIN * em;
  OcMargins margins = { padding, padding + oc_measure_colour_bar (scene, frame->area, look),
                        oc_measure_header (scene, frame, look), padding / 2 };

  if (!frame->three_d)
    {
      OcTicks ticks;

      oc_choose_axis_ticks (&ticks, &scene->axes[OC_AXIS_X], &frame->x, OC_TICKS_SIDE_BY_SIDE,
                            look);
      margins.left += measure_left (scene, frame, look);
      margins.right = MAX (margins.right, LEAST_RIGHT * em);
      margins.bottom +=
          MAX (oc_measure_bottom_axis (&ticks, &scene->axes[OC_AXIS_X], look), padding);
    }
  margins.top = MAX (margins.top, LEAST_TOP * em);
  margins.left = ceil (margins.left / grain) * grain;
  margins.right = ceil (margins.right / grain) * grain;
  return margins;
}

/* TRUE if any grew. */
static gboolean
grow_margins (OcMargins *margins, OcMargins least)
{
  gboolean grew = least.left > margins->left || least.right > margins->right
                  || least.top > margins->top || least.bottom > margins->bottom;

  *margins = oc_margins_unite (*margins, least);
  return grew;
}

OcFrame
oc_draw_measure (const OcScene *scene, const OcLook *look, double width, double height)
{
  OcFrame ranges = { .margins = look->margins, .three_d = scene->three_d };
  OcFrame frame;

  ranges.n_strips = scene->three_d ? 1 : oc_scene_get_n_strips (scene);
  ranges.x = (OcRuler){ oc_scene_get_range (scene, OC_AXIS_X), scene->axes[OC_AXIS_X].logarithmic };
  for (guint i = 0; i < ranges.n_strips; i++)
    {
      const OcScene *strip = oc_scene_get_strip (scene, i);

      ranges.y[i] =
          (OcRuler){ oc_scene_get_range (strip, OC_AXIS_Y), strip->axes[OC_AXIS_Y].logarithmic };
    }

  frame = place_plots (scene, ranges, look, width, height);
  for (int round = 0;
       round < MOST_ROUNDS && grow_margins (&ranges.margins, measure_margins (scene, &frame, look));
       round++)
    frame = place_plots (scene, ranges, look, width, height);
  return frame;
}
