#pragma once

#include "analysis/continuation/oc-locus.h"

G_BEGIN_DECLS

#define OC_LOCUS_DIFFERENCE_STEP 1e-7

/* What vanishes at the bifurcation: one value, and a second for Moore's equations. */
gboolean oc_locus_evaluate_condition (const OcLocus *self, const double *place,
                                      double out_values[2]);

/* Their gradients for coordinates in @units, where they are @values. */
gboolean oc_locus_differentiate_condition (const OcLocus *self, const double *place,
                                           const double *units, const double values[2],
                                           double out_gradients[2][OC_MAX_ORDER]);

G_END_DECLS
