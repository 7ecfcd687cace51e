#include "figure/render/oc-scene.h"

#include <float.h>

#define AXIS_MARGIN 0.04      /* of the extent, at each end */
#define LARGEST_ON_AXIS 1e300 /* so that a span is finite */
#define SMALLEST_SPAN 1e-300  /* so that its inverse is too */
#define FINEST_ZOOM (16 * DBL_EPSILON)

static void
clear_mark (gpointer data)
{
  OcMark *mark = data;

  g_free ((char *) mark->style.key);
  g_free (mark->label);
  g_free (mark->vertices);
  g_free (mark->counts);
  g_free (mark->values);
  g_free (mark->inks);
}

static void
clear_key (gpointer data)
{
  OcKey *key = data;

  g_free ((char *) key->style.key);
}

void
oc_scene_free (OcScene *self)
{
  g_free (self->title);
  g_free (self->status);
  g_free (self->summary);
  g_free (self->message);
  g_free (self->scale.label);
  for (guint axis = 0; axis < OC_N_AXES; axis++)
    g_free (self->axes[axis].label);
  g_array_unref (self->marks);
  g_array_unref (self->keys);
  g_ptr_array_unref (self->strips);
  g_free (self);
}

OcScene *
oc_scene_new (void)
{
  OcScene *self = g_new0 (OcScene, 1);

  for (guint axis = 0; axis < OC_N_AXES; axis++)
    self->axes[axis].range = OC_RANGE_UNSET;
  self->scale.range = OC_RANGE_UNSET;
  self->marks = g_array_new (FALSE, FALSE, sizeof (OcMark));
  self->keys = g_array_new (FALSE, FALSE, sizeof (OcKey));
  self->strips = g_ptr_array_new_with_free_func ((GDestroyNotify) oc_scene_free);
  g_array_set_clear_func (self->marks, clear_mark);
  g_array_set_clear_func (self->keys, clear_key);
  return self;
}

OcScene *
oc_scene_add_strip (OcScene *self)
{
  OcScene *strip;

  g_return_val_if_fail (oc_scene_get_n_strips (self) < OC_MAX_STRIPS, self);

  strip = oc_scene_new ();
  g_ptr_array_add (self->strips, strip);
  return strip;
}

const OcScene *
oc_scene_get_strip (const OcScene *self, guint index)
{
  return index == 0 ? self : g_ptr_array_index (self->strips, index - 1);
}

guint
oc_scene_get_n_strips (const OcScene *self)
{
  return self->strips->len + 1;
}

static void
add_key (OcScene *self, OcKeyKind kind, OcShape shape, OcStyle style)
{
  OcKey key = { kind, style, shape };

  if (style.key == NULL)
    return;
  for (guint i = 0; i < self->keys->len; i++)
    if (g_str_equal (g_array_index (self->keys, OcKey, i).style.key, style.key))
      return;

  key.style.key = g_strdup (style.key);
  g_array_append_val (self->keys, key);
}

void
oc_scene_add_line_key (OcScene *self, OcStyle style)
{
  add_key (self, OC_KEY_LINE, OC_SHAPE_DOT, style);
}

void
oc_scene_add_patch_key (OcScene *self, OcInk ink, const char *text)
{
  add_key (self, OC_KEY_PATCH, OC_SHAPE_DOT, (OcStyle){ ink, .key = text });
}

/* The mark is lent until the next is added. */
static OcMark *
add_mark (OcScene *self, OcMarkKind kind, gsize n_vertices, const char *label, OcStyle style)
{
  OcMark mark = { .kind = kind, .style = style, .n_vertices = n_vertices };

  mark.style.key = g_strdup (style.key);
  mark.label = g_strdup (label);
  mark.vertices = g_new (OcVertex, n_vertices);
  g_array_append_val (self->marks, mark);
  return &g_array_index (self->marks, OcMark, self->marks->len - 1);
}

static inline OcVertex
get_point (const OcCoordinates *points, gsize index)
{
  gsize stride = MAX (points->stride, 1);
  gsize x_stride = points->x_stride > 0 ? points->x_stride : stride;

  return (OcVertex){
    points->x[index * x_stride],
    points->y[index * stride],
    points->z != NULL ? points->z[index * stride] : 0,
  };
}

static void
add_points (OcScene *self, OcMarkKind kind, const OcCoordinates *points, OcStyle style)
{
  OcMark *mark = add_mark (self, kind, points->count, NULL, style);

  for (gsize i = 0; i < points->count; i++)
    mark->vertices[i] = get_point (points, i);
}

void
oc_scene_add_line (OcScene *self, OcCoordinates points, OcStyle style)
{
  add_points (self, OC_MARK_LINE, &points, style);
  oc_scene_add_line_key (self, style);
}

void
oc_scene_add_cloud (OcScene *self, OcCoordinates points, OcStyle style)
{
  add_points (self, OC_MARK_CLOUD, &points, style);
  add_key (self, OC_KEY_MARKER, OC_SHAPE_DOT, style);
}

void
oc_scene_add_marker (OcScene *self, OcVertex at, OcShape shape, const char *label, OcStyle style)
{
  OcMark *mark = add_mark (self, OC_MARK_MARKER, 1, label, style);

  mark->shape = shape;
  mark->vertices[0] = at;
  add_key (self, OC_KEY_MARKER, shape, style);
}

void
oc_scene_add_area (OcScene *self, OcCoordinates outline, OcInk ink)
{
  add_points (self, OC_MARK_AREA, &outline, (OcStyle){ ink });
}

void
oc_scene_add_arrows (OcScene *self, OcCoordinates places, OcCoordinates directions, OcStyle style)
{
  gsize count = MIN (places.count, directions.count);
  OcMark *mark = add_mark (self, OC_MARK_ARROWS, 2 * count, NULL, style);

  for (gsize i = 0; i < count; i++)
    {
      mark->vertices[2 * i] = get_point (&places, i);
      mark->vertices[2 * i + 1] = get_point (&directions, i);
    }
  oc_scene_add_line_key (self, style);
}

void
oc_scene_add_band (OcScene *self, OcRange range, const char *label, OcInk ink)
{
  OcMark *mark = add_mark (self, OC_MARK_BAND, 2, label, (OcStyle){ ink });

  mark->vertices[0] = (OcVertex){ range.min, NAN, NAN };
  mark->vertices[1] = (OcVertex){ range.max, NAN, NAN };
}

void
oc_scene_add_rule (OcScene *self, OcAxisId axis, double value, OcStyle style)
{
  OcMark *mark = add_mark (self, OC_MARK_RULE, 1, NULL, style);

  mark->axis = axis;
  mark->vertices[0] =
      axis == OC_AXIS_X ? (OcVertex){ value, NAN, NAN } : (OcVertex){ NAN, value, NAN };
  oc_scene_add_line_key (self, style);
}

void
oc_scene_add_note (OcScene *self, OcVertex at, const char *text, OcInk ink)
{
  add_mark (self, OC_MARK_NOTE, 1, text, (OcStyle){ ink })->vertices[0] = at;
}

static gsize
count_cells (OcGrid grid)
{
  return (gsize) grid.columns * grid.rows;
}

void
oc_scene_add_density (OcScene *self, OcGrid grid, const guint32 *counts, OcStyle style)
{
  OcMark *mark = add_mark (self, OC_MARK_DENSITY, 0, NULL, style);

  mark->grid = grid;
  mark->counts = g_memdup2 (counts, count_cells (grid) * sizeof *counts);
  add_key (self, OC_KEY_MARKER, OC_SHAPE_DOT, style);
}

void
oc_scene_add_categories (OcScene *self, OcGrid grid, const OcInk *inks)
{
  OcMark *mark = add_mark (self, OC_MARK_CATEGORIES, 0, NULL, (OcStyle){ 0 });

  mark->grid = grid;
  mark->inks = g_memdup2 (inks, count_cells (grid) * sizeof *inks);
}

void
oc_scene_add_scalars (OcScene *self, OcGrid grid, const float *values)
{
  OcMark *mark = add_mark (self, OC_MARK_SCALARS, 0, NULL, (OcStyle){ 0 });

  mark->grid = grid;
  mark->values = g_memdup2 (values, count_cells (grid) * sizeof *values);
}

void
oc_scene_add_surface (OcScene *self, OcGrid grid, const double *heights, const OcInk *inks)
{
  OcMark *mark = add_mark (self, OC_MARK_SURFACE, count_cells (grid), NULL, (OcStyle){ 0 });

  mark->grid = grid;
  mark->inks = g_memdup2 (inks, count_cells (grid) * sizeof *inks);
  for (gsize i = 0; i < mark->n_vertices; i++)
    mark->vertices[i] = (OcVertex){
      oc_range_sample (grid.x, i % grid.columns, grid.columns, self->axes[OC_AXIS_X].logarithmic),
      oc_range_sample (grid.y, i / grid.columns, grid.rows, self->axes[OC_AXIS_Y].logarithmic),
      heights[i],
    };
}

static inline void
include_value (OcRange *extent, double value, gboolean logarithmic)
{
  if (!logarithmic || value > 0)
    oc_range_include (extent, value);
}

static void
include_mark (OcRange *extent, const OcMark *mark, OcAxisId axis, gboolean logarithmic)
{
  gsize step = mark->kind == OC_MARK_ARROWS ? 2 : 1;

  if (mark->grid.columns > 0 && axis != OC_AXIS_Z)
    {
      OcRange range = axis == OC_AXIS_X ? mark->grid.x : mark->grid.y;

      include_value (extent, range.min, logarithmic);
      include_value (extent, range.max, logarithmic);
    }
  for (gsize i = 0; i < mark->n_vertices; i += step)
    include_value (extent, oc_vertex_get (&mark->vertices[i], axis), logarithmic);
}

OcRange
oc_scene_get_extent (const OcScene *self, OcAxisId axis)
{
  guint n_strips = axis == OC_AXIS_X ? oc_scene_get_n_strips (self) : 1;
  OcRange extent = OC_RANGE_UNSET;

  for (guint strip = 0; strip < n_strips; strip++)
    {
      const GArray *marks = oc_scene_get_strip (self, strip)->marks;

      for (guint i = 0; i < marks->len; i++)
        include_mark (&extent, &g_array_index (marks, OcMark, i), axis,
                      self->axes[axis].logarithmic);
    }
  return extent;
}

static OcRange
bound_range (OcRange range, gboolean logarithmic)
{
  double lowest = logarithmic ? SMALLEST_SPAN : -LARGEST_ON_AXIS;

  return (OcRange){ CLAMP (MIN (range.min, range.max), lowest, LARGEST_ON_AXIS),
                    CLAMP (MAX (range.min, range.max), lowest, LARGEST_ON_AXIS) };
}

OcRange
oc_range_make_drawable (OcRange given, gboolean logarithmic)
{
  OcRange range = bound_range (given, logarithmic);
  double size = MAX (fabs (range.min), fabs (range.max));
  double half = size > 10 * SMALLEST_SPAN ? size / 10 : 1;

  if (oc_range_span (range) > MAX (FINEST_ZOOM * size, SMALLEST_SPAN))
    return range;
  return logarithmic ? (OcRange){ range.min / 10, range.max * 10 }
                     : (OcRange){ range.min - half, range.max + half };
}

static OcRange
add_margin (OcRange range, gboolean logarithmic)
{
  double margin = AXIS_MARGIN * oc_range_span (range);
  double factor;

  if (!logarithmic)
    return (OcRange){ range.min - margin, range.max + margin };

  factor = exp (AXIS_MARGIN * (log (range.max) - log (range.min)));
  return (OcRange){ range.min / factor, range.max * factor };
}

OcRange
oc_scene_get_range (const OcScene *self, OcAxisId axis)
{
  gboolean logarithmic = self->axes[axis].logarithmic;
  OcRange range = self->axes[axis].range;

  if (!isfinite (range.min) || !isfinite (range.max) || (logarithmic && range.min <= 0))
    {
      double top = range.max;

      range = oc_scene_get_extent (self, axis);
      if (!oc_range_is_set (range))
        return logarithmic ? (OcRange){ 0.1, 10 } : (OcRange){ 0, 1 };

      range = add_margin (bound_range (range, logarithmic), logarithmic);
      if (isfinite (top) && top > range.min)
        range.max = top;
    }
  return oc_range_make_drawable (range, logarithmic);
}

double
oc_colour_scale_locate (const OcColourScale *self, double value)
{
  double fraction;

  if (self->kind != OC_SCALE_DIVERGING)
    fraction = oc_range_fraction (self->range, value, FALSE);
  else if (value == 0)
    fraction = 0.5;
  else
    fraction = 0.5 + 0.5 * value / MAX (value < 0 ? -self->range.min : self->range.max, 0);
  return isnan (fraction) ? 0.5 : CLAMP (fraction, 0, 1);
}
