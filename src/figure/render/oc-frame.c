#include "figure/render/oc-frame.h"

/* Logarithms are subtracted, as the ratio of the ends of an axis may overflow. */
static double
straighten (const OcRuler *self, double value)
{
  return self->logarithmic ? log (value) : value;
}

double
oc_ruler_to_page (const OcRuler *self, double value)
{
  double low = straighten (self, self->range.min);
  double high = straighten (self, self->range.max);

  return self->from + (self->to - self->from) * ((straighten (self, value) - low) / (high - low));
}

double
oc_ruler_to_data (const OcRuler *self, double place)
{
  double low = straighten (self, self->range.min);
  double high = straighten (self, self->range.max);
  double value = low + (high - low) * ((place - self->from) / (self->to - self->from));

  return self->logarithmic ? exp (value) : value;
}

OcRect
oc_frame_get_strip_area (const OcFrame *self, guint strip)
{
  const OcRuler *y = &self->y[strip];

  return (OcRect){ self->area.x, y->to, self->area.width, y->from - y->to };
}

int
oc_frame_find_strip (const OcFrame *self, double x, double y)
{
  for (guint strip = 0; strip < self->n_strips; strip++)
    if (oc_rect_contains (oc_frame_get_strip_area (self, strip), x, y))
      return strip;
  return -1;
}
