#include "analysis/scan/oc-basins.h"
#include "cli/oc-orbit-answers.h"

#include <glib/gi18n-lib.h>

#define DEFAULT_SIDE 100
#define DEFAULT_LINE 1000

static void
add_axis (guint variable, guint n_axes, guint *axes, guint *count)
{
  if (*count < n_axes && (*count == 0 || axes[0] != variable))
    axes[(*count)++] = variable;
}

/* Variables that were given a box come first, and then those that a portrait shows. */
static void
choose_variables (const OcInvocation *invocation, guint n_axes, guint *out_variables)
{
  const OcModel *model = invocation->problem.model;
  guint axes[2] = { 0, 0 };
  guint count = 0;

  for (guint i = 0; i < model->n_variables; i++)
    if (oc_options_has (&invocation->document->setup.box, model->variables[i].name))
      add_axis (i, n_axes, axes, &count);
  for (guint i = 0; i < model->n_plotted; i++)
    add_axis (model->plotted[i], n_axes, axes, &count);
  for (guint i = 0; i < model->n_variables; i++)
    add_axis (i, n_axes, axes, &count);

  out_variables[0] = n_axes == 2 ? MIN (axes[0], axes[1]) : axes[0];
  out_variables[1] = n_axes == 2 ? MAX (axes[0], axes[1]) : 0;
}

static OcBasinsPlan
read_plan (const OcInvocation *invocation)
{
  const OcProblem *problem = &invocation->problem;
  guint n_axes = problem->model->n_variables == 1 || invocation->size[1] == 1 ? 1 : 2;
  g_autoptr (OcPoints) points = NULL;
  OcBasinsPlan plan = { .size = { 1, 1 } };

  choose_variables (invocation, n_axes, plan.variables);
  for (guint k = 0; k < n_axes; k++)
    {
      plan.size[k] = invocation->size[k] > 0 ? invocation->size[k]
                     : n_axes == 1           ? DEFAULT_LINE
                                             : DEFAULT_SIDE;
      plan.ranges[k] = problem->box[plan.variables[k]];
      if (oc_range_is_set (plan.ranges[k]))
        continue;

      if (points == NULL)
        points = oc_points_find (problem, 1, OC_EFFORT_THOROUGH, NULL, invocation->job);
      plan.ranges[k] = points->region.core[plan.variables[k]];
    }
  return plan;
}

static void
write_json (const OcBasins *basins, const OcModel *model, OcAnswer *answer)
{
  OcJson *json = answer->json;
  const OcBasinsPlan *plan = &basins->plan;

  oc_json_begin_array (json, "axes");
  for (guint k = 0; k < (plan->size[1] > 1 ? 2 : 1); k++)
    {
      oc_json_begin_object (json, NULL);
      oc_json_text (json, "name", model->variables[plan->variables[k]].name);
      oc_json_number (json, "min", plan->ranges[k].min);
      oc_json_number (json, "max", plan->ranges[k].max);
      oc_json_number (json, "cells", plan->size[k]);
      oc_json_end (json);
    }
  oc_json_end (json);

  oc_json_begin_array (json, "attractors");
  for (guint k = 0; k < basins->n_basins; k++)
    {
      oc_json_begin_object (json, NULL);
      oc_json_number (json, "fraction", basins->basins[k].fraction);
      oc_answer_add_attractor (answer, model, &basins->basins[k].attractor);
      oc_json_end (json);
    }
  oc_json_end (json);
}

static void
write_starts (const OcBasins *basins, const OcModel *model, OcAnswer *answer)
{
  OcTable *table = answer->table;

  oc_answer_add_state_columns (answer, model);
  oc_table_add_column (table, "attractor");
  oc_table_add_column (table, "outcome");
  oc_table_add_column (table, "period");

  for (guint cell = 0; cell < basins->plan.size[0] * basins->plan.size[1]; cell++)
    {
      const OcAttractor *attractor = &basins->basins[basins->cells[cell]].attractor;
      double start[OC_MAX_VARIABLES];

      oc_basins_get_start (basins, cell, start);
      oc_table_add_numbers (table, start, model->n_variables);
      oc_table_add_number (table, basins->cells[cell] + 1);
      oc_table_add_text (table, oc_outcome_get_id (attractor->outcome));
      oc_table_add_number (table, attractor->period);
    }
}

static void
write_shares (const OcBasins *basins, const OcModel *model, OcAnswer *answer)
{
  OcTable *table = answer->table;

  oc_table_add_column (table, "%s", _ ("attractor"));
  oc_table_add_column (table, "%s", _ ("share"));
  oc_table_add_column (table, "%s", _ ("period"));
  oc_answer_add_extent_columns (answer, model);

  for (guint k = 0; k < basins->n_basins; k++)
    {
      const OcBasin *basin = &basins->basins[k];

      oc_table_add_text (table, basin->name);
      oc_table_add_number (table, basin->fraction);
      oc_table_add_number (table, basin->attractor.period);
      oc_answer_add_extent_cells (answer, model->n_variables, basin->attractor.extent);
    }
}

static gboolean
run (const OcInvocation *invocation, OcAnswer *answer, GError **error)
{
  const OcModel *model = invocation->problem.model;
  OcBasinsPlan plan = read_plan (invocation);
  g_autoptr (OcBasins) basins = oc_basins_new (&invocation->problem, &plan, error);

  if (basins == NULL)
    return FALSE;

  oc_basins_finish (basins, invocation->job);
  if (answer->form == OC_ANSWER_JSON)
    write_json (basins, model, answer);
  else if (answer->form == OC_ANSWER_CSV)
    write_starts (basins, model, answer);
  else
    write_shares (basins, model, answer);
  return TRUE;
}

const OcCommand oc_command_basins = {
  .name = "basins",
  .summary = N_ ("Find what each start in a box reaches, and in what shares"),
  .examples = "basins herd-flow --size 20x20 --box x=0.02:1 --box y=0.02:0.6\n"
              "basins theta-logistic --set a=3 --size 80x60 -o basins.png",
  .takes_model = TRUE,
  .takes_size = TRUE,
  .run = run,
};
