#pragma once

#include "analysis/attractor/oc-classifier.h"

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

/* By what to divide each side of a grid of @n_cells, if the first pass on a sample of them took
 * this
 * @toil: 1, 2 or 4. Only a flow that may be chaotic has passes that no budget bounds. */
guint oc_resolution_choose_divisor (const OcProblem *problem, guint n_cells, const OcToil *toil);

G_END_DECLS
