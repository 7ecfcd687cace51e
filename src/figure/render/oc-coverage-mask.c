#include "figure/render/oc-coverage-mask.h"

#include <string.h>

#define FULL 255

/* Not quite a half: two boxes whose shared edge is at the middle of a pixel, as happens with round
 * numbers, must not round it different ways and leave a gap. */
#define ROUNDING 0.500037

struct _OcCoverageMask
{
  guint8 *cover;
  int width;
  int height;
  int stride;
  double scale;
  double left; /* on the device */
  double top;

  /* What has been touched, with the ends excluded. */
  int x0, y0, x1, y1;
};

static void
forget_touched (OcCoverageMask *self)
{
  self->x0 = self->width;
  self->y0 = self->height;
  self->x1 = self->y1 = 0;
}

OcCoverageMask *
oc_coverage_mask_new (OcRect area, double scale)
{
  OcCoverageMask *self = g_new0 (OcCoverageMask, 1);

  self->scale = scale;
  self->left = round (area.x * scale);
  self->top = round (area.y * scale);
  self->width = MAX (lround (area.width * scale), 1);
  self->height = MAX (lround (area.height * scale), 1);
  self->stride = cairo_format_stride_for_width (CAIRO_FORMAT_A8, self->width);
  self->cover = g_malloc0_n (self->height, self->stride);
  forget_touched (self);
  return self;
}

void
oc_coverage_mask_free (OcCoverageMask *self)
{
  g_free (self->cover);
  g_free (self);
}

gboolean
oc_coverage_mask_is_blank (const OcCoverageMask *self)
{
  return self->x0 >= self->x1;
}

/* Cuts a box of pixels to the mask, and notes it as touched. FALSE if nothing is left. */
static inline gboolean
touch (OcCoverageMask *self, int *x0, int *y0, int *x1, int *y1)
{
  *x0 = MAX (*x0, 0);
  *y0 = MAX (*y0, 0);
  *x1 = MIN (*x1, self->width);
  *y1 = MIN (*y1, self->height);
  if (*x0 >= *x1 || *y0 >= *y1)
    return FALSE;

  self->x0 = MIN (self->x0, *x0);
  self->y0 = MIN (self->y0, *y0);
  self->x1 = MAX (self->x1, *x1);
  self->y1 = MAX (self->y1, *y1);
  return TRUE;
}

/* A pixel's cover falls from full to none as its centre passes the edge by half a pixel each way.
 */
void
oc_coverage_mask_add_segment (OcCoverageMask *self, OcPlace from, OcPlace to, double width)
{
  /* From here on, the centres of pixels are at whole numbers. */
  float ax = from.x * self->scale - self->left - 0.5;
  float ay = from.y * self->scale - self->top - 0.5;
  float dx = (to.x - from.x) * self->scale;
  float dy = (to.y - from.y) * self->scale;
  float length = sqrtf (dx * dx + dy * dy);
  float ux = length > 0 ? dx / length : 1;
  float uy = length > 0 ? dy / length : 0;
  float reach = MAX (width * self->scale, 1) / 2 + 0.5;
  float strength = FULL * MIN (width * self->scale, 1);
  gboolean flat = fabsf (dy) < 1;
  float slope = flat ? 0 : dx / dy;
  float half_row = flat ? fabsf (dx) + reach : reach / fabsf (uy);
  int x0 = ax + MIN (dx, 0) - reach + 1;
  int y0 = ay + MIN (dy, 0) - reach + 1;
  int x1 = ax + MAX (dx, 0) + reach + 1;
  int y1 = ay + MAX (dy, 0) + reach + 1;

  if (!touch (self, &x0, &y0, &x1, &y1))
    return;

  for (int y = y0; y < y1; y++)
    {
      guint8 *row = self->cover + (gsize) y * self->stride;
      float py = y - ay;
      float middle = ax + py * slope + 1;
      int end = MIN ((int) (middle + half_row), x1);

      for (int x = MAX ((int) (middle - half_row), x0); x < end; x++)
        if (row[x] < FULL)
          {
            float along = (x - ax) * ux + py * uy;
            float distance = fabsf ((x - ax) * uy - py * ux);
            float past = MAX (-along, along - length);
            int cover;

            if (past > 0)
              distance = sqrtf (distance * distance + past * past);
            cover = MIN (reach - distance, 1) * strength;
            row[x] = MAX (row[x], cover);
          }
    }
}

/* The boundary of pixels that is nearest to @place, or one just outside the @size of them. */
static inline int
round_edge (double place, int size)
{
  return (int) (MIN (place > -1 ? place : -1, size + 1) + 1 + ROUNDING) - 1;
}

void
oc_coverage_mask_add_column (OcCoverageMask *self, OcRect box, const guint8 *covers, guint count)
{
  double bottom = (box.y + box.height) * self->scale - self->top;
  double step = box.height * self->scale / count;
  int x0 = round_edge (box.x * self->scale - self->left, self->width);
  int x1 = MAX (round_edge ((box.x + box.width) * self->scale - self->left, self->width), x0 + 1);
  int y0 = round_edge (box.y * self->scale - self->top, self->height);
  int y1 = round_edge (bottom, self->height) + 1;

  if (!touch (self, &x0, &y0, &x1, &y1))
    return;

  for (guint i = 0; i < count; i++)
    if (covers[i] > 0)
      {
        int from = round_edge (bottom - (i + 1) * step, self->height);
        int to = MAX (round_edge (bottom - i * step, self->height), from + 1);

        for (int y = MAX (from, y0); y < MIN (to, y1); y++)
          {
            guint8 *row = self->cover + (gsize) y * self->stride;

            for (int x = x0; x < x1; x++)
              row[x] = MAX (row[x], covers[i]);
          }
      }
}

void
oc_coverage_mask_posterise (OcCoverageMask *self, guint n_shades)
{
  guint8 rounded[FULL + 1];

  for (guint cover = 0; cover <= FULL; cover++)
    rounded[cover] = (cover * n_shades + FULL / 2) / FULL * FULL / n_shades;
  for (gsize i = (gsize) self->y0 * self->stride; i < (gsize) self->y1 * self->stride; i++)
    self->cover[i] = rounded[self->cover[i]];
}

void
oc_coverage_mask_print (OcCoverageMask *self, cairo_t *cr)
{
  guint8 *rows = self->cover + (gsize) self->y0 * self->stride;
  int x0 = self->x0 / sizeof (guint32) * sizeof (guint32); /* cairo wants rows aligned */
  cairo_surface_t *mask;

  if (oc_coverage_mask_is_blank (self))
    return;

  mask = cairo_image_surface_create_for_data (rows + x0, CAIRO_FORMAT_A8, self->x1 - x0,
                                              self->y1 - self->y0, self->stride);
  cairo_save (cr);
  cairo_scale (cr, 1 / self->scale, 1 / self->scale);
  cairo_mask_surface (cr, mask, self->left + x0, self->top + self->y0);
  cairo_restore (cr);
  cairo_surface_destroy (mask);

  memset (rows, 0, (gsize) (self->y1 - self->y0) * self->stride);
  forget_touched (self);
}
