#include "app/plot/oc-control.h"

#include "app/state/oc-workspace.h"
#include "app/widgets/oc-number-entry.h"
#include "app/widgets/oc-widgets.h"
#include "figure/views/oc-panels.h"

#include <glib/gi18n-lib.h>

struct _OcControl
{
  OcSessionWidget parent_instance;

  char *panel_id;
  OcOptionControl setting;
  GtkWidget *row;
  gpointer input;
  GPtrArray *values; /* of a list's items; NULL for "automatic" */
};

G_DEFINE_FINAL_TYPE (OcControl, oc_control, OC_TYPE_SESSION_WIDGET)

static gboolean
check_formula (OcControl *self, const OcDocument *draft, const OcPanel *panel, const char *text)
{
  g_auto (OcSetup) setup = { 0 };
  g_autoptr (OcGraph) graph = NULL;
  g_autoptr (GError) error = NULL;
  gboolean is_relation;
  OcNodeId node;

  oc_document_resolve (draft, panel, NULL, &setup);
  graph = oc_graph_copy (setup.model->graph);
  if (*text != '\0'
      && !oc_model_parse_formula (setup.model, graph, text, &node, &is_relation, &error))
    oc_session_widget_complain (self, error->message);
  oc_widget_set_css_class (self->input, "error", error != NULL);
  return error == NULL;
}

static void
input_changed_cb (OcControl *self)
{
  const OcOptionControl *setting = &self->setting;
  g_autoptr (OcDocument) draft = NULL;
  OcOptions *options;
  OcPanel *panel;

  if (!oc_session_widget_is_listening (self))
    return;
  draft = oc_session_widget_draft (self);
  panel = oc_document_find_panel (draft, self->panel_id);
  options = oc_option_control_get_options (setting, draft, panel);
  if (options == NULL && setting->type != OC_CONTROL_LAYER)
    return;

  if (GTK_IS_CHECK_BUTTON (self->input))
    oc_option_control_switch (setting, draft, panel, gtk_check_button_get_active (self->input));
  else if (OC_IS_NUMBER_ENTRY (self->input))
    oc_options_set_number (options, setting->key, oc_number_entry_get_value (self->input));
  else if (GTK_IS_DROP_DOWN (self->input))
    oc_options_set_text (options, setting->key,
                         self->values->pdata[gtk_drop_down_get_selected (self->input)]);
  else
    {
      const char *text = gtk_editable_get_text (self->input);

      if (check_formula (self, draft, panel, text))
        oc_options_set_text (options, setting->key, *text != '\0' ? text : NULL);
    }
  oc_workspace_link (draft, panel);
  oc_session_widget_commit (self, draft);
}

static void
oc_control_rebuild (OcSessionWidget *session_widget, OcModel *model)
{
  OcControl *self = OC_CONTROL (session_widget);
  g_autoptr (GtkStringList) labels = NULL;

  if (!GTK_IS_DROP_DOWN (self->input))
    return;
  labels = gtk_string_list_new (NULL);
  g_ptr_array_set_size (self->values, 0);

  for (const OcChoice *choice = self->setting.choices; choice && choice->value; choice++)
    {
      g_ptr_array_add (self->values, g_strdup (choice->value));
      gtk_string_list_append (labels, _ (choice->label));
    }
  if (self->setting.type == OC_CONTROL_VARIABLE)
    {
      g_ptr_array_add (self->values, NULL);
      gtk_string_list_append (labels, _ ("auto"));
      for (guint i = 0; i < model->n_variables; i++)
        {
          g_ptr_array_add (self->values, g_strdup (model->variables[i].name));
          gtk_string_list_take (labels, oc_label_math (model->variables[i].symbol));
        }
    }
  gtk_drop_down_set_model (self->input, G_LIST_MODEL (labels));
}

static guint
find_value (OcControl *self, const char *value)
{
  for (guint i = 0; i < self->values->len; i++)
    if (g_strcmp0 (self->values->pdata[i], value) == 0)
      return i;
  return 0;
}

static void
oc_control_update (OcSessionWidget *session_widget, OcDocument *document)
{
  OcControl *self = OC_CONTROL (session_widget);
  const OcOptionControl *setting = &self->setting;
  OcPanel *panel = oc_document_find_panel (document, self->panel_id);
  const OcOptions *options =
      panel ? oc_option_control_get_options (setting, document, panel) : NULL;
  gboolean applies = options != NULL || (panel != NULL && setting->type == OC_CONTROL_LAYER);

  gtk_widget_set_visible (self->row, applies);
  if (!applies)
    return;

  if (GTK_IS_CHECK_BUTTON (self->input))
    gtk_check_button_set_active (self->input, oc_option_control_is_on (setting, document, panel));
  else if (OC_IS_NUMBER_ENTRY (self->input))
    oc_number_entry_set_value (self->input, oc_options_get_number (options, setting->key, NAN));
  else if (GTK_IS_DROP_DOWN (self->input))
    gtk_drop_down_set_selected (
        self->input, find_value (self, oc_options_get_text (options, setting->key, NULL)));
  else if (!(gtk_widget_get_state_flags (self->input) & GTK_STATE_FLAG_FOCUS_WITHIN))
    gtk_editable_set_text (self->input, oc_options_get_text (options, setting->key, ""));
}

static void
oc_control_finalize (GObject *object)
{
  g_free (OC_CONTROL (object)->panel_id);
  g_ptr_array_unref (OC_CONTROL (object)->values);
  G_OBJECT_CLASS (oc_control_parent_class)->finalize (object);
}

static void
oc_control_class_init (OcControlClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = oc_control_finalize;
  OC_SESSION_WIDGET_CLASS (klass)->rebuild = oc_control_rebuild;
  OC_SESSION_WIDGET_CLASS (klass)->update = oc_control_update;
  gtk_widget_class_set_layout_manager_type (GTK_WIDGET_CLASS (klass), GTK_TYPE_BIN_LAYOUT);
  gtk_widget_class_set_css_name (GTK_WIDGET_CLASS (klass), "control");
}

static void
oc_control_init (OcControl *self)
{
  self->values = g_ptr_array_new_with_free_func (g_free);
  self->row = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 8);
  gtk_widget_set_parent (self->row, GTK_WIDGET (self));
}

/* Returns the signal by which it tells of a change. */
static const char *
create_input (OcControl *self, const char *label)
{
  const OcOptionControl *setting = &self->setting;

  switch (setting->type)
    {
    case OC_CONTROL_NUMBER:
    case OC_CONTROL_WHOLE_NUMBER:
      self->input = oc_number_entry_new (_ ("auto"));
      oc_number_entry_set_limits (self->input, setting->limits.min, setting->limits.max,
                                  setting->type == OC_CONTROL_WHOLE_NUMBER);
      return "entered";
    case OC_CONTROL_FORMULA:
      self->input = g_object_new (GTK_TYPE_ENTRY, "placeholder-text", "x + y = 1", NULL);
      return "activate";
    case OC_CONTROL_CHOICE:
    case OC_CONTROL_VARIABLE:
      self->input = gtk_drop_down_new (NULL, NULL);
      oc_chooser_show_labels (self->input);
      return "notify::selected";
    default:
      self->input = gtk_check_button_new_with_label (label);
      return "toggled";
    }
}

GtkWidget *
oc_control_new (const char *panel_id, const OcOptionControl *setting)
{
  OcControl *self = g_object_new (OC_TYPE_CONTROL, NULL);
  const char *label = setting->type == OC_CONTROL_LAYER ? oc_layer_kind_get_title (setting->layer)
                                                        : _ (setting->label);
  const char *signal;

  self->panel_id = g_strdup (panel_id);
  self->setting = *setting;
  signal = create_input (self, label);
  g_signal_connect_swapped (self->input, signal, G_CALLBACK (input_changed_cb), self);
  oc_widget_set_accessible_name (self->input, "%s", label);

  if (!GTK_IS_CHECK_BUTTON (self->input))
    gtk_box_append (GTK_BOX (self->row),
                    g_object_new (GTK_TYPE_LABEL, "accessible-role",
                                  GTK_ACCESSIBLE_ROLE_PRESENTATION, "label", label, "xalign", 0.0,
                                  "hexpand", TRUE, "ellipsize", PANGO_ELLIPSIZE_END, NULL));
  gtk_box_append (GTK_BOX (self->row), self->input);
  gtk_widget_set_hexpand (GTK_WIDGET (self), FALSE);
  oc_widget_set_css_class (GTK_WIDGET (self), "of-layer",
                           setting->layer != NULL && setting->type != OC_CONTROL_LAYER);
  return GTK_WIDGET (self);
}
