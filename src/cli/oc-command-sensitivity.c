#include "analysis/equilibria/oc-points.h"
#include "analysis/equilibria/oc-sensitivity.h"
#include "cli/oc-steady-answers.h"

/* @second is NULL for a first derivative, and both are for the point itself. */
static void
add_row (OcAnswer *answer, const OcPoint *point, const char *first, const char *second,
         const double *values)
{
  if (answer->form == OC_ANSWER_TEXT)
    {
      g_autofree char *what = second != NULL  ? g_strdup_printf ("∂²/∂%s∂%s", first, second)
                              : first != NULL ? g_strdup_printf ("∂/∂%s", first)
                                              : oc_point_describe (point);

      oc_table_add_text (answer->table, point->name);
      oc_table_add_text (answer->table, what);
    }
  else
    {
      oc_table_add_number (answer->table, point->number);
      oc_table_add_text (answer->table, first);
      oc_table_add_text (answer->table, second);
    }
  oc_table_add_numbers (answer->table, values, point->stability.dimension);
}

static void
add_point (OcAnswer *answer, const OcProblem *problem, guint period, const OcPoint *point)
{
  g_autoptr (OcSensitivity) sensitivity = oc_sensitivity_new (problem, period, point->state);
  const OcModel *model = problem->model;
  double values[OC_MAX_VARIABLES];

  oc_json_begin_object (answer->json, NULL);
  oc_json_numbers (answer->json, "state", point->state, model->n_variables);
  oc_json_text (answer->json, "type", oc_point_type_get_id (point->stability.type));
  add_row (answer, point, NULL, NULL, point->state);

  oc_json_begin_object (answer->json, "first");
  for (guint a = 0; a < model->n_parameters; a++)
    {
      oc_sensitivity_get_first (sensitivity, a, values);
      oc_json_numbers (answer->json, model->parameters[a].name, values, model->n_variables);
      add_row (answer, point, model->parameters[a].name, NULL, values);
    }
  oc_json_end (answer->json);

  oc_json_begin_object (answer->json, "second");
  for (guint a = 0; a < model->n_parameters; a++)
    {
      oc_json_begin_object (answer->json, model->parameters[a].name);
      for (guint b = 0; b < model->n_parameters; b++)
        {
          oc_sensitivity_get_second (sensitivity, MIN (a, b), MAX (a, b), values);
          oc_json_numbers (answer->json, model->parameters[b].name, values, model->n_variables);
          if (b >= a)
            add_row (answer, point, model->parameters[a].name, model->parameters[b].name, values);
        }
      oc_json_end (answer->json);
    }
  oc_json_end (answer->json);
  oc_json_end (answer->json);
}

static gboolean
run (const OcInvocation *invocation, OcAnswer *answer, GError **error)
{
  g_autoptr (OcPoints) points = NULL;
  guint period;

  if (!oc_steady_read_period (invocation, "period", &period, error))
    return FALSE;
  points = oc_points_find (&invocation->problem, period, OC_EFFORT_THOROUGH, NULL, invocation->job);

  if (answer->form == OC_ANSWER_TEXT)
    {
      oc_table_add_column (answer->table, "%s", _ ("point"));
      oc_table_add_column (answer->table, "%s", _ ("derivative"));
    }
  else
    {
      oc_table_add_column (answer->table, "number");
      oc_table_add_column (answer->table, "by");
      oc_table_add_column (answer->table, "then_by");
    }
  oc_answer_add_state_columns (answer, invocation->problem.model);

  oc_json_begin_array (answer->json, "points");
  for (guint k = 0; k < points->n_points; k++)
    add_point (answer, &invocation->problem, period, &points->points[k]);
  oc_json_end (answer->json);
  oc_steady_add_search_caveats (answer, points);
  return TRUE;
}

const OcCommand oc_command_sensitivity = {
  .name = "sensitivity",
  .summary = N_ ("Differentiate the fixed points with respect to the parameters, exactly"),
  .examples = "sensitivity herd-flow --box x=0.05:0.9 --box y=0.05:1\n"
              "sensitivity theta-logistic --json",
  .takes_model = TRUE,
  .options = (const OcOption[]){ OC_PERIOD_OPTION, { NULL } },
  .run = run,
};
