#pragma once

#include "app/state/oc-session.h"
#include "app/widgets/oc-host.h"
#include "figure/export/oc-open.h"

G_BEGIN_DECLS

/* A document as it was read, and from where. */
typedef struct
{
  OcDocument *document;
  char *path; /* NULL if it comes from no file */
  OcOrigin origin;
  char *checksum; /* of the file; NULL for a pipe */
  GError *fault;  /* for which the command line would refuse it, or NULL */
} OcOpened;

/* Fills a zeroed @self from a file, or a built-in model's id. A text with an error is kept. */
gboolean oc_opened_init (OcOpened *self, const char *name, GError **error);
void oc_opened_clear (OcOpened *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (OcOpened, oc_opened_clear)

/* Ties a window's work to a file: opening, saving, reloading, asking before edits are lost, and
 * recovery. Adds the actions new-model, open, open-file, save, save-as and save-model. The window
 * must have its editor already. */
void oc_files_install (OcHost *window);

/* The window's first document came from @opened. */
void oc_files_adopt (OcHost *window, const OcOpened *opened);

/* Shows a built-in model or a paper's figure, asking first if edits would be lost. */
void oc_files_open_document (OcHost *window, OcDocument *document);

/* Offers back the work that an earlier window left behind. */
void oc_files_offer_recovery (OcHost *window);

G_END_DECLS
