#include "app/widgets/oc-host.h"

G_DEFINE_INTERFACE (OcHost, oc_host, GTK_TYPE_WINDOW)

static void
oc_host_default_init (OcHostInterface *interface)
{
}

void
oc_host_toast (gpointer widget, const char *text)
{
  oc_host_offer (OC_HOST (gtk_widget_get_root (widget)), text, NULL, NULL);
}

void
oc_host_copy_text (gpointer widget, const char *text, const char *report)
{
  gdk_clipboard_set_text (gtk_widget_get_clipboard (widget), text);
  oc_host_toast (widget, report);
}

void
oc_host_offer (OcHost *self, const char *text, const char *button, const char *action)
{
  OC_HOST_GET_IFACE (self)->offer (self, text, button, action);
}

void
oc_host_add_banner (OcHost *self, GtkWidget *banner)
{
  OC_HOST_GET_IFACE (self)->add_banner (self, banner);
}

GtkWidget *
oc_host_get_current_plot (OcHost *self)
{
  return OC_HOST_GET_IFACE (self)->get_current_plot (self);
}

GPtrArray *
oc_host_list_plots (OcHost *self)
{
  return OC_HOST_GET_IFACE (self)->list_plots (self);
}
