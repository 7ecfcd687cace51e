#pragma once

#include "app/compute/oc-picture.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* For the benchmark and the tests. With ORBITSCOPE_TRACE set, the window prints a line for each
 * pointer event, frame and new picture, with monotonic times in microseconds:
 *
 *   input SENT HANDLED
 *   picture ID ASKED PAINTED FINAL
 *   frame PAINTED */

/* Call it once @window is realized. */
void oc_trace_window (GtkWidget *window);

/* @picture goes into the frame that is being painted. */
void oc_trace_picture (const char *panel_id, const OcPicture *picture);

G_END_DECLS
