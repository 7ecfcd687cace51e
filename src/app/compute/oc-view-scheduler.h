#pragma once

#include "app/compute/oc-view-job.h"

G_BEGIN_DECLS

/* Keeps the view of one panel up with the hand.
 *
 * Signals, none with arguments:
 *   "updated"   there is a new picture, or an error
 *   "found"     in a drag, there is a newest view, whose picture will follow within the frame
 *   "progress"  some ten times a second during long work, and when that ends */
#define OC_TYPE_VIEW_SCHEDULER (oc_view_scheduler_get_type ())
G_DECLARE_FINAL_TYPE (OcViewScheduler, oc_view_scheduler, OC, VIEW_SCHEDULER, GObject)

typedef enum
{
  OC_PACE_LIVE,    /* follows a drag */
  OC_PACE_AT_REST, /* waits until the hand rests, and then for its turn among others of its kind */
} OcViewSchedulerPace;

OcViewScheduler *oc_view_scheduler_new (OcViewSchedulerPace pace);

/* One that @widget owns, and that pauses as it leaves the screen. */
OcViewScheduler *oc_view_scheduler_new_for_widget (OcViewSchedulerPace pace, gpointer widget);

/* Says what is wanted now. It copies what it needs, and does nothing if nothing has changed. */
void oc_view_scheduler_request (OcViewScheduler *self, const OcOrder *order);

/* Drops all work until the next request. The picture stays. */
void oc_view_scheduler_pause (OcViewScheduler *self);

/* Call the first as each frame of a drag begins, and the second between its layout and its
 * painting. They wait for a quick first pass that is likely to come before the monotonic time
 * @deadline: the first for its findings, if anyone listens for those, and the second for its
 * picture. */
void oc_view_scheduler_catch_up (OcViewScheduler *self, gint64 deadline);
void oc_view_scheduler_finish_frame (OcViewScheduler *self);

/* Each is NULL while there is none. */
const OcPicture *oc_view_scheduler_get_picture (OcViewScheduler *self);
OcView *oc_view_scheduler_get_view (OcViewScheduler *self);
OcView *oc_view_scheduler_get_newest_view (OcViewScheduler *self); /* drawn or not */
const GError *oc_view_scheduler_get_error (OcViewScheduler *self);

/* Whether the view is missing, or is for other values than were last asked for. */
gboolean oc_view_scheduler_is_stale (OcViewScheduler *self);

/* Whether it has anything left to do. */
gboolean oc_view_scheduler_is_busy (OcViewScheduler *self);

/* From 0 to 1 during work that has gone on long enough to mention; otherwise negative. */
double oc_view_scheduler_get_progress (OcViewScheduler *self);

G_END_DECLS
