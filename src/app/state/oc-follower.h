#pragma once

#include "app/state/oc-session.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* A widget that follows the document of the window that it is in, for as long as it is on screen.
 * So what is hidden costs nothing, and a template can place one with no wiring. */
#define OC_TYPE_FOLLOWER (oc_follower_get_type ())
G_DECLARE_DERIVABLE_TYPE (OcFollower, oc_follower, OC, FOLLOWER, GtkWidget)

struct _OcFollowerClass
{
  GtkWidgetClass parent_class;

  /* Before update(), when the model is not the one that it saw last. Optional. */
  void (*rebuild) (OcFollower *self, OcModel *model);

  /* When it comes on screen, and on every change from then on. Optional. */
  void (*update) (OcFollower *self, OcDocument *document);
};

/* These take any follower, which saves a cast at each call. */

OcSession *oc_follower_get_session (gpointer self);
OcDocument *oc_follower_get_document (gpointer self);
OcDocument *oc_follower_draft (gpointer self);
void oc_follower_commit (gpointer self, OcDocument *draft);

/* Whether a control's signal comes from the user, and not from an update or a dying window. */
gboolean oc_follower_is_listening (gpointer self);

/* Tells the user why something was refused. */
void oc_follower_complain (gpointer self, const char *text);

G_END_DECLS
