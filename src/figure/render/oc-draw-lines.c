#include "figure/render/oc-draw-private.h"

/* In line widths. */
#define HALO_WIDTH 1.7
#define VERTEX_DOT 2.7
#define LARGEST_DOT 4.2
#define SMALLEST_DOT 0.8
#define ARROWHEAD_LENGTH 5.2
#define ARROWHEAD_WIDTH 4.2

/* In font sizes. */
#define SAME_DOT (1 / 24.0) /* dots closer than this are drawn once */
#define FIRST_ARROWHEAD 4.5
#define ARROWHEAD_SPACING 17.0
#define LONGEST_FIELD_ARROW 1.35

#define EASY_COVER 0.15
#define THINNEST_LINE 0.2 /* of the usual width */
#define THINNEST_PIXELS 0.85
#define MOST_ARROWHEADS 3
#define MOST_LONE_DOTS 64
#define AREA_OPACITY 0.2
#define FAR_OFF_PAGE 2e4 /* cairo's fixed-point numbers overflow not far beyond */

/* The visible places of a mark's vertices, without those that would not show as separate dots. */
static GArray *
find_distinct_places (const OcPainter *painter, const OcMark *mark)
{
  OcRect area = painter->area;
  double fineness = 1 / (SAME_DOT * painter->em);
  gsize columns = area.width * fineness + 1;
  gsize rows = area.height * fineness + 1;
  g_autofree guint8 *seen = g_malloc0 (columns * rows / 8 + 1);
  GArray *places = g_array_new (FALSE, FALSE, sizeof (OcPlace));

  for (gsize i = 0; i < mark->n_vertices; i++)
    {
      OcPlace place = oc_painter_project (painter, &mark->vertices[i]);
      gsize cell;

      if (!oc_rect_contains (area, place.x, place.y))
        continue;
      cell = MIN ((gsize) ((place.y - area.y) * fineness), rows - 1) * columns
             + MIN ((gsize) ((place.x - area.x) * fineness), columns - 1);
      if (seen[cell / 8] & 1 << cell % 8)
        continue;
      seen[cell / 8] |= 1 << cell % 8;
      g_array_append_val (places, place);
    }
  return places;
}

static void
draw_dots (OcPainter *painter, const GArray *places, OcColour colour, double diameter)
{
  OcCoverageMask *mask = NULL;

  /* In a vector file a dot takes two vertices. */
  if (oc_painter_prefers_pixels (painter, 2 * (gsize) places->len))
    mask = oc_painter_get_mask (painter, colour);
  else
    oc_painter_set_pen (painter, (OcPen){ colour, diameter });

  for (guint i = 0; i < places->len; i++)
    {
      OcPlace place = g_array_index (places, OcPlace, i);

      if (places->len <= MOST_LONE_DOTS && colour.alpha == 1)
        oc_label_placer_add_lone_dot (painter->placer, place);
      else
        oc_label_placer_add_place (painter->placer, place);
      if (mask != NULL)
        oc_coverage_mask_add_segment (mask, place, place, diameter);
      else
        oc_painter_add_line (painter, place, place);
    }
  if (mask == NULL)
    cairo_stroke (painter->cr);
}

void
oc_draw_cloud (OcPainter *painter, const OcMark *mark)
{
  g_autoptr (GArray) places = find_distinct_places (painter, mark);
  OcPen pen = oc_painter_get_pen (painter, &mark->style);
  /* The size falls smoothly with the number, so that it does not flicker during a drag. */
  double size = CLAMP (7.5 * pow (places->len, -0.22), SMALLEST_DOT, LARGEST_DOT);

  /* A transient's few dots should not outweigh the many that it settles on. */
  if (mark->style.faint)
    size = MIN (size, VERTEX_DOT);
  draw_dots (painter, places, pen.colour, pen.width * size);
}

static void
draw_arrowhead (OcPainter *painter, OcPlace from, OcPlace to, double fraction, OcPen pen)
{
  double unit = MAX (pen.width, painter->look->line_width) / oc_place_distance (from, to);
  OcPlace at = oc_place_towards (from, to, fraction);
  OcPlace along = { (to.x - from.x) * unit, (to.y - from.y) * unit };

  oc_painter_set_colour (painter, pen.colour);
  cairo_save (painter->cr);
  cairo_transform (painter->cr,
                   &(cairo_matrix_t){ along.x, along.y, -along.y, along.x, at.x, at.y });
  cairo_move_to (painter->cr, ARROWHEAD_LENGTH / 2, 0);
  cairo_line_to (painter->cr, -ARROWHEAD_LENGTH / 2, ARROWHEAD_WIDTH / 2);
  cairo_line_to (painter->cr, -ARROWHEAD_LENGTH / 4, 0);
  cairo_line_to (painter->cr, -ARROWHEAD_LENGTH / 2, -ARROWHEAD_WIDTH / 2);
  cairo_restore (painter->cr);
  cairo_fill (painter->cr);
}

static double
measure_path (const OcPath *path)
{
  const OcPlace *places = (const OcPlace *) path->places->data;
  double total = 0;

  for (guint i = 0; i + 1 < path->places->len; i++)
    if (!isnan (places[i].x) && !isnan (places[i + 1].x))
      total += oc_place_distance (places[i], places[i + 1]);
  return total;
}

static void
draw_arrowheads (OcPainter *painter, const OcPath *path, OcPen pen)
{
  const OcPlace *places = (const OcPlace *) path->places->data;
  double ahead = MIN (FIRST_ARROWHEAD * painter->em, measure_path (path) / 2);
  guint drawn = 0;

  if (ahead < painter->em)
    return;

  for (guint i = 0; i + 1 < path->places->len && drawn < MOST_ARROWHEADS; i++)
    {
      double length = oc_place_distance (places[i], places[i + 1]);

      if (isnan (length))
        continue;
      if (length > ahead)
        {
          draw_arrowhead (painter, places[i], places[i + 1], ahead / length, pen);
          ahead = length + ARROWHEAD_SPACING * painter->em;
          drawn++;
        }
      ahead -= length;
    }
}

/* How many times over a path's ink would cover the plot. */
static double
measure_cover (const OcPainter *painter, const OcPath *path, OcPen pen)
{
  return measure_path (path) * pen.width / (painter->area.width * painter->area.height);
}

/* A long orbit is drawn finer, so that its turns show and it does not fill in. */
static OcPen
thin_pen (const OcPainter *painter, const OcPath *path, OcPen pen)
{
  double factor = CLAMP (EASY_COVER / measure_cover (painter, path, pen), THINNEST_LINE, 1);

  pen.width = MAX (pen.width * factor, MIN (pen.width, THINNEST_PIXELS / painter->look->scale));
  return pen;
}

/* As the steps of a map crowd together, the line that joins them fades and their dots shrink: a
 * solid block of zigzags would hide the bands and cycles that the dots show. */
static void
draw_dotted_line (OcPainter *painter, const OcMark *mark, const OcPath *path, OcPen pen)
{
  g_autoptr (GArray) places = find_distinct_places (painter, mark);
  double cover = measure_cover (painter, path, pen);
  double room = painter->area.width / MAX (places->len, 1) / pen.width;
  double crowding = CLAMP (cover / 0.7, 0, 1) * CLAMP (1.25 - room / 4, 0, 1);
  OcPen line = pen;

  line.width *= 0.8 - 0.2 * crowding;
  line.colour.alpha *= 0.85 - 0.62 * crowding;
  oc_painter_stroke (painter, path, line);
  draw_dots (painter, places, pen.colour, pen.width * CLAMP (1 + 0.5 * room, 1, VERTEX_DOT));
}

void
oc_draw_line (OcPainter *painter, const OcMark *mark)
{
  OcPen pen = oc_painter_get_pen (painter, &mark->style);
  g_auto (OcPath) path = { 0 };

  oc_painter_init_path (painter, &path);
  for (gsize i = 0; i < mark->n_vertices; i++)
    oc_path_add (&path, oc_painter_project (painter, &mark->vertices[i]));
  oc_path_break (&path);
  oc_label_placer_add_path (painter->placer, &path);

  if (mark->style.halo)
    oc_painter_stroke (painter, &path,
                       (OcPen){ oc_painter_get_colour (painter, OC_INK_PAPER),
                                pen.width + HALO_WIDTH * painter->look->line_width });
  if (mark->style.dots)
    draw_dotted_line (painter, mark, &path, pen);
  else
    oc_painter_stroke (painter, &path, thin_pen (painter, &path, pen));
  if (mark->style.arrows)
    draw_arrowheads (painter, &path, pen);
}

void
oc_draw_area (OcPainter *painter, const OcMark *mark)
{
  OcRect clip = oc_rect_grow (painter->area, FAR_OFF_PAGE);
  OcColour colour = oc_painter_get_colour (painter, mark->style.ink);

  colour.alpha *= AREA_OPACITY;
  oc_painter_set_colour (painter, colour);
  for (gsize i = 0; i < mark->n_vertices; i++)
    {
      OcPlace place = oc_rect_find_nearest (clip, oc_painter_project (painter, &mark->vertices[i]));

      if (!isnan (place.x) && !isnan (place.y))
        cairo_line_to (painter->cr, place.x, place.y);
    }
  cairo_fill (painter->cr);
}

/* Page units to a unit of data, at @value. */
static double
get_stretch (const OcRuler *ruler, double value)
{
  double length = ruler->to - ruler->from;

  if (ruler->logarithmic)
    return length / (log (ruler->range.max) - log (ruler->range.min)) / value;
  return length / oc_range_span (ruler->range);
}

static void
add_arrow (OcPath *path, OcPlace at, OcPlace half)
{
  const double back = 0.62;
  const double aside = 0.32;
  OcPlace tip = { at.x + half.x, at.y + half.y };

  oc_path_add_segment (path, (OcPlace){ at.x - half.x, at.y - half.y }, tip);
  for (int side = -1; side <= 1; side += 2)
    oc_path_add_segment (path, tip,
                         (OcPlace){ tip.x - back * half.x - side * aside * half.y,
                                    tip.y - back * half.y + side * aside * half.x });
}

void
oc_draw_arrows (OcPainter *painter, const OcMark *mark)
{
  OcPen pen = oc_painter_get_pen (painter, &mark->style);
  double spacing =
      sqrt (2 * painter->area.width * painter->area.height / MAX (mark->n_vertices, 1));
  double half = MIN (0.55 * spacing, LONGEST_FIELD_ARROW * painter->em) / 2;
  g_auto (OcPath) path = { 0 };

  oc_painter_init_path (painter, &path);
  for (gsize i = 0; i < mark->n_vertices; i += 2)
    {
      const OcVertex *at = &mark->vertices[i];
      double dx = at[1].x * get_stretch (&painter->rulers[OC_AXIS_X], at->x);
      double dy = at[1].y * get_stretch (&painter->rulers[OC_AXIS_Y], at->y);
      double length = hypot (dx, dy);

      if (length > 0 && isfinite (length))
        add_arrow (&path, oc_painter_project (painter, at),
                   (OcPlace){ dx / length * half, dy / length * half });
    }

  pen.width *= 0.65;
  oc_painter_stroke (painter, &path, pen);
}
