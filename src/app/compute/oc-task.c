#include "app/compute/oc-task.h"

typedef struct
{
  const OcTask *task;
  OcJob *job;
  GObject *owner; /* for the main thread only; NULL once it is gone */
  OcTaskDone done;
  gpointer input;
  gpointer result;
  GError *error;
} Errand;

static void
owner_gone_cb (gpointer data, GObject *owner)
{
  Errand *errand = data;

  errand->owner = NULL;
  oc_job_cancel (errand->job);
}

static gboolean
finish_cb (gpointer data)
{
  g_autofree Errand *errand = data;

  if (errand->owner != NULL)
    g_object_weak_unref (errand->owner, owner_gone_cb, errand);
  if (!oc_job_is_cancelled (errand->job))
    errand->done (errand->owner, errand->result, errand->error);

  if (errand->result != NULL && errand->task->free_result != NULL)
    errand->task->free_result (errand->result);
  errand->task->free_input (errand->input);
  g_clear_error (&errand->error);
  oc_job_unref (errand->job);
  return G_SOURCE_REMOVE;
}

static void
run_cb (OcJob *job, gpointer data)
{
  Errand *errand = data;

  if (!oc_job_is_cancelled (job))
    errand->result = errand->task->run (job, errand->input, &errand->error);

  /* At an idle priority, a spinner on a slow screen would hold the result back for ever. */
  g_idle_add_full (G_PRIORITY_DEFAULT, finish_cb, errand, NULL);
}

OcJob *
oc_task_start (const OcTask *task, gpointer input, gpointer owner, OcTaskDone done)
{
  Errand *errand = g_new (Errand, 1);
  OcJob *job = oc_job_new (task->priority);

  *errand = (Errand){ task, oc_job_ref (job), owner, done, input };
  g_object_weak_ref (owner, owner_gone_cb, errand);
  oc_job_start (job, run_cb, errand, NULL);
  return job;
}

void
oc_task_abandon (OcJob **job)
{
  if (*job != NULL)
    oc_job_cancel (*job);
  g_clear_pointer (job, oc_job_unref);
}
