/* Inside a lane's step: the quartic of Dormand and Prince's pair (Hairer, Nørsett and Wanner,
 * Solving Ordinary Differential Equations I, section II.6), and extrema on it. */

#include "eval/oc-flow-batch-private.h"
#include "eval/oc-quintic.h"

static const double dense_weights[OC_FLOW_N_STAGES] = {
  -12715105075.0 / 11282082432,  0,
  87487479700.0 / 32700410799,   -10690763975.0 / 1880347072,
  701980252875.0 / 199316789632, -1453857185.0 / 822651844,
  69997945.0 / 29380423,
};

static double
get_step (const OcFlowBatch *self, guint lane)
{
  return self->rows.time.lane[lane] - self->rows.previous_time.lane[lane];
}

/* In s from 0 to 1. */
static OcQuintic
find_interpolant (const OcFlowBatch *self, guint lane, guint i)
{
  const OcFlowLanes *rows = &self->rows;
  double step = get_step (self, lane);
  double from = rows->previous_state[i].lane[lane], change = rows->state[i].lane[lane] - from;
  double first = step * rows->previous_rate[i].lane[lane];
  double cubic, quartic = dense_weights[0] * first;

  if (self->hopped & oc_lane_bit (lane))
    return (OcQuintic){ { from, change } };

  for (guint stage = 2; stage < OC_FLOW_N_STAGES; stage++)
    quartic += dense_weights[stage] * step * rows->stages[stage][i].lane[lane];
  cubic = 2 * change - first - step * rows->stages[0][i].lane[lane];
  return (OcQuintic){ { from, first, change - first + cubic + quartic, -cubic - 2 * quartic,
                        quartic } };
}

static void
interpolate_at (const OcFlowBatch *self, guint lane, double s, double *out_state)
{
  if (!(s < 1))
    {
      oc_flow_batch_get_state (self, lane, out_state);
      return;
    }

  for (guint i = 0; i < self->rows.n; i++)
    {
      OcRange domain = self->rows.model->variables[i].domain;
      double value = oc_quintic_evaluate (find_interpolant (self, lane, i), s);

      out_state[i] = CLAMP (value, domain.min, domain.max);
    }
}

double
oc_flow_batch_get_previous_time (const OcFlowBatch *self, guint lane)
{
  return self->handed_over & oc_lane_bit (lane)
             ? oc_integrator_get_previous_time (self->lanes[lane].integrator)
             : self->rows.previous_time.lane[lane];
}

void
oc_flow_batch_interpolate (OcFlowBatch *self, guint lane, double time, double *out_state)
{
  if (self->handed_over & oc_lane_bit (lane))
    oc_integrator_interpolate (self->lanes[lane].integrator, time, out_state);
  else
    interpolate_at (self, lane,
                    (time - self->rows.previous_time.lane[lane]) / get_step (self, lane),
                    out_state);
}

void
oc_flow_batch_report_turn (OcFlowBatch *self, guint lane, guint variable)
{
  const OcFlowLanes *rows = &self->rows;
  OcFlowLane *own = &self->lanes[lane];
  double value = rows->state[variable].lane[lane];
  double swing = fabs (value - own->last_turn[variable]);
  double noise =
      rows->tolerance * fabs (value) + get_step (self, lane) * rows->noise[variable].lane[lane];
  gboolean rising = rows->previous_rate[variable].lane[lane] < 0;
  OcEvent event;
  double s = 1;

  own->last_turn[variable] = value;
  event.direction = rising ? OC_CROSSING_UP : OC_CROSSING_DOWN;
  if (!(own->watched & (1u << variable)) || !(own->directions & event.direction)
      || swing <= OC_FLOW_LEAST_SWING * noise)
    return;

  if (!(self->hopped & oc_lane_bit (lane)))
    s = oc_quintic_find_root (oc_quintic_differentiate (find_interpolant (self, lane, variable)), 0,
                              1, rising);
  event.time = rows->previous_time.lane[lane] + s * get_step (self, lane);
  interpolate_at (self, lane, s, event.state);
  self->extremum_func (lane, variable, &event, self->extremum_data);
}

void
oc_flow_batch_report_extrema (OcFlowBatch *self, guint lane)
{
  OcFlowLane *own = &self->lanes[lane];
  OcEvent event;

  for (guint i = 0; i < self->rows.n; i++)
    if ((own->watched & (1u << i))
        && oc_integrator_find_extremum (own->integrator, i, own->directions, &event))
      self->extremum_func (lane, i, &event, self->extremum_data);
}
