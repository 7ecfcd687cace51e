#pragma once

#include "analysis/plane/oc-contour.h"
#include "eval/vm/oc-problem.h"

G_BEGIN_DECLS

/* Of a map of two variables, with the first as the window's x: an array of 1 + @n_images
 * OcPolylines. The first is where det J = 0 in the window. The others are the successive images of
 * that curve, with its parts around the window. NULL if cancelled. */
GPtrArray *oc_critical_curves_trace (const OcProblem *problem, guint n_images,
                                     const OcPlaneWindow *window, OcJob *job);

G_END_DECLS
