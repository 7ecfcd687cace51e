/* Rates that jump. One that does so at a set time ends a step there, or a short pulse could be
 * stepped over. One that does so at some state is left to step size control, unless the trajectory
 * is caught on it. */

#include "eval/ode/oc-integrator-private.h"

#define CHATTER_WINDOW 128
#define CHATTER_JUMPS 12
#define CHATTER_PROGRESS 0.05 /* of a variable's peak */
#define SLIDING_CHANGE 1e-4   /* likewise, in one step */
#define SPEED_MEMORY 0.99

gboolean
oc_integrator_bracket_jump (OcIntegrator *self, double *before, double *out_after)
{
  OcFlowProbe *probe = self->rules.probe;
  OcBracket times = oc_bracket_make (self->current->point.time, -1, *before, 1);
  guint64 regime = oc_flow_probe_find_regime (probe, times.ends[0], NULL);

  if (oc_flow_probe_find_regime (probe, *before, NULL) == regime)
    return FALSE;

  while (oc_bracket_get_width (&times) > oc_flow_shortest_step (times.ends[1]) / 2)
    {
      double middle = oc_bracket_get_middle (&times);

      oc_bracket_narrow (&times, middle,
                         oc_flow_probe_find_regime (probe, middle, NULL) == regime ? -1 : 1);
    }
  *before = times.ends[0];
  *out_after = times.ends[1];
  return TRUE;
}

static gboolean
has_jump_ahead (OcIntegrator *self, double end)
{
  const OcFlowPoint *from = &self->current->point;
  double ahead[OC_MAX_VARIABLES];

  oc_linear_add (self->n, from->state, end - from->time, from->rate, ahead);
  return oc_flow_probe_find_regime (self->rules.probe, from->time, from->state)
         != oc_flow_probe_find_regime (self->rules.probe, end, ahead);
}

/* A trajectory that slides along a jump crosses it in every step. No step size is then accurate,
 * but short steps of a fixed length average the two sides as Filippov's solution does. */
void
oc_integrator_detect_chatter (OcIntegrator *self, double end)
{
  OcChatter *chatter = &self->chatter;
  const double *state = self->current->point.state;
  gboolean stuck;

  for (guint i = 0; i < self->n; i++)
    if (self->peak[i] > 0 && (self->rules.probe->jumping & (1u << i)))
      chatter->speed = fmax (chatter->speed, fabs (self->current->point.rate[i]) / self->peak[i]);
  chatter->n_jumps += has_jump_ahead (self, end);
  if (++chatter->n_tries < CHATTER_WINDOW)
    return;

  stuck = chatter->n_jumps >= CHATTER_JUMPS;
  for (guint i = 0; i < self->n; i++)
    {
      if (!chatter->sliding
          && fabs (state[i] - chatter->origin[i]) > CHATTER_PROGRESS * self->peak[i])
        stuck = FALSE;
      chatter->origin[i] = state[i];
    }
  chatter->n_windows = stuck ? chatter->n_windows + 1 : 0;
  chatter->sliding = chatter->n_windows >= 2;
  chatter->step = SLIDING_CHANGE / chatter->speed;
  chatter->n_tries = chatter->n_jumps = 0;
  chatter->speed *= chatter->sliding ? SPEED_MEMORY : 0;
}
