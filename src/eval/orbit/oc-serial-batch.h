#pragma once

#include "eval/orbit/oc-engines.h"

G_BEGIN_DECLS

typedef OcOrbit *(*OcOrbitNewFunc) (OcProgram *program, const double *parameters, double tolerance);

/* A batch of single orbits in continuous time, which are run one after another. */
OcBatch *oc_serial_batch_new (OcOrbitNewFunc new_orbit, const OcProblem *problem, double tolerance);

G_END_DECLS
