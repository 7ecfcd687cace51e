#pragma once

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* GTK 4.8's text view can change its adjustments after a frame has been laid out, and its
 * scrollbars then miss that frame, with a warning. This makes the scrollbars of each text view at
 * or below
 * @widget follow between frames instead. */
void oc_scrollbars_defer (GtkWidget *widget);

G_END_DECLS
