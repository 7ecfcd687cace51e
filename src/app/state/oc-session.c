#include "app/state/oc-session.h"

#include "app/widgets/oc-widgets.h"

#define MAX_UNDO_STEPS 500
#define NUDGE_PAUSE_MS 500
#define WINDOW_KEY "oc-session"
#define SAVED_KEY "oc-saved-revision"

/* An amended document keeps its revision, so it does not count as modified. */
typedef struct
{
  OcDocument *document;
  guint revision;
  GObject *work;
} State;

struct _OcSession
{
  GObject parent_instance;

  State *present;
  GQueue past;
  GQueue future;
  gconstpointer gesture; /* the session itself stands for any drag */
  guint pause_source;
  guint last_revision;
};

static guint changed_signal;
static guint leaving_signal;
static guint replaced_signal;

G_DEFINE_FINAL_TYPE (OcSession, oc_session, G_TYPE_OBJECT)

static State *
state_new (OcSession *self, OcDocument *document, GObject *work)
{
  State *state = g_new (State, 1);

  *state = (State){ oc_document_ref (document), ++self->last_revision, g_object_ref (work) };
  return state;
}

static void
mark_saved (const State *state)
{
  g_object_set_data (state->work, SAVED_KEY, GUINT_TO_POINTER (state->revision));
}

static State *
state_new_work (OcSession *self, OcDocument *document)
{
  g_autoptr (GObject) work = g_object_new (G_TYPE_OBJECT, NULL);
  State *state = state_new (self, document, work);

  mark_saved (state);
  return state;
}

static void
state_free (gpointer data)
{
  State *state = data;

  oc_document_unref (state->document);
  g_object_unref (state->work);
  g_free (state);
}

static void
oc_session_finalize (GObject *object)
{
  OcSession *self = OC_SESSION (object);

  g_queue_clear_full (&self->past, state_free);
  g_queue_clear_full (&self->future, state_free);
  g_clear_pointer (&self->present, state_free);
  g_clear_handle_id (&self->pause_source, g_source_remove);
  G_OBJECT_CLASS (oc_session_parent_class)->finalize (object);
}

static void
oc_session_class_init (OcSessionClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = oc_session_finalize;

  changed_signal = oc_signal_new (klass, "changed");
  leaving_signal = oc_signal_new (klass, "leaving");
  replaced_signal = oc_signal_new (klass, "replaced");
}

static void
oc_session_init (OcSession *self)
{
}

OcSession *
oc_session_new (OcDocument *document)
{
  OcSession *self = g_object_new (OC_TYPE_SESSION, NULL);

  self->present = state_new_work (self, document);
  return self;
}

OcSession *
oc_session_new_for_window (OcDocument *document, gpointer window)
{
  OcSession *self = oc_session_new (document);

  g_object_set_data_full (window, WINDOW_KEY, self, g_object_unref);
  return self;
}

OcSession *
oc_session_get_for_window (gpointer window)
{
  return g_object_get_data (window, WINDOW_KEY);
}

OcDocument *
oc_session_get_document (OcSession *self)
{
  return self->present->document;
}

OcModel *
oc_session_get_model (OcSession *self)
{
  return self->present->document->setup.model;
}

OcDocument *
oc_session_draft (OcSession *self)
{
  return oc_document_copy (self->present->document);
}

static void
advance (OcSession *self, State *next, gconstpointer gesture)
{
  if (gesture != NULL && gesture == self->gesture)
    state_free (self->present);
  else
    g_queue_push_head (&self->past, self->present);
  if (self->past.length > MAX_UNDO_STEPS)
    state_free (g_queue_pop_tail (&self->past));
  g_queue_clear_full (&self->future, state_free);

  self->present = next;
  self->gesture = gesture;
}

void
oc_session_commit (OcSession *self, OcDocument *draft, gconstpointer gesture)
{
  if (oc_document_equal (draft, self->present->document))
    return;

  advance (self, state_new (self, draft, self->present->work), gesture);
  g_signal_emit (self, changed_signal, 0);
}

void
oc_session_end_gesture (OcSession *self)
{
  gboolean was_dragging = oc_session_is_dragging (self);

  g_clear_handle_id (&self->pause_source, g_source_remove);
  self->gesture = NULL;
  if (was_dragging)
    g_signal_emit (self, changed_signal, 0);
}

void
oc_session_drag (OcSession *self, OcDocument *draft)
{
  g_clear_handle_id (&self->pause_source, g_source_remove);
  oc_session_commit (self, draft, self);
}

static void
pause_cb (gpointer data)
{
  OcSession *self = data;

  self->pause_source = 0;
  if (oc_session_is_dragging (self))
    oc_session_end_gesture (self);
}

void
oc_session_nudge (OcSession *self, OcDocument *draft)
{
  oc_session_drag (self, draft);
  oc_session_end_gesture_soon (self);
}

void
oc_session_end_gesture_soon (OcSession *self)
{
  g_clear_handle_id (&self->pause_source, g_source_remove);
  self->pause_source = g_timeout_add_once (NUDGE_PAUSE_MS, pause_cb, self);
}

gboolean
oc_session_is_dragging (OcSession *self)
{
  return self->gesture == self;
}

void
oc_session_amend (OcSession *self, OcDocument *draft)
{
  if (oc_document_equal (draft, self->present->document))
    return;

  oc_document_unref (self->present->document);
  self->present->document = oc_document_ref (draft);
  g_signal_emit (self, changed_signal, 0);
}

void
oc_session_replace (OcSession *self, OcDocument *document)
{
  g_signal_emit (self, leaving_signal, 0);
  advance (self, state_new_work (self, document), NULL);
  g_signal_emit (self, replaced_signal, 0);
  g_signal_emit (self, changed_signal, 0);
}

GObject *
oc_session_get_work (OcSession *self)
{
  return self->present->work;
}

gboolean
oc_session_is_modified (OcSession *self)
{
  return self->present->revision
         != GPOINTER_TO_UINT (g_object_get_data (self->present->work, SAVED_KEY));
}

void
oc_session_mark_saved (OcSession *self)
{
  mark_saved (self->present);
  oc_session_end_gesture (self);
}

gboolean
oc_session_can_undo (OcSession *self)
{
  return self->past.length > 0;
}

gboolean
oc_session_can_redo (OcSession *self)
{
  return self->future.length > 0;
}

static void
travel (OcSession *self, GQueue *from, GQueue *to)
{
  const State *next = g_queue_peek_head (from);
  gboolean is_other_work = next != NULL && next->work != self->present->work;

  if (next == NULL)
    return;

  if (is_other_work)
    g_signal_emit (self, leaving_signal, 0);
  g_queue_push_head (to, self->present);
  self->present = g_queue_pop_head (from);
  self->gesture = NULL;
  if (is_other_work)
    g_signal_emit (self, replaced_signal, 0);
  g_signal_emit (self, changed_signal, 0);
}

void
oc_session_undo (OcSession *self)
{
  travel (self, &self->past, &self->future);
}

void
oc_session_redo (OcSession *self)
{
  travel (self, &self->future, &self->past);
}
