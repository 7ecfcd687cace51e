#pragma once

#include "eval/runtime/oc-backend.h"
#include "eval/tape/oc-instruction.h"

G_BEGIN_DECLS

/* For cells that are numbers. */
void oc_interpret_point (void *const *banks, guint n_lanes, const OcInstruction *instructions,
                         guint n_instructions);

/* For cells that are rows. */
OC_KERNEL_DECLARE (const OcInterpretFunc, oc_interpret_rows);

G_END_DECLS
