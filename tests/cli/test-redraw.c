#include "figure/export/oc-command-line.h"
#include "figure/export/oc-export.h"
#include "figure/export/oc-open.h"
#include "figure/views/oc-panels.h"
#include "support/test-command.h"
#include "support/test-support.h"

#include <cairo.h>
#include <string.h>

#define OUTPUT "it's a $copy.png"

static void
assert_same_pixels (const char *name, const char *other_name)
{
  g_autofree char *path = test_build_scratch_path (name);
  g_autofree char *other_path = test_build_scratch_path (other_name);
  cairo_surface_t *a = cairo_image_surface_create_from_png (path);
  cairo_surface_t *b = cairo_image_surface_create_from_png (other_path);

  g_assert_cmpint (cairo_surface_status (a), ==, CAIRO_STATUS_SUCCESS);
  g_assert_cmpmem (cairo_image_surface_get_data (a),
                   cairo_image_surface_get_height (a) * cairo_image_surface_get_stride (a),
                   cairo_image_surface_get_data (b),
                   cairo_image_surface_get_height (b) * cairo_image_surface_get_stride (b));
  cairo_surface_destroy (a);
  cairo_surface_destroy (b);
}

static void
assert_runs (const char *script)
{
  g_auto (TestRun) run = test_run_script (script);

  g_test_message ("%s", script);
  g_assert_cmpstr (run.messages, ==, "");
  g_assert_cmpint (run.status, ==, 0);
}

/* Returns the command. */
static char *
assert_command_redraws (const OcDocument *document)
{
  g_autofree char *path = test_build_scratch_path ("original.png");
  char *command = oc_command_line_new (document, OUTPUT, NULL);

  g_assert_true (oc_export_to_file (document, path, NULL, NULL));
  assert_runs (command);
  assert_same_pixels ("original.png", OUTPUT);
  return command;
}

static void
test_copied_options (void)
{
  g_autoptr (OcDocument) document = oc_open ("theta-logistic", NULL, NULL);
  g_autofree char *command = NULL;
  OcPanel *portrait;

  oc_document_complete (document);
  oc_options_set_number (&document->setup.parameters, "a", 2.7000000000000006);
  oc_options_set_range (&document->setup.sliders, "a", (OcRange){ 2.3, 2.9 });
  oc_options_set_number (&document->setup.run, OC_RUN_KEEP, 150);
  oc_options_set_number (&document->options, OC_EXPORT_DPI, 90);
  oc_options_set_number (&document->options, OC_EXPORT_WIDTH, 150);
  oc_options_set_texts (&document->options, OC_EXPORT_PANELS,
                        (const char *const[]){ OC_ID_PORTRAIT, OC_ID_DIAGRAM, NULL });

  portrait = oc_document_find_panel (document, OC_ID_PORTRAIT);
  portrait->axes[OC_AXIS_X].range = (OcRange){ 0.05, 0.7 };
  portrait->axes[OC_AXIS_X].logarithmic = TRUE;
  oc_text_replace (&portrait->title, "<b>&\" it's `$HOME`");
  oc_options_set_number (&oc_panel_add_layer (portrait, OC_LAYER_ORBIT)->setup.start, "x", 0.3);
  oc_options_set_text (&oc_panel_add_layer (portrait, OC_LAYER_CURVE)->options, OC_OPTION_FORMULA,
                       "x + y = 1");

  command = assert_command_redraws (document);
  g_assert_true (g_str_has_prefix (command, "orbitscope-cli draw theta-logistic --set "));
}

static void
test_copied_document (void)
{
  g_autoptr (OcModel) model = oc_model_parse ("x[n+1] = r x (1 - x) # $HOME\nr = 3.5\n# END\n",
                                              OC_LANGUAGE_MODEL, "own.model", NULL, NULL);
  g_autoptr (OcDocument) document = oc_document_new (model);
  g_autofree char *command = NULL;

  g_ptr_array_add (document->panels, oc_panel_new_default (OC_PANEL_SERIES, NULL));
  oc_options_set_number (&document->options, OC_EXPORT_DPI, 90);
  command = assert_command_redraws (document);
  assert_contains (command, "<<'END'");
}

static void
test_pictures_remember (void)
{
  assert_runs (
      "set -e; values='theta-logistic --vary a=2.4:3 --set theta=0.75 --lyapunov --dpi 90'\n"
      "orbitscope-cli sweep $values -o first.png\n"
      "orbitscope-cli sweep $values -o first.svg\n"
      "orbitscope-cli draw first.png --threads 1 -o from-png.png\n"
      "orbitscope-cli draw first.svg --threads 3 -o from-svg.png");
  assert_same_pixels ("first.png", "from-png.png");
  assert_same_pixels ("first.png", "from-svg.png");
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/redraw/copied-options", test_copied_options);
  g_test_add_func ("/redraw/copied-document", test_copied_document);
  g_test_add_func ("/redraw/pictures-remember", test_pictures_remember);
  return g_test_run ();
}
