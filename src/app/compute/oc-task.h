#pragma once

#include "eval/runtime/oc-job.h"

#include <glib-object.h>

G_BEGIN_DECLS

/* One piece of work on a worker thread, whose result comes back to the main thread. */
typedef struct
{
  OcPriority priority;
  gpointer (*run) (OcJob *job, gpointer input, GError **error); /* the result may be NULL */
  GDestroyNotify free_input;
  GDestroyNotify free_result; /* NULL if the result is the input, filled in */
} OcTask;

/* @result is lent, and is NULL if there is an @error. */
typedef void (*OcTaskDone) (gpointer owner, gpointer result, const GError *error);

/* Takes @input. @done is not called if the job, which the caller gets a reference to, is cancelled.
 * The end of the object @owner cancels it too. */
OcJob *oc_task_start (const OcTask *task, gpointer input, gpointer owner, OcTaskDone done);

/* Cancels and drops *@job, if there is one. */
void oc_task_abandon (OcJob **job);

G_END_DECLS
