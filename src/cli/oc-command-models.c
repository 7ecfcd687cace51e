#include "cli/oc-command.h"

#include <glib/gi18n-lib.h>

static gboolean
run (const OcInvocation *invocation, OcAnswer *answer, GError **error)
{
  g_auto (GStrv) ids = oc_model_list_builtins ();

  oc_table_add_column (answer->table, "id");
  oc_table_add_column (answer->table, "kind");
  oc_table_add_column (answer->table, "title");

  oc_json_begin_array (answer->json, "models");
  for (char **id = ids; *id != NULL; id++)
    {
      g_autoptr (OcModel) model = oc_model_new_builtin (*id, error);
      const char *kind;

      if (model == NULL)
        return FALSE;
      kind = oc_model_kind_get_info (model->kind)->id;

      oc_json_begin_object (answer->json, NULL);
      oc_json_text (answer->json, "id", *id);
      oc_json_text (answer->json, "title", model->title);
      oc_json_text (answer->json, "kind", kind);
      oc_json_text (answer->json, "source", model->source);
      oc_json_end (answer->json);

      oc_table_add_text (answer->table, *id);
      oc_table_add_text (answer->table, kind);
      oc_table_add_text (answer->table, model->title);
    }
  oc_json_end (answer->json);
  return TRUE;
}

const OcCommand oc_command_models = {
  .name = "models",
  .summary = N_ ("List the built-in models"),
  .examples = "models\n"
              "models --json",
  .run = run,
};
