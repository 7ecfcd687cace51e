#pragma once

#include "eval/vm/oc-problem.h"

G_BEGIN_DECLS

/* How many cells a scan has where the user does not say: fewer if its orbits are very dear. The
 * orbits are taken to be like the problem's own, in the middle of any @variations. */

#define OC_USUAL_GRID_SIDE 100

/* Of a basin map or chart. */
guint oc_resolution_choose_side (const OcProblem *problem, const OcVariation *variations,
                                 guint n_variations);

/* Of a diagram, or with no @variation of a line of starts, which would otherwise have @usual. */
guint oc_resolution_choose_columns (const OcProblem *problem, const OcVariation *variation,
                                    guint usual);

G_END_DECLS
