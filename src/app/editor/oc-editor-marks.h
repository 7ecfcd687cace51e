#pragma once

/* What the editor shows besides its text: colours, underlines, and the line that explains them. */

#include "model/language/oc-model.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* @buffer is a GtkSourceBuffer. */
void oc_editor_marks_install (GtkTextBuffer *buffer);
void oc_editor_marks_highlight (GtkTextBuffer *buffer, OcLanguage language);

/* Each takes the place of what was marked before. In @status, a line's number is a link. */
void oc_editor_marks_show_problem (GtkTextBuffer *buffer, GtkLabel *status,
                                   const OcDiagnostic *problem, gboolean has_plots);
void oc_editor_marks_show_warnings (GtkTextBuffer *buffer, GtkLabel *status, const OcModel *model);

/* Follows such a link. */
void oc_editor_marks_go_to (GtkTextView *view, const char *place);

G_END_DECLS
