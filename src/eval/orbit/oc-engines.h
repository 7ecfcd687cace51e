#pragma once

#include "eval/orbit/interface/oc-batch.h"
#include "eval/vm/oc-problem.h"

G_BEGIN_DECLS

/* With the problem's parameters, and at its start. Discrete time needs no @tolerance. */
OcOrbit *oc_orbit_new (const OcProblem *problem, double tolerance);

/* Every lane has the problem's parameters. A batch that will only ever hold one orbit is @alone,
 * and may then use a method that does not suit lanes. */
OcBatch *oc_batch_new (const OcProblem *problem, double tolerance, gboolean alone);

G_END_DECLS
