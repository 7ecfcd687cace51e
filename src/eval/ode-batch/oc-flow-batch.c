/* Setting lanes up and reading them. oc-flow-batch-run.c moves them. */

#include "eval/ode-batch/oc-flow-batch-private.h"
#include "eval/ode/oc-integrator-private.h"

#include <string.h>

#define DEFAULT_BUDGET 1000000
#define TANGENT_LENIENCE 100 /* tolerances */

/* Keeps the first @n_kept rows. */
static void
resize (OcRow **rows, guint n_kept, guint n_rows)
{
  OcRow *old = g_steal_pointer (rows);

  if (n_rows > 0)
    *rows = oc_rows_new (n_rows);
  if (n_rows > 0 && old != NULL)
    memcpy (*rows, old, n_kept * sizeof (OcRow));
  g_aligned_free (old);
}

/* To hold the state and its tangents: @n_vectors in all, or none to free the rows. */
static void
resize_rows (OcFlowLanes *rows, guint n_vectors)
{
  OcRow **vectors[] = { &rows->state, &rows->last_inner, &rows->trial, &rows->drift };
  OcRow **singles[] = { &rows->previous_state, &rows->previous_rate, &rows->noise,
                        &rows->inverse_units,  &rows->stretch,       &rows->growth };
  guint n = rows->n, n_single = MIN (n_vectors, 1) * n;

  for (guint k = 0; k < G_N_ELEMENTS (vectors); k++)
    resize (vectors[k], n, n_vectors * n);
  for (guint k = 0; k < OC_FLOW_N_STAGES; k++)
    resize (&rows->stages[k], n, n_vectors * n);
  for (guint k = 0; k < OC_FLOW_N_STIFF_STAGES; k++)
    resize (&rows->increments[k], n, n_vectors * n);
  for (guint k = 0; k < G_N_ELEMENTS (singles); k++)
    resize (singles[k], n, n_single);
  for (guint k = 0; k < OC_FLOW_N_BENDS; k++)
    resize (&rows->bends[k], n, n_single);
}

OcFlowBatch *
oc_flow_batch_new (OcProgram *program, const double *parameters)
{
  OcFlowBatch *self = g_aligned_alloc0 (1, sizeof (OcFlowBatch), _Alignof(OcFlowBatch));
  OcFlowLanes *rows = &self->rows;

  self->program = oc_program_ref (program);
  self->step = *OC_KERNEL_PICK (oc_flow_lanes_step);
  self->stiff_step = *OC_KERNEL_PICK (oc_flow_lanes_stiff_step);
  self->budget = DEFAULT_BUDGET;
  oc_flow_rules_init (&self->rules, program, parameters);
  oc_flow_batch_set_tolerance (self, OC_TOLERANCE_PICTURE);

  rows->lanes = oc_lanes_new (program, parameters);
  rows->model = self->rules.model;
  rows->n = rows->n_tangents = self->rules.n;
  rows->coupling = self->rules.coupling;
  for (guint i = 0; i < rows->n; i++)
    rows->bounds[i] = (OcRange){ fmax (rows->model->variables[i].domain.min, -DBL_MAX),
                                 fmin (rows->model->variables[i].domain.max, DBL_MAX) };
  resize_rows (rows, 1);

  for (guint lane = 0; lane < OC_LANES; lane++)
    {
      self->lanes[lane].parameters =
          g_memdup2 (parameters, rows->model->n_parameters * sizeof (double));
      self->lanes[lane].exit = OC_EXIT_UNRESOLVED;
      oc_flow_batch_set_tangent_units (self, lane, self->rules.units);
    }
  return self;
}

void
oc_flow_batch_free (OcFlowBatch *self)
{
  for (guint lane = 0; lane < OC_LANES; lane++)
    {
      g_free (self->lanes[lane].parameters);
      g_clear_pointer (&self->lanes[lane].integrator, oc_integrator_free);
    }
  resize_rows (&self->rows, 0);
  g_aligned_free (self->rows.matrix);
  g_aligned_free (self->rows.jacobian);
  oc_lanes_free (self->rows.lanes);
  oc_flow_rules_clear (&self->rules);
  oc_program_unref (self->program);
  g_aligned_free (self);
}

void
oc_flow_batch_set_tolerance (OcFlowBatch *self, double tolerance)
{
  g_return_if_fail (tolerance > 0);

  self->rules.tolerance = self->rows.tolerance = tolerance;
}

void
oc_flow_batch_set_extremum_func (OcFlowBatch *self, OcFlowExtremumFunc func, gpointer data)
{
  self->extremum_func = func;
  self->extremum_data = data;
}

void
oc_flow_batch_set_budget (OcFlowBatch *self, guint64 n_steps)
{
  self->budget = n_steps;
}

void
oc_flow_batch_set_n_exponents (OcFlowBatch *self, guint n_exponents)
{
  g_return_if_fail (!self->has_room_for_tangents);

  self->rows.n_tangents = CLAMP (n_exponents, 1, self->rows.n);
}

void
oc_flow_batch_set_parameter (OcFlowBatch *self, guint lane, guint parameter, double value)
{
  g_return_if_fail (lane < OC_LANES && parameter < self->rows.model->n_parameters);

  self->lanes[lane].parameters[parameter] = value;
  oc_lanes_set_parameter (self->rows.lanes, lane, parameter, value);
}

void
oc_flow_batch_attend_to (OcFlowBatch *self, guint lane, OcFlowPoint *out_point)
{
  oc_evaluator_set_parameters (self->rules.evaluator, self->lanes[lane].parameters);
  out_point->time = self->rows.time.lane[lane];
  oc_rows_read_lane (self->rows.state, self->rows.n, lane, out_point->state);
  oc_rows_read_lane (self->rows.stages[0], self->rows.n, lane, out_point->rate);
}

void
oc_flow_batch_put_point (OcFlowBatch *self, guint lane, const OcFlowPoint *point)
{
  self->rows.time.lane[lane] = point->time;
  oc_rows_write_lane (self->rows.state, self->rows.n, lane, point->state);
  oc_rows_write_lane (self->rows.stages[0], self->rows.n, lane, point->rate);
}

void
oc_flow_batch_hand_over (OcFlowBatch *self, guint lane)
{
  OcFlowLane *own = &self->lanes[lane];
  guint n = self->rows.n;
  double values[OC_MAX_VARIABLES * (OC_MAX_VARIABLES + 1)], growth[OC_MAX_VARIABLES];

  if (own->integrator == NULL)
    own->integrator = oc_integrator_new (self->program, own->parameters);
  own->n_steps = oc_flow_batch_get_n_steps (self, lane);

  oc_evaluator_set_parameters (oc_integrator_get_evaluator (own->integrator), own->parameters);
  oc_integrator_set_tolerance (own->integrator, self->rows.tolerance);
  oc_integrator_set_tangent_units (own->integrator, own->units);
  oc_integrator_set_n_exponents (own->integrator, self->rows.n_tangents);
  oc_rows_read_lane (self->rows.state, n, lane, values);
  oc_integrator_start (own->integrator, self->rows.time.lane[lane], values);
  if (self->rows.with_tangents & oc_lane_bit (lane))
    {
      oc_rows_read_lane (self->rows.state, n * (self->rows.n_tangents + 1), lane, values);
      oc_flow_batch_get_growth (self, lane, growth);
      oc_integrator_adopt_tangents (own->integrator, &values[n], growth);
    }
  self->handed_over |= oc_lane_bit (lane);
}

void
oc_flow_batch_schedule_review (OcFlowBatch *self, guint lane)
{
  OcFlowLanes *rows = &self->rows;
  OcFlowLane *own = &self->lanes[lane];

  own->n_steps += OC_FLOW_STEPS_PER_REVIEW;
  rows->countdown.lane[lane] = OC_FLOW_STEPS_PER_REVIEW;
  rows->n_rejections.lane[lane] = 0;
  rows->step_cap.lane[lane] =
      oc_flow_longest_step (own->stride, rows->time.lane[lane] - own->start_time);
  oc_rows_read_lane (rows->state, rows->n, lane, own->reviewed);
}

void
oc_flow_batch_load (OcFlowBatch *self, guint lane, double time, const double *state)
{
  OcFlowLanes *rows = &self->rows;
  OcFlowLane *own = &self->lanes[lane];
  guint64 *sets[] = { &self->running,     &self->stopping,
                      &self->handed_over, &self->rows.with_tangents,
                      &self->watching,    &self->instant,
                      &self->hopped,      &self->changing,
                      &self->stiff };
  OcFlowPoint point;

  g_return_if_fail (lane < OC_LANES);

  for (guint i = 0; i < G_N_ELEMENTS (sets); i++)
    *sets[i] &= ~oc_lane_bit (lane);

  oc_flow_batch_attend_to (self, lane, &point);
  point.time = own->start_time = rows->previous_time.lane[lane] = time;
  memcpy (point.state, state, rows->n * sizeof (double));
  own->exit = oc_flow_rules_begin (&self->rules, &point);
  own->stride = oc_flow_rules_find_stride (&self->rules);
  own->n_steps = own->n_troubled = own->watched = 0;
  own->focused = OC_ALL_VARIABLES;
  own->noisy = FALSE;

  oc_flow_batch_put_point (self, lane, &point);
  oc_flow_batch_schedule_review (self, lane);
  rows->step.lane[lane] = rows->longest.lane[lane] =
      fmin (oc_flow_rules_first_step (&self->rules, &point), rows->step_cap.lane[lane]);
  rows->may_grow.lane[lane] = OC_FLOW_MAX_FACTOR;
  rows->tangent_weight.lane[lane] = 0;
  for (guint i = 0; i < rows->n; i++)
    rows->noise[i].lane[lane] = 0;

  if (oc_flow_probe_has_schedule (self->rules.probe))
    oc_flow_batch_hand_over (self, lane);
}

void
oc_flow_batch_aim (OcFlowBatch *self, guint lane, double until)
{
  g_return_if_fail (lane < OC_LANES);

  self->rows.until.lane[lane] = until;
  self->rows.allowance.lane[lane] = INFINITY;
  self->running |= oc_lane_bit (lane);
  self->stopping &= ~oc_lane_bit (lane);
  if (self->lanes[lane].exit != OC_EXIT_NONE || !(until > oc_flow_batch_get_time (self, lane)))
    oc_flow_batch_stop (self, lane);
}

void
oc_flow_batch_allow (OcFlowBatch *self, guint lane, guint64 n_steps)
{
  self->rows.allowance.lane[lane] = n_steps;
}

void
oc_flow_batch_stop (OcFlowBatch *self, guint lane)
{
  self->stopping |= self->running & oc_lane_bit (lane);
}

void
oc_flow_batch_watch (OcFlowBatch *self, guint lane, guint32 variables, OcCrossing directions)
{
  OcFlowLane *own = &self->lanes[lane];

  g_return_if_fail (variables == 0 || self->extremum_func != NULL);

  if (own->watched == 0)
    oc_flow_batch_get_state (self, lane, own->last_turn);
  own->watched = variables;
  own->directions = directions;
  self->watching &= ~oc_lane_bit (lane);
  if (variables != 0)
    self->watching |= oc_lane_bit (lane);
}

void
oc_flow_batch_focus (OcFlowBatch *self, guint lane, guint variable)
{
  self->lanes[lane].focused = 1u << variable;
}

void
oc_flow_batch_set_tangent_units (OcFlowBatch *self, guint lane, const double *units)
{
  for (guint i = 0; i < self->rows.n; i++)
    {
      self->lanes[lane].units[i] = units[i];
      self->rows.inverse_units[i].lane[lane] = 1 / units[i];
    }
}

void
oc_flow_batch_start_tangents (OcFlowBatch *self, guint lane)
{
  OcFlowLanes *rows = &self->rows;
  OcFlowLane *own = &self->lanes[lane];
  guint n = rows->n;
  double tangents[OC_MAX_VARIABLES * OC_MAX_VARIABLES];
  double jacobian[OC_MAX_VARIABLES * OC_MAX_VARIABLES];
  OcFlowPoint point;

  if (oc_flow_probe_get_jumping (self->rules.probe) != 0
      && !(self->handed_over & oc_lane_bit (lane)))
    oc_flow_batch_hand_over (self, lane);
  if (self->handed_over & oc_lane_bit (lane))
    {
      oc_integrator_set_tangent_units (own->integrator, own->units);
      oc_integrator_start_tangents (own->integrator, OC_TANGENTS_ORTHONORMAL, -1);
      return;
    }
  if (rows->jacobian == NULL)
    rows->jacobian = oc_rows_new (n * n);
  if (!self->has_room_for_tangents)
    resize_rows (rows, rows->n_tangents + 1);
  self->has_room_for_tangents = TRUE;

  oc_flow_batch_attend_to (self, lane, &point);
  oc_evaluator_jacobian (self->rules.evaluator, point.time, point.state, point.rate, jacobian);
  memcpy (self->rules.units, own->units, n * sizeof (double));
  oc_flow_tangents_init (&self->rules, rows->n_tangents, tangents);
  oc_rows_write_lane (&rows->state[n], n * rows->n_tangents, lane, tangents);
  for (guint k = 0; k < n * rows->n_tangents; k++)
    {
      double rate = 0;

      for (guint j = 0; j < n; j++)
        rate += jacobian[k % n * n + j] * tangents[k / n * n + j];
      rows->stages[0][n + k].lane[lane] = rate;
    }
  for (guint j = 0; j < n; j++)
    {
      rows->stretch[j].lane[lane] = 1;
      rows->growth[j].lane[lane] = j < rows->n_tangents ? 0 : NAN;
    }
  rows->tangent_weight.lane[lane] = 1 / (TANGENT_LENIENCE * rows->tolerance);
  self->rows.with_tangents |= oc_lane_bit (lane);
}

/* NULL while the lane is on the rows. */
static const OcIntegrator *
get_integrator (const OcFlowBatch *self, guint lane)
{
  return self->handed_over & oc_lane_bit (lane) ? self->lanes[lane].integrator : NULL;
}

OcExit
oc_flow_batch_get_exit (const OcFlowBatch *self, guint lane)
{
  return self->lanes[lane].exit;
}

double
oc_flow_batch_get_time (const OcFlowBatch *self, guint lane)
{
  const OcIntegrator *integrator = get_integrator (self, lane);

  return integrator != NULL ? oc_integrator_get_time (integrator) : self->rows.time.lane[lane];
}

guint64
oc_flow_batch_get_n_steps (const OcFlowBatch *self, guint lane)
{
  const OcIntegrator *integrator = get_integrator (self, lane);
  guint64 n_steps = self->lanes[lane].n_steps;

  return integrator != NULL ? n_steps + oc_integrator_get_n_steps (integrator)
                            : n_steps - (guint64) self->rows.countdown.lane[lane];
}

void
oc_flow_batch_get_state (const OcFlowBatch *self, guint lane, double *out_state)
{
  const OcIntegrator *integrator = get_integrator (self, lane);

  if (integrator != NULL)
    memcpy (out_state, oc_integrator_get_state (integrator), self->rows.n * sizeof (double));
  else
    oc_rows_read_lane (self->rows.state, self->rows.n, lane, out_state);
}

void
oc_flow_batch_get_growth (const OcFlowBatch *self, guint lane, double *out_growth)
{
  const OcIntegrator *integrator = get_integrator (self, lane);

  for (guint j = 0; j < self->rows.n; j++)
    out_growth[j] = integrator != NULL
                        ? oc_integrator_get_growth (integrator)[j]
                        : self->rows.growth[j].lane[lane] + log (self->rows.stretch[j].lane[lane]);
}
