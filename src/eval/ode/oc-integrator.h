#pragma once

#include "eval/orbit/interface/oc-orbit.h"

G_BEGIN_DECLS

/* One orbit of a flow. With oc-flow-batch.h it keeps this contract:
 *
 * - Each variable's error is relative to that variable, however small it is.
 * - A variable that reaches a boundary on which its rate is zero stays exactly there. Crossing a
 *   boundary is leaving the domain, and growth without bound is divergence; both have a time.
 * - Stiff stretches are taken by an implicit method, unasked.
 *
 * Its budget is ten million steps at first. */
OcOrbit *oc_flow_orbit_new (OcProgram *program, const double *parameters, double tolerance);

/* Only test-xppaut-agreement.c uses these. */
typedef struct _OcIntegrator OcIntegrator;
#define oc_integrator_new(...)                                                                     \
  ((OcIntegrator *) oc_flow_orbit_new (__VA_ARGS__, OC_TOLERANCE_PRECISE))
#define oc_integrator_start(self, ...) oc_orbit_start ((OcOrbit *) (self), __VA_ARGS__)
#define oc_integrator_advance(self, ...) oc_orbit_advance ((OcOrbit *) (self), __VA_ARGS__)
#define oc_integrator_get_state(self) (((OcOrbit *) (self))->variables)
static inline void
oc_integrator_free (OcIntegrator *self)
{
  oc_orbit_free ((OcOrbit *) self);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC (OcIntegrator, oc_integrator_free)

G_END_DECLS
