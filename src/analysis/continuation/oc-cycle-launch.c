/* The first cycle of a branch that is born at a Hopf point or a doubling. It lies along the
 * critical eigenvector, at a parameter value that is not known. With the parameter fixed, Newton's
 * method would fall back onto the parent, the equilibrium or the cycle that doubles; so the
 * parameter is free, and the distance from the parent is fixed instead. */

#include "analysis/continuation/oc-cycle-walk.h"

#include "analysis/periodic/oc-poincare-map.h"

#define MAX_ITERATIONS 12
#define NEWBORN 0.2
#define TOLERANCE 1e-5 /* of the distance from the parent */

typedef struct
{
  guint n;
  guint parameter;
  const double *scale;
  OcComplex eigenvector[OC_MAX_VARIABLES];
  double drift[OC_MAX_VARIABLES]; /* of the parent, against the parameter */
} Launch;

/* @eigenvalue is that of the residual's Jacobian. */
static gboolean
study_parent (Launch *self, OcSystem *parent, const double *state, OcComplex eigenvalue)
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
study_junction (Launch *self, const OcProblem *problem, const OcCyclePoint *junction, OcSystem *map)
{
  OcLimitCycle single = junction->cycle;

  if (junction->kind == OC_CYCLE_POINT_HOPF)
    {
      g_autoptr (OcSystem) field = oc_system_new (problem, 1);

      oc_system_set_parameters (field, map->parameters);
      return study_parent (self, field, single.state, 2 * G_PI * I / single.period);
    }

  single.period /= 2;
  return oc_poincare_map_place (map, &single) && study_parent (self, map, single.state, -2);
}

static gboolean
correct (const Launch *self, OcSystem *map, const double *offset, double *state)
{
  guint n = self->n;
  const double zero[OC_MAX_VARIABLES] = { 0 };

  for (guint iteration = 0; iteration < MAX_ITERATIONS; iteration++)
    {
      double jacobian[OC_MAX_VARIABLES * OC_MAX_VARIABLES], slope[OC_MAX_VARIABLES];
      double bordered[OC_MAX_ORDER * OC_MAX_ORDER] = { 0 }, step[OC_MAX_ORDER] = { 0 };
      double *border = &bordered[n * (n + 1)];

      if (!oc_system_parameter_slope (map, state, self->parameter, slope)
          || !oc_system_residual (map, state, step, jacobian))
        return FALSE;

      for (guint i = 0; i < n; i++)
        {
          oc_linear_copy (n, &jacobian[i * n], &bordered[i * (n + 1)]);
          bordered[i * (n + 1) + n] = slope[i];
          border[i] = offset[i] / self->scale[i] / self->scale[i];
        }
      border[n] = -oc_linear_dot (n, border, self->drift);
      if (!oc_linear_solve (n + 1, bordered, step))
        return FALSE;

      oc_linear_add (n, state, -1, step, state);
      oc_system_set_parameter (map, self->parameter, map->parameters[self->parameter] - step[n]);
      if (iteration > 1
          && oc_linear_distance (n, step, zero, self->scale)
                 < TOLERANCE * oc_linear_distance (n, offset, zero, self->scale))
        return TRUE;
    }
  return FALSE;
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
  Launch self = { map->dimension, setting->variation->parameter, setting->scale };
  OcLimitCycle guess = junction->cycle;
  double size = 0;

  oc_system_set_parameter (map, self.parameter, junction->value);
  if (!study_junction (&self, setting->problem, junction, map))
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
  if (!oc_poincare_map_place (map, &guess) || !correct (&self, map, out_heading, out_state)
      || !is_newborn (map, out_state))
    return FALSE;

  /* The parameter moves with the square of the distance. */
  out_heading[self.n] = 2 * (map->parameters[self.parameter] - junction->value);
  oc_linear_add (self.n, out_heading, out_heading[self.n], self.drift, out_heading);
  return TRUE;
}
