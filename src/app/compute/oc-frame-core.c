/* The core is held by an urgent job that only sleeps. */

#include "app/compute/oc-frame-core.h"

#include "eval/runtime/oc-job.h"

#define LAYOUT_US (4 * G_TIME_SPAN_MILLISECOND)

/* A slow frame must not starve the workers. */
#define LONGEST_FRAME_US (20 * G_TIME_SPAN_MILLISECOND)

static void
hold_core (OcJob *job, gpointer painted)
{
  g_async_queue_timeout_pop (painted, LONGEST_FRAME_US);
}

static void
hold_core_briefly (OcJob *job, gpointer unused)
{
  g_usleep (LAYOUT_US);
}

void
oc_frame_core_reserve_for_layout (void)
{
  g_autoptr (OcJob) job = oc_job_new (OC_PRIORITY_PORTRAIT);

  if (oc_job_get_n_threads () > 1)
    oc_job_start (job, hold_core_briefly, NULL, NULL);
}

static void
after_paint_cb (GdkFrameClock *clock, GAsyncQueue *painted)
{
  g_async_queue_push (painted, clock);
  g_signal_handlers_disconnect_by_func (clock, after_paint_cb, painted);
}

static void
unref_cb (gpointer painted, GClosure *closure)
{
  g_async_queue_unref (painted);
}

void
oc_frame_core_reserve (GdkFrameClock *clock)
{
  g_autoptr (OcJob) job = oc_job_new (OC_PRIORITY_PORTRAIT);
  GAsyncQueue *painted = g_async_queue_new ();

  oc_job_start (job, hold_core, g_async_queue_ref (painted), (GDestroyNotify) g_async_queue_unref);
  g_signal_connect_data (clock, "after-paint", G_CALLBACK (after_paint_cb), painted, unref_cb, 0);
}
