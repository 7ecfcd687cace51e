#pragma once

#include "app/oc-plot.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* Signal:
 *   gboolean "open-request" (OcDocument *document)
 *     @document is about to replace the work on show. A handler that wants to ask first takes a
 *     reference, returns TRUE, and calls oc_session_replace() if the user agrees. */
#define OC_TYPE_WINDOW (oc_window_get_type ())
G_DECLARE_FINAL_TYPE (OcWindow, oc_window, OC, WINDOW, AdwApplicationWindow)

OcWindow *oc_window_new (GtkApplication *application, OcDocument *document);
OcSession *oc_window_get_session (OcWindow *self);

/* Shows a built-in model, a paper's figure or a file, by way of "open-request". */
void oc_window_open_document (OcWindow *self, OcDocument *document);

/* For the title; NULL while the work has no file. */
void oc_window_set_file_name (OcWindow *self, const char *display_name);

/* @text is plain text, not markup. */
void oc_window_toast (OcWindow *self, const char *text);
void oc_window_add_toast (OcWindow *self, AdwToast *toast);

/* A bar across the window, under the header. It shows and hides itself. */
void oc_window_add_banner (OcWindow *self, GtkWidget *banner);

/* The editor takes the place of the typeset equations, above the sliders, while the boolean
 * action "win.edit-model" is on. It is given the focus when it appears. */
void oc_window_set_editor (OcWindow *self, GtkWidget *editor);

/* A widget between the equations and the sliders. It shows and hides itself. */
void oc_window_add_model_control (OcWindow *self, GtkWidget *control);

/* The plot that was last focused or clicked, or else the first on show; NULL if there is none. */
OcPlot *oc_window_get_current_plot (OcWindow *self);

/* Of OcPlot, borrowed: those on show, in reading order. */
GPtrArray *oc_window_list_plots (OcWindow *self);

G_END_DECLS
