/* The one place that knows which engine advances which kind of model. */

#include "eval/orbit/oc-engines.h"

#include "eval/map/oc-map.h"
#include "eval/ode-batch/oc-flow-batch.h"
#include "eval/ode/oc-integrator.h"
#include "eval/orbit/oc-serial-batch.h"

/* An engine in continuous time may do without lanes: its orbits are then taken one by one. */
static const struct
{
  OcOrbitNewFunc new_orbit;
  OcBatch *(*new_batch) (OcProgram *program, const double *parameters, double tolerance);
} engines[] = {
  [OC_MODEL_MAP] = { oc_map_orbit_new, oc_map_batch_new },
  [OC_MODEL_FLOW] = { oc_flow_orbit_new, oc_flow_batch_new },
};

OcOrbit *
oc_orbit_new (const OcProblem *problem, double tolerance)
{
  OcOrbit *self =
      engines[problem->model->kind].new_orbit (problem->program, problem->parameters, tolerance);

  oc_orbit_start (self, problem->model->start_time, problem->start);
  return self;
}

OcBatch *
oc_batch_new (const OcProblem *problem, double tolerance, gboolean alone)
{
  OcModelKind kind = problem->model->kind;

  /* A single integrator has a higher order than lanes can afford. */
  if (oc_model_has (problem->model, OC_CONTINUOUS_TIME)
      && (alone || engines[kind].new_batch == NULL))
    return oc_serial_batch_new (engines[kind].new_orbit, problem, tolerance);
  return engines[kind].new_batch (problem->program, problem->parameters, tolerance);
}
