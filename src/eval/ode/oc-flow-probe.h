#pragma once

#include "model/graph/oc-graph-evaluate.h"
#include "model/language/oc-model.h"

G_BEGIN_DECLS

/* Finds in a flow's equations what their values do not show: how much rounding they carry, and on
 * which side of each jump they are. For the integrators. One for each thread. */
typedef struct
{
  const double *parameters;
  gboolean has_schedule; /* some rate jumps or has a corner at times that no state affects */
  guint32 jumping;       /* the variables whose rates jump at some states, a bit for each */

  /* Private */
  const OcModel *model;
  guint n_nodes;
  guint8 *in_rates;
  guint8 *stateless; /* of those, the ones that need no state */
  guint *traits;     /* none outside the rates */
  double *values;
  OcEstimate *estimates;
} OcFlowProbe;

/* It borrows @parameters, and reads them at each call. */
OcFlowProbe *oc_flow_probe_new (const OcModel *model, const double *parameters);
void oc_flow_probe_free (OcFlowProbe *self);

/* A bound on the rounding error of each rate, where the variables are off by @errors and their own
 * rounding. */
void oc_flow_probe_measure_noise (OcFlowProbe *self, double time, const double *state,
                                  const double *errors, double *out_noise);

/* A number that changes at each jump with the state, or with no @state at each scheduled one. */
guint64 oc_flow_probe_find_regime (OcFlowProbe *self, double time, const double *state);

/* The first names the jump that lies between two points. The second is a smooth function of a
 * point, which is constant all along that jump. */
OcNodeId oc_flow_probe_find_jump (OcFlowProbe *self, const double times[2], const double *before,
                                  const double *after);
double oc_flow_probe_measure_jump (OcFlowProbe *self, OcNodeId jump, const double *parameters,
                                   double time, const double *state);

G_END_DECLS
