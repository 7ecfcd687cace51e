#include "app/state/oc-session-widget.h"

#include "app/widgets/oc-widgets.h"

typedef struct
{
  OcSession *session; /* from the time when it is first shown */
  OcModel *model;
  gulong changed_handler;
  gboolean updating;
} OcSessionWidgetPrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE (OcSessionWidget, oc_session_widget, GTK_TYPE_WIDGET)

static void
follow (OcSessionWidget *self)
{
  OcSessionWidgetPrivate *priv = oc_session_widget_get_instance_private (self);
  OcSessionWidgetClass *klass = OC_SESSION_WIDGET_GET_CLASS (self);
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
oc_session_widget_map (GtkWidget *widget)
{
  OcSessionWidget *self = OC_SESSION_WIDGET (widget);
  OcSessionWidgetPrivate *priv = oc_session_widget_get_instance_private (self);

  /* A parent connects before its children, so it can drop those that a new model has no use for. */
  g_set_object (&priv->session, oc_session_get_for_window (gtk_widget_get_root (widget)));
  priv->changed_handler =
      g_signal_connect_swapped (priv->session, "changed", G_CALLBACK (follow), self);
  follow (self);
  set_unspoken (self, FALSE);
  GTK_WIDGET_CLASS (oc_session_widget_parent_class)->map (widget);
}

static void
oc_session_widget_unmap (GtkWidget *widget)
{
  OcSessionWidgetPrivate *priv =
      oc_session_widget_get_instance_private (OC_SESSION_WIDGET (widget));

  g_clear_signal_handler (&priv->changed_handler, priv->session);
  set_unspoken (widget, TRUE);
  GTK_WIDGET_CLASS (oc_session_widget_parent_class)->unmap (widget);
}

static void
oc_session_widget_dispose (GObject *object)
{
  OcSessionWidgetPrivate *priv =
      oc_session_widget_get_instance_private (OC_SESSION_WIDGET (object));

  oc_widget_remove_children (GTK_WIDGET (object));
  g_clear_object (&priv->session);
  g_clear_pointer (&priv->model, oc_model_unref);
  G_OBJECT_CLASS (oc_session_widget_parent_class)->dispose (object);
}

static void
oc_session_widget_class_init (OcSessionWidgetClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = oc_session_widget_dispose;
  widget_class->map = oc_session_widget_map;
  widget_class->unmap = oc_session_widget_unmap;
}

static void
oc_session_widget_init (OcSessionWidget *self)
{
  set_unspoken (self, TRUE);
}

OcSession *
oc_session_widget_get_session (gpointer self)
{
  OcSessionWidgetPrivate *priv = oc_session_widget_get_instance_private (self);

  return priv->session;
}

OcDocument *
oc_session_widget_get_document (gpointer self)
{
  return oc_session_get_document (oc_session_widget_get_session (self));
}

OcDocument *
oc_session_widget_draft (gpointer self)
{
  return oc_session_draft (oc_session_widget_get_session (self));
}

void
oc_session_widget_commit (gpointer self, OcDocument *draft)
{
  oc_session_commit (oc_session_widget_get_session (self), draft, NULL);
}

gboolean
oc_session_widget_is_listening (gpointer self)
{
  OcSessionWidgetPrivate *priv = oc_session_widget_get_instance_private (self);

  return priv->changed_handler != 0 && !priv->updating
         && priv->model == oc_session_get_model (priv->session);
}
