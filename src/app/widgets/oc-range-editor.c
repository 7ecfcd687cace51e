#include "app/widgets/oc-range-editor.h"

#include "app/widgets/oc-host.h"
#include "app/widgets/oc-number-entry.h"
#include "app/widgets/oc-widgets.h"
#include "model/base/oc-number.h"

#include <glib/gi18n-lib.h>

/* A range from zero or below starts this far under its top when it is made logarithmic. */
#define LOGARITHMIC_DEPTH 1e-3

struct _OcRangeEditor
{
  GtkBox parent_instance;

  OcNumberEntry *min;
  OcNumberEntry *max;
  GtkCheckButton *logarithmic_check;

  OcRange range;
  OcRange automatic;
  gboolean logarithmic;
};

static guint edited_signal;

G_DEFINE_FINAL_TYPE (OcRangeEditor, oc_range_editor, GTK_TYPE_BOX)

static void
accept (OcRangeEditor *self, OcRange range, gboolean logarithmic)
{
  oc_range_editor_set (self, range, self->automatic, logarithmic);
  g_signal_emit (self, edited_signal, 0);
}

/* An end that does not fit the other stays in its entry, so that the other can be typed next. */
static void
entered_cb (OcRangeEditor *self, OcNumberEntry *entry)
{
  OcRange range = { oc_number_entry_get_value (self->min), oc_number_entry_get_value (self->max) };
  g_autofree char *problem = NULL;

  if (isnan (oc_number_entry_get_value (entry)))
    {
      accept (self, OC_RANGE_UNSET, self->logarithmic);
      return;
    }
  range.min = isnan (range.min) ? self->automatic.min : range.min;
  range.max = isnan (range.max) ? self->automatic.max : range.max;
  if (!oc_range_is_set (range))
    return;

  if (!(range.min < range.max))
    problem = g_strdup_printf (_ ("The range from %1$s to %2$s is empty"),
                               oc_number_exact (range.min).text, oc_number_exact (range.max).text);
  else if (isinf (oc_range_span (range)))
    problem = g_strdup (_ ("That range is too wide"));
  else if (self->logarithmic && range.min <= 0)
    problem = g_strdup_printf (_ ("A logarithmic range cannot begin at %s"),
                               oc_number_exact (range.min).text);

  if (problem == NULL)
    accept (self, range, self->logarithmic);
  else
    {
      gtk_widget_add_css_class (GTK_WIDGET (self), "error");
      oc_host_toast (self, problem);
    }
}

static void
toggled_cb (OcRangeEditor *self)
{
  gboolean logarithmic = gtk_check_button_get_active (self->logarithmic_check);
  OcRange shown = oc_range_is_set (self->range) ? self->range : self->automatic;

  if (logarithmic == self->logarithmic)
    return;
  if (logarithmic && shown.max * LOGARITHMIC_DEPTH <= 0)
    {
      oc_host_toast (self, _ ("A logarithmic range needs positive values"));
      gtk_check_button_set_active (self->logarithmic_check, FALSE);
    }
  else if (logarithmic && self->range.min <= 0)
    accept (self, (OcRange){ shown.max * LOGARITHMIC_DEPTH, shown.max }, TRUE);
  else
    accept (self, self->range, logarithmic);
}

static void
oc_range_editor_class_init (OcRangeEditorClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  edited_signal = oc_signal_new (klass, "edited");

  g_type_ensure (OC_TYPE_NUMBER_ENTRY);
  gtk_widget_class_set_template_from_resource (widget_class, OC_RESOURCE ("range-editor.ui"));
  gtk_widget_class_bind_template_child (widget_class, OcRangeEditor, min);
  gtk_widget_class_bind_template_child (widget_class, OcRangeEditor, max);
  gtk_widget_class_bind_template_child (widget_class, OcRangeEditor, logarithmic_check);
  gtk_widget_class_bind_template_callback (widget_class, entered_cb);
  gtk_widget_class_bind_template_callback (widget_class, toggled_cb);
}

static void
oc_range_editor_init (OcRangeEditor *self)
{
  self->range = self->automatic = OC_RANGE_UNSET;
  gtk_widget_init_template (GTK_WIDGET (self));
}

OcRangeEditor *
oc_range_editor_new (const char *subject, gboolean offers_logarithmic)
{
  OcRangeEditor *self = g_object_new (OC_TYPE_RANGE_EDITOR, NULL);

  oc_widget_set_accessible_name (self->min, _ ("%s: from"), subject);
  oc_widget_set_accessible_name (self->max, _ ("%s: to"), subject);
  oc_widget_set_accessible_name (self->logarithmic_check, _ ("%s: logarithmic"), subject);
  gtk_widget_set_visible (GTK_WIDGET (self->logarithmic_check), offers_logarithmic);
  return self;
}

static void
show_end (OcNumberEntry *entry, double value, double automatic)
{
  oc_number_entry_set_value (entry, value);
  gtk_entry_set_placeholder_text (
      GTK_ENTRY (entry), isnan (automatic) ? _ ("auto") : oc_number_rounded (automatic, 3).text);
}

void
oc_range_editor_set (OcRangeEditor *self, OcRange range, OcRange automatic, gboolean logarithmic)
{
  self->range = range;
  self->automatic = automatic;
  self->logarithmic = logarithmic;
  show_end (self->min, range.min, automatic.min);
  show_end (self->max, range.max, automatic.max);
  gtk_check_button_set_active (self->logarithmic_check, logarithmic);
  gtk_widget_remove_css_class (GTK_WIDGET (self), "error");
}

OcRange
oc_range_editor_get (OcRangeEditor *self, gboolean *out_logarithmic)
{
  if (out_logarithmic != NULL)
    *out_logarithmic = self->logarithmic;
  return self->range;
}
