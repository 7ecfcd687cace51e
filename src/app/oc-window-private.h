#pragma once

#include "app/oc-inspector.h"
#include "app/oc-pages.h"
#include "app/oc-sidebar.h"
#include "app/oc-window.h"

G_BEGIN_DECLS

struct _OcWindow
{
  AdwApplicationWindow parent_instance;

  GtkMenuButton *model_button;
  GtkLabel *model_title;
  GtkStackSwitcher *switcher;
  GMenu *recent_section;
  GtkBox *banners;
  AdwToastOverlay *toasts;
  GtkPaned *sidebar_paned;
  OcSidebar *sidebar;
  OcPages *pages;
  OcInspector *inspector;

  OcSession *session;
  char *file_name;
  OcPlot *current_plot; /* weak */
  AdwToast *last_toast; /* weak */
  gint64 toasted_at;
  gulong update_handler;

  /* What to go back to when a plot stops filling the window, and when editing ends. */
  gboolean is_filled;
  gboolean had_sidebar;
  gboolean had_inspector;
  int sidebar_width;
};

/* In oc-window-actions.c. */
void oc_window_add_actions (OcWindow *self);
void oc_window_update_actions (OcWindow *self);

G_END_DECLS
