#include "figure/oc-draw-private.h"

/* In line widths. */
#define HALO_WIDTH 1.7
#define VERTEX_DOT 2.7
#define LARGEST_DOT 4.2
#define SMALLEST_DOT 1.0
#define ARROWHEAD_LENGTH 5.2
#define ARROWHEAD_WIDTH 4.2

/* In font sizes. */
#define SAME_DOT (1 / 24.0) /* dots closer than this are drawn once */
#define FIRST_ARROWHEAD 4.5
#define ARROWHEAD_SPACING 17.0
#define LONGEST_FIELD_ARROW 1.35

#define MOST_ARROWHEADS 3
#define AREA_OPACITY 0.2
#define FAR_OFF_PAGE 2e4 /* cairo's fixed-point numbers overflow not far beyond */

/* The visible places of a mark's vertices, without those that would not show as separate dots. */
static GArray *
find_distinct_places (const OcCanvas *canvas, const OcMark *mark)
{
  OcRect area = canvas->area;
  double fineness = 1 / (SAME_DOT * canvas->em);
  gsize columns = area.width * fineness + 1;
  gsize rows = area.height * fineness + 1;
  g_autofree guint8 *seen = g_malloc0 (columns * rows / 8 + 1);
  GArray *places = g_array_new (FALSE, FALSE, sizeof (OcPlace));

  for (gsize i = 0; i < mark->n_vertices; i++)
    {
      OcPlace place = oc_canvas_project (canvas, &mark->vertices[i]);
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
draw_dots (OcCanvas *canvas, const GArray *places, OcColour colour, double diameter)
{
  OcStencil *stencil = NULL;

  /* In a vector file a dot takes two vertices. */
  if (oc_canvas_prefers_pixels (canvas, 2 * (gsize) places->len))
    stencil = oc_canvas_get_stencil (canvas, colour);
  else
    oc_canvas_set_pen (canvas, (OcPen){ colour, diameter });

  for (guint i = 0; i < places->len; i++)
    {
      OcPlace place = g_array_index (places, OcPlace, i);

      oc_clutter_add_place (canvas->clutter, place);
      if (stencil != NULL)
        oc_stencil_add_segment (stencil, place, place, diameter, 1);
      else
        oc_canvas_add_line (canvas, place, place);
    }
  if (stencil == NULL)
    cairo_stroke (canvas->cr);
}

/* The size falls smoothly with the number, so that it does not flicker during a drag. */
static double
size_dots (guint count)
{
  return CLAMP (7.5 * pow (count, -0.22), SMALLEST_DOT, LARGEST_DOT);
}

void
oc_draw_cloud (OcCanvas *canvas, const OcMark *mark)
{
  g_autoptr (GArray) places = find_distinct_places (canvas, mark);
  OcPen pen = oc_canvas_get_pen (canvas, &mark->style);
  double size = size_dots (places->len);

  /* A transient's few dots should not outweigh the many that it settles on. */
  if (mark->style.faint)
    size = MIN (size, VERTEX_DOT);
  draw_dots (canvas, places, pen.colour, pen.width * size);
}

static void
draw_arrowhead (OcCanvas *canvas, OcPlace from, OcPlace to, double fraction, OcPen pen)
{
  double unit = MAX (pen.width, canvas->look->line_width) / oc_place_distance (from, to);
  OcPlace at = oc_place_towards (from, to, fraction);
  OcPlace along = { (to.x - from.x) * unit, (to.y - from.y) * unit };

  oc_canvas_set_colour (canvas, pen.colour);
  cairo_save (canvas->cr);
  cairo_transform (canvas->cr,
                   &(cairo_matrix_t){ along.x, along.y, -along.y, along.x, at.x, at.y });
  cairo_move_to (canvas->cr, ARROWHEAD_LENGTH / 2, 0);
  cairo_line_to (canvas->cr, -ARROWHEAD_LENGTH / 2, ARROWHEAD_WIDTH / 2);
  cairo_line_to (canvas->cr, -ARROWHEAD_LENGTH / 4, 0);
  cairo_line_to (canvas->cr, -ARROWHEAD_LENGTH / 2, -ARROWHEAD_WIDTH / 2);
  cairo_restore (canvas->cr);
  cairo_fill (canvas->cr);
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
draw_arrowheads (OcCanvas *canvas, const OcPath *path, OcPen pen)
{
  const OcPlace *places = (const OcPlace *) path->places->data;
  double ahead = MIN (FIRST_ARROWHEAD * canvas->em, measure_path (path) / 2);
  guint drawn = 0;

  if (ahead < canvas->em)
    return;

  for (guint i = 0; i + 1 < path->places->len && drawn < MOST_ARROWHEADS; i++)
    {
      double length = oc_place_distance (places[i], places[i + 1]);

      if (isnan (length))
        continue;
      if (length > ahead)
        {
          draw_arrowhead (canvas, places[i], places[i + 1], ahead / length, pen);
          ahead = length + ARROWHEAD_SPACING * canvas->em;
          drawn++;
        }
      ahead -= length;
    }
}

/* As the steps of a map crowd together, the line that joins them fades and their dots shrink: a
 * solid block of zigzags would hide the bands and cycles that the dots show. */
static void
draw_dotted_line (OcCanvas *canvas, const OcMark *mark, const OcPath *path, OcPen pen)
{
  g_autoptr (GArray) places = find_distinct_places (canvas, mark);
  double cover = measure_path (path) * pen.width / (canvas->area.width * canvas->area.height);
  double room = canvas->area.width / MAX (places->len, 1) / pen.width;
  double crowding = CLAMP (cover / 0.15, 0, 1) * CLAMP (1.25 - room / 4, 0, 1);
  OcPen line = pen;

  line.width *= 0.8 - 0.2 * crowding;
  line.colour.alpha *= 0.85 - 0.62 * crowding;
  oc_canvas_stroke (canvas, path, line);
  draw_dots (canvas, places, pen.colour, pen.width * CLAMP (1 + 0.5 * room, 1, VERTEX_DOT));
}

void
oc_draw_line (OcCanvas *canvas, const OcMark *mark)
{
  OcPen pen = oc_canvas_get_pen (canvas, &mark->style);
  g_auto (OcPath) path = { 0 };

  oc_canvas_init_path (canvas, &path);
  for (gsize i = 0; i < mark->n_vertices; i++)
    oc_path_add (&path, oc_canvas_project (canvas, &mark->vertices[i]));
  oc_path_break (&path);
  oc_clutter_add_path (canvas->clutter, &path);

  if (mark->style.halo)
    oc_canvas_stroke (canvas, &path,
                      (OcPen){ oc_canvas_get_colour (canvas, OC_INK_PAPER),
                               pen.width + HALO_WIDTH * canvas->look->line_width });
  if (mark->style.dots)
    draw_dotted_line (canvas, mark, &path, pen);
  else
    oc_canvas_stroke (canvas, &path, pen);
  if (mark->style.arrows)
    draw_arrowheads (canvas, &path, pen);
}

OcColour
oc_get_area_colour (const OcCanvas *canvas, OcInk ink)
{
  OcColour colour = oc_canvas_get_colour (canvas, ink);

  if (colour.alpha == 1)
    colour.alpha = AREA_OPACITY;
  return colour;
}

static void
fill_polygon (OcCanvas *canvas, const OcVertex *vertices, gsize count)
{
  OcRect clip = oc_rect_grow (canvas->area, FAR_OFF_PAGE);

  cairo_new_sub_path (canvas->cr);
  for (gsize i = 0; i < count; i++)
    {
      OcPlace place = oc_canvas_project (canvas, &vertices[i]);

      if (!isnan (place.x) && !isnan (place.y))
        cairo_line_to (canvas->cr, CLAMP (place.x, clip.x, clip.x + clip.width),
                       CLAMP (place.y, clip.y, clip.y + clip.height));
    }
}

void
oc_draw_area (OcCanvas *canvas, const OcMark *mark)
{
  gsize first = 0;

  oc_canvas_set_colour (canvas, oc_get_area_colour (canvas, mark->style.ink));
  for (gsize i = 0; i <= mark->n_vertices; i++)
    if (i == mark->n_vertices || isnan (mark->vertices[i].x) || isnan (mark->vertices[i].y))
      {
        fill_polygon (canvas, mark->vertices + first, i - first);
        first = i + 1;
      }
  cairo_fill (canvas->cr);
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
oc_draw_arrows (OcCanvas *canvas, const OcMark *mark)
{
  OcPen pen = oc_canvas_get_pen (canvas, &mark->style);
  double spacing = sqrt (2 * canvas->area.width * canvas->area.height / MAX (mark->n_vertices, 1));
  double half = MIN (0.55 * spacing, LONGEST_FIELD_ARROW * canvas->em) / 2;
  g_auto (OcPath) path = { 0 };

  oc_canvas_init_path (canvas, &path);
  for (gsize i = 0; i < mark->n_vertices; i += 2)
    {
      const OcVertex *at = &mark->vertices[i];
      double dx = at[1].x * get_stretch (&canvas->rulers[OC_AXIS_X], at->x);
      double dy = at[1].y * get_stretch (&canvas->rulers[OC_AXIS_Y], at->y);
      double length = hypot (dx, dy);

      if (length > 0 && isfinite (length))
        add_arrow (&path, oc_canvas_project (canvas, at),
                   (OcPlace){ dx / length * half, dy / length * half });
    }

  pen.width *= 0.65;
  oc_canvas_stroke (canvas, &path, pen);
}
