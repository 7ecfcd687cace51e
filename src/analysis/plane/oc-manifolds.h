#pragma once

#include "analysis/plane/oc-contour.h"
#include "eval/vm/oc-problem.h"

G_BEGIN_DECLS

typedef enum
{
  OC_MANIFOLD_STABLE,
  OC_MANIFOLD_UNSTABLE,
} OcManifoldKind;

/* Both branches of a manifold of a saddle, for a model of two variables that does not depend on
 * time; the window's x is the first variable. For a map, @saddle may be a point of a cycle of
 * @period (else 1), and the manifolds of all its points are given; a stable one includes every
 * arc that the map folds onto it from inside the window. The window's resolution sets the
 * spacing of the points and the length that is grown. The curves may reach beyond the window.
 * Empty if the point is no saddle, and NULL if cancelled. */
OcPolylines *oc_manifold_trace (const OcProblem *problem, const double *saddle, guint period,
                                OcManifoldKind kind, const OcPlaneWindow *window, OcJob *job);

G_END_DECLS
