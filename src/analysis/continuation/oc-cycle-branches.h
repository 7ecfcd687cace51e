#pragma once

#include "analysis/continuation/oc-branches.h"

G_BEGIN_DECLS

/* Branches of limit cycles in @variation's range: those born at the Hopf points in the problem's
 * box, those that the start settles on at some of the values, and the first doublings of all these.
 * None for a map, NULL if cancelled. It takes tenths of a second.
 *
 * A branch that ends on a Hopf point or a doubling has that as its bifurcation there. The list for
 * all branches leaves such ends out. */
OcBranches *oc_cycle_branches_compute (const OcProblem *problem, const OcVariation *variation,
                                       OcJob *job);

/* The cycles of @branches that exist at the problem's own value of the varied parameter: a GArray
 * of OcLimitCycle, or NULL if cancelled. It takes about a millisecond for each. */
GArray *oc_cycle_branches_find_present (const OcBranches *branches, const OcProblem *problem,
                                        OcJob *job);

G_END_DECLS
