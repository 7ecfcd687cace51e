#pragma once

#include "app/state/oc-session.h"
#include "app/widgets/oc-host.h"
#include "figure/export/oc-open.h"

G_BEGIN_DECLS

/* Ties a window's work to a file: opening, saving, reloading, asking before edits are lost, and
 * recovery. Adds the actions new-model, open, open-file, save, save-as and save-model. The window
 * must have its editor already. */
void oc_files_install (OcHost *window);

/* The window's first document came from @path. */
void oc_files_adopt (OcHost *window, const char *path, OcOrigin origin);

/* Shows a built-in model or a paper's figure, asking first if edits would be lost. */
void oc_files_open_document (OcHost *window, OcDocument *document);

/* Offers back any work that a crash or a kill left behind. */
void oc_files_offer_recovery (OcHost *window);

G_END_DECLS
