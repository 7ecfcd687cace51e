#include "analysis/equilibria/oc-points.h"
#include "cli/oc-steady-answers.h"
#include "model/base/oc-number.h"

#define EIGENVALUE_DIGITS 6

static void
write_rows (OcJson *json, const char *key, const double *values, guint n_rows, guint n_columns)
{
  oc_json_begin_array (json, key);
  for (guint i = 0; i < n_rows; i++)
    oc_json_numbers (json, NULL, values + i * n_columns, n_columns);
  oc_json_end (json);
}

static void
write_linear_part (OcJson *json, const OcPoint *point)
{
  const OcStability *stability = &point->stability;
  guint n = stability->dimension;
  OcCondition conditions[OC_MAX_CONDITIONS];
  guint n_conditions = oc_stability_get_conditions (stability, conditions);

  if (stability->type == OC_POINT_SINGULAR)
    {
      oc_json_text (json, "eigenvalues", NULL);
      oc_json_text (json, "jacobian", NULL);
    }
  else
    {
      write_rows (json, "eigenvalues", (const double *) stability->eigenvalues, n, 2);
      write_rows (json, "jacobian", point->jacobian, n, n);
    }
  oc_json_number (json, "trace", stability->trace);
  oc_json_number (json, "det", stability->determinant);
  oc_json_number (
      json, "modulus",
      stability->stable_region == OC_STABLE_IN_UNIT_DISC ? cabs (stability->eigenvalues[0]) : NAN);
  oc_json_flag (json, "focus", stability->spirals);
  oc_json_text (json, "volume", oc_volume_get_id (oc_stability_get_volume (stability)));

  oc_json_begin_object (json, "conditions");
  for (guint k = 0; k < n_conditions; k++)
    oc_json_number (json, conditions[k].id, conditions[k].value);
  oc_json_end (json);
}

static void
write_point (OcJson *json, const OcPoint *point)
{
  oc_json_begin_object (json, NULL);
  oc_json_number (json, "number", point->number);
  oc_json_number (json, "phase", point->phase);
  oc_json_numbers (json, "state", point->state, point->stability.dimension);
  oc_json_text (json, "type", oc_point_type_get_id (point->stability.type));
  oc_json_flag (json, "isolated", point->isolated);
  oc_json_flag (json, "limit", point->is_limit);
  write_linear_part (json, point);
  oc_json_end (json);
}

static char *
list_eigenvalues (const OcStability *stability)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < stability->dimension && stability->type != OC_POINT_SINGULAR; i++)
    {
      OcComplex eigenvalue = stability->eigenvalues[i];

      if (cimag (eigenvalue) < 0)
        continue;
      g_string_append_printf (text, "%s%s", text->len > 0 ? ", " : "",
                              oc_number_rounded (creal (eigenvalue), EIGENVALUE_DIGITS).text);
      if (cimag (eigenvalue) > 0)
        g_string_append_printf (text, " ± %si",
                                oc_number_rounded (cimag (eigenvalue), EIGENVALUE_DIGITS).text);
    }
  return g_string_free (text, FALSE);
}

static void
fill_table_for_people (OcAnswer *answer, const OcModel *model, const OcPoints *points)
{
  oc_table_add_column (answer->table, "%s", points->period == 1 ? _ ("point") : _ ("cycle"));
  oc_answer_add_state_columns (answer, model);
  oc_table_add_column (answer->table, "%s", _ ("type"));
  oc_table_add_column (answer->table, "%s", _ ("eigenvalues"));

  for (guint k = 0; k < points->n_points; k++)
    {
      const OcPoint *point = &points->points[k];
      g_autofree char *type = oc_point_describe (point);
      g_autofree char *eigenvalues = list_eigenvalues (&point->stability);

      oc_table_add_text (answer->table, point->name);
      oc_table_add_numbers (answer->table, point->state, points->dimension);
      oc_table_add_text (answer->table, type);
      oc_table_add_text (answer->table, eigenvalues);
    }
}

static void
fill_csv (OcAnswer *answer, const OcModel *model, const OcPoints *points)
{
  static const char *const columns[] = { "type", "isolated", "trace", "det" };
  OcTable *table = answer->table;

  oc_table_add_column (table, "number");
  oc_answer_add_state_columns (answer, model);
  for (guint k = 0; k < G_N_ELEMENTS (columns); k++)
    oc_table_add_column (table, "%s", columns[k]);
  for (guint k = 0; k < 2 * points->dimension; k++)
    oc_table_add_column (table, "eigenvalue_%u_%s", k / 2 + 1, k % 2 == 0 ? "re" : "im");

  for (guint k = 0; k < points->n_points; k++)
    {
      const OcPoint *point = &points->points[k];
      const OcStability *stability = &point->stability;

      oc_table_add_number (table, point->number);
      oc_table_add_numbers (table, point->state, points->dimension);
      oc_table_add_text (table, oc_point_type_get_id (stability->type));
      oc_table_add_text (table, point->isolated ? "true" : "false");
      oc_table_add_number (table, stability->trace);
      oc_table_add_number (table, stability->determinant);
      oc_table_add_numbers (table, (const double *) stability->eigenvalues, 2 * points->dimension);
    }
}

static gboolean
run (const OcInvocation *invocation, OcAnswer *answer, GError **error)
{
  const OcModel *model = invocation->problem.model;
  g_autoptr (OcPoints) points = NULL;
  guint period;

  if (!oc_steady_read_period (invocation, "period", &period, error))
    return FALSE;
  points = oc_points_find (&invocation->problem, period, OC_EFFORT_THOROUGH, NULL, invocation->job);

  oc_json_begin_array (answer->json, "points");
  for (guint k = 0; k < points->n_points; k++)
    write_point (answer->json, &points->points[k]);
  oc_json_end (answer->json);
  oc_json_number (answer->json, "period", period);
  oc_json_number (answer->json, "starts", points->n_starts);
  oc_steady_add_search_caveats (answer, points);

  if (answer->form == OC_ANSWER_CSV)
    fill_csv (answer, model, points);
  else if (points->n_points > 0)
    fill_table_for_people (answer, model, points);
  return TRUE;
}

const OcCommand oc_command_points = {
  .name = "points",
  .summary = N_ ("Find the fixed points or cycles, with their types and eigenvalues"),
  .examples = "points theta-logistic --set a=2.5\n"
              "points herd-flow --box x=0:1.2 --box y=0:1.5 --json\n"
              "points ratio-harvest --set r=4,a=1.6,b=1.3,d=0.1,h=0.4 --period 2",
  .takes_model = TRUE,
  .options = (const OcOption[]){ OC_PERIOD_OPTION, { NULL } },
  .run = run,
};
