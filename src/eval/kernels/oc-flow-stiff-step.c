/* One step of the Rosenbrock method Rodas5P (Steinebach, BIT 63, 2023) on every lane. Stage s
 * solves
 *
 *   (I / γh - J) k_s = f (t + α_s h, y + Σ a_sj k_j) + Σ c_sj k_j / h + d_s h ∂f/∂t.
 *
 * Lanes cannot pivot each in its own way, so none does. A small pivot spoils the step, which is
 * then tried again with another length and so with other pivots. */

#include "eval/kernels/oc-flow-attempt.h"

#define N_STAGES OC_FLOW_N_STIFF_STAGES
#define GAMMA 0.21193756319429014
#define TIME_DIFFERENCE 1e-4 /* of the step, either way, for ∂f/∂t */

/* Runs are measured in steps, and a stiff orbit needs several times as many for a turn. */
#define SHARE_OF_STEP 0.25

#define COMMON_WEIGHTS                                                                             \
  -7.502846399306121, 2.561846144803919, -11.627539656261098, -0.18268767659942256,                \
      0.030198172008377946

static const double alpha[N_STAGES] = {
  0, 0.6358126895828704, 0.4095798393397535, 0.9769306725060716, 0.4288403609558664, 1, 1, 1,
};
static const double d[N_STAGES] = {
  GAMMA, -0.42387512638858027, -0.3384627126235924, 1.8046452872882734, 2.325825639765069,
};

/* The last row gives the end of the step. The last stage is also its error. */
static const double a[N_STAGES + 1][N_STAGES] = {
  { 0 },
  { 3 },
  { 2.849394379747939, 0.45842242204463923 },
  { -6.954028509809101, 2.489845061869568, -10.358996098473584 },
  { 2.8029986275628964, 0.5072464736228206, -0.3988312541770524, -0.04721187230404641 },
  { COMMON_WEIGHTS },
  { COMMON_WEIGHTS, 1 },
  { COMMON_WEIGHTS, 1, 1 },
  { COMMON_WEIGHTS, 1, 1, 1 },
};
static const double c[N_STAGES][N_STAGES] = {
  { 0 },
  { -14.155112264123755 },
  { -17.97296035885952, -2.859693295451294 },
  { 147.12150275711716, -1.41221402718213, 71.68940251302358 },
  { 165.43517024871676, -0.4592823456491126, 42.90938336958603, -5.961986721573306 },
  { 24.854864614690072, -3.0009227002832186, 47.4931110020768, 5.5814197821558125,
    -0.6610691825249471 },
  { 30.91273214028599, -3.1208243349937974, 77.79954646070892, 34.28646028294783,
    -19.097331116725623, -28.087943162872662 },
  { 37.80277123390563, -3.2571969029072276, 112.26918849496327, 66.9347231244047,
    -40.06618937091002, -54.66780262877968, -9.48861652309627 },
};
static const double bend_weights[OC_FLOW_N_BENDS][N_STAGES] = {
  { 25.948786856663858, -2.5579724845846235, 10.433815404888879, -2.3679251022685204,
    0.524948541321073, 1.1241088310450404, 0.4272876194431874, -0.17202221070155493 },
  { -9.91568850695171, -0.9689944594115154, 3.0438037242978453, -24.495224566215796,
    20.176138334709044, 15.98066361424651, -6.789040303419874, -6.710236069923372 },
  { 11.419903575922262, 2.8879645146136994, 72.92137995996029, 80.12511834622643,
    -52.072871366152654, -59.78993625266729, -0.15582684282751913, 4.883087185713722 },
};

/* J - I / γh in Gauss's two triangles, with its diagonal inverted. Zeros are passed over. */
typedef struct
{
  guint n;
  guint n_lanes;
  const OcRow *jacobian;
  OcRow *entries;
  guint32 filled[OC_MAX_VARIABLES];
} Matrix;

static guint32
columns_before (guint k)
{
  return (1u << k) - 1;
}

static guint32
columns_after (guint k)
{
  return ~columns_before (k) << 1;
}

OC_INLINE void
subtract_product (guint n_lanes, OcRow *target, const OcRow *first, const OcRow *second)
{
  for (guint lane = 0; lane < n_lanes; lane += OC_VECTOR_LANES)
    *at (target, lane) -= *at (first, lane) * *at (second, lane);
}

OC_INLINE void
multiply (guint n_lanes, OcRow *target, const OcRow *factor)
{
  for (guint lane = 0; lane < n_lanes; lane += OC_VECTOR_LANES)
    *at (target, lane) *= *at (factor, lane);
}

static void
fill (Matrix *self, guint i, guint32 columns)
{
  for (guint32 added = columns & ~self->filled[i]; added != 0; added &= added - 1)
    {
      guint k = i * self->n + __builtin_ctz (added);

      self->entries[k] = self->jacobian[k];
    }
  self->filled[i] |= columns;
}

static void
factorise (Matrix *self, const guint32 *coupling, const OcRow *inverse_step)
{
  guint n = self->n, n_lanes = self->n_lanes;

  for (guint i = 0; i < n; i++)
    {
      OcRow *row = &self->entries[i * n];

      fill (self, i, coupling[i] | 1u << i);
      for (guint k = 0; k < i; k++)
        if (self->filled[i] & (1u << k))
          {
            guint32 columns = self->filled[k] & columns_after (k);

            multiply (n_lanes, &row[k], &self->entries[k * n + k]);
            for (fill (self, i, columns); columns != 0; columns &= columns - 1)
              subtract_product (n_lanes, &row[__builtin_ctz (columns)], &row[k],
                                &self->entries[k * n + __builtin_ctz (columns)]);
          }
      for (guint lane = 0; lane < n_lanes; lane += OC_VECTOR_LANES)
        *at (&row[i], lane) = 1 / (*at (&row[i], lane) - 1 / GAMMA * *at (inverse_step, lane));
    }
}

OC_INLINE void
eliminate (const Matrix *self, guint i, guint32 columns, OcRow *vector)
{
  for (columns &= self->filled[i]; columns != 0; columns &= columns - 1)
    subtract_product (self->n_lanes, &vector[i],
                      &self->entries[i * self->n + __builtin_ctz (columns)],
                      &vector[__builtin_ctz (columns)]);
}

static void
solve (const Matrix *self, OcRow *vector)
{
  for (guint i = 0; i < self->n; i++)
    eliminate (self, i, columns_before (i), vector);
  for (guint i = self->n; i-- > 0;)
    {
      eliminate (self, i, columns_after (i), vector);
      multiply (self->n_lanes, &vector[i], &self->entries[i * self->n + i]);
    }
}

/* By a central difference, times the step. It borrows the rows of the trial. */
static void
find_drift (OcFlowLanes *rows, guint n_lanes)
{
  OcRow early, late;

  for (guint lane = 0; lane < n_lanes; lane += OC_VECTOR_LANES)
    {
      OcVector time = *at (&rows->time, lane);
      OcVector gap =
          TIME_DIFFERENCE * *at (&rows->trial_step, lane) + DBL_EPSILON * oc_vector_abs (time);

      *at (&early, lane) = time - gap;
      *at (&late, lane) = time + gap;
    }
  oc_lanes_rhs (rows->lanes, &early, rows->state, rows->trial);
  oc_lanes_rhs (rows->lanes, &late, rows->state, rows->drift);

  for (guint i = 0; i < rows->n; i++)
    for (guint lane = 0; lane < n_lanes; lane += OC_VECTOR_LANES)
      *at (&rows->drift[i], lane) =
          (*at (&rows->drift[i], lane) - *at (&rows->trial[i], lane))
          * (*at (&rows->trial_step, lane) / (*at (&late, lane) - *at (&early, lane)));
}

/* From the rates that are in the stage's rows; then moves the trial on to the next stage. */
OC_INLINE void
solve_stage (const Attempt *attempt, const Matrix *matrix, const OcRow *inverse_step, guint stage)
{
  OcRow *increment = attempt->stages[stage];

  for (guint i = 0; i < attempt->n; i++)
    for (guint lane = 0; lane < attempt->n_lanes; lane += OC_VECTOR_LANES)
      {
        OcVector *right = at (&increment[i], lane);

        if (stage > 0)
          *right += *at (inverse_step, lane) * combine (attempt, c[stage], stage, i, lane);
        if (d[stage] != 0)
          *right += d[stage] * *at (&attempt->rows->drift[i], lane);
        *right = -*right;
      }
  solve (matrix, increment);

  for (guint i = 0; i < attempt->n; i++)
    for (guint lane = 0; lane < attempt->n_lanes; lane += OC_VECTOR_LANES)
      *at (&attempt->trial[i], lane) =
          *at (&attempt->state[i], lane) + combine (attempt, a[stage + 1], stage + 1, i, lane);
}

/* A stiff rate magnifies the state's error, even to the wrong sign. So the slope of the step's
 * polynomial stands for the rate at its end. */
OC_INLINE void
find_bends (const Attempt *attempt, const OcRow *inverse_step, guint i, guint lane)
{
  OcFlowLanes *rows = attempt->rows;
  OcVector slope = *at (&attempt->trial[i], lane) - *at (&attempt->state[i], lane);

#pragma GCC unroll 4
  for (guint k = 0; k < OC_FLOW_N_BENDS; k++)
    slope -= *at (&rows->bends[k][i], lane) = combine (attempt, bend_weights[k], N_STAGES, i, lane);
  *at (&rows->stages[OC_FLOW_N_STAGES - 1][i], lane) = slope * *at (inverse_step, lane);
}

static void
step (OcFlowLanes *self, guint64 active, OcFlowNews *news)
{
  Attempt attempt = begin_attempt (self, active, self->increments, N_STAGES);
  Matrix matrix = { attempt.n, attempt.n_lanes, self->jacobian, self->matrix };
  OcRow inverse_step, time;

  for (guint lane = 0; lane < attempt.n_lanes; lane += OC_VECTOR_LANES)
    *at (&inverse_step, lane) = 1 / *at (&self->trial_step, lane);
  oc_lanes_jacobian (self->lanes, &self->time, self->state, attempt.stages[0], self->jacobian);
  factorise (&matrix, self->coupling, &inverse_step);
  if (self->model->uses_time)
    find_drift (self, attempt.n_lanes);

#pragma GCC unroll 8
  for (guint stage = 0; stage < N_STAGES; stage++)
    {
      if (stage > 0)
        oc_lanes_rhs (self->lanes, find_stage_time (&attempt, alpha[stage], &time), attempt.trial,
                      attempt.stages[stage]);
      solve_stage (&attempt, &matrix, &inverse_step, stage);
    }

  for (guint lane = 0; lane < attempt.n_lanes; lane += OC_VECTOR_LANES)
    {
      OcVector error = oc_vector_splat (LEAST_ERROR);

      for (guint i = 0; i < attempt.n; i++)
        {
          find_bends (&attempt, &inverse_step, i, lane);
          error = worse (error, weigh_error (&attempt, i, lane,
                                             *at (&attempt.stages[N_STAGES - 1][i], lane),
                                             oc_vector_splat (0)));
        }
      conclude (&attempt, lane, error, SHARE_OF_STEP, news);
    }
}

const OcFlowStepFunc OC_KERNEL (oc_flow_lanes_stiff_step) = step;
