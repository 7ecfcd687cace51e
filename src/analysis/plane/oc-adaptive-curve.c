/* Vertices are added by distance and by angle, as in Hobson's method for unstable manifolds
 * (J. Comput. Phys. 104, 1993), but each is computed from the curve's own formula and not
 * interpolated. */

#include "analysis/plane/oc-adaptive-curve.h"

#define SPACING 2.0     /* cells of the window */
#define FLAT 0.015      /* likewise: how far a chord may stray */
#define DRAWN_GAP 0.05  /* likewise: a point closer to the last one adds nothing */
#define FAR_SPACING 0.3 /* of the distance from the window */
#define FINEST 1e-13    /* difference in s */
#define FINEST_AT_GAP 1e-7
#define FAR_AWAY 1e6 /* windows */
#define MARGIN 0.25

static const OcAdaptiveCurveVertex *
get_vertex (const OcAdaptiveCurve *self, guint index)
{
  return &g_array_index (self, OcAdaptiveCurveVertex, index);
}

/* NaN for a point that cannot be shown. */
static OcPlanePoint
get_unit (const OcAdaptiveCurve *self, guint index, const OcPlaneWindow *window)
{
  OcPlanePoint unit = oc_plane_window_to_unit (window, get_vertex (self, index)->point);

  return fabs (unit.x) + fabs (unit.y) < FAR_AWAY ? unit : (OcPlanePoint){ NAN, NAN };
}

static double
find_distance_outside (OcPlanePoint unit)
{
  return fmax (fmax (fabs (unit.x - 0.5), fabs (unit.y - 0.5)) - 0.5, 0);
}

static double
find_allowed_length (OcPlanePoint a, OcPlanePoint b, const OcPlaneWindow *window)
{
  return fmax (SPACING / window->resolution,
               FAR_SPACING * fmin (find_distance_outside (a), find_distance_outside (b)));
}

/* Roughly the angle, up to 2; 0 where there is none. */
static double
find_turn (OcPlanePoint a, OcPlanePoint b, OcPlanePoint c)
{
  double first = oc_plane_point_distance (a, b), second = oc_plane_point_distance (b, c);
  double turn =
      oc_plane_point_distance ((OcPlanePoint){ (b.x - a.x) / first, (b.y - a.y) / first },
                               (OcPlanePoint){ (c.x - b.x) / second, (c.y - b.y) / second });

  return isnan (turn) ? 0 : turn;
}

/* For the chord from @around[1] to @around[2]. */
static gboolean
needs_splitting (const OcPlanePoint around[4], double interval, const OcPlaneWindow *window)
{
  double length = oc_plane_point_distance (around[1], around[2]);
  double allowed = find_allowed_length (around[1], around[2], window);

  if (isnan (length))
    return isnan (around[1].x) != isnan (around[2].x) && interval > FINEST_AT_GAP;
  if (interval < FINEST || length < allowed * FLAT / SPACING)
    return FALSE;
  return length > allowed
         || length / 8
                    * fmax (find_turn (around[0], around[1], around[2]),
                            find_turn (around[1], around[2], around[3]))
                > allowed * FLAT / SPACING;
}

OcAdaptiveCurve *
oc_adaptive_curve_new (guint n_intervals, OcAdaptiveCurveFunc func, gpointer data)
{
  OcAdaptiveCurve *self = g_array_new (FALSE, FALSE, sizeof (OcAdaptiveCurveVertex));

  for (guint i = 0; i <= n_intervals; i++)
    {
      double s = (double) i / n_intervals;
      OcAdaptiveCurveVertex vertex = { s, func (s, data) };

      g_array_append_val (self, vertex);
    }
  return self;
}

/* Returns the middles of the chords that need one, by rising s. */
static GArray *
list_splits (const OcAdaptiveCurve *self, const OcPlaneWindow *window)
{
  OcPlanePoint around[4] = {
    { NAN, NAN }, { NAN, NAN }, get_unit (self, 0, window), get_unit (self, 1, window)
  };
  GArray *splits = g_array_new (FALSE, FALSE, sizeof (double));

  for (guint i = 0; i + 1 < self->len; i++)
    {
      double from = get_vertex (self, i)->s, to = get_vertex (self, i + 1)->s;
      double middle = (from + to) / 2;

      for (guint k = 0; k < 3; k++)
        around[k] = around[k + 1];
      around[3] = i + 2 < self->len ? get_unit (self, i + 2, window) : (OcPlanePoint){ NAN, NAN };
      if (needs_splitting (around, to - from, window))
        g_array_append_val (splits, middle);
    }
  return splits;
}

gboolean
oc_adaptive_curve_refine (OcAdaptiveCurve *self, const OcPlaneWindow *window, guint max_vertices,
                          OcAdaptiveCurveFunc func, gpointer data)
{
  for (;;)
    {
      g_autoptr (GArray) splits = list_splits (self, window);
      guint n_old = self->len;

      if (splits->len == 0 || n_old + splits->len > max_vertices)
        return splits->len == 0;

      /* Merged in place, from the end. */
      g_array_set_size (self, n_old + splits->len);
      for (guint n_new = splits->len; n_new > 0;)
        {
          double s = g_array_index (splits, double, n_new - 1);
          OcAdaptiveCurveVertex *slot =
              &g_array_index (self, OcAdaptiveCurveVertex, n_old + n_new - 1);

          if (get_vertex (self, n_old - 1)->s > s)
            *slot = *get_vertex (self, --n_old);
          else
            {
              *slot = (OcAdaptiveCurveVertex){ s, func (s, data) };
              n_new--;
            }
        }
    }
}

double
oc_adaptive_curve_draw (const OcAdaptiveCurve *self, const OcPlaneWindow *window,
                        OcPolylines *lines)
{
  OcPlanePoint previous = get_unit (self, 0, window), drawn = { NAN, NAN };
  double length = 0;

  if (lines->len > 0)
    drawn = oc_plane_window_to_unit (window, g_array_index (lines, OcPlanePoint, lines->len - 1));

  for (guint i = 0; i < self->len; i++)
    {
      OcPlanePoint unit = get_unit (self, i, window);
      double chord = oc_plane_point_distance (previous, unit);

      if (!(chord <= find_allowed_length (previous, unit, window)))
        {
          oc_polylines_break (lines);
          drawn = (OcPlanePoint){ NAN, NAN };
        }
      else if (find_distance_outside (unit) == 0)
        length += chord;

      if (!isnan (unit.x)
          && !(oc_plane_point_distance (drawn, unit) < DRAWN_GAP / window->resolution))
        {
          oc_polylines_add (lines, get_vertex (self, i)->point);
          drawn = unit;
        }
      previous = unit;
    }
  return length;
}

OcPlanePoint
oc_plane_point_iterate (OcPlanePoint point, OcOrbit *orbit, guint n_steps)
{
  oc_orbit_start (orbit, 0, (double[]){ point.x, point.y });
  return oc_orbit_advance (orbit, n_steps, NULL)
             ? (OcPlanePoint){ orbit->variables[0], orbit->variables[1] }
             : (OcPlanePoint){ NAN, NAN };
}

void
oc_adaptive_curve_advance (OcAdaptiveCurve *self, OcOrbit *orbit)
{
  for (guint i = 0; i < self->len; i++)
    {
      OcPlanePoint *point = &g_array_index (self, OcAdaptiveCurveVertex, i).point;

      *point = oc_plane_point_iterate (*point, orbit, 1);
    }
}

static OcRange
surround (OcRange range, const OcProblem *problem, guint variable, const double *point)
{
  const OcVariable *declared = &problem->model->variables[variable];
  double others[] = { problem->start[variable],   problem->box[variable].min,
                      problem->box[variable].max, declared->window.min,
                      declared->window.max,       point != NULL ? point[variable] : NAN };
  double margin;

  for (guint k = 0; k < G_N_ELEMENTS (others); k++)
    oc_range_include (&range, others[k]);
  margin = MARGIN * oc_range_span (range);
  return (OcRange){ fmax (range.min - margin, declared->domain.min),
                    fmin (range.max + margin, declared->domain.max) };
}

OcPlaneWindow
oc_plane_window_surround (const OcPlaneWindow *window, const OcProblem *problem,
                          const double *point)
{
  return (OcPlaneWindow){ surround (window->x, problem, 0, point),
                          surround (window->y, problem, 1, point),
                          .resolution = window->resolution };
}
