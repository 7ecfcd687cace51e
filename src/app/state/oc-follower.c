#include "app/state/oc-follower.h"

#include "app/widgets/oc-host.h"
#include "app/widgets/oc-widgets.h"

typedef struct
{
  OcSession *session; /* from the time when it is first shown */
  OcModel *model;
  gulong changed_handler;
  gboolean updating;
} OcFollowerPrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE (OcFollower, oc_follower, GTK_TYPE_WIDGET)

static void
follow (OcFollower *self)
{
  OcFollowerPrivate *priv = oc_follower_get_instance_private (self);
  OcFollowerClass *klass = OC_FOLLOWER_GET_CLASS (self);
  g_autoptr (OcDocument) document = oc_document_ref (oc_session_get_document (priv->session));

  priv->updating = TRUE;
  if (priv->model != document->setup.model)
    {
      g_clear_pointer (&priv->model, oc_model_unref);
      priv->model = oc_model_ref (document->setup.model);
      if (klass->rebuild != NULL)
        klass->rebuild (self, priv->model);
    }
  if (klass->update != NULL)
    klass->update (self, document);
  priv->updating = FALSE;
}

/* GTK would offer a screen reader the pages of a stack that are not on show. */
static void
set_unspoken (gpointer self, gboolean unspoken)
{
  gtk_accessible_update_state (self, GTK_ACCESSIBLE_STATE_HIDDEN, unspoken, -1);
}

static void
oc_follower_map (GtkWidget *widget)
{
  OcFollower *self = OC_FOLLOWER (widget);
  OcFollowerPrivate *priv = oc_follower_get_instance_private (self);

  /* A parent connects before its children, so it can drop those that a new model has no use for. */
  g_set_object (&priv->session, oc_session_get_for_window (gtk_widget_get_root (widget)));
  priv->changed_handler =
      g_signal_connect_swapped (priv->session, "changed", G_CALLBACK (follow), self);
  follow (self);
  set_unspoken (self, FALSE);
  GTK_WIDGET_CLASS (oc_follower_parent_class)->map (widget);
}

static void
oc_follower_unmap (GtkWidget *widget)
{
  OcFollowerPrivate *priv = oc_follower_get_instance_private (OC_FOLLOWER (widget));

  g_clear_signal_handler (&priv->changed_handler, priv->session);
  set_unspoken (widget, TRUE);
  GTK_WIDGET_CLASS (oc_follower_parent_class)->unmap (widget);
}

static void
oc_follower_dispose (GObject *object)
{
  OcFollowerPrivate *priv = oc_follower_get_instance_private (OC_FOLLOWER (object));

  oc_widget_remove_children (GTK_WIDGET (object));
  g_clear_object (&priv->session);
  g_clear_pointer (&priv->model, oc_model_unref);
  G_OBJECT_CLASS (oc_follower_parent_class)->dispose (object);
}

static void
oc_follower_class_init (OcFollowerClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = oc_follower_dispose;
  widget_class->map = oc_follower_map;
  widget_class->unmap = oc_follower_unmap;
}

static void
oc_follower_init (OcFollower *self)
{
  set_unspoken (self, TRUE);
}

OcSession *
oc_follower_get_session (gpointer self)
{
  OcFollowerPrivate *priv = oc_follower_get_instance_private (self);

  return priv->session;
}

OcDocument *
oc_follower_get_document (gpointer self)
{
  return oc_session_get_document (oc_follower_get_session (self));
}

OcDocument *
oc_follower_draft (gpointer self)
{
  return oc_session_draft (oc_follower_get_session (self));
}

void
oc_follower_commit (gpointer self, OcDocument *draft)
{
  oc_session_commit (oc_follower_get_session (self), draft, NULL);
}

gboolean
oc_follower_is_listening (gpointer self)
{
  OcFollowerPrivate *priv = oc_follower_get_instance_private (self);

  return priv->changed_handler != 0 && !priv->updating
         && priv->model == oc_session_get_model (priv->session);
}

void
oc_follower_complain (gpointer self, const char *text)
{
  oc_host_toast (OC_HOST (gtk_widget_get_root (self)), text);
}
