/* The map of starts, coloured by what each reaches. */

#include "figure/views/oc-portrait.h"
#include "model/base/oc-number.h"

#include <glib/gi18n-lib.h>

#define MOST_MAP_SIDE 640
#define MOST_FLOW_SIDE 192
#define MOST_KEYS 10
#define MOST_HELD 4
#define QUICK_ATTRACTOR_STEPS 3000
#define FINE_ATTRACTOR_STEPS 20000

/* An automatic window takes in an attractor that lies this many of its spans away. */
#define ATTRACTOR_REACH 3

static gboolean
has_place (const OcBasin *basin)
{
  OcOutcome outcome = basin->attractor.outcome;

  return outcome != OC_OUTCOME_UNDECIDED && !oc_outcome_is_exit (outcome);
}

static OcInk
get_ink (const OcBasins *basins, guint index)
{
  const OcBasin *basin = &basins->basins[index];

  return has_place (basin) ? OC_INK_REGION (index)
                           : oc_outcome_get_ink (basin->attractor.outcome, 0);
}

static void
draw_cells (OcStudy *study, const OcBasins *basins)
{
  const OcBasinsPlan *plan = &basins->plan;
  OcGrid grid = oc_grid_of_samples (plan->ranges[0], plan->ranges[1], plan->size);
  gsize n_cells = (gsize) grid.columns * grid.rows;
  g_autofree OcInk *inks = g_new (OcInk, n_cells);
  OcInk palette[G_MAXUINT8 + 1];

  for (guint i = 0; i < basins->n_basins; i++)
    palette[i] = get_ink (basins, i);
  for (gsize i = 0; i < n_cells; i++)
    inks[i] = palette[basins->cells[i]];
  grid.centred = grid.rows > 1;
  oc_scene_add_categories (study->scene, grid, inks);
}

static guint
count_larger (const OcBasins *basins, guint index)
{
  guint count = 0;

  for (guint i = 0; i < basins->n_basins; i++)
    count += basins->basins[i].fraction > basins->basins[index].fraction
             || (basins->basins[i].fraction == basins->basins[index].fraction && i < index);
  return count;
}

static void
draw_keys (OcStudy *study, const OcBasins *basins)
{
  guint n_unnamed = MAX (basins->n_basins, MOST_KEYS) - MOST_KEYS;

  for (guint i = 0; i < basins->n_basins; i++)
    {
      const OcBasin *basin = &basins->basins[i];
      g_autofree char *name = NULL;
      g_autofree char *key = NULL;

      if (count_larger (basins, i) >= MOST_KEYS)
        continue;
      name = oc_basin_dup_name (basin, study->model, oc_label_math);
      /* Translators: an attractor's name, and the percentage of starts that reach it. */
      key = g_strdup_printf (
          _ ("%s: %s%%"), name,
          oc_number_rounded (100 * basin->fraction, basin->fraction < 0.1 ? 2 : 3).text);
      oc_scene_add_key (study->scene, OC_KEY_PATCH, OC_SHAPE_DOT,
                        (OcStyle){ .ink = get_ink (basins, i), .key = key });
      oc_study_say (study, "%s.", key);
    }
  if (n_unnamed > 0)
    {
      g_autofree char *note = g_strdup_printf (
          ngettext ("%u smaller basin is not named", "%u smaller basins are not named", n_unnamed),
          n_unnamed);

      oc_scene_add_note (study->scene, OC_NOWHERE, note, (OcStyle){ 0 });
    }
}

/* With more than two variables the picture is a slice, and says which. */
static void
name_slice (OcStudy *study)
{
  guint n_held = study->model->n_variables - MIN (study->model->n_variables, 2);
  g_autoptr (GString) held = g_string_new (NULL);

  for (guint i = 0; i < study->model->n_variables; i++)
    if (!oc_view_class_spreads_start (study->klass, study->quantities, i))
      oc_append_setting (held, study->model->variables[i].symbol, study->problem->start[i]);
  if (n_held > MOST_HELD)
    study->scene->status = g_strdup (_ ("The other variables keep their starts"));
  else if (n_held > 0)
    /* Translators: %s is a list such as "z = 1". */
    study->scene->status = g_strdup_printf (_ ("All starts have %s"), held->str);
}

/* Fixed points have their own markers. FALSE if cancelled. */
static gboolean
draw_attractor (const OcPortrait *portrait, const OcAttractor *attractor, guint n_steps)
{
  OcStudy *study = portrait->study;
  OcTrajectoryPlan plan = OC_TRAJECTORY_PLAN_AUTOMATIC;
  gboolean map = study->model->kind == OC_MODEL_MAP;
  g_autoptr (OcTrajectory) path = NULL;
  g_autoptr (GArray) places = oc_vertices_new ();
  OcProblem problem = *study->problem;

  if (attractor->outcome == OC_OUTCOME_FIXED_POINT || attractor->outcome == OC_OUTCOME_CLOSED_ORBIT)
    return TRUE;

  memcpy (problem.start, attractor->state, sizeof problem.start);
  plan.length = map && isnan (attractor->period) ? n_steps : attractor->period;
  plan.transient = 0;
  path = oc_trajectory_compute (&problem, &plan, study->job);
  if (path == NULL)
    return FALSE;

  for (gsize k = 0; k < path->n_points; k++)
    {
      OcVertex place = oc_portrait_project (portrait, oc_trajectory_get_state (path, k));

      oc_vertices_add (places, place.x, place.y);
    }
  (map ? oc_scene_add_cloud : oc_scene_add_line) (study->scene, oc_vertices_lend (places),
                                                  (OcStyle){ 0 });
  return TRUE;
}

/* With more than two variables the attractors lie off the plane of starts, so they are left out. */
static gboolean
draw_attractors (OcStudy *study, const OcBasins *basins)
{
  guint n_variables = study->model->n_variables;
  guint n_steps = basins->finished ? FINE_ATTRACTOR_STEPS : QUICK_ATTRACTOR_STEPS;
  OcPortrait portrait = {
    .study = study,
    .form = n_variables == 1 ? OC_PORTRAIT_LINE : OC_PORTRAIT_PLANE,
    .variables = { study->quantities[OC_AXIS_X].index, study->quantities[OC_AXIS_Y].index, -1 },
  };

  if (n_variables > 2 || study->model->uses_time)
    return TRUE;
  for (guint i = 0; i < basins->n_basins; i++)
    if (has_place (&basins->basins[i]) && count_larger (basins, i) < MOST_KEYS
        && !draw_attractor (&portrait, &basins->basins[i].attractor, n_steps))
      return FALSE;
  oc_portrait_mark_points (&portrait, study->findings.points);
  return TRUE;
}

/* Where no window is declared, it holds what the orbit from the start ends on. */
static OcRange
choose_window (const OcStudy *study, guint variable, gboolean logarithmic, const OcAttractor *usual)
{
  OcRange region = oc_study_get_region (study, variable, logarithmic);
  OcRange extent = usual->extent[variable];

  if (oc_range_is_set (study->problem->box[variable]) || oc_range_covers (region, extent))
    return region;
  extent = oc_range_cut (oc_range_pad (extent, logarithmic),
                         oc_range_widen (region, ATTRACTOR_REACH, logarithmic));
  return oc_range_cut (oc_range_join (region, extent), study->model->variables[variable].domain);
}

static OcBasinsPlan
begin (OcStudy *study, const OcAttractor *usual)
{
  OcScene *scene = oc_study_begin (study);
  guint most = study->model->kind == OC_MODEL_MAP ? MOST_MAP_SIDE : MOST_FLOW_SIDE;
  OcBasinsPlan plan = { .ranges[1] = { -1, 1 }, .size[1] = 1 };

  for (OcAxisId axis = OC_AXIS_X; axis < MIN (study->model->n_variables, 2); axis++)
    {
      OcRange region;

      plan.variables[axis] = study->quantities[axis].index;
      plan.logarithmic[axis] = scene->axes[axis].logarithmic;
      plan.size[axis] = oc_study_count_cells (study, axis, most);
      region = choose_window (study, plan.variables[axis], plan.logarithmic[axis], usual);
      plan.ranges[axis] = oc_study_frame (study, axis, region, region);
    }
  if (study->model->n_variables == 1)
    scene->axes[OC_AXIS_Y] = (OcAxis){ .range = plan.ranges[1], .hidden = TRUE };
  return plan;
}

static gboolean
draw (OcStudy *study, const OcBasins *basins, const OcAttractor *usual)
{
  begin (study, usual);
  draw_cells (study, basins);
  draw_keys (study, basins);
  name_slice (study);
  return draw_attractors (study, basins);
}

static gboolean
compute (OcStudy *study)
{
  g_autoptr (OcBasins) basins = NULL;
  OcBasinsPlan plan;
  OcAttractor usual;

  if (!oc_study_find_points (study, oc_study_is_live (study) ? OC_EFFORT_QUICK : OC_EFFORT_THOROUGH)
      || !oc_attractor_find (study->problem, OC_EFFORT_QUICK, study->job, &usual))
    return FALSE;

  plan = begin (study, &usual);
  basins = oc_basins_new (study->problem, &plan, &study->error);
  while (basins != NULL && oc_basins_advance (basins, study->job))
    {
      if (basins->finished)
        {
          study->findings.basins = g_steal_pointer (&basins);
          return draw (study, study->findings.basins, &usual);
        }
      if (oc_study_is_live (study) && !(draw (study, basins, &usual) && oc_study_publish (study)))
        break;
    }
  return FALSE;
}

static void
tabulate (const OcView *view, OcTable *table)
{
  const OcBasins *basins = view->findings.basins;

  oc_view_name_grid_columns (view, table);
  oc_table_add_column (table, "attractor");
  oc_table_add_column (table, "outcome");
  for (gsize i = 0; i < (gsize) basins->plan.size[0] * basins->plan.size[1]; i++)
    {
      oc_view_add_grid_place (view, table, basins->plan.size, i);
      oc_table_add_number (table, basins->cells[i] + 1);
      oc_table_add_text (table,
                         oc_outcome_get_id (basins->basins[basins->cells[i]].attractor.outcome));
    }
}

static char *
describe_at (const OcView *view, double x, double y)
{
  const OcBasins *basins = view->findings.basins;

  return g_strdup (
      basins->basins[basins->cells[oc_view_find_cell (view, basins->plan.size, x, y)]].name);
}

const OcViewClass oc_view_basins = {
  .kind = OC_PANEL_BASINS,
  .title = N_ ("Basins of attraction"),
  .priority = OC_PRIORITY_DIAGRAM,
  .options = OC_LIST (OC_OPTION_COLUMNS, OC_OPTION_ROWS),
  .follows_start = TRUE,
  .choose = oc_choose_variable_plane,
  .compute = compute,
  .tabulate = tabulate,
  .point_at = oc_view_point_at_start,
  .describe_at = describe_at,
};
