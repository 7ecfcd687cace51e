#pragma once

#include "figure/views/oc-view-builder.h"

G_BEGIN_DECLS

/* Notes each printed value of the panel beside the one in the builder's findings. @sweep may be
 * NULL. */
void oc_printed_draw (OcViewBuilder *builder, const OcSweep *sweep);

G_END_DECLS
