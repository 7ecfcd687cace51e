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
  GtkWidget *(*get_current_plot) (OcHost *self);
  GPtrArray *(*list_plots) (OcHost *self);
};

/* In the host that is @widget, or holds it. @text is plain text, not markup. */
void oc_host_toast (gpointer widget, const char *text);

/* The same, with a @button for @action. */
void oc_host_offer (OcHost *self, const char *text, const char *button, const char *action);

/* Puts @text on the clipboard, and toasts @report. */
void oc_host_copy_text (gpointer widget, const char *text, const char *report);

/* A bar across the window, under the header. It shows and hides itself. */
void oc_host_add_banner (OcHost *self, GtkWidget *banner);

/* The plot that was last focused or clicked, or else the first on show; NULL if there is none. */
GtkWidget *oc_host_get_current_plot (OcHost *self);

/* The plots on show, borrowed, in reading order. */
GPtrArray *oc_host_list_plots (OcHost *self);

G_END_DECLS
