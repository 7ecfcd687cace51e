/* One branch of limit cycles, as fixed points of a Poincaré map whose plane moves with the cycle.
 * The continuation itself is that of fixed points (oc-branch.h), so folds, doublings and torus
 * points are the map's folds, flips and Neimark–Sacker points. */

#include "analysis/continuation/oc-cycle-walk.h"

#include "analysis/equilibria/oc-points.h"
#include "analysis/periodic/oc-poincare-map.h"

#define MAX_STEP 0.025
#define MAX_STEPS 1000
#define LAUNCH_REACH 0.02 /* of the parameter's range */

/* Shares of the scale, or of the parameter's range. */
#define NEAR_JUNCTION 0.02
#define VANISHED 0.002
#define SIZEABLE 0.1
#define STANDING_STILL 1e-6
#define ON_RANGE_END 1e-7

#define GOOD_DEAL 0.1           /* of the period, or of the scale */
#define CRITICAL_MULTIPLIER 1.1 /* as near to 1 as a very sensitive cycle gets */
#define LONG_PERIOD 1.3         /* times the branch's shortest */
#define NEAR_EQUILIBRIUM 0.05   /* of the cycle's extent */
#define NEAR_BOUNDARY 1e-3      /* likewise */

typedef struct
{
  OcCycleSetting *setting;
  guint n;
  OcSystem *map;
  GArray *points;
  gboolean may_halve;
  double widest; /* the greatest of measure_smallness() so far */
  OcEnding end;  /* if a visit ends the branch */
} Walk;

double
oc_limit_cycle_distance (const OcLimitCycle *self, const OcLimitCycle *other, guint n,
                         const double *scale)
{
  double distance = 0;

  for (guint i = 0; i < n; i++)
    distance = fmax (distance, fmax (fabs (self->extent[i].min - other->extent[i].min),
                                     fabs (self->extent[i].max - other->extent[i].max))
                                   / scale[i]);
  return distance;
}

static OcCyclePoint *
get_point (const Walk *self, guint index)
{
  return &g_array_index (self->points, OcCyclePoint, index);
}

static OcCyclePoint *
get_last (const Walk *self)
{
  return get_point (self, self->points->len - 1);
}

static double
measure_change (const Walk *self, double from, double to)
{
  const OcVariation *variation = self->setting->variation;

  return fabs (oc_range_fraction (variation->range, to, variation->logarithmic)
               - oc_range_fraction (variation->range, from, variation->logarithmic));
}

static double
measure_size (const Walk *self, const OcLimitCycle *cycle)
{
  double size = 0;

  for (guint i = 0; i < self->n; i++)
    size = fmax (size, oc_range_span (cycle->extent[i]) / self->setting->scale[i]);
  return size;
}

static void
get_spans (const Walk *self, const OcLimitCycle *cycle, double *out_spans)
{
  for (guint i = 0; i < self->n; i++)
    out_spans[i] = fmax (oc_range_span (cycle->extent[i]), VANISHED * self->setting->scale[i]);
}

static gboolean
is_on_saddle (const Walk *self, const OcLimitCycle *cycle, const OcPoints *equilibria,
              const double *state)
{
  double spans[OC_MAX_VARIABLES];

  get_spans (self, cycle, spans);
  for (guint k = 0; k < equilibria->n_points; k++)
    {
      const OcPoint *point = &equilibria->points[k];

      if (point->stability.type != OC_POINT_SINK && point->stability.type != OC_POINT_SOURCE
          && oc_linear_distance (self->n, state, point->state, spans) < NEAR_EQUILIBRIUM)
        return TRUE;
    }
  return FALSE;
}

static gboolean
runs_into_equilibrium (const Walk *self)
{
  const OcCyclePoint *last = get_last (self);
  OcProblem there = *self->setting->problem;
  g_autoptr (OcPoints) equilibria = NULL;
  g_autoptr (GArray) states = NULL;
  double shortest = INFINITY;

  for (guint k = 0; k < self->points->len; k++)
    shortest = fmin (shortest, get_point (self, k)->cycle.period);
  if (last->cycle.period < LONG_PERIOD * shortest)
    return FALSE;

  there.parameters[self->setting->variation->parameter] = last->value;
  for (guint i = 0; i < self->n; i++)
    there.box[i] = OC_RANGE_UNSET;
  equilibria = oc_points_find (&there, 1, OC_EFFORT_QUICK, NULL, self->setting->job);
  states = oc_limit_cycle_trace (&last->cycle, &there);
  for (guint k = 0; equilibria != NULL && k < states->len; k += self->n)
    if (is_on_saddle (self, &last->cycle, equilibria, &g_array_index (states, double, k)))
      return TRUE;
  return FALSE;
}

/* What vanishes at a junction: the distance between a cycle's two halves, or its size. */
static double
measure_smallness (const Walk *self, const OcLimitCycle *cycle)
{
  double halfway[OC_MAX_VARIABLES], spans[OC_MAX_VARIABLES];
  OcLimitCycle half;

  if (!self->may_halve
      || !oc_poincare_map_follow (self->map, cycle->state, cycle->period / 2, &half, halfway))
    return measure_size (self, cycle);

  get_spans (self, cycle, spans);
  return oc_linear_distance (self->n, halfway, cycle->state, spans);
}

static const OcCyclePoint *
find_nearest_junction (const Walk *self, const OcCyclePoint *point)
{
  const OcCycleSetting *setting = self->setting;
  const OcCyclePoint *nearest = NULL;
  double least = 3 * NEAR_JUNCTION;

  for (guint k = 0; k < setting->junctions->len; k++)
    {
      const OcCyclePoint *junction = &g_array_index (setting->junctions, OcCyclePoint, k);
      double distance =
          measure_change (self, junction->value, point->value)
          + fabs (junction->cycle.period / point->cycle.period - 1)
          + oc_limit_cycle_distance (&junction->cycle, &point->cycle, self->n, setting->scale);

      if (distance < least)
        {
          least = distance;
          nearest = junction;
        }
    }
  return nearest;
}

/* Beyond a junction the same cycles would come again, half a period on. */
static gboolean
arrive_at_junction (Walk *self, gboolean regular)
{
  OcCyclePoint *last = get_last (self);
  double smallness = measure_smallness (self, &last->cycle);
  const OcCyclePoint *junction;

  self->widest = fmax (self->widest, smallness);
  if (smallness > NEAR_JUNCTION || smallness > self->widest / 4)
    return FALSE;

  junction = find_nearest_junction (self, last);
  if (junction == NULL && smallness > VANISHED)
    return FALSE;

  if (junction != NULL && !regular)
    *last = *junction;
  else if (junction != NULL)
    g_array_append_val (self->points, *junction);
  return TRUE;
}

/* Whether the cycle has lately changed a good deal while the parameter has all but stopped. */
static gboolean
stands_still (const Walk *self)
{
  const OcCyclePoint *last = get_last (self);

  for (guint k = self->points->len - 1; k-- > 0;)
    {
      const OcCyclePoint *earlier = get_point (self, k);

      if (measure_change (self, earlier->value, last->value) > STANDING_STILL)
        break;
      if (fabs (last->cycle.period / earlier->cycle.period - 1) > GOOD_DEAL
          || fabs (measure_size (self, &last->cycle) - measure_size (self, &earlier->cycle))
                 > GOOD_DEAL)
        return TRUE;
    }
  return FALSE;
}

/* Whether the branch is to end at its last, regular point; if so, sets why. */
static gboolean
has_run_out (Walk *self)
{
  const OcLimitCycle *cycle = &get_last (self)->cycle;
  guint64 n_steps = oc_poincare_map_get_n_steps (self->map);
  gboolean still = stands_still (self);

  if (still && cycle->stability == OC_CYCLE_NEUTRAL && measure_size (self, cycle) > SIZEABLE)
    self->end = OC_ENDING_NEUTRAL;
  else if (still && runs_into_equilibrium (self))
    self->end = OC_ENDING_LONG_PERIOD;
  else if (still && n_steps > OC_CYCLE_WALK_BUDGET / 4)
    self->end = OC_ENDING_NO_CONVERGENCE;
  else if (n_steps > OC_CYCLE_WALK_BUDGET)
    self->end = OC_ENDING_BUDGET;
  else
    return FALSE;
  return TRUE;
}

static gboolean
stop (Walk *self, OcEnding end)
{
  self->end = end;
  return FALSE;
}

static gboolean
visit_cb (OcSystem *map, const double *state, gboolean may_adapt, gpointer data)
{
  Walk *self = data;
  OcCyclePoint point = { OC_NO_EVENT, map->parameters[self->setting->variation->parameter] };

  if (!oc_poincare_map_describe (map, state, &point.cycle))
    return stop (self, OC_ENDING_NO_CONVERGENCE);

  g_array_append_val (self->points, point);
  if (arrive_at_junction (self, may_adapt))
    return stop (self, self->may_halve ? OC_ENDING_HALVING : OC_ENDING_HOPF);
  if (!may_adapt)
    return TRUE;
  if (has_run_out (self))
    return FALSE;

  oc_poincare_map_orient (map, &point.cycle);
  if (!oc_poincare_map_place (map, &point.cycle))
    return stop (self, OC_ENDING_NO_CONVERGENCE);
  oc_poincare_map_confine (map, &point.cycle);
  return TRUE;
}

static gboolean
touches_boundary (const Walk *self)
{
  OcExit exit = oc_poincare_map_get_exit (self->map);

  for (guint i = 0; i < self->n && exit == OC_EXIT_LEFT_DOMAIN; i++)
    {
      OcRange extent = get_last (self)->cycle.extent[i], domain = self->map->domain[i];

      if (fmin (extent.min - domain.min, domain.max - extent.max)
          < NEAR_BOUNDARY * oc_range_span (extent))
        return TRUE;
    }
  return FALSE;
}

static OcEnding
explain_ending (const Walk *self, OcEnding ending)
{
  switch (ending)
    {
    case OC_ENDING_RANGE:
    case OC_ENDING_CLOSED:
      return ending;
    case OC_ENDING_JOINED:
      return self->end;
    case OC_ENDING_REGION:
    case OC_ENDING_UNBOUNDED:
      return OC_ENDING_DOMAIN;
    default:
      if (runs_into_equilibrium (self))
        return OC_ENDING_LONG_PERIOD;
      if (touches_boundary (self))
        return OC_ENDING_DOMAIN;
      return ending == OC_ENDING_BUDGET ? OC_ENDING_BUDGET : OC_ENDING_NO_CONVERGENCE;
    }
}

/* The nearest point on one @side of @point that is not neutral, or else the branch's end. */
static const OcCyclePoint *
pass_neutral_points (const Walk *self, const OcCyclePoint *point, int side)
{
  const OcCyclePoint *end = side < 0 ? get_point (self, 0) : get_last (self);

  do
    point += side;
  while (point != end && point->cycle.stability == OC_CYCLE_NEUTRAL);
  return point;
}

/* Where every cycle is neutral, a test function changes sign by noise alone. Short steps onto a
 * true bifurcation are neutral too, but they get nowhere. */
static gboolean
is_in_neutral_family (const Walk *self, const OcCyclePoint *point)
{
  const OcLimitCycle *before = &pass_neutral_points (self, point, -1)->cycle;
  const OcLimitCycle *after = &pass_neutral_points (self, point, 1)->cycle;

  return point[-1].cycle.stability == OC_CYCLE_NEUTRAL
         && point[1].cycle.stability == OC_CYCLE_NEUTRAL
         && (before->stability == OC_CYCLE_NEUTRAL || after->stability == OC_CYCLE_NEUTRAL
             || oc_limit_cycle_distance (before, after, self->n, self->setting->scale)
                    > NEAR_JUNCTION);
}

/* On the side arm of a pitchfork, the largest multiplier comes up to 1 and goes back. */
static gboolean
only_touches_one (const Walk *self, const OcCyclePoint *point)
{
  OcCycleStability before = pass_neutral_points (self, point, -1)->cycle.stability;

  return point->cycle.stability == OC_CYCLE_NEUTRAL
         && pass_neutral_points (self, point, 1)->cycle.stability == before
         && (before == OC_CYCLE_STABLE || point->cycle.n_multipliers == 1);
}

static int
name_point (const Walk *self, const OcCyclePoint *point, OcBifurcationKind kind)
{
  switch (kind)
    {
    case OC_BIFURCATION_FLIP:
    case OC_BIFURCATION_NEIMARK_SACKER:
      return kind;
    case OC_BIFURCATION_FOLD:
      return only_touches_one (self, point) ? OC_BIFURCATION_BRANCH : OC_BIFURCATION_FOLD;
    case OC_BIFURCATION_BRANCH:
      /* A canard's turn is too slight to see, and so looks like a branch point. */
      return point->cycle.n_multipliers == 1 && !only_touches_one (self, point)
                     && measure_change (self, point[-1].value, point[1].value) < STANDING_STILL
                 ? OC_BIFURCATION_FOLD
                 : OC_BIFURCATION_BRANCH;
    default:
      return OC_NO_EVENT;
    }
}

static void
mark_special_points (const Walk *self, const OcBranch *branch)
{
  for (guint b = 0; b < branch->n_bifurcations; b++)
    for (guint k = 1; k + 1 < self->points->len; k++)
      {
        const OcBifurcation *bifurcation = &branch->bifurcations[b];
        OcCyclePoint *point = get_point (self, k);

        if (point->value != bifurcation->value || point->cycle.state[0] != bifurcation->state[0]
            || is_in_neutral_family (self, point))
          continue;
        point->kind = name_point (self, point, bifurcation->kind);
        if (point->kind != OC_NO_EVENT && cabs (point->cycle.multipliers[0]) < CRITICAL_MULTIPLIER)
          point->cycle.stability = OC_CYCLE_NEUTRAL;
      }
}

static void
snap_to_range (const Walk *self, OcCyclePoint *point)
{
  OcRange range = self->setting->variation->range;

  if (measure_change (self, point->value, range.min) < ON_RANGE_END)
    point->value = range.min;
  if (measure_change (self, point->value, range.max) < ON_RANGE_END)
    point->value = range.max;
}

/* From @state at the map's present parameters. */
static OcEnding
walk (Walk *self, const double *state, const double *heading)
{
  OcBranchOptions options = {
    .variation = *self->setting->variation,
    .heading = heading,
    .max_step = MAX_STEP,
    .max_steps = MAX_STEPS,
    .visit = visit_cb,
    .data = self,
  };
  g_autoptr (OcBranch) branch = oc_branch_follow (self->map, state, &options, self->setting->job);

  self->setting->n_steps += oc_poincare_map_get_n_steps (self->map);
  if (branch == NULL || self->points->len == 0)
    return OC_ENDING_NO_CONVERGENCE;

  mark_special_points (self, branch);
  if (branch->endings[1] == OC_ENDING_RANGE)
    snap_to_range (self, get_last (self));
  return explain_ending (self, branch->endings[1]);
}

static OcSystem *
make_map (const OcCycleSetting *setting, const OcCyclePoint *point)
{
  OcProblem there = *setting->problem;
  OcSystem *map;

  there.parameters[setting->variation->parameter] = point->value;
  map = oc_poincare_map_new (&there, point->cycle.time, setting->job);
  if (map == NULL)
    return NULL;

  oc_linear_copy (map->dimension, setting->scale, map->scale);
  oc_poincare_map_orient (map, &point->cycle);
  return map;
}

static OcPointType
get_type (const OcLimitCycle *cycle)
{
  if (cycle->stability != OC_CYCLE_UNSTABLE)
    return cycle->stability == OC_CYCLE_STABLE ? OC_POINT_SINK : OC_POINT_NON_HYPERBOLIC;
  return cabs (cycle->multipliers[cycle->n_multipliers - 1]) > 1 ? OC_POINT_SOURCE
                                                                 : OC_POINT_SADDLE;
}

static OcBranch *
finish_branch (const OcCycleSetting *setting, const GArray *points, OcEnding beginning,
               OcEnding end)
{
  guint n = setting->problem->model->n_variables;
  OcBranch *branch;

  if (points->len < 2)
    return NULL;

  branch = oc_branch_new (n, 1, points->len);
  branch->cycles = g_new (OcLimitCycle, points->len);
  branch->endings[0] = beginning;
  branch->endings[1] = end;
  for (guint v = 0; v < points->len; v++)
    {
      const OcCyclePoint *point = &g_array_index (points, OcCyclePoint, v);
      OcBifurcation bifurcation;

      branch->values[v] = point->value;
      branch->cycles[v] = point->cycle;
      branch->types[v] = get_type (&point->cycle);
      oc_linear_copy (n, point->cycle.state, branch->states + (gsize) v * n);
      if (point->kind == OC_NO_EVENT)
        continue;
      oc_bifurcation_init_for_cycle (&bifurcation, point->kind, point->value, &point->cycle);
      oc_branch_add_bifurcation (branch, v, bifurcation);
    }
  oc_branch_find_stretches (branch, 0);
  return branch;
}

OcBranch *
oc_cycle_branch_leave (OcCycleSetting *setting, const OcCyclePoint *junction)
{
  static const double distances[] = { 3e-3, 6e-4, 1e-4, 2e-5, 2e-2 };
  g_autoptr (OcSystem) map = make_map (setting, junction);
  g_autoptr (GArray) points = g_array_new (FALSE, FALSE, sizeof (OcCyclePoint));
  gboolean doubled = junction->kind == OC_BIFURCATION_FLIP;
  Walk self = { setting, setting->problem->model->n_variables, map, points, doubled };

  if (map == NULL)
    return NULL;

  g_array_append_val (points, *junction);
  for (guint k = 0; k < G_N_ELEMENTS (distances); k++)
    {
      double state[OC_MAX_VARIABLES], heading[OC_MAX_VARIABLES + 1];

      if (oc_cycle_launch (setting, junction, distances[k], map, state, heading)
          && measure_change (&self, junction->value, map->parameters[setting->variation->parameter])
                 < LAUNCH_REACH)
        {
          OcEnding end = walk (&self, state, heading);

          if (points->len > 1)
            return finish_branch (setting, points, doubled ? OC_ENDING_HALVING : OC_ENDING_HOPF,
                                  end);
        }
    }
  return NULL;
}

static OcEnding
walk_one_way (OcCycleSetting *setting, const OcCyclePoint *point, gboolean may_halve, int direction,
              GArray *points)
{
  g_autoptr (OcSystem) map = make_map (setting, point);
  Walk self = { setting, setting->problem->model->n_variables, map, points, may_halve };
  double heading[OC_MAX_VARIABLES + 1] = { 0 };

  if (map == NULL || !oc_poincare_map_place (map, &point->cycle))
    return OC_ENDING_NO_CONVERGENCE;

  heading[self.n] = direction * oc_range_span (setting->variation->range);
  return walk (&self, point->cycle.state, heading);
}

OcBranch *
oc_cycle_branch_spread (OcCycleSetting *setting, const OcCyclePoint *point, gboolean may_halve)
{
  g_autoptr (GArray) backward = g_array_new (FALSE, FALSE, sizeof (OcCyclePoint));
  g_autoptr (GArray) points = g_array_new (FALSE, FALSE, sizeof (OcCyclePoint));
  OcEnding end = walk_one_way (setting, point, may_halve, 1, points);
  OcEnding beginning =
      end == OC_ENDING_CLOSED ? end : walk_one_way (setting, point, may_halve, -1, backward);

  /* Both ways begin with the point itself. */
  for (guint k = points->len > 0; k < backward->len; k++)
    g_array_prepend_val (points, g_array_index (backward, OcCyclePoint, k));
  return finish_branch (setting, points, beginning, end);
}
