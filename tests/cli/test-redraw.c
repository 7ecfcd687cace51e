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
  char *command = oc_command_line_new (document, OUTPUT, FALSE, NULL);

  g_assert_true (oc_export_to_file (document, path, FALSE, NULL, NULL));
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
  g_autoptr (OcModel) model =
      oc_model_parse ("x[n+1] = r x (1 - x) # $HOME\nr = 3.5\nx(0) = 0.3\n# END\n",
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
  assert_runs ("set -e; values='theta-logistic --vary a=2.4:3 --set theta=0.75 --lyapunov --dpi 90 "
               "--embed'\n"
               "orbitscope-cli sweep $values -o first.png\n"
               "orbitscope-cli sweep $values -o first.svg\n"
               "orbitscope-cli draw first.png --threads 1 -o from-png.png\n"
               "orbitscope-cli draw first.svg --threads 3 -o from-svg.png");
  assert_same_pixels ("first.png", "from-png.png");
  assert_same_pixels ("first.png", "from-svg.png");
}

static void
test_copied_command_embeds (void)
{
  g_autoptr (OcDocument) document = oc_open ("logistic", NULL, NULL);
  g_autofree char *command = NULL;

  g_ptr_array_add (document->panels, oc_panel_new_default (OC_PANEL_SERIES, NULL));
  oc_options_set_number (&document->options, OC_EXPORT_DPI, 50);
  command = oc_command_line_new (document, "carrier.png", TRUE, NULL);
  assert_runs (command);
  assert_runs ("orbitscope-cli show carrier.png");
}

static void
assert_prints (const char *script, const char *expected)
{
  g_auto (TestRun) run = test_run_script (script);

  g_test_message ("%s\n%s", script, run.messages);
  g_assert_cmpstr (run.output, ==, expected);
}

#define DOCUMENT(WORD)                                                                             \
  "{ \"format\": \"orbitscope-document\", \"version\": 1, \"title\": \"" WORD "\",\n"              \
  "  \"model\": { \"name\": \"" WORD "\", \"text\": [\"# " WORD "\", \"x[n+1] = r x (1 - x)\",\n"  \
  "    \"r = 3.2 in 2.8..4\", \"x(0) = 0.3\"] },\n"                                                \
  "  \"options\": { \"export-dpi\": 50, \"export-panels\": [\"1\"], \"export-no-titles\": true "   \
  "},\n"                                                                                           \
  "  \"panels\": [{ \"kind\": \"series\", \"title\": \"" WORD "\" },\n"                            \
  "    { \"kind\": \"diagram\", \"title\": \"" WORD "\" }] }\n"

/* Two documents that differ only in what is not shown must give the same bytes. */
static void
test_pictures_carry_only_what_they_show (void)
{
  g_free (test_write_scratch ("one.orbit", DOCUMENT ("secret")));
  g_free (test_write_scratch ("two.orbit", DOCUMENT ("confidential")));
  assert_prints ("for suffix in png svg pdf gif; do\n"
                 "  for name in one two; do\n"
                 "    orbitscope-cli draw $name.orbit --frames 2 --pixels 200 -o $name.$suffix\n"
                 "  done; cmp one.$suffix two.$suffix && echo same\n"
                 "done; orbitscope-cli show one.png; echo $?",
                 "same\nsame\nsame\nsame\n2\n");
}

static void
test_embedding_is_not_inherited (void)
{
  g_free (test_write_scratch ("theirs.orbit", DOCUMENT ("secret")));
  assert_prints ("for suffix in png svg; do\n"
                 "  orbitscope-cli draw theirs.orbit --embed -o carrier.$suffix\n"
                 "  orbitscope-cli show carrier.$suffix --json | grep -c '# secret'\n"
                 "  orbitscope-cli draw carrier.$suffix -o next.$suffix\n"
                 "  orbitscope-cli show next.$suffix; echo $?\n"
                 "done",
                 "1\n2\n1\n2\n");
}

static void
test_saved_work_is_not_overwritten (void)
{
  static const char *const commands[] = {
    "points w.orbit -o w.orbit",
    "points w.orbit -o ./../${PWD##*/}/w.orbit",
    "points soft.orbit -o w.orbit",
    "points w.orbit -o soft.orbit",
    "points w.orbit -o hard.orbit",
    "points /dev/stdin -o w.orbit <w.orbit",
    "points w.orbit -o soft.csv",
    "draw w.orbit -o soft.png",
    "draw w.orbit --view phase -o w.orbit",
    "draw henon -o w.orbit",
    "models -o hard.csv",
    "draw henon -o newer.orbit",
    "draw w.png -o w.png",
    "points w.png --embed -o w.png",
    "orbit w.model --steps 3 -o model.csv",
  };

  g_free (test_write_scratch ("w.orbit", DOCUMENT ("work")));
  g_free (test_write_scratch ("w.model", "x[n+1] = x/2\n"));
  g_free (test_write_scratch ("newer.orbit",
                              "{ \"format\": \"orbitscope-document\", \"version\": 99 }"));
  assert_runs (
      "set -e; for s in orbit csv png; do ln -s w.orbit soft.$s; ln w.orbit hard.$s; done\n"
      "ln -s w.model model.csv; orbitscope-cli draw w.orbit --embed -o w.png\n"
      "cksum w.* newer.orbit >sums");
  for (guint i = 0; i < G_N_ELEMENTS (commands); i++)
    {
      g_autofree char *script =
          g_strdup_printf ("{ orbitscope-cli %s; echo $?; } 2>&1 | grep -c -e 'be lost' -e '^2$'\n"
                           "cksum w.* newer.orbit | cmp - sums",
                           commands[i]);

      assert_prints (script, "2\n");
    }
}

static void
test_outputs_can_be_written_again (void)
{
  g_free (test_write_scratch ("mine.orbit", DOCUMENT ("work")));
  assert_prints ("orbitscope-cli draw mine.orbit --set r=3.5 -o mine.orbit\n"
                 "grep -c -e '\"r\": 3.5' -e '\"diagram\"' mine.orbit\n"
                 "orbitscope-cli draw mine.orbit --embed -o mine.png\n"
                 "orbitscope-cli draw mine.png --embed -o mine.png; echo $?\n"
                 "orbitscope-cli draw mine.orbit -o mine.png; echo $?\n"
                 "orbitscope-cli points henon --force -o mine.orbit; echo $?",
                 "2\n0\n0\n0\n");

  /* A command's own output is replaced until somebody changes it. */
  assert_prints (": >made.orbit; for view in phase series; do\n"
                 "  orbitscope-cli draw henon --view $view -o made.orbit; echo $?\n"
                 "done; sed -i s/series/diagram/ made.orbit\n"
                 "orbitscope-cli draw henon -o made.orbit; echo $?",
                 "0\n0\n2\n");
}

static void
write_counts (const char *name, int orbits, int images)
{
  g_autofree char *text = g_strdup_printf (
      "{ \"format\": \"orbitscope-document\", \"version\": 1, \"model\": \"theta-logistic\","
      "  \"run\": { \"length\": 3 }, \"options\": { \"page\": \"explore\", \"export-dpi\": 72 },"
      "  \"panels\": [{ \"kind\": \"portrait\", \"layers\": ["
      "    { \"kind\": \"many-orbits\", \"options\": { \"count\": %d } },"
      "    { \"kind\": \"critical-curves\", \"options\": { \"count\": %d } }] }] }",
      orbits, images);

  g_free (test_write_scratch (name, text));
}

/* The window of release 1.0 saved 400 orbits and 0 images, and drew 256 and 1. */
static void
test_saved_counts (void)
{
  write_counts ("released.orbit", 400, 0);
  write_counts ("drawn.orbit", 256, 1);
  write_counts ("wrong.orbit", 401, 1);
  assert_runs ("for name in released drawn; do orbitscope-cli draw $name.orbit -o $name.png; done");
  assert_same_pixels ("released.png", "drawn.png");
  assert_prints ("orbitscope-cli show wrong.orbit 2>&1 | grep -c 'from 1 to 256'", "1\n");
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/redraw/copied-options", test_copied_options);
  g_test_add_func ("/redraw/copied-document", test_copied_document);
  g_test_add_func ("/redraw/pictures-remember", test_pictures_remember);
  g_test_add_func ("/redraw/copied-command-embeds", test_copied_command_embeds);
  g_test_add_func ("/redraw/only-what-is-shown", test_pictures_carry_only_what_they_show);
  g_test_add_func ("/redraw/embedding-is-not-inherited", test_embedding_is_not_inherited);
  g_test_add_func ("/redraw/saved-work-is-not-overwritten", test_saved_work_is_not_overwritten);
  g_test_add_func ("/redraw/outputs-can-be-written-again", test_outputs_can_be_written_again);
  g_test_add_func ("/redraw/saved-counts", test_saved_counts);
  return g_test_run ();
}
