#pragma once

#include <glib.h>
#include <math.h>

G_BEGIN_DECLS

typedef struct
{
  double x;
  double y;
} OcPlanePoint;

static inline OcPlanePoint
oc_plane_point_between (OcPlanePoint from, OcPlanePoint to, double fraction)
{
  return (OcPlanePoint){ from.x + fraction * (to.x - from.x), from.y + fraction * (to.y - from.y) };
}

static inline double
oc_plane_point_distance (OcPlanePoint a, OcPlanePoint b)
{
  return sqrt ((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

/* Curves in a plane, as a GArray of OcPlanePoint: each line is followed by a point of NaNs. A
 * closed line repeats its first point. */
typedef GArray OcPolylines;

OcPolylines *oc_polylines_new (void);

/* A point that is not finite ends the line. */
void oc_polylines_add (OcPolylines *self, OcPlanePoint point);

/* Ends the line, if one is begun. A line of one point is dropped. */
void oc_polylines_break (OcPolylines *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OcPolylines, g_array_unref)

G_END_DECLS
