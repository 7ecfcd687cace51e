#pragma once

#include "model/oc-document.h"

G_BEGIN_DECLS

/* Plain sentences on the panels that OC_EXPORT_PANELS chooses: the model, the parameter values, the
 * start and the run lengths. */
char *oc_caption_new (const OcDocument *document, GError **error);

G_END_DECLS
