#pragma once

#include "analysis/plane/oc-contour.h"
#include "eval/vm/oc-problem.h"

G_BEGIN_DECLS

/* Where @variable does not change: its rate is zero, or its next value is its present one. The
 * window's axes are the variables @x and @y; the others, and time, are held at the start. An axis
 * or a boundary of the domain on which the variable rests is among the curves. NULL if cancelled.
 */
OcPolylines *oc_nullclines_trace (const OcProblem *problem, guint variable, guint x, guint y,
                                  const OcPlaneWindow *window, OcJob *job);

G_END_DECLS
