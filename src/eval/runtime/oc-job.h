#pragma once

#include <glib.h>

G_BEGIN_DECLS

/* A piece of computing that can be cancelled, and that shares the cores by priority.
 *
 * An analysis is a plain blocking function that calls oc_job_continue() at least every 2 ms of
 * work. There it is suspended while more urgent work needs its core, and resumed later with its
 * stack intact. Everywhere, a NULL job is one that is never cancelled or suspended. A cancelled
 * analysis returns NULL or FALSE. */
typedef struct _OcJob OcJob;

typedef enum
{
  OC_PRIORITY_PORTRAIT, /* the most urgent */
  OC_PRIORITY_DIAGRAM,
  OC_PRIORITY_MARKS,
  OC_PRIORITY_REFINEMENT,
  OC_PRIORITY_BACKGROUND,
} OcPriority;

typedef void (*OcJobFunc) (OcJob *job, gpointer data);
typedef void (*OcJobItemFunc) (OcJob *job, guint item, guint worker, gpointer data);

OcJob *oc_job_new (OcPriority priority);
OcJob *oc_job_ref (OcJob *self);
void oc_job_unref (OcJob *self);

/* Runs @func on a worker thread, and then @destroy there. Both run even if the job is cancelled. */
void oc_job_start (OcJob *self, OcJobFunc func, gpointer data, GDestroyNotify destroy);

/* Blocks until every started job has ended. */
void oc_job_wait_for_all (void);

void oc_job_cancel (OcJob *self);
gboolean oc_job_is_cancelled (OcJob *self);
void oc_job_set_priority (OcJob *self, OcPriority priority);

/* The end of a slice. FALSE once the job is cancelled. A few nanoseconds when nothing waits. */
gboolean oc_job_continue (OcJob *self);

/* Calls @func once for each item, on all cores, and returns when all are done: FALSE if cancelled.
 * No two calls at a time have the same @worker, which is below oc_job_get_n_threads(): it is for
 * picking a workspace. Results must not depend on it. */
gboolean oc_job_for_each (OcJob *self, guint n_items, OcJobItemFunc func, gpointer data);

/* From 0 to 1, for people. oc_job_for_each() reports its own. */
void oc_job_set_progress (OcJob *self, double fraction);
double oc_job_get_progress (OcJob *self);

/* All cores by default. Set it only while nothing is being computed. */
void oc_job_set_n_threads (guint n_threads);
guint oc_job_get_n_threads (void);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OcJob, oc_job_unref)

G_END_DECLS
