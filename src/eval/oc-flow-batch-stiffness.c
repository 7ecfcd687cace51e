/* When a lane is better off with the single integrator. */

#include "eval/oc-flow-batch-private.h"

#define STIFF_STEP 2    /* times the largest eigenvalue; the pair is stable up to 3.3 */
#define IDLE_ERROR 1e-3 /* the state would allow far longer steps than its tangents do */

/* An implicit step costs as much as hundreds on a lane, so it pays only where a lane creeps, by
 * less than this share of its values between reviews, and has long done so or has far to go. */
#define CREEPING 0.005
#define FEW_REVIEWS 3
#define MANY_REVIEWS 200
#define FAR_TO_GO 20000 /* steps */

/* The last two stages are at one time, so their difference shows the largest eigenvalue (Hairer
 * and Wanner, Solving Ordinary Differential Equations II, section IV.2). */
static gboolean
is_stiff (const OcFlowBatch *self, guint lane)
{
  const OcFlowLanes *rows = &self->rows;
  double rates = 0, states = 0;

  if ((self->with_tangents & oc_lane_bit (lane)) && rows->state_error.lane[lane] < IDLE_ERROR)
    return TRUE;

  for (guint i = 0; i < rows->n; i++)
    {
      double size = fabs (rows->state[i].lane[lane]) + OC_FLOW_TINY;

      rates += fabs (rows->stages[OC_FLOW_N_STAGES - 1][i].lane[lane]
                     - rows->stages[OC_FLOW_N_STAGES - 2][i].lane[lane])
               / size;
      states += fabs (rows->trial[i].lane[lane] - rows->last_inner[i].lane[lane]) / size;
    }
  return rows->step.lane[lane] * rates > STIFF_STEP * states;
}

/* A variable whose rate jumps may hover about zero, where nothing is small beside it. */
static gboolean
is_creeping (const OcFlowBatch *self, guint lane)
{
  guint32 jumping = oc_flow_probe_get_jumping (self->rules.probe);

  for (guint i = 0; i < self->rows.n; i++)
    {
      double value = self->rows.state[i].lane[lane];

      if (fabs (value - self->lanes[lane].reviewed[i]) > CREEPING * fabs (value)
          && self->rows.noise[i].lane[lane] == 0 && !(jumping & (1u << i)))
        return FALSE;
    }
  return TRUE;
}

gboolean
oc_flow_batch_needs_handing_over (OcFlowBatch *self, guint lane)
{
  const OcFlowLanes *rows = &self->rows;
  OcFlowLane *own = &self->lanes[lane];
  double to_go = (rows->until.lane[lane] - rows->time.lane[lane]) / rows->step.lane[lane];

  if (rows->n_rejections.lane[lane] < OC_FLOW_MANY_REJECTIONS && !is_stiff (self, lane))
    {
      own->n_troubled /= 2;
      return FALSE;
    }
  if (!isfinite (to_go))
    to_go = 0;
  if (is_creeping (self, lane) || to_go + own->n_steps > self->budget)
    own->n_troubled++;
  return own->n_troubled >= (to_go > FAR_TO_GO ? FEW_REVIEWS : MANY_REVIEWS);
}
