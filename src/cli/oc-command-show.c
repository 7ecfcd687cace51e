#include "cli/oc-command.h"

#include <glib/gi18n-lib.h>

static void
add_row (OcTable *table, const char *name, const char *role, double value, OcRange range,
         const char *meaning)
{
  oc_table_add_text (table, name);
  oc_table_add_text (table, role);
  oc_table_add_numbers (table, (double[]){ value, range.min, range.max }, 3);
  oc_table_add_text (table, meaning);
}

static void
describe_variables (const OcSetup *setup, OcAnswer *answer)
{
  oc_json_begin_array (answer->json, "variables");
  for (guint i = 0; i < setup->model->n_variables; i++)
    {
      const OcVariable *variable = &setup->model->variables[i];
      double start = oc_setup_get_start (setup, i);
      OcRange box = oc_setup_get_box (setup, i);

      oc_json_begin_object (answer->json, NULL);
      oc_json_text (answer->json, "name", variable->name);
      oc_json_number (answer->json, "start", start);
      oc_json_number (answer->json, "min", box.min);
      oc_json_number (answer->json, "max", box.max);
      oc_json_numbers (answer->json, "domain",
                       (double[]){ variable->domain.min, variable->domain.max }, 2);
      oc_json_text (answer->json, "meaning", variable->meaning);
      oc_json_end (answer->json);

      add_row (answer->table, variable->name,
               answer->form == OC_ANSWER_TEXT ? _ ("variable") : "variable", start, box,
               variable->meaning);
    }
  oc_json_end (answer->json);
}

static void
describe_parameters (const OcSetup *setup, OcAnswer *answer)
{
  oc_json_begin_array (answer->json, "parameters");
  for (guint i = 0; i < setup->model->n_parameters; i++)
    {
      const OcParameter *parameter = &setup->model->parameters[i];
      double value = oc_setup_get_parameter (setup, i);
      gboolean logarithmic;
      OcRange range = oc_setup_get_slider (setup, i, &logarithmic);

      oc_json_begin_object (answer->json, NULL);
      oc_json_text (answer->json, "name", parameter->name);
      oc_json_number (answer->json, "value", value);
      oc_json_number (answer->json, "min", range.min);
      oc_json_number (answer->json, "max", range.max);
      oc_json_flag (answer->json, "logarithmic", logarithmic);
      oc_json_text (answer->json, "meaning", parameter->meaning);
      oc_json_end (answer->json);

      add_row (answer->table, parameter->name,
               answer->form == OC_ANSWER_TEXT ? _ ("parameter") : "parameter", value, range,
               parameter->meaning);
    }
  oc_json_end (answer->json);
}

static gboolean
run (const OcInvocation *invocation, OcAnswer *answer, GError **error)
{
  static const char *const columns[] = { N_ ("name"), N_ ("role"), N_ ("value"),
                                         N_ ("min"),  N_ ("max"),  N_ ("meaning") };
  const OcSetup *setup = &invocation->document->setup;
  const OcModel *model = setup->model;
  g_autofree char *equations = oc_model_describe_equations (model);

  g_string_append_printf (answer->text, "%s\n", model->title);
  if (model->source != NULL)
    g_string_append_printf (answer->text, "%s\n", model->source);
  g_string_append_printf (answer->text, "\n%s", equations);
  for (guint i = 0; i < G_N_ELEMENTS (columns); i++)
    oc_answer_add_column (answer, columns[i]);

  oc_json_text (answer->json, "id", model->id);
  oc_json_text (answer->json, "title", model->title);
  oc_json_text (answer->json, "source", model->source);
  oc_json_text (answer->json, "kind", oc_model_kind_get_info (model->kind)->id);
  describe_variables (setup, answer);
  describe_parameters (setup, answer);
  oc_json_text (answer->json, "text", model->text);
  return TRUE;
}

const OcCommand oc_command_show = {
  .name = "show",
  .summary = N_ ("Show a model’s equations, variables and parameters"),
  .examples = "show theta-logistic\n"
              "show herd-flow --json",
  .takes_model = TRUE,
  .run = run,
};
