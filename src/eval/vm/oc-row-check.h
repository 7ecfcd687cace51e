#pragma once

#include "eval/runtime/oc-backend.h"
#include "eval/vm/oc-lanes.h"

G_BEGIN_DECLS

/* Bit i is set if lane i is among the first @n_lanes and, in one of the @rows, is NaN or breaks
 * min <= x < max for that row's finite @fences. */
typedef guint64 (*OcRowCheckFunc) (const OcRow *rows, const OcRange *fences, guint n_rows,
                                   guint n_lanes);

OC_KERNEL_DECLARE (const OcRowCheckFunc, oc_rows_check);

G_END_DECLS
