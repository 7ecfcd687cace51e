#pragma once

#include "analysis/scan/oc-sweep.h"
#include "analysis/trajectory/oc-trajectory.h"

G_BEGIN_DECLS

/* Runs whose every point goes into a table. One that would pass OC_MAX_KEPT_POINTS is refused
 * before the work is done. NULL with no error means cancelled. */

/* A @length of NaN is automatic. */
OcTrajectory *oc_table_limit_run_orbit (const OcProblem *problem, double length, OcJob *job,
                                        GError **error);

OcSweep *oc_table_limit_run_sweep (const OcProblem *problem, const OcSweepPlan *plan, OcJob *job,
                                   GError **error);

G_END_DECLS
