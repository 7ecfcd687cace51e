#include "app/files/oc-files-private.h"
#include "model/base/oc-error.h"
#include "model/base/oc-file.h"
#include "model/document/oc-document-file.h"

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

  oc_host_toast (self->window, text);
}

static void
save_to (OcFiles *self, const char *path, OcOrigin origin)
{
  g_autoptr (GError) error = NULL;

  oc_editor_flush (self->editor);
  if (!(origin == OC_ORIGIN_DOCUMENT ? write_document : write_model) (self, path, &error))
    {
      oc_dialog_complain (self->window, _ ("The file was not saved"), error->message);
      oc_files_conclude (self, FALSE);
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

static gboolean
names_work (const char *path)
{
  return oc_file_has_suffix (path, OC_DOCUMENT_SUFFIX) || oc_file_has_suffix (path, MODEL_SUFFIX)
         || oc_language_for_path (path) == OC_LANGUAGE_XPPAUT;
}

/* The name that the user typed says what is wanted. */
static void
chosen_cb (gpointer window, const char *path)
{
  save_to (oc_files_get (window), path,
           oc_file_has_suffix (path, OC_DOCUMENT_SUFFIX) ? OC_ORIGIN_DOCUMENT : OC_ORIGIN_MODEL);
}

static void
cancelled_cb (gpointer window)
{
  oc_files_conclude (oc_files_get (window), FALSE);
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
  OcSaveQuestion question = {
    .title = is_model ? _ ("Save the Model’s Text") : _ ("Save the Document"),
    .name = name,
    .beside = self->path,
    .is_complete = names_work,
    .chosen = chosen_cb,
    .cancelled = cancelled_cb,
  };

  oc_dialog_ask_where_to_save (self->window, &question);
}
