/* The first cycle of a branch that is born at a Hopf point or a doubling. It lies along the
 * critical eigenvector, at a parameter value that is not known. With the parameter fixed, Newton's
 * method would fall back onto the parent, the equilibrium or the cycle that doubles; so the
 * parameter is free, and the distance from the parent is fixed instead. */

#include "analysis/continuation/oc-cycle-walk.h"

#include "analysis/periodic/oc-poincare-map.h"
#include "analysis/system/oc-newton-loop.h"

#define MIN_ITERATIONS 3
#define MAX_ITERATIONS 12
#define NEWBORN 0.2
#define TOLERANCE 1e-5 /* of the distance from the parent */

typedef struct
{
  guint n;
  guint parameter;
  const double *scale;
  OcSystem *map;
  const double *offset; /* of the first guess from the parent */
  OcComplex eigenvector[OC_MAX_VARIABLES];
  double drift[OC_MAX_VARIABLES]; /* of the parent, against the parameter */
} Launch;

/* @eigenvalue is that of the residual's Jacobian. */
static gboolean
linearise_parent (Launch *self, OcSystem *parent, const double *state, OcComplex eigenvalue)
{
  double residual[OC_MAX_VARIABLES], jacobian[OC_MAX_VARIABLES * OC_MAX_VARIABLES];

  if (!oc_system_parameter_slope (parent, state, self->parameter, self->drift)
      || !oc_system_residual (parent, state, residual, jacobian))
    return FALSE;

  for (guint i = 0; i < self->n; i++)
    self->drift[i] = -self->drift[i];
  return oc_linear_solve (self->n, jacobian, self->drift)
         && oc_linear_eigenvector (self->n, jacobian, eigenvalue, self->eigenvector);
}

static gboolean
linearise_at_junction (Launch *self, const OcProblem *problem, const OcCyclePoint *junction,
                       OcSystem *map)
{
  OcLimitCycle single = junction->cycle;

  if (junction->kind == OC_BIFURCATION_HOPF)
    {
      g_autoptr (OcSystem) field = oc_system_new (problem, 1);

      oc_system_set_parameters (field, map->parameters);
      return linearise_parent (self, field, single.state, 2 * G_PI * I / single.period);
    }

  single.period /= 2;
  return oc_poincare_map_place (map, &single) && linearise_parent (self, map, single.state, -2);
}

static double
measure (const Launch *self, const double *change)
{
  return oc_linear_distance (self->n, change, (const double[OC_MAX_VARIABLES]){ 0 }, self->scale);
}

/* @place is the state and then the parameter. */
static double
find_step_cb (const OcNewtonLoop *loop, const double *place, double *out_step)
{
  const Launch *self = loop->data;
  guint n = self->n;
  double jacobian[OC_MAX_ENTRIES], slope[OC_MAX_VARIABLES];
  double bordered[OC_MAX_ORDER * OC_MAX_ORDER];
  double *border = &bordered[n * (n + 1)];

  oc_system_set_parameter (self->map, self->parameter, place[n]);
  if (!oc_system_parameter_slope (self->map, place, self->parameter, slope)
      || !oc_system_residual (self->map, place, out_step, jacobian))
    return NAN;

  for (guint i = 0; i < n; i++)
    {
      oc_linear_copy (n, &jacobian[i * n], &bordered[i * (n + 1)]);
      bordered[i * (n + 1) + n] = slope[i];
      border[i] = self->offset[i] / self->scale[i] / self->scale[i];
      out_step[i] = -out_step[i];
    }
  border[n] = -oc_linear_dot (n, border, self->drift);
  out_step[n] = 0;
  if (!oc_linear_solve (n + 1, bordered, out_step))
    return NAN;

  /* The first steps move the parameter and hardly the state, so their length says nothing. */
  return loop->iteration < MIN_ITERATIONS ? INFINITY : measure (self, out_step);
}

static gboolean
correct (Launch *self, double *state)
{
  OcNewtonLoop loop = {
    .n_unknowns = self->n + 1,
    .find_step = find_step_cb,
    .data = self,
    .max_iterations = MAX_ITERATIONS,
    .tolerance = TOLERANCE * measure (self, self->offset),
  };
  double place[OC_MAX_ORDER];

  oc_linear_copy (self->n, state, place);
  place[self->n] = self->map->parameters[self->parameter];
  if (oc_newton_loop_run (&loop, place) != OC_NEWTON_CONVERGED)
    return FALSE;

  oc_linear_copy (self->n, place, state);
  oc_system_set_parameter (self->map, self->parameter, place[self->n]);
  return TRUE;
}

/* A cycle is born with a multiplier of 1. Where that has moved far, a bifurcation may be missed. */
static gboolean
is_newborn (OcSystem *map, const double *state)
{
  OcLimitCycle cycle;

  if (!oc_poincare_map_describe (map, state, &cycle))
    return FALSE;
  for (guint k = 0; k < cycle.n_multipliers; k++)
    if (cabs (cycle.multipliers[k] - 1) < NEWBORN)
      return TRUE;
  return FALSE;
}

gboolean
oc_cycle_launch (const OcCycleSetting *setting, const OcCyclePoint *junction, double distance,
                 OcSystem *map, double *out_state, double *out_heading)
{
  Launch self = { map->dimension, setting->variation->parameter, setting->scale, map, out_heading };
  OcLimitCycle guess = junction->cycle;
  double size = 0;

  oc_system_set_parameter (map, self.parameter, junction->value);
  if (!linearise_at_junction (&self, setting->problem, junction, map))
    return FALSE;

  for (guint i = 0; i < self.n; i++)
    size = fmax (size, cabs (self.eigenvector[i]) / self.scale[i]);
  for (guint i = 0; i < self.n; i++)
    {
      out_heading[i] = distance / size * creal (self.eigenvector[i]);
      out_state[i] = guess.state[i] += out_heading[i];
      guess.extent[i].min -= distance / size * cabs (self.eigenvector[i]);
      guess.extent[i].max += distance / size * cabs (self.eigenvector[i]);
    }
  if (!oc_poincare_map_place (map, &guess) || !correct (&self, out_state)
      || !is_newborn (map, out_state))
    return FALSE;

  /* The parameter moves with the square of the distance. */
  out_heading[self.n] = 2 * (map->parameters[self.parameter] - junction->value);
  oc_linear_add (self.n, out_heading, out_heading[self.n], self.drift, out_heading);
  return TRUE;
}
