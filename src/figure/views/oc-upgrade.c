/* Release 1.0 saved some values that its views then replaced by others. */

#include "figure/views/oc-option-table.h"
#include "figure/views/oc-panels.h"

static const struct
{
  OcOptionScope scope;
  const char *owner;
  const char *key;
  OcRange saved;
  gboolean only_by_window;
} clamped[] = {
  { OC_SCOPE_LAYER, OC_LAYER_MANY_ORBITS, OC_OPTION_COUNT, { 1, 400 }, TRUE },
  { OC_SCOPE_LAYER, OC_LAYER_CRITICAL_CURVES, OC_OPTION_COUNT, { 0, 0 }, TRUE },
  { OC_SCOPE_LAYER, OC_LAYER_CRITICAL_CURVES, OC_OPTION_COUNT, { 1, 256 }, FALSE },
  { OC_SCOPE_PANEL, NULL, OC_PANEL_HEIGHT, { G_MINDOUBLE, G_MAXDOUBLE }, FALSE },
};

static void
clamp_options (OcOptions *options, OcOptionScope scope, const char *kind, gboolean by_window)
{
  for (guint i = 0; i < G_N_ELEMENTS (clamped); i++)
    {
      const char *key = clamped[i].key;
      double value = oc_options_get_number (options, key, NAN);

      if (clamped[i].scope == scope && (by_window || !clamped[i].only_by_window)
          && (clamped[i].owner == NULL || g_str_equal (clamped[i].owner, kind))
          && oc_range_contains (clamped[i].saved, value))
        {
          OcRange limits = oc_option_table_find (scope, kind, key)->limits;

          oc_options_set_number (options, key, CLAMP (value, limits.min, limits.max));
        }
    }
}

void
oc_document_upgrade (OcDocument *document)
{
  gboolean by_window = oc_options_has (&document->options, OC_OPTION_PAGE);

  for (guint i = 0; i < document->panels->len; i++)
    {
      OcPanel *panel = document->panels->pdata[i];
      const char *form = oc_options_get_text (&panel->options, OC_OPTION_FORM, "");

      if (g_str_equal (panel->kind, OC_PANEL_TERM) && g_str_equal (form, OC_FORM_HEAT_MAP))
        oc_options_set_text (&panel->options, OC_OPTION_FORM, OC_FORM_CURVES);
      clamp_options (&panel->options, OC_SCOPE_PANEL, panel->kind, by_window);
      for (guint k = 0; k < panel->layers->len; k++)
        {
          OcLayer *layer = panel->layers->pdata[k];

          clamp_options (&layer->options, OC_SCOPE_LAYER, layer->kind, by_window);
        }
    }
}
