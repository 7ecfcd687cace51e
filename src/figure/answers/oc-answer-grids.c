/* What orbits do over a grid: of starts (basins), or of two parameters (a chart). */

#include "figure/answers/oc-answers.h"

#include "analysis/scan/oc-resolution.h"

#include <glib/gi18n-lib.h>

#define DEFAULT_LINE 1000

static void
add_axis (guint variable, guint n_axes, guint *axes, guint *count)
{
  if (*count < n_axes && (*count == 0 || axes[0] != variable))
    axes[(*count)++] = variable;
}

/* Variables that were given a box come first, and then those that a portrait shows. */
static void
choose_variables (const OcModel *model, const OcOptions *box, guint n_axes, guint *out_variables)
{
  guint axes[2] = { 0, 0 };
  guint count = 0;

  for (guint i = 0; i < model->n_own_variables; i++)
    if (oc_options_has (box, model->variables[i].name))
      add_axis (i, n_axes, axes, &count);
  for (guint i = 0; i < model->n_plotted; i++)
    add_axis (model->plotted[i], n_axes, axes, &count);
  for (guint i = 0; i < model->n_own_variables; i++)
    add_axis (i, n_axes, axes, &count);

  out_variables[0] = n_axes == 2 ? MIN (axes[0], axes[1]) : axes[0];
  out_variables[1] = n_axes == 2 ? MAX (axes[0], axes[1]) : 0;
}

OcBasinsPlan
oc_answer_plan_basins (const OcProblem *problem, const OcOptions *box, const guint size[2],
                       OcJob *job)
{
  guint n_axes = problem->model->n_own_variables == 1 || size[1] == 1 ? 1 : 2;
  g_autoptr (OcPoints) points = NULL;
  OcBasinsPlan plan = { .size = { 1, 1 } };

  choose_variables (problem->model, box, n_axes, plan.variables);
  for (guint k = 0; k < n_axes; k++)
    {
      plan.size[k] = size[k] > 0   ? size[k]
                     : n_axes == 1 ? oc_resolution_choose_columns (problem, NULL, DEFAULT_LINE)
                                   : oc_resolution_choose_side (problem, NULL, 0);
      plan.ranges[k] = problem->box[plan.variables[k]];
      if (points == NULL && !oc_range_is_set (plan.ranges[k]))
        points = oc_points_find (problem, 1, OC_EFFORT_THOROUGH, NULL, job);
      if (points != NULL && !oc_range_is_set (plan.ranges[k]))
        plan.ranges[k] = points->region.core[plan.variables[k]];
    }
  plan.may_coarsen = size[0] == 0 && n_axes == 2 && plan.size[0] == OC_USUAL_GRID_SIDE;
  return plan;
}

static void
add_axes (OcAnswer *self, const OcBasinsPlan *plan)
{
  oc_answer_begin_list (self, "axes");
  for (guint k = 0; k < (plan->size[1] > 1 ? 2 : 1); k++)
    {
      oc_answer_begin_entry (self, NULL);
      oc_answer_add_text (self, "name", self->model->variables[plan->variables[k]].name);
      oc_answer_add_number (self, "min", plan->ranges[k].min);
      oc_answer_add_number (self, "max", plan->ranges[k].max);
      oc_answer_add_number (self, "cells", plan->size[k]);
      oc_answer_end (self);
    }
  oc_answer_end (self);
}

/* A CSV file has a row for each start, and the other forms one for each attractor. */
void
oc_answer_write_basins (OcAnswer *self, const OcModel *model, const OcBasins *basins)
{
  static const OcField fields[] = {
    { "start", NULL, OC_ANSWER_CSV, OC_FIELD_STATE },
    { "attractor", N_ ("attractor"), OC_IN_TABLES },
    { "outcome", NULL, OC_IN_FILES },
    { "fraction", N_ ("share"), OC_ANSWER_JSON | OC_FOR_PEOPLE },
    { "period", N_ ("period"), OC_IN_ALL },
    { "extent", NULL, OC_ANSWER_JSON | OC_FOR_PEOPLE, OC_FIELD_EXTENT },
    { NULL },
  };
  gboolean by_start = self->form == OC_ANSWER_CSV;

  oc_answer_set_fields (self, model, NULL, fields);
  add_axes (self, &basins->plan);
  oc_answer_begin_list (self, "attractors");
  for (guint k = 0; !by_start && k < basins->n_basins; k++)
    {
      oc_answer_begin_entry (self, NULL);
      oc_answer_add_text (self, "attractor", basins->basins[k].name);
      oc_answer_add_number (self, "fraction", basins->basins[k].fraction);
      oc_answer_add_attractor (self, &basins->basins[k].attractor);
      oc_answer_add_row (self);
      oc_answer_end (self);
    }
  oc_answer_end (self);

  for (guint cell = 0; by_start && cell < basins->plan.size[0] * basins->plan.size[1]; cell++)
    {
      const OcAttractor *attractor = &basins->basins[basins->cells[cell]].attractor;
      double start[OC_MAX_VARIABLES];

      oc_basins_get_start (basins, cell, start);
      oc_answer_add_state (self, "start", start);
      oc_answer_add_number (self, "attractor", basins->cells[cell] + 1);
      oc_answer_add_text (self, "outcome", oc_outcome_get_id (attractor->outcome));
      oc_answer_add_number (self, "period", attractor->period);
      oc_answer_add_row (self);
    }
}

void
oc_answer_write_chart (OcAnswer *self, const OcModel *model, const OcChart *chart)
{
  static const OcField fields[] = {
    { "values", NULL, OC_IN_ALL, OC_FIELD_PARAMETERS },
    { "outcome", N_ ("outcome"), OC_IN_ALL },
    { "period", N_ ("period"), OC_IN_ALL },
    { "lyapunov_1", NULL, OC_IN_TABLES },
    { "rotation", N_ ("rotation"), OC_IN_ALL },
    { NULL },
  };

  oc_answer_set_fields (self, model, chart->plan.axes, fields);
  oc_answer_begin_list (self, "cells");
  for (gsize k = 0; k < (gsize) chart->plan.size[0] * chart->plan.size[1]; k++)
    {
      const OcChartCell *cell = &chart->cells[k];
      double values[2];

      oc_chart_get_values (chart, k, values);
      oc_answer_begin_entry (self, NULL);
      oc_answer_add_numbers (self, "values", values, 2);
      oc_answer_add_word (self, "outcome", oc_outcome_get_id (cell->outcome),
                          oc_outcome_get_label (cell->outcome));
      oc_answer_add_number (self, "period", cell->period);
      oc_answer_add_numbers (
          self, "lyapunov", chart->spectra != NULL ? chart->spectra + k * model->n_variables : NULL,
          model->n_variables);
      oc_answer_add_number (self, "lyapunov_1", cell->lyapunov);
      oc_answer_add_number (self, "rotation", cell->rotation);
      oc_answer_add_row (self);
      oc_answer_end (self);
    }
  oc_answer_end (self);
}
