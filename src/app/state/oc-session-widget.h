#pragma once

#include "app/state/oc-session.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* A widget that follows the document of the window that it is in, for as long as it is on screen.
 * So what is hidden costs nothing, and a template can place one with no wiring. */
#define OC_TYPE_SESSION_WIDGET (oc_session_widget_get_type ())
G_DECLARE_DERIVABLE_TYPE (OcSessionWidget, oc_session_widget, OC, SESSION_WIDGET, GtkWidget)

struct _OcSessionWidgetClass
{
  GtkWidgetClass parent_class;

  /* Before update(), when the model is not the one that it saw last. Optional. */
  void (*rebuild) (OcSessionWidget *self, OcModel *model);

  /* When it comes on screen, and on every change from then on. Optional. */
  void (*update) (OcSessionWidget *self, OcDocument *document);
};

/* These take any session widget, which saves a cast at each call. */

OcSession *oc_session_widget_get_session (gpointer self);
OcDocument *oc_session_widget_get_document (gpointer self);
OcDocument *oc_session_widget_draft (gpointer self);
void oc_session_widget_commit (gpointer self, OcDocument *draft);

/* Whether a control's signal comes from the user, and not from an update or a dying window. */
gboolean oc_session_widget_is_listening (gpointer self);

G_END_DECLS
