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
  GDestroyNotify free_result;
} OcChore;

/* @result is lent, and is NULL if there is an @error. */
typedef void (*OcChoreDone) (gpointer owner, gpointer result, const GError *error);

/* Takes @input. @done is not called if the job, which the caller gets a reference to, is cancelled.
 * The end of the object @owner cancels it too. */
OcJob *oc_chore_start (const OcChore *chore, gpointer input, gpointer owner, OcChoreDone done);

/* Cancels and drops *@job, if there is one. */
void oc_chore_abandon (OcJob **job);

G_END_DECLS
