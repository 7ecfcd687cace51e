#pragma once

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* Keeps one core free of workers until @clock's present frame is painted. Else the system shares
 * the cores evenly, and the frame takes half as long again while a diagram is computed. */
void oc_frame_core_reserve (GdkFrameClock *clock);

/* The same for the few milliseconds from a motion to the end of its frame's layout. A slow first
 * pass then gets the core back while the frame waits for it. */
void oc_frame_core_reserve_for_layout (void);

G_END_DECLS
