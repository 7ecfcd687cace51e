#include "figure/render/oc-path.h"

#define FAR_AWAY 1e300 /* stands for infinity, so that differences stay finite */
#define GAP ((OcPlace){ NAN, NAN })

enum
{
  FIRST,
  HIGHEST,
  LOWEST,
  LAST,
  FURTHEST, /* across, from the first */
};

void
oc_path_init (OcPath *self, OcRect clip, double scale)
{
  *self = (OcPath){ .clip = clip, .scale = scale, .last = GAP };
  self->places = g_array_new (FALSE, FALSE, sizeof (OcPlace));
}

void
oc_path_clear (OcPath *self)
{
  g_clear_pointer (&self->places, g_array_unref);
}

static gboolean
is_same_place (OcPlace a, OcPlace b)
{
  return a.x == b.x && a.y == b.y;
}

static void
emit_column (OcPath *self)
{
  const OcPlace *column = self->column;
  OcPlace ordered[] = { column[FIRST], column[self->lowest_came_last ? HIGHEST : LOWEST],
                        column[self->lowest_came_last ? LOWEST : HIGHEST], column[LAST] };
  guint count = 1;

  /* A curve that only passes up or down keeps its bulge. Without it, the turns of an orbit would
   * all lie between two pixels where they are upright, and show as a pale streak. */
  if (is_same_place (ordered[0], ordered[1]) && is_same_place (ordered[2], ordered[3]))
    ordered[1] = column[FURTHEST];

  for (guint i = 1; i < G_N_ELEMENTS (ordered); i++)
    if (!is_same_place (ordered[i], ordered[count - 1]))
      ordered[count++] = ordered[i];
  g_array_append_vals (self->places, ordered, count);
}

static void
end_piece (OcPath *self)
{
  OcPlace gap = GAP;

  if (!self->in_piece)
    return;
  emit_column (self);
  g_array_append_val (self->places, gap);
  self->in_piece = FALSE;
}

static inline void
add_visible (OcPath *self, OcPlace place)
{
  OcPlace *column = self->column;

  if (!self->in_piece || (int) (place.x * self->scale) != (int) (column[FIRST].x * self->scale))
    {
      if (self->in_piece)
        emit_column (self);
      column[FIRST] = column[HIGHEST] = column[LOWEST] = column[FURTHEST] = place;
      self->in_piece = TRUE;
    }
  else if (place.y < column[HIGHEST].y)
    {
      column[HIGHEST] = place;
      self->lowest_came_last = FALSE;
    }
  else if (place.y > column[LOWEST].y)
    {
      column[LOWEST] = place;
      self->lowest_came_last = TRUE;
    }
  if (fabs (place.x - column[FIRST].x) > fabs (column[FURTHEST].x - column[FIRST].x))
    column[FURTHEST] = place;
  column[LAST] = place;
}

/* Cuts a segment at one edge, where coordinate u is @edge; @side is the sign of u beyond it. The
 * crossing is found from the nearer end, which keeps it exact however far away the other is. */
static gboolean
cut_at_edge (double *u0, double *v0, double *u1, double *v1, double edge, double side)
{
  double beyond0 = (*u0 - edge) * side;
  double beyond1 = (*u1 - edge) * side;
  double crossing;

  if ((beyond0 > 0) == (beyond1 > 0))
    return beyond0 <= 0;

  crossing = fabs (beyond0) < fabs (beyond1) ? *v0 + (*v1 - *v0) * (beyond0 / (beyond0 - beyond1))
                                             : *v1 + (*v0 - *v1) * (beyond1 / (beyond1 - beyond0));
  *(beyond0 > 0 ? u0 : u1) = edge;
  *(beyond0 > 0 ? v0 : v1) = crossing;
  return TRUE;
}

static gboolean
cut_segment (OcRect clip, OcPlace *a, OcPlace *b)
{
  return cut_at_edge (&a->x, &a->y, &b->x, &b->y, clip.x, -1)
         && cut_at_edge (&a->x, &a->y, &b->x, &b->y, clip.x + clip.width, 1)
         && cut_at_edge (&a->y, &a->x, &b->y, &b->x, clip.y, -1)
         && cut_at_edge (&a->y, &a->x, &b->y, &b->x, clip.y + clip.height, 1);
}

void
oc_path_add (OcPath *self, OcPlace place)
{
  OcPlace from = self->last;
  gboolean inside = oc_rect_contains (self->clip, place.x, place.y);

  if (inside && (self->in_piece || isnan (from.x)))
    {
      self->last = place;
      add_visible (self, place);
      return;
    }
  if (isnan (place.x) || isnan (place.y))
    {
      oc_path_break (self);
      return;
    }

  place = (OcPlace){ CLAMP (place.x, -FAR_AWAY, FAR_AWAY), CLAMP (place.y, -FAR_AWAY, FAR_AWAY) };
  self->last = place;
  if (!isnan (from.x) && cut_segment (self->clip, &from, &place))
    {
      add_visible (self, from);
      add_visible (self, place);
    }
  if (!inside)
    end_piece (self);
}

void
oc_path_break (OcPath *self)
{
  end_piece (self);
  self->last = GAP;
}

void
oc_path_add_segment (OcPath *self, OcPlace from, OcPlace to)
{
  oc_path_break (self);
  oc_path_add (self, from);
  oc_path_add (self, to);
  oc_path_break (self);
}

GArray *
oc_path_dup_dashes (const OcPath *self, const double *lengths, guint n_lengths)
{
  GArray *dashes = g_array_new (FALSE, FALSE, sizeof (OcPlace));
  const OcPlace *places = (const OcPlace *) self->places->data;
  guint turn = 0; /* even for ink */
  double ahead = lengths[0];

  for (guint i = 0; i < self->places->len; i++)
    {
      double length = i > 0 ? oc_place_distance (places[i - 1], places[i]) : NAN;

      while (ahead < length)
        {
          OcPlace end[] = { oc_place_towards (places[i - 1], places[i], ahead / length), GAP };

          g_array_append_vals (dashes, end, turn % 2 == 0 ? 2 : 1);
          ahead += lengths[++turn % n_lengths];
        }
      if (turn % 2 == 0)
        g_array_append_val (dashes, places[i]);

      turn = isnan (length) ? 0 : turn;
      ahead = isnan (length) ? lengths[0] : ahead - length;
    }
  return dashes;
}
