#include "app/editor/oc-editor-marks.h"

#include "app/widgets/oc-widgets.h"

#include <adwaita.h>
#include <glib/gi18n-lib.h>
#include <gtksourceview/gtksource.h>

#define MAX_LISTED_WARNINGS 3

typedef struct
{
  const char *name; /* of its tag, and its style class */
  GdkRGBA colour;
} Severity;

static const Severity severity_error = { "error", { 0.88F, 0.11F, 0.14F, 1 } };
static const Severity severity_warning = { "warning", { 0.90F, 0.65F, 0.04F, 1 } };

static void
create_tag (GtkTextBuffer *buffer, const Severity *severity)
{
  GdkRGBA wash = severity->colour;

  wash.alpha = 0.18F;
  gtk_text_buffer_create_tag (buffer, severity->name, "underline", PANGO_UNDERLINE_ERROR,
                              "underline-rgba", &severity->colour, "background-rgba", &wash, NULL);
}

void
oc_editor_marks_install (GtkTextBuffer *buffer)
{
  create_tag (buffer, &severity_warning);
  create_tag (buffer, &severity_error);
}

static GtkSourceLanguageManager *
get_languages (void)
{
  static GtkSourceLanguageManager *languages;

  if (languages == NULL)
    {
      languages = gtk_source_language_manager_get_default ();
      gtk_source_language_manager_prepend_search_path (languages,
                                                       "resource://" OC_RESOURCE ("languages/"));
    }
  return languages;
}

void
oc_editor_marks_highlight (GtkTextBuffer *buffer, OcLanguage language)
{
  gboolean dark = adw_style_manager_get_dark (adw_style_manager_get_default ());
  GtkSourceStyleScheme *scheme = gtk_source_style_scheme_manager_get_scheme (
      gtk_source_style_scheme_manager_get_default (), dark ? "Adwaita-dark" : "Adwaita");
  const char *id = language == OC_LANGUAGE_XPPAUT ? "xppaut" : "orbitscope";

  gtk_source_buffer_set_style_scheme (GTK_SOURCE_BUFFER (buffer), scheme);
  gtk_source_buffer_set_language (GTK_SOURCE_BUFFER (buffer),
                                  gtk_source_language_manager_get_language (get_languages (), id));
}

static void
clear_marks (GtkTextBuffer *buffer)
{
  GtkTextIter start, end;

  gtk_text_buffer_get_bounds (buffer, &start, &end);
  gtk_text_buffer_remove_tag_by_name (buffer, severity_error.name, &start, &end);
  gtk_text_buffer_remove_tag_by_name (buffer, severity_warning.name, &start, &end);
}

/* Something missing at the end of a line is shown on the line's last character. */
static void
underline (GtkTextBuffer *buffer, const OcDiagnostic *diagnostic, const Severity *severity)
{
  GtkTextIter start, end;
  int line = diagnostic->line - 1;
  int offset = diagnostic->column - 1;

  gtk_text_buffer_get_iter_at_line_offset (buffer, &start, line, offset);
  gtk_text_buffer_get_iter_at_line_offset (buffer, &end, line, offset + diagnostic->length);
  if (gtk_text_iter_ends_line (&start) && !gtk_text_iter_starts_line (&start))
    gtk_text_iter_backward_char (&start);
  gtk_text_buffer_apply_tag_by_name (buffer, severity->name, &start, &end);
}

static void
explain (GString *markup, const OcDiagnostic *diagnostic)
{
  g_autofree char *line = g_strdup_printf (_ ("Line %u"), diagnostic->line);
  g_autofree char *entry = g_markup_printf_escaped (
      "<a href='%u:%u'>%s</a>: %s%s\n", diagnostic->line, diagnostic->column, line,
      diagnostic->message, g_str_has_suffix (diagnostic->message, "?") ? "" : ".");

  g_string_append (markup, entry);
}

/* @remark may be NULL, and so may @severity. */
static void
set_status (GtkLabel *status, GString *markup, const char *remark, const Severity *severity)
{
  g_autofree char *escaped = g_markup_escape_text (remark != NULL ? remark : "", -1);

  g_string_append (markup, escaped);
  gtk_label_set_markup (status, g_strchomp (markup->str));
  oc_widget_set_css_class (GTK_WIDGET (status), "error", severity == &severity_error);
  oc_widget_set_css_class (GTK_WIDGET (status), "secondary", severity == NULL);
}

void
oc_editor_marks_show_problem (GtkTextBuffer *buffer, GtkLabel *status, const OcDiagnostic *problem,
                              gboolean has_plots)
{
  g_autoptr (GString) markup = g_string_new (NULL);

  clear_marks (buffer);
  underline (buffer, problem, &severity_error);
  explain (markup, problem);
  set_status (status, markup,
              has_plots ? _ ("The plots show the last model that could be read.") : NULL,
              &severity_error);
}

void
oc_editor_marks_show_warnings (GtkTextBuffer *buffer, GtkLabel *status, const OcModel *model)
{
  g_autoptr (GString) markup = g_string_new (NULL);
  const char *remark = NULL;

  clear_marks (buffer);
  for (guint i = 0; i < model->n_warnings; i++)
    {
      underline (buffer, &model->warnings[i], &severity_warning);
      if (i < MAX_LISTED_WARNINGS)
        explain (markup, &model->warnings[i]);
    }
  if (model->n_warnings > MAX_LISTED_WARNINGS)
    remark = _ ("More warnings are underlined further down.");
  else if (model->n_warnings == 0)
    remark = model->id != NULL ? _ ("This is a copy: the built-in model stays as it is.")
                               : _ ("The plots follow as you type.");
  set_status (status, markup, remark, model->n_warnings > 0 ? &severity_warning : NULL);
}

void
oc_editor_marks_go_to (GtkTextView *view, const char *place)
{
  GtkTextBuffer *buffer = gtk_text_view_get_buffer (view);
  char *colon;
  int line = g_ascii_strtoll (place, &colon, 10);
  GtkTextIter at;

  gtk_text_buffer_get_iter_at_line_offset (buffer, &at, line - 1,
                                           g_ascii_strtoll (colon + 1, NULL, 10) - 1);
  gtk_text_buffer_place_cursor (buffer, &at);
  gtk_text_view_scroll_mark_onscreen (view, gtk_text_buffer_get_insert (buffer));
  gtk_widget_grab_focus (GTK_WIDGET (view));
}
