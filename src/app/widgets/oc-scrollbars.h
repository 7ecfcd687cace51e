#pragma once

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* GTK 4.8's text view can change its adjustments after a frame has been laid out, and its
 * scrollbars then miss that frame, with a warning. This makes the scrollbars of @view follow
 * between frames instead. */
void oc_scrollbars_defer (GtkScrollable *view);

G_END_DECLS
