#include "eval/orbit/oc-serial-batch.h"

#include "eval/orbit/interface/oc-exponents.h"

#include <string.h>

typedef struct
{
  OcBatch batch;
  OcOrbitNewFunc new_orbit;
  OcProblem problem;
  double tolerance;
  OcOrbit *orbits[OC_LANES]; /* made on demand */
  OcGrowth reset[OC_LANES];
} SerialBatch;

static OcOrbit *
get_orbit (OcBatch *batch, guint lane)
{
  SerialBatch *self = (SerialBatch *) batch;

  if (self->orbits[lane] == NULL)
    {
      self->orbits[lane] =
          self->new_orbit (self->problem.program, self->problem.parameters, self->tolerance);
      self->orbits[lane]->budget = G_MAXUINT64;
    }
  return self->orbits[lane];
}

static void
set_parameter (OcBatch *batch, guint lane, guint parameter, double value)
{
  oc_evaluator_set_parameter (get_orbit (batch, lane)->evaluator, parameter, value);
}

static void
start (OcBatch *batch, OcState *const *states)
{
  for (guint lane = 0; lane < batch->n_lanes; lane++)
    oc_orbit_restore (get_orbit (batch, lane), states[lane]);
}

static GBytes *
dup_past (OcBatch *batch, guint lane)
{
  OcOrbit *orbit = get_orbit (batch, lane);

  return orbit->class->dup_past != NULL ? orbit->class->dup_past (orbit) : NULL;
}

static gboolean
run (OcBatch *batch, const OcRunSegment *segments, const OcBatchObserver *observer, OcJob *job)
{
  for (guint lane = 0; lane < batch->n_lanes; lane++)
    {
      OcOrbit *orbit = get_orbit (batch, lane);
      double until = orbit->time + CLAMP (segments[lane].duration, 0, OC_LONGEST_SEGMENT);
      guint64 n_before = orbit->n_steps;
      OcEvent event;

      while (orbit->n_steps - n_before < segments[lane].n_steps && oc_orbit_step (orbit, until))
        {
          for (guint i = 0; i < batch->n_variables && observer->extremum != NULL; i++)
            if (oc_orbit_find_extremum (orbit, i, OC_CROSSING_BOTH, &event))
              observer->extremum (lane, i, &event, observer->data);
          if (!oc_job_continue (job))
            return FALSE;
          if (observer->stepped != NULL && !observer->stepped (lane, observer->data))
            break;
        }
    }
  return TRUE;
}

static OcLaneStatus
read_lane (OcBatch *batch, guint lane, double *out_variables)
{
  const OcOrbit *orbit = get_orbit (batch, lane);

  if (out_variables != NULL)
    memcpy (out_variables, orbit->variables, batch->n_variables * sizeof (double));
  return (OcLaneStatus){ orbit->exit, orbit->time, orbit->previous_time, orbit->n_steps };
}

static void
interpolate (OcBatch *batch, guint lane, double time, double *out_variables)
{
  oc_orbit_interpolate (get_orbit (batch, lane), time, out_variables);
}

static void
start_tangents (OcBatch *batch, const double *units)
{
  for (guint lane = 0; lane < batch->n_lanes; lane++)
    oc_orbit_start_tangents (get_orbit (batch, lane),
                             &(OcTangentPlan){ OC_TANGENTS_ORTHONORMAL, batch->n_exponents,
                                               .units = units + lane * batch->n_variables });
}

static OcGrowth
get_growth (OcBatch *batch, guint lane)
{
  OcGrowth now = { get_orbit (batch, lane)->time };

  memcpy (now.growth, get_orbit (batch, lane)->growth, batch->n_exponents * sizeof (double));
  return now;
}

static void
reset_exponents (OcBatch *batch)
{
  for (guint lane = 0; lane < batch->n_lanes; lane++)
    ((SerialBatch *) batch)->reset[lane] = get_growth (batch, lane);
}

static void
get_exponents (OcBatch *batch, guint lane, double *out_exponents)
{
  OcGrowth now = get_growth (batch, lane);

  oc_exponents_from_growth (batch->n_exponents, &((SerialBatch *) batch)->reset[lane], &now,
                            out_exponents);
}

static void
free_batch (OcBatch *batch)
{
  SerialBatch *self = (SerialBatch *) batch;

  for (guint lane = 0; lane < OC_LANES; lane++)
    g_clear_pointer (&self->orbits[lane], oc_orbit_free);
  oc_problem_clear (&self->problem);
  g_free (self);
}

OcBatch *
oc_serial_batch_new (OcOrbitNewFunc new_orbit, const OcProblem *problem, double tolerance)
{
  static const OcBatchClass class = {
    set_parameter, start,          dup_past,        run,           read_lane,
    interpolate,   start_tangents, reset_exponents, get_exponents, free_batch,
  };
  SerialBatch *self = g_new0 (SerialBatch, 1);

  self->batch = (OcBatch){ &class, problem->model->n_variables };
  self->new_orbit = new_orbit;
  self->tolerance = tolerance;
  oc_problem_init_copy (&self->problem, problem);
  return &self->batch;
}
