/* A map's Lyapunov exponents add up to the mean logarithm of its Jacobian's determinant. That gives
 * the last of them even where it is lost in the rounding of the others. */

#include "analysis/attractor/oc-volume-private.h"

#include "analysis/system/oc-linear.h"

#include <math.h>

#define JIGGLE 1e-13
#define TRUSTED_CHANGE 0.1

/* 0 if it is only what rounding leaves of terms that cancel, whatever the variables' units. */
static double
find_determinant (guint n, double *jacobian)
{
  double determinant = oc_linear_determinant (n, jacobian);

  for (guint k = 0; k < n * n; k++)
    jacobian[k] *= 1 + JIGGLE * (k * k * k % 11);
  return fabs (oc_linear_determinant (n, jacobian) / determinant - 1) < TRUSTED_CHANGE ? determinant
                                                                                       : 0;
}

OcVolumeChange
oc_volume_follow (OcOrbit *orbit, guint n_variables, guint n_steps, OcJob *job)
{
  double time = orbit->time, growth = 0;
  guint n_reversals = 0;

  for (guint k = 0; k < n_steps && isfinite (growth); k++)
    {
      double state[OC_MAX_VARIABLES], jacobian[OC_MAX_ENTRIES], determinant;

      if (!oc_orbit_read (orbit, time + k, time + n_steps, state, job))
        return (OcVolumeChange){ NAN };
      oc_evaluator_jacobian (orbit->evaluator, time + k, state, NULL, jacobian);
      determinant = find_determinant (n_variables, jacobian);
      n_reversals += determinant < 0;
      growth += log (fabs (determinant));
    }
  return (OcVolumeChange){ growth, n_reversals > 0 && n_reversals < n_steps };
}
