#include "app/widgets/oc-banner.h"

#include "app/widgets/oc-widgets.h"

struct _OcBanner
{
  AdwBin parent_instance;

  GtkLabel *label;
  GtkButton *accept;
  GtkButton *decline;
};

static guint accepted_signal;
static guint declined_signal;

G_DEFINE_FINAL_TYPE (OcBanner, oc_banner, ADW_TYPE_BIN)

static void
clicked_cb (OcBanner *self, GtkButton *button)
{
  oc_banner_hide (self);
  g_signal_emit (self, button == self->accept ? accepted_signal : declined_signal, 0);
}

static void
oc_banner_class_init (OcBannerClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  accepted_signal = oc_signal_new (klass, "accepted");
  declined_signal = oc_signal_new (klass, "declined");

  gtk_widget_class_set_css_name (widget_class, "banner");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_ALERT);
  gtk_widget_class_set_template_from_resource (widget_class, OC_RESOURCE ("banner.ui"));
  gtk_widget_class_bind_template_child (widget_class, OcBanner, label);
  gtk_widget_class_bind_template_child (widget_class, OcBanner, accept);
  gtk_widget_class_bind_template_child (widget_class, OcBanner, decline);
  gtk_widget_class_bind_template_callback (widget_class, clicked_cb);
}

static void
oc_banner_init (OcBanner *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

OcBanner *
oc_banner_new (OcHost *window, const char *accept_label, const char *decline_label)
{
  OcBanner *self = g_object_new (OC_TYPE_BANNER, NULL);

  g_object_set (self->accept, "label", accept_label, "visible", accept_label != NULL, NULL);
  gtk_button_set_label (self->decline, decline_label);
  oc_host_add_banner (window, GTK_WIDGET (self));
  return self;
}

void
oc_banner_show (OcBanner *self, const char *format, ...)
{
  g_autofree char *text = NULL;
  va_list arguments;

  va_start (arguments, format);
  text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  gtk_label_set_text (self->label, text);
  oc_widget_set_accessible_name (self, "%s", text);
  gtk_widget_show (GTK_WIDGET (self));
}

void
oc_banner_hide (OcBanner *self)
{
  gtk_widget_hide (GTK_WIDGET (self));
}
