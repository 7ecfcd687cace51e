#include "cli/oc-command.h"
#include "figure/views/oc-gallery.h"

static gboolean
run (const OcInvocation *invocation, OcAnswer *answer, GError **error)
{
  g_auto (GStrv) ids = oc_gallery_list ();

  return oc_answer_write_figures (answer, ids, oc_gallery_load, error);
}

const OcCommand oc_command_figures = {
  .name = "figures",
  .summary = N_ ("List the papers’ figures"),
  .examples = "figures\n"
              "figures --json",
  .run = run,
};
