#pragma once

#include "figure/render/oc-frame.h"

G_BEGIN_DECLS

typedef struct
{
  double x;
  double y;
} OcPlace;

/* A broken line on the page, cut to a rectangle and thinned to what can be seen: of the vertices
 * that follow each other in one column of pixels, it keeps the first, the highest, the lowest and
 * the last (M4: Jugel et al., Proc. VLDB 7, 2014). */
typedef struct
{
  GArray *places; /* OcPlace; a NaN ends each piece */
  OcRect clip;
  double scale;

  OcPlace last; /* before cutting; NaN after a break */
  OcPlace column[5];
  gboolean in_piece;
  gboolean lowest_came_last;
} OcPath;

/* @scale is the number of columns to a unit. */
void oc_path_init (OcPath *self, OcRect clip, double scale);
void oc_path_clear (OcPath *self);

/* A place that is NaN breaks the line. */
void oc_path_add (OcPath *self, OcPlace place);

/* Call this at the end too, before reading the places. */
void oc_path_break (OcPath *self);

/* A piece of its own. */
void oc_path_add_segment (OcPath *self, OcPlace from, OcPlace to);

/* The places of the stretches of ink in a dashed line. @lengths are of ink and of a gap in turn,
 * and begin again with each piece. */
GArray *oc_path_dup_dashes (const OcPath *self, const double *lengths, guint n_lengths);

static inline OcPlace
oc_place_towards (OcPlace from, OcPlace to, double fraction)
{
  return (OcPlace){ from.x + (to.x - from.x) * fraction, from.y + (to.y - from.y) * fraction };
}

static inline double
oc_place_distance (OcPlace from, OcPlace to)
{
  return sqrt ((to.x - from.x) * (to.x - from.x) + (to.y - from.y) * (to.y - from.y));
}

static inline OcPlace
oc_rect_find_nearest (OcRect self, OcPlace place)
{
  return (OcPlace){ CLAMP (place.x, self.x, self.x + self.width),
                    CLAMP (place.y, self.y, self.y + self.height) };
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (OcPath, oc_path_clear)

G_END_DECLS
