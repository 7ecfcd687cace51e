#include "app/export/oc-export-frame.h"

#include "app/export/oc-exporting.h"
#include "app/export/oc-option-row.h"
#include "app/export/oc-panel-list.h"
#include "app/export/oc-preview.h"
#include "app/widgets/oc-spin-row.h"
#include "app/widgets/oc-widgets.h"
#include "figure/export/oc-command-line.h"

#include <glib/gi18n-lib.h>

#define PROGRESS_MILLISECONDS 100

typedef struct
{
  OcPreview *preview;
  OcPanelList *panels;
  GtkBox *settings;
  GtkWidget *export_button;
  GHashTable *rows; /* by their options' keys */

  OcDocument *document;
  gboolean showing; /* the controls are being set */

  /* While a file is being written. */
  OcJob *job;
  int *permille;
  guint ticker;
} OcExportFramePrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE (OcExportFrame, oc_export_frame, ADW_TYPE_WINDOW)

static OcHost *
get_window (OcExportFrame *self)
{
  return OC_HOST (gtk_window_get_transient_for (GTK_WINDOW (self)));
}

static gboolean
embeds (OcExportFrame *self)
{
  OcExportFrameClass *klass = OC_EXPORT_FRAME_GET_CLASS (self);

  return klass->embeds != NULL && klass->embeds (self);
}

OcDocument *
oc_export_frame_get_document (OcExportFrame *self)
{
  OcExportFramePrivate *priv = oc_export_frame_get_instance_private (self);

  return priv->document;
}

OcOptions *
oc_export_frame_edit_options (OcExportFrame *self)
{
  OcExportFramePrivate *priv = oc_export_frame_get_instance_private (self);

  return priv->document == NULL || priv->showing ? NULL : &priv->document->options;
}

static void
row_changed_cb (gpointer self, GtkWidget *row)
{
  if (oc_export_frame_edit_options (self) == NULL)
    return;
  oc_option_row_read (row, oc_export_frame_get_document (self));
  oc_export_frame_refresh (self);
}

void
oc_export_frame_add_rows (OcExportFrame *self, AdwPreferencesGroup *group, OcOptionScope scope)
{
  OcExportFramePrivate *priv = oc_export_frame_get_instance_private (self);

  for (const OcOptionSpec *spec = NULL; (spec = oc_option_table_next (spec, scope, NULL));)
    if (spec->label != NULL)
      {
        GtkWidget *row = oc_option_row_new (spec, row_changed_cb, self);

        adw_preferences_group_add (group, row);
        g_hash_table_insert (priv->rows, (gpointer) spec->key, row);
      }
}

GtkWidget *
oc_export_frame_get_row (OcExportFrame *self, const char *key)
{
  OcExportFramePrivate *priv = oc_export_frame_get_instance_private (self);

  return g_hash_table_lookup (priv->rows, key);
}

static void
show_row_cb (gpointer key, gpointer row, gpointer document)
{
  oc_option_row_show (row, document);
}

void
oc_export_frame_refresh (OcExportFrame *self)
{
  OcExportFramePrivate *priv = oc_export_frame_get_instance_private (self);
  g_autoptr (GError) error = NULL;
  g_autofree char *note = NULL;

  if (oc_export_frame_edit_options (self) == NULL)
    return;

  priv->showing = TRUE;
  g_hash_table_foreach (priv->rows, show_row_cb, priv->document);
  note = OC_EXPORT_FRAME_GET_CLASS (self)->show_options (self, &error);
  priv->showing = FALSE;

  oc_preview_set_note (priv->preview, note != NULL ? note : error->message, note == NULL);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "export.save", note != NULL);
  if (note != NULL)
    oc_preview_show (priv->preview, priv->document);
}

static void
stop_writing (OcExportFrame *self)
{
  OcExportFramePrivate *priv = oc_export_frame_get_instance_private (self);

  oc_task_abandon (&priv->job);
  g_clear_handle_id (&priv->ticker, g_source_remove);
  g_clear_pointer (&priv->permille, g_atomic_rc_box_release);
}

static void
return_to_settings (OcExportFrame *self)
{
  OcExportFramePrivate *priv = oc_export_frame_get_instance_private (self);

  stop_writing (self);
  oc_preview_set_progress (priv->preview, -1);
  gtk_widget_set_sensitive (GTK_WIDGET (priv->settings), TRUE);
  oc_export_frame_refresh (self);
}

static void
written_cb (gpointer owner, gpointer path, const GError *error)
{
  OcExportFrame *self = owner;
  OcExportFramePrivate *priv = oc_export_frame_get_instance_private (self);

  if (error != NULL)
    {
      return_to_settings (self);
      oc_exporting_report_failure (self, error);
      return;
    }

  oc_panel_list_commit_wording (priv->panels, get_window (self));
  oc_exporting_remember (get_window (self), priv->document,
                         OC_EXPORT_FRAME_GET_CLASS (self)->remembered);
  oc_exporting_report_saved (get_window (self), priv->document, path);
  gtk_window_destroy (GTK_WINDOW (self));
}

static gboolean
tick_cb (gpointer self)
{
  OcExportFramePrivate *priv = oc_export_frame_get_instance_private (self);
  gboolean is_animation = g_str_equal (OC_EXPORT_FRAME_GET_CLASS (self)->get_suffix (self), ".gif");

  oc_preview_set_progress (priv->preview, is_animation ? g_atomic_int_get (priv->permille) / 1000.0
                                                       : oc_job_get_progress (priv->job));
  return G_SOURCE_CONTINUE;
}

static void
path_chosen_cb (gpointer self, const char *path)
{
  OcExportFramePrivate *priv = oc_export_frame_get_instance_private (self);

  stop_writing (self);
  priv->permille = g_atomic_rc_box_new0 (int);
  priv->job = embeds (self)
                  ? oc_exporting_write_with_document (priv->document, path, self, written_cb)
                  : oc_exporting_write (priv->document, path, priv->permille, self, written_cb);
  priv->ticker = g_timeout_add (PROGRESS_MILLISECONDS, tick_cb, self);

  oc_preview_set_progress (priv->preview, 0);
  oc_preview_set_note (priv->preview, _ ("Exporting…"), FALSE);
  gtk_widget_set_sensitive (GTK_WIDGET (priv->settings), FALSE);
  gtk_widget_action_set_enabled (self, "export.save", FALSE);
}

/* Takes in a number that is still being typed, as a shortcut leaves the focus where it is. */
static char *
finish_settings (OcExportFrame *self)
{
  GtkWidget *focus = gtk_window_get_focus (GTK_WINDOW (self));
  GtkWidget *row = focus != NULL ? gtk_widget_get_ancestor (focus, OC_TYPE_SPIN_ROW) : NULL;

  if (row != NULL)
    oc_spin_row_finish_typing (OC_SPIN_ROW (row));
  return oc_exporting_suggest_name (oc_export_frame_get_document (self),
                                    OC_EXPORT_FRAME_GET_CLASS (self)->get_suffix (self));
}

static void
save_cb (GtkWidget *widget, const char *action, GVariant *parameter)
{
  g_autofree char *name = finish_settings (OC_EXPORT_FRAME (widget));

  oc_exporting_ask_path (widget, name, path_chosen_cb);
}

static void
copy_command_cb (GtkWidget *widget, const char *action, GVariant *parameter)
{
  OcExportFramePrivate *priv = oc_export_frame_get_instance_private (OC_EXPORT_FRAME (widget));
  g_autoptr (GError) error = NULL;
  g_autofree char *name = finish_settings (OC_EXPORT_FRAME (widget));
  g_autofree char *command = embeds (OC_EXPORT_FRAME (widget))
                                 ? oc_command_line_new_embedding (priv->document, name, &error)
                                 : oc_command_line_new (priv->document, name, &error);

  if (command != NULL)
    gdk_clipboard_set_text (gtk_widget_get_clipboard (widget), command);
  oc_preview_set_note (priv->preview, command != NULL ? _ ("Command copied") : error->message,
                       command == NULL);
}

/* The first Cancel stops the writing, and the next closes the dialog. */
static void
cancel_cb (GtkWidget *widget, const char *action, GVariant *parameter)
{
  OcExportFramePrivate *priv = oc_export_frame_get_instance_private (OC_EXPORT_FRAME (widget));

  if (priv->job != NULL)
    return_to_settings (OC_EXPORT_FRAME (widget));
  else
    gtk_window_close (GTK_WINDOW (widget));
}

void
oc_export_frame_open (OcExportFrame *self, OcHost *window, OcDocument *document,
                      GtkWidget *controls)
{
  OcExportFramePrivate *priv = oc_export_frame_get_instance_private (self);

  gtk_window_set_transient_for (GTK_WINDOW (self), GTK_WINDOW (window));
  gtk_box_insert_child_after (priv->settings, controls, GTK_WIDGET (priv->panels));
  oc_panel_list_fill (priv->panels, window, document);
  priv->document = document;
  oc_export_frame_refresh (self);
  gtk_window_set_focus (GTK_WINDOW (self), priv->export_button);
}

/* Something else may hold a closed window for a while; its work must stop at once. */
static void
oc_export_frame_unmap (GtkWidget *widget)
{
  stop_writing (OC_EXPORT_FRAME (widget));
  GTK_WIDGET_CLASS (oc_export_frame_parent_class)->unmap (widget);
}

static void
oc_export_frame_dispose (GObject *object)
{
  OcExportFramePrivate *priv = oc_export_frame_get_instance_private (OC_EXPORT_FRAME (object));

  stop_writing (OC_EXPORT_FRAME (object));
  g_clear_pointer (&priv->document, oc_document_unref);
  g_clear_pointer (&priv->rows, g_hash_table_unref);
  G_OBJECT_CLASS (oc_export_frame_parent_class)->dispose (object);
}

static void
oc_export_frame_class_init (OcExportFrameClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = oc_export_frame_dispose;
  widget_class->unmap = oc_export_frame_unmap;

  g_type_ensure (OC_TYPE_PANEL_LIST);
  g_type_ensure (OC_TYPE_PREVIEW);
  g_type_ensure (OC_TYPE_SPIN_ROW);
  gtk_widget_class_set_template_from_resource (widget_class, OC_RESOURCE ("export-frame.ui"));
  gtk_widget_class_bind_template_child_private (widget_class, OcExportFrame, preview);
  gtk_widget_class_bind_template_child_private (widget_class, OcExportFrame, panels);
  gtk_widget_class_bind_template_child_private (widget_class, OcExportFrame, settings);
  gtk_widget_class_bind_template_child_private (widget_class, OcExportFrame, export_button);
  gtk_widget_class_bind_template_callback (widget_class, oc_export_frame_refresh);

  gtk_widget_class_install_action (widget_class, "export.save", NULL, save_cb);
  gtk_widget_class_install_action (widget_class, "export.cancel", NULL, cancel_cb);
  gtk_widget_class_install_action (widget_class, "export.copy-command", NULL, copy_command_cb);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "export.cancel", NULL);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_e, GDK_CONTROL_MASK, "export.save",
                                       NULL);
}

static void
oc_export_frame_init (OcExportFrame *self)
{
  OcExportFramePrivate *priv = oc_export_frame_get_instance_private (self);

  priv->rows = g_hash_table_new (g_str_hash, g_str_equal);
  gtk_widget_init_template (GTK_WIDGET (self));
}
