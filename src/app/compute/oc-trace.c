#include "app/compute/oc-trace.h"

typedef struct
{
  char id[32];
  gint64 asked_at;
  gboolean final;
} Painted;

/* The pictures of the present frame; NULL unless tracing. */
static GArray *painted;

static gboolean
event_cb (GtkEventControllerLegacy *controller, GdkEvent *event, gpointer unused)
{
  gint64 now = g_get_monotonic_time ();

  /* An event bears the low 32 bits of the monotonic time in milliseconds. */
  guint32 age = (guint32) (now / G_TIME_SPAN_MILLISECOND) - gdk_event_get_time (event);

  if (gdk_event_get_event_type (event) == GDK_MOTION_NOTIFY && gdk_event_get_time (event) != 0)
    g_print ("input %" G_GINT64_FORMAT " %" G_GINT64_FORMAT "\n",
             now - age * G_TIME_SPAN_MILLISECOND, now);
  return GDK_EVENT_PROPAGATE;
}

static void
after_paint_cb (GdkFrameClock *clock, gpointer unused)
{
  gint64 now = g_get_monotonic_time ();

  for (guint i = 0; i < painted->len; i++)
    {
      const Painted *picture = &g_array_index (painted, Painted, i);

      g_print ("picture %s %" G_GINT64_FORMAT " %" G_GINT64_FORMAT " %d\n", picture->id,
               picture->asked_at, now, picture->final);
    }
  g_array_set_size (painted, 0);
  g_print ("frame %" G_GINT64_FORMAT "\n", now);
}

void
oc_trace_window (GtkWidget *window)
{
  GtkEventController *events;

  if (g_getenv ("ORBITSCOPE_TRACE") == NULL)
    return;
  if (painted == NULL)
    painted = g_array_new (FALSE, FALSE, sizeof (Painted));

  events = gtk_event_controller_legacy_new ();
  gtk_event_controller_set_propagation_phase (events, GTK_PHASE_CAPTURE);
  g_signal_connect (events, "event", G_CALLBACK (event_cb), NULL);
  gtk_widget_add_controller (window, events);
  g_signal_connect (gtk_widget_get_frame_clock (window), "after-paint", G_CALLBACK (after_paint_cb),
                    NULL);
}

void
oc_trace_picture (const char *panel_id, const OcPicture *picture)
{
  Painted entry = { .asked_at = picture->asked_at, .final = oc_view_is_final (picture->view) };

  if (painted == NULL)
    return;
  g_strlcpy (entry.id, panel_id, sizeof entry.id);
  g_array_append_val (painted, entry);
}
