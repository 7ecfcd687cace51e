/* To cancel on every motion event would show nothing until the drag ends. So a first pass is left
 * to finish, the requests that came meanwhile are dropped, and the newest is started. Refinement
 * begins when the hand rests, and ends the moment that it moves. */

#include "app/compute/oc-view-scheduler.h"

#include "app/widgets/oc-widgets.h"

#define LIVE_REST_MS 70
#define PATIENT_REST_MS 150
#define PROGRESS_INTERVAL_MS 100
#define NEXT_FRAME_MS 20
#define SLOW_PASS_US (28 * G_TIME_SPAN_MILLISECOND)
#define LONG_WORK_US (350 * G_TIME_SPAN_MILLISECOND)

struct _OcViewScheduler
{
  GObject parent_instance;

  OcViewSchedulerPace pace;
  OcOrder wanted;  /* none while paused */
  OcOrder started; /* the last that was computed, or is being */
  gboolean finished;
  OcPicture *picture;
  GError *error;

  OcViewJob *run;
  gint64 run_began;
  gboolean owes_first_pass;
  gint64 first_pass_time; /* how long the last one took */
  OcViewJob *repaint;

  guint rest_source; /* set while the hand moves */
  guint progress_source;

  OcView *undrawn; /* the run's, whose picture is to be in the present frame */
  gint64 caught_up_at;
  gint64 frame_deadline; /* 0 unless the present frame is yet to wait for a picture */
  guint news_source;     /* set while a new picture waits for the next frame */
};

static guint updated_signal;
static guint found_signal;
static guint progress_signal;

/* Schedulers that work at rest, such as the marks of a hundred sliders. The first has the turn. */
static GQueue turns = G_QUEUE_INIT;

G_DEFINE_FINAL_TYPE (OcViewScheduler, oc_view_scheduler, G_TYPE_OBJECT)

static void dispatch (OcViewScheduler *self);

static gboolean
take_turn (OcViewScheduler *self)
{
  if (g_queue_find (&turns, self) == NULL)
    g_queue_push_tail (&turns, self);
  return g_queue_peek_head (&turns) == self;
}

static gboolean
next_turn_cb (gpointer unused)
{
  if (turns.length > 0)
    dispatch (g_queue_peek_head (&turns));
  return G_SOURCE_REMOVE;
}

static void
give_up_turn (OcViewScheduler *self)
{
  if (g_queue_remove (&turns, self) && turns.length > 0)
    g_idle_add_full (G_PRIORITY_DEFAULT, next_turn_cb, NULL, NULL);
}

static void
stop_run (OcViewScheduler *self)
{
  self->undrawn = NULL;
  g_clear_pointer (&self->run, oc_view_job_free);
  g_clear_handle_id (&self->progress_source, g_source_remove);
  self->owes_first_pass = FALSE;
  give_up_turn (self);
}

static gboolean
is_long_work (OcViewScheduler *self)
{
  return self->run != NULL && g_get_monotonic_time () - self->run_began > LONG_WORK_US;
}

static void
show_picture (OcViewScheduler *self, OcPicture *picture)
{
  g_clear_pointer (&self->repaint, oc_view_job_free);
  g_clear_pointer (&self->picture, oc_picture_free);
  self->picture = picture;
}

static void
announce (gpointer data)
{
  OcViewScheduler *self = data;

  g_clear_handle_id (&self->news_source, g_source_remove);
  g_signal_emit (self, updated_signal, 0);
  g_signal_emit (self, progress_signal, 0);
}

/* In a drag, news waits for the frame of the next motion. A frame of its own could begin just
 * before GTK hands that motion over, and would hold it up. */
static void
announce_with_frame (OcViewScheduler *self)
{
  if (g_get_monotonic_time () > self->caught_up_at + NEXT_FRAME_MS * G_TIME_SPAN_MILLISECOND)
    announce (self);
  else if (self->news_source == 0)
    self->news_source = g_timeout_add_once (NEXT_FRAME_MS, announce, self);
}

static void
collect_run (gpointer data)
{
  OcViewScheduler *self = data;
  g_autoptr (GError) error = NULL;
  gboolean ended;
  OcPicture *picture = oc_view_job_collect (self->run, &ended, &error);

  if (picture == NULL && !ended)
    return;
  if (self->owes_first_pass)
    self->first_pass_time = g_get_monotonic_time () - self->run_began;
  self->owes_first_pass = FALSE;
  self->finished = picture == NULL || oc_view_is_final (picture->view);
  show_picture (self, picture);
  g_clear_error (&self->error);
  self->error = g_steal_pointer (&error);
  if (ended)
    stop_run (self);

  dispatch (self);
  announce_with_frame (self);
}

static void
collect_repaint (gpointer data)
{
  OcViewScheduler *self = data;
  gboolean ended;

  show_picture (self, oc_view_job_collect (self->repaint, &ended, NULL));
  dispatch (self);
  announce_with_frame (self);
}

static gboolean
progress_cb (gpointer data)
{
  OcViewScheduler *self = data;

  if (is_long_work (self))
    {
      dispatch (self);
      g_signal_emit (self, progress_signal, 0);
    }
  return G_SOURCE_CONTINUE;
}

static void
start_run (OcViewScheduler *self, OcPasses passes)
{
  OcPriority priority = OC_PRIORITY_MARKS;

  if (self->pace == OC_PACE_LIVE)
    priority = MAX (oc_view_get_priority (self->wanted.panel),
                    self->wanted.sibling != NULL ? OC_PRIORITY_DIAGRAM : OC_PRIORITY_PORTRAIT);
  else if (self->rest_source == 0 && take_turn (self))
    passes = MAX (passes, OC_PASSES_LAST);
  else
    return;

  oc_order_set (&self->started, &self->wanted);
  self->finished = FALSE;
  self->owes_first_pass = passes < OC_PASSES_LAST;
  self->run_began = g_get_monotonic_time ();
  self->run =
      oc_view_job_start (&self->started, self->picture, passes, priority, collect_run, self);
  self->progress_source = g_timeout_add (PROGRESS_INTERVAL_MS, progress_cb, self);
}

/* It is not worth the wait if it is for another model, or if it is slow and the hand has stopped.
 */
static gboolean
should_finish_first_pass (OcViewScheduler *self)
{
  return self->owes_first_pass
         && self->started.document->setup.model == self->wanted.document->setup.model
         && (self->rest_source != 0 || !is_long_work (self));
}

static gboolean
owes_names (OcViewScheduler *self)
{
  return self->run == NULL && self->finished && !self->wanted.dragging && self->picture != NULL
         && oc_view_has_old_names (self->picture->view, self->wanted.document, self->wanted.panel);
}

static void
dispatch (OcViewScheduler *self)
{
  gboolean resting = self->rest_source == 0;

  if (self->wanted.document == NULL)
    return;

  if (oc_order_is_outdated (&self->started, &self->wanted))
    {
      if (should_finish_first_pass (self))
        return;
      if (self->run != NULL || !resting)
        stop_run (self);
      start_run (self, resting ? OC_PASSES_ALL : OC_PASSES_FIRST);
    }
  else if (self->run == NULL && !self->finished && resting)
    start_run (self, OC_PASSES_ALL);
  else if (self->run == NULL && self->finished && self->started.dragging && !self->wanted.dragging
           && self->picture != NULL && oc_view_is_holding_axes (self->picture->view))
    start_run (self, OC_PASSES_LAST);
  else if (owes_names (self))
    start_run (self, OC_PASSES_NAMES);
  else if (self->repaint == NULL && !self->owes_first_pass && self->picture != NULL
           && !oc_picture_suits (self->picture, &self->wanted.canvas))
    self->repaint = oc_view_job_start (&self->wanted, self->picture, OC_PASSES_NONE,
                                       OC_PRIORITY_PORTRAIT, collect_repaint, self);

  if (self->run == NULL && self->finished && !oc_order_is_outdated (&self->started, &self->wanted)
      && !owes_names (self))
    give_up_turn (self);
}

static void
rest_cb (gpointer data)
{
  OcViewScheduler *self = data;

  self->rest_source = 0;
  dispatch (self);
}

static void
oc_view_scheduler_dispose (GObject *object)
{
  OcViewScheduler *self = OC_VIEW_SCHEDULER (object);

  oc_view_scheduler_pause (self);
  g_clear_handle_id (&self->news_source, g_source_remove);
  oc_order_clear (&self->started);
  show_picture (self, NULL);
  g_clear_error (&self->error);
  G_OBJECT_CLASS (oc_view_scheduler_parent_class)->dispose (object);
}

static void
oc_view_scheduler_class_init (OcViewSchedulerClass *klass)
{
  G_OBJECT_CLASS (klass)->dispose = oc_view_scheduler_dispose;

  updated_signal = oc_signal_new (klass, "updated");
  found_signal = oc_signal_new (klass, "found");
  progress_signal = oc_signal_new (klass, "progress");
}

static void
oc_view_scheduler_init (OcViewScheduler *self)
{
}

OcViewScheduler *
oc_view_scheduler_new (OcViewSchedulerPace pace)
{
  OcViewScheduler *self = g_object_new (OC_TYPE_VIEW_SCHEDULER, NULL);

  self->pace = pace;
  return self;
}

OcViewScheduler *
oc_view_scheduler_new_for_widget (OcViewSchedulerPace pace, gpointer widget)
{
  OcViewScheduler *self = oc_view_scheduler_new (pace);

  g_object_set_data_full (widget, "oc-view-scheduler", self, g_object_unref);
  g_signal_connect_swapped (widget, "unmap", G_CALLBACK (oc_view_scheduler_pause), self);
  return self;
}

/* Work at rest is not told of a drag, which may change no more than its names. */
static gboolean
moves_names (OcViewScheduler *self, const OcOrder *order)
{
  return self->pace == OC_PACE_AT_REST && order->document != self->wanted.document
         && self->picture != NULL
         && oc_view_has_old_names (self->picture->view, order->document, order->panel);
}

void
oc_view_scheduler_request (OcViewScheduler *self, const OcOrder *order)
{
  gboolean moved = oc_order_is_outdated (&self->wanted, order);
  gboolean resized = self->wanted.document != NULL
                     && !oc_canvas_has_same_pixels (&self->wanted.canvas, &order->canvas);
  gint64 asked_at = moved ? g_get_monotonic_time () : self->wanted.asked_at;
  gboolean live = self->pace == OC_PACE_LIVE;
  gboolean stirred = moved || moves_names (self, order);

  if (stirred || (live && self->wanted.dragging && !order->dragging))
    g_clear_handle_id (&self->rest_source, g_source_remove);
  if (stirred && (order->dragging || resized || !live))
    self->rest_source = g_timeout_add_once (live ? LIVE_REST_MS : PATIENT_REST_MS, rest_cb, self);

  oc_order_set (&self->wanted, order);
  self->wanted.asked_at = asked_at;
  dispatch (self);
}

void
oc_view_scheduler_pause (OcViewScheduler *self)
{
  /* The picture may be of an earlier order, which must not pass for the one that was started. */
  if (!self->finished)
    oc_order_clear (&self->started);
  stop_run (self);
  g_clear_pointer (&self->repaint, oc_view_job_free);
  g_clear_handle_id (&self->rest_source, g_source_remove);
  oc_order_clear (&self->wanted);
}

/* A diagram would hold up the portrait, and so would a plot that is made from it. A slow
 * pass is frames behind anyway, and to wait for it would only hold up the slider. */
static gboolean
is_worth_waiting_for (OcViewScheduler *self, gint64 deadline)
{
  return self->owes_first_pass && self->started.sibling == NULL
         && oc_view_get_priority (self->started.panel) == OC_PRIORITY_PORTRAIT
         && self->first_pass_time <= SLOW_PASS_US
         && self->run_began + self->first_pass_time / 2 <= deadline;
}

static void
take_news (OcViewScheduler *self)
{
  self->frame_deadline = 0;
  if (self->run != NULL)
    collect_run (self);
  if (self->news_source != 0)
    announce (self);
}

void
oc_view_scheduler_catch_up (OcViewScheduler *self, gint64 deadline)
{
  self->caught_up_at = g_get_monotonic_time ();
  self->frame_deadline = is_worth_waiting_for (self, deadline) ? deadline : 0;
  if (self->frame_deadline != 0 && !g_signal_has_handler_pending (self, found_signal, 0, FALSE))
    return;
  if (self->frame_deadline != 0
      && (self->undrawn = oc_view_job_wait_for_view (self->run, deadline)) != NULL)
    g_signal_emit (self, found_signal, 0);
  else
    take_news (self);
}

void
oc_view_scheduler_finish_frame (OcViewScheduler *self)
{
  if (self->frame_deadline == 0)
    return;
  if (self->run != NULL)
    oc_view_job_wait (self->run, self->frame_deadline);
  take_news (self);
}

const OcPicture *
oc_view_scheduler_get_picture (OcViewScheduler *self)
{
  return self->picture;
}

OcView *
oc_view_scheduler_get_view (OcViewScheduler *self)
{
  return self->picture != NULL ? self->picture->view : NULL;
}

OcView *
oc_view_scheduler_get_newest_view (OcViewScheduler *self)
{
  return self->undrawn != NULL ? self->undrawn : oc_view_scheduler_get_view (self);
}

const GError *
oc_view_scheduler_get_error (OcViewScheduler *self)
{
  return self->error;
}

gboolean
oc_view_scheduler_is_stale (OcViewScheduler *self)
{
  OcView *view = oc_view_scheduler_get_view (self);

  return view == NULL || self->wanted.document == NULL
         || oc_view_is_stale (oc_view_get_document (view), oc_view_get_panel (view),
                              self->wanted.document, self->wanted.panel);
}

gboolean
oc_view_scheduler_is_busy (OcViewScheduler *self)
{
  return self->run != NULL || self->repaint != NULL || self->rest_source != 0
         || self->news_source != 0 || g_queue_find (&turns, self) != NULL;
}

double
oc_view_scheduler_get_progress (OcViewScheduler *self)
{
  return is_long_work (self) ? oc_view_job_get_progress (self->run) : -1;
}
