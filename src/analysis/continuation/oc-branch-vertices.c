#include "analysis/continuation/oc-branch-vertices.h"

#define END_GAP 1e-5       /* of the range and the scales: so short a way is straight */
#define END_REMAINDER 1e-3 /* a variable that falls by this factor on that way was bound for 0 */
#define END_BLUR 1e-7      /* of a step: how well an end on a face is placed */

#define SLIVER_SHARE 1e-7 /* of the range: so narrow a stretch is none */

static void
set_vertex (OcBranch *self, guint vertex, const OcDefiningSystem *defining,
            const OcCurvePoint *point)
{
  guint n = self->dimension;
  OcRange range = defining->varied[0].range;
  double *state = self->states + (gsize) vertex * self->period * n;

  self->values[vertex] = CLAMP (point->place[n], range.min, range.max);
  self->types[vertex] = point->event == OC_NO_EVENT || point->stability.type == OC_POINT_SINGULAR
                            ? point->stability.type
                            : OC_POINT_NON_HYPERBOLIC;

  oc_defining_system_enter (defining, point->place);
  oc_linear_copy (n, point->place, state);
  for (guint phase = 1; phase < self->period; phase++, state += n)
    {
      oc_linear_copy (n, state, state + n);
      oc_system_advance (defining->system, state + n);
    }
}

/* Where the edge of the range is that of the domain too, the steps stall just short of it. The
 * tangent leads the rest of the way, unless it leads to no steady state, as at a pole. */
static void
reach_edge_of_range (const OcDefiningSystem *defining, OcCurvePoint *end)
{
  const OcVariation *varied = &defining->varied[0];
  guint n = defining->system->dimension;
  double at = oc_variation_fraction (varied, end->place[n]);
  double edge = at < 0.5 ? varied->range.min : varied->range.max;
  double place[OC_MAX_ORDER];

  if (end->event != OC_NO_EVENT || end->place[n] == edge || MIN (at, 1 - at) > END_GAP)
    return;

  oc_linear_add (n, end->place, (edge - end->place[n]) / end->tangent[n], end->tangent, place);
  place[n] = edge;
  for (guint i = 0; i < n; i++)
    if (!(fabs (place[i] - end->place[i]) < END_GAP * defining->system->scale[i]))
      return;
    else if (fabs (place[i]) < END_REMAINDER * fabs (end->place[i]))
      place[i] = 0;
  oc_defining_system_enter (defining, place);
  if (oc_defining_system_certify (defining, place))
    oc_linear_copy (n + 1, place, end->place);
}

static void
finish_end (const OcDefiningSystem *defining, OcCurvePoint *end, OcEnding ending)
{
  if (ending == OC_ENDING_RANGE || ending == OC_ENDING_REGION)
    reach_edge_of_range (defining, end);
  if (ending != OC_ENDING_REGION && ending != OC_ENDING_JOINED)
    return;

  /* A species that vanishes there. */
  for (guint i = 0; i < defining->system->dimension; i++)
    if (fabs (end->place[i]) < END_BLUR * MIN (defining->system->scale[i], fabs (end->tangent[i])))
      end->place[i] = 0;
}

static gboolean
passes_crowded_crossing (const OcCurvePoint *from, const OcCurvePoint *to)
{
  guint before = from->stability.n_unstable, after = to->stability.n_unstable;

  return MAX (before, after) > OC_MAX_UNSTABLE_ROOTS + 1 && before / 2 != after / 2;
}

OcBranch *
oc_branch_from_points (const OcDefiningSystem *defining, GArray *points, const OcEnding endings[2])
{
  OcBranch *self =
      oc_branch_new (defining->system->dimension, defining->system->period, points->len);

  for (guint end = 0; end < 2; end++)
    {
      self->endings[end] = endings[end];
      finish_end (defining, &g_array_index (points, OcCurvePoint, end * (points->len - 1)),
                  endings[end]);
    }
  for (guint v = 0; v < self->n_vertices; v++)
    {
      const OcCurvePoint *point = &g_array_index (points, OcCurvePoint, v);
      OcBifurcation bifurcation;

      set_vertex (self, v, defining, point);
      self->is_crowded |= v > 0 && passes_crowded_crossing (&point[-1], point);
      if (point->event == OC_NO_EVENT)
        continue;
      oc_bifurcation_init (&bifurcation, point->event, defining->system,
                           defining->varied[0].parameter, point->place,
                           oc_bifurcation_kind_get_eigenvalue (point->event, &point->stability));
      oc_branch_add_bifurcation (self, v, bifurcation);
    }
  oc_branch_find_stretches (self, SLIVER_SHARE * oc_range_span (defining->varied[0].range));
  return self;
}
