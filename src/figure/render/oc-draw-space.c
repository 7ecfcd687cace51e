/* Three dimensions, in parallel projection. The axes' ranges fill a cube from -1 to 1, whose three
 * far faces carry the grid. A surface is painted from the back to the front. */

#include "figure/render/oc-draw-private.h"

#include <stdlib.h>

#define CUBE_HEIGHT 0.82 /* against its width */

/* In font sizes. */
#define SIDE_ROOM 3.4
#define ROOM_BELOW 2.2
#define SHORTEST_LABELLED_EDGE 3

#define AMBIENT_LIGHT 0.68

static void
set_coordinate (OcVertex *vertex, OcAxisId axis, double value)
{
  if (axis == OC_AXIS_Z)
    vertex->z = value;
  else
    *(axis == OC_AXIS_X ? &vertex->x : &vertex->y) = value;
}

/* The size does not depend on the azimuth, so the cube does not pulse as it turns. */
static void
set_up_view (OcPainter *painter)
{
  double azimuth = painter->scene->azimuth * G_PI / 180;
  double elevation = CLAMP (painter->scene->elevation, -90, 90) * G_PI / 180;
  double half_height = G_SQRT2 * fabs (sin (elevation)) + CUBE_HEIGHT * cos (elevation);
  double size = MIN ((painter->area.width / 2 - SIDE_ROOM * painter->em) / G_SQRT2,
                     (painter->area.height - ROOM_BELOW * painter->em) / 2 / half_height);

  size = MAX (size, 1);
  painter->three_d = TRUE;
  painter->centre =
      (OcPlace){ painter->area.x + painter->area.width / 2 + painter->em / 2,
                 painter->area.y + (painter->area.height - ROOM_BELOW * painter->em) / 2 };
  painter->view[0] = (OcVertex){ -size * sin (azimuth), size * cos (azimuth), 0 };
  painter->view[1] =
      (OcVertex){ size * cos (azimuth) * sin (elevation), size * sin (azimuth) * sin (elevation),
                  -size * CUBE_HEIGHT * cos (elevation) };
  painter->view[2] = (OcVertex){ cos (azimuth) * cos (elevation), sin (azimuth) * cos (elevation),
                                 CUBE_HEIGHT * sin (elevation) };
  for (guint axis = 0; axis < OC_N_AXES; axis++)
    painter->rulers[axis] = (OcRuler){ oc_scene_get_range (painter->scene, axis),
                                       painter->scene->axes[axis].logarithmic, -1, 1 };
}

static OcVertex
find_far_corner (const OcPainter *painter)
{
  const OcVertex *eye = &painter->view[2];

  return (OcVertex){ eye->x >= 0 ? -1 : 1, eye->y >= 0 ? -1 : 1, eye->z >= 0 ? -1 : 1 };
}

/* The place of @corner when it is slid along @axis to @value. */
static OcPlace
slide (const OcPainter *painter, OcVertex corner, OcAxisId axis, double value)
{
  set_coordinate (&corner, axis, value);
  return oc_painter_project_cube (painter, corner);
}

/* The line across the two far faces that run along @axis, where it is @value. */
static void
add_grid_line (const OcPainter *painter, OcPath *path, OcAxisId axis, double value)
{
  OcVertex corner = find_far_corner (painter);

  set_coordinate (&corner, axis, value);
  for (guint other = 0; other < OC_N_AXES; other++)
    if (other != axis)
      oc_path_add_segment (path, slide (painter, corner, other, -1),
                           slide (painter, corner, other, 1));
}

/* A corner of the edge that bears the ticks: in front at the bottom, or upright on the left. */
static OcVertex
find_labelled_edge (const OcPainter *painter, OcAxisId axis)
{
  OcVertex far = find_far_corner (painter);
  OcVertex one = { -far.x, far.y, -1 };
  OcVertex other = { far.x, -far.y, -1 };

  if (axis == OC_AXIS_Z)
    return oc_vertex_dot (painter->view[0], one) < oc_vertex_dot (painter->view[0], other) ? one
                                                                                           : other;
  return far.z < 0 ? (OcVertex){ -far.x, -far.y, -1 } : (OcVertex){ far.x, far.y, -1 };
}

/* Writes @text beyond @at in the direction @out, and returns TRUE, unless something is there. */
static gboolean
write_beyond (OcPainter *painter, OcLettering text, OcPlace at, OcPlace out, double gap, OcInk ink)
{
  OcRect box = oc_lettering_measure (text, painter->look);
  gboolean turned = fabs (out.y) < 0.01 && box.width > SIDE_ROOM * painter->em && text.size == 0;
  double distance;

  if (turned)
    box = (OcRect){ 0, 0, box.height, box.width };
  distance = gap + (fabs (out.x) * box.width + fabs (out.y) * box.height) / 2;
  box.x = at.x + out.x * distance - box.width / 2;
  box.y = at.y + out.y * distance - box.height / 2;
  box.x = CLAMP (box.x, painter->area.x, painter->area.x + painter->area.width - box.width - 1e-6);
  box.y = MIN (box.y, painter->area.y + painter->area.height - box.height - 1e-6);
  if (!oc_label_placer_choose (painter->placer, &box, 1, &box))
    return FALSE;
  oc_painter_write (painter, text, box, ink, turned);
  return TRUE;
}

static void
draw_axis (OcPainter *painter, OcAxisId axis, OcPath *grid, OcPath *edges)
{
  OcVertex corner = find_labelled_edge (painter, axis);
  OcPlace from = slide (painter, corner, axis, -1);
  OcPlace to = slide (painter, corner, axis, 1);
  OcPlace middle = oc_place_towards (from, to, 0.5);
  double length = oc_place_distance (from, to);
  double tick = OC_TICK_LENGTH * painter->em;
  double gap = tick + OC_TICK_GAP * painter->em;
  OcRuler ruler = painter->rulers[axis];
  g_autofree char *title = NULL;
  OcLettering heading;
  OcPlace out;
  OcTicks ticks;

  add_grid_line (painter, edges, axis, -1);
  add_grid_line (painter, edges, axis, 1);
  if (length < SHORTEST_LABELLED_EDGE * painter->em)
    return;

  out = (OcPlace){ (to.y - from.y) / length, (from.x - to.x) / length };
  if (out.x * (middle.x - painter->centre.x) + out.y * (middle.y - painter->centre.y) < 0)
    out = (OcPlace){ -out.x, -out.y };

  ruler.from = 0;
  ruler.to = length;
  oc_choose_axis_ticks (&ticks, &painter->scene->axes[axis], &ruler,
                        axis == OC_AXIS_Z ? OC_TICKS_UPRIGHT : OC_TICKS_SIDE_BY_SIDE,
                        painter->look);
  for (guint i = 0; i < ticks.count; i++)
    if (ticks.ticks[i].label[0] != '\0')
      {
        double value = oc_ruler_to_page (&painter->rulers[axis], ticks.ticks[i].value);
        OcPlace at = slide (painter, corner, axis, value);

        add_grid_line (painter, grid, axis, value);
        oc_path_add_segment (edges, at, (OcPlace){ at.x + out.x * tick, at.y + out.y * tick });
        write_beyond (painter, (OcLettering){ ticks.ticks[i].label, OC_SMALL_TEXT }, at, out, gap,
                      oc_get_tick_ink (painter));
      }

  title = oc_ticks_dup_title (&ticks, painter->scene->axes[axis].label);
  gap += fabs (out.x) * ticks.widest + (fabs (out.y) * OC_LINE_HEIGHT + OC_TITLE_GAP) * painter->em;
  heading = (OcLettering){ title, .max_width = length };

  /* Long numbers may leave no room beside the upright axis. */
  if (!write_beyond (painter, heading, middle, out, gap, OC_INK_TEXT) && axis == OC_AXIS_Z)
    write_beyond (painter, heading, to, (OcPlace){ 0, -1 }, 2 * tick, OC_INK_TEXT);
}

void
oc_draw_cube (OcPainter *painter)
{
  g_auto (OcPath) grid = { 0 };
  g_auto (OcPath) edges = { 0 };
  OcPen faint = oc_painter_get_hairline (painter, OC_INK_FIELD);

  set_up_view (painter);
  oc_painter_init_path (painter, &grid);
  oc_painter_init_path (painter, &edges);
  for (guint axis = 0; axis < OC_N_AXES; axis++)
    draw_axis (painter, axis, &grid, &edges);

  faint.colour.alpha = 0.35;
  oc_painter_stroke (painter, &grid, faint);
  oc_painter_stroke (painter, &edges, oc_painter_get_hairline (painter, OC_INK_FIELD));
}

typedef struct
{
  double depth;
  gsize corner; /* the index of its first vertex */
} Facet;

static int
compare_facets (const void *a, const void *b)
{
  const Facet *one = a;
  const Facet *other = b;

  if (one->depth != other->depth)
    return one->depth < other->depth ? -1 : 1;
  return one->corner < other->corner ? -1 : 1;
}

/* How squarely a facet faces a light above the viewer's left shoulder, from 0 to 1. */
static double
find_lighting (const OcPainter *painter, const OcVertex corners[4])
{
  OcVertex u = { corners[2].x - corners[0].x, corners[2].y - corners[0].y,
                 corners[2].z - corners[0].z };
  OcVertex v = { corners[3].x - corners[1].x, corners[3].y - corners[1].y,
                 corners[3].z - corners[1].z };
  OcVertex normal = { u.y * v.z - u.z * v.y, u.z * v.x - u.x * v.z, u.x * v.y - u.y * v.x };
  const OcVertex *eye = &painter->view[2];
  OcVertex light = { eye->x + 0.5 * eye->y, eye->y - 0.5 * eye->x, eye->z + 1 };

  return fabs (oc_vertex_dot (normal, light))
         / sqrt (oc_vertex_dot (normal, normal) * oc_vertex_dot (light, light) + G_MINDOUBLE);
}

static OcColour
colour_facet (const OcPainter *painter, const OcMark *mark, gsize corner, const OcVertex corners[4])
{
  OcColourScale scale = painter->scene->scale;
  double height = (corners[0].z + corners[1].z + corners[2].z + corners[3].z) / 4;
  double light = AMBIENT_LIGHT + (1 - AMBIENT_LIGHT) * find_lighting (painter, corners);
  OcColour colour;

  if (!oc_range_is_set (scale.range))
    scale.range = painter->rulers[OC_AXIS_Z].range;
  colour = oc_theme_get_scale_colour (
      painter->look->theme, scale.kind,
      oc_colour_scale_locate (&scale, oc_ruler_to_data (&painter->rulers[OC_AXIS_Z], height)));
  if (mark->inks != NULL)
    {
      OcColour over = oc_painter_get_colour (painter, mark->inks[corner]);

      colour = oc_colour_mix (colour, over, over.alpha);
    }
  return (OcColour){ colour.red * light, colour.green * light, colour.blue * light, 1 };
}

/* Moves each corner out from the middle by most of a pixel, so that no seams show. */
static void
trace_facet (OcPainter *painter, const OcPlace places[4])
{
  OcPlace middle = oc_place_towards (oc_place_towards (places[0], places[2], 0.5),
                                     oc_place_towards (places[1], places[3], 0.5), 0.5);

  for (int i = 0; i < 4; i++)
    {
      double pixels = oc_place_distance (middle, places[i]) * painter->look->scale;
      OcPlace place = oc_place_towards (middle, places[i], 1 + 1.5 / MAX (pixels, 1));

      cairo_line_to (painter->cr, place.x, place.y);
    }
}

static void
draw_facet (OcPainter *painter, const OcMark *mark, gsize corner)
{
  guint columns = mark->grid.columns;
  gsize indices[4] = { corner, corner + 1, corner + columns + 1, corner + columns };
  OcVertex corners[4];
  OcPlace places[4];

  for (int i = 0; i < 4; i++)
    {
      if (isnan (oc_painter_project (painter, &mark->vertices[indices[i]]).x))
        return;
      corners[i] = oc_painter_to_cube (painter, &mark->vertices[indices[i]]);
      places[i] = oc_painter_project_cube (painter, corners[i]);
    }

  oc_label_placer_add_place (painter->placer, places[0]);
  oc_painter_set_colour (painter, colour_facet (painter, mark, corner, corners));
  trace_facet (painter, places);
  cairo_fill (painter->cr);
}

void
oc_draw_surface (OcPainter *painter, const OcMark *mark)
{
  g_autofree Facet *facets = g_new (Facet, mark->n_vertices + 1);
  gboolean needs_layer = painter->is_vector && oc_painter_prefers_pixels (painter, G_MAXSIZE);
  guint columns = mark->grid.columns;
  gsize count = 0;

  /* Over a height field, what is nearer in plan is in front, whatever its height. */
  for (gsize i = 0; i + columns < mark->n_vertices; i++)
    if (i % columns + 1 < columns)
      {
        OcVertex plan = oc_painter_to_cube (painter, &mark->vertices[i]);

        plan.z = 0;
        facets[count] = (Facet){ oc_vertex_dot (painter->view[2], plan), i };
        count += isfinite (facets[count].depth) ? 1 : 0;
      }
  qsort (facets, count, sizeof *facets, compare_facets);

  oc_painter_flush (painter);
  if (needs_layer)
    oc_painter_begin_layer (painter);
  for (gsize i = 0; i < count; i++)
    draw_facet (painter, mark, facets[i].corner);
  if (needs_layer)
    oc_painter_end_layer (painter);
}
