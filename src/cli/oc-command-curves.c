#include "analysis/continuation/oc-branches.h"
#include "analysis/continuation/oc-curves.h"
#include "cli/oc-steady-answers.h"
#include "model/base/oc-number.h"

#define VALUE_DIGITS 6

static void
write_curve (OcJson *json, const OcCurve *curve, guint dimension)
{
  oc_json_begin_object (json, NULL);
  oc_json_text (json, "kind", oc_bifurcation_kind_get_id (curve->kind));
  oc_steady_write_endings (json, curve->endings);

  oc_json_begin_array (json, "values");
  for (guint v = 0; v < curve->n_vertices; v++)
    oc_json_numbers (json, NULL, curve->vertices[v].values, 2);
  oc_json_end (json);

  oc_json_begin_array (json, "states");
  for (guint v = 0; v < curve->n_vertices; v++)
    oc_json_numbers (json, NULL, curve->vertices[v].state, dimension);
  oc_json_end (json);

  oc_json_begin_array (json, "criticality");
  for (guint v = 0; v < curve->n_vertices; v++)
    oc_json_text (json, NULL, oc_criticality_get_id (curve->vertices[v].criticality));
  oc_json_end (json);
  oc_json_end (json);
}

static void
write_json (OcJson *json, const OcCurves *curves, guint dimension)
{
  oc_json_begin_array (json, "curves");
  for (guint c = 0; c < curves->n_curves; c++)
    write_curve (json, &curves->curves[c], dimension);
  oc_json_end (json);

  oc_json_begin_array (json, "special");
  for (guint k = 0; k < curves->n_special; k++)
    {
      oc_json_begin_object (json, NULL);
      oc_json_text (json, "kind", oc_special_kind_get_id (curves->special[k].kind));
      oc_json_numbers (json, "values", curves->special[k].values, 2);
      oc_json_numbers (json, "state", curves->special[k].state, dimension);
      oc_json_end (json);
    }
  oc_json_end (json);
}

static char *
format_values (const OcCurveVertex *vertex)
{
  return g_strdup_printf ("(%s, %s)", oc_number_rounded (vertex->values[0], VALUE_DIGITS).text,
                          oc_number_rounded (vertex->values[1], VALUE_DIGITS).text);
}

static void
describe_curve (GString *text, const OcCurve *curve)
{
  const OcCurveVertex *last = &curve->vertices[curve->n_vertices - 1];

  g_string_append_printf (text, _ ("Curve: %s\n"), oc_bifurcation_kind_get_label (curve->kind));
  for (const OcCurveVertex *from = curve->vertices, *to = from; from < last; from = to)
    {
      g_autofree char *from_text = format_values (from);
      g_autofree char *to_text = NULL;
      const char *criticality = oc_criticality_get_label (from->criticality);

      while (to < last && to->criticality == from->criticality)
        to++;
      to_text = format_values (to);
      if (criticality != NULL)
        g_string_append_printf (text, _ ("  %s from %s to %s\n"), criticality, from_text, to_text);
      else
        g_string_append_printf (text, _ ("  from %s to %s\n"), from_text, to_text);
    }

  for (guint end = 0; end < 2; end++)
    if (oc_ending_is_early (curve->endings[end]))
      {
        g_autofree char *where = format_values (end == 0 ? curve->vertices : last);

        g_string_append_printf (text, _ ("  It stops early at %s: %s.\n"), where,
                                oc_ending_get_label (curve->endings[end]));
      }
}

static void
add_place_columns (OcAnswer *answer, const OcModel *model, const OcCurves *curves)
{
  for (guint axis = 0; axis < 2; axis++)
    oc_answer_add_name_column (answer, model->parameters[curves->variations[axis].parameter].name);
  oc_answer_add_state_columns (answer, model);
}

static void
add_special_row (OcAnswer *answer, const OcSpecialPoint *point, guint dimension)
{
  oc_answer_add_word (answer, oc_special_kind_get_id (point->kind),
                      oc_special_kind_get_label (point->kind));
  oc_table_add_numbers (answer->table, point->values, 2);
  oc_table_add_numbers (answer->table, point->state, dimension);
}

static void
fill_text (OcAnswer *answer, const OcModel *model, const OcCurves *curves)
{
  for (guint c = 0; c < curves->n_curves; c++)
    describe_curve (answer->text, &curves->curves[c]);
  if (curves->n_curves == 0 && answer->text->len == 0)
    g_string_append_printf (answer->text, "%s\n", _ ("No bifurcation was found in those ranges."));
  if (curves->n_special == 0)
    return;

  oc_table_add_column (answer->table, "%s", _ ("special point"));
  add_place_columns (answer, model, curves);
  for (guint k = 0; k < curves->n_special; k++)
    add_special_row (answer, &curves->special[k], model->n_variables);
}

/* The curves' vertices, and then the special points, which have no curve number. */
static void
fill_csv (OcAnswer *answer, const OcModel *model, const OcCurves *curves)
{
  OcTable *table = answer->table;

  oc_table_add_column (table, "kind");
  add_place_columns (answer, model, curves);
  oc_table_add_column (table, "curve");
  oc_table_add_column (table, "criticality");

  for (guint c = 0; c < curves->n_curves; c++)
    for (guint v = 0; v < curves->curves[c].n_vertices; v++)
      {
        const OcCurveVertex *vertex = &curves->curves[c].vertices[v];

        oc_table_add_text (table, oc_bifurcation_kind_get_id (curves->curves[c].kind));
        oc_table_add_numbers (table, vertex->values, 2);
        oc_table_add_numbers (table, vertex->state, model->n_variables);
        oc_table_add_number (table, c + 1);
        oc_table_add_text (table, oc_criticality_get_id (vertex->criticality));
      }
  for (guint k = 0; k < curves->n_special; k++)
    {
      add_special_row (answer, &curves->special[k], model->n_variables);
      oc_table_add_numbers (table, (double[]){ NAN, NAN }, 2);
    }
}

static void
add_caveats (OcAnswer *answer, const OcCurves *curves)
{
  OcBranches followed = { .truncated = curves->truncated,
                          .time_dependent = curves->time_dependent,
                          .has_continuum = curves->has_continuum };

  oc_steady_write_limits (answer->json, curves->truncated, curves->time_dependent);
  oc_json_flag (answer->json, "continuum", curves->has_continuum);
  oc_json_flag (answer->json, "collides", curves->collides);
  oc_answer_add_caveat (answer, oc_branches_get_caveat (&followed));
  if (curves->collides)
    oc_answer_add_caveat (answer,
                          _ ("There are border collisions too, whose curves are not followed."));
}

static gboolean
run (const OcInvocation *invocation, OcAnswer *answer, GError **error)
{
  const OcModel *model = invocation->problem.model;
  g_autoptr (OcCurves) curves = NULL;
  guint period;

  if (!oc_steady_read_period (invocation, "period", &period, error))
    return FALSE;
  curves = oc_curves_find (&invocation->problem, invocation->varied, period, invocation->job);
  add_caveats (answer, curves);

  if (answer->form == OC_ANSWER_JSON)
    write_json (answer->json, curves, model->n_variables);
  else if (answer->form == OC_ANSWER_CSV)
    fill_csv (answer, model, curves);
  else
    fill_text (answer, model, curves);
  return TRUE;
}

const OcCommand oc_command_curves = {
  .name = "curves",
  .summary = N_ ("Follow the bifurcations over two parameters, and locate special points"),
  .examples = "curves theta-logistic --vary a=2:22 --vary d=1.1:3\n"
              "curves herd-flow --vary theta=0.4:1 --vary b=0.3:0.7 --json",
  .takes_model = TRUE,
  .n_varied = 2,
  .options = (const OcOption[]){ OC_PERIOD_OPTION, { NULL } },
  .run = run,
};
