/* The bifurcation diagram: a sweep's density under continued branches. */

#include "figure/plots/oc-diagram.h"

#include "figure/answers/oc-answers.h"
#include "figure/plots/oc-flow-layer.h"
#include "figure/views/oc-noise-views.h"
#include "model/base/oc-number.h"
#include "model/language/oc-kinds.h"

#include <glib/gi18n-lib.h>

#define MOST_ROWS 1600

/* Up to this many variables, the branches are quick enough for the first pass. */
#define QUICK_VARIABLES 3
#define QUICK_ROOTS 12

#define CASCADE_PERIOD 32
#define CASCADE_DOUBLINGS 3

/* A flow's points lie on curves, which need fewer columns than a map's clouds.
 * In continuous time, and in discrete time. */
static const guint most_columns[][2] = {
  [OC_EFFORT_QUICK] = { 512, 1400 },
  [OC_EFFORT_THOROUGH] = { 1200, 2400 },
};

typedef struct
{
  OcViewBuilder *builder;
  const OcLayer *attractors;
  OcProblem problem; /* of that layer */
  double strobe;
  OcSweepPlan plan;
  OcSweep *sweep;
  OcSweep *flow; /* of the layer of that name */
  OcRange content;
} Diagram;

static void
clear_diagram (Diagram *self)
{
  oc_problem_clear (&self->problem);
  g_clear_pointer (&self->flow, oc_sweep_free);
  g_clear_pointer (&self->sweep, oc_sweep_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Diagram, clear_diagram)

static void
choose (const OcModel *model, const OcPanel *panel, OcQuantity quantities[OC_N_AXES])
{
  oc_choose_parameter_line (model, panel, quantities);
  quantities[OC_AXIS_Y] =
      oc_choose_variable (model, &panel->axes[OC_AXIS_Y], model->plotted[0], -1);
}

/* The time between a flow's points; 0 to take its maxima and minima. */
static double
choose_strobe (const Diagram *self)
{
  const OcViewBuilder *builder = self->builder;
  OcVariation variation = oc_view_builder_get_variation (builder, OC_AXIS_X);
  double every = oc_option_number (oc_panel_option (builder->panel, OC_OPTION_EVERY));

  if (!oc_model_has (builder->model, OC_CONTINUOUS_TIME)
      || oc_option_is (oc_layer_option (self->attractors, OC_OPTION_SAMPLING), OC_SAMPLING_EXTREMA))
    return 0;
  return isnan (every) ? oc_answer_find_strobe (&self->problem, &variation) : every;
}

static gboolean
lacks_strobe (const Diagram *self)
{
  return oc_model_has (self->builder->model, OC_CONTINUOUS_TIME)
         && oc_option_is (oc_layer_option (self->attractors, OC_OPTION_SAMPLING),
                          OC_SAMPLING_STROBE)
         && self->strobe == 0;
}

static void
plan_sweep (Diagram *self, OcEffort effort)
{
  OcViewBuilder *builder = self->builder;
  OcHeldOption starts = oc_layer_option (self->attractors, OC_OPTION_STARTS);
  OcSweepPlan *plan = &self->plan;

  *plan = oc_view_builder_plan_sweep (
      builder, most_columns[effort][oc_model_has (builder->model, OC_DISCRETE_TIME)], effort);
  plan->variable = builder->quantities[OC_AXIS_Y].index;
  plan->n_rows = oc_view_builder_count_cells (builder, OC_AXIS_Y, MOST_ROWS);
  plan->logarithmic = oc_view_builder_begin (builder)->axes[OC_AXIS_Y].logarithmic;
  plan->window = oc_view_builder_get_likely_window (builder, OC_AXIS_Y);
  plan->strobe = self->strobe;
  if (oc_option_is (starts, OC_STARTS_SEVERAL))
    plan->origins |= OC_SWEEP_FROM_EVERYWHERE;
  else if (oc_option_is (starts, OC_STARTS_UP_AND_DOWN))
    plan->origins |= OC_SWEEP_UPWARDS | OC_SWEEP_DOWNWARDS;
}

static gboolean
start_sweep (Diagram *self)
{
  g_clear_pointer (&self->sweep, oc_sweep_free);
  self->sweep = oc_sweep_new (&self->problem, &self->plan, &self->builder->error);
  return self->sweep != NULL && oc_sweep_advance (self->sweep, self->builder->job);
}

/* The branches of a layer with values of its own do not pass through the panel's points. */
static gboolean
name_branches (OcViewBuilder *builder, OcEffort effort)
{
  const OcLayer *layer = oc_view_builder_find_layer (builder, OC_LAYER_BRANCHES);

  if (builder->findings.branches == NULL || !oc_setup_equal (&layer->setup, &(OcSetup){ 0 }))
    return TRUE;
  if (!oc_view_builder_find_points (builder, effort))
    return FALSE;
  oc_view_builder_find_sheets (builder);
  return TRUE;
}

static gboolean
find_branches (OcViewBuilder *builder, OcEffort effort)
{
  const OcLayer *layer = oc_view_builder_find_layer (builder, OC_LAYER_BRANCHES);

  return layer == NULL || oc_view_builder_find_branches (builder, layer, effort);
}

static gboolean
find_cycles_of_layer (Diagram *self, const OcLayer *layer)
{
  OcViewBuilder *builder = self->builder;
  OcVariation variation = oc_view_builder_get_variation (builder, OC_AXIS_X);
  guint period = oc_option_number_or (oc_layer_option (layer, OC_OPTION_PERIOD), 1);
  guint longest = period == 1 ? CASCADE_PERIOD : MIN (period << CASCADE_DOUBLINGS, OC_MAX_PERIOD);
  g_auto (OcProblem) problem = oc_view_builder_dup_problem (builder, layer);
  OcBranches *branches = oc_branches_find (&problem, &variation, period, longest, builder->job);

  if (branches != NULL)
    g_ptr_array_add (builder->findings.cascades, branches);
  return branches != NULL;
}

static gboolean
find_cycles (Diagram *self)
{
  OcViewBuilder *builder = self->builder;
  const OcLayer *limit_cycles = oc_view_builder_find_layer (builder, OC_LAYER_LIMIT_CYCLES);
  OcVariation variation = oc_view_builder_get_variation (builder, OC_AXIS_X);
  g_auto (OcProblem) problem = { 0 };

  builder->findings.cascades = g_ptr_array_new_with_free_func ((GDestroyNotify) oc_branches_unref);
  for (guint i = 0;
       oc_view_builder_find_layer (builder, OC_LAYER_CYCLES) && i < builder->panel->layers->len;
       i++)
    {
      const OcLayer *layer = builder->panel->layers->pdata[i];

      if (g_str_equal (layer->kind, OC_LAYER_CYCLES) && !find_cycles_of_layer (self, layer))
        return FALSE;
    }
  if (limit_cycles == NULL)
    return TRUE;

  problem = oc_view_builder_dup_problem (builder, limit_cycles);
  builder->findings.cycle_branches = oc_cycle_branches_compute (&problem, &variation, builder->job);
  return builder->findings.cycle_branches != NULL;
}

static void
draw_density (OcScene *scene, const OcSweep *sweep, const guint32 *density, OcStyle style)
{
  const OcSweepPlan *plan = &sweep->plan;
  const OcVariation *variation = &plan->variation;
  double half = 0.5 / (plan->n_columns - 1);
  OcGrid grid = {
    .columns = plan->n_columns,
    .rows = plan->n_rows,
    .x = { oc_range_at (variation->range, -half, variation->logarithmic),
           oc_range_at (variation->range, 1 + half, variation->logarithmic) },
    .y = plan->window,
  };

  oc_scene_add_density (scene, grid, density, style);
}

static void
draw_sweep (OcViewBuilder *builder, const OcSweep *sweep)
{
  g_autofree char *symbol = oc_variable_dup_label (builder->model, sweep->plan.variable);
  gboolean can_oscillate = builder->model->n_variables > 1
                           || !oc_model_has (builder->model, OC_AUTONOMOUS | OC_JUMPLESS);

  oc_view_builder_mark_lost_columns (builder, sweep);
  if (sweep->other_density != NULL && sweep->n_tracks > sweep->plan.n_columns)
    draw_density (builder->scene, sweep, sweep->other_density,
                  (OcStyle){ .ink = OC_INK_SERIES (1), .key = _ ("coexisting attractors") });
  draw_density (builder->scene, sweep, sweep->density, (OcStyle){ .ink = OC_INK_DENSITY });

  if (sweep->plan.strobe > 0
      && oc_option_is_given (oc_panel_option (builder->panel, OC_OPTION_EVERY)))
    builder->scene->status = g_strdup_printf (_ ("The state every %s units of time"),
                                              oc_number_rounded (sweep->plan.strobe, 5).text);
  else if (sweep->plan.strobe > 0 && oc_model_has_pulse (builder->model))
    builder->scene->status = g_strdup_printf (_ ("%s once in each period of the pulses"), symbol);
  else if (sweep->plan.strobe > 0)
    builder->scene->status = g_strdup_printf (_ ("%s once in each period of the forcing"), symbol);
  else if (oc_model_has (builder->model, OC_CONTINUOUS_TIME) && can_oscillate)
    builder->scene->status = g_strdup_printf (_ ("Maxima and minima of %s"), symbol);
  if (builder->scene->status != NULL)
    oc_view_builder_say (builder, "%s.", builder->scene->status);
}

/* A raster is made for one window, so another window means drawing again. */
static gboolean
frame (Diagram *self)
{
  OcViewBuilder *builder = self->builder;
  OcRange fresh = oc_range_pad (self->content, builder->scene->axes[OC_AXIS_Y].logarithmic);
  guint n_passes = self->sweep ? self->sweep->n_passes : 0;
  gboolean was_finished = self->sweep != NULL && self->sweep->finished;

  self->plan.window = oc_view_builder_frame (builder, OC_AXIS_Y, self->content, fresh);
  if (self->sweep == NULL || oc_range_equal (self->plan.window, self->sweep->plan.window))
    return TRUE;
  if (!(oc_sweep_is_classified (self->sweep)
            ? oc_sweep_move_window (self->sweep, self->plan.window, builder->job)
            : start_sweep (self)))
    return FALSE;
  while (!self->sweep->finished && (was_finished || self->sweep->n_passes < n_passes))
    if (!oc_sweep_advance (self->sweep, builder->job))
      return FALSE;
  return TRUE;
}

static void
draw_layers (OcViewBuilder *builder, const OcSweep *sweep)
{
  const GPtrArray *cascades = builder->findings.cascades;
  const OcBranches *limit_cycles = builder->findings.cycle_branches;
  OcRange range = builder->scene->axes[OC_AXIS_X].range;

  /* Translators: a variable, a parameter, and two of its values. */
  oc_view_builder_say (builder, _ ("%s against %s from %s to %s."),
                       oc_quantity_get_symbol (builder->quantities[OC_AXIS_Y], builder->model),
                       oc_quantity_get_symbol (builder->quantities[OC_AXIS_X], builder->model),
                       oc_number_rounded (range.min, 7).text,
                       oc_number_rounded (range.max, 7).text);
  oc_view_builder_draw_density (builder);
  if (sweep != NULL)
    draw_sweep (builder, sweep);
  if (builder->findings.branches != NULL)
    oc_view_builder_draw_branches (builder, builder->findings.branches, 1);
  for (guint i = 0; cascades != NULL && i < cascades->len; i++)
    oc_view_builder_draw_branches (builder, cascades->pdata[i], builder->findings.branches ? 2 : 1);
  for (guint i = 0; limit_cycles != NULL && i < limit_cycles->n_branches; i++)
    oc_view_builder_draw_cycle_branch (builder, limit_cycles->branches[i]);
}

static gboolean
draw (Diagram *self)
{
  oc_view_builder_begin (self->builder);
  if (!frame (self))
    return FALSE;
  if (self->flow != NULL)
    oc_view_builder_draw_flow (self->builder, self->flow);
  draw_layers (self->builder, self->sweep);
  return TRUE;
}

static gboolean
rename_points (OcViewBuilder *builder)
{
  oc_view_builder_begin (builder)->axes[OC_AXIS_Y].range =
      builder->previous->scene->axes[OC_AXIS_Y].range;
  oc_view_builder_keep_flow (builder);
  draw_layers (builder, builder->findings.sweep);
  oc_printed_draw (builder, builder->findings.sweep);
  return TRUE;
}

static gboolean
show (Diagram *self)
{
  return !oc_view_builder_is_live (self->builder)
         || (draw (self) && oc_view_builder_publish (self->builder));
}

/* With delays, each point of a branch costs as much as it has unstable roots. */
static gboolean
has_quick_branches (OcViewBuilder *builder)
{
  OcVariation variation = oc_view_builder_get_variation (builder, OC_AXIS_X);

  if (builder->model->n_variables > QUICK_VARIABLES || !oc_model_has (builder->model, OC_JUMPLESS))
    return FALSE;
  for (guint end = 0; end < 2 && builder->model->delays != NULL; end++)
    {
      OcProblem there = *builder->problem;
      g_autoptr (OcPoints) points = NULL;

      there.parameters[variation.parameter] = end ? variation.range.max : variation.range.min;
      points = oc_points_find (&there, 1, OC_EFFORT_QUICK, NULL, builder->job);
      for (guint k = 0; points != NULL && k < points->n_points; k++)
        if (points->points[k].stability.n_unstable > QUICK_ROOTS)
          return FALSE;
    }
  return TRUE;
}

static gboolean
run_first_pass (Diagram *self, OcEffort effort)
{
  OcViewBuilder *builder = self->builder;

  plan_sweep (self, effort);
  if (!start_sweep (self)
      || (builder->findings.samples == NULL
          && !oc_view_builder_find_density (builder, OC_EFFORT_QUICK))
      || (has_quick_branches (builder) && !find_branches (builder, effort))
      || !name_branches (builder, OC_EFFORT_QUICK))
    return FALSE;
  self->content = oc_diagram_measure (self->builder, self->sweep);
  return show (self);
}

static gboolean
find_points_for_table (Diagram *self)
{
  OcViewBuilder *builder = self->builder;

  plan_sweep (self, OC_EFFORT_THOROUGH);
  if (!oc_view_builder_find_density (builder, OC_EFFORT_THOROUGH))
    return FALSE;
  if (builder->findings.samples != NULL)
    {
      self->content = oc_diagram_measure (self->builder, self->sweep);
      frame (self);
    }
  self->plan.keep_points = TRUE;
  self->plan.n_rows = 0;
  builder->findings.sweep = oc_sweep_new (&self->problem, &self->plan, &builder->error);
  return builder->findings.sweep != NULL && oc_sweep_finish (builder->findings.sweep, builder->job);
}

/* Longer orbits and coexisting attractors may need more room than the first pass did. */
static gboolean
refine (Diagram *self)
{
  OcRange found;

  if (!oc_sweep_advance (self->sweep, self->builder->job))
    return FALSE;

  oc_view_builder_begin (self->builder);
  found = oc_diagram_measure_attractors (self->sweep, self->plan.variable, self->plan.logarithmic);
  if (!oc_range_covers (self->plan.window, found))
    self->content = oc_range_join (self->content, found);
  else if (oc_diagram_was_framed_by_escape (self->content, found))
    self->content = oc_diagram_measure (self->builder, self->sweep);
  return frame (self) && (self->sweep->finished || show (self));
}

static gboolean
compute (OcViewBuilder *builder)
{
  g_auto (Diagram) self = {
    .builder = builder,
    .attractors = oc_view_builder_find_layer (builder, OC_LAYER_ATTRACTORS),
  };

  if (self.attractors != NULL)
    {
      self.problem = oc_view_builder_dup_problem (builder, self.attractors);
      self.strobe = choose_strobe (&self);
      if (lacks_strobe (&self))
        return oc_view_builder_explain (
            builder, _ ("No one period of forcing was found: give the time between strobes."));
      if (builder->for_table)
        return find_points_for_table (&self);
      if ((oc_view_builder_is_live (builder)
           && !oc_view_builder_sweep_flow (builder, OC_EFFORT_QUICK, &self.flow))
          || (oc_view_builder_is_dragged (builder) && !run_first_pass (&self, OC_EFFORT_QUICK))
          || !run_first_pass (&self, OC_EFFORT_THOROUGH))
        return FALSE;
    }
  if ((builder->findings.branches == NULL && !find_branches (builder, OC_EFFORT_THOROUGH))
      || !oc_view_builder_find_density (builder, OC_EFFORT_THOROUGH)
      || !name_branches (builder, OC_EFFORT_THOROUGH) || !find_cycles (&self)
      || !oc_view_builder_sweep_flow (builder, OC_EFFORT_THOROUGH, &self.flow))
    return FALSE;

  oc_view_builder_begin (builder);
  self.content = oc_diagram_measure (builder, self.sweep);
  if (!frame (&self))
    return FALSE;
  while (self.sweep != NULL && !self.sweep->finished)
    if (!refine (&self))
      return FALSE;

  if (!draw (&self))
    return FALSE;
  oc_printed_draw (builder, self.sweep);
  builder->findings.sweep = g_steal_pointer (&self.sweep);
  return TRUE;
}

static gboolean
point_at (const OcView *view, OcGesture gesture, double x, double y, OcDocument *document)
{
  const OcLayer *attractors = oc_panel_find_layer (view->panel, OC_LAYER_ATTRACTORS);
  const OcSweep *sweep = view->findings.sweep;
  const OcSweepTrack *track = NULL;

  oc_view_point_at_axes (view, gesture, x, y, document);
  if (sweep != NULL && oc_layer_seeks_all_attractors (attractors))
    track = oc_sweep_find_track (
        sweep, oc_view_find_cell (view, (guint[]){ sweep->plan.n_columns, 1 }, x, y), y);
  if (track == NULL)
    return TRUE;

  /* The state is on the attractor at the column's own value. */
  oc_view_set_parameter (view, document, sweep->plan.variation.parameter, track->value);
  for (guint i = 0; i < sweep->n_variables; i++)
    oc_view_set_start (view, document, i, track->state[i]);
  return TRUE;
}

const OcViewClass oc_view_diagram = {
  .kind = OC_PANEL_DIAGRAM,
  .title = N_ ("Bifurcation diagram"),
  .priority = OC_PRIORITY_DIAGRAM,
  .layers = OC_LIST (OC_LAYER_ATTRACTORS, OC_LAYER_BRANCHES, OC_LAYER_CYCLES, OC_LAYER_LIMIT_CYCLES,
                     OC_LAYER_FLOW, OC_LAYER_PRINTED),
  .default_layers = OC_LIST (OC_LAYER_ATTRACTORS, OC_LAYER_BRANCHES),
  .follows_start = TRUE,
  .follows_run = TRUE,
  .needs = { .least_parameters = 1 },
  .choose = choose,
  .compute = compute,
  .rename = rename_points,
  .tabulate = oc_view_tabulate_diagram,
  .point_at = point_at,
  .describe_at = oc_view_describe_column,
};
