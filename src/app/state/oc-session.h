#pragma once

#include "model/document/oc-document.h"

#include <glib-object.h>

G_BEGIN_DECLS

/* The document that a window shows, and its history. For the main thread only.
 *
 *   g_autoptr (OcDocument) draft = oc_session_draft (session);
 *   oc_setup_set_parameter (&draft->setup, index, value);
 *   oc_session_commit (session, draft, slider);
 *
 * Signals, none with arguments:
 *   "leaving"   another piece of work is about to come, by opening or undoing: a time to amend
 *   "replaced"  it has come; "changed" follows
 *   "changed"   the document is another one, whatever the cause */
#define OC_TYPE_SESSION (oc_session_get_type ())
G_DECLARE_FINAL_TYPE (OcSession, oc_session, OC, SESSION, GObject)

OcSession *oc_session_new (OcDocument *document);

/* One that @window owns, and that its parts can find. */
OcSession *oc_session_new_for_window (OcDocument *document, gpointer window);
OcSession *oc_session_get_for_window (gpointer window);

/* Never change it. Take a reference to keep it past the next change, or to pass it to a worker. */
OcDocument *oc_session_get_document (OcSession *self);
OcModel *oc_session_get_model (OcSession *self);

/* A copy of the document to change. */
OcDocument *oc_session_draft (OcSession *self);

/* Makes @draft the document, unless it is equal to it; takes a reference of its own.
 * Commits in a row with one @gesture, any pointer that stands for a drag or a run of typing, are
 * undone together. NULL makes a step of its own. */
void oc_session_commit (OcSession *self, OcDocument *draft, gconstpointer gesture);
void oc_session_end_gesture (OcSession *self);

/* Commits a step of a drag, during which axes hold still. oc_session_end_gesture() ends it, and
 * emits "changed". */
void oc_session_drag (OcSession *self, OcDocument *draft);

/* The same for keys and wheels, which have no release: the drag ends after a pause. */
void oc_session_nudge (OcSession *self, OcDocument *draft);

/* Ends a drag after that pause: for callers that must not cause a signal, such as a dying widget.
 */
void oc_session_end_gesture_soon (OcSession *self);

gboolean oc_session_is_dragging (OcSession *self);

/* The same without a step to undo: for the page on show, and the like. */
void oc_session_amend (OcSession *self, OcDocument *draft);

/* Opens another piece of work, as a step that can be undone. */
void oc_session_replace (OcSession *self, OcDocument *document);

/* Stands for the piece of work on show, for as long as undoing can bring it back. What belongs to
 * the work but not to its document, such as its file, can be attached to it. */
GObject *oc_session_get_work (OcSession *self);

/* Whether anything was committed, and not undone, since this work was opened or marked. */
gboolean oc_session_is_modified (OcSession *self);
void oc_session_mark_saved (OcSession *self);

gboolean oc_session_can_undo (OcSession *self);
gboolean oc_session_can_redo (OcSession *self);
void oc_session_undo (OcSession *self);
void oc_session_redo (OcSession *self);

G_END_DECLS
