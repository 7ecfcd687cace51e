/* A sweep of herd-flow as a loop over GSL's driver. It finds the final states only. */

#include "bench.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>
#include <string.h>

#define FIRST_STEP 0.1

static int
herd_flow (double time, const double *state, double *rates, void *data)
{
  const double *p = data;
  double r = p[0], k = p[1], theta = p[2], alpha = p[3], beta = p[4], b = p[5], d = p[6];
  double x = MAX (state[0], 0), y = state[1], meetings = pow (x, b) * y;

  rates[0] = r * x * (1 - pow (x / k, theta)) - alpha * meetings;
  rates[1] = beta * meetings - d * y;
  return GSL_SUCCESS;
}

void
bench_gsl (const BenchWork *work, BenchAnswer *answer)
{
  double p[OC_MAX_PARAMETERS];
  gsl_odeiv2_system system = { herd_flow, NULL, 2, p };
  gsl_odeiv2_driver *driver = gsl_odeiv2_driver_alloc_y_new (
      &system, g_str_equal (work->method, "rk8pd") ? gsl_odeiv2_step_rk8pd : gsl_odeiv2_step_rkck,
      FIRST_STEP, 0, work->tolerance);

  memcpy (p, work->values, sizeof p);
  for (guint column = 0; column < work->n_columns; column++)
    {
      double time = 0, state[] = { work->problem.start[0], work->problem.start[1] };

      p[work->varied] = bench_work_get_value (work, column);
      gsl_odeiv2_driver_reset_hstart (driver, FIRST_STEP);
      if (gsl_odeiv2_driver_apply (driver, &time, work->transient + work->keep, state)
          == GSL_SUCCESS)
        memcpy (answer->columns[column].final, state, sizeof state);
    }
  gsl_odeiv2_driver_free (driver);
}
