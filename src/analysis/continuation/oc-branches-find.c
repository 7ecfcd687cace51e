/* Branches are begun from the points found at a dozen values of the parameter, from starts spread
 * over state and parameter together (which reach small isolas), from the other side of each branch
 * point, and from the doubled cycle at each flip. A seed that lies on a known branch is dropped. */

#include "analysis/continuation/oc-branches.h"

#include "analysis/continuation/oc-defining-system.h"
#include "analysis/equilibria/oc-points.h"
#include "analysis/system/oc-limit.h"

#define N_SLICES 12
#define N_SCATTERED_SEEDS 48
#define END_MARGIN 1.4e-8

/* Beyond this many variables there are a third as many seeds, and fewer branches. */
#define LARGE_DIMENSION 8
#define MAX_BRANCHES 512
#define MAX_BRANCHES_IF_LARGE 48
#define MAX_VERTICES_IF_LARGE 5000
#define MAX_STEPS_IF_LARGE 1000

/* How far from a bifurcation the other branch is first sought, in the defining system's units. */
#define SWITCH_DISTANCE 1e-3
#define SWITCH_TRIES 3

#define SAME_BIFURCATION 1e-6
#define UPRIGHT_SHARE 1e-7

/* A state, followed by the value of the parameter. */
typedef double Place[OC_MAX_ORDER];

typedef struct
{
  const OcProblem *problem;
  OcBranches *answer;
  OcJob *job;
  GPtrArray *branches;
  GArray *bifurcations;
  OcSystem *system; /* of the period in hand */
} Finder;

static gboolean
is_large (const Finder *self)
{
  return self->problem->model->n_variables > LARGE_DIMENSION;
}

static void
get_place (const OcBranch *branch, guint vertex, guint phase, double *out_place)
{
  oc_linear_copy (branch->dimension, oc_branch_get_state (branch, vertex, phase), out_place);
  out_place[branch->dimension] = branch->values[vertex];
}

static gboolean
branch_holds (const OcBranch *branch, const OcDefiningSystem *defining, const double *place)
{
  guint n = branch->dimension;

  for (guint v = 0; v + 1 < branch->n_vertices; v++)
    {
      double width = fabs (branch->values[v + 1] - branch->values[v]);
      double slack = 1e-4 * oc_range_span (defining->varied[0].range);

      if (fabs (place[n] - branch->values[v]) > 2 * width + slack)
        continue;
      for (guint phase = 0; phase < branch->period; phase++)
        {
          double from[OC_MAX_ORDER];
          double to[OC_MAX_ORDER];

          get_place (branch, v, phase, from);
          get_place (branch, v + 1, phase, to);
          if (oc_defining_system_arc_holds (defining, from, to, place))
            return TRUE;
        }
    }
  return FALSE;
}

static gboolean
is_same_bifurcation (const Finder *self, const OcBifurcation *a, const OcBifurcation *b)
{
  OcSystem *system = self->system;
  const OcVariation *variation = &self->answer->variation;
  double tolerance = SAME_BIFURCATION * MIN (oc_range_span (variation->range), fabs (a->value))
                     + SAME_BIFURCATION * SAME_BIFURCATION * oc_range_span (variation->range);
  double sizes[OC_MAX_VARIABLES];
  double state[OC_MAX_VARIABLES];

  if (a->kind != b->kind || a->period != b->period || fabs (a->value - b->value) > tolerance)
    return FALSE;

  oc_system_set_parameter (system, variation->parameter, a->value);
  oc_system_measure (system, b->state, 1, sizes);
  oc_linear_copy (system->dimension, a->state, state);
  for (guint phase = 0; phase < system->period; phase++)
    {
      if (oc_linear_distance (system->dimension, state, b->state, sizes) <= SAME_BIFURCATION)
        return TRUE;
      oc_system_advance (system, state);
    }
  return FALSE;
}

static void
add_bifurcation (Finder *self, const OcBifurcation *bifurcation)
{
  for (guint k = 0; k < self->bifurcations->len; k++)
    if (is_same_bifurcation (self, bifurcation,
                             &g_array_index (self->bifurcations, OcBifurcation, k)))
      return;
  g_array_append_vals (self->bifurcations, bifurcation, 1);
}

/* Whether it is a line of fixed points at one value, which rounding has tilted. */
static gboolean
is_upright (const OcBranch *branch, const OcVariation *variation)
{
  OcRange extent = OC_RANGE_UNSET;

  for (guint v = 0; v < branch->n_vertices; v++)
    oc_range_include (
        &extent, oc_range_fraction (variation->range, branch->values[v], variation->logarithmic));
  return branch->period == 1 && oc_range_span (extent) < UPRIGHT_SHARE;
}

static void
follow_seed (Finder *self, const double *place)
{
  OcSystem *system = self->system;
  OcBranchOptions options = { self->answer->variation, &self->answer->region,
                              .max_steps = is_large (self) ? MAX_STEPS_IF_LARGE : 0 };
  double start[OC_MAX_ORDER];
  double tangent[OC_MAX_ORDER];
  guint n_of_period = 0;
  guint n_vertices = 0;
  g_autoptr (OcBranch) branch = NULL;
  OcDefiningSystem defining;

  if (!oc_job_continue (self->job))
    return;
  oc_defining_system_init (&defining, system, &options.variation, 1, place);
  for (guint b = 0; b < self->branches->len; b++)
    {
      const OcBranch *known = self->branches->pdata[b];

      n_of_period += known->period == system->period;
      n_vertices += known->n_vertices;
      if (known->period == system->period && branch_holds (known, &defining, place))
        return;
    }
  if (is_large (self) ? n_of_period >= MAX_BRANCHES_IF_LARGE || n_vertices >= MAX_VERTICES_IF_LARGE
                      : n_of_period >= MAX_BRANCHES)
    {
      self->answer->truncated = TRUE;
      return;
    }

  oc_linear_copy (defining.size, place, start);
  if (system->period > 1 && oc_defining_system_get_tangent (&defining, start, NULL, tangent))
    oc_defining_system_turn_to_widest_phase (&defining, start, tangent);
  oc_defining_system_enter (&defining, start);
  branch = oc_branch_follow (system, start, &options, self->job);
  if (branch == NULL || is_upright (branch, &options.variation))
    return;
  for (guint k = 0; k < branch->n_bifurcations; k++)
    {
      branch->bifurcations[k].branch = self->branches->len;
      add_bifurcation (self, &branch->bifurcations[k]);
    }
  g_ptr_array_add (self->branches, g_steal_pointer (&branch));
}

/* For a seed that no search has vouched for. One with an eigenvalue of 1 (0 for a flow) lies on a
 * line of steady states, or is a cycle of lower period. */
static gboolean
follow_seed_if_sound (Finder *self, const OcDefiningSystem *defining, double *place)
{
  OcSystem *system = self->system;
  OcStability stability;

  oc_face_snap (system, 1e-12, place);
  oc_defining_system_tidy (defining, place);
  if (!oc_range_contains (defining->varied[0].range, place[system->dimension])
      || !oc_region_contains (&self->answer->region, place)
      || oc_system_least_period (system, place, 1e-7) < system->period)
    return FALSE;

  oc_stability_init (&stability, system, place, NULL);
  for (guint i = 0; i < system->dimension; i++)
    if (!(cabs (stability.eigenvalues[i] - oc_system_neutral (system)) > stability.tolerance))
      return FALSE;
  follow_seed (self, place);
  return TRUE;
}

/* The branch through the bifurcation, as a direction: the chord between the vertices beside it. */
static void
get_chord (const OcBranch *branch, const OcBifurcation *bifurcation, double *out_chord)
{
  guint n = branch->dimension;
  double before[OC_MAX_ORDER];
  guint v = bifurcation->vertex;

  get_place (branch, MAX (v, 1) - 1, 0, before);
  get_place (branch, MIN (v + 1, branch->n_vertices - 1), 0, out_chord);
  oc_linear_add (n + 1, out_chord, -1, before, out_chord);
}

/* Steps off a branch point, or a flip of half the period, across the known branch. */
static void
switch_branches (Finder *self, OcBifurcation bifurcation)
{
  OcSystem *system = self->system;
  guint n = system->dimension;
  OcDefiningSystem defining = { system, 1, { self->answer->variation }, n + 1 };
  double jacobian[OC_MAX_ENTRIES];
  double origin[OC_MAX_ORDER];
  double away[OC_MAX_ORDER] = { 0 };
  double chord[OC_MAX_ORDER];
  double units[OC_MAX_ORDER];

  oc_linear_copy (n, bifurcation.state, origin);
  origin[n] = bifurcation.value;
  oc_defining_system_enter (&defining, origin);
  if (!oc_limit_jacobian (system, origin, jacobian)
      || !oc_linear_scaled_eigenvectors (n, jacobian, system->scale, oc_system_neutral (system),
                                         away, NULL))
    return;
  for (guint i = 0; i < n; i++)
    away[i] *= system->scale[i];
  if (bifurcation.kind == OC_BIFURCATION_FLIP)
    oc_defining_system_turn_to_widest_phase (&defining, origin, away);
  oc_defining_system_measure (&defining, origin, units);
  if (bifurcation.kind == OC_BIFURCATION_BRANCH)
    {
      get_chord (self->branches->pdata[bifurcation.branch], &bifurcation, chord);
      oc_linear_add (n + 1, away,
                     -oc_linear_scaled_dot (defining.size, away, chord, units)
                         / oc_linear_scaled_dot (defining.size, chord, chord, units),
                     chord, away);
    }

  for (int side = -1; side <= 1; side += 2)
    for (guint tries = 0; tries < SWITCH_TRIES; tries++)
      {
        double distance = side * SWITCH_DISTANCE / pow (10, tries);
        double place[OC_MAX_ORDER];

        oc_linear_add (n + 1, origin,
                       distance / sqrt (oc_linear_scaled_dot (defining.size, away, away, units)),
                       away, place);
        oc_face_snap (system, 1e-12, place);
        oc_defining_system_init (&defining, system, &self->answer->variation, 1, place);
        if (oc_defining_system_correct (&defining, away, place) > 0
            && follow_seed_if_sound (self, &defining, place))
          break;
      }
}

static void
scatter_seeds (Finder *self)
{
  guint n = self->system->dimension;
  const OcVariation *variation = &self->answer->variation;
  OcDefiningSystem defining = { self->system, 1, { *variation }, n + 1 };

  for (guint k = 0; k < N_SCATTERED_SEEDS / (is_large (self) ? 3 : 1); k++)
    {
      double place[OC_MAX_ORDER];

      /* Every fifth sample is spread evenly over the core. */
      oc_region_sample (&self->answer->region, 5 * k, place);
      place[n] = oc_range_at (variation->range, fmod ((k + 1) * G_LN2, 1), variation->logarithmic);
      if (oc_job_continue (self->job) && oc_defining_system_correct (&defining, NULL, place) > 0)
        follow_seed_if_sound (self, &defining, place);
    }
}

/* Uneven, so that no slice falls on a round number, where bifurcations like to be. The last one is
 * at the problem's own value, so that the points on show have their branches. */
static double
slice_value (const Finder *self, guint period, guint slice, guint n_slices)
{
  const OcVariation *variation = &self->answer->variation;
  double fraction = (slice + 0.0141421) / (n_slices - 0.9726795);

  if (slice == n_slices)
    return self->problem->parameters[variation->parameter];
  /* Cycles are born right up to the end of the range, and most of them last. */
  if (period > 1 && slice % (n_slices - 1) == 0)
    fraction = slice == 0 ? END_MARGIN : 1 - END_MARGIN;
  return oc_range_at (variation->range, fraction, variation->logarithmic);
}

/* Adds one place for each isolated cycle. A value that the user chose may be a bifurcation's, from
 * which no branch can be begun. */
static void
add_places (const Finder *self, GArray *places, const OcPoints *points, double value,
            gboolean is_chosen)
{
  for (guint k = 0; k < points->n_points; k++)
    {
      const OcPoint *point = &points->points[k];
      gboolean is_on_kink = self->system->has_kinks && point->stability.type == OC_POINT_SINGULAR;
      Place place;

      self->answer->has_continuum |= !point->isolated && !is_chosen;
      if (!point->isolated || (k > 0 && point->number == point[-1].number)
          || (is_chosen && (point->stability.n_neutral > 0 || is_on_kink)))
        continue;
      oc_linear_copy (points->dimension, point->state, place);
      place[points->dimension] = value;
      g_array_append_val (places, place);
    }
}

static GArray *
search_slices (Finder *self, guint period)
{
  const OcVariation *variation = &self->answer->variation;
  guint n_slices = N_SLICES / (is_large (self) ? 3 : 1);
  GArray *places = g_array_new (FALSE, FALSE, sizeof (Place));
  g_autoptr (OcPoints) points = NULL;
  OcProblem problem = *self->problem;

  for (guint slice = 0; slice <= n_slices; slice++)
    {
      gboolean thorough = slice == n_slices / 2 || (period > 1 && slice % (n_slices - 1) == 0);
      double value = slice_value (self, period, slice, n_slices);
      g_autoptr (OcPoints) previous = NULL;

      if (!oc_range_contains (variation->range, value))
        continue;
      problem.parameters[variation->parameter] = value;
      previous = points;
      points = oc_points_find (&problem, period, thorough ? OC_EFFORT_THOROUGH : OC_EFFORT_QUICK,
                               previous, self->job);
      if (points == NULL)
        break;

      self->answer->truncated |= thorough && points->truncated;
      add_places (self, places, points, value, slice == n_slices);
    }
  return places;
}

/* To the upper quartile of the seeds' sizes: a branch that runs off to infinity has huge ones. */
static void
fit_region (OcRegion *region, const GArray *places)
{
  OcRange extent[OC_MAX_VARIABLES];

  for (guint i = 0; i < region->dimension; i++)
    {
      g_autoptr (GArray) sizes = g_array_new (FALSE, FALSE, sizeof (double));
      double size;

      for (guint k = 0; k < places->len; k++)
        if ((size = fabs (g_array_index (places, Place, k)[i])) > 0)
          g_array_append_val (sizes, size);
      g_array_sort (sizes, oc_compare_doubles);
      size = sizes->len > 0 ? g_array_index (sizes, double, 3 * sizes->len / 4) : NAN;
      extent[i] = (OcRange){ -size, size };
    }
  oc_region_fit (region, extent);
}

static void
begin_period (Finder *self, guint period)
{
  oc_system_free (self->system);
  self->system = oc_system_new (self->problem, period);
  oc_region_get_scale (&self->answer->region, self->system->scale);
}

static void
follow_places (Finder *self, const GArray *places)
{
  for (guint k = 0; k < places->len; k++)
    follow_seed (self, g_array_index (places, Place, k));
}

static void
search_period (Finder *self)
{
  g_autoptr (GArray) places = search_slices (self, self->system->period);

  if (self->branches->len == 0)
    fit_region (&self->answer->region, places);
  oc_region_get_scale (&self->answer->region, self->system->scale);
  follow_places (self, places);
  scatter_seeds (self);
}

/* The list grows as new branches bring new branch points. */
static void
follow_offshoots (Finder *self)
{
  guint period = self->system->period;

  for (guint k = 0; k < self->bifurcations->len && !oc_job_is_cancelled (self->job); k++)
    {
      OcBifurcation bifurcation = g_array_index (self->bifurcations, OcBifurcation, k);

      if ((bifurcation.kind == OC_BIFURCATION_BRANCH && bifurcation.period == period)
          || (bifurcation.kind == OC_BIFURCATION_FLIP && 2 * bifurcation.period == period))
        switch_branches (self, bifurcation);
    }
}

/* Branches are found period by period, so those of lower periods come first. */
static void
drop_periods_below (Finder *self, guint period)
{
  guint count = 0;

  while (count < self->branches->len
         && ((OcBranch *) self->branches->pdata[count])->period < period)
    count++;
  g_ptr_array_remove_range (self->branches, 0, count);

  for (guint k = self->bifurcations->len; k-- > 0;)
    if (g_array_index (self->bifurcations, OcBifurcation, k).period < period)
      g_array_remove_index (self->bifurcations, k);
    else
      g_array_index (self->bifurcations, OcBifurcation, k).branch -= count;
  for (guint b = 0; b < self->branches->len; b++)
    {
      OcBranch *branch = self->branches->pdata[b];

      for (guint k = 0; k < branch->n_bifurcations; k++)
        branch->bifurcations[k].branch = b;
    }
}

static Finder
finder_begin (const OcProblem *problem, const OcVariation *variation, OcJob *job)
{
  OcBranches *answer = oc_branches_new (problem, variation);

  answer->time_dependent = !oc_model_has (problem->model, OC_AUTONOMOUS);
  return (Finder){ problem, answer, job,
                   g_ptr_array_new_with_free_func ((GDestroyNotify) oc_branch_free),
                   g_array_new (FALSE, FALSE, sizeof (OcBifurcation)) };
}

static OcBranches *
finder_finish (Finder *self)
{
  g_autoptr (OcBranches) answer = self->answer;

  oc_system_free (self->system);
  oc_branches_take (answer, self->branches, self->bifurcations);
  return oc_job_is_cancelled (self->job) ? NULL : g_steal_pointer (&answer);
}

OcBranches *
oc_branches_find (const OcProblem *problem, const OcVariation *variation, guint period,
                  guint max_period, OcJob *job)
{
  Finder finder = finder_begin (problem, variation, job);
  guint longest = oc_model_has (problem->model, OC_DISCRETE_TIME) ? MAX (period, max_period) : 1;
  guint odd = period >> __builtin_ctz (period);

  /* A cycle born in a flip may live in too narrow a window for any slice, so begin at the cascade's
   * root. */
  for (guint each = odd; each <= longest && oc_model_has (problem->model, OC_AUTONOMOUS); each *= 2)
    {
      begin_period (&finder, each);
      if (each == period)
        finder.answer->truncated = FALSE;
      if (each == odd || each == period)
        search_period (&finder);
      follow_offshoots (&finder);
    }
  drop_periods_below (&finder, period);
  return finder_finish (&finder);
}

/* From the middle of each stretch of a @branch for nearby values. */
static void
follow_again (Finder *self, const OcBranch *branch)
{
  for (guint s = 0; s < branch->n_stretches && oc_job_continue (self->job); s++)
    {
      OcDefiningSystem defining;
      Place place;

      get_place (branch, (branch->stretches[s].first + branch->stretches[s].last) / 2, 0, place);
      oc_defining_system_init (&defining, self->system, &self->answer->variation, 1, place);
      if (oc_defining_system_correct (&defining, NULL, place) > 0)
        follow_seed_if_sound (self, &defining, place);
    }
}

static void
follow_present_points (Finder *self)
{
  const OcVariation *variation = &self->answer->variation;
  double value = self->problem->parameters[variation->parameter];
  g_autoptr (OcPoints) points = oc_points_find (self->problem, 1, OC_EFFORT_QUICK, NULL, self->job);
  g_autoptr (GArray) places = g_array_new (FALSE, FALSE, sizeof (Place));

  if (points != NULL && oc_range_contains (variation->range, value))
    add_places (self, places, points, value, TRUE);
  follow_places (self, places);
}

OcBranches *
oc_branches_find_again (const OcBranches *previous, const OcProblem *problem, OcJob *job)
{
  Finder finder = finder_begin (problem, &previous->variation, job);

  if (!oc_model_has (problem->model, OC_AUTONOMOUS))
    return finder_finish (&finder);

  finder.answer->region = previous->region;
  finder.answer->truncated = previous->truncated;
  finder.answer->has_continuum = previous->has_continuum;
  begin_period (&finder, 1);
  for (guint b = 0; b < previous->n_branches && previous->branches[b]->period == 1; b++)
    follow_again (&finder, previous->branches[b]);
  follow_present_points (&finder);
  follow_offshoots (&finder);
  return finder_finish (&finder);
}
