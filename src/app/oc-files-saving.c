#include "app/oc-files-private.h"
#include "model/oc-document-file.h"
#include "model/oc-error.h"
#include "model/oc-file.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define MODEL_SUFFIX ".model"

static gboolean
suits_path (OcFiles *self, const char *path)
{
  return oc_session_get_model (self->session)->language == oc_language_for_path (path);
}

/* An XPPAUT model that is given a .model name is converted. */
static gboolean
write_model (OcFiles *self, const char *path, GError **error)
{
  const OcModel *model = oc_session_get_model (self->session);
  g_autofree char *text = oc_editor_dup_text (self->editor);
  g_autofree char *converted = NULL;

  if (suits_path (self, path))
    return oc_file_write (path, text, strlen (text), error);
  if (model->language == OC_LANGUAGE_MODEL || !g_str_equal (text, model->text))
    {
      g_set_error_literal (error, OC_ERROR, OC_ERROR_UNSUPPORTED,
                           model->language == OC_LANGUAGE_MODEL
                               ? _ ("Only an XPPAUT model can be saved as an .ode file")
                               : _ ("First mend the error in the model’s text"));
      return FALSE;
    }
  converted = oc_model_print (model);
  return oc_file_write (path, converted, strlen (converted), error);
}

static gboolean
write_document (OcFiles *self, const char *path, GError **error)
{
  g_autoptr (OcDocument) document = oc_editor_dup_document (self->editor);

  return oc_document_save (document, path, error);
}

static void
announce (OcFiles *self, const char *path, OcOrigin origin)
{
  g_autofree char *name = g_filename_display_basename (path);
  g_autofree char *text =
      g_strdup_printf (origin == OC_ORIGIN_DOCUMENT
                           ? _ ("Saved “%s”")
                           : _ ("Saved the text in “%s”. Save As keeps sliders and views too"),
                       name);

  oc_window_toast (self->window, text);
}

static void
fail (OcFiles *self, const char *cause)
{
  oc_files_complain (self, _ ("The file was not saved"), cause);
  oc_files_conclude (self, FALSE);
}

static void
save_to (OcFiles *self, const char *path, OcOrigin origin)
{
  g_autoptr (GError) error = NULL;

  oc_editor_flush (self->editor);
  if (!(origin == OC_ORIGIN_DOCUMENT ? write_document : write_model) (self, path, &error))
    {
      fail (self, error->message);
      return;
    }
  announce (self, path, origin);

  /* A model saved out of a document, or converted, is a copy: the work keeps its own file. */
  if (origin == OC_ORIGIN_DOCUMENT
      || (self->origin != OC_ORIGIN_DOCUMENT && suits_path (self, path)))
    oc_files_mark_saved (self, path, origin);
  oc_files_conclude (self, TRUE);
}

void
oc_files_save (OcFiles *self)
{
  gboolean is_model = self->origin == OC_ORIGIN_MODEL;

  /* With its text unchanged, what there is to save of a model is its sliders and views. */
  if (self->path == NULL
      || (is_model && (!suits_path (self, self->path) || !oc_files_has_unsaved_edits (self))))
    oc_files_save_as (self, OC_ORIGIN_DOCUMENT);
  else
    save_to (self, self->path, self->origin);
}

/* Ends the choosing. NULL if it was cancelled. */
static char *
take_choice (OcFiles *self, int response)
{
  g_autoptr (GtkFileChooserNative) chooser = g_steal_pointer (&self->chooser);
  g_autoptr (GFile) file = NULL;

  if (response == GTK_RESPONSE_ACCEPT)
    file = gtk_file_chooser_get_file (GTK_FILE_CHOOSER (chooser));
  return file != NULL ? g_file_get_path (file) : NULL;
}

static void
save_choice (OcFiles *self, int response, OcOrigin origin)
{
  g_autofree char *chosen = take_choice (self, response);
  g_autofree char *path = NULL;
  g_autofree char *name = NULL;
  g_autofree char *cause = NULL;

  if (chosen == NULL)
    {
      oc_files_conclude (self, FALSE);
      return;
    }

  /* The name that the user typed says what is wanted. */
  if (oc_file_has_suffix (chosen, OC_DOCUMENT_SUFFIX))
    save_to (self, chosen, OC_ORIGIN_DOCUMENT);
  else if (oc_file_has_suffix (chosen, MODEL_SUFFIX)
           || oc_language_for_path (chosen) == OC_LANGUAGE_XPPAUT)
    save_to (self, chosen, OC_ORIGIN_MODEL);
  else
    {
      path =
          g_strconcat (chosen, origin == OC_ORIGIN_MODEL ? MODEL_SUFFIX : OC_DOCUMENT_SUFFIX, NULL);
      name = g_filename_display_basename (path);
      cause = g_strdup_printf (_ ("“%s” exists already. To replace it, choose it by its full name"),
                               name);
      if (g_file_test (path, G_FILE_TEST_EXISTS))
        fail (self, cause);
      else
        save_to (self, path, origin);
    }
}

static void
document_chosen_cb (OcFiles *self, int response)
{
  save_choice (self, response, OC_ORIGIN_DOCUMENT);
}

static void
model_chosen_cb (OcFiles *self, int response)
{
  save_choice (self, response, OC_ORIGIN_MODEL);
}

static void
open_chosen_cb (OcFiles *self, int response)
{
  g_autofree char *path = take_choice (self, response);

  if (path != NULL)
    oc_files_open (self, path);
}

static GtkFileChooser *
begin_choice (OcFiles *self, const char *title, GtkFileChooserAction action, GCallback chosen)
{
  if (self->chooser != NULL)
    gtk_native_dialog_destroy (GTK_NATIVE_DIALOG (self->chooser));
  g_clear_object (&self->chooser);
  self->chooser =
      gtk_file_chooser_native_new (title, GTK_WINDOW (self->window), action, NULL, NULL);
  gtk_native_dialog_set_modal (GTK_NATIVE_DIALOG (self->chooser), TRUE);
  g_signal_connect_swapped (self->chooser, "response", chosen, self);
  if (self->path != NULL)
    {
      g_autofree char *path = g_path_get_dirname (self->path);
      g_autoptr (GFile) folder = g_file_new_for_path (path);

      gtk_file_chooser_set_current_folder (GTK_FILE_CHOOSER (self->chooser), folder, NULL);
    }
  return GTK_FILE_CHOOSER (self->chooser);
}

/* The suffixes end in NULL; with none, any file passes. */
static void
add_filter (GtkFileChooser *chooser, const char *name, const char *const *suffixes)
{
  g_autoptr (GtkFileFilter) filter = gtk_file_filter_new ();

  gtk_file_filter_set_name (filter, name);
  if (suffixes == NULL)
    gtk_file_filter_add_pattern (filter, "*");
  for (; suffixes != NULL && *suffixes != NULL; suffixes++)
    gtk_file_filter_add_suffix (filter, *suffixes);
  gtk_file_chooser_add_filter (chooser, filter);
}

void
oc_files_choose_to_open (OcFiles *self)
{
  GtkFileChooser *chooser =
      begin_choice (self, _ ("Open"), GTK_FILE_CHOOSER_ACTION_OPEN, G_CALLBACK (open_chosen_cb));

  add_filter (chooser, _ ("Documents, models and figures"),
              (const char *[]){ "orbit", "model", "ode", "png", "svg", NULL });
  add_filter (chooser, _ ("All files"), NULL);
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (chooser));
}

static char *
suggest_name (OcFiles *self, const char *suffix)
{
  const OcModel *model = oc_session_get_model (self->session);
  g_autofree char *stem = self->path != NULL  ? g_filename_display_basename (self->path)
                          : model->id != NULL ? g_strdup (model->id)
                                              : g_strdelimit (g_strdup (model->title), "/", '-');
  char *dot = self->path != NULL ? strrchr (stem, '.') : NULL;

  if (dot != NULL)
    *dot = '\0';
  return g_strconcat (stem, suffix, NULL);
}

void
oc_files_save_as (OcFiles *self, OcOrigin origin)
{
  gboolean is_model = origin == OC_ORIGIN_MODEL;
  g_autofree char *name = suggest_name (self, is_model ? MODEL_SUFFIX : OC_DOCUMENT_SUFFIX);
  GtkFileChooser *chooser =
      begin_choice (self, is_model ? _ ("Save the Model’s Text") : _ ("Save the Document"),
                    GTK_FILE_CHOOSER_ACTION_SAVE,
                    is_model ? G_CALLBACK (model_chosen_cb) : G_CALLBACK (document_chosen_cb));

  gtk_file_chooser_set_current_name (chooser, name);
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (chooser));
}
