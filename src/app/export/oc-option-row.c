#include "app/export/oc-option-row.h"

#include "app/widgets/oc-spin-row.h"
#include "app/widgets/oc-widgets.h"

#include <glib/gi18n-lib.h>

#define BINDING "oc-option-binding"
#define DECIMALS 2
#define INCH_STEP 0.1

typedef struct
{
  const OcOptionSpec *spec;
  GtkWidget *row;
  OcOptionRowFunc changed;
  gpointer data;
} Binding;

static const OcOptionSpec *
get_spec (GtkWidget *row)
{
  return ((const Binding *) g_object_get_data (G_OBJECT (row), BINDING))->spec;
}

static GtkSwitch *
get_switch (GtkWidget *row)
{
  return GTK_SWITCH (adw_action_row_get_activatable_widget (ADW_ACTION_ROW (row)));
}

static void
changed_cb (const Binding *binding)
{
  binding->changed (binding->data, binding->row);
}

static GtkWidget *
new_switch_row (Binding *binding)
{
  GtkWidget *toggle = g_object_new (GTK_TYPE_SWITCH, "valign", GTK_ALIGN_CENTER, NULL);
  GtkWidget *row = g_object_new (ADW_TYPE_ACTION_ROW, "focusable", FALSE, NULL);

  adw_action_row_add_suffix (ADW_ACTION_ROW (row), toggle);
  adw_action_row_set_activatable_widget (ADW_ACTION_ROW (row), toggle);
  g_signal_connect_swapped (toggle, "notify::active", G_CALLBACK (changed_cb), binding);
  return row;
}

static GtkWidget *
new_choice_row (Binding *binding)
{
  g_autoptr (GtkStringList) labels = gtk_string_list_new (NULL);
  GtkWidget *row;

  for (const OcChoice *choice = binding->spec->choices; choice->value != NULL; choice++)
    gtk_string_list_append (labels, _ (choice->label));
  row = g_object_new (ADW_TYPE_COMBO_ROW, "model", labels, NULL);
  g_signal_connect_swapped (row, "notify::selected", G_CALLBACK (changed_cb), binding);
  return row;
}

static GtkWidget *
new_entry_row (Binding *binding)
{
  GtkWidget *row = adw_entry_row_new ();

  oc_widget_set_accessible_name (gtk_editable_get_delegate (GTK_EDITABLE (row)), "%s",
                                 _ (binding->spec->label));
  g_signal_connect_swapped (row, "changed", G_CALLBACK (changed_cb), binding);
  return row;
}

static GtkWidget *
new_number_row (Binding *binding)
{
  GtkWidget *row = g_object_new (OC_TYPE_SPIN_ROW, NULL);

  g_signal_connect_swapped (row, "edited", G_CALLBACK (changed_cb), binding);
  return row;
}

GtkWidget *
oc_option_row_new (const OcOptionSpec *spec, OcOptionRowFunc changed, gpointer data)
{
  Binding *binding = g_memdup2 (&(Binding){ spec, NULL, changed, data }, sizeof *binding);

  if (spec->type == OC_SPEC_FLAG)
    binding->row = new_switch_row (binding);
  else if (spec->type == OC_SPEC_CHOICE)
    binding->row = new_choice_row (binding);
  else if (spec->type == OC_SPEC_TEXT)
    binding->row = new_entry_row (binding);
  else
    binding->row = new_number_row (binding);

  adw_preferences_row_set_title (ADW_PREFERENCES_ROW (binding->row), _ (spec->label));
  if (spec->hint != NULL && ADW_IS_ACTION_ROW (binding->row))
    adw_action_row_set_subtitle (ADW_ACTION_ROW (binding->row), _ (spec->hint));
  g_object_set_data_full (G_OBJECT (binding->row), BINDING, binding, g_free);
  return binding->row;
}

double
oc_option_row_get_unit (const OcDocument *document)
{
  return oc_option_is (oc_document_option (document, OC_EXPORT_UNIT), "in") ? OC_MM_PER_INCH : 1;
}

static double
get_unit (const OcOptionSpec *spec, const OcDocument *document)
{
  return spec->type == OC_SPEC_LENGTH ? oc_option_row_get_unit (document) : 1;
}

void
oc_option_row_show_number (GtkWidget *row, const OcDocument *document, double value)
{
  const OcOptionSpec *spec = get_spec (row);
  OcRange limits = oc_option_spec_get_limits (spec);
  double unit = get_unit (spec, document);
  double step = spec->step > 0 ? spec->step : 1;

  oc_spin_row_configure (OC_SPIN_ROW (row), (OcRange){ limits.min / unit, limits.max / unit },
                         unit > 1 ? INCH_STEP : step, spec->type == OC_SPEC_WHOLE ? 0 : DECIMALS);
  if (!isnan (value))
    oc_spin_row_set_value (OC_SPIN_ROW (row), value / unit);
}

void
oc_option_row_show (GtkWidget *row, const OcDocument *document)
{
  const OcOptionSpec *spec = get_spec (row);
  OcHeldOption option = oc_document_option (document, spec->key);
  const char *text = oc_option_text (option) != NULL ? oc_option_text (option) : "";

  if (OC_IS_SPIN_ROW (row))
    oc_option_row_show_number (row, document, oc_option_number (option));
  else if (spec->type == OC_SPEC_FLAG)
    gtk_switch_set_active (get_switch (row), oc_option_flag (option) != spec->is_negative);
  else if (GTK_IS_EDITABLE (row) && !g_str_equal (text, gtk_editable_get_text (GTK_EDITABLE (row))))
    gtk_editable_set_text (GTK_EDITABLE (row), text);

  for (guint i = 0; spec->choices != NULL && spec->choices[i].value != NULL; i++)
    if (g_str_equal (text, spec->choices[i].value))
      adw_combo_row_set_selected (ADW_COMBO_ROW (row), i);
}

void
oc_option_row_read (GtkWidget *row, OcDocument *document)
{
  const OcOptionSpec *spec = get_spec (row);
  OcRange limits = oc_option_spec_get_limits (spec);
  OcOptions *options = &document->options;

  if (OC_IS_SPIN_ROW (row))
    {
      double value = oc_spin_row_get_value (OC_SPIN_ROW (row)) * get_unit (spec, document);

      /* A limit may come back from inches a rounding error beyond itself. */
      oc_options_set_number (options, spec->key, CLAMP (value, limits.min, limits.max));
    }
  else if (spec->type == OC_SPEC_FLAG)
    oc_options_set_flag (options, spec->key,
                         gtk_switch_get_active (get_switch (row)) != spec->is_negative);
  else if (spec->type == OC_SPEC_CHOICE)
    oc_options_set_text (options, spec->key,
                         spec->choices[adw_combo_row_get_selected (ADW_COMBO_ROW (row))].value);
  else
    {
      const char *text = gtk_editable_get_text (GTK_EDITABLE (row));

      oc_options_set_text (options, spec->key, *text != '\0' ? text : NULL);
    }
}
