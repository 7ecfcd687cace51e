#pragma once

#include "eval/runtime/oc-backend.h"
#include "eval/tape/oc-instruction.h"
#include "eval/vm/oc-lanes.h"

G_BEGIN_DECLS

/* For cells that are numbers. */
void oc_interpret_point (void *const *banks, guint n_lanes, const OcInstruction *instructions,
                         guint n_instructions);

/* For cells that are rows. */
OC_KERNEL_DECLARE (const OcInterpretFunc, oc_interpret_rows);

/* Bit i is set if lane i is among the first @n_lanes and, in one of the @rows, is NaN or breaks
 * min <= x < max for that row's finite @fences. */
typedef guint64 (*OcRowCheckFunc) (const OcRow *rows, const OcRange *fences, guint n_rows,
                                   guint n_lanes);

OC_KERNEL_DECLARE (const OcRowCheckFunc, oc_rows_check);

G_END_DECLS
