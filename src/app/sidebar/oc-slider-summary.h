#pragma once

#include "model/language/oc-model.h"

G_BEGIN_DECLS

/* A label (oc-label.h) that says which names of @model became sliders, so that a misspelt one is
 * seen at once. */
char *oc_slider_summary_new (const OcModel *model);

G_END_DECLS
