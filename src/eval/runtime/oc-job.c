/* Each job, and each helper of a parallel loop, has a thread of its own, but only as many run as
 * there are cores: the others wait in a queue ordered by priority.
 *
 * It uses pthreads rather than GLib's locks, whose futexes the thread sanitizer cannot see. */

#include "eval/runtime/oc-job.h"

#include "eval/runtime/oc-job-aside.h"
#include "eval/runtime/oc-job-stage.h"
#include "eval/runtime/oc-job-yield.h"
#include "model/base/oc-limits.h"
#include "platform/oc-platform.h"

#include <pthread.h>
#include <stdatomic.h>

#define SLICE_MICROSECONDS 2000
#define NOBODY_WAITS G_MAXINT

struct _OcJob
{
  atomic_int references;
  atomic_int priority;
  atomic_bool cancelled;

  /* Progress */
  _Atomic double stage_begin;
  _Atomic double stage_end;
  _Atomic double reached;
  _Atomic double shown;
};

typedef struct
{
  OcJob *job;
  OcJobFunc func;
  gpointer data;
  GDestroyNotify destroy;
} Task;

typedef struct
{
  OcJob *job;
  pthread_cond_t woken;
  gboolean granted;
} Waiter;

typedef struct
{
  OcJob *job;
  OcJobItemFunc func;
  gpointer data;
  guint n_items;
  gboolean counts; /* in the job's progress */
  atomic_uint next_item;
  atomic_uint n_done;
  atomic_uint next_worker;
  atomic_int references;
  guint n_helping; /* under the lock */
  pthread_cond_t helpers_done;
} Loop;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t task_queued = PTHREAD_COND_INITIALIZER;
static pthread_cond_t all_ended = PTHREAD_COND_INITIALIZER;
static GQueue tasks = G_QUEUE_INIT;
static GQueue waiters = G_QUEUE_INIT;
static guint n_idle_threads;
static guint n_unfinished_tasks;
static guint n_busy_cores;
static atomic_uint n_threads_set;
static atomic_int most_urgent_waiting = NOBODY_WAITS;

static _Thread_local OcJob *running; /* the job of this worker's task */
static _Thread_local gboolean holds_core;
static _Thread_local Loop *innermost; /* the loop whose item this thread is at */
static _Thread_local gint64 slice_end;

/* A cancelled job goes first: it needs a core only to free its memory. */
static int
urgency (OcJob *job)
{
  if (job == NULL || job->cancelled)
    return -1;
  return job->priority;
}

static GList *
most_urgent_waiter (void)
{
  GList *best = waiters.head;

  for (GList *link = waiters.head; link != NULL; link = link->next)
    if (urgency (((Waiter *) link->data)->job) < urgency (((Waiter *) best->data)->job))
      best = link;
  return best;
}

static void
grant_free_cores (void)
{
  GList *link;

  while ((link = most_urgent_waiter ()) != NULL && n_busy_cores < oc_job_get_n_threads ())
    {
      Waiter *waiter = link->data;

      g_queue_unlink (&waiters, link);
      n_busy_cores++;
      waiter->granted = TRUE;
      pthread_cond_signal (&waiter->woken);
    }
  most_urgent_waiting = link != NULL ? urgency (((Waiter *) link->data)->job) : NOBODY_WAITS;
}

/* With the lock held, as for release_core(). */
static void
acquire_core (OcJob *job)
{
  Waiter waiter = { job, PTHREAD_COND_INITIALIZER, FALSE };
  GList link = { &waiter, NULL, NULL };

  g_queue_push_tail_link (&waiters, &link);
  grant_free_cores ();
  while (!waiter.granted)
    pthread_cond_wait (&waiter.woken, &lock);
  pthread_cond_destroy (&waiter.woken);
  holds_core = TRUE;
  slice_end = g_get_monotonic_time () + SLICE_MICROSECONDS;
}

static void
release_core (void)
{
  holds_core = FALSE;
  n_busy_cores--;
  grant_free_cores ();
}

static void *
serve_tasks (void *unused)
{
  oc_platform_mark_as_worker ();
  pthread_mutex_lock (&lock);
  for (;;)
    {
      GList *link;
      Task *task;

      while ((link = g_queue_pop_head_link (&tasks)) == NULL)
        pthread_cond_wait (&task_queued, &lock);
      task = link->data;
      acquire_core (task->job);
      pthread_mutex_unlock (&lock);

      running = task->job;
      task->func (task->job, task->data);
      running = NULL;
      if (task->destroy != NULL)
        task->destroy (task->data);
      g_clear_pointer (&task->job, oc_job_unref);
      g_free (task);
      g_free (link);

      pthread_mutex_lock (&lock);
      release_core ();
      n_idle_threads++;
      if (--n_unfinished_tasks == 0)
        pthread_cond_broadcast (&all_ended);
    }
  return NULL;
}

static void
add_thread (void)
{
  /* Analyses keep matrices and rows of lanes on the stack. */
  const size_t stack_bytes = (size_t) 16 << 20;
  pthread_attr_t attributes;
  pthread_t thread;
  int status;

  pthread_attr_init (&attributes);
  pthread_attr_setstacksize (&attributes, stack_bytes);
  pthread_attr_setdetachstate (&attributes, PTHREAD_CREATE_DETACHED);
  status = pthread_create (&thread, &attributes, serve_tasks, NULL);
  if (status != 0)
    g_error ("Cannot start a worker thread: %s", g_strerror (status));
  pthread_attr_destroy (&attributes);
}

OcJob *
oc_job_new (OcPriority priority)
{
  OcJob *self = g_new0 (OcJob, 1);

  self->references = 1;
  self->priority = priority;
  self->stage_end = 1;
  return self;
}

OcJob *
oc_job_ref (OcJob *self)
{
  self->references++;
  return self;
}

void
oc_job_unref (OcJob *self)
{
  if (--self->references == 0)
    g_free (self);
}

void
oc_job_start (OcJob *self, OcJobFunc func, gpointer data, GDestroyNotify destroy)
{
  Task *task = g_new (Task, 1);
  GList *link = g_new0 (GList, 1);

  *task = (Task){ self != NULL ? oc_job_ref (self) : NULL, func, data, destroy };
  link->data = task;

  pthread_mutex_lock (&lock);
  g_queue_push_tail_link (&tasks, link);
  n_unfinished_tasks++;
  if (n_idle_threads > 0)
    n_idle_threads--;
  else
    add_thread ();
  pthread_cond_signal (&task_queued);
  pthread_mutex_unlock (&lock);
}

void
oc_job_wait_for_all (void)
{
  pthread_mutex_lock (&lock);
  while (n_unfinished_tasks > 0)
    pthread_cond_wait (&all_ended, &lock);
  pthread_mutex_unlock (&lock);
}

static void
reorder_waiters (void)
{
  pthread_mutex_lock (&lock);
  grant_free_cores ();
  pthread_mutex_unlock (&lock);
}

void
oc_job_cancel (OcJob *self)
{
  if (self == NULL)
    return;
  self->cancelled = TRUE;
  reorder_waiters ();
}

gboolean
oc_job_is_cancelled (OcJob *self)
{
  return self != NULL && self->cancelled;
}

void
oc_job_set_priority (OcJob *self, OcPriority priority)
{
  if (self == NULL)
    return;
  self->priority = priority;
  reorder_waiters ();
}

gboolean
oc_job_continue (OcJob *self)
{
  int waiting = atomic_load_explicit (&most_urgent_waiting, memory_order_relaxed);

  if (self == NULL)
    return TRUE;

  /* Jobs of one priority take turns. */
  if (holds_core && !self->cancelled && waiting <= self->priority
      && (waiting < self->priority || g_get_monotonic_time () > slice_end))
    {
      pthread_mutex_lock (&lock);
      release_core ();
      acquire_core (self);
      pthread_mutex_unlock (&lock);
    }
  return !self->cancelled;
}

void
oc_job_yield (void)
{
  oc_job_continue (running);
}

static void
loop_unref (gpointer data)
{
  Loop *loop = data;

  if (--loop->references > 0)
    return;
  pthread_cond_destroy (&loop->helpers_done);
  g_free (loop);
}

static void
move_within_stage (OcJob *self, double fraction)
{
  if (self != NULL && fraction > 0)
    atomic_store_explicit (&self->reached,
                           self->stage_begin
                               + MIN (fraction, 1) * (self->stage_end - self->stage_begin),
                           memory_order_relaxed);
}

static void
work_on_loop (Loop *loop)
{
  guint worker = loop->next_worker++;
  Loop *outer = innermost;
  guint item;

  innermost = loop;
  while (oc_job_continue (loop->job) && (item = loop->next_item++) < loop->n_items)
    {
      loop->func (loop->job, item, worker, loop->data);
      if (loop->counts)
        move_within_stage (loop->job, (double) ++loop->n_done / loop->n_items);
    }
  innermost = outer;
}

/* A helper that gets its core after the loop has ended finds no item, and touches nothing. */
static void
help_with_loop (OcJob *job, gpointer data)
{
  Loop *loop = data;

  pthread_mutex_lock (&lock);
  loop->n_helping++;
  pthread_mutex_unlock (&lock);

  work_on_loop (loop);

  pthread_mutex_lock (&lock);
  if (--loop->n_helping == 0)
    pthread_cond_signal (&loop->helpers_done);
  pthread_mutex_unlock (&lock);
}

static void
wait_for_helpers (Loop *loop)
{
  pthread_mutex_lock (&lock);
  if (loop->n_helping > 0)
    {
      gboolean lends_core = holds_core;

      if (lends_core)
        release_core ();
      while (loop->n_helping > 0)
        pthread_cond_wait (&loop->helpers_done, &lock);
      if (lends_core)
        acquire_core (loop->job);
    }
  pthread_mutex_unlock (&lock);
}

gboolean
oc_job_for_each (OcJob *self, guint n_items, OcJobItemFunc func, gpointer data)
{
  OC_JOB_STAGE (self, OC_USUAL_SHARE);
  guint n_workers = MIN (n_items, oc_job_get_n_threads ());
  Loop *loop;

  /* Until the loop round this one has run out of items, the cores are in use already. */
  if (innermost != NULL && innermost->next_item < innermost->n_items)
    {
      for (guint item = 0; item < n_items && oc_job_continue (self); item++)
        func (self, item, 0, data);
      return !oc_job_is_cancelled (self);
    }

  loop = g_new0 (Loop, 1);
  *loop = (Loop){ .job = self,
                  .func = func,
                  .data = data,
                  .n_items = n_items,
                  .counts = innermost == NULL,
                  .references = MAX (n_workers, 1),
                  .helpers_done = PTHREAD_COND_INITIALIZER };
  for (guint i = 1; i < n_workers; i++)
    oc_job_start (self, help_with_loop, loop, loop_unref);
  work_on_loop (loop);
  wait_for_helpers (loop);
  loop_unref (loop);
  return !oc_job_is_cancelled (self);
}

/* A loop of one item, which its owner comes to late. */
struct _OcJobAside
{
  Loop loop; /* first: freeing it frees all */
  OcJobFunc func;
  gpointer data;
};

static void
run_aside (OcJob *job, guint item, guint worker, gpointer data)
{
  const OcJobAside *self = data;

  self->func (job, self->data);
}

OcJobAside *
oc_job_aside_start (OcJob *job, OcJobFunc func, gpointer data)
{
  OcJobAside *self = g_new (OcJobAside, 1);

  *self = (OcJobAside){ { job, run_aside, self, .n_items = 1, .references = 2,
                          .helpers_done = PTHREAD_COND_INITIALIZER },
                        func,
                        data };
  oc_job_start (job, help_with_loop, &self->loop, loop_unref);
  return self;
}

void
oc_job_aside_finish (OcJobAside *self)
{
  work_on_loop (&self->loop);
  wait_for_helpers (&self->loop);
  loop_unref (&self->loop);
}

OcJobStage
oc_job_stage_begin (OcJob *job, double share)
{
  OcJobStage self = { NULL };

  if (job == NULL || innermost != NULL)
    return self;

  self = (OcJobStage){ job, job->stage_begin, job->stage_end };
  job->stage_begin = MIN (MAX (job->shown, job->reached), self.outer_end);
  job->stage_end = job->stage_begin + share * (self.outer_end - job->stage_begin);
  return self;
}

void
oc_job_stage_end (OcJobStage *self)
{
  if (self->job == NULL)
    return;
  self->job->reached = self->job->shown;
  self->job->stage_begin = self->outer_begin;
  self->job->stage_end = self->outer_end;
}

void
oc_job_set_progress (OcJob *self, double fraction)
{
  if (innermost == NULL)
    move_within_stage (self, fraction);
}

double
oc_job_get_progress (OcJob *self)
{
  double reached = self->reached, shown = self->shown;

  while (shown < reached && !atomic_compare_exchange_weak (&self->shown, &shown, reached))
    continue;
  return MAX (shown, reached);
}

void
oc_job_set_n_threads (guint n_threads)
{
  n_threads_set = CLAMP (n_threads, 1, OC_MAX_THREADS);
}

guint
oc_job_get_n_threads (void)
{
  if (n_threads_set == 0)
    oc_job_set_n_threads (oc_platform_count_cores ());
  return n_threads_set;
}
