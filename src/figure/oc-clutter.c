#include "figure/oc-clutter.h"

#define CELL_SIZE 0.4 /* in font sizes, like the next two */
#define CORNER_INSET 0.6
#define OUTER_RING 0.9
#define MOST_WALKED 4000 /* segments: the vertices of a longer path are close enough */

/* A place must hide this much less of its area to be preferred to the one before it. Labels then
 * stay put while a curve brushes past them. */
#define RELUCTANCE 0.035
#define DISTANCE_COST 0.3 /* likewise, for a place that is further from what it labels */

/* Hiding one point of a cycle misleads more than hiding a stretch of a curve. */
#define LONE_DOT_WEIGHT 8

struct _OcClutter
{
  OcRect area;
  double em;
  double cells_per_unit;
  int columns;
  int rows;
  guint8 *inked;
  GArray *reserved; /* OcRect */
};

OcClutter *
oc_clutter_new (OcRect area, double em)
{
  OcClutter *self = g_new0 (OcClutter, 1);

  self->area = area;
  self->em = em;
  self->cells_per_unit = 1 / (CELL_SIZE * em);
  self->columns = area.width * self->cells_per_unit + 1;
  self->rows = area.height * self->cells_per_unit + 1;
  self->inked = g_malloc0_n (self->columns, self->rows);
  self->reserved = g_array_new (FALSE, FALSE, sizeof (OcRect));
  return self;
}

void
oc_clutter_free (OcClutter *self)
{
  g_free (self->inked);
  g_array_unref (self->reserved);
  g_free (self);
}

static int
get_column (const OcClutter *self, double x)
{
  return MIN ((int) ((x - self->area.x) * self->cells_per_unit), self->columns - 1);
}

static int
get_row (const OcClutter *self, double y)
{
  return MIN ((int) ((y - self->area.y) * self->cells_per_unit), self->rows - 1);
}

static inline void
add_ink (OcClutter *self, OcPlace place, guint8 weight)
{
  guint8 *cell;

  if (!oc_rect_contains (self->area, place.x, place.y))
    return;
  cell = &self->inked[get_row (self, place.y) * self->columns + get_column (self, place.x)];
  *cell = MAX (*cell, weight);
}

void
oc_clutter_add_place (OcClutter *self, OcPlace place)
{
  add_ink (self, place, 1);
}

void
oc_clutter_add_lone_dot (OcClutter *self, OcPlace place)
{
  double reach = CELL_SIZE * self->em / 2;

  for (int i = 0; i < 4; i++)
    add_ink (
        self,
        (OcPlace){ place.x + (i % 2 == 0 ? reach : -reach), place.y + (i < 2 ? reach : -reach) },
        LONE_DOT_WEIGHT);
}

void
oc_clutter_add_path (OcClutter *self, const OcPath *path)
{
  const OcPlace *places = (const OcPlace *) path->places->data;

  for (guint i = 0; i + 1 < path->places->len; i++)
    {
      double cells = oc_place_distance (places[i], places[i + 1]) * self->cells_per_unit;

      oc_clutter_add_place (self, places[i]);
      for (int step = 1; step < cells && path->places->len <= MOST_WALKED; step++)
        oc_clutter_add_place (self, oc_place_towards (places[i], places[i + 1], step / cells));
    }
}

void
oc_clutter_reserve (OcClutter *self, OcRect box)
{
  g_array_append_val (self->reserved, box);
}

static gboolean
is_free (const OcClutter *self, OcRect box)
{
  if (!oc_rect_contains (self->area, box.x, box.y)
      || !oc_rect_contains (self->area, box.x + box.width, box.y + box.height))
    return FALSE;

  for (guint i = 0; i < self->reserved->len; i++)
    if (oc_rect_overlaps (box, g_array_index (self->reserved, OcRect, i)))
      return FALSE;
  return TRUE;
}

static double
get_inked_share (const OcClutter *self, OcRect box)
{
  int inked = 0;
  int total = 0;

  for (int row = get_row (self, box.y); row <= get_row (self, box.y + box.height); row++)
    for (int i = get_column (self, box.x); i <= get_column (self, box.x + box.width); i++, total++)
      inked += self->inked[row * self->columns + i];
  return (double) inked / MAX (total, 1);
}

/* Those after the first @n_close are a last resort. */
static int
choose (OcClutter *self, const OcRect *boxes, guint n_boxes, guint n_close)
{
  double least = INFINITY;
  int best = -1;

  for (guint i = 0; i < n_boxes; i++)
    if (is_free (self, boxes[i]))
      {
        double cost = get_inked_share (self, boxes[i]) + (i < n_close ? 0 : DISTANCE_COST);

        if (cost < least - RELUCTANCE)
          {
            least = cost;
            best = i;
          }
      }

  if (best >= 0)
    oc_clutter_reserve (self, boxes[best]);
  return best;
}

int
oc_clutter_choose (OcClutter *self, const OcRect *boxes, guint n_boxes)
{
  return choose (self, boxes, n_boxes, n_boxes);
}

static gboolean
take_best (OcClutter *self, const OcRect *boxes, guint n_boxes, guint n_close, OcRect *out_box)
{
  int best = choose (self, boxes, n_boxes, n_close);

  if (best >= 0)
    *out_box = boxes[best];
  return best >= 0;
}

gboolean
oc_clutter_place_near (OcClutter *self, OcPlace anchor, double gap, OcRect *box)
{
  static const OcPlace sides[] = { { 1, -1 }, { 1, 0 },  { -1, -1 }, { 1, 1 },
                                   { -1, 0 }, { -1, 1 }, { 0, -1 },  { 0, 1 } };
  OcRect boxes[2 * G_N_ELEMENTS (sides)];

  for (guint i = 0; i < G_N_ELEMENTS (boxes); i++)
    {
      OcPlace side = sides[i % G_N_ELEMENTS (sides)];
      double distance = gap + (i < G_N_ELEMENTS (sides) ? 0 : OUTER_RING * self->em);

      /* A box at a corner may come closer in one direction, being clear in the other. */
      double rise = side.x != 0 ? distance / 4 : distance;

      boxes[i] = *box;
      boxes[i].x = anchor.x + side.x * distance + (side.x - 1) * box->width / 2;
      boxes[i].y = anchor.y + side.y * rise + (side.y - 1) * box->height / 2;
    }
  return take_best (self, boxes, G_N_ELEMENTS (boxes), G_N_ELEMENTS (sides), box);
}

gboolean
oc_clutter_place_in_corner (OcClutter *self, OcRect *box)
{
  OcRect room = oc_rect_grow (self->area, -CORNER_INSET * self->em);
  double right = room.x + room.width - box->width;
  OcRect boxes[4];

  /* Where all four corners are taken, move in from them by a line at a time. */
  for (int line = 0; line * self->em < room.height / 2; line++)
    {
      double top = room.y + line * self->em;
      double bottom = room.y + room.height - box->height - line * self->em;

      for (guint i = 0; i < G_N_ELEMENTS (boxes); i++)
        boxes[i] =
            (OcRect){ i % 2 == 0 ? right : room.x, i < 2 ? top : bottom, box->width, box->height };
      if (take_best (self, boxes, G_N_ELEMENTS (boxes), G_N_ELEMENTS (boxes), box))
        return TRUE;
    }
  return FALSE;
}
