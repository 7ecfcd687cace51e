#pragma once

#include "app/state/oc-session.h"
#include "app/widgets/oc-host.h"
#include "model/document/oc-unread.h"

G_BEGIN_DECLS

/* The text of the session's model. Each edit that can be read becomes the model. While a panel or a
 * layer has a model of its own that cannot be read, it is that one's text.
 *
 * Signals, with no arguments:
 *   "edited"  the text has changed
 *   "read"    a worker has read it, well or not, or the text of another model has taken its place
 */
#define OC_TYPE_EDITOR (oc_editor_get_type ())
G_DECLARE_FINAL_TYPE (OcEditor, oc_editor, OC, EDITOR, GtkBox)

/* @window owns it, and shows it while its boolean action win.edit-model is on. */
OcEditor *oc_editor_new (OcHost *window);
OcEditor *oc_editor_get_for_window (OcHost *window);

/* Takes up the session's first document, as it will each later one.
 * The editor must have its place in the window. */
void oc_editor_start (OcEditor *self);

/* With plain line ends, whatever was pasted. */
char *oc_editor_dup_text (OcEditor *self);

/* As if its text had been typed and read. */
void oc_editor_set_model (OcEditor *self, OcModel *model);

/* Whether the last keystrokes are yet to be taken up. If so, "read" will follow. */
gboolean oc_editor_is_reading (OcEditor *self);

/* Whether the text was refused when it was last read. */
gboolean oc_editor_has_error (OcEditor *self);

/* The session's document, with any text that is not its model's. */
OcDocument *oc_editor_dup_document (OcEditor *self);

/* Shows the editor with all its text selected, ready to be typed or pasted over. */
void oc_editor_begin (OcEditor *self);

G_END_DECLS
