#include "app/widgets/oc-number-entry.h"

#include "app/widgets/oc-host.h"
#include "app/widgets/oc-widgets.h"
#include "model/base/oc-number.h"

#include <glib/gi18n-lib.h>

#define WIDTH_CHARS 7

struct _OcNumberEntry
{
  GtkEntry parent_instance;

  double value;
  OcRange limits;
  gboolean whole;
  gboolean edited;
  gboolean has_focus;
};

static guint entered_signal;

G_DEFINE_FINAL_TYPE (OcNumberEntry, oc_number_entry, GTK_TYPE_ENTRY)

static gboolean
fits (const char *text)
{
  return g_utf8_strlen (text, -1) <= WIDTH_CHARS;
}

/* A value that was merely clipped could lose its exponent. */
static OcNumberText
shorten (double value)
{
  OcNumberText number;

  for (int digits = WIDTH_CHARS; digits > 0; digits--)
    {
      OcNumberText rounded = oc_number_rounded (value, digits);
      double shown;
      gboolean is_exact = oc_number_parse (rounded.text, &shown, NULL) && shown == value;

      g_strlcpy (number.text, is_exact ? "" : "≈", sizeof number.text);
      g_strlcat (number.text, rounded.text, sizeof number.text);
      if (fits (number.text))
        break;
    }
  return number;
}

static void
show_value (OcNumberEntry *self)
{
  OcNumberText number = isnan (self->value) ? (OcNumberText){ "" } : oc_number_exact (self->value);

  if (!self->has_focus && !fits (number.text))
    number = shorten (self->value);
  gtk_editable_set_text (GTK_EDITABLE (self), number.text);
  gtk_widget_remove_css_class (GTK_WIDGET (self), "error");
  self->edited = FALSE;
}

static gboolean
query_tooltip_cb (OcNumberEntry *self, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip)
{
  OcNumberText exact = oc_number_exact (self->value);

  if (fits (exact.text))
    return FALSE;
  gtk_tooltip_set_text (tooltip, exact.text);
  return TRUE;
}

/* NULL, or why the text is refused. */
static char *
read_text (OcNumberEntry *self, double *out_value)
{
  g_autofree char *text = g_strstrip (g_strdup (gtk_editable_get_text (GTK_EDITABLE (self))));
  g_autoptr (GError) error = NULL;

  *out_value = NAN;
  if (*text == '\0' && gtk_entry_get_placeholder_text (GTK_ENTRY (self)) != NULL)
    return NULL;
  if (!oc_number_parse_typed (text, out_value, &error))
    return g_strdup (error->message);
  if (self->whole && *out_value != round (*out_value))
    return g_strdup_printf (_ ("“%s” is not a whole number"), text);
  if (!oc_range_contains (self->limits, *out_value))
    return g_strdup_printf (_ ("“%1$s” is not between %2$s and %3$s"), text,
                            oc_number_rounded (self->limits.min, 6).text,
                            oc_number_rounded (self->limits.max, 6).text);
  return NULL;
}

static void
finish_typing (OcNumberEntry *self)
{
  g_autofree char *problem = NULL;
  double value;

  if (!self->edited || !gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  problem = read_text (self, &value);
  if (problem != NULL)
    {
      gtk_widget_add_css_class (GTK_WIDGET (self), "error");
      oc_host_toast (self, problem);
      return;
    }
  self->value = value;
  show_value (self);
  g_signal_emit (self, entered_signal, 0);
}

static void
set_has_focus (OcNumberEntry *self, gboolean has_focus)
{
  self->has_focus = has_focus;
  if (self->edited || !fits (oc_number_exact (self->value).text))
    show_value (self);
}

static void
focus_entered_cb (OcNumberEntry *self)
{
  set_has_focus (self, TRUE);
}

/* A refused text must not stay on show as if it were the value. */
static void
focus_left_cb (OcNumberEntry *self)
{
  if (!gtk_widget_has_css_class (GTK_WIDGET (self), "error"))
    finish_typing (self);
  set_has_focus (self, FALSE);
}

static void
changed_cb (OcNumberEntry *self)
{
  self->edited = TRUE;
  gtk_widget_remove_css_class (GTK_WIDGET (self), "error");
}

static gboolean
escape_cb (GtkWidget *widget, GVariant *arguments, gpointer unused)
{
  gboolean edited = OC_NUMBER_ENTRY (widget)->edited;

  show_value (OC_NUMBER_ENTRY (widget));
  return edited;
}

static void
oc_number_entry_class_init (OcNumberEntryClass *klass)
{
  entered_signal = oc_signal_new (klass, "entered");
  gtk_widget_class_add_binding (GTK_WIDGET_CLASS (klass), GDK_KEY_Escape, 0, escape_cb, NULL);
}

static void
oc_number_entry_init (OcNumberEntry *self)
{
  GtkEventController *focus = gtk_event_controller_focus_new ();

  self->value = NAN;
  self->limits = (OcRange){ -INFINITY, INFINITY };
  g_object_set (self, "width-chars", WIDTH_CHARS, "max-width-chars", WIDTH_CHARS, "input-purpose",
                GTK_INPUT_PURPOSE_NUMBER, "valign", GTK_ALIGN_CENTER, "enable-undo", FALSE,
                "has-tooltip", TRUE, NULL);
  gtk_widget_add_css_class (GTK_WIDGET (self), "number");

  g_signal_connect (self, "changed", G_CALLBACK (changed_cb), NULL);
  g_signal_connect (self, "activate", G_CALLBACK (finish_typing), NULL);
  g_signal_connect (self, "query-tooltip", G_CALLBACK (query_tooltip_cb), NULL);
  g_signal_connect_swapped (focus, "enter", G_CALLBACK (focus_entered_cb), self);
  g_signal_connect_swapped (focus, "leave", G_CALLBACK (focus_left_cb), self);
  gtk_widget_add_controller (GTK_WIDGET (self), focus);
}

OcNumberEntry *
oc_number_entry_new (const char *placeholder)
{
  return g_object_new (OC_TYPE_NUMBER_ENTRY, "placeholder-text", placeholder, NULL);
}

void
oc_number_entry_set_limits (OcNumberEntry *self, double min, double max, gboolean whole)
{
  self->limits = (OcRange){ min, max };
  self->whole = whole;
}

void
oc_number_entry_set_value (OcNumberEntry *self, double value)
{
  if (value == self->value || (isnan (value) && isnan (self->value)))
    return;
  self->value = value;
  show_value (self);
}

double
oc_number_entry_get_value (OcNumberEntry *self)
{
  return self->value;
}
