#include "app/widgets/oc-host.h"

G_DEFINE_INTERFACE (OcHost, oc_host, GTK_TYPE_WINDOW)

static void
oc_host_default_init (OcHostInterface *interface)
{
}

void
oc_host_toast (OcHost *self, const char *text)
{
  oc_host_offer (self, text, NULL, NULL);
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

void
oc_host_set_file_name (OcHost *self, const char *display_name)
{
  OC_HOST_GET_IFACE (self)->set_file_name (self, display_name);
}
