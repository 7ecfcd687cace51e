#pragma once

#include "analysis/oc-trajectory.h"

G_BEGIN_DECLS

/* How long the orbit takes to come within what its second half covers, and to fill that. 0 for one
 * that ends early: it has nothing to settle on. */
double oc_run_length_find_transient (const OcTrajectory *whole);

/* A round length that shows the transient of @scout and what follows. If @transient is NaN it is
 * filled in; if not, the run is made long enough for it. */
double oc_run_length_choose (const OcTrajectory *scout, const OcModel *model, double *transient);

G_END_DECLS
