#include "app/compute/oc-view-job.h"

#include "figure/views/oc-findings.h"

/* Before there is a picture to measure: the margins in font sizes, and a size for findings. */
#define GUESSED_MARGINS 5
#define MIN_DATA_PIXELS 32
#define UNDRAWN_PIXELS 400

struct _OcViewJob
{
  OcJob *job;
  OcOrder order;
  OcPasses passes;
  OcViewRequest request;

  OcViewJobFunc func; /* for the main thread only; NULL once the job is freed */
  gpointer data;

  GMutex lock; /* guards the rest, where the worker leaves its results */
  GCond posted;
  OcView *found; /* in a drag: the first pass, from before it is drawn */
  OcPicture *picture;
  GError *error;
  gboolean ended;
};

void
oc_order_set (OcOrder *self, const OcOrder *other)
{
  OcOrder copy = *other;

  copy.document = oc_document_ref (other->document);
  copy.panel = oc_panel_copy (other->panel);
  if (other->sibling != NULL)
    oc_view_ref (other->sibling);
  oc_order_clear (self);
  *self = copy;
}

void
oc_order_clear (OcOrder *self)
{
  g_clear_pointer (&self->document, oc_document_unref);
  g_clear_pointer (&self->panel, oc_panel_free);
  g_clear_pointer (&self->sibling, oc_view_unref);
}

static const OcPoints *
get_shared_points (const OcOrder *self)
{
  return self->sibling != NULL ? oc_view_get_findings (self->sibling)->points : NULL;
}

gboolean
oc_order_is_outdated (const OcOrder *self, const OcOrder *wanted)
{
  if (self->document == NULL || !oc_canvas_has_same_pixels (&self->canvas, &wanted->canvas)
      || get_shared_points (self) != get_shared_points (wanted))
    return TRUE;
  if (self->document == wanted->document && oc_panel_equal (self->panel, wanted->panel))
    return FALSE;
  return oc_view_is_stale (self->document, self->panel, wanted->document, wanted->panel);
}

static void
view_job_clear (gpointer data)
{
  OcViewJob *self = data;

  oc_job_unref (self->job);
  oc_order_clear (&self->order);
  g_clear_pointer (&self->request.previous, oc_view_unref);
  g_clear_pointer (&self->found, oc_view_unref);
  g_clear_pointer (&self->picture, oc_picture_free);
  g_clear_error (&self->error);
  g_mutex_clear (&self->lock);
  g_cond_clear (&self->posted);
}

static void
view_job_unref (gpointer data)
{
  g_atomic_rc_box_release_full (data, view_job_clear);
}

static gboolean
announce_cb (gpointer data)
{
  OcViewJob *self = data;

  if (self->func != NULL)
    self->func (self->data);
  return G_SOURCE_REMOVE;
}

/* Draws @view, if there is one, and leaves it for the main thread. Takes @error. */
static void
post (OcViewJob *self, OcView *view, gboolean ended, GError *error)
{
  OcPicture *picture = NULL;

  if (view != NULL && !oc_job_is_cancelled (self->job))
    picture = oc_picture_new (view, &self->order.canvas, self->order.asked_at);

  g_mutex_lock (&self->lock);
  if (picture != NULL)
    {
      g_clear_pointer (&self->picture, oc_picture_free);
      self->picture = picture;
    }
  self->ended = ended;
  self->error = error;
  g_cond_signal (&self->posted);
  g_mutex_unlock (&self->lock);

  g_idle_add_full (G_PRIORITY_DEFAULT, announce_cb, g_atomic_rc_box_acquire (self), view_job_unref);
}

static void
post_found (OcViewJob *self, OcView *view)
{
  g_mutex_lock (&self->lock);
  self->found = oc_view_ref (view);
  g_cond_signal (&self->posted);
  g_mutex_unlock (&self->lock);
}

static void
pass_cb (OcView *view, gpointer data)
{
  OcViewJob *self = data;

  if (self->passes >= OC_PASSES_LAST || oc_job_is_cancelled (self->job))
    return;
  if (self->passes == OC_PASSES_FIRST)
    post_found (self, view);
  post (self, view, self->passes == OC_PASSES_FIRST, NULL);
  if (self->passes == OC_PASSES_FIRST)
    oc_job_cancel (self->job);
}

static void
work (OcJob *job, gpointer data)
{
  OcViewJob *self = data;
  g_autoptr (OcView) view = NULL;
  g_autoptr (GError) error = NULL;

  if (oc_job_is_cancelled (job))
    return;
  if (self->passes == OC_PASSES_NONE)
    view = oc_view_ref (self->request.previous);
  else
    view = oc_view_compute (&self->request, job, &error);
  if (!oc_job_is_cancelled (job))
    post (self, view, TRUE, g_steal_pointer (&error));
}

static void
guess_data_size (const OcCanvas *canvas, const OcPicture *previous, OcViewRequest *request)
{
  double across = GUESSED_MARGINS * canvas->look.font_size;
  double down = across;

  request->width = request->height = UNDRAWN_PIXELS;
  if (canvas->width == 0)
    return;
  if (previous != NULL)
    {
      across = previous->canvas.width - previous->frame.area.width;
      down = previous->canvas.height - previous->frame.area.height;
    }
  request->width = MAX (MIN_DATA_PIXELS, (canvas->width - across) * canvas->look.scale);
  request->height = MAX (MIN_DATA_PIXELS, (canvas->height - down) * canvas->look.scale);
}

OcViewJob *
oc_view_job_start (const OcOrder *order, const OcPicture *previous, OcPasses passes,
                   OcPriority priority, OcViewJobFunc func, gpointer data)
{
  OcViewJob *self = g_atomic_rc_box_new0 (OcViewJob);

  self->job = oc_job_new (priority);
  self->passes = passes;
  self->func = func;
  self->data = data;
  g_mutex_init (&self->lock);
  g_cond_init (&self->posted);
  oc_order_set (&self->order, order);
  self->request = (OcViewRequest){
    .document = self->order.document,
    .panel = self->order.panel,
    .previous = previous != NULL ? oc_view_ref (previous->view) : NULL,
    .sibling = order->sibling,
    .hold_axes = order->dragging,
    .only_names = passes == OC_PASSES_NAMES,
    .on_pass = pass_cb,
    .pass_data = self,
  };
  guess_data_size (&order->canvas, previous, &self->request);

  oc_job_start (self->job, work, g_atomic_rc_box_acquire (self), view_job_unref);
  return self;
}

void
oc_view_job_free (OcViewJob *self)
{
  self->func = NULL;
  oc_job_cancel (self->job);
  view_job_unref (self);
}

OcPicture *
oc_view_job_collect (OcViewJob *self, gboolean *out_ended, GError **error)
{
  OcPicture *picture;

  g_mutex_lock (&self->lock);
  picture = g_steal_pointer (&self->picture);
  *out_ended = self->ended;
  if (self->error != NULL)
    g_propagate_error (error, g_steal_pointer (&self->error));
  g_mutex_unlock (&self->lock);
  return picture;
}

OcView *
oc_view_job_wait_for_view (OcViewJob *self, gint64 deadline)
{
  OcView *undrawn;

  g_mutex_lock (&self->lock);
  while (self->found == NULL && self->picture == NULL && !self->ended)
    if (!g_cond_wait_until (&self->posted, &self->lock, deadline))
      break;
  undrawn = self->ended ? NULL : self->found;
  g_mutex_unlock (&self->lock);
  return undrawn;
}

void
oc_view_job_wait (OcViewJob *self, gint64 deadline)
{
  g_mutex_lock (&self->lock);
  while (self->picture == NULL && !self->ended)
    if (!g_cond_wait_until (&self->posted, &self->lock, deadline))
      break;
  g_mutex_unlock (&self->lock);
}

double
oc_view_job_get_progress (OcViewJob *self)
{
  return oc_job_get_progress (self->job);
}
