/* One fixed point against parameters: curves over one, and a heat map or a surface over two. */

#include "figure/views/oc-diagram.h"
#include "figure/views/oc-strips.h"
#include "model/base/oc-number.h"

#include <glib/gi18n-lib.h>

#define QUICK_SIDE 28
#define HEAT_MAP_SIDE 200
#define SURFACE_SIDE 64

static gboolean
is_surface (const OcModel *model G_GNUC_UNUSED, const OcPanel *panel)
{
  return oc_options_is (&panel->options, OC_OPTION_FORM, OC_FORM_SURFACE);
}

static gboolean
is_sheet (const OcPanel *panel)
{
  return is_surface (NULL, panel)
         || oc_options_is (&panel->options, OC_OPTION_FORM, OC_FORM_HEAT_MAP);
}

static const char *
get_obstacle (const OcModel *model)
{
  const char *obstacle = oc_obstacle_needs_parameter (model);

  return obstacle ? obstacle : oc_obstacle_needs_fixed_points (model);
}

static void
choose (const OcModel *model, const OcPanel *panel, OcQuantity quantities[OC_N_AXES])
{
  const char *name = panel->axes[OC_AXIS_Y].quantity;

  oc_choose_parameter_plane (model, panel, quantities);
  if (is_sheet (panel))
    /* In a food chain the first variable's level is often set by the last's parameters alone. */
    quantities[OC_AXIS_Z] =
        oc_choose_variable (model, &panel->axes[OC_AXIS_Z], (int) model->n_variables - 1, -1);
  else
    quantities[OC_AXIS_Y] =
        (OcQuantity){ OC_QUANTITY_VARIABLE, name ? oc_model_find_variable (model, name) : -1 };
}

/* Without a point to go by: the branch with most species, and of those the longest. */
static const OcBranch *
pick_branch (const OcStudy *study)
{
  const OcBranches *branches = study->findings.branches;
  const OcPoint *point =
      oc_points_pick (study->findings.points, study->problem, &study->panel->options);
  const OcBranch *best = NULL;
  double best_score = -1;

  if (point != NULL && oc_options_has (&study->panel->options, OC_OPTION_NEAR))
    best = oc_branches_get_through (
        branches, 1, study->problem->parameters[branches->variation.parameter], point->state);
  if (best != NULL)
    return best;

  for (guint i = 0; i < branches->n_branches; i++)
    {
      const OcBranch *branch = branches->branches[i];
      OcRange reach = oc_range_of_values (branch->values, branch->n_vertices, 1, FALSE);
      double score =
          2
              * oc_state_count_present (oc_branch_get_state (branch, branch->n_vertices / 2, 0),
                                        branch->dimension)
          + oc_range_span (reach) / oc_range_span (branches->variation.range);

      if (score > best_score)
        {
          best = branch;
          best_score = score;
        }
    }
  return best;
}

/* Stable comes first, whichever way the branch runs. */
static void
add_stability_keys (OcScene *scene, const OcBranch *branch)
{
  for (int stable = TRUE; stable >= FALSE; stable--)
    for (guint i = 0; i < branch->n_stretches; i++)
      if ((branch->stretches[i].type == OC_POINT_SINK) == stable)
        oc_scene_add_key (scene, OC_KEY_LINE, OC_SHAPE_DOT,
                          oc_stretch_get_style (&branch->stretches[i]));
}

static void
draw_curves (OcStudy *study, const OcBranch *branch)
{
  g_auto (OcStrips) strips = { 0 };
  double sizes[OC_MOST_IN_STRIPS];
  const char *symbol = oc_quantity_get_symbol (study->quantities[OC_AXIS_X], study->model);

  oc_study_begin (study);
  oc_strips_init (&strips, study);
  for (guint i = 0; i < strips.count; i++)
    {
      OcRange extent = oc_branch_measure (branch, strips.quantities[i].index, FALSE, FALSE);

      sizes[i] = fmax (fabs (extent.min), fabs (extent.max));
    }
  oc_strips_lay_out (&strips, study, sizes);

  for (guint i = 0; i < strips.count; i++)
    {
      guint variable = strips.quantities[i].index;
      OcStyle style = { .ink = OC_INK_SERIES (variable), .weight = 1.3, .key = strips.keys[i] };

      oc_scene_add_branch (strips.plots[i], branch, variable, &style);
      for (guint k = 0; k < branch->n_bifurcations; k++)
        oc_scene_add_bifurcation (strips.plots[i], &branch->bifurcations[k], variable,
                                  i == 0 ? symbol : NULL);
    }
  oc_strips_frame (&strips, study);
  add_stability_keys (study->scene, branch);

  for (guint i = 0; i < MIN (branch->n_stretches, OC_MOST_SPOKEN); i++)
    /* Translators: a parameter, two of its values, and a type such as "saddle". */
    oc_study_say (study, _ ("For %s from %s to %s: %s."), symbol,
                  oc_number_rounded (branch->stretches[i].range.min, 6).text,
                  oc_number_rounded (branch->stretches[i].range.max, 6).text,
                  oc_point_type_get_label (branch->stretches[i].type));
}

static gboolean
run_curves (OcStudy *study, OcEffort effort)
{
  const OcBranch *branch;

  if (!oc_study_find_points (study, OC_EFFORT_QUICK)
      || !oc_study_find_branches (study, study->problem, effort))
    return FALSE;

  branch = pick_branch (study);
  if (branch == NULL)
    return oc_study_explain (study, _ ("No fixed point was found in this range."));
  draw_curves (study, branch);
  return TRUE;
}

static guint
count_present (const OcPoint *point, const OcModel *model)
{
  return point ? oc_state_count_present (point->state, model->n_variables) : 0;
}

/* Where the present values have lost a species, the middle of the grid may still have them all. */
static gboolean
follow_sheet (OcStudy *study, OcEffort effort, const guint size[2])
{
  const OcOptions *options = &study->panel->options;
  const OcPoint *point = oc_points_pick (study->findings.points, study->problem, options);
  OcVariation variations[2];
  OcProblem middle = *study->problem;
  const OcProblem *base = study->problem;
  g_autoptr (OcPoints) others = NULL;

  for (OcAxisId axis = OC_AXIS_X; axis <= OC_AXIS_Y; axis++)
    {
      variations[axis] = oc_study_get_variation (study, axis);
      middle.parameters[variations[axis].parameter] =
          oc_range_at (variations[axis].range, 0.5, variations[axis].logarithmic);
    }
  if (!oc_options_has (options, OC_OPTION_NEAR)
      && count_present (point, study->model) < study->model->n_variables)
    {
      const OcPoint *other;

      others = oc_points_find (&middle, 1, effort, NULL, study->job);
      if (others == NULL)
        return FALSE;
      other = oc_points_pick (others, &middle, options);
      if (point == NULL
          || count_present (other, study->model) > count_present (point, study->model))
        {
          point = other;
          base = &middle;
        }
    }

  g_clear_pointer (&study->findings.sheet, oc_sheet_free);
  if (point == NULL)
    return TRUE;
  study->findings.sheet = oc_sheet_compute (base, point->state, variations, size, study->job);
  return study->findings.sheet != NULL;
}

static void
draw_sheet (OcStudy *study, const OcSheet *sheet)
{
  OcScene *scene = oc_study_begin (study);
  OcGrid grid =
      oc_grid_of_samples (sheet->variations[0].range, sheet->variations[1].range, sheet->size);
  gsize n_cells = (gsize) grid.columns * grid.rows;
  g_autofree double *heights = g_new (double, n_cells);
  g_autofree float *values = g_new (float, n_cells);
  g_autofree OcInk *veils = g_new (OcInk, n_cells);
  gsize n_found = 0, n_stable = 0;
  OcRange extent;

  for (gsize i = 0; i < n_cells; i++)
    {
      gboolean found, stable;

      values[i] = heights[i] =
          sheet->states[i * sheet->dimension + study->quantities[OC_AXIS_Z].index];
      found = !isnan (heights[i]);
      stable = found && sheet->types[i] == OC_POINT_SINK;
      veils[i] = found && !stable ? OC_INK_VEIL : OC_INK_NONE;
      n_found += found;
      n_stable += stable;
    }

  extent = oc_range_of_values (heights, n_cells, 1, FALSE);
  scene->axes[OC_AXIS_Z].logarithmic = FALSE;
  scene->scale.range = oc_study_frame (study, OC_AXIS_Z, extent, oc_range_widen (extent, 0, FALSE));
  scene->scale.label = g_strdup (scene->axes[OC_AXIS_Z].label);
  scene->three_d = is_surface (study->model, study->panel);
  if (scene->three_d)
    {
      scene->scale.range = OC_RANGE_UNSET;
      oc_scene_add_surface (scene, grid, heights, veils);
    }
  else
    {
      oc_scene_add_scalars (scene, grid, values);
      oc_scene_add_categories (scene, grid, veils);
    }

  if (n_found == 0)
    scene->message = g_strdup (_ ("The fixed point does not exist in this range."));
  else
    scene->status = g_strdup (n_stable == n_found ? _ ("Stable throughout")
                              : n_stable == 0     ? _ ("Stable nowhere")
                                                  : _ ("Pale where it is not stable"));
  if (n_found > 0)
    oc_study_say (study, _ ("The fixed point exists in %u%% of the plane and is stable in %u%%."),
                  (guint) lround (100.0 * n_found / n_cells),
                  (guint) lround (100.0 * n_stable / n_cells));
}

static gboolean
run_sheet (OcStudy *study, OcEffort effort)
{
  guint side = is_surface (study->model, study->panel) ? SURFACE_SIDE : HEAT_MAP_SIDE;
  guint size[] = { QUICK_SIDE, QUICK_SIDE };

  for (OcAxisId axis = OC_AXIS_X; axis <= OC_AXIS_Y && effort != OC_EFFORT_QUICK; axis++)
    size[axis] = oc_study_count_cells (study, axis, side);
  if (!oc_study_find_points (study, effort) || !follow_sheet (study, effort, size))
    return FALSE;
  if (study->findings.sheet == NULL)
    return oc_study_explain (study, _ ("No fixed point was found in this range."));
  draw_sheet (study, study->findings.sheet);
  return TRUE;
}

static gboolean
compute (OcStudy *study)
{
  if (!is_sheet (study->panel))
    return oc_study_is_dragged (study) ? oc_study_run_twice (study, run_curves)
                                       : run_curves (study, OC_EFFORT_THOROUGH);
  if (study->model->n_parameters < 2)
    return oc_study_explain (study, oc_obstacle_needs_two_parameters (study->model));
  return oc_study_run_twice (study, run_sheet);
}

static void
tabulate (const OcView *view, OcTable *table)
{
  const OcModel *model = view->findings.problem.model;
  const OcSheet *sheet = view->findings.sheet;

  if (sheet == NULL)
    {
      oc_view_tabulate_branches (view, table);
      return;
    }

  oc_view_name_grid_columns (view, table);
  oc_table_add_variables (table, model);
  oc_table_add_column (table, "type");
  for (gsize i = 0; i < (gsize) sheet->size[0] * sheet->size[1]; i++)
    {
      const double *state = sheet->states + i * sheet->dimension;

      oc_view_add_grid_place (view, table, sheet->size, i);
      oc_table_add_numbers (table, state, sheet->dimension);
      oc_table_add_text (table, isnan (state[0]) ? NULL : oc_point_type_get_id (sheet->types[i]));
    }
}

static char *
describe_at (const OcView *view, double x, double y)
{
  const OcSheet *sheet = view->findings.sheet;
  gsize cell = sheet ? oc_view_find_cell (view, sheet->size, x, y) : 0;
  g_autofree char *place = NULL;

  if (sheet == NULL || isnan (sheet->states[cell * sheet->dimension]))
    return NULL;
  place = oc_state_dup_text (sheet->states + cell * sheet->dimension, sheet->dimension, 4);
  /* Translators: a type such as "saddle", and coordinates. */
  return g_strdup_printf (_ ("%s at %s"), oc_point_type_get_label (sheet->types[cell]), place);
}

const OcViewClass oc_view_equilibria = {
  .kind = OC_PANEL_EQUILIBRIA,
  .title = N_ ("Equilibria"),
  .priority = OC_PRIORITY_DIAGRAM,
  .options = OC_LIST (OC_OPTION_FORM, OC_OPTION_NEAR, OC_OPTION_COLUMNS, OC_OPTION_ROWS,
                      OC_OPTION_AZIMUTH, OC_OPTION_ELEVATION),
  .get_obstacle = get_obstacle,
  .choose = choose,
  .can_turn = is_surface,
  .compute = compute,
  .tabulate = tabulate,
  .point_at = oc_view_point_at_parameters,
  .describe_at = describe_at,
};
