#pragma once

#include "analysis/system/oc-stability.h"
#include "eval/orbit/interface/oc-exponents.h"

G_BEGIN_DECLS

/* The rate at which the @index-th eigenvector grows, in nats a step or unit of time. */
double oc_spectrum_get_rate (const OcStability *stability, guint index);

/* The Lyapunov spectrum of a steady state, or of a map's cycle of @period. A cycle's multipliers
 * that are lost in the rounding of the largest give NaN. */
void oc_spectrum_from_stability (const OcStability *stability, guint period, double *out_spectrum);

gboolean oc_spectrum_is_complete (guint count, const double *spectrum);

/* Along a closed curve that does not repel, the largest exponent is 0. The sum of the first two is
 * measured far better than either, so the second becomes that sum. */
void oc_spectrum_fit_curve (guint count, double *spectrum);

/* Sets the last exponent so that all add up to @sum, if that and the others are finite. */
void oc_spectrum_fit_sum (guint count, double sum, double *spectrum);

/* On a torus nothing grows, and @n_zeros exponents are exactly 0: a run only comes near that. */
void oc_spectrum_fit_torus (guint count, guint n_zeros, double *spectrum);

G_END_DECLS
