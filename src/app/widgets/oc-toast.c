/* libadwaita 1.2 crashes if a toast has slid out before it has slid in, which happens when it is
 * dismissed while no frames are drawn. So a toast is reworded and never replaced, and its time
 * begins to run only in a frame that has seen it arrive. */

#include "app/widgets/oc-toast.h"

#define TOAST_KEY "oc-toast"
#define ARRIVAL_KEY "oc-arrival"
#define ARRIVAL_US (600 * G_TIME_SPAN_MILLISECOND)
#define SHOWN_SECONDS 5

static void
restart_timeout (AdwToastOverlay *overlay, AdwToast *toast)
{
  adw_toast_overlay_add_toast (overlay, g_object_ref (toast));
}

static gboolean
wait_for_arrival_cb (GtkWidget *overlay, GdkFrameClock *clock, gpointer toast)
{
  const gint64 *arrival = g_object_get_data (toast, ARRIVAL_KEY);

  if (toast != g_object_get_data (G_OBJECT (overlay), TOAST_KEY))
    return G_SOURCE_REMOVE;
  if (gdk_frame_clock_get_frame_time (clock) < *arrival)
    return G_SOURCE_CONTINUE;

  adw_toast_set_timeout (toast, SHOWN_SECONDS);
  restart_timeout (ADW_TOAST_OVERLAY (overlay), toast);
  return G_SOURCE_REMOVE;
}

static void
dismissed_cb (GObject *overlay)
{
  g_object_set_data (overlay, TOAST_KEY, NULL);
}

static AdwToast *
add_toast (AdwToastOverlay *overlay, const char *markup)
{
  AdwToast *toast = g_object_new (ADW_TYPE_TOAST, "title", markup, "timeout", 0, NULL);
  gint64 arrival = g_get_monotonic_time () + ARRIVAL_US;

  g_object_set_data_full (G_OBJECT (toast), ARRIVAL_KEY, g_memdup2 (&arrival, sizeof arrival),
                          g_free);
  g_object_set_data (G_OBJECT (overlay), TOAST_KEY, toast);
  g_signal_connect_object (toast, "dismissed", G_CALLBACK (dismissed_cb), overlay,
                           G_CONNECT_SWAPPED);
  gtk_widget_add_tick_callback (GTK_WIDGET (overlay), wait_for_arrival_cb, g_object_ref (toast),
                                g_object_unref);
  adw_toast_overlay_add_toast (overlay, toast);
  return toast;
}

void
oc_toast_show (AdwToastOverlay *overlay, const char *text, const char *button, const char *action)
{
  g_autofree char *markup = g_markup_escape_text (text, -1);
  AdwToast *toast = g_object_get_data (G_OBJECT (overlay), TOAST_KEY);

  if (toast != NULL)
    restart_timeout (overlay, toast);
  else
    toast = add_toast (overlay, markup);
  g_object_set (toast, "title", markup, "button-label", button, "action-name", action, NULL);
}
