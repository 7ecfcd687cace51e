#pragma once

#include <adwaita.h>

G_BEGIN_DECLS

/* What the parts of a window ask of it, so that none of them need know the window itself. */
#define OC_TYPE_HOST (oc_host_get_type ())
G_DECLARE_INTERFACE (OcHost, oc_host, OC, HOST, GtkWindow)

struct _OcHostInterface
{
  GTypeInterface parent_interface;

  void (*offer) (OcHost *self, const char *text, const char *button, const char *action);
  void (*add_banner) (OcHost *self, GtkWidget *banner);
};

/* In the host that is @widget, or holds it. @text is plain text, not markup. */
void oc_host_toast (gpointer widget, const char *text);

/* The same, with a @button for @action. */
void oc_host_offer (OcHost *self, const char *text, const char *button, const char *action);

/* Puts @text on the clipboard, and toasts @report. */
void oc_host_copy_text (gpointer widget, const char *text, const char *report);

/* A bar across the window, under the header. It shows and hides itself. */
void oc_host_add_banner (OcHost *self, GtkWidget *banner);

G_END_DECLS
