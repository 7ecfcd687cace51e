#pragma once

#include "analysis/oc-locus.h"

G_BEGIN_DECLS

/* What vanishes at the bifurcation: one value, and a second for Moore's equations. */
gboolean oc_locus_evaluate_condition (const OcLocus *self, const double *place,
                                      double out_values[2]);

G_END_DECLS
