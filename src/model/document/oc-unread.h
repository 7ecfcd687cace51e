#pragma once

#include "model/document/oc-document.h"

G_BEGIN_DECLS

/* Work whose model cannot be read is still the user's. Its setup is *unread*: it keeps every value
 * by name, and a stand-in holds the text. Nothing that is computed from a stand-in may be shown. */

/* A document's option: text that was in the editor, but could not be read, when it was saved. The
 * document's model is the last that could. */
#define OC_OPTION_UNFINISHED_TEXT "unfinished-text"

/* Gives @self a stand-in for @text. The arguments are those of oc_model_parse_with_values(). */
void oc_setup_hold_unread (OcSetup *self, const char *text, OcLanguage language, const char *name,
                           const char *const *valued);

/* The same, for another text in the place of the model that @self has. */
void oc_setup_hold_edited (OcSetup *self, const char *text);

/* Makes @model that of @setup, which is one of the document's, and keeps every value. */
void oc_document_mend (OcDocument *self, OcSetup *setup, OcModel *model);

G_END_DECLS
