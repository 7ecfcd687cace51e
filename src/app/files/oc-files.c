#include "app/files/oc-files-private.h"
#include "app/files/oc-recent.h"
#include "model/base/oc-error.h"
#include "model/base/oc-file.h"
#include "model/base/oc-text.h"

#include <glib/gi18n-lib.h>

#define WINDOW_KEY "oc-files"
#define PATH_KEY "oc-path"

#define FIRST_EQUATIONS                                                                            \
  "x[n+1] = r*x*(1 - x) - x*y\n"                                                                   \
  "y[n+1] = b*x*y\n"                                                                               \
  "r = 2.6\n"                                                                                      \
  "b = 3.1\n"

/* What the plots show behind a text that has never been read. */
#define STANDSTILL "dx/dt = 0\n"

OcFiles *
oc_files_get (OcHost *window)
{
  return g_object_get_data (G_OBJECT (window), WINDOW_KEY);
}

/* Moving the sliders of a model that was never saved as a document is not an edit. */
gboolean
oc_files_has_unsaved_edits (OcFiles *self)
{
  g_autofree char *text = oc_editor_dup_text (self->editor);

  return self->is_missing || g_strcmp0 (text, self->saved_text) != 0
         || (self->origin == OC_ORIGIN_DOCUMENT && oc_session_is_modified (self->session));
}

void
oc_files_update (OcFiles *self)
{
  g_autofree char *name = self->path != NULL ? g_filename_display_basename (self->path) : NULL;
  g_autofree char *marked = NULL;

  if (oc_files_has_unsaved_edits (self))
    marked =
        g_strconcat ("• ", name != NULL ? name : oc_session_get_model (self->session)->title, NULL);
  oc_host_set_file_name (self->window, marked != NULL ? marked : name);
  oc_files_keep_soon (self);
}

/* A picture is never written back to, so its work has no file. */
void
oc_files_mark_saved (OcFiles *self, const char *path, OcOrigin origin)
{
  gboolean is_own = origin == OC_ORIGIN_MODEL || origin == OC_ORIGIN_DOCUMENT;
  g_autofree char *kept = g_strdup (path); /* @path may be self->path */

  oc_text_replace (&self->path, is_own ? kept : NULL);
  self->origin = origin;
  g_free (self->saved_text);
  self->saved_text = oc_editor_dup_text (self->editor);
  if (origin == OC_ORIGIN_DOCUMENT)
    oc_session_mark_saved (self->session);
  if (kept != NULL)
    oc_recent_add (kept);
  oc_files_watch (self);
  oc_files_update (self);
}

static void
successor_free (OcSuccessor *successor)
{
  g_clear_pointer (&successor->document, oc_document_unref);
  g_free (successor->path);
  g_free (successor);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OcSuccessor, successor_free)

/* Not from a dialog's response, since the dialog would go with its window while it is in use. */
static gboolean
close_cb (gpointer window)
{
  gtk_window_close (window);
  return G_SOURCE_REMOVE;
}

void
oc_files_conclude (OcFiles *self, gboolean proceed)
{
  g_autoptr (OcSuccessor) successor = g_steal_pointer (&self->successor);

  if (successor == NULL || !proceed)
    return;
  if (successor->document == NULL)
    {
      self->may_close = TRUE;
      g_idle_add_full (G_PRIORITY_DEFAULT, close_cb, g_object_ref (self->window), g_object_unref);
      return;
    }
  oc_session_replace (self->session, successor->document);
  oc_files_mark_saved (self, successor->path, successor->origin);
  if (successor->is_new)
    oc_editor_begin (self->editor);
  if (successor->is_recovered)
    {
      g_clear_pointer (&self->saved_text, g_free);
      oc_files_update (self);
      oc_files_adopt_orphan (self);
    }
}

static void
answered_cb (OcHost *window, const char *response)
{
  OcFiles *self = oc_files_get (window);

  if (g_str_equal (response, "save"))
    oc_files_save (self);
  else
    oc_files_conclude (self, g_str_equal (response, "discard"));
}

static void
ask_about_edits (OcFiles *self)
{
  g_autofree char *name = self->path != NULL
                              ? g_filename_display_basename (self->path)
                              : g_strdup (oc_session_get_model (self->session)->title);
  g_autofree char *body =
      g_strdup_printf (_ ("The changes to “%s” will be lost unless they are saved."), name);
  AdwMessageDialog *dialog = oc_dialog_new (self->window, _ ("Save the changes?"), body);

  adw_message_dialog_add_responses (dialog, "cancel", _ ("_Cancel"), "discard", _ ("_Discard"),
                                    "save", _ ("_Save"), NULL);
  adw_message_dialog_set_response_appearance (dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
  adw_message_dialog_set_response_appearance (dialog, "save", ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response (dialog, "save");
  adw_message_dialog_set_close_response (dialog, "cancel");
  g_signal_connect_object (dialog, "response", G_CALLBACK (answered_cb), self->window,
                           G_CONNECT_SWAPPED);
  gtk_window_present (GTK_WINDOW (dialog));
}

void
oc_files_make_way (OcFiles *self, OcSuccessor successor)
{
  gboolean is_asking = self->successor != NULL;

  g_clear_pointer (&self->successor, successor_free);
  self->successor = g_memdup2 (&successor, sizeof successor);
  if (is_asking)
    return;
  if (oc_files_has_unsaved_edits (self))
    ask_about_edits (self);
  else
    oc_files_conclude (self, TRUE);
}

static OcDocument *
start_document (const char *text, const char *name)
{
  g_autoptr (OcModel) model = oc_model_parse (text, OC_LANGUAGE_MODEL, name, NULL, NULL);

  return oc_document_new (model);
}

/* Opens a model that cannot be read, so that it can be mended. */
static void
mend_cb (AdwMessageDialog *dialog, const char *response, OcHost *window)
{
  const char *path = g_object_get_data (G_OBJECT (dialog), PATH_KEY);
  g_autofree char *text = oc_text_load (path, NULL);
  OcDocument *document;

  if (text == NULL)
    return;
  document = start_document (STANDSTILL, path);
  oc_options_set_text (&document->options, OC_OPTION_UNFINISHED_TEXT, text);
  oc_files_make_way (oc_files_get (window),
                     (OcSuccessor){ document, g_strdup (path), OC_ORIGIN_MODEL });
}

void
oc_files_open (OcFiles *self, const char *path)
{
  g_autoptr (GError) error = NULL;
  OcSuccessor successor = { 0 };
  AdwMessageDialog *dialog;

  successor.document = oc_open (path, &successor.origin, &error);
  if (successor.document != NULL)
    {
      successor.path = g_strdup (path);
      oc_files_make_way (self, successor);
      return;
    }
  dialog = oc_dialog_complain (self->window, _ ("The file cannot be opened"), error->message);
  if (g_error_matches (error, OC_ERROR, OC_ERROR_SYNTAX) && oc_file_has_suffix (path, ".model"))
    {
      adw_message_dialog_add_response (dialog, "mend", _ ("_Edit Its Text"));
      g_object_set_data_full (G_OBJECT (dialog), PATH_KEY, g_strdup (path), g_free);
      g_signal_connect_object (dialog, "response::mend", G_CALLBACK (mend_cb), self->window, 0);
    }
}

void
oc_files_open_document (OcHost *window, OcDocument *document)
{
  oc_files_make_way (oc_files_get (window), (OcSuccessor){ oc_document_ref (document) });
}

static gboolean
close_request_cb (OcFiles *self)
{
  if (self->may_close || !oc_files_has_unsaved_edits (self))
    return GDK_EVENT_PROPAGATE;
  oc_files_make_way (self, (OcSuccessor){ 0 });
  return GDK_EVENT_STOP;
}

static gboolean
drop_cb (OcFiles *self, const GValue *value)
{
  const GSList *files = g_value_get_boxed (value);
  g_autofree char *path = files != NULL ? g_file_get_path (files->data) : NULL;

  if (path != NULL)
    oc_files_open (self, path);
  return path != NULL;
}

/* Before the text view, which would take a file's name for text. */
static void
accept_drops (OcFiles *self)
{
  GtkEventController *target =
      GTK_EVENT_CONTROLLER (gtk_drop_target_new (GDK_TYPE_FILE_LIST, GDK_ACTION_COPY));

  gtk_event_controller_set_propagation_phase (target, GTK_PHASE_CAPTURE);
  g_signal_connect_swapped (target, "drop", G_CALLBACK (drop_cb), self);
  gtk_widget_add_controller (GTK_WIDGET (self->window), target);
}

static void
new_model_activated (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  g_autofree char *text = g_strdup_printf (
      "# %s\n" FIRST_EQUATIONS,
      _ ("Write x[n+1] = … for a map, or dx/dt = … for a flow. Every other name gets a slider."));

  oc_files_make_way (self, (OcSuccessor){ start_document (text, _ ("New model")), .is_new = TRUE });
}

static void
chosen_cb (gpointer window, const char *path)
{
  oc_files_open (oc_files_get (window), path);
}

static void
open_activated (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  OcFiles *self = data;

  oc_dialog_ask_what_to_open (self->window, self->path, chosen_cb);
}

static void
open_file_activated (GSimpleAction *action, GVariant *path, gpointer self)
{
  oc_files_open (self, g_variant_get_bytestring (path));
}

static void
save_activated (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  oc_files_save (self);
}

static void
save_as_activated (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  oc_files_save_as (self, OC_ORIGIN_DOCUMENT);
}

static void
save_model_activated (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  oc_files_save_as (self, OC_ORIGIN_MODEL);
}

/* The window has closed in good order. */
static void
window_unrealized_cb (OcFiles *self)
{
  g_signal_handlers_disconnect_by_data (self->session, self);
  g_signal_handlers_disconnect_by_data (self->editor, self);
  g_signal_handlers_disconnect_by_data (self->window, self);
  oc_files_stop_watching (self);
  g_clear_pointer (&self->successor, successor_free);
}

static void
files_free (gpointer data)
{
  OcFiles *self = data;

  oc_files_stop_watching (self);
  g_free (self->path);
  g_free (self->saved_text);
  g_free (self);
}

void
oc_files_install (OcHost *window)
{
  static const GActionEntry actions[] = {
    { "new-model", new_model_activated },       { "open", open_activated },
    { "open-file", open_file_activated, "ay" }, { "save", save_activated },
    { "save-as", save_as_activated },           { "save-model", save_model_activated },
  };
  OcFiles *self = g_new0 (OcFiles, 1);

  self->window = window;
  self->session = oc_session_get_for_window (window);
  self->editor = oc_editor_get_for_window (window);
  self->recovery = oc_recovery_new ();
  self->saved_text = oc_editor_dup_text (self->editor);
  g_object_set_data_full (G_OBJECT (window), WINDOW_KEY, self, files_free);

  g_action_map_add_action_entries (G_ACTION_MAP (window), actions, G_N_ELEMENTS (actions), self);
  oc_files_add_banners (self);
  accept_drops (self);
  g_signal_connect_swapped (window, "close-request", G_CALLBACK (close_request_cb), self);
  g_signal_connect_swapped (window, "unrealize", G_CALLBACK (window_unrealized_cb), self);
  g_signal_connect_swapped (self->session, "changed", G_CALLBACK (oc_files_update), self);
  g_signal_connect_swapped (self->editor, "edited", G_CALLBACK (oc_files_update), self);
}

void
oc_files_adopt (OcHost *window, const char *path, OcOrigin origin)
{
  oc_files_mark_saved (oc_files_get (window), path, origin);
}
