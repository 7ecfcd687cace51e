#include "analysis/plane/oc-polylines.h"

OcPolylines *
oc_polylines_new (void)
{
  return g_array_new (FALSE, FALSE, sizeof (OcPlanePoint));
}

void
oc_polylines_add (OcPolylines *self, OcPlanePoint point)
{
  if (isfinite (point.x) && isfinite (point.y))
    g_array_append_val (self, point);
  else
    oc_polylines_break (self);
}

static gboolean
is_last_shorter_than (const OcPolylines *self, guint count)
{
  return self->len < count || isnan (g_array_index (self, OcPlanePoint, self->len - count).x);
}

void
oc_polylines_break (OcPolylines *self)
{
  OcPlanePoint gap = { NAN, NAN };

  if (is_last_shorter_than (self, 1))
    return;
  if (is_last_shorter_than (self, 2))
    g_array_set_size (self, self->len - 1);
  else
    g_array_append_val (self, gap);
}
