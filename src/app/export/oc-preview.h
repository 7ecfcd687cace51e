#pragma once

#include "model/document/oc-document.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* A document as it would be exported, on a sheet of paper. A worker computes and draws it. */
#define OC_TYPE_PREVIEW (oc_preview_get_type ())
G_DECLARE_FINAL_TYPE (OcPreview, oc_preview, OC, PREVIEW, AdwBin)

/* Copies @document. The old picture stays until the new one is ready. */
void oc_preview_show (OcPreview *self, const OcDocument *document);

/* A line of plain text under the picture. */
void oc_preview_set_note (OcPreview *self, const char *text, gboolean is_error);

/* Stops any work, and says so with a bar instead; a negative @fraction hides that again. */
void oc_preview_set_progress (OcPreview *self, double fraction);

G_END_DECLS
