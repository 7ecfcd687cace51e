#include "analysis/attractor/oc-spectrum-private.h"

/* A slope this small at a fixed point is the rounding of 0: the point is superstable. */
#define ZERO_MULTIPLIER 1e-15

/* In a product of Jacobians, smaller shares of the largest multiplier have few right digits. */
#define RESOLVED_SHARE 1e-10

double
oc_spectrum_get_rate (const OcStability *stability, guint index)
{
  OcComplex eigenvalue = stability->eigenvalues[index];

  return stability->stable_region == OC_STABLE_IN_UNIT_DISC ? log (cabs (eigenvalue))
                                                            : creal (eigenvalue);
}

void
oc_spectrum_from_stability (const OcStability *stability, guint period, double *out_spectrum)
{
  double largest = cabs (stability->eigenvalues[0]);

  for (guint i = 0; i < stability->dimension; i++)
    {
      double modulus = cabs (stability->eigenvalues[i]);

      if (period > 1 && (modulus < RESOLVED_SHARE * largest || modulus < G_MINDOUBLE))
        out_spectrum[i] = NAN;
      else if (period == 1 && stability->stable_region == OC_STABLE_IN_UNIT_DISC
               && modulus <= ZERO_MULTIPLIER)
        out_spectrum[i] = -INFINITY;
      else
        out_spectrum[i] = oc_spectrum_get_rate (stability, i) / period;
    }
}

gboolean
oc_spectrum_is_complete (guint count, const double *spectrum)
{
  for (guint i = 0; i < count; i++)
    if (isnan (spectrum[i]))
      return FALSE;
  return TRUE;
}

void
oc_spectrum_fit_curve (guint count, double *spectrum)
{
  if (count > 1)
    spectrum[1] = isnan (spectrum[0] + spectrum[1]) ? NAN : MIN (spectrum[0] + spectrum[1], 0);
  spectrum[0] = 0;
  oc_exponents_sort (count, spectrum);
}

void
oc_spectrum_fit_sum (guint count, double sum, double *spectrum)
{
  for (guint i = 0; i + 1 < count; i++)
    sum -= spectrum[i];
  if (isfinite (sum))
    spectrum[count - 1] = count > 1 ? MIN (sum, spectrum[count - 2]) : sum;
}

void
oc_spectrum_fit_torus (guint count, guint n_zeros, double *spectrum)
{
  for (guint i = 0; i < count; i++)
    if (i < n_zeros || spectrum[i] > 0)
      spectrum[i] = 0;
}
