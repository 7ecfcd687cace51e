#pragma once

#include "app/compute/oc-picture.h"

G_BEGIN_DECLS

/* What a view is wanted of. A zeroed order is none. */
typedef struct
{
  OcDocument *document;
  OcPanel *panel;
  OcView *sibling; /* or NULL; as in OcViewRequest */
  OcCanvas canvas;
  gboolean dragging;
  gint64 asked_at;
} OcOrder;

void oc_order_set (OcOrder *self, const OcOrder *other);
void oc_order_clear (OcOrder *self);

/* Whether what was computed for @self will not do for @wanted. */
gboolean oc_order_is_outdated (const OcOrder *self, const OcOrder *wanted);

typedef enum
{
  OC_PASSES_ALL,
  OC_PASSES_FIRST, /* the hand is moving: to refine would be wasted work */
  OC_PASSES_LAST,  /* a finished picture is on show: a coarse one would be a flicker */
  OC_PASSES_NAMES, /* the same, and only the names of the fixed points are out of date */
  OC_PASSES_NONE,  /* only draw the previous view again */
} OcPasses;

/* One order being carried out on a worker thread. These functions are for the main thread. */
typedef struct _OcViewJob OcViewJob;

/* Called on the main thread whenever there may be something to collect. */
typedef void (*OcViewJobFunc) (gpointer data);

/* @previous is the picture on show, or NULL. */
OcViewJob *oc_view_job_start (const OcOrder *order, const OcPicture *previous, OcPasses passes,
                              OcPriority priority, OcViewJobFunc func, gpointer data);

/* Cancels what is left of it. Its function is not called again. */
void oc_view_job_free (OcViewJob *self);

/* The newest picture that has not been collected, or NULL. */
OcPicture *oc_view_job_collect (OcViewJob *self, gboolean *out_ended, GError **error);

/* Blocks until there is something to collect, or until the monotonic time @deadline. */
void oc_view_job_wait (OcViewJob *self, gint64 deadline);

/* The same, but it returns early with a first pass that is still being drawn, which the job owns.
 * Otherwise NULL. */
OcView *oc_view_job_wait_for_view (OcViewJob *self, gint64 deadline);

double oc_view_job_get_progress (OcViewJob *self);

G_END_DECLS
