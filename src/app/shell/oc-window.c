#include "app/compute/oc-frame-core.h"
#include "app/compute/oc-trace.h"
#include "app/derive/oc-derive-actions.h"
#include "app/editor/oc-editor.h"
#include "app/editor/oc-populations.h"
#include "app/export/oc-export-actions.h"
#include "app/figures/oc-figure-actions.h"
#include "app/files/oc-files.h"
#include "app/files/oc-recent.h"
#include "app/plot/oc-card.h"
#include "app/shell/oc-window-private.h"
#include "app/state/oc-workspace.h"
#include "app/widgets/oc-toast.h"
#include "app/widgets/oc-widgets.h"

#include <glib/gi18n-lib.h>

/* The window opens on this share of a monitor, within these bounds. */
#define MONITOR_SHARE 0.85
#define LEAST_OPENING_WIDTH 1366
#define LEAST_OPENING_HEIGHT 768
#define WIDTH_FOR_INSPECTOR 1100

/* How long a frame waits for the pictures that answer its input, so as to show them at once. */
#define CATCH_UP_US (14 * G_TIME_SPAN_MILLISECOND)

static void host_init (OcHostInterface *interface);

G_DEFINE_FINAL_TYPE_WITH_CODE (OcWindow, oc_window, ADW_TYPE_APPLICATION_WINDOW,
                               G_IMPLEMENT_INTERFACE (OC_TYPE_HOST, host_init))

static void
offer (OcHost *self, const char *text, const char *button, const char *action)
{
  oc_toast_show (OC_WINDOW (self)->toasts, text, button, action);
}

static void
add_banner (OcHost *self, GtkWidget *banner)
{
  gtk_box_append (OC_WINDOW (self)->banners, banner);
}

static GPtrArray *
list_plots (OcHost *self)
{
  GPtrArray *plots = oc_pages_list_plots (OC_WINDOW (self)->pages);

  oc_widget_collect (GTK_WIDGET (OC_WINDOW (self)->inspector), OC_TYPE_PLOT, plots);
  return plots;
}

static GtkWidget *
get_current_plot (OcHost *self)
{
  GtkWidget *current = GTK_WIDGET (OC_WINDOW (self)->current_plot);
  g_autoptr (GPtrArray) plots = NULL;

  if (current != NULL && gtk_widget_get_mapped (current))
    return current;
  plots = list_plots (self);
  return plots->len > 0 ? plots->pdata[0] : NULL;
}

static void
host_init (OcHostInterface *interface)
{
  interface->offer = offer;
  interface->add_banner = add_banner;
  interface->get_current_plot = get_current_plot;
  interface->list_plots = list_plots;
}

static void
text_read_cb (OcSidebar *sidebar, OcEditor *editor)
{
  oc_sidebar_set_stale (sidebar, oc_editor_has_error (editor));
}

static OcPlot *
find_plot (OcWindow *self, const char *id)
{
  g_autoptr (GPtrArray) plots = oc_pages_list_plots (self->pages);

  for (guint i = 0; i < plots->len; i++)
    if (g_str_equal (oc_plot_get_panel_id (plots->pdata[i]), id))
      return plots->pdata[i];
  return NULL;
}

static void
fold (OcFold *self, gpointer panel, gboolean folded)
{
  if (folded == self->folded)
    return;
  if (folded)
    self->was_visible = gtk_widget_get_visible (panel);
  gtk_widget_set_visible (panel, !folded && (self->was_visible || gtk_widget_get_visible (panel)));
  self->folded = folded;
}

/* The side panels make way for a lecture, or a plot that fills the window. The inspector does so
 * for a figure too, whose panels have values of their own, and for the theory, which says the same
 * at length. */
static void
rearranged_cb (OcWindow *self)
{
  gboolean is_filled = oc_pages_is_filled (self->pages) || oc_window_is_lecturing (self);
  const char *page = gtk_stack_get_visible_child_name (oc_pages_get_stack (self->pages));
  GtkWidget *current = get_current_plot (OC_HOST (self));

  if (is_filled != self->sidebar_fold.folded && current != NULL)
    gtk_widget_grab_focus (current);
  fold (&self->sidebar_fold, self->sidebar, is_filled);
  fold (&self->inspector_fold, self->inspector,
        is_filled || g_str_equal (page, OC_PAGE_FIGURE) || g_str_equal (page, OC_PAGE_THEORY));
  oc_inspector_set_portrait (self->inspector, find_plot (self, OC_ID_PORTRAIT));
  oc_window_update_actions (self);
}

/* What a stand-in would show in the plots is not the user's model. */
static void
cover_if_unread (OcWindow *self)
{
  gboolean is_read = oc_document_find_unread (oc_session_get_document (self->session)) < 0;

  if (is_read == gtk_widget_get_visible (self->results))
    return;
  gtk_widget_set_visible (self->results, is_read);
  gtk_widget_set_visible (self->unread_page, !is_read);
  gtk_widget_set_sensitive (GTK_WIDGET (self->switcher), is_read);
  oc_window_enable_results (self, is_read);
  if (is_read)
    rearranged_cb (self);
}

static void
show_heading (OcWindow *self)
{
  g_autofree char *heading = oc_files_dup_title (OC_HOST (self));

  if (!g_str_equal (heading, gtk_label_get_text (self->model_title)))
    gtk_label_set_text (self->model_title, heading);
  oc_text_keep_legible (GTK_WIDGET (self->model_title));
}

/* Connected before any widget, so that they never see a document without their panels. */
static void
session_changed_cb (OcWindow *self)
{
  if (!oc_workspace_is_prepared (oc_session_get_document (self->session)))
    {
      g_autoptr (OcDocument) draft = oc_session_draft (self->session);

      oc_workspace_prepare (draft);
      oc_session_amend (self->session, draft);
    }
  show_heading (self);
  if (self->editor != NULL)
    cover_if_unread (self);
  oc_window_update_actions (self);
}

static void
session_replaced_cb (OcWindow *self)
{
  session_changed_cb (self);
  oc_pages_fill (self->pages, NULL);
}

/* GTK 4.8 leaves the focus in a menu that was closed from a submenu, and a page that comes back may
 * return it to a closed popover. Every key would then be dropped. */
static gboolean
rescue_focus_cb (gpointer window)
{
  GtkWidget *widget = gtk_root_get_focus (window);

  if (widget == NULL || gtk_widget_get_mapped (widget))
    return G_SOURCE_REMOVE;

  while (widget != NULL && !(gtk_widget_get_mapped (widget) && gtk_widget_grab_focus (widget)))
    widget = gtk_widget_get_parent (widget);
  return G_SOURCE_REMOVE;
}

static void
focus_moved_cb (OcWindow *self)
{
  GtkWidget *widget = gtk_root_get_focus (GTK_ROOT (self));

  if (widget != NULL && gtk_widget_get_ancestor (widget, GTK_TYPE_POPOVER) != NULL)
    g_idle_add_full (G_PRIORITY_HIGH, rescue_focus_cb, g_object_ref (self), g_object_unref);

  while (widget != NULL && !OC_IS_PLOT (widget) && !OC_IS_CARD (widget))
    widget = gtk_widget_get_parent (widget);
  if (widget != NULL && !oc_pages_is_filled (self->pages))
    g_set_weak_pointer (&self->current_plot, OC_IS_CARD (widget)
                                                 ? oc_card_get_plot (OC_CARD (widget))
                                                 : OC_PLOT (widget));
}

/* Without this, a picture that takes 3 ms would miss the frame of its input and wait for the next.
 */
static void
frame_update_cb (OcWindow *self, GdkFrameClock *clock)
{
  gint64 deadline = g_get_monotonic_time () + CATCH_UP_US;
  g_autoptr (GPtrArray) plots = NULL;

  if (!oc_session_is_dragging (self->session))
    return;
  plots = list_plots (OC_HOST (self));
  for (guint i = 0; i < plots->len; i++)
    oc_view_scheduler_catch_up (oc_plot_get_scheduler (plots->pdata[i]), deadline);
  gdk_frame_clock_request_phase (clock, GDK_FRAME_CLOCK_PHASE_LAYOUT);
}

static void
frame_layout_cb (OcWindow *self, GdkFrameClock *clock)
{
  g_autoptr (GPtrArray) plots = NULL;

  if (!oc_session_is_dragging (self->session))
    return;
  plots = list_plots (OC_HOST (self));
  for (guint i = 0; i < plots->len; i++)
    oc_view_scheduler_finish_frame (oc_plot_get_scheduler (plots->pdata[i]));
  oc_frame_core_reserve (clock);
}

static void
oc_window_realize (GtkWidget *widget)
{
  GTK_WIDGET_CLASS (oc_window_parent_class)->realize (widget);
  g_signal_connect_object (gtk_widget_get_frame_clock (widget), "update",
                           G_CALLBACK (frame_update_cb), widget,
                           G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  g_signal_connect_object (gtk_widget_get_frame_clock (widget), "layout",
                           G_CALLBACK (frame_layout_cb), widget,
                           G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  oc_trace_window (widget);
}

/* In a drag the workers are set going before the controls are brought up to date. The update phase
 * is for frame_update_cb(): input alone does not give a frame one. */
static void
hurry_plots (OcWindow *self)
{
  GdkFrameClock *clock = gtk_widget_get_frame_clock (GTK_WIDGET (self));
  g_autoptr (GPtrArray) plots = NULL;

  if (clock == NULL || !oc_session_is_dragging (self->session))
    return;
  oc_frame_core_reserve_for_layout ();
  plots = oc_pages_list_plots (self->pages);
  for (guint i = 0; i < plots->len; i++)
    oc_plot_request_picture (plots->pdata[i]);
  gdk_frame_clock_request_phase (clock, GDK_FRAME_CLOCK_PHASE_UPDATE);
}

static void
fit_to_monitor (OcWindow *self)
{
  GListModel *monitors = gdk_display_get_monitors (gtk_widget_get_display (GTK_WIDGET (self)));
  g_autoptr (GdkMonitor) monitor = g_list_model_get_item (monitors, 0);
  GdkRectangle screen = { 0, 0, LEAST_OPENING_WIDTH, LEAST_OPENING_HEIGHT };
  int width, height;

  if (monitor != NULL)
    gdk_monitor_get_geometry (monitor, &screen);
  width = MAX (LEAST_OPENING_WIDTH, MONITOR_SHARE * screen.width);
  height = MAX (LEAST_OPENING_HEIGHT, MONITOR_SHARE * screen.height);
  gtk_window_set_default_size (GTK_WINDOW (self), MIN (width, screen.width),
                               MIN (height, screen.height));
  if (screen.width <= LEAST_OPENING_WIDTH || screen.height <= LEAST_OPENING_HEIGHT)
    gtk_window_maximize (GTK_WINDOW (self));
  gtk_widget_set_visible (GTK_WIDGET (self->inspector), screen.width >= WIDTH_FOR_INSPECTOR);
  oc_window_use_memory (self, screen);
}

static void
oc_window_dispose (GObject *object)
{
  OcWindow *self = OC_WINDOW (object);

  g_clear_weak_pointer (&self->current_plot);
  if (self->session != NULL)
    g_signal_handlers_disconnect_by_data (self->session, self);
  g_signal_handlers_disconnect_by_func (self, focus_moved_cb, NULL);
  G_OBJECT_CLASS (oc_window_parent_class)->dispose (object);
}

static void
oc_window_class_init (OcWindowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = oc_window_dispose;
  widget_class->realize = oc_window_realize;

  g_type_ensure (OC_TYPE_INSPECTOR);
  g_type_ensure (OC_TYPE_PAGES);
  g_type_ensure (OC_TYPE_SIDEBAR);
  gtk_widget_class_set_template_from_resource (widget_class, OC_RESOURCE ("window.ui"));
  gtk_widget_class_bind_template_child (widget_class, OcWindow, model_button);
  gtk_widget_class_bind_template_child (widget_class, OcWindow, model_title);
  gtk_widget_class_bind_template_child (widget_class, OcWindow, switcher);
  gtk_widget_class_bind_template_child (widget_class, OcWindow, recent_menu);
  gtk_widget_class_bind_template_child (widget_class, OcWindow, banners);
  gtk_widget_class_bind_template_child (widget_class, OcWindow, toasts);
  gtk_widget_class_bind_template_child (widget_class, OcWindow, sidebar_paned);
  gtk_widget_class_bind_template_child (widget_class, OcWindow, sidebar);
  gtk_widget_class_bind_template_child (widget_class, OcWindow, results);
  gtk_widget_class_bind_template_child (widget_class, OcWindow, unread_page);
  gtk_widget_class_bind_template_child (widget_class, OcWindow, pages);
  gtk_widget_class_bind_template_child (widget_class, OcWindow, inspector);
  gtk_widget_class_bind_template_child (widget_class, OcWindow, lecture_bin);
  gtk_widget_class_bind_template_callback (widget_class, rearranged_cb);
}

static void
oc_window_init (OcWindow *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_stack_switcher_set_stack (self->switcher, oc_pages_get_stack (self->pages));
  g_signal_connect (self, "map", G_CALLBACK (rearranged_cb), NULL);
  g_signal_connect (self, "notify::focus-widget", G_CALLBACK (focus_moved_cb), NULL);
}

OcWindow *
oc_window_new (GtkApplication *application, OcDocument *document)
{
  OcWindow *self = g_object_new (OC_TYPE_WINDOW, "application", application, NULL);

  self->session = oc_session_new_for_window (document, self);
  oc_window_add_actions (self);
  oc_export_actions_install (OC_HOST (self));
  g_signal_connect_swapped (self->session, "changed", G_CALLBACK (session_changed_cb), self);
  g_signal_connect_swapped (self->session, "changed", G_CALLBACK (hurry_plots), self);
  g_signal_connect_swapped (self->session, "replaced", G_CALLBACK (session_replaced_cb), self);
  session_changed_cb (self);
  fit_to_monitor (self);

  oc_figure_actions_install (OC_HOST (self));
  self->editor = GTK_WIDGET (oc_editor_new (OC_HOST (self)));
  oc_sidebar_set_editor (self->sidebar, self->editor);
  g_signal_connect_object (self->editor, "read", G_CALLBACK (text_read_cb), self->sidebar,
                           G_CONNECT_SWAPPED);
  cover_if_unread (self);
  oc_editor_start (OC_EDITOR (self->editor));
  oc_populations_install (OC_HOST (self));
  oc_files_install (OC_HOST (self));
  oc_derive_actions_install (OC_HOST (self));
  g_signal_connect (self, "notify::title", G_CALLBACK (show_heading), NULL);
  oc_recent_list_in (self->recent_menu);
  return self;
}
