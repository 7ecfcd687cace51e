/* What is said of panels without computing them: checks, defaults and staleness. */

#include "model/base/oc-error.h"
#include "support/test-support.h"
#include "support/test-viewing.h"

static void
assert_refused (const OcDocument *document, int code, const char *word)
{
  g_autoptr (GError) error = NULL;

  g_assert_false (oc_document_check (document, &error));
  g_assert_error (error, OC_ERROR, code);
  g_assert_nonnull (strstr (error->message, word));
}

static void
test_check_names_the_fault (void)
{
  const struct
  {
    const char *kind;
    const char *key;
    const char *value; /* in GVariant's notation */
    int code;
    const char *word;
  } cases[] = {
    { OC_PANEL_DIAGRAM, "colums", "5.0", OC_ERROR_INPUT, "colums" },
    { OC_PANEL_DIAGRAM, OC_OPTION_COLUMNS, "'many'", OC_ERROR_INPUT, "columns" },
    { OC_PANEL_DIAGRAM, OC_OPTION_COLUMNS, "2.5", OC_ERROR_INPUT, "whole" },
    { OC_PANEL_DIAGRAM, OC_OPTION_COLUMNS, "1e9", OC_ERROR_LIMIT, "16384" },
    { OC_PANEL_EQUILIBRIA, OC_OPTION_FORM, "'cube'", OC_ERROR_INPUT, "cube" },
    { OC_PANEL_SERIES, OC_OPTION_SHOW, "['x', 'wolves']", OC_ERROR_INPUT, "wolves" },
    { OC_PANEL_SEPARATION, OC_OPTION_VARIABLE, "'q'", OC_ERROR_INPUT, "q" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (OcDocument) document = test_document_with_panel ("theta-logistic", cases[i].kind);

      g_assert_true (oc_document_check (document, NULL));
      oc_options_set_value (&test_first_panel (document)->options, cases[i].key,
                            g_variant_new_parsed (cases[i].value));
      assert_refused (document, cases[i].code, cases[i].word);
    }
}

static void
test_check_kinds_and_axes (void)
{
  g_autoptr (OcDocument) document = test_document_with_panel ("theta-logistic", OC_PANEL_DIAGRAM);
  OcPanel *panel = test_first_panel (document);

  oc_document_add_panel (document, "pie", NULL);
  assert_refused (document, OC_ERROR_INPUT, "pie");
  oc_panel_add_layer (panel, OC_LAYER_NULLCLINES);
  assert_refused (document, OC_ERROR_INPUT, OC_LAYER_NULLCLINES);
  panel->axes[OC_AXIS_Y].range = (OcRange){ 7, 7 };
  assert_refused (document, OC_ERROR_INPUT, "7");
  oc_text_replace (&panel->axes[OC_AXIS_X].quantity, "omega");
  assert_refused (document, OC_ERROR_INPUT, "omega");

  /* While a model is being edited, the view falls back on its own choice. */
  g_assert_cmpint (oc_panel_get_quantity (document, panel, OC_AXIS_X).index, ==,
                   document->setup.model->varied);
}

static void
test_complete_adopts_panels (void)
{
  g_autoptr (OcDocument) document = test_document_with_panel ("herd-flow", OC_PANEL_DIAGRAM);
  OcPanel *pinned = oc_document_add_panel (document, OC_PANEL_PORTRAIT, NULL);
  guint n_panels;

  oc_options_set_number (&pinned->setup.parameters, "b", 0.55);
  oc_document_complete (document);
  g_assert_true (oc_document_find_panel (document, OC_ID_DIAGRAM) == test_first_panel (document));
  g_assert_true (oc_document_find_panel (document, OC_ID_PORTRAIT) != pinned);
  g_assert_true (oc_document_check (document, NULL));

  n_panels = document->panels->len;
  oc_document_complete (document);
  g_assert_cmpuint (document->panels->len, ==, n_panels);
}

static gboolean
is_stale_after (const char *kind, const char *name)
{
  g_autoptr (OcDocument) before = test_document_with_panel ("theta-logistic", kind);
  g_autoptr (OcDocument) after = oc_document_copy (before);
  OcSetup *setup = &after->setup;

  if (g_str_equal (name, OC_RUN_KEEP))
    oc_options_set_number (&setup->run, name, 50);
  else if (g_str_equal (name, "slider"))
    oc_options_set_range (&setup->sliders, "a", (OcRange){ 1, 3 });
  else
    oc_options_set_number (oc_model_find_variable (setup->model, name) >= 0 ? &setup->start
                                                                            : &setup->parameters,
                           name, 0.77);
  return oc_view_is_stale (before, test_first_panel (before), after, test_first_panel (after));
}

static void
test_staleness (void)
{
  const char *const changes[] = { "a", "theta", "c", "x", OC_RUN_KEEP, "slider" };
  const struct
  {
    const char *kind;
    const char *stale; /* an x for each change that must recompute it */
  } cases[] = {
    { OC_PANEL_PORTRAIT, "xxxxx." }, { OC_PANEL_SERIES, "xxxxx." },
    { OC_PANEL_DIAGRAM, ".xxxxx" },  { OC_PANEL_LYAPUNOV, ".xxxxx" },
    { OC_PANEL_BASINS, "xxx..." },   { OC_PANEL_EIGENVALUES, "xxx..." },
    { OC_PANEL_ATLAS, "..xx.x" },    { OC_PANEL_EQUILIBRIA, ".xx..x" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      char got[G_N_ELEMENTS (changes) + 1] = "";

      for (guint k = 0; k < G_N_ELEMENTS (changes); k++)
        got[k] = is_stale_after (cases[i].kind, changes[k]) ? 'x' : '.';
      g_assert_cmpstr (got, ==, cases[i].stale);
    }
}

static void
test_three_axes_differ (void)
{
  g_autoptr (OcDocument) document = test_document_with_panel ("lorenz", OC_PANEL_PORTRAIT);
  OcPanel *panel = test_first_panel (document);
  guint used = 0;

  oc_text_replace (&panel->axes[OC_AXIS_X].quantity, "z");
  oc_text_replace (&panel->axes[OC_AXIS_Z].quantity, "z");
  g_assert_true (oc_panel_can_turn (document, panel));
  for (OcAxisId axis = 0; axis < OC_N_AXES; axis++)
    used |= 1U << oc_panel_get_quantity (document, panel, axis).index;
  g_assert_cmpuint (used, ==, 7);

  oc_panel_turn (panel, 0, 1000);
  g_assert_cmpfloat (oc_options_get_number (&panel->options, OC_OPTION_ELEVATION, NAN), <, 90);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/panels/check-names-the-fault", test_check_names_the_fault);
  g_test_add_func ("/panels/check-kinds-and-axes", test_check_kinds_and_axes);
  g_test_add_func ("/panels/complete-adopts-panels", test_complete_adopts_panels);
  g_test_add_func ("/panels/staleness", test_staleness);
  g_test_add_func ("/panels/three-axes-differ", test_three_axes_differ);
  return g_test_run ();
}
