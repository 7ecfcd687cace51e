#pragma once

#include "app/oc-plot.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* The main window: one session, with its sidebar, pages and inspector. */
#define OC_TYPE_WINDOW (oc_window_get_type ())
G_DECLARE_FINAL_TYPE (OcWindow, oc_window, OC, WINDOW, AdwApplicationWindow)

OcWindow *oc_window_new (GtkApplication *application, OcDocument *document);
OcSession *oc_window_get_session (OcWindow *self);

/* For the title; NULL while the work has no file. */
void oc_window_set_file_name (OcWindow *self, const char *display_name);

/* @text is plain text, not markup. */
void oc_window_toast (OcWindow *self, const char *text);

/* The same, with a @button for @action. */
void oc_window_offer (OcWindow *self, const char *text, const char *button, const char *action);

/* A bar across the window, under the header. It shows and hides itself. */
void oc_window_add_banner (OcWindow *self, GtkWidget *banner);

/* The plot that was last focused or clicked, or else the first on show; NULL if there is none. */
OcPlot *oc_window_get_current_plot (OcWindow *self);

/* Of OcPlot, borrowed: those on show, in reading order. */
GPtrArray *oc_window_list_plots (OcWindow *self);

G_END_DECLS
