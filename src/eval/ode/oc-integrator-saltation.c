/* Neighbouring orbits reach a jump of the rates at different times, which the variational equations
 * do not see. The saltation matrix makes up for it (di Bernardo et al., Piecewise-smooth Dynamical
 * Systems, section 2.5). Step size control has made the step over the jump very short, so the
 * matrix is applied at its end. */

#include "eval/ode/oc-integrator-private.h"

#define BISECTIONS 40
#define DIFFERENCE 1e-6 /* relative, for the slopes of the jump's surface */

/* The surface g = constant on which the rates jump. */
typedef struct
{
  OcIntegrator *integrator;
  OcNodeId node;
  OcFlowPoint sides[2];
  double parameters[OC_MAX_PARAMETERS];
  double gradient[OC_MAX_VARIABLES];
  double time_slope;
} Jump;

static guint64
find_regime (OcIntegrator *self, const OcFlowPoint *point)
{
  return oc_flow_probe_find_regime (self->rules.probe, point->time, point->state);
}

/* Draws the two sides together along the chord between them. */
static void
close_in (Jump *jump)
{
  OcIntegrator *self = jump->integrator;
  guint64 before = find_regime (self, &jump->sides[0]);
  OcFlowPoint middle = { 0 };

  for (guint k = 0; k < BISECTIONS; k++)
    {
      middle.time = (jump->sides[0].time + jump->sides[1].time) / 2;
      for (guint i = 0; i < self->n; i++)
        middle.state[i] = (jump->sides[0].state[i] + jump->sides[1].state[i]) / 2;

      /* On the jump itself sign() has a third value, which is neither side's. */
      if (find_regime (self, &middle) == before)
        jump->sides[0] = middle;
      else if (find_regime (self, &middle) == find_regime (self, &jump->sides[1]))
        jump->sides[1] = middle;
      else
        break;
    }
  for (guint side = 0; side < 2; side++)
    oc_evaluator_rhs (self->rules.evaluator, jump->sides[side].time, jump->sides[side].state,
                      jump->sides[side].rate);
}

/* @argument is the time, a variable or a parameter within @jump. */
static double
differentiate (Jump *jump, double *argument, double size)
{
  const OcFlowPoint *point = &jump->sides[0];
  double value = *argument, change = DIFFERENCE * (size > 0 ? size : 1), slope = 0;

  for (int side = -1; side <= 1; side += 2)
    {
      *argument = value + side * change;
      slope += side / (2 * change)
               * oc_flow_probe_measure_jump (jump->integrator->rules.probe, jump->node,
                                             jump->parameters, point->time, point->state);
    }
  *argument = value;
  return slope;
}

static void
saltate (Jump *jump)
{
  OcIntegrator *self = jump->integrator;
  const double *before = jump->sides[0].rate, *after = jump->sides[1].rate;
  double approach = oc_linear_dot (self->n, jump->gradient, before) + jump->time_slope;
  double departure = oc_linear_dot (self->n, jump->gradient, after) + jump->time_slope;

  /* Where both sides push towards the surface, the orbit goes on along it. */
  double share = departure / approach > 0 ? 1 : approach / (approach - departure);

  if (!isfinite (share / approach))
    return;

  for (guint j = 0; j < self->n_tangents; j++)
    {
      double *vector = &self->current->tangents[j * self->n];
      double rise = oc_linear_dot (self->n, jump->gradient, vector);

      if (j == self->n)
        rise += differentiate (jump, &jump->parameters[self->parameter],
                               fabs (jump->parameters[self->parameter]));
      for (guint i = 0; i < self->n; i++)
        vector[i] += share * (after[i] - before[i]) * rise / approach;
    }
  if (self->tangents == OC_TANGENTS_FREE)
    self->current->growth[0] += log (fmax (departure / approach, 0));
}

void
oc_integrator_cross_jump (OcIntegrator *self)
{
  Jump jump;

  if (find_regime (self, &self->previous->point) == find_regime (self, &self->current->point))
    return;

  jump = (Jump){ self, .sides = { self->previous->point, self->current->point } };
  oc_linear_copy (self->rules.model->n_parameters, self->rules.probe->parameters, jump.parameters);

  close_in (&jump);
  jump.node = oc_flow_probe_find_jump (self->rules.probe,
                                       (double[]){ jump.sides[0].time, jump.sides[1].time },
                                       jump.sides[0].state, jump.sides[1].state);
  for (guint i = 0; i < self->n; i++)
    jump.gradient[i] = differentiate (&jump, &jump.sides[0].state[i], self->peak[i]);
  jump.time_slope = differentiate (&jump, &jump.sides[0].time, self->longest);
  saltate (&jump);
}
