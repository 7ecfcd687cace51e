#pragma once

#include "app/compute/oc-run.h"

G_BEGIN_DECLS

/* Keeps the view of one panel up with the hand.
 *
 * Signals, neither with arguments:
 *   "updated"   there is a new picture, or an error
 *   "progress"  some ten times a second during long work, and when that ends */
#define OC_TYPE_FEED (oc_feed_get_type ())
G_DECLARE_FINAL_TYPE (OcFeed, oc_feed, OC, FEED, GObject)

typedef enum
{
  OC_FEED_LIVE,    /* follows a drag */
  OC_FEED_AT_REST, /* waits until the hand rests, and then for its turn among others of its kind */
} OcFeedPace;

OcFeed *oc_feed_new (OcFeedPace pace);

/* Says what is wanted now. It copies what it needs, and does nothing if nothing has changed. */
void oc_feed_request (OcFeed *self, const OcOrder *order);

/* Drops all work until the next request. The picture stays. */
void oc_feed_pause (OcFeed *self);

/* Call it as each frame of a drag begins. It waits for a quick first pass that is likely to come
 * before the monotonic time @deadline. */
void oc_feed_catch_up (OcFeed *self, gint64 deadline);

/* Each is NULL while there is none. */
const OcPicture *oc_feed_get_picture (OcFeed *self);
OcView *oc_feed_get_view (OcFeed *self);
const GError *oc_feed_get_error (OcFeed *self);

/* Whether the view is missing, or is for other values than were last asked for. */
gboolean oc_feed_is_stale (OcFeed *self);

/* Whether it has anything left to do. */
gboolean oc_feed_is_busy (OcFeed *self);

/* From 0 to 1 during work that has gone on long enough to mention; otherwise negative. */
double oc_feed_get_progress (OcFeed *self);

G_END_DECLS
