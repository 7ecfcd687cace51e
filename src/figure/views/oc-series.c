/* Time series, and the separation of twin orbits on the same time axis. */

#include "figure/views/oc-framing.h"
#include "figure/views/oc-strips.h"
#include "figure/views/oc-symbols.h"
#include "model/base/oc-number.h"

#include <glib/gi18n-lib.h>

/* An automatic series ends after this many oscillations: more would run together. */
#define MOST_PEAKS 30

/* A diverging orbit is shown until it is this many spans beyond its first half. */
#define ESCAPE_REACH 3

#define DEFAULT_DISTANCE_SHARE 1e-4

static void
choose (const OcModel *model, const OcPanel *panel, OcQuantity quantities[OC_N_AXES])
{
  const char *name = panel->axes[OC_AXIS_Y].quantity;
  int term = name ? oc_model_find_term (model, name) : -1;

  if (term >= 0)
    quantities[OC_AXIS_Y] = (OcQuantity){ OC_QUANTITY_TERM, term };
  else
    quantities[OC_AXIS_Y] =
        (OcQuantity){ OC_QUANTITY_VARIABLE, name ? oc_model_find_variable (model, name) : -1 };
}

static void
list_shown (OcStrips *strips, const OcModel *model, const OcPanel *panel)
{
  g_auto (GStrv) names = oc_options_dup_texts (&panel->options, OC_OPTION_SHOW);
  guint count = 0;

  for (guint i = 0; names && names[i] && count < OC_MOST_IN_STRIPS; i++)
    {
      int variable = oc_model_find_variable (model, names[i]);
      int term = oc_model_find_term (model, names[i]);

      if (variable >= 0)
        strips->quantities[count++] = (OcQuantity){ OC_QUANTITY_VARIABLE, variable };
      else if (term >= 0)
        strips->quantities[count++] = (OcQuantity){ OC_QUANTITY_TERM, term };
    }
  if (count > 0)
    strips->count = count;
}

static double
evaluate (const OcProblem *problem, OcQuantity quantity, const OcTrajectory *path, gsize point)
{
  const double *state = oc_trajectory_get_state (path, point);
  double value;

  if (quantity.kind == OC_QUANTITY_VARIABLE)
    return state[quantity.index];
  oc_graph_evaluate (problem->model->graph, &problem->model->terms[quantity.index].node, 1,
                     path->times[point], state, problem->parameters, &value);
  return value;
}

/* The time by which some variable has peaked too often to read, or else the end of the run. */
static double
find_readable_end (const OcTrajectory *path, const OcModel *model)
{
  guint n_peaks[OC_MAX_VARIABLES] = { 0 };

  for (gsize k = 1; k + 1 < path->n_points; k++)
    for (guint i = 0; i < path->n_variables; i++)
      {
        double value = oc_trajectory_get_state (path, k)[i];

        if (value > oc_trajectory_get_state (path, k - 1)[i]
            && value >= oc_trajectory_get_state (path, k + 1)[i] && ++n_peaks[i] > MOST_PEAKS)
          return path->times[k];
      }
  return path->exit != OC_EXIT_NONE ? path->end_time : model->start_time + path->length;
}

static gboolean
is_same_run (const OcStudy *study)
{
  g_auto (OcSetup) before = { 0 };

  if (study->previous == NULL)
    return FALSE;
  oc_document_resolve (study->previous->document, study->previous->panel, NULL, &before);
  return oc_options_equal (&before.run, &study->setup.run);
}

/* Sets the time axis. FALSE if cancelled. */
static gboolean
frame_time (OcStudy *study, const OcTrajectoryPlan *run)
{
  const OcModel *model = study->model;
  OcAxis *axis = &study->scene->axes[OC_AXIS_X];
  OcRange times = { model->start_time + fmax (run->transient, 0), model->start_time + run->length };
  gboolean stated = !isnan (run->length);
  gboolean zoomed = oc_range_is_set (study->panel->axes[OC_AXIS_X].range);
  OcRange fixed;

  axis->label = oc_label_math (oc_time_get_symbol (model));
  axis->whole = model->kind == OC_MODEL_MAP;
  fixed = oc_study_get_fixed_window (study, OC_AXIS_X);

  /* With its window fixed, a run needs no scout. */
  if (oc_range_is_set (fixed) && (zoomed || (!stated && is_same_run (study))))
    {
      axis->range = fixed;
      study->holding_axes = !zoomed;
      return TRUE;
    }
  if (!stated)
    {
      g_autoptr (OcTrajectory) scout = oc_trajectory_compute (study->problem, run, study->job);

      if (scout == NULL)
        return FALSE;
      times.max = isnan (model->run_length) || scout->exit != OC_EXIT_NONE
                      ? find_readable_end (scout, model)
                      : model->start_time + scout->length;
      if (scout->exit != OC_EXIT_NONE)
        times.max = oc_range_pad (times, FALSE).max;
    }
  if (!(times.max > times.min))
    times.max = times.min + 1;
  if (axis->logarithmic)
    times = oc_range_widen (times, 0, TRUE);

  /* The last window suits if it shows a good half of this one, unless the run is stated. */
  if (stated || !is_same_run (study))
    axis->range = times;
  else
    oc_study_frame (study, OC_AXIS_X, (OcRange){ times.min, oc_range_at (times, 0.6, FALSE) },
                    times);
  return TRUE;
}

/* Begins the scene and plans a run that fills its time axis. FALSE if cancelled. */
static gboolean
begin_run (OcStudy *study, OcEffort effort, OcTrajectoryPlan *out_plan)
{
  OcTrajectoryPlan run = oc_study_get_run (study);
  OcTrajectoryPlan plan = OC_TRAJECTORY_PLAN_AUTOMATIC;
  double origin = study->model->start_time;
  gboolean quick = effort == OC_EFFORT_QUICK;

  oc_study_begin (study);
  if (!frame_time (study, quick && isnan (run.length) && !oc_study_run_is_quick (study, &run)
                              ? &plan
                              : &run))
    return FALSE;

  plan.window = study->scene->axes[OC_AXIS_X].range;
  plan.window.min = fmax (plan.window.min, origin + fmax (run.transient, 0));
  plan.length = CLAMP (fmin (plan.window.max - origin, run.length), 0, OC_MAX_STEPS);
  if (study->model->kind == OC_MODEL_MAP)
    plan.length = ceil (plan.length);
  plan.transient = 0;
  plan.resolution = oc_study_count_cells (study, OC_AXIS_X, OC_MAX_GRID_SIDE);
  study->findings.length = plan.length;
  study->findings.transient = run.transient;

  /* A first pass shows as much of a long run as it can afford. */
  if (quick && (!isnan (run.length) || oc_range_is_set (study->panel->axes[OC_AXIS_X].range))
      && !oc_study_run_is_quick (study, &plan))
    plan.length = NAN;
  *out_plan = plan;
  return TRUE;
}

static OcTwins *
follow_twins (OcStudy *study, const OcOptions *options, const OcTrajectoryPlan *plan)
{
  const OcPanelAxis named = { .quantity = (char *) oc_options_get_text (options, OC_OPTION_VARIABLE,
                                                                        NULL) };
  guint variable = oc_choose_variable (study->model, &named, 0, -1).index;
  double size = fabs (study->problem->start[variable]);
  double offset[OC_MAX_VARIABLES] = { 0 };
  g_autofree char *symbol = oc_variable_dup_label (study->model, variable);

  offset[variable] = oc_options_get_number (options, OC_OPTION_DISTANCE,
                                            DEFAULT_DISTANCE_SHARE
                                                * (size > 0 ? pow (10, ceil (log10 (size))) : 1));
  /* Translators: a distance, and the variable in which it is taken. */
  study->scene->status = g_strdup_printf (_ ("The twin starts %s away in %s"),
                                          oc_number_rounded (offset[variable], 6).text, symbol);
  oc_study_say (study, "%s.", study->scene->status);

  g_clear_pointer (&study->findings.twins, oc_twins_free);
  study->findings.twins = oc_twins_compute (study->problem, plan, offset, study->job);
  return study->findings.twins;
}

static const OcTrajectory *
follow_one (OcStudy *study, const OcTrajectoryPlan *plan)
{
  OcDrawnOrbit *orbit = g_new0 (OcDrawnOrbit, 1);

  g_clear_pointer (&study->findings.orbits, g_ptr_array_unref);
  study->findings.orbits = oc_drawn_orbits_new ();
  g_ptr_array_add (study->findings.orbits, orbit);
  orbit->path = oc_trajectory_compute (study->problem, plan, study->job);
  return orbit->path;
}

static void
draw_values (OcStudy *study, OcScene *plot, OcQuantity quantity, const OcTrajectory *path,
             OcStyle style)
{
  g_autofree double *values = g_new (double, path->n_points + 1);

  for (gsize k = 0; k < path->n_points; k++)
    values[k] = evaluate (study->problem, quantity, path, k);
  style.dots = study->model->kind == OC_MODEL_MAP;
  style.weight = style.dots ? 0.7 : 1;
  if (path->n_points > 0)
    oc_scene_add_line (plot, (OcCoordinates){ path->times, values, .count = path->n_points },
                       style);
}

static void
mark_ending (OcStudy *study, const OcTrajectory *path)
{
  OcRange times = study->scene->axes[OC_AXIS_X].range;
  OcStyle style = { .ink = oc_outcome_get_ink (oc_outcome_from_exit (path->exit), 0) };
  g_autofree char *ending = NULL;

  if (path->exit == OC_EXIT_NONE)
    return;

  ending = oc_exit_dup_title (path->exit, path->end_time, study->model);
  for (guint i = 0; i < oc_scene_get_n_strips (study->scene); i++)
    oc_scene_add_band (i == 0 ? study->scene : study->scene->strips->pdata[i - 1], OC_AXIS_X,
                       (OcRange){ path->end_time, fmax (times.max, path->end_time) }, ending,
                       style);
  oc_study_say (study, "%s.", ending);
}

static void
note_if_empty (OcStudy *study, const OcTrajectory *path)
{
  if (path->n_points == 0 && path->exit == OC_EXIT_NONE)
    study->scene->message = g_strdup (_ ("The run does not reach these times."));
}

static void
say_extent (OcStudy *study, OcQuantity quantity, OcRange extent)
{
  if (oc_range_is_set (extent))
    oc_study_say (study, _ ("%s lies between %s and %s."),
                  oc_quantity_get_symbol (quantity, study->model),
                  oc_number_rounded (extent.min, 3).text, oc_number_rounded (extent.max, 3).text);
}

static OcRange
measure (const OcStudy *study, OcQuantity quantity, const OcTrajectory *path, double end_time)
{
  OcRange extent = OC_RANGE_UNSET;

  for (gsize k = 0; k < path->n_points && path->times[k] <= end_time; k++)
    oc_range_include (&extent, evaluate (study->problem, quantity, path, k));
  return extent;
}

/* The last values of an orbit that diverges would flatten all that went before. */
static OcRange
find_reach (const OcStudy *study, OcQuantity quantity, const OcTrajectory *path)
{
  OcRange early;

  if (path->exit != OC_EXIT_DIVERGED || path->n_points == 0)
    return OC_RANGE_UNSET;
  early = measure (study, quantity, path, (path->times[0] + path->end_time) / 2);
  return oc_range_widen (oc_range_join (early, (OcRange){ 0, 0 }), ESCAPE_REACH, FALSE);
}

static void
draw_series (OcStudy *study, const OcTrajectory *path, const OcTrajectory *twin)
{
  g_auto (OcStrips) strips = { 0 };
  double sizes[OC_MOST_IN_STRIPS];

  oc_strips_init (&strips, study);
  list_shown (&strips, study->model, study->panel);
  for (guint i = 0; i < strips.count; i++)
    {
      OcRange extent = measure (study, strips.quantities[i], path, INFINITY);

      strips.reaches[i] = find_reach (study, strips.quantities[i], path);
      sizes[i] = fmax (fabs (extent.min), fabs (extent.max));
      if (i < OC_MOST_SPOKEN)
        say_extent (study, strips.quantities[i], extent);
    }

  oc_strips_lay_out (&strips, study, sizes);
  for (guint i = 0; i < strips.count; i++)
    {
      OcQuantity quantity = strips.quantities[i];
      guint colour =
          quantity.index + (quantity.kind == OC_QUANTITY_TERM ? study->model->n_variables : 0);

      if (twin != NULL)
        draw_values (
            study, strips.plots[i], quantity, twin,
            (OcStyle){ .ink = OC_INK_TEXT, .dash = OC_DASH_DASHED, .key = _ ("twin orbit") });
      draw_values (study, strips.plots[i], quantity, path,
                   (OcStyle){ .ink = OC_INK_SERIES (colour), .key = strips.keys[i] });
    }
  oc_strips_frame (&strips, study);
  mark_ending (study, path);
  note_if_empty (study, path);
}

static gboolean
run_series (OcStudy *study, OcEffort effort, gboolean *out_is_whole)
{
  const OcLayer *layer = oc_study_find_layer (study, OC_LAYER_TWIN);
  const OcTrajectory *path;
  OcTrajectoryPlan plan;

  if (!begin_run (study, effort, &plan))
    return FALSE;
  *out_is_whole = !isnan (plan.length);
  if (layer != NULL && follow_twins (study, &layer->options, &plan) == NULL)
    return FALSE;
  path = follow_one (study, &plan);
  if (path != NULL)
    draw_series (study, path, layer ? study->findings.twins->second : NULL);
  return path != NULL;
}

static gboolean
run_separation (OcStudy *study, OcEffort effort, gboolean *out_is_whole)
{
  const OcTwins *twins;
  OcTrajectoryPlan plan;
  OcAxis *axis;

  if (!begin_run (study, effort, &plan))
    return FALSE;
  *out_is_whole = !isnan (plan.length);
  twins = follow_twins (study, &study->panel->options, &plan);
  if (twins == NULL)
    return FALSE;

  axis = &study->scene->axes[OC_AXIS_Y];
  axis->label = g_strdup (_ ("separation"));
  axis->logarithmic = TRUE;
  if (twins->n_points > 0)
    {
      oc_scene_add_line (
          study->scene,
          (OcCoordinates){ twins->times, twins->separation, .count = twins->n_points },
          (OcStyle){ .ink = OC_INK_TEXT, .weight = 0.8 });
      oc_study_say (study, _ ("The two orbits end %s apart."),
                    oc_number_rounded (twins->separation[twins->n_points - 1], 3).text);
    }
  oc_study_frame_strip (study, 0, OC_RANGE_UNSET, OC_RANGE_UNSET);
  mark_ending (study, twins->first->exit != OC_EXIT_NONE ? twins->first : twins->second);
  note_if_empty (study, twins->first);
  return TRUE;
}

/* One pass is enough, unless the run is too long for a first one. */
static gboolean
compute (OcStudy *study)
{
  gboolean (*run) (OcStudy *, OcEffort, gboolean *) =
      study->klass == &oc_view_series ? run_series : run_separation;
  OcTrajectoryPlan stated = oc_study_get_run (study);
  gboolean is_whole = FALSE;

  if (oc_study_is_live (study))
    {
      gboolean affordable = oc_study_run_is_quick (study, &stated);

      if (!run (study, OC_EFFORT_QUICK, &is_whole))
        return FALSE;
      if (is_whole && affordable)
        return TRUE;
      if (!oc_study_publish (study))
        return FALSE;
    }
  return run (study, OC_EFFORT_THOROUGH, &is_whole);
}

static void
tabulate_series (const OcView *view, OcTable *table)
{
  const OcProblem *problem = &view->findings.problem;
  const OcModel *model = problem->model;
  const OcTwins *twins = view->findings.twins;
  const OcTrajectory *paths[] = { ((const OcDrawnOrbit *) view->findings.orbits->pdata[0])->path,
                                  twins ? twins->second : NULL };

  if (twins != NULL)
    oc_table_add_column (table, "orbit");
  oc_table_add_column (table, "%s", oc_time_get_name (model));
  oc_table_add_variables (table, model);
  for (guint i = 0; i < model->n_terms; i++)
    oc_table_add_column (table, "%s", model->terms[i].name);

  for (guint p = 0; p < G_N_ELEMENTS (paths) && paths[p] != NULL; p++)
    for (gsize k = 0; k < paths[p]->n_points; k++)
      {
        if (twins != NULL)
          oc_table_add_number (table, p + 1);
        oc_table_add_number (table, paths[p]->times[k]);
        oc_table_add_numbers (table, oc_trajectory_get_state (paths[p], k), model->n_variables);
        for (int i = 0; (guint) i < model->n_terms; i++)
          oc_table_add_number (
              table, evaluate (problem, (OcQuantity){ OC_QUANTITY_TERM, i }, paths[p], k));
      }
}

static void
tabulate_separation (const OcView *view, OcTable *table)
{
  const OcTwins *twins = view->findings.twins;

  oc_table_add_column (table, "%s", oc_time_get_name (view->findings.problem.model));
  oc_table_add_column (table, "separation");
  for (gsize k = 0; k < twins->n_points; k++)
    {
      oc_table_add_number (table, twins->times[k]);
      oc_table_add_number (table, twins->separation[k]);
    }
}

const OcViewClass oc_view_series = {
  .kind = OC_PANEL_SERIES,
  .title = N_ ("Time series"),
  .priority = OC_PRIORITY_PORTRAIT,
  .options = OC_LIST (OC_OPTION_SHOW),
  .layers = OC_LIST (OC_LAYER_TWIN),
  .follows_start = TRUE,
  .follows_run = TRUE,
  .choose = choose,
  .compute = compute,
  .tabulate = tabulate_series,
};

const OcViewClass oc_view_separation = {
  .kind = OC_PANEL_SEPARATION,
  .title = N_ ("Separation of twin orbits"),
  .priority = OC_PRIORITY_PORTRAIT,
  .options = OC_LIST (OC_OPTION_DISTANCE, OC_OPTION_VARIABLE),
  .follows_start = TRUE,
  .follows_run = TRUE,
  .compute = compute,
  .tabulate = tabulate_separation,
};
