/* One step of Tsitouras's 5(4) pair (Comput. Math. Appl. 62, 2011) on every lane, each with its own
 * step size. */

#include "eval/ode-batch/oc-flow-tangents.h"

#define LAST (OC_FLOW_N_STAGES - 1)

static const double nodes[OC_FLOW_N_STAGES] = { 0, 0.161, 0.327, 0.9, 0.9800255409045097, 1, 1 };
static const double weights[OC_FLOW_N_STAGES][LAST] = {
  { 0 },
  { 0.161 },
  { -0.008480655492356989, 0.335480655492357 },
  { 2.8971530571054935, -6.359448489975075, 4.3622954328695815 },
  { 5.325864828439257, -11.748883564062828, 7.4955393428898365, -0.09249506636175525 },
  { 5.86145544294642, -12.92096931784711, 8.159367898576159, -0.071584973281401,
    -0.028269050394068383 },
  { 0.09646076681806523, 0.01, 0.4798896504144996, 1.379008574103742, -3.290069515436081,
    2.324710524099774 },
};
static const double error_weights[OC_FLOW_N_STAGES] = {
  -0.001780011052225777,
  -0.0008164344596567469,
  0.007880878010261995,
  -0.1447110071732629,
  0.5823571654525552,
  -0.45808210592918697,
  1.0 / 66,
};

OC_INLINE void
evaluate_stage (const Attempt *attempt, guint stage)
{
  OcFlowLanes *rows = attempt->rows;
  OcRow *point = stage == LAST ? rows->trial : rows->last_inner, *rates = attempt->stages[stage];
  OcRow times;
  const OcRow *time = find_stage_time (attempt, nodes[stage], &times);

  for (guint row = 0; row < attempt->n_rows; row++)
    for (guint lane = 0; lane < attempt->n_lanes; lane += OC_VECTOR_LANES)
      *at (&point[row], lane) =
          *at (&attempt->state[row], lane)
          + *at (&rows->trial_step, lane) * combine (attempt, weights[stage], stage, row, lane);

  if (attempt->n_rows == attempt->n)
    oc_lanes_rhs (rows->lanes, attempt->n_lanes, time, point, rates);
  else
    {
      oc_lanes_jacobian (rows->lanes, attempt->n_lanes, time, point, rates, rows->jacobian);
      find_tangent_rates (rows, attempt->n_lanes, point, rates);
    }
}

OC_INLINE OcVector
estimate_error (const Attempt *attempt, guint row, guint lane)
{
  return *at (&attempt->rows->trial_step, lane)
         * combine (attempt, error_weights, OC_FLOW_N_STAGES, row, lane);
}

OC_INLINE OcVector
measure_state_error (const Attempt *attempt, guint lane)
{
  const OcFlowLanes *rows = attempt->rows;
  OcVector error = oc_vector_splat (LEAST_ERROR);

  for (guint i = 0; i < attempt->n; i++)
    error =
        worse (error, weigh_error (attempt, i, lane, estimate_error (attempt, i, lane),
                                   *at (&rows->trial_step, lane) * *at (&rows->noise[i], lane)));
  return error;
}

OC_INLINE OcVector
measure_tangent_error (const Attempt *attempt, guint lane)
{
  OcVector weight = *at (&attempt->rows->tangent_weight, lane);
  OcVector error = { 0 };

  for (guint first = attempt->n; first < attempt->n_rows; first += attempt->n)
    for (guint i = 0; i < attempt->n; i++)
      {
        OcVector part = in_units (attempt, i, lane, estimate_error (attempt, first + i, lane));

        error = worse (error, weight * oc_vector_abs (part));
      }
  return oc_vector_select (is_positive (weight), error, oc_vector_splat (0));
}

static void
step (OcFlowLanes *self, guint64 active, OcFlowNews *news)
{
  Attempt attempt = begin_attempt (self, active, self->stages, OC_FLOW_N_STAGES);
  gboolean with_tangents = attempt.n_rows > attempt.n;

#pragma GCC unroll 8
  for (guint stage = 1; stage < OC_FLOW_N_STAGES; stage++)
    evaluate_stage (&attempt, stage);

  for (guint lane = 0; lane < attempt.n_lanes; lane += OC_VECTOR_LANES)
    *at (&self->state_error, lane) = measure_state_error (&attempt, lane);

  for (guint lane = 0; lane < attempt.n_lanes; lane += OC_VECTOR_LANES)
    {
      OcVector error = *at (&self->state_error, lane);
      OcMask accepted;

      if (with_tangents)
        error = oc_vector_max (error, measure_tangent_error (&attempt, lane));
      accepted = conclude (&attempt, lane, error, 1, news);
      for (guint first = attempt.n, j = 0; first < attempt.n_rows; first += attempt.n, j++)
        {
          OcVector *stretch = at (&self->stretch[j], lane);

          assign (accepted, stretch, *stretch * commit_tangent (&attempt, first, lane, accepted));
        }
    }
}

const OcFlowStepFunc OC_KERNEL (oc_flow_lanes_step) = step;
