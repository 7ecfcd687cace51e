#include "app/widgets/oc-spin-row.h"

#include "app/widgets/oc-widgets.h"
#include "model/base/oc-number.h"

#define WIDTH_IN_CHARACTERS 6
#define SIGNIFICANT_DIGITS 12

struct _OcSpinRow
{
  AdwActionRow parent_instance;

  GtkSpinButton *button;
  int decimals;
};

static guint edited_signal;

G_DEFINE_FINAL_TYPE (OcSpinRow, oc_spin_row, ADW_TYPE_ACTION_ROW)

static double
round_value (OcSpinRow *self, double value)
{
  double grain = pow (10, self->decimals);

  return isfinite (value * grain) ? round (value * grain) / grain : value;
}

static OcNumberText
format_value (OcSpinRow *self)
{
  return oc_number_rounded (round_value (self, oc_spin_row_get_value (self)), SIGNIFICANT_DIGITS);
}

/* Passing through without typing must not round the value, which would count as an edit. */
static int
input_cb (OcSpinRow *self, double *out_value)
{
  g_autofree char *text =
      g_strstrip (g_strdup (gtk_editable_get_text (GTK_EDITABLE (self->button))));

  if (g_str_equal (text, format_value (self).text)
      || !oc_number_parse_typed (text, out_value, NULL))
    *out_value = oc_spin_row_get_value (self);
  else
    *out_value = round_value (self, *out_value);
  return TRUE;
}

static gboolean
output_cb (OcSpinRow *self)
{
  OcNumberText number = format_value (self);

  if (!g_str_equal (number.text, gtk_editable_get_text (GTK_EDITABLE (self->button))))
    gtk_editable_set_text (GTK_EDITABLE (self->button), number.text);
  return TRUE;
}

static void
value_changed_cb (OcSpinRow *self)
{
  g_signal_emit (self, edited_signal, 0);
}

static void
oc_spin_row_class_init (OcSpinRowClass *klass)
{
  edited_signal = oc_signal_new (klass, "edited");
}

static void
oc_spin_row_init (OcSpinRow *self)
{
  GtkWidget *button = gtk_spin_button_new (NULL, 1, 0);

  self->button = GTK_SPIN_BUTTON (button);
  gtk_widget_set_valign (button, GTK_ALIGN_CENTER);
  gtk_editable_set_width_chars (GTK_EDITABLE (button), WIDTH_IN_CHARACTERS);
  gtk_editable_set_max_width_chars (GTK_EDITABLE (button), WIDTH_IN_CHARACTERS);
  g_signal_connect_swapped (button, "input", G_CALLBACK (input_cb), self);
  g_signal_connect_swapped (button, "output", G_CALLBACK (output_cb), self);
  g_signal_connect_swapped (button, "value-changed", G_CALLBACK (value_changed_cb), self);

  adw_action_row_add_suffix (ADW_ACTION_ROW (self), button);
  adw_action_row_set_activatable_widget (ADW_ACTION_ROW (self), button);
  gtk_widget_set_focusable (GTK_WIDGET (self), FALSE);
}

void
oc_spin_row_configure (OcSpinRow *self, OcRange limits, double step, int decimals)
{
  self->decimals = decimals;
  gtk_spin_button_set_increments (self->button, step, 10 * step);
  gtk_spin_button_set_range (self->button, limits.min, limits.max);
}

void
oc_spin_row_set_value (OcSpinRow *self, double value)
{
  gtk_adjustment_set_value (gtk_spin_button_get_adjustment (self->button), value);
  output_cb (self);
}

double
oc_spin_row_get_value (OcSpinRow *self)
{
  return gtk_spin_button_get_value (self->button);
}

void
oc_spin_row_finish_typing (OcSpinRow *self)
{
  gtk_spin_button_update (self->button);
}
