#include "app/state/oc-option-controls.h"

#include "app/state/oc-workspace.h"
#include "figure/views/oc-panels.h"

#include <glib/gi18n-lib.h>

#define MAX_ORBITS 400
#define MAX_IMAGES 12
#define TINY 1e-300
#define HUGE_VALUE 1e300

static gboolean
is_map (const OcModel *model)
{
  return oc_model_has (model, OC_DISCRETE_TIME);
}

static gboolean
is_solid (const OcModel *model)
{
  return model->n_variables >= 3;
}

static gboolean
is_forced (const OcModel *model)
{
  return !oc_model_has (model, OC_AUTONOMOUS);
}

static gboolean
has_section (const OcModel *model)
{
  return oc_panel_kind_applies (OC_PANEL_SECTION, model);
}

static const OcChoice starts[] = {
  { OC_STARTS_ONE, N_ ("The start") },
  { OC_STARTS_SEVERAL, N_ ("Several starts") },
  { OC_STARTS_UP_AND_DOWN, N_ ("Swept up and down") },
  { 0 },
};

static const OcChoice colourings[] = {
  { OC_COLOUR_BY_OUTCOME, N_ ("Outcome") },
  { OC_COLOUR_BY_EXPONENT, N_ ("Largest exponent") },
  { OC_COLOUR_BY_ROTATION, N_ ("Rotation number") },
  { 0 },
};

static const OcChoice directions[] = {
  { OC_DIRECTION_RISING, N_ ("Rising") },
  { OC_DIRECTION_FALLING, N_ ("Falling") },
  { OC_DIRECTION_BOTH, N_ ("Both ways") },
  { 0 },
};

static const OcOptionControl settings[] = {
  { NULL, OC_LAYER_ORBIT, OC_CONTROL_FLAG, OC_OPTION_JOINED, N_ ("Join successive points"),
    .applies = is_map },
  { NULL, OC_LAYER_MANY_ORBITS, OC_CONTROL_WHOLE_NUMBER, OC_OPTION_COUNT, N_ ("Number of orbits"),
    .limits = { 1, MAX_ORBITS } },
  { NULL, OC_LAYER_CURVE, OC_CONTROL_FORMULA, OC_OPTION_FORMULA, N_ ("Equation") },
  { NULL, OC_LAYER_CRITICAL_CURVES, OC_CONTROL_WHOLE_NUMBER, OC_OPTION_COUNT,
    N_ ("Number of images"), .limits = { 0, MAX_IMAGES } },
  { NULL, OC_LAYER_CYCLES, OC_CONTROL_WHOLE_NUMBER, OC_OPTION_PERIOD, N_ ("Period"),
    .limits = { 2, OC_MAX_PERIOD } },
  { NULL, OC_LAYER_ATTRACTORS, OC_CONTROL_CHOICE, OC_OPTION_STARTS, N_ ("Begin from"),
    .choices = starts },
  { NULL, OC_LAYER_TWIN, OC_CONTROL_NUMBER, OC_OPTION_DISTANCE, N_ ("Distance"),
    .limits = { TINY, HUGE_VALUE } },
  { NULL, OC_LAYER_TWIN, OC_CONTROL_VARIABLE, OC_OPTION_VARIABLE, N_ ("Apart in") },
  { OC_PANEL_ATLAS, OC_LAYER_CHART, OC_CONTROL_CHOICE, OC_OPTION_COLOUR_BY, N_ ("Colour by"),
    .choices = colourings },

  { OC_PANEL_PORTRAIT, NULL, OC_CONTROL_FLAG, OC_OPTION_THREE_D, N_ ("Three dimensions"),
    .applies = is_solid },
  { OC_PANEL_PORTRAIT, NULL, OC_CONTROL_DOCUMENT_FLAG, OC_OPTION_SHOW_SECTION,
    N_ ("Poincaré section"), .applies = has_section },
  { OC_PANEL_DIAGRAM, NULL, OC_CONTROL_DOCUMENT_FLAG, OC_OPTION_SHOW_LYAPUNOV,
    N_ ("Lyapunov exponents"), .is_on_at_first = TRUE },
  { OC_PANEL_LYAPUNOV, NULL, OC_CONTROL_FLAG, OC_OPTION_LARGEST, N_ ("Only the largest") },
  { OC_PANEL_ATLAS, NULL, OC_CONTROL_FLAG, OC_OPTION_RIDE, N_ ("Ride the curves") },
  { OC_PANEL_SECTION, NULL, OC_CONTROL_VARIABLE, OC_OPTION_VARIABLE, N_ ("Cut across") },
  { OC_PANEL_SECTION, NULL, OC_CONTROL_NUMBER, OC_OPTION_LEVEL, N_ ("At the level"),
    .limits = { -HUGE_VALUE, HUGE_VALUE } },
  { OC_PANEL_SECTION, NULL, OC_CONTROL_CHOICE, OC_OPTION_DIRECTION, N_ ("Crossings"),
    .choices = directions },
  { OC_PANEL_SECTION, NULL, OC_CONTROL_NUMBER, OC_OPTION_EVERY, N_ ("Time between strobes"),
    .limits = { TINY, HUGE_VALUE }, .applies = is_forced },
};

/* These would hide whatever lay under them. */
static const char *const backdrops[] = {
  OC_LAYER_CHART, OC_LAYER_ATTRACTORS, OC_LAYER_DISSIPATIVE, OC_LAYER_DIRECTION_FIELD, NULL,
};

static void
add_options (GArray *list, const OcPanel *panel, const char *layer, const OcModel *model)
{
  for (const OcOptionControl *setting = settings; setting < settings + G_N_ELEMENTS (settings);
       setting++)
    if (g_strcmp0 (setting->layer, layer) == 0
        && (setting->panel == NULL || g_str_equal (setting->panel, panel->kind))
        && (setting->applies == NULL || setting->applies (model))
        && (setting->type != OC_CONTROL_DOCUMENT_FLAG || !oc_workspace_is_figure_panel (panel)))
      g_array_append_vals (list, setting, 1);
}

GArray *
oc_option_controls_list (const OcPanel *panel, const OcModel *model)
{
  GArray *list = g_array_new (FALSE, FALSE, sizeof (OcOptionControl));
  g_autofree const char **layers = oc_panel_kind_list_layers (panel->kind);

  for (guint i = 0; layers != NULL && layers[i] != NULL; i++)
    if (oc_layer_kind_applies (layers[i], panel->kind, model)
        && !g_str_equal (layers[i], OC_LAYER_PRINTED))
      {
        g_array_append_vals (list, &(OcOptionControl){ .layer = layers[i] }, 1);
        add_options (list, panel, layers[i], model);
      }
  add_options (list, panel, NULL, model);
  return list;
}

const OcOptionControl *
oc_option_controls_find (const char *panel_kind, const char *key)
{
  for (guint i = 0; i < G_N_ELEMENTS (settings); i++)
    if (g_strcmp0 (settings[i].panel, panel_kind) == 0 && g_str_equal (settings[i].key, key))
      return &settings[i];
  g_return_val_if_reached (NULL);
}

OcOptions *
oc_option_control_get_options (const OcOptionControl *self, OcDocument *document, OcPanel *panel)
{
  OcLayer *layer;

  if (self->type == OC_CONTROL_DOCUMENT_FLAG)
    return &document->options;
  if (self->layer == NULL)
    return &panel->options;
  layer = oc_panel_find_layer (panel, self->layer);
  return layer != NULL ? &layer->options : NULL;
}

gboolean
oc_option_control_is_on (const OcOptionControl *self, OcDocument *document, OcPanel *panel)
{
  const OcOptions *options = oc_option_control_get_options (self, document, panel);

  if (options == NULL || self->type == OC_CONTROL_LAYER)
    return options != NULL;
  if (g_str_equal (self->key, OC_OPTION_THREE_D))
    return oc_panel_can_turn (document, panel);
  return oc_options_get_flag (options, self->key, self->is_on_at_first);
}

void
oc_option_control_switch (const OcOptionControl *self, OcDocument *draft, OcPanel *panel,
                          gboolean on)
{
  if (self->type != OC_CONTROL_LAYER)
    oc_options_set_flag (oc_option_control_get_options (self, draft, panel), self->key, on);
  else if (on)
    g_ptr_array_insert (panel->layers, g_strv_contains (backdrops, self->layer) ? 0 : -1,
                        oc_layer_new (self->layer));
  else
    oc_panel_remove_layers (panel, self->layer);
}
