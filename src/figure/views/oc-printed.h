#pragma once

#include "figure/views/oc-study.h"

G_BEGIN_DECLS

/* What a layer of printed values may be about. The list ends in NULL. */
extern const char *const oc_printed_quantities[];

/* Notes each printed value of the panel beside the one in the study's findings. @sweep may be
 * NULL. */
void oc_printed_draw (OcStudy *study, const OcSweep *sweep);

G_END_DECLS
