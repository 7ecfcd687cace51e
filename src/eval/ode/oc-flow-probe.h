#pragma once

#include "model/language/oc-model.h"

G_BEGIN_DECLS

/* Looks inside a flow's equations for what their values do not show: how much rounding they carry,
 * and on which side of each jump they are. For the integrators. One for each thread. */
typedef struct _OcFlowProbe OcFlowProbe;

OcFlowProbe *oc_flow_probe_new (const OcModel *model);
void oc_flow_probe_free (OcFlowProbe *self);

/* A bound on the rounding error of each rate, where the variables are off by @errors and their own
 * rounding. */
void oc_flow_probe_measure_noise (OcFlowProbe *self, const double *parameters, double time,
                                  const double *state, const double *errors, double *out_noise);

/* Whether some rate jumps or has a corner at times that do not depend on the state. */
gboolean oc_flow_probe_has_schedule (const OcFlowProbe *self);

/* The variables whose rates jump at some states, a bit for each. */
guint32 oc_flow_probe_get_jumping (const OcFlowProbe *self);

/* A number that changes at each of those jumps, or with no @state at each scheduled one. */
guint64 oc_flow_probe_find_regime (OcFlowProbe *self, const double *parameters, double time,
                                   const double *state);

/* The first names the jump that lies between two points. The second is a smooth function of a
 * point, which is constant all along that jump. */
OcNodeId oc_flow_probe_find_jump (OcFlowProbe *self, const double *parameters,
                                  const double times[2], const double *before, const double *after);
double oc_flow_probe_measure_jump (OcFlowProbe *self, OcNodeId jump, const double *parameters,
                                   double time, const double *state);

G_END_DECLS
