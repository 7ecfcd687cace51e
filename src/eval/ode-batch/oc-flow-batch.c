/* Setting lanes up and reading them. oc-flow-batch-run.c moves them. */

#include "eval/ode-batch/oc-flow-batch-private.h"
#include "eval/ode/oc-integrator.h"
#include "eval/orbit/interface/oc-exponents.h"

#include <string.h>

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
                        &rows->inverse_units,  &rows->stretch,       &rows->growth,
                        &rows->signs,          &rows->logarithms,    &rows->per_head };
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
  for (guint k = 0; k < OC_FLOW_N_BULGES; k++)
    resize (&rows->bulges[k], n, n_single);
}

static void
set_parameter (OcBatch *batch, guint lane, guint parameter, double value)
{
  OcFlowBatch *self = (OcFlowBatch *) batch;

  self->lanes[lane].parameters[parameter] = value;
  oc_lanes_set_parameter (self->rows.lanes, lane, parameter, value);
}

OcLaneStatus
oc_flow_batch_read (OcBatch *batch, guint lane, double *out_state)
{
  const OcFlowBatch *self = (OcFlowBatch *) batch;
  const OcFlowLanes *rows = &self->rows;
  const OcFlowLane *own = &self->lanes[lane];
  const OcOrbit *alone = own->integrator;

  if (self->handed_over & oc_lane_bit (lane))
    {
      if (out_state != NULL)
        memcpy (out_state, alone->variables, rows->n * sizeof (double));
      return (OcLaneStatus){ own->exit, alone->time, alone->previous_time,
                             own->n_steps + alone->n_steps };
    }

  if (out_state != NULL)
    oc_rows_read_lane (rows->state, rows->n, lane, out_state);
  for (guint i = 0; i < rows->n && own->parked != 0 && out_state != NULL; i++)
    if (own->parked & (1u << i))
      out_state[i] = oc_faint_to_double (
          oc_flow_grow (rows->signs[i].lane[lane], rows->logarithms[i].lane[lane]));
  return (OcLaneStatus){ own->exit, rows->time.lane[lane], rows->previous_time.lane[lane],
                         own->n_steps - (gint64) rows->countdown.lane[lane] };
}

double
oc_flow_batch_get_growth (OcFlowBatch *self, guint lane, double *out_growth)
{
  for (guint j = 0; j < self->batch.n_exponents; j++)
    out_growth[j] = self->handed_over & oc_lane_bit (lane)
                        ? self->lanes[lane].integrator->growth[j]
                        : self->rows.growth[j].lane[lane] + log (self->rows.stretch[j].lane[lane]);
  return oc_flow_batch_read (&self->batch, lane, NULL).time;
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
  self->stale |= oc_lane_bit (lane);
}

static GBytes *
dup_past (OcBatch *batch, guint lane)
{
  OcFlowBatch *self = (OcFlowBatch *) batch;
  OcOrbit *alone = self->lanes[lane].integrator;
  OcFaint state[OC_MAX_VARIABLES];

  if (self->handed_over & oc_lane_bit (lane))
    return alone->class->dup_past (alone);
  if (self->lanes[lane].parked == 0)
    return NULL;
  oc_flow_batch_widen (self, lane, state);
  return oc_faint_past_new (self->rows.n, state);
}

void
oc_flow_batch_start_integrator (OcFlowBatch *self, guint lane)
{
  OcFlowLane *own = &self->lanes[lane];
  guint n = self->rows.n, count = self->batch.n_exponents;
  double values[OC_MAX_VARIABLES * (OC_MAX_VARIABLES + 1)], growth[OC_MAX_VARIABLES];
  g_autoptr (GBytes) past = dup_past (&self->batch, lane);

  if (own->integrator == NULL)
    own->integrator = oc_flow_orbit_new (oc_evaluator_get_program (self->rules.evaluator),
                                         own->parameters, self->rows.tolerance);
  own->integrator->budget = G_MAXUINT64;
  oc_flow_batch_read (&self->batch, lane, values);

  oc_evaluator_set_parameters (own->integrator->evaluator, own->parameters);
  own->integrator->class->start (own->integrator, self->rows.time.lane[lane], values, past);
  if (self->rows.with_tangents & oc_lane_bit (lane))
    {
      oc_rows_read_lane (&self->rows.state[n], n * count, lane, values);
      oc_flow_batch_get_growth (self, lane, growth);
      oc_orbit_start_tangents (
          own->integrator,
          &(OcTangentPlan){ OC_TANGENTS_ORTHONORMAL, count, values, growth, .units = own->units });
    }
}

void
oc_flow_batch_hand_over (OcFlowBatch *self, guint lane)
{
  OcFlowLane *own = &self->lanes[lane];

  own->n_steps = oc_flow_batch_read (&self->batch, lane, NULL).n_steps;
  if (self->parked & oc_lane_bit (lane))
    oc_flow_batch_catch_up (self, lane);
  else
    oc_flow_batch_start_integrator (self, lane);
  own->exit = own->integrator->exit;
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
  own->review_time = rows->time.lane[lane];
}

static void
choose_first_method (OcFlowBatch *self, guint lane)
{
  self->held &= ~oc_lane_bit (lane);
  if (self->watch != NULL && !(self->handed_over & oc_lane_bit (lane))
      && self->lanes[lane].exit == OC_EXIT_NONE)
    oc_flow_batch_hold (self, lane);
  if (!(self->handed_over & oc_lane_bit (lane))
      && (self->alone || self->rules.probe->has_schedule || oc_flow_batch_needs_care (self, lane)))
    oc_flow_batch_hand_over (self, lane);
}

void
oc_flow_batch_load (OcFlowBatch *self, guint lane, const OcState *start)
{
  const double *state = oc_state_get_variables (start);
  OcFaint wide[OC_MAX_VARIABLES];
  gboolean has_tiny = FALSE;
  OcFlowLanes *rows = &self->rows;
  OcFlowLane *own = &self->lanes[lane];
  OcFlowPoint point;

  oc_flow_batch_attend_to (self, lane, &point);
  point.time = own->start_time = rows->previous_time.lane[lane] = oc_state_get_time (start);
  memcpy (point.state, state, rows->n * sizeof (double));
  own->exit = oc_flow_rules_begin (&self->rules, &point);
  own->stride = oc_flow_rules_find_stride (&self->rules);
  own->n_steps = own->n_troubled = own->n_chattering = own->parked = 0;
  own->clear_until = own->run_time = point.time;
  own->noisy = FALSE;

  oc_flow_batch_put_point (self, lane, &point);
  oc_flow_batch_schedule_review (self, lane);
  rows->step.lane[lane] = rows->longest.lane[lane] = own->longest =
      fmin (oc_flow_rules_first_step (&self->rules, &point), rows->step_cap.lane[lane]);
  rows->may_grow.lane[lane] = OC_FLOW_MAX_FACTOR;
  rows->tangent_weight.lane[lane] = 0;
  for (guint i = 0; i < rows->n; i++)
    {
      rows->noise[i].lane[lane] = rows->signs[i].lane[lane] = 0;
      wide[i] = oc_faint_past_get (oc_state_get_past (start), i, state[i]);
      has_tiny |= wide[i].mantissa != 0 && fabs (state[i]) < OC_FLOW_TINY;
    }

  if (has_tiny)
    oc_flow_batch_park (self, lane, wide);
  choose_first_method (self, lane);
}

static void
start (OcBatch *batch, OcState *const *states)
{
  OcFlowBatch *self = (OcFlowBatch *) batch;

  self->handed_over = self->rows.with_tangents = self->instant = self->hopped = 0;
  self->changing = self->stiff = self->parked = self->held = self->ever_parked = 0;
  for (guint lane = 0; lane < batch->n_lanes; lane++)
    oc_flow_batch_load (self, lane, states[lane]);
}

void
oc_flow_batch_put_tangent_rates (OcFlowBatch *self, guint lane, const double *jacobian)
{
  OcFlowLanes *rows = &self->rows;
  double tangent[OC_MAX_VARIABLES], rate[OC_MAX_VARIABLES];

  for (guint first = rows->n; first <= rows->n * rows->n_tangents; first += rows->n)
    {
      oc_rows_read_lane (&rows->state[first], rows->n, lane, tangent);
      oc_linear_apply (rows->n, jacobian, tangent, rate);
      oc_rows_write_lane (&rows->stages[0][first], rows->n, lane, rate);
    }
}

static void
start_tangents_on_rows (OcFlowBatch *self, guint lane, const OcTangentPlan *plan)
{
  OcFlowLanes *rows = &self->rows;
  guint n = rows->n;
  double tangents[OC_MAX_VARIABLES * OC_MAX_VARIABLES], growth[OC_MAX_VARIABLES];
  double jacobian[OC_MAX_VARIABLES * OC_MAX_VARIABLES];
  OcFlowPoint point;

  oc_flow_batch_attend_to (self, lane, &point);
  oc_evaluator_jacobian (self->rules.evaluator, point.time, point.state, point.rate, jacobian);
  oc_tangent_plan_unpack (plan, n, self->lanes[lane].units, tangents, growth);
  oc_rows_write_lane (&rows->state[n], n * plan->count, lane, tangents);
  oc_rows_write_lane (rows->growth, n, lane, growth);
  oc_flow_batch_put_tangent_rates (self, lane, jacobian);
  for (guint i = 0; i < n; i++)
    {
      rows->stretch[i].lane[lane] = 1;
      rows->inverse_units[i].lane[lane] = 1 / plan->units[i];
    }
  rows->tangent_weight.lane[lane] = 1 / (TANGENT_LENIENCE * rows->tolerance);
  rows->with_tangents |= oc_lane_bit (lane);
  self->stale |= oc_lane_bit (lane);
  if (self->held & ~self->slipping & oc_lane_bit (lane))
    oc_flow_batch_keep_sliding (self, lane);
  if (self->parked & oc_lane_bit (lane))
    oc_flow_batch_start_integrator (self, lane);
}

void
oc_flow_batch_start_lane_tangents (OcFlowBatch *self, guint lane, const OcTangentPlan *plan)
{
  /* Error control crosses a threshold with no saltation. */
  if (self->rules.probe->jumping != 0 && !((self->held | self->handed_over) & oc_lane_bit (lane)))
    oc_flow_batch_hand_over (self, lane);
  if (self->handed_over & oc_lane_bit (lane))
    oc_orbit_start_tangents (self->lanes[lane].integrator, plan);
  else
    start_tangents_on_rows (self, lane, plan);
}

static void
start_tangents (OcBatch *batch, const double *units)
{
  OcFlowBatch *self = (OcFlowBatch *) batch;
  OcFlowLanes *rows = &self->rows;

  if (batch->n_exponents > rows->n_tangents && !self->alone)
    resize_rows (rows, batch->n_exponents + 1);
  rows->n_tangents = batch->n_exponents;
  rows->with_tangents = 0;

  for (guint lane = 0; lane < batch->n_lanes; lane++)
    {
      OcTangentPlan plan = { OC_TANGENTS_ORTHONORMAL, batch->n_exponents,
                             .units = units + lane * rows->n };

      oc_flow_batch_start_lane_tangents (self, lane, &plan);
    }
}

static void
reset_exponents (OcBatch *batch)
{
  OcFlowBatch *self = (OcFlowBatch *) batch;

  for (guint lane = 0; lane < batch->n_lanes; lane++)
    self->lanes[lane].reset_time =
        oc_flow_batch_get_growth (self, lane, self->lanes[lane].reset_growth);
}

static void
get_exponents (OcBatch *batch, guint lane, double *out_exponents)
{
  const OcFlowLane *own = &((OcFlowBatch *) batch)->lanes[lane];
  double duration =
      oc_flow_batch_get_growth ((OcFlowBatch *) batch, lane, out_exponents) - own->reset_time;

  for (guint j = 0; j < batch->n_exponents; j++)
    if (out_exponents[j] != -INFINITY)
      out_exponents[j] = (out_exponents[j] - own->reset_growth[j]) / duration;
  oc_exponents_sort (batch->n_exponents, out_exponents);
}

static void
free_batch (OcBatch *batch)
{
  OcFlowBatch *self = (OcFlowBatch *) batch;

  for (guint lane = 0; lane < OC_LANES; lane++)
    {
      g_free (self->lanes[lane].parameters);
      g_clear_pointer (&self->lanes[lane].integrator, oc_orbit_free);
    }
  resize_rows (&self->rows, 0);
  g_aligned_free (self->rows.stand_ins);
  g_aligned_free (self->rows.matrix);
  g_aligned_free (self->rows.jacobian);
  g_clear_pointer (&self->watch, oc_threshold_watch_free);
  oc_lanes_free (self->rows.lanes);
  oc_flow_field_clear (&self->field);
  oc_flow_rules_clear (&self->rules);
  g_aligned_free (self);
}

/* The rows take the held flow, if there is one. */
static void
choose_rates (OcFlowBatch *self, OcProgram *program, const double *parameters)
{
  const OcThresholds *thresholds = self->field.thresholds;
  const OcHeldFlow *held =
      self->field.held != NULL && !self->alone ? oc_held_flow_get (program) : NULL;
  OcProgram *stepped = held != NULL ? held->program : program;
  gsize size = oc_program_get_model (stepped)->n_parameters * sizeof (double);
  double all[OC_MAX_PARAMETERS] = { 0 };

  for (guint k = 0; k < self->rules.model->n_parameters; k++)
    all[k] = parameters[k];
  for (guint lane = 0; lane < OC_LANES; lane++)
    self->lanes[lane].parameters = g_memdup2 (all, size);
  self->rows.lanes = oc_lanes_new (stepped, all);
  self->rows.coupling = oc_program_get_coupling (stepped);
  if (held != NULL)
    self->watch = oc_threshold_watch_new (held, thresholds->count, self->rows.lanes, all);
}

OcBatch *
oc_flow_batch_new (OcProgram *program, const double *parameters, double tolerance, gboolean alone)
{
  static const OcBatchClass class = {
    set_parameter,      start,
    dup_past,           oc_flow_batch_run,
    oc_flow_batch_read, oc_flow_batch_interpolate,
    start_tangents,     reset_exponents,
    get_exponents,      free_batch,
  };
  OcFlowBatch *self = g_aligned_alloc0 (1, sizeof (OcFlowBatch), _Alignof(OcFlowBatch));
  OcFlowLanes *rows = &self->rows;

  oc_flow_rules_init (&self->rules, program, parameters);
  oc_flow_field_init (&self->field, &self->rules);
  self->batch = (OcBatch){ &class, self->rules.n };
  self->alone = alone;
  self->step = *OC_KERNEL_PICK (oc_flow_lanes_step);
  self->stiff_step = *OC_KERNEL_PICK (oc_flow_lanes_stiff_step);
  self->follow_parked = *OC_KERNEL_PICK (oc_flow_lanes_follow_parked);
  self->rules.tolerance = rows->tolerance = tolerance;

  choose_rates (self, program, parameters);
  rows->model = self->rules.model;
  rows->n = self->rules.n;
  memcpy (rows->bounds, oc_program_get_bounds (program), sizeof rows->bounds);
  rows->jacobian = oc_rows_new (rows->n * rows->n);
  rows->matrix = oc_rows_new (rows->n * rows->n);
  rows->stand_ins = oc_rows_new (2 * rows->n);
  resize_rows (rows, 1);

  for (guint lane = 0; lane < OC_LANES; lane++)
    oc_rows_write_lane (rows->inverse_units, rows->n, lane, self->rules.units);
  return &self->batch;
}
