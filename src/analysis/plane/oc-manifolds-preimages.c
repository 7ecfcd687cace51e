/* The stable set of a saddle of a plane map, which need not be invertible.
 *
 * A curve is pulled back by continuation: its preimage is followed with Newton's method while a
 * point runs along it. The branches through the saddle grow by pulling back themselves, much as in
 * the search circle method (England, Krauskopf and Osinga, SIAM J. Appl. Dyn. Syst. 3, 2004). Then
 * every arc is searched for further preimages, on a grid whose images are known, and these are
 * pulled back in their turn. An arc ends where the map folds, where it leaves the region, or where
 * it runs along an arc that is already there. */

#include "analysis/plane/oc-manifolds-private.h"

#include "analysis/system/oc-newton-loop.h"

#define NEWTON_ITERATIONS 10
#define NEWTON_TOLERANCE 1e-9 /* of the region */
#define SPACING 0.4           /* cells */
#define MAX_TURN 0.1          /* radians */
#define SHARP_CHORD 0.01      /* of the spacing: such a chord may turn by any angle */
#define KEPT_GAP 0.02         /* likewise */
#define LEAST_ADVANCE 1e-7    /* of a chord of the source */
#define POINTS_PER_CELL 400
#define MAX_GROWN_POINTS 30000
#define SEARCH_SIDE 40
#define SEARCH_PADDING 0.3 /* of a cell's image */
#define SEARCH_SPACING 1.0 /* cells */
#define PIXELS_PER_CELL 8
#define MAX_PIXELS 2048
#define MAX_OVERLAP 8 /* pixels */

typedef GArray Arc; /* of OcPlanePoint, with the region as the unit square */

typedef struct
{
  OcPlanePoint low;
  OcPlanePoint high;
} Bounds;

typedef struct
{
  const OcManifold *manifold;
  OcEvaluator *evaluator;
  OcPlaneWindow region;
  double spacing;
  Bounds *images; /* of the search grid's cells */
  guint8 *pixels; /* set on and beside the arcs */
  guint side;     /* of these */
  GPtrArray *arcs;
  double length;
  guint n_points;
} Grower;

/* A preimage on its way along a source. */
typedef struct
{
  const Arc *source;
  guint n_steps;
  double s; /* the index of a point of the source, and a fraction */
  OcPlanePoint point;
  int orientation; /* the sign of the determinant */
} Pull;

static OcPlanePoint
get_point (const Arc *arc, guint index)
{
  return g_array_index (arc, OcPlanePoint, index);
}

static OcPlanePoint
get_point_at (const Arc *arc, double s)
{
  guint index = MIN (s, arc->len - 2);

  return oc_plane_point_between (get_point (arc, index), get_point (arc, index + 1), s - index);
}

static gboolean
is_inside (OcPlanePoint unit)
{
  return unit.x >= 0 && unit.x <= 1 && unit.y >= 0 && unit.y <= 1;
}

/* The iterate and its Jacobian, in the region's units. */
static OcPlanePoint
map_point (const Grower *self, OcPlanePoint unit, guint n_steps, double m[4])
{
  OcPlanePoint point = oc_plane_window_from_unit (&self->region, unit);
  double aspect = oc_range_span (self->region.y) / oc_range_span (self->region.x);

  m[0] = m[3] = 1;
  m[1] = m[2] = 0;
  for (guint k = 0; k < n_steps; k++)
    {
      double f[2], j[4];

      oc_evaluator_jacobian (self->evaluator, 0, (double[]){ point.x, point.y }, f, j);
      for (guint column = 0; column < 2; column++)
        {
          double upper = m[column], lower = m[2 + column];

          m[column] = j[0] * upper + j[1] * aspect * lower;
          m[2 + column] = j[2] / aspect * upper + j[3] * lower;
        }
      point = (OcPlanePoint){ f[0], f[1] };
    }
  return oc_plane_window_to_unit (&self->region, point);
}

/* A point whose preimage is sought. */
typedef struct
{
  const Grower *grower;
  OcPlanePoint target;
  guint n_steps;
  double determinant; /* at the last try */
} Inversion;

static double
inversion_step_cb (const OcNewtonLoop *loop, const double *point, double *out_step)
{
  Inversion *self = loop->data;
  double m[4];
  OcPlanePoint image =
      map_point (self->grower, (OcPlanePoint){ point[0], point[1] }, self->n_steps, m);
  double dx = self->target.x - image.x, dy = self->target.y - image.y;

  self->determinant = m[0] * m[3] - m[1] * m[2];
  out_step[0] = (m[3] * dx - m[1] * dy) / self->determinant;
  out_step[1] = (m[0] * dy - m[2] * dx) / self->determinant;
  return fabs (out_step[0]) + fabs (out_step[1]);
}

static gboolean
stay_inside_cb (const OcNewtonLoop *loop, double *point, double *step)
{
  for (guint i = 0; i < 2; i++)
    point[i] = CLAMP (point[i] + step[i], 0, 1);
  return isfinite (loop->length);
}

/* Returns the sign of the determinant at the preimage, or 0 if none was found in the region. */
static int
invert (const Grower *self, OcPlanePoint target, guint n_steps, OcPlanePoint *point)
{
  Inversion inversion = { self, target, n_steps };
  OcNewtonLoop loop = { 2,
                        inversion_step_cb,
                        stay_inside_cb,
                        &inversion,
                        NEWTON_ITERATIONS,
                        NEWTON_TOLERANCE,
                        .slowest_shrink = 1 };
  double unit[2] = { point->x, point->y };

  if (oc_newton_loop_run (&loop, unit) != OC_NEWTON_CONVERGED)
    return 0;
  *point = (OcPlanePoint){ unit[0], unit[1] };
  return inversion.determinant > 0 ? 1 : -1;
}

static guint
find_pixel (const Grower *self, OcPlanePoint unit)
{
  guint inner = self->side - 3;

  return (guint) (1 + unit.y * inner) * self->side + (guint) (1 + unit.x * inner);
}

static void
mark_arc (Grower *self, const Arc *arc)
{
  for (guint i = 0; i + 1 < arc->len; i++)
    {
      double length = oc_plane_point_distance (get_point (arc, i), get_point (arc, i + 1));
      guint count = 1 + length * self->side;

      self->length += length;
      for (guint k = 0; k <= count; k++)
        {
          OcPlanePoint point = get_point_at (arc, i + (double) k / count);

          for (guint m = 0; m < 9 && is_inside (point); m++)
            self->pixels[find_pixel (self, point) + (m / 3 - 1) * self->side + m % 3 - 1] = TRUE;
        }
    }
  self->n_points += arc->len;
}

static gboolean
is_smooth (const Grower *self, const Arc *arc, OcPlanePoint from, OcPlanePoint to)
{
  double chord = oc_plane_point_distance (from, to);
  OcPlanePoint before, ahead;

  if (chord > self->spacing)
    return FALSE;
  if (arc->len < 2 || chord < SHARP_CHORD * self->spacing)
    return TRUE;

  before = get_point (arc, arc->len - 2);
  ahead = oc_plane_point_between (before, from, 1 + chord / oc_plane_point_distance (before, from));
  return oc_plane_point_distance (ahead, to) <= MAX_TURN * chord;
}

/* Moves on by up to @advance, but not past a point of the source. FALSE at the end. */
static gboolean
pull_once (const Grower *self, Pull *pull, const Arc *arc, double *advance)
{
  double limit = *advance > 0 ? floor (pull->s) + 1 : ceil (pull->s) - 1;

  while (limit >= 0 && limit < pull->source->len && fabs (*advance) >= LEAST_ADVANCE)
    {
      double s = fabs (*advance) < fabs (limit - pull->s) ? pull->s + *advance : limit;
      OcPlanePoint point = pull->point;

      if (invert (self, get_point_at (pull->source, s), pull->n_steps, &point) == pull->orientation
          && is_smooth (self, arc, pull->point, point))
        {
          *advance = CLAMP (1.5 * *advance, -1, 1);
          pull->s = s;
          pull->point = point;
          return TRUE;
        }
      *advance = (s - pull->s) / 2;
    }
  return FALSE;
}

/* Appends to @arc, which ends at the pull's point and may be its own source. */
static void
pull_back (const Grower *self, Pull pull, int direction, Arc *arc)
{
  double advance = direction, length = 0, overlap = 0;

  while (length < self->manifold->length_budget && arc->len < MAX_GROWN_POINTS
         && overlap * self->side < MAX_OVERLAP && oc_job_continue (self->manifold->job)
         && pull_once (self, &pull, arc, &advance))
    {
      double chord = oc_plane_point_distance (get_point (arc, arc->len - 1), pull.point);

      length += chord;
      overlap = self->pixels[find_pixel (self, pull.point)] ? overlap + chord : 0;
      if (pull.source != arc && arc->len > 1
          && oc_plane_point_distance (get_point (arc, arc->len - 2), pull.point)
                 < KEPT_GAP * self->spacing)
        g_array_set_size (arc, arc->len - 1);
      if (chord > 0)
        g_array_append_val (arc, pull.point);
    }
}

static Arc *
start_arc (OcPlanePoint point)
{
  Arc *arc = g_array_new (FALSE, FALSE, sizeof (OcPlanePoint));

  return g_array_append_val (arc, point);
}

/* Takes over two arcs that begin at one point, and keeps them as one. */
static void
add_arc (Grower *self, Arc *backward, Arc *forward)
{
  Arc *arc = g_array_sized_new (FALSE, FALSE, sizeof (OcPlanePoint), backward->len + forward->len);

  for (guint i = backward->len; i-- > 1;)
    g_array_append_val (arc, g_array_index (backward, OcPlanePoint, i));
  g_array_append_vals (arc, forward->data, forward->len);
  g_array_unref (backward);
  g_array_unref (forward);
  mark_arc (self, arc);
  g_ptr_array_add (self->arcs, arc);
}

static Arc *
grow_branch (const Grower *self, int side)
{
  const OcManifold *manifold = self->manifold;
  Arc *arc = start_arc (oc_plane_window_to_unit (&self->region, manifold->saddle));
  OcPlanePoint seed =
      oc_plane_window_to_unit (&self->region, oc_manifold_get_seed (manifold, side));
  guint n_steps = oc_manifold_get_return (manifold);

  /* The seed's image lies on the chord from the saddle to the seed. */
  Pull pull = { arc, n_steps, pow (manifold->eigenvalue, (double) n_steps / manifold->period),
                seed };

  if (!is_inside (seed))
    return arc;

  g_array_append_val (arc, seed);
  pull.orientation = invert (self, get_point_at (arc, pull.s), n_steps, &pull.point);
  if (pull.orientation != 0)
    pull_back (self, pull, 1, arc);
  return arc;
}

static void
map_search_grid (Grower *self)
{
  g_autofree OcPlanePoint *nodes = g_new (OcPlanePoint, (SEARCH_SIDE + 1) * (SEARCH_SIDE + 1));

  for (guint row = 0; row <= SEARCH_SIDE; row++)
    for (guint column = 0; column <= SEARCH_SIDE; column++)
      {
        OcPlanePoint unit = { (double) column / SEARCH_SIDE, (double) row / SEARCH_SIDE };
        double m[4];

        nodes[row * (SEARCH_SIDE + 1) + column] = map_point (self, unit, 1, m);
      }

  for (guint cell = 0; cell < SEARCH_SIDE * SEARCH_SIDE; cell++)
    {
      OcRange x = OC_RANGE_UNSET, y = OC_RANGE_UNSET;

      for (guint corner = 0; corner < 4; corner++)
        {
          guint node = cell + cell / SEARCH_SIDE + corner % 2 + corner / 2 * (SEARCH_SIDE + 1);

          oc_range_include (&x, nodes[node].x);
          oc_range_include (&y, nodes[node].y);
        }
      self->images[cell] = (Bounds){
        { oc_range_at (x, -SEARCH_PADDING, FALSE), oc_range_at (y, -SEARCH_PADDING, FALSE) },
        { oc_range_at (x, 1 + SEARCH_PADDING, FALSE), oc_range_at (y, 1 + SEARCH_PADDING, FALSE) }
      };
    }
}

static void
search_preimages (Grower *self, const Arc *source, guint index)
{
  OcPlanePoint target = get_point (source, index);

  for (guint cell = 0; cell < SEARCH_SIDE * SEARCH_SIDE; cell++)
    {
      const Bounds *image = &self->images[cell];
      guint column = cell % SEARCH_SIDE, row = cell / SEARCH_SIDE;
      Pull pull;
      Arc *halves[2];

      if (!((target.x >= image->low.x) & (target.x <= image->high.x) & (target.y >= image->low.y)
            & (target.y <= image->high.y)))
        continue;

      pull =
          (Pull){ source, 1, index, { (column + 0.5) / SEARCH_SIDE, (row + 0.5) / SEARCH_SIDE } };
      pull.orientation = invert (self, target, 1, &pull.point);
      if (pull.orientation == 0 || self->pixels[find_pixel (self, pull.point)])
        continue;

      for (guint half = 0; half < 2; half++)
        {
          halves[half] = start_arc (pull.point);
          pull_back (self, pull, half == 0 ? -1 : 1, halves[half]);
        }
      add_arc (self, halves[0], halves[1]);
    }
}

static gboolean
has_budget (const Grower *self)
{
  return self->length < 2 * self->manifold->length_budget
         && self->n_points < POINTS_PER_CELL * self->region.resolution + 2 * MAX_GROWN_POINTS
         && oc_job_continue (self->manifold->job);
}

static void
search_arc (Grower *self, const Arc *arc)
{
  double since = INFINITY;

  for (guint i = 0; i < arc->len && arc->len > 1 && has_budget (self); i++)
    {
      if (i > 0)
        since += oc_plane_point_distance (get_point (arc, i - 1), get_point (arc, i));
      if (since > SEARCH_SPACING / self->region.resolution || i + 1 == arc->len)
        {
          search_preimages (self, arc, i);
          since = 0;
        }
    }
}

void
oc_manifold_grow_preimages (const OcManifold *manifold)
{
  const OcProblem *problem = manifold->problem;
  guint side = MIN (PIXELS_PER_CELL * manifold->window->resolution, MAX_PIXELS);
  g_autoptr (OcEvaluator) evaluator = oc_evaluator_new (problem->program, problem->parameters);
  g_autoptr (GPtrArray) arcs = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);
  g_autofree Bounds *images = g_new (Bounds, SEARCH_SIDE * SEARCH_SIDE);
  g_autofree guint8 *pixels = g_new0 (guint8, side * side);
  Grower self = {
    .manifold = manifold,
    .evaluator = evaluator,
    .region = oc_plane_window_surround (manifold->window, problem,
                                        (double[]){ manifold->saddle.x, manifold->saddle.y }),
    .spacing = SPACING / manifold->window->resolution,
    .images = images,
    .pixels = pixels,
    .side = side,
    .arcs = arcs,
  };

  add_arc (&self, grow_branch (&self, -1), grow_branch (&self, 1));
  map_search_grid (&self);
  for (guint k = 0; k < arcs->len; k++)
    {
      const Arc *arc = arcs->pdata[k];

      search_arc (&self, arc);
      for (guint i = 0; i < arc->len; i++)
        oc_polylines_add (manifold->lines,
                          oc_plane_window_from_unit (&self.region, get_point (arc, i)));
      oc_polylines_break (manifold->lines);
    }
}
