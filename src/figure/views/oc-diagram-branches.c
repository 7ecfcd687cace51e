/* Continued branches against one parameter: fixed points, cycles of maps, and limit cycles. */

#include "figure/views/oc-diagram.h"
#include "model/base/oc-number.h"

#include <glib/gi18n-lib.h>

#define CYCLE_WEIGHT 0.7
#define STABLE_WEIGHT 1.2
#define UNSTABLE_WEIGHT 0.8

OcStyle
oc_stretch_get_style (const OcStretch *stretch)
{
  /* Linearisation says nothing of these, so they are drawn as neither. */
  if (stretch->type == OC_POINT_SINGULAR || stretch->type == OC_POINT_NON_HYPERBOLIC)
    return (OcStyle){ .dash = OC_DASH_DOTTED, .key = oc_point_type_get_label (stretch->type) };
  if (stretch->type == OC_POINT_SINK)
    return (OcStyle){ .key = _ ("stable") };
  return (OcStyle){ .dash = OC_DASH_DASHED, .key = _ ("unstable") };
}

static OcStyle
choose_style (const OcBranch *branch, const OcStretch *stretch, const OcStyle *given)
{
  OcStyle style = oc_stretch_get_style (stretch);
  gboolean stable = stretch->type == OC_POINT_SINK;

  if (given != NULL)
    return (OcStyle){ given->ink, style.dash, given->weight, .key = given->key };
  style.ink = stable ? OC_INK_SINK : OC_INK_SOURCE;
  style.weight =
      (stable ? STABLE_WEIGHT : UNSTABLE_WEIGHT) * (branch->period > 1 ? CYCLE_WEIGHT : 1);
  return style;
}

void
oc_scene_add_branch (OcScene *scene, const OcBranch *branch, guint variable, const OcStyle *style)
{
  for (guint i = 0; i < branch->n_stretches; i++)
    {
      const OcStretch *stretch = &branch->stretches[i];

      for (guint phase = 0; phase < branch->period; phase++)
        {
          OcCoordinates line = {
            .x = branch->values + stretch->first,
            .y = oc_branch_get_state (branch, stretch->first, phase) + variable,
            .count = stretch->last - stretch->first + 1,
            .stride = (gsize) branch->period * branch->dimension,
            .x_stride = 1,
          };
          OcRange window = scene->axes[OC_AXIS_Y].range;
          OcRange extent = oc_range_of_values (line.y, line.count, line.stride, FALSE);

          /* What is out of sight earns no place in the legend. */
          if (!(extent.max < window.min || extent.min > window.max))
            oc_scene_add_line (scene, line, choose_style (branch, stretch, style));
        }
    }
}

OcRange
oc_branch_measure (const OcBranch *branch, guint variable, gboolean only_stable,
                   gboolean logarithmic)
{
  OcRange extent = OC_RANGE_UNSET;

  for (guint i = 0; i < branch->n_stretches; i++)
    {
      const OcStretch *stretch = &branch->stretches[i];

      if (!only_stable || stretch->type == OC_POINT_SINK)
        extent = oc_range_join (
            extent,
            oc_range_of_values (oc_branch_get_state (branch, stretch->first, 0) + variable,
                                (gsize) (stretch->last - stretch->first + 1) * branch->period,
                                branch->dimension, logarithmic));
    }
  return extent;
}

void
oc_scene_add_bifurcation (OcScene *scene, const OcBifurcation *bifurcation, guint variable,
                          const char *parameter)
{
  const char *mark = oc_bifurcation_kind_get_mark (bifurcation->kind);
  guint period = bifurcation->period;
  g_autoptr (GString) place = g_string_new (NULL);
  g_autofree char *label = NULL;

  oc_append_setting (place, parameter ? parameter : "", bifurcation->value);
  if (period == 1)
    /* Translators: an abbreviation such as "NS", and a value such as "a = 2.46". */
    label = g_strdup_printf (C_ ("bifurcation", "%s at %s"), mark, place->str);
  else if (bifurcation->kind == OC_BIFURCATION_FLIP)
    label = g_strdup_printf ("%s %u→%u", mark, period, 2 * period);
  else
    /* Translators: an abbreviation such as "NS", and a period. */
    label = g_strdup_printf (_ ("%s of the %u-cycle"), mark, period);

  oc_scene_add_marker (scene, (OcVertex){ bifurcation->value, bifurcation->state[variable], 0 },
                       OC_SHAPE_BIFURCATION, parameter ? label : NULL,
                       (OcStyle){ .ink = OC_INK_BIFURCATION, .weight = period > 1 ? 0.75 : 1 });
}

static void
mark_stop (OcScene *scene, double x, double y, const char *why)
{
  oc_scene_add_marker (scene, (OcVertex){ x, y, 0 }, OC_SHAPE_END, NULL,
                       (OcStyle){ .ink = OC_INK_MUTED, .weight = 0.8, .key = why });
}

static void
mark_early_ends (OcScene *scene, const OcBranch *branch, guint variable)
{
  for (guint end = 0; end < 2 && branch->n_vertices > 0; end++)
    {
      guint vertex = end == 0 ? 0 : branch->n_vertices - 1;

      if (oc_ending_is_early (branch->endings[end]))
        mark_stop (scene, branch->values[vertex], oc_branch_get_state (branch, vertex, 0)[variable],
                   oc_ending_get_label (branch->endings[end]));
    }
}

/* Branches come in any order, and the legend must not shuffle during a drag. */
static int
compare_keys (gconstpointer a, gconstpointer b)
{
  const OcKey *first = a, *second = b;

  return first->kind != second->kind ? (int) first->kind - (int) second->kind
                                     : (int) first->style.dash - (int) second->style.dash;
}

void
oc_view_builder_draw_branches (OcViewBuilder *builder, const OcBranches *branches,
                               guint least_period)
{
  guint variable = builder->quantities[OC_AXIS_Y].index;
  const char *symbol = builder->model->parameters[branches->variation.parameter].symbol;

  for (guint i = 0; i < branches->n_branches; i++)
    {
      const OcBranch *branch = branches->branches[i];

      if (branch->period < least_period)
        continue;
      oc_scene_add_branch (builder->scene, branch, variable, NULL);
      mark_early_ends (builder->scene, branch, variable);
    }
  g_array_sort (builder->scene->keys, compare_keys);

  for (guint i = 0; i < branches->n_bifurcations; i++)
    {
      const OcBifurcation *bifurcation = &branches->bifurcations[i];
      g_autofree char *name = oc_bifurcation_describe (bifurcation);

      if (bifurcation->period < least_period)
        continue;
      oc_scene_add_bifurcation (builder->scene, bifurcation, variable, symbol);
      if (i < OC_MOST_SPOKEN)
        /* Translators: a parameter, its value, and a kind of bifurcation. */
        oc_view_builder_say (builder, _ ("At %s = %s: %s."), symbol,
                             oc_number_rounded (bifurcation->value, 7).text, name);
    }
  if (branches->truncated)
    oc_scene_add_note (builder->scene, OC_NOWHERE, _ ("more branches exist than were followed"),
                       OC_INK_MUTED);
}

static OcCycleStability
get_stability (const OcStretch *stretch)
{
  if (stretch->type == OC_POINT_NON_HYPERBOLIC)
    return OC_CYCLE_NEUTRAL;
  return stretch->type == OC_POINT_SINK ? OC_CYCLE_STABLE : OC_CYCLE_UNSTABLE;
}

static void
draw_envelope (OcScene *scene, const OcBranch *branch, const OcStretch *stretch, guint variable)
{
  const OcStyle styles[] = {
    [OC_CYCLE_STABLE] = { .ink = OC_INK_SERIES (0), .key = _ ("stable limit cycle") },
    [OC_CYCLE_UNSTABLE] = { OC_INK_SERIES (3), OC_DASH_DASHED, .key = _ ("unstable limit cycle") },
    [OC_CYCLE_NEUTRAL] = { OC_INK_NEUTRAL, OC_DASH_DOTTED, .key = _ ("neutral cycle") },
  };
  OcCycleStability stability = get_stability (stretch);
  g_autoptr (GArray) lower = oc_vertices_new ();
  g_autoptr (GArray) upper = oc_vertices_new ();
  g_autoptr (GArray) outline = NULL;

  for (guint v = stretch->first; v <= stretch->last; v++)
    {
      oc_vertices_add (lower, branch->values[v], branch->cycles[v].extent[variable].min);
      oc_vertices_add (upper, branch->values[v], branch->cycles[v].extent[variable].max);
    }
  outline = g_array_copy (lower);
  for (guint i = upper->len; i-- > 0;)
    g_array_append_val (outline, g_array_index (upper, OcVertex, i));
  if (stability == OC_CYCLE_STABLE)
    oc_scene_add_area (scene, oc_vertices_lend (outline), styles[stability].ink);
  oc_scene_add_line (scene, oc_vertices_lend (lower), styles[stability]);
  oc_scene_add_line (scene, oc_vertices_lend (upper), styles[stability]);
}

void
oc_view_builder_draw_cycle_branch (OcViewBuilder *builder, const OcBranch *branch)
{
  guint variable = builder->quantities[OC_AXIS_Y].index;
  const char *symbol = oc_quantity_get_symbol (builder->quantities[OC_AXIS_X], builder->model);
  guint last = branch->n_vertices - 1;

  for (guint i = 0; i < branch->n_stretches;)
    {
      OcStretch alike = branch->stretches[i];

      while (i < branch->n_stretches
             && get_stability (&branch->stretches[i]) == get_stability (&alike))
        alike.last = branch->stretches[i++].last;
      draw_envelope (builder->scene, branch, &alike, variable);
    }

  /* The first point is marked on the branch that this one is born from. */
  for (guint i = 0; i < branch->n_bifurcations; i++)
    {
      const OcBifurcation *point = &branch->bifurcations[i];
      g_autofree char *name = oc_bifurcation_describe (point);

      if (point->vertex == 0 || point->kind == OC_BIFURCATION_HOPF)
        continue;
      oc_scene_add_marker (
          builder->scene,
          (OcVertex){ point->value, branch->cycles[point->vertex].extent[variable].max, 0 },
          OC_SHAPE_BIFURCATION, oc_bifurcation_get_mark (point),
          (OcStyle){ .ink = OC_INK_BIFURCATION, .weight = 0.85 });
      oc_view_builder_say (builder, _ ("At %s = %s: %s."), symbol,
                           oc_number_rounded (point->value, 7).text, name);
    }
  if (branch->endings[1] >= OC_ENDING_LONG_PERIOD)
    mark_stop (builder->scene, branch->values[last], branch->cycles[last].extent[variable].max,
               oc_branch_describe_ending (branch, 1));
}
