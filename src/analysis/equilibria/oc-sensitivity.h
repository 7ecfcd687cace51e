#pragma once

#include "analysis/system/oc-system.h"

G_BEGIN_DECLS

/* Exact derivatives of a steady state with respect to the parameters. */
typedef struct _OcSensitivity OcSensitivity;

/* For the point @state of a cycle of @period, 1 for a fixed point. */
OcSensitivity *oc_sensitivity_new (const OcProblem *problem, guint period, const double *state);
void oc_sensitivity_free (OcSensitivity *self);

/* ∂x/∂a and ∂²x/∂a∂b, a number for each variable. They are NaN where they do not exist, as at a
 * fold or a kink. A point on an invariant face has those that it has within the face. */
void oc_sensitivity_get_first (OcSensitivity *self, guint a, double *out_slope);
void oc_sensitivity_get_second (OcSensitivity *self, guint a, guint b, double *out_curvature);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OcSensitivity, oc_sensitivity_free)

G_END_DECLS
