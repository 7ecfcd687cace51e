#pragma once

#include "analysis/attractor/oc-classifier.h"

G_BEGIN_DECLS

/* Follows an ensemble of orbits that start along the one that was at @end as @chaos. If any of
 * them settles or ends, the chaos is a transient, and gets the flag that says so. Its extent grows
 * to what the others cover, and with @spectrum its exponents become their mean. FALSE if cancelled.
 */
gboolean oc_ensemble_test_chaos (const OcProblem *problem, OcAttractor *chaos, const OcState *end,
                                 gboolean spectrum, OcJob *job);

G_END_DECLS
