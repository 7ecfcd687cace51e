#pragma once

#include "analysis/continuation/oc-branch.h"
#include "analysis/continuation/oc-continuation.h"

G_BEGIN_DECLS

/* The branch whose vertices are the OcCurvePoints of a continuation. It tidies the two ends among
 * the @points. */
OcBranch *oc_branch_from_points (const OcDefiningSystem *defining, GArray *points,
                                 const OcEnding endings[2]);

G_END_DECLS
