#pragma once

#include "eval/orbit/interface/oc-orbit.h"
#include "eval/runtime/oc-linear-basics.h"

G_BEGIN_DECLS

/* Modified Gram–Schmidt on @count vectors of @n components, measured in @units. It gives the
 * logarithms of their lengths. One of which no more than the share @least is left becomes zero. */
void oc_gram_schmidt (guint n, guint count, const double *units, double least, double *vectors,
                      double *out_logarithms);

/* The units, vectors and growth with which a @plan begins. Returns the number of vectors. */
guint oc_tangent_plan_unpack (const OcTangentPlan *plan, guint n, double *out_units,
                              double *out_vectors, double *out_growth);

/* Falling, with NaN last. */
void oc_exponents_sort (guint count, double *exponents);

G_END_DECLS
