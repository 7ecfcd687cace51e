/* Grids of cells. They are resampled to the device's pixels here, because cairo's SVG drops the
 * nearest-neighbour filter and would have a viewer blur a coarse image. */

#include "figure/oc-draw-private.h"

#include <string.h>

#define N_SHADES 48
#define VECTOR_SHADE_STEP 4 /* a vector file takes every fourth, so that noise compresses */
#define N_SCALE_COLOURS 256
#define MOST_SAMPLES 6 /* along each side of a pixel */

/* A cell with this share of its column is part of a curve, and is drawn as thick as a line. One
 * with only a point or two needs more, or the few extrema of a chaotic flow would all be blots. */
#define CURVE_SHARE (1 / 48.0)
#define CURVE_COUNT 3
#define SPARSE_CURVE_SHARE (1 / 8.0)

/* Where the cells of a grid lie along one axis of the page. */
typedef struct
{
  double origin;
  double step; /* negative upwards */
  guint count;
} Cells;

static Cells
place_cells (const OcRuler *ruler, OcRange range, guint count, gboolean centred)
{
  double from = oc_ruler_to_page (ruler, range.min);
  double length = oc_ruler_to_page (ruler, range.max) - from;
  double step = length / (centred && count > 1 ? count - 1 : count);

  return (Cells){ centred && count > 1 ? from - step / 2 : from, step, count };
}

static gboolean
place_grid (const OcPainter *painter, const OcGrid *grid, Cells *across, Cells *up)
{
  *across = place_cells (&painter->rulers[OC_AXIS_X], grid->x, grid->columns, grid->centred);
  *up = place_cells (&painter->rulers[OC_AXIS_Y], grid->y, grid->rows, grid->centred);
  return isnormal (across->step) && isnormal (up->step);
}

/* What shows of @length cells of a row. FALSE if nothing does. */
static inline gboolean
find_box (OcRect area, const Cells *across, const Cells *up, guint column, guint row, guint length,
          OcRect *out_box)
{
  double x0 = across->origin + column * across->step;
  double x1 = x0 + length * across->step;
  double y0 = up->origin + row * up->step;
  double y1 = y0 + up->step;

  out_box->x = MAX (MIN (x0, x1), area.x);
  out_box->y = MAX (MIN (y0, y1), area.y);
  out_box->width = MIN (MAX (x0, x1), area.x + area.width) - out_box->x;
  out_box->height = MIN (MAX (y0, y1), area.y + area.height) - out_box->y;
  return out_box->width > 0 && out_box->height > 0;
}

/* Shades for densities up to eight times that of points spread evenly up a column, by sixteenths.
 */
#define SHADE_STEPS 16
#define N_DENSITIES (8 * SHADE_STEPS)

static void
tabulate_shades (guint8 shades[N_DENSITIES], int step)
{
  for (guint i = 0; i < N_DENSITIES; i++)
    shades[i] = step * ceil (N_SHADES * -expm1 (-0.46 * pow ((i + 0.5) / SHADE_STEPS, 0.8)) / step);
}

typedef struct
{
  OcPainter *painter;
  Cells across;
  Cells up;
  float *totals; /* of each column */
  guint8 shades[N_DENSITIES];
  OcPen pen;
  OcStencil *stencil; /* NULL for vectors */
} Density;

/* From 1 to N_SHADES, or N_SHADES + 1 for part of a curve. */
static inline guint
get_shade (const Density *density, guint column, float count)
{
  float share = count / density->totals[column];

  if (share >= (count >= CURVE_COUNT ? CURVE_SHARE : SPARSE_CURVE_SHARE)
      && density->up.count * CURVE_SHARE >= 1)
    return N_SHADES + 1;
  return density->shades[(guint) MIN (share * density->up.count * SHADE_STEPS, N_DENSITIES - 1)];
}

static inline void
draw_density_cell (const Density *density, OcRect box, guint shade)
{
  double inset = MIN (box.width, density->pen.width) / 2;
  OcPlace left = { box.x + inset, box.y + box.height / 2 };
  OcPlace right = { box.x + box.width - inset, left.y };
  gboolean is_curve = shade > N_SHADES;

  oc_clutter_add_place (density->painter->clutter, left);
  if (density->stencil == NULL && is_curve)
    oc_painter_add_line (density->painter, left, right);
  else if (density->stencil == NULL)
    cairo_rectangle (density->painter->cr, box.x, box.y, box.width, box.height);
  else if (is_curve)
    oc_stencil_add_segment (density->stencil, left, right, density->pen.width, 1);
  else
    oc_stencil_add_box (density->stencil, box, (double) shade / N_SHADES);
}

/* Those of one shade, or all for 0. */
static void
draw_density_cells (const Density *density, const float *counts, guint only)
{
  for (guint row = 0; row < density->up.count; row++, counts += density->across.count)
    for (guint column = 0; column < density->across.count; column++)
      if (counts[column] > 0)
        {
          guint shade = get_shade (density, column, counts[column]);
          OcRect box;

          if ((only == 0 || shade == only)
              && find_box (density->painter->area, &density->across, &density->up, column, row, 1,
                           &box))
            draw_density_cell (density, box, shade);
        }
}

void
oc_draw_density (OcPainter *painter, const OcMark *mark)
{
  g_autofree float *totals = g_new0 (float, mark->grid.columns);
  Density density = { painter, .totals = totals,
                      .pen = oc_painter_get_pen (painter, &mark->style) };

  if (!place_grid (painter, &mark->grid, &density.across, &density.up))
    return;

  tabulate_shades (density.shades, painter->is_vector ? VECTOR_SHADE_STEP : 1);
  for (gsize row = 0; row < mark->grid.rows; row++)
    for (guint column = 0; column < mark->grid.columns; column++)
      totals[column] += MAX (mark->values[row * mark->grid.columns + column], 0);

  if (oc_painter_prefers_pixels (painter, G_MAXSIZE))
    {
      density.stencil = oc_painter_get_stencil (painter, density.pen.colour);
      draw_density_cells (&density, mark->values, 0);
      return;
    }

  for (guint shade = VECTOR_SHADE_STEP; shade <= N_SHADES; shade += VECTOR_SHADE_STEP)
    {
      OcColour colour = density.pen.colour;

      colour.alpha *= (double) shade / N_SHADES;
      oc_painter_set_colour (painter, colour);
      draw_density_cells (&density, mark->values, shade);
      cairo_fill (painter->cr);
    }
  oc_painter_set_pen (painter, (OcPen){ density.pen.colour, density.pen.width });
  draw_density_cells (&density, mark->values, N_SHADES + 1);
  cairo_stroke (painter->cr);
}

/* Categories and scalars. A cell's entry in the palette is its ink, or its step on the scale. */
typedef struct
{
  OcTheme theme;
  const OcColourScale *scale;
  const OcMark *mark;
  Cells across;
  Cells up;
} Coloured;

#define BLANK OC_N_INKS

static inline guint
get_entry (const Coloured *cells, guint column, guint row)
{
  gsize index = (gsize) row * cells->across.count + column;

  if (cells->mark->kind == OC_MARK_CATEGORIES)
    return MIN (cells->mark->inks[index], BLANK);
  if (isnan (cells->mark->values[index]))
    return BLANK;
  return oc_colour_scale_locate (cells->scale, cells->mark->values[index]) * (N_SCALE_COLOURS - 1);
}

static OcColour
get_entry_colour (const Coloured *cells, guint entry)
{
  if (entry == BLANK)
    return (OcColour){ 0 };
  if (cells->mark->kind == OC_MARK_CATEGORIES)
    return oc_theme_get_colour (cells->theme, entry);
  return oc_theme_get_scale_colour (cells->theme, cells->scale->kind,
                                    entry / (N_SCALE_COLOURS - 1.0));
}

static guint32
premultiply (OcColour colour)
{
  double alpha = 255 * colour.alpha;

  return (guint32) lround (alpha) << 24 | lround (colour.red * alpha) << 16
         | lround (colour.green * alpha) << 8 | lround (colour.blue * alpha);
}

/* The cells under evenly spaced samples of each pixel along an axis, or -1. Where cells are finer
 * than pixels there are several samples to a pixel, so that a line of cells is not skipped. */
static int *
sample_cells (const Cells *cells, double start, int n_pixels, double scale, int *out_per_pixel)
{
  int per_pixel = CLAMP (ceil (1 / fabs (cells->step * scale) - 1e-6), 1, MOST_SAMPLES);
  int *samples = g_new0 (int, (gsize) n_pixels *per_pixel);

  for (int i = 0; i < n_pixels * per_pixel; i++)
    {
      double index = (start + (i + 0.5) / (scale * per_pixel) - cells->origin) / cells->step;

      samples[i] = index >= 0 && index < cells->count ? (int) index : -1;
    }
  *out_per_pixel = per_pixel;
  return samples;
}

/* @palette is filled as its entries are needed. */
static inline guint32
get_cell_pixel (const Coloured *cells, int column, int row, guint32 *palette)
{
  guint entry = column >= 0 && row >= 0 ? get_entry (cells, column, row) : BLANK;

  if (palette[entry] == 0 && entry != BLANK
      && (entry != OC_INK_NONE || cells->mark->kind == OC_MARK_SCALARS))
    palette[entry] = premultiply (get_entry_colour (cells, entry));
  return palette[entry];
}

static guint32
average_cells (const Coloured *cells, const int *columns, int n_columns, const int *rows,
               int n_rows, guint32 *palette)
{
  guint sums[4] = { 0 };
  guint32 mean = 0;

  for (int y = 0; y < n_rows; y++)
    for (int x = 0; x < n_columns; x++)
      {
        guint32 pixel = get_cell_pixel (cells, columns[x], rows[y], palette);

        for (int part = 0; part < 4; part++)
          sums[part] += pixel >> 8 * part & 0xff;
      }
  for (int part = 0; part < 4; part++)
    mean |= sums[part] / MAX (n_columns * n_rows, 1) << 8 * part;
  return mean;
}

static void
draw_cells_as_image (OcPainter *painter, const Coloured *cells)
{
  g_autoptr (cairo_surface_t) image = oc_painter_create_image (painter);
  int width = cairo_image_surface_get_width (image);
  int height = cairo_image_surface_get_height (image);
  double scale = painter->look->scale;
  int across;
  int down;
  g_autofree int *columns = sample_cells (&cells->across, painter->area.x, width, scale, &across);
  g_autofree int *rows = sample_cells (&cells->up, painter->area.y, height, scale, &down);
  guint32 palette[BLANK + 1] = { 0 };
  guint32 *pixels = (guint32 *) cairo_image_surface_get_data (image);

  for (gsize y = 0; y < (gsize) height; y++, pixels += width)
    if (y > 0 && down == 1 && rows[y] == rows[y - 1])
      memcpy (pixels, pixels - width, width * sizeof *pixels);
    else
      for (gsize x = 0; x < (gsize) width; x++)
        pixels[x] = across * down == 1 ? get_cell_pixel (cells, columns[x], rows[y], palette)
                                       : average_cells (cells, columns + x * across, across,
                                                        rows + y * down, down, palette);
  cairo_surface_mark_dirty (image);
  oc_painter_paint_image (painter, image);
}

/* Equal neighbours in a row are one box. Opaque boxes overlap a little, or viewers show seams. */
static void
draw_cells_as_boxes (OcPainter *painter, const Coloured *cells)
{
  double overlap = MIN (fabs (cells->up.step), 1 / painter->look->scale);

  for (guint row = 0; row < cells->up.count; row++)
    for (guint column = 0, end; column < cells->across.count; column = end)
      {
        guint entry = get_entry (cells, column, row);
        OcColour colour = get_entry_colour (cells, entry);
        double extra = colour.alpha == 1 ? overlap : 0;
        OcRect box;

        for (end = column + 1; end < cells->across.count && get_entry (cells, end, row) == entry;)
          end++;
        if (colour.alpha > 0
            && find_box (painter->area, &cells->across, &cells->up, column, row, end - column,
                         &box))
          {
            oc_painter_set_colour (painter, colour);
            cairo_rectangle (painter->cr, box.x, box.y - extra, box.width + extra,
                             box.height + extra);
            cairo_fill (painter->cr);
          }
      }
}

void
oc_draw_cells (OcPainter *painter, const OcScene *scene, const OcMark *mark)
{
  Coloured cells = { painter->look->theme, &scene->scale, mark };

  if (!place_grid (painter, &mark->grid, &cells.across, &cells.up))
    return;
  if (oc_painter_prefers_pixels (painter, G_MAXSIZE))
    draw_cells_as_image (painter, &cells);
  else
    draw_cells_as_boxes (painter, &cells);
}
