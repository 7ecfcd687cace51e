/* The kernels do what is common to all lanes; this file does what is rare. Every few dozen steps a
 * lane is reviewed. One that is stiff changes to the implicit kernel for the rest of its
 * trajectory, and one that meets anything that the kernels cannot get past is handed over to an
 * OcIntegrator. */

#include "eval/oc-flow-batch-private.h"
#include "eval/oc-integrator-private.h"

#include <string.h>

#define DEFAULT_BUDGET 1000000
#define TANGENT_LENIENCE 100     /* tolerances */
#define SLICE_OF_STEPS_ALONE 256 /* over the square of the dimension: about a millisecond */

static OcRow **
list_vectors (OcFlowLanes *rows, guint index)
{
  OcRow **others[] = { &rows->state, &rows->last_inner, &rows->trial, NULL };

  return index < OC_FLOW_N_STAGES ? &rows->stages[index] : others[index - OC_FLOW_N_STAGES];
}

/* Keeps the rows of the state. */
static void
resize_vectors (OcFlowLanes *rows, guint n_rows)
{
  OcRow **vector;

  for (guint i = 0; (vector = list_vectors (rows, i)) != NULL; i++)
    {
      OcRow *old = g_steal_pointer (vector);

      if (n_rows > 0)
        *vector = oc_rows_new (n_rows);
      if (n_rows > 0 && old != NULL)
        memcpy (*vector, old, rows->n * sizeof (OcRow));
      g_aligned_free (old);
    }
}

static void
make_room_for_jacobian (OcFlowLanes *rows)
{
  if (rows->jacobian == NULL)
    rows->jacobian = oc_rows_new (rows->n * rows->n);
}

/* The first of the @vectors owns the rows of all. */
static void
make_room_for_vectors (OcRow **vectors, guint count, guint n)
{
  if (vectors[0] == NULL)
    vectors[0] = oc_rows_new (count * n);
  for (guint k = 1; k < count; k++)
    vectors[k] = vectors[k - 1] + n;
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
  resize_vectors (rows, rows->n);
  rows->previous_state = oc_rows_new (rows->n);
  rows->previous_rate = oc_rows_new (rows->n);
  rows->noise = oc_rows_new (rows->n);
  rows->stretch = oc_rows_new (rows->n);

  for (guint lane = 0; lane < OC_LANES; lane++)
    {
      self->lanes[lane].parameters =
          g_memdup2 (parameters, rows->model->n_parameters * sizeof (double));
      self->lanes[lane].exit = OC_EXIT_UNRESOLVED;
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
  resize_vectors (&self->rows, 0);
  g_aligned_free (self->rows.previous_state);
  g_aligned_free (self->rows.previous_rate);
  g_aligned_free (self->rows.noise);
  g_aligned_free (self->rows.stretch);
  g_aligned_free (self->rows.increments[0]);
  g_aligned_free (self->rows.bends[0]);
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

static void
read_lane (const OcRow *rows, guint count, guint lane, double *out_values)
{
  for (guint i = 0; i < count; i++)
    out_values[i] = rows[i].lane[lane];
}

static void
write_lane (OcRow *rows, guint count, guint lane, const double *values)
{
  for (guint i = 0; i < count; i++)
    rows[i].lane[lane] = values[i];
}

/* Turns the rules to this lane, and gives its point. */
static void
attend_to (OcFlowBatch *self, guint lane, OcFlowPoint *out_point)
{
  oc_evaluator_set_parameters (self->rules.evaluator, self->lanes[lane].parameters);
  out_point->time = self->rows.time.lane[lane];
  read_lane (self->rows.state, self->rows.n, lane, out_point->state);
  read_lane (self->rows.stages[0], self->rows.n, lane, out_point->rate);
}

static void
put_point (OcFlowBatch *self, guint lane, const OcFlowPoint *point)
{
  self->rows.time.lane[lane] = point->time;
  write_lane (self->rows.state, self->rows.n, lane, point->state);
  write_lane (self->rows.stages[0], self->rows.n, lane, point->rate);
}

static void
hand_over (OcFlowBatch *self, guint lane)
{
  OcFlowLane *own = &self->lanes[lane];
  guint n = self->rows.n;
  double values[OC_MAX_VARIABLES * (OC_MAX_VARIABLES + 1)], growth[OC_MAX_VARIABLES];

  if (own->integrator == NULL)
    own->integrator = oc_integrator_new (self->program, own->parameters);
  own->n_steps = oc_flow_batch_get_n_steps (self, lane);

  oc_evaluator_set_parameters (oc_integrator_get_evaluator (own->integrator), own->parameters);
  oc_integrator_set_tolerance (own->integrator, self->rows.tolerance);
  oc_integrator_set_n_exponents (own->integrator, self->rows.n_tangents);
  read_lane (self->rows.state, n, lane, values);
  oc_integrator_start (own->integrator, self->rows.time.lane[lane], values);
  if (self->rows.with_tangents & oc_lane_bit (lane))
    {
      read_lane (self->rows.state, n * (self->rows.n_tangents + 1), lane, values);
      oc_flow_batch_get_growth (self, lane, growth);
      oc_integrator_adopt_tangents (own->integrator, &values[n], growth);
    }
  self->handed_over |= oc_lane_bit (lane);
}

static void
change_method (OcFlowBatch *self, guint lane)
{
  OcFlowLanes *rows = &self->rows;

  if (self->lanes[lane].next_method == OC_LANE_ALONE || (rows->with_tangents & oc_lane_bit (lane)))
    {
      hand_over (self, lane);
      return;
    }

  make_room_for_jacobian (rows);
  make_room_for_vectors (rows->increments, OC_FLOW_N_STIFF_STAGES, rows->n);
  make_room_for_vectors (rows->bends, OC_FLOW_N_BENDS, rows->n);
  self->stiff |= oc_lane_bit (lane);
}

static void
schedule_review (OcFlowBatch *self, guint lane)
{
  OcFlowLanes *rows = &self->rows;
  OcFlowLane *own = &self->lanes[lane];

  own->n_steps += OC_FLOW_STEPS_PER_REVIEW;
  rows->countdown.lane[lane] = OC_FLOW_STEPS_PER_REVIEW;
  rows->n_rejections.lane[lane] = 0;
  rows->step_cap.lane[lane] =
      oc_flow_longest_step (own->stride, rows->time.lane[lane] - own->start_time);
  read_lane (rows->state, rows->n, lane, own->reviewed);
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

  attend_to (self, lane, &point);
  point.time = own->start_time = rows->previous_time.lane[lane] = time;
  memcpy (point.state, state, rows->n * sizeof (double));
  own->exit = oc_flow_rules_begin (&self->rules, &point);
  own->stride = oc_flow_rules_find_stride (&self->rules);
  own->n_steps = own->n_troubled = own->watched = 0;
  own->noisy = FALSE;

  put_point (self, lane, &point);
  schedule_review (self, lane);
  rows->step.lane[lane] = rows->longest.lane[lane] =
      fmin (oc_flow_rules_first_step (&self->rules, &point), rows->step_cap.lane[lane]);
  rows->may_grow.lane[lane] = OC_FLOW_MAX_FACTOR;
  rows->tangent_weight.lane[lane] = 0;
  for (guint i = 0; i < rows->n; i++)
    rows->noise[i].lane[lane] = 0;

  if (oc_flow_probe_has_schedule (self->rules.probe))
    hand_over (self, lane);
}

void
oc_flow_batch_aim (OcFlowBatch *self, guint lane, double until)
{
  g_return_if_fail (lane < OC_LANES);

  self->rows.until.lane[lane] = until;
  self->running |= oc_lane_bit (lane);
  self->stopping &= ~oc_lane_bit (lane);
  if (self->lanes[lane].exit != OC_EXIT_NONE || !(until > oc_flow_batch_get_time (self, lane)))
    oc_flow_batch_stop (self, lane);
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
oc_flow_batch_start_tangents (OcFlowBatch *self, guint lane)
{
  OcFlowLanes *rows = &self->rows;
  guint n = rows->n;
  double tangents[OC_MAX_VARIABLES * OC_MAX_VARIABLES];
  double jacobian[OC_MAX_VARIABLES * OC_MAX_VARIABLES];
  OcFlowPoint point;

  if ((oc_flow_probe_get_jumping (self->rules.probe) != 0 || (self->stiff & oc_lane_bit (lane)))
      && !(self->handed_over & oc_lane_bit (lane)))
    hand_over (self, lane);
  if (self->handed_over & oc_lane_bit (lane))
    {
      oc_integrator_start_tangents (self->lanes[lane].integrator, OC_TANGENTS_ORTHONORMAL, -1);
      return;
    }
  make_room_for_jacobian (rows);
  if (!self->has_room_for_tangents)
    resize_vectors (rows, n * (rows->n_tangents + 1));
  self->has_room_for_tangents = TRUE;

  attend_to (self, lane, &point);
  oc_evaluator_jacobian (self->rules.evaluator, point.time, point.state, point.rate, jacobian);
  oc_flow_tangents_init (n, rows->n_tangents, tangents);
  write_lane (&rows->state[n], n * rows->n_tangents, lane, tangents);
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
      self->lanes[lane].growth[j] = j < rows->n_tangents ? 0 : NAN;
    }
  rows->tangent_weight.lane[lane] = 1 / (TANGENT_LENIENCE * rows->tolerance);
  self->rows.with_tangents |= oc_lane_bit (lane);
}

static void
end_lane (OcFlowBatch *self, guint lane, OcExit exit)
{
  self->lanes[lane].exit = exit;
  oc_flow_batch_stop (self, lane);
}

static void
review (OcFlowBatch *self, guint lane)
{
  OcFlowLanes *rows = &self->rows;
  OcFlowLane *own = &self->lanes[lane];
  gboolean stiff = (self->stiff & oc_lane_bit (lane)) != 0;

  own->next_method = oc_flow_batch_choose_method (self, lane);
  if (own->next_method != (stiff ? OC_LANE_STIFF : OC_LANE_EXPLICIT))
    self->changing |= oc_lane_bit (lane);

  if (own->n_steps >= self->budget || rows->time.lane[lane] > OC_FLOW_HUGE)
    end_lane (self, lane, OC_EXIT_UNRESOLVED);

  if (own->noisy || stiff || rows->n_rejections.lane[lane] >= OC_FLOW_MANY_REJECTIONS)
    {
      OcFlowPoint point;
      double noise[OC_MAX_VARIABLES];

      attend_to (self, lane, &point);
      own->noisy =
          oc_flow_rules_measure_noise (&self->rules, &point, rows->step.lane[lane], !stiff, noise);
      write_lane (rows->noise, rows->n, lane, noise);
    }

  for (guint j = 0; j < rows->n && (self->rows.with_tangents & oc_lane_bit (lane)); j++)
    {
      own->growth[j] += log (rows->stretch[j].lane[lane]);
      rows->stretch[j].lane[lane] = 1;
    }
  schedule_review (self, lane);
}

static void
mend_extremes (OcFlowBatch *self, guint lane)
{
  OcFlowPoint point;

  attend_to (self, lane, &point);
  for (guint i = 0; i < self->rows.n; i++)
    if (fabs (point.state[i]) > OC_FLOW_HUGE)
      end_lane (self, lane, OC_EXIT_DIVERGED);
  oc_flow_rules_flush (&self->rules, &point);
  put_point (self, lane, &point);
}

/* For a lane whose step has become very short. TRUE if it has moved onto a boundary. */
static gboolean
hop_to_boundary (OcFlowBatch *self, guint lane)
{
  OcFlowLanes *rows = &self->rows;
  double step = rows->step.lane[lane];
  OcExit exit = OC_EXIT_NONE;
  OcFlowPoint from, to;

  attend_to (self, lane, &from);
  to = from;
  if (!oc_flow_rules_reach_boundary (
          &self->rules, &to, fmin (OC_FLOW_HORIZON * step, rows->until.lane[lane] - from.time),
          &exit))
    {
      if (step <= OC_FLOW_HORIZON * oc_flow_shortest_step (from.time))
        hand_over (self, lane);

      /* The next look is due when the step has halved. */
      rows->longest.lane[lane] =
          fmin (rows->longest.lane[lane], step / (2 * OC_FLOW_INSTANT * rows->tolerance));
      return FALSE;
    }

  /* The Jacobian is infinite on such a boundary. */
  if (exit == OC_EXIT_NONE && (self->rows.with_tangents & oc_lane_bit (lane)))
    {
      hand_over (self, lane);
      return FALSE;
    }

  rows->previous_time.lane[lane] = from.time;
  write_lane (rows->previous_state, rows->n, lane, from.state);
  write_lane (rows->previous_rate, rows->n, lane, from.rate);
  put_point (self, lane, &to);
  rows->step.lane[lane] =
      fmin (oc_flow_rules_first_step (&self->rules, &to), rows->step_cap.lane[lane]);
  self->hopped |= oc_lane_bit (lane);

  for (guint i = 0; i < rows->n && (self->watching & oc_lane_bit (lane)); i++)
    if (from.rate[i] != 0 && to.rate[i] == 0)
      oc_flow_batch_report_turn (self, lane, i);
  if (exit != OC_EXIT_NONE || to.time >= rows->until.lane[lane])
    end_lane (self, lane, exit);
  return TRUE;
}

static gboolean
step_alone (OcFlowBatch *self, guint lane)
{
  OcFlowLane *own = &self->lanes[lane];
  double until = self->rows.until.lane[lane];
  gboolean moved;

  oc_integrator_set_budget (own->integrator, self->budget - MIN (self->budget, own->n_steps));
  moved = oc_integrator_step (own->integrator, until);
  if (moved)
    oc_flow_batch_report_extrema (self, lane);
  if (oc_integrator_get_exit (own->integrator) != OC_EXIT_NONE
      || oc_integrator_get_time (own->integrator) >= until)
    end_lane (self, lane, oc_integrator_get_exit (own->integrator));
  return moved;
}

/* Implicit steps are slow in a large model, so the lanes take turns and a call stays short. */
static guint64
step_some_alone (OcFlowBatch *self, guint64 alone)
{
  guint n = self->rows.n;
  guint64 moved = 0;

  if ((alone & ~self->served) == 0)
    self->served = 0;
  alone &= ~self->served;

  for (guint count = 0; alone != 0 && count * n * n < SLICE_OF_STEPS_ALONE; count++)
    {
      guint lane = oc_lane_take (&alone);

      self->served |= oc_lane_bit (lane);
      if (step_alone (self, lane))
        moved |= oc_lane_bit (lane);
    }
  return moved;
}

static guint64
step_on_rows (OcFlowBatch *self, guint64 active)
{
  OcFlowNews news = { 0 };

  /* The explicit kernel comes last, for its lanes' interpolants need the rows that both work in. */
  if ((active & self->stiff) != 0)
    self->stiff_step (&self->rows, active & self->stiff, &news);
  if ((active & ~self->stiff) != 0)
    self->step (&self->rows, active & ~self->stiff, &news);

  self->stopping |= news.arrived;
  self->instant |= news.instant;
  for (guint i = 0; i < self->rows.n; i++)
    for (guint64 turned = news.turned[i] & self->watching; turned != 0;)
      oc_flow_batch_report_turn (self, oc_lane_take (&turned), i);
  while (news.extreme != 0)
    mend_extremes (self, oc_lane_take (&news.extreme));
  while (news.due != 0)
    review (self, oc_lane_take (&news.due));
  return news.moved;
}

guint64
oc_flow_batch_step (OcFlowBatch *self, guint64 *out_stopped)
{
  guint64 waiting = self->running & ~self->stopping;
  guint64 moved = 0;

  for (guint64 changing = self->changing & waiting & ~self->handed_over; changing != 0;)
    change_method (self, oc_lane_take (&changing));
  self->changing &= ~waiting;

  self->hopped &= ~waiting;
  for (guint64 instant = self->instant & waiting & ~self->handed_over; instant != 0;)
    {
      guint lane = oc_lane_take (&instant);

      if (hop_to_boundary (self, lane))
        moved |= oc_lane_bit (lane);
    }
  self->instant &= ~waiting;
  waiting &= ~moved;

  moved |= step_some_alone (self, waiting & self->handed_over);
  if ((waiting & ~self->handed_over) != 0)
    moved |= step_on_rows (self, waiting & ~self->handed_over);

  *out_stopped = self->stopping;
  self->running &= ~self->stopping;
  self->stopping = 0;
  return moved;
}

guint64
oc_flow_batch_run (OcFlowBatch *self, OcJob *job)
{
  guint64 stopped = 0;

  while (stopped == 0 && self->running != 0 && oc_job_continue (job))
    oc_flow_batch_step (self, &stopped);
  return stopped;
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
    read_lane (self->rows.state, self->rows.n, lane, out_state);
}

void
oc_flow_batch_get_growth (const OcFlowBatch *self, guint lane, double *out_growth)
{
  const OcIntegrator *integrator = get_integrator (self, lane);

  for (guint j = 0; j < self->rows.n; j++)
    out_growth[j] = integrator != NULL
                        ? oc_integrator_get_growth (integrator)[j]
                        : self->lanes[lane].growth[j] + log (self->rows.stretch[j].lane[lane]);
}
