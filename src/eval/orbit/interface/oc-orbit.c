#include "eval/orbit/interface/oc-orbit.h"

void
oc_orbit_save (OcOrbit *self, OcState *out_state)
{
  oc_state_move (out_state, self->time, self->variables);
  oc_state_set_past (out_state,
                     self->class->dup_past != NULL ? self->class->dup_past (self) : NULL);
}

void
oc_orbit_restore (OcOrbit *self, const OcState *state)
{
  self->class->start (self, oc_state_get_time (state), oc_state_get_variables (state),
                      oc_state_get_past (state));
}

gboolean
oc_orbit_advance (OcOrbit *self, double until, OcJob *job)
{
  while (oc_orbit_slice (self, until))
    if (!oc_job_continue (job))
      return FALSE;
  return self->exit == OC_EXIT_NONE;
}

gboolean
oc_orbit_read (OcOrbit *self, double time, double until, double *out_variables, OcJob *job)
{
  while (self->time < time)
    if (!oc_orbit_slice (self, until) || !oc_job_continue (job))
      return FALSE;

  oc_orbit_interpolate (self, time, out_variables);
  return self->exit == OC_EXIT_NONE || time < self->time;
}
