#pragma once

#include "model/oc-model.h"

G_BEGIN_DECLS

/* A bound on the rounding error of each right-hand side, counting the last bit of the state, the
 * parameters and the constants as uncertain too. NaN where a right-hand side has no value. */
void oc_rounding_estimate (const OcModel *model, const double *parameters, const double *state,
                           double *out_errors);

G_END_DECLS
