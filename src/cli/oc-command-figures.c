#include "cli/oc-command.h"
#include "figure/views/oc-gallery.h"

#include <glib/gi18n-lib.h>

static gboolean
run (const OcInvocation *invocation, OcAnswer *answer, GError **error)
{
  g_auto (GStrv) ids = oc_gallery_list ();

  oc_table_add_column (answer->table, "id");
  oc_table_add_column (answer->table, "title");

  oc_json_begin_array (answer->json, "figures");
  for (char **id = ids; *id != NULL; id++)
    {
      g_autoptr (OcDocument) figure = oc_gallery_load (*id, error);

      if (figure == NULL)
        return FALSE;
      oc_json_begin_object (answer->json, NULL);
      oc_json_text (answer->json, "id", *id);
      oc_json_text (answer->json, "title", figure->title);
      oc_json_text (answer->json, "source", figure->source);
      oc_json_text (answer->json, "notes", figure->notes);
      oc_json_end (answer->json);

      oc_table_add_text (answer->table, *id);
      oc_table_add_text (answer->table, figure->title);
    }
  oc_json_end (answer->json);
  return TRUE;
}

const OcCommand oc_command_figures = {
  .name = "figures",
  .summary = N_ ("List the papers’ figures"),
  .examples = "figures\n"
              "figures --json",
  .run = run,
};
