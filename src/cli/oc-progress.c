#include "cli/oc-progress.h"

#include <glib/gi18n-lib.h>
#include <unistd.h>

#define UPDATE_MICROSECONDS 400000
#define CLEAR_LINE "\r\033[K"

struct _OcProgress
{
  OcJob *job;
  GAsyncQueue *stop;
  GThread *thread;
};

static gpointer
show_progress (gpointer data)
{
  OcProgress *self = data;
  gboolean shown = FALSE;

  while (g_async_queue_timeout_pop (self->stop, UPDATE_MICROSECONDS) == NULL)
    {
      g_printerr (CLEAR_LINE "%s %d%%", _ ("Computing…"),
                  (int) (100 * oc_job_get_progress (self->job)));
      shown = TRUE;
    }
  if (shown)
    g_printerr (CLEAR_LINE);
  return NULL;
}

OcProgress *
oc_progress_new (OcJob *job)
{
  OcProgress *self;

  if (!isatty (STDERR_FILENO))
    return NULL;

  self = g_new0 (OcProgress, 1);
  self->job = oc_job_ref (job);
  self->stop = g_async_queue_new ();
  self->thread = g_thread_new ("progress", show_progress, self);
  return self;
}

void
oc_progress_free (OcProgress *self)
{
  g_async_queue_push (self->stop, self);
  g_thread_join (self->thread);
  g_async_queue_unref (self->stop);
  oc_job_unref (self->job);
  g_free (self);
}
