#pragma once

#include "eval/orbit/interface/oc-batch.h"

G_BEGIN_DECLS

/* Orbits of a flow on the lanes, each with its own step size. It keeps the contract of
 * oc-integrator.h. Four steps of a stiff lane count as one. */
OcBatch *oc_flow_batch_new (OcProgram *program, const double *parameters, double tolerance,
                            gboolean alone);

G_END_DECLS
