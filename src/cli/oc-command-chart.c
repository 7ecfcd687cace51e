#include "analysis/scan/oc-chart.h"
#include "cli/oc-orbit-answers.h"

#include <glib/gi18n-lib.h>

#define DEFAULT_SIDE 100
#define DEFAULT_SIDE_FOR_PEOPLE 5

static void
write_json (const OcChart *chart, guint n_variables, OcJson *json)
{
  oc_json_begin_array (json, "cells");
  for (guint k = 0; k < chart->plan.size[0] * chart->plan.size[1]; k++)
    {
      const OcChartCell *cell = &chart->cells[k];
      double values[2];

      oc_chart_get_values (chart, k, values);
      oc_json_begin_object (json, NULL);
      oc_json_numbers (json, "values", values, 2);
      oc_json_text (json, "outcome", oc_outcome_get_id (cell->outcome));
      oc_json_number (json, "period", cell->period);
      oc_json_numbers (json, "lyapunov", &chart->spectra[(gsize) k * n_variables], n_variables);
      oc_json_number (json, "rotation", cell->rotation);
      oc_json_end (json);
    }
  oc_json_end (json);
}

static void
write_table (const OcChart *chart, const OcModel *model, OcAnswer *answer)
{
  for (guint k = 0; k < 2; k++)
    oc_answer_add_name_column (answer, model->parameters[chart->plan.axes[k].parameter].name);
  oc_answer_add_column (answer, N_ ("outcome"));
  oc_answer_add_column (answer, N_ ("period"));
  oc_table_add_column (answer->table, "lyapunov_1");
  oc_answer_add_column (answer, N_ ("rotation"));

  for (guint k = 0; k < chart->plan.size[0] * chart->plan.size[1]; k++)
    {
      const OcChartCell *cell = &chart->cells[k];
      double values[2];

      oc_chart_get_values (chart, k, values);
      oc_table_add_numbers (answer->table, values, 2);
      oc_answer_add_outcome_cell (answer, cell->outcome);
      oc_table_add_number (answer->table, cell->period);
      oc_table_add_number (answer->table, cell->lyapunov);
      oc_table_add_number (answer->table, cell->rotation);
    }
}

static gboolean
run (const OcInvocation *invocation, OcAnswer *answer, GError **error)
{
  guint side = answer->form == OC_ANSWER_TEXT ? DEFAULT_SIDE_FOR_PEOPLE : DEFAULT_SIDE;
  g_autoptr (OcChart) chart = NULL;
  OcChartPlan plan = { .keeps_spectra = answer->form == OC_ANSWER_JSON };

  for (guint k = 0; k < 2; k++)
    {
      plan.axes[k] = invocation->varied[k];
      plan.size[k] = invocation->size[k] > 0 ? invocation->size[k] : side;
    }
  chart = oc_chart_new (&invocation->problem, &plan, error);
  if (chart == NULL)
    return FALSE;

  oc_chart_finish (chart, invocation->job);
  if (answer->form == OC_ANSWER_JSON)
    write_json (chart, invocation->problem.model->n_variables, answer->json);
  else
    write_table (chart, invocation->problem.model, answer);
  return TRUE;
}

const OcCommand oc_command_chart = {
  .name = "chart",
  .summary = N_ ("Say what the orbit does over a grid of two parameters"),
  .examples = "chart theta-logistic --vary a=2.2:3.6 --vary theta=0.5:0.8\n"
              "chart theta-logistic --vary a=2:4 --vary theta=0.4:1 --size 60x40 -o chart.png",
  .takes_model = TRUE,
  .n_varied = 2,
  .takes_size = TRUE,
  .run = run,
};
