/* One branch of limit cycles, as fixed points of a Poincaré map whose plane moves with the cycle.
 * The continuation itself is that of fixed points (oc-branch.h), so folds, doublings and torus
 * points are the map's folds, flips and Neimark–Sacker points. */

#include "analysis/oc-cycle-walk.h"

#include "analysis/oc-poincare-map.h"
#include "analysis/oc-points.h"

#define MAX_STEP 0.025
#define MAX_STEPS 400
#define LAUNCH_ITERATIONS 12
#define LAUNCH_TOLERANCE 1e-6 /* of the distance from the junction */
#define LAUNCH_REACH 0.02     /* of the parameter's range */

/* Shares of the scale, or of the parameter's range. */
#define NEAR_JUNCTION 0.02
#define VANISHED 0.002
#define SIZEABLE 0.1
#define STANDING_STILL 1e-8

#define SAME_PERIOD 0.05
#define LONG_PERIOD 1.3       /* times the branch's shortest */
#define NEAR_EQUILIBRIUM 0.05 /* of the cycle's extent */
#define NEAR_BOUNDARY 1e-3    /* likewise */

typedef struct
{
  const OcCycleSetting *setting;
  guint n;
  OcSystem *map;
  GArray *points;
  gboolean may_halve;
  double smallness; /* of the last point: see measure_smallness() */
  OcCycleEnd end;   /* if a visit ends the branch */
} Walk;

void
oc_cycle_branch_free (OcCycleBranch *self)
{
  g_array_unref (self->points);
  g_free (self);
}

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

/* What vanishes at a junction: the distance between a cycle's two halves, or its size. */
static double
measure_smallness (const Walk *self, const OcLimitCycle *cycle)
{
  double halfway[OC_MAX_VARIABLES];
  OcLimitCycle half;

  if (self->may_halve
      && oc_poincare_map_survey (self->map, cycle->state, cycle->period / 2, &half, halfway))
    return oc_linear_distance (self->n, halfway, cycle->state, self->setting->scale);
  return measure_size (self, cycle);
}

static const OcCyclePoint *
find_junction_near (const Walk *self, const OcCyclePoint *point)
{
  const OcCycleSetting *setting = self->setting;

  for (guint k = 0; k < setting->junctions->len; k++)
    {
      const OcCyclePoint *junction = &g_array_index (setting->junctions, OcCyclePoint, k);

      if (measure_change (self, junction->value, point->value) < NEAR_JUNCTION
          && fabs (junction->cycle.period / point->cycle.period - 1) < SAME_PERIOD
          && oc_limit_cycle_distance (&junction->cycle, &point->cycle, self->n, setting->scale)
                 < 2 * NEAR_JUNCTION)
        return junction;
    }
  return NULL;
}

/* Beyond a junction the same cycles would come again, half a period on. */
static gboolean
arrive_at_junction (Walk *self, gboolean regular)
{
  OcCyclePoint *last = get_last (self);
  double before = self->smallness;
  const OcCyclePoint *junction;

  self->smallness = measure_smallness (self, &last->cycle);
  if (self->smallness > NEAR_JUNCTION || self->smallness >= 0.99 * before)
    return FALSE;

  junction = find_junction_near (self, last);
  if (junction == NULL && self->smallness > VANISHED)
    return FALSE;

  self->end = self->may_halve ? OC_CYCLE_END_HALVING : OC_CYCLE_END_HOPF;
  if (junction != NULL && !regular)
    *last = *junction;
  else if (junction != NULL)
    g_array_append_val (self->points, *junction);
  return TRUE;
}

static gboolean
is_in_neutral_family (const Walk *self)
{
  const OcCyclePoint *last = get_last (self);

  return self->points->len > 2 && last->cycle.stability == OC_CYCLE_NEUTRAL
         && measure_size (self, &last->cycle) > SIZEABLE
         && measure_change (self, get_point (self, 0)->value, last->value) < STANDING_STILL;
}

static gboolean
visit_cb (OcSystem *map, const double *state, gboolean may_adapt, gpointer data)
{
  Walk *self = data;
  OcCyclePoint point = { .value = map->parameters[self->setting->variation->parameter] };

  self->end = OC_CYCLE_END_NO_CONVERGENCE;
  if (!oc_poincare_map_describe (map, state, &point.cycle))
    return FALSE;

  g_array_append_val (self->points, point);
  if (arrive_at_junction (self, may_adapt))
    return FALSE;
  if (is_in_neutral_family (self))
    {
      self->end = OC_CYCLE_END_NEUTRAL;
      return FALSE;
    }
  return !may_adapt || oc_poincare_map_place (map, &point.cycle);
}

static gboolean
is_on_saddle (const Walk *self, const OcLimitCycle *cycle, const OcPoints *equilibria,
              const double *state)
{
  double spans[OC_MAX_VARIABLES];

  for (guint i = 0; i < self->n; i++)
    spans[i] = fmax (oc_range_span (cycle->extent[i]), VANISHED * self->setting->scale[i]);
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

static OcCycleEnd
explain_ending (const Walk *self, OcEnding ending)
{
  switch (ending)
    {
    case OC_ENDING_RANGE:
      return OC_CYCLE_END_RANGE;
    case OC_ENDING_CLOSED:
      return OC_CYCLE_END_CLOSED;
    case OC_ENDING_JOINED:
      return self->end;
    case OC_ENDING_REGION:
    case OC_ENDING_UNBOUNDED:
      return OC_CYCLE_END_DOMAIN;
    default:
      if (runs_into_equilibrium (self))
        return OC_CYCLE_END_LONG_PERIOD;
      if (touches_boundary (self))
        return OC_CYCLE_END_DOMAIN;
      return ending == OC_ENDING_BUDGET ? OC_CYCLE_END_BUDGET : OC_CYCLE_END_NO_CONVERGENCE;
    }
}

/* Where every cycle is neutral, a test function changes sign by noise alone. */
static void
mark_special_points (Walk *self, const OcBranch *branch)
{
  static const OcCyclePointKind kinds[] = {
    [OC_BIFURCATION_FOLD] = OC_CYCLE_POINT_FOLD,
    [OC_BIFURCATION_BRANCH] = OC_CYCLE_POINT_BRANCH,
    [OC_BIFURCATION_FLIP] = OC_CYCLE_POINT_DOUBLING,
    [OC_BIFURCATION_NEIMARK_SACKER] = OC_CYCLE_POINT_TORUS,
  };

  for (guint b = 0; b < branch->n_bifurcations; b++)
    for (guint k = 1; k + 1 < self->points->len; k++)
      {
        const OcBifurcation *bifurcation = &branch->bifurcations[b];
        OcCyclePoint *point = get_point (self, k);

        if (point->value == bifurcation->value && point->cycle.state[0] == bifurcation->state[0]
            && (point[-1].cycle.stability != OC_CYCLE_NEUTRAL
                || point[1].cycle.stability != OC_CYCLE_NEUTRAL))
          point->kind = kinds[bifurcation->kind];
      }
}

/* From @state at the map's present parameters. */
static OcCycleEnd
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

  if (branch == NULL || self->points->len == 0)
    return OC_CYCLE_END_NO_CONVERGENCE;

  mark_special_points (self, branch);
  return explain_ending (self, branch->endings[1]);
}

static OcSystem *
make_map (const OcCycleSetting *setting, const OcCyclePoint *point)
{
  OcProblem there = *setting->problem;
  OcSystem *map;

  there.parameters[setting->variation->parameter] = point->value;
  map = oc_poincare_map_new (&there, point->cycle.time, setting->job);
  if (map != NULL)
    oc_linear_copy (map->dimension, setting->scale, map->scale);
  return map;
}

/* The critical eigenvector: of the equilibrium, or of the cycle that doubles. */
static gboolean
find_departure (const Walk *self, const OcCyclePoint *junction, OcComplex *out_vector)
{
  double image[OC_MAX_VARIABLES], jacobian[OC_MAX_VARIABLES * OC_MAX_VARIABLES];
  OcLimitCycle single = junction->cycle;

  if (junction->kind == OC_CYCLE_POINT_HOPF)
    {
      g_autoptr (OcSystem) field = oc_system_new (self->setting->problem, 1);

      oc_system_set_parameters (field, self->map->parameters);
      return oc_system_step (field, single.state, image, jacobian)
             && oc_linear_eigenvector (self->n, jacobian, 2 * G_PI * I / single.period, out_vector);
    }

  single.period /= 2;
  return oc_poincare_map_place (self->map, &single)
         && oc_system_step (self->map, single.state, image, jacobian)
         && oc_linear_eigenvector (self->n, jacobian, -1, out_vector);
}

/* Newton's method for the state and the parameter, across @direction. With the parameter fixed it
 * would fall back onto the junction's own branch. */
static gboolean
correct_launch (Walk *self, const double *direction, double *state)
{
  guint n = self->n, parameter = self->setting->variation->parameter;
  const double *scale = self->setting->scale;
  const double zero[OC_MAX_VARIABLES] = { 0 };

  for (guint iteration = 0; iteration < LAUNCH_ITERATIONS; iteration++)
    {
      double jacobian[OC_MAX_VARIABLES * OC_MAX_VARIABLES], slope[OC_MAX_VARIABLES];
      double bordered[OC_MAX_ORDER * OC_MAX_ORDER] = { 0 }, step[OC_MAX_ORDER] = { 0 };

      if (!oc_system_parameter_slope (self->map, state, parameter, slope)
          || !oc_system_residual (self->map, state, step, jacobian))
        return FALSE;

      for (guint i = 0; i < n; i++)
        {
          oc_linear_copy (n, &jacobian[i * n], &bordered[i * (n + 1)]);
          bordered[i * (n + 1) + n] = slope[i];
          bordered[n * (n + 1) + i] = direction[i] / scale[i] / scale[i];
        }
      if (!oc_linear_solve (n + 1, bordered, step))
        return FALSE;

      oc_linear_add (n, state, -1, step, state);
      oc_system_set_parameter (self->map, parameter, self->map->parameters[parameter] - step[n]);
      if (iteration > 1
          && oc_linear_distance (n, step, zero, scale)
                 < LAUNCH_TOLERANCE * oc_linear_distance (n, direction, zero, scale))
        return TRUE;
    }
  return FALSE;
}

/* Finds the cycle at @distance from a junction, and the way from the one to the other. */
static gboolean
launch (Walk *self, const OcCyclePoint *junction, const OcComplex *vector, double distance,
        double *out_state, double *out_heading)
{
  guint n = self->n, parameter = self->setting->variation->parameter;
  OcLimitCycle guess = junction->cycle;
  double size = 0;

  for (guint i = 0; i < n; i++)
    size = fmax (size, cabs (vector[i]) / self->setting->scale[i]);
  for (guint i = 0; i < n; i++)
    {
      out_heading[i] = distance / size * creal (vector[i]);
      out_state[i] = guess.state[i] += out_heading[i];
      guess.extent[i].min -= distance / size * cabs (vector[i]);
      guess.extent[i].max += distance / size * cabs (vector[i]);
    }

  oc_system_set_parameter (self->map, parameter, junction->value);
  if (!oc_poincare_map_place (self->map, &guess) || !correct_launch (self, out_heading, out_state))
    return FALSE;

  /* The parameter moves with the square of the distance. */
  out_heading[n] = 2 * (self->map->parameters[parameter] - junction->value);
  return measure_change (self, junction->value, self->map->parameters[parameter]) < LAUNCH_REACH;
}

static OcCycleBranch *
finish_branch (GArray *points, OcCycleEnd beginning, OcCycleEnd end)
{
  OcCycleBranch branch = { points, beginning, end };

  if (points->len < 2)
    return NULL;

  g_array_ref (points);
  return g_memdup2 (&branch, sizeof branch);
}

OcCycleBranch *
oc_cycle_branch_leave (const OcCycleSetting *setting, const OcCyclePoint *junction)
{
  static const double distances[] = { 3e-3, 3e-4, 3e-5, 2e-2 };
  g_autoptr (OcSystem) map = make_map (setting, junction);
  g_autoptr (GArray) points = g_array_new (FALSE, FALSE, sizeof (OcCyclePoint));
  gboolean doubled = junction->kind == OC_CYCLE_POINT_DOUBLING;
  Walk self = { setting, setting->problem->model->n_variables, map, points, doubled };
  OcComplex vector[OC_MAX_VARIABLES];

  if (map == NULL || !find_departure (&self, junction, vector))
    return NULL;

  g_array_append_val (points, *junction);
  for (guint k = 0; k < G_N_ELEMENTS (distances); k++)
    {
      double state[OC_MAX_VARIABLES], heading[OC_MAX_VARIABLES + 1];

      if (launch (&self, junction, vector, distances[k], state, heading))
        {
          OcCycleEnd end = walk (&self, state, heading);

          if (points->len > 1)
            return finish_branch (points, doubled ? OC_CYCLE_END_HALVING : OC_CYCLE_END_HOPF, end);
        }
    }
  return NULL;
}

static OcCycleEnd
walk_one_way (const OcCycleSetting *setting, const OcCyclePoint *point, gboolean may_halve,
              int direction, GArray *points)
{
  g_autoptr (OcSystem) map = make_map (setting, point);
  Walk self = { setting, setting->problem->model->n_variables, map, points, may_halve };
  double heading[OC_MAX_VARIABLES + 1] = { 0 };

  if (map == NULL || !oc_poincare_map_place (map, &point->cycle))
    return OC_CYCLE_END_NO_CONVERGENCE;

  heading[self.n] = direction * oc_range_span (setting->variation->range);
  return walk (&self, point->cycle.state, heading);
}

OcCycleBranch *
oc_cycle_branch_spread (const OcCycleSetting *setting, const OcCyclePoint *point,
                        gboolean may_halve)
{
  g_autoptr (GArray) backward = g_array_new (FALSE, FALSE, sizeof (OcCyclePoint));
  g_autoptr (GArray) points = g_array_new (FALSE, FALSE, sizeof (OcCyclePoint));
  OcCycleEnd end = walk_one_way (setting, point, may_halve, 1, points);
  OcCycleEnd beginning =
      end == OC_CYCLE_END_CLOSED ? end : walk_one_way (setting, point, may_halve, -1, backward);

  /* Both ways begin with the point itself. */
  for (guint k = points->len > 0; k < backward->len; k++)
    g_array_prepend_val (points, g_array_index (backward, OcCyclePoint, k));
  return finish_branch (points, beginning, end);
}
