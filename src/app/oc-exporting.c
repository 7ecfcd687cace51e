#include "app/oc-exporting.h"

#include "app/oc-picture.h"
#include "app/oc-workspace.h"
#include "figure/oc-animation.h"
#include "figure/oc-export.h"
#include "model/oc-file.h"

#include <glib/gi18n-lib.h>

#define LONGEST_STEM 60 /* characters */

OcDocument *
oc_exporting_dup_plot (OcPlot *plot)
{
  OcDocument *document = oc_plot_dup_document (plot);
  const char *ids[] = { oc_plot_get_panel (plot)->id, NULL };

  oc_options_set_texts (&document->options, OC_EXPORT_PANELS, ids);
  return document;
}

static void
pin_axes (OcDocument *document, OcPlot *plot)
{
  g_autoptr (OcDocument) pinned = oc_plot_dup_document (plot);
  const char *id = oc_plot_get_panel (plot)->id;

  for (guint axis = 0; axis < OC_N_AXES; axis++)
    oc_document_find_panel (document, id)->axes[axis].range =
        oc_document_find_panel (pinned, id)->axes[axis].range;
}

OcDocument *
oc_exporting_dup_page (OcWindow *window)
{
  OcDocument *document = oc_session_draft (oc_window_get_session (window));
  g_autoptr (GPtrArray) plots = oc_window_list_plots (window);
  g_auto (GStrv) last = oc_options_dup_texts (&document->options, OC_EXPORT_PANELS);
  const OcPanel *current = oc_plot_get_panel (oc_window_get_current_plot (window));
  gboolean as_last = last != NULL && g_strv_contains ((const char *const *) last, current->id);
  g_autoptr (GPtrArray) ids = g_ptr_array_new_null_terminated (1, NULL, TRUE);

  for (guint i = 0; i < plots->len; i++)
    {
      const OcPanel *panel = oc_plot_get_panel (plots->pdata[i]);

      if (panel == NULL)
        continue;
      pin_axes (document, plots->pdata[i]);
      if (as_last ? g_strv_contains ((const char *const *) last, panel->id)
                  : panel == current
                        || (oc_workspace_is_figure_panel (current)
                            && oc_workspace_is_figure_panel (panel)))
        g_ptr_array_add (ids, panel->id);
    }
  oc_options_set_texts (&document->options, OC_EXPORT_PANELS, (const char *const *) ids->pdata);
  return document;
}

void
oc_exporting_remember (OcWindow *window, const OcDocument *from, const char *const *options)
{
  OcSession *session = oc_window_get_session (window);
  g_autoptr (OcDocument) draft = oc_session_draft (session);

  for (const char *const *key = options; *key != NULL; key++)
    if (oc_options_has (&from->options, *key))
      oc_options_set_value (&draft->options, *key, oc_options_get_value (&from->options, *key));
    else
      oc_options_remove (&draft->options, *key);
  oc_session_amend (session, draft);
}

/* Whatever is not a letter or a digit becomes a hyphen, so that no title can name a folder. */
static void
append_words (GString *name, const char *text)
{
  gboolean gap = TRUE;

  for (const char *at = text; *at != '\0' && g_utf8_strlen (name->str, -1) < LONGEST_STEM;
       at = g_utf8_next_char (at))
    if (g_unichar_isalnum (g_utf8_get_char (at)))
      {
        if (gap && name->len > 0)
          g_string_append_c (name, '-');
        g_string_append_unichar (name, g_unichar_tolower (g_utf8_get_char (at)));
        gap = FALSE;
      }
    else
      gap = TRUE;
}

char *
oc_exporting_suggest_name (const OcDocument *document, const char *suffix)
{
  g_autoptr (GPtrArray) panels = oc_export_list_panels (document, NULL);
  const OcModel *model = document->setup.model;
  GString *name = g_string_new (NULL);

  append_words (name, model->id != NULL ? model->id : model->title);
  append_words (name, panels != NULL && panels->len == 1 ? ((OcPanel *) panels->pdata[0])->kind
                                                         : "figure");
  return g_string_free (g_string_append (name, suffix), FALSE);
}

typedef struct
{
  GtkWindow *parent; /* weak */
  OcPathChosen chosen;
  char *suffix;
  char *path;
} Question;

/* So that the next export starts where the last one went. */
static GFile *last_folder;

static void
answer (Question *question, gboolean accepted)
{
  if (accepted && question->parent != NULL)
    question->chosen (question->parent, question->path);
  g_clear_weak_pointer (&question->parent);
  g_free (question->suffix);
  g_free (question->path);
  g_free (question);
}

static void
replace_response_cb (Question *question, const char *response)
{
  answer (question, g_str_equal (response, "replace"));
}

/* The chooser has asked about the name as it was typed, and not about this one. */
static void
ask_to_replace (Question *question)
{
  g_autofree char *name = g_filename_display_basename (question->path);
  AdwMessageDialog *dialog =
      ADW_MESSAGE_DIALOG (adw_message_dialog_new (question->parent, _ ("Replace File?"), NULL));

  adw_message_dialog_format_body (dialog, _ ("A file named “%s” already exists."), name);
  adw_message_dialog_add_responses (dialog, "cancel", _ ("_Cancel"), "replace", _ ("_Replace"),
                                    NULL);
  adw_message_dialog_set_response_appearance (dialog, "replace", ADW_RESPONSE_DESTRUCTIVE);
  g_signal_connect_swapped (dialog, "response", G_CALLBACK (replace_response_cb), question);
  gtk_window_present (GTK_WINDOW (dialog));
}

static gboolean
names_a_picture (const char *path)
{
  OcFormat format;

  return oc_format_from_path (path, &format, NULL) && format != OC_FORMAT_CSV;
}

static void
chooser_response_cb (GtkFileChooserNative *taken, int response, Question *question)
{
  g_autoptr (GtkFileChooserNative) chooser = taken;
  g_autoptr (GFile) file = response == GTK_RESPONSE_ACCEPT
                               ? gtk_file_chooser_get_file (GTK_FILE_CHOOSER (chooser))
                               : NULL;
  const char *path = file != NULL ? g_file_peek_path (file) : NULL;
  gboolean complete;

  if (path == NULL)
    {
      answer (question, FALSE);
      return;
    }

  g_clear_object (&last_folder);
  last_folder = g_file_get_parent (file);
  complete = oc_file_has_suffix (path, question->suffix)
             || (names_a_picture (question->suffix) && names_a_picture (path));
  question->path = g_strconcat (path, complete ? NULL : question->suffix, NULL);
  if (!complete && g_file_test (question->path, G_FILE_TEST_EXISTS))
    ask_to_replace (question);
  else
    answer (question, TRUE);
}

void
oc_exporting_ask_path (gpointer parent, const char *name, OcPathChosen chosen)
{
  GtkFileChooserNative *chooser = gtk_file_chooser_native_new (
      _ ("Export To"), parent, GTK_FILE_CHOOSER_ACTION_SAVE, _ ("_Save"), _ ("_Cancel"));
  Question *question = g_new0 (Question, 1);

  g_set_weak_pointer (&question->parent, parent);
  question->chosen = chosen;
  question->suffix = g_strdup (strrchr (name, '.'));

  if (last_folder != NULL)
    gtk_file_chooser_set_current_folder (GTK_FILE_CHOOSER (chooser), last_folder, NULL);
  gtk_file_chooser_set_current_name (GTK_FILE_CHOOSER (chooser), name);
  gtk_native_dialog_set_modal (GTK_NATIVE_DIALOG (chooser), TRUE);
  g_signal_connect (chooser, "response", G_CALLBACK (chooser_response_cb), question);
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (chooser));
}

typedef struct
{
  OcDocument *document;
  char *path;
  int *permille;
} Writing;

static void
writing_free (gpointer data)
{
  g_autofree Writing *writing = data;

  oc_document_unref (writing->document);
  g_free (writing->path);
  g_clear_pointer (&writing->permille, g_atomic_rc_box_release);
}

static void
progress_cb (double fraction, gpointer permille)
{
  g_atomic_int_set ((int *) permille, (int) (1000 * fraction));
}

static gpointer
write_file (OcJob *job, gpointer input, GError **error)
{
  const Writing *writing = input;
  gboolean written =
      oc_file_has_suffix (writing->path, ".gif")
          ? oc_animation_export (writing->document, writing->path, job,
                                 writing->permille ? progress_cb : NULL, writing->permille, error)
          : oc_export_to_file (writing->document, writing->path, job, error);

  return written ? g_strdup (writing->path) : NULL;
}

OcJob *
oc_exporting_write (const OcDocument *document, const char *path, int *out_permille, gpointer owner,
                    OcChoreDone done)
{
  static const OcChore chore = { OC_PRIORITY_REFINEMENT, write_file, writing_free, g_free };
  Writing writing = { oc_document_copy (document), g_strdup (path),
                      out_permille != NULL ? g_atomic_rc_box_acquire (out_permille) : NULL };

  return oc_chore_start (&chore, g_memdup2 (&writing, sizeof writing), owner, done);
}

void
oc_exporting_report_saved (OcWindow *window, const char *path)
{
  g_autofree char *name = g_filename_display_basename (path);
  g_autofree char *text = g_strdup_printf (_ ("Exported “%s”"), name);

  oc_window_toast (window, text);
}

void
oc_exporting_report_failure (gpointer parent, const GError *error)
{
  g_autofree char *message = g_utf8_make_valid (error->message, -1);
  GtkWidget *dialog = adw_message_dialog_new (parent, _ ("Could Not Export"), message);

  adw_message_dialog_add_response (ADW_MESSAGE_DIALOG (dialog), "close", _ ("_Close"));
  adw_message_dialog_set_default_response (ADW_MESSAGE_DIALOG (dialog), "close");
  gtk_window_present (GTK_WINDOW (dialog));
}

GdkTexture *
oc_exporting_draw_texture (const OcFigure *figure, GError **error)
{
  cairo_surface_t *image = oc_figure_draw_image (figure, error);

  return image != NULL ? oc_texture_new_take (image) : NULL;
}
