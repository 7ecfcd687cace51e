/* Curves are begun from the bifurcations on a grid of lines across the plane, the outermost of them
 * next to its edges, and from beside each special point, where other curves are known to end. A
 * closed curve that fits between the lines is missed. */

#include "analysis/continuation/oc-curves.h"

#include "analysis/continuation/oc-branches.h"
#include "analysis/continuation/oc-curve.h"
#include "analysis/system/oc-jump-map.h"
#include "eval/impulsive/oc-impulsive.h"
#include "eval/runtime/oc-job-stage.h"

/* In each direction. Large models and cycles cost more, and get fewer. */
#define N_LINES 9
#define N_LINES_IF_COSTLY 4

typedef struct
{
  guint most_variables;
  guint n_lines;
  guint most_curves;
} Budget;

static const Budget budgets[] = {
  { 8, N_LINES, 256 },
  { 16, N_LINES_IF_COSTLY, 32 },
  { G_MAXUINT, 3, 6 },
};

/* Shares of the ranges. */
#define SAME_SPECIAL 1e-6
#define BESIDE_SPECIAL 1e-3

typedef struct
{
  const OcProblem *problem;
  OcCurves *answer;
  OcJob *job;
  guint n_lines;
  guint most_curves;
  OcBranches *lines[2 * N_LINES]; /* those along the first parameter, then the second */
  OcRegion region;
  OcSystem *system;
  GArray *curves;
  GArray *special;
} Finder;

/* The value of the parameter that stays fixed on a line. No line falls on a round number. */
static double
line_value (const Finder *self, guint line)
{
  const OcVariation *fixed = &self->answer->variations[1 - line / self->n_lines];

  return oc_variation_at (fixed, (line % self->n_lines + 0.0073205) / (self->n_lines - 0.9776393));
}

static void
scan_line (OcJob *job, guint line, guint worker, gpointer data)
{
  Finder *self = data;
  const OcVariation *variations = self->answer->variations;
  guint axis = line / self->n_lines;
  OcProblem problem = *self->problem;

  /* The answer must not depend on where the crosshair is. */
  problem.parameters[variations[axis].parameter] = NAN;
  problem.parameters[variations[1 - axis].parameter] = line_value (self, line);
  self->lines[line] = oc_branches_find_own (&problem, &variations[axis], self->answer->period,
                                            self->answer->period, job);
}

static gboolean
is_on_known_curve (const Finder *self, const OcDefiningSystem *defining, const double *place)
{
  guint n = self->system->dimension;
  OcDefiningSystem known = *defining;

  for (guint c = 0; c < self->curves->len; c++)
    {
      const OcCurve *curve = &g_array_index (self->curves, OcCurve, c);

      for (guint v = 0; v + 1 < curve->n_vertices && curve->kind == defining->kind; v++)
        {
          double from[OC_MAX_ORDER];
          double to[OC_MAX_ORDER];

          /* With memory, the curves of different roots run side by side. */
          if (oc_system_has_memory (self->system))
            known.eigenvalue = curve->vertices[v].eigenvalue;
          oc_curve_vertex_get_place (&curve->vertices[v], n, from);
          oc_curve_vertex_get_place (&curve->vertices[v + 1], n, to);
          if (oc_defining_system_arc_holds (&known, from, to, place))
            return TRUE;
        }
    }
  return FALSE;
}

static void
follow_seed (Finder *self, const OcDefiningSystem *defining, const double *place)
{
  double turned[OC_MAX_ORDER];
  OcCurve curve = { 0 };

  oc_linear_copy (defining->size, place, turned);
  for (guint phase = 0; phase < self->system->period; phase++)
    {
      if (!oc_job_continue (self->job) || is_on_known_curve (self, defining, turned))
        return;
      oc_defining_system_enter (defining, place);
      oc_system_advance (self->system, turned);
    }

  if (self->curves->len == self->most_curves)
    self->answer->truncated = TRUE;
  else if (oc_curve_follow (defining, place, &self->region, self->special, self->job, &curve))
    g_array_append_val (self->curves, curve);
}

static void
follow_line (Finder *self, guint line)
{
  const OcBranches *branches = self->lines[line];
  guint n = self->system->dimension;
  guint axis = line / self->n_lines;
  const double across[2] = { axis == 0, axis == 1 };

  self->answer->truncated |= branches->truncated || oc_branches_are_crowded (branches);
  self->answer->has_continuum |= branches->has_continuum;
  for (guint k = 0; k < branches->n_bifurcations; k++)
    {
      const OcBifurcation *seed = &branches->bifurcations[k];
      double place[OC_MAX_ORDER];
      OcDefiningSystem defining;

      self->answer->collides |= seed->kind == OC_BIFURCATION_COLLISION;

      /* A curve that runs along the plane's edge is where the model itself degenerates. */
      if (seed->kind == OC_BIFURCATION_COLLISION || seed->value == branches->variation.range.min
          || seed->value == branches->variation.range.max)
        continue;
      oc_linear_copy (n, seed->state, place);
      place[n + axis] = seed->value;
      place[n + 1 - axis] = line_value (self, line);
      oc_defining_system_init (&defining, self->system, self->answer->variations, 2, place);
      if (seed->simple
          && oc_defining_system_add_condition (&defining, seed->kind, place, seed->eigenvalue,
                                               across))
        follow_seed (self, &defining, place);
    }
}

/* A curve of @kind runs through @point, or ends there: seek it on either side. */
static void
follow_from_special (Finder *self, const OcSpecialPoint *point, OcBifurcationKind kind,
                     OcComplex eigenvalue)
{
  guint n = self->system->dimension;
  double origin[OC_MAX_ORDER];
  double tangent[OC_MAX_ORDER];
  OcDefiningSystem defining;

  oc_linear_copy (n, point->state, origin);
  oc_linear_copy (2, point->values, origin + n);
  oc_defining_system_init (&defining, self->system, self->answer->variations, 2, origin);
  if (!oc_defining_system_add_condition (&defining, kind, origin, eigenvalue, (double[]){ 1, 0 })
      || !oc_defining_system_get_tangent (&defining, origin, NULL, tangent))
    return;

  for (int side = -1; side <= 1; side += 2)
    {
      double place[OC_MAX_ORDER];
      OcBifurcation bifurcation;

      oc_linear_add (defining.size, origin, side * BESIDE_SPECIAL, tangent, place);
      if (oc_defining_system_correct (&defining, tangent, place) == 0)
        continue;
      oc_defining_system_enter (&defining, place);
      oc_bifurcation_init (&bifurcation, kind, self->system, defining.varied[0].parameter, place,
                           eigenvalue);
      if (bifurcation.simple && bifurcation.transversal && bifurcation.frequency != 0
          && bifurcation.resonance == 0)
        follow_seed (self, &defining, place);
    }
}

static void
follow_special (Finder *self, OcSpecialPoint point)
{
  switch (point.kind)
    {
    case OC_SPECIAL_BOGDANOV_TAKENS:
      follow_from_special (self, &point, OC_BIFURCATION_HOPF, 0);
      break;
    case OC_SPECIAL_RESONANCE_1_1:
      follow_from_special (self, &point, OC_BIFURCATION_NEIMARK_SACKER, 1);
      break;
    case OC_SPECIAL_RESONANCE_1_2:
      follow_from_special (self, &point, OC_BIFURCATION_NEIMARK_SACKER, -1);
      follow_from_special (self, &point, OC_BIFURCATION_FLIP, -1);
      break;
    case OC_SPECIAL_FOLD_FLIP:
      follow_from_special (self, &point, OC_BIFURCATION_FLIP, -1);
      break;
    case OC_SPECIAL_ZERO_HOPF:
      follow_from_special (self, &point, OC_BIFURCATION_HOPF, I * point.frequencies[0]);
      follow_from_special (self, &point,
                           point.unfolding == OC_UNFOLDING_BRANCHING ? OC_BIFURCATION_BRANCH
                                                                     : OC_BIFURCATION_FOLD,
                           0);
      break;
    case OC_SPECIAL_DOUBLE_HOPF:
      for (guint k = 0; k < 2; k++)
        follow_from_special (self, &point, OC_BIFURCATION_HOPF, I * point.frequencies[k]);
      break;
    default:
      break;
    }
}

/* A special point is met on each curve through it, and on their mirror images. */
static void
drop_repeated_special (const OcCurves *self, GArray *special)
{
  for (guint k = special->len; k-- > 0;)
    for (guint j = 0; j < k; j++)
      {
        const OcSpecialPoint *a = &g_array_index (special, OcSpecialPoint, j);
        const OcSpecialPoint *b = &g_array_index (special, OcSpecialPoint, k);
        double gap = 0;

        for (guint axis = 0; axis < 2; axis++)
          gap += fabs (oc_variation_fraction (&self->variations[axis], a->values[axis])
                       - oc_variation_fraction (&self->variations[axis], b->values[axis]));
        if (a->kind == b->kind && gap <= SAME_SPECIAL)
          {
            g_array_remove_index (special, k);
            break;
          }
      }
}

static void
follow_all (Finder *self)
{
  OC_JOB_STAGE (self->job, OC_USUAL_SHARE);
  g_autoptr (OcSystem) system = oc_system_new_steady (self->problem, self->answer->period);
  guint n_known = self->special->len;

  /* The middle line's region is fitted to typical points. */
  self->system = system;
  self->region = self->lines[self->n_lines / 2]->region;
  oc_linear_copy (system->dimension, self->lines[self->n_lines / 2]->scale, system->scale);
  oc_linear_copy (system->dimension, system->scale, self->answer->scale);

  for (guint line = 0; line < 2 * self->n_lines; line++)
    {
      follow_line (self, line);
      oc_job_set_progress (self->job, fmax ((line + 1.0) / (2 * self->n_lines),
                                            (double) self->curves->len / self->most_curves));
    }
  for (guint k = n_known; k < self->special->len && !oc_system_has_memory (system); k++)
    follow_special (self, g_array_index (self->special, OcSpecialPoint, k));
  drop_repeated_special (self->answer, self->special);
  self->system = NULL;
}

static void
find_for (Finder *self, const OcProblem *problem)
{
  gboolean costly = self->answer->period > 1 || !oc_model_has (problem->model, OC_JUMPLESS);
  const Budget *budget = budgets;

  while (problem->model->n_variables > budget->most_variables)
    budget++;
  self->most_curves = budget->most_curves;
  self->problem = problem;
  self->n_lines = MIN (budget->n_lines, costly ? N_LINES_IF_COSTLY : N_LINES);
  if (oc_job_for_each (self->job, 2 * self->n_lines, scan_line, self)
      && !oc_job_is_cancelled (self->job))
    follow_all (self);
  for (guint line = 0; line < 2 * self->n_lines; line++)
    g_clear_pointer (&self->lines[line], oc_branches_unref);
}

OcCurves *
oc_curves_find (const OcProblem *problem, const OcVariation variations[2], guint period, OcJob *job)
{
  OC_JOB_STAGE (job, 0.6); /* curves of cycles may follow */
  g_autoptr (OcCurves) self = g_atomic_rc_box_new0 (OcCurves);
  Finder finder = { .answer = self, .job = job };
  OcProblem skeleton;

  self->variations[0] = variations[0];
  self->variations[1] = variations[1];
  self->period = period;
  self->time_dependent = !oc_problem_has_steady_system (problem, variations, 2);
  if (self->time_dependent || (period > 1 && !oc_model_steps (problem->model)))
    return g_steal_pointer (&self);

  finder.curves = g_array_new (FALSE, FALSE, sizeof (OcCurve));
  finder.special = g_array_new (FALSE, FALSE, sizeof (OcSpecialPoint));
  find_for (&finder, problem);
  if (period == 1 && oc_model_rests_between_resets (problem->model))
    {
      skeleton = oc_problem_get_skeleton (problem);
      find_for (&finder, &skeleton);
    }

  self->n_curves = finder.curves->len;
  self->curves = (OcCurve *) g_array_free (finder.curves, FALSE);
  self->n_special = finder.special->len;
  self->special = (OcSpecialPoint *) g_array_free (finder.special, FALSE);
  return oc_job_is_cancelled (job) ? NULL : g_steal_pointer (&self);
}
