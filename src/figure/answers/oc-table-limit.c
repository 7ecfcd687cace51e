/* A map gives a point a step, so its table is counted. A flow gives as many as its motion needs, so
 * its table is forecast from the pace of a short trial. A forecast past the limit is a refusal
 * unless the verdict says that the motion ends. What escapes the forecast, as by speeding up, is
 * refused when it gets there: a table is never cut short. */

#include "figure/answers/oc-table-limit.h"

#include "model/base/oc-error.h"
#include "model/base/oc-number.h"

#include <glib/gi18n-lib.h>

#define SHORTEST_TRIAL 1e-9
#define GROWTH 4 /* from one trial's length to the next */
#define TRIAL_ORBIT_POINTS 20000
#define LONG_TRIAL_SHARE 32 /* of the limit */
#define TRIAL_COLUMN_POINTS 500
#define TRIAL_COLUMNS 16
#define FORECAST_ERROR 1.25 /* a run that was let through may be this much too long */

typedef struct
{
  const OcProblem *problem;
  OcJob *job;
  const OcSweepPlan *plan; /* NULL for an orbit */
  double length;
} Trial;

static OcSweep *
run_columns (const Trial *self, double transient)
{
  OcSweepPlan plan =
      oc_sweep_plan_default (self->plan->variation, MIN (self->plan->n_columns, TRIAL_COLUMNS));
  g_autoptr (OcSweep) sweep = NULL;

  plan.variable = self->plan->variable;
  plan.strobe = self->plan->strobe;
  plan.transient = transient;
  plan.keep = self->length;
  sweep = oc_sweep_new (self->problem, &plan, NULL);
  return sweep != NULL && oc_sweep_finish (sweep, self->job) ? g_steal_pointer (&sweep) : NULL;
}

/* Of the orbit, or of the fullest column. NaN if a longer trial would give no more. */
static double
count_points (const Trial *self)
{
  OcTrajectoryPlan plan = { .length = self->length,
                            .window = OC_RANGE_UNSET,
                            .max_points = OC_MAX_KEPT_POINTS / self->problem->model->n_variables };
  g_autoptr (OcTrajectory) orbit = NULL;
  g_autoptr (OcSweep) sweep = NULL;
  double most = NAN;

  if (self->plan == NULL)
    {
      orbit = oc_trajectory_compute (self->problem, &plan, self->job);
      return orbit != NULL && orbit->exit == OC_EXIT_NONE ? orbit->n_points : NAN;
    }
  sweep = run_columns (self, fmin (self->plan->transient, self->length));
  for (guint k = 0; sweep != NULL && k < sweep->n_tracks; k++)
    if (sweep->tracks[k].n_points > 0)
      most = fmax (most, sweep->tracks[k].n_points);
  return most;
}

/* The points in a run of @length. 0 if it is too short to give many more than @enough. */
static double
forecast (Trial *self, double length, double enough)
{
  double before = 0;

  for (self->length = SHORTEST_TRIAL; self->length * GROWTH <= length && !isnan (before);
       self->length *= GROWTH)
    {
      double count = count_points (self);

      if (count >= enough)
        return count + (count - before) * (length / self->length - 1) * GROWTH / (GROWTH - 1);
      before = count;
    }
  return 0;
}

static gboolean
goes_on (OcOutcome outcome, const OcModel *model)
{
  return !oc_outcome_is_exit (outcome)
         && (outcome != OC_OUTCOME_FIXED_POINT || !oc_model_has (model, OC_AUTONOMOUS));
}

/* An orbit that comes to rest gets a long trial: round a weak sink, the integrator never does. */
static gboolean
is_orbit_too_long (const OcProblem *problem, double length, double most, OcJob *job)
{
  Trial trial = { problem, job };
  OcAttractor verdict;

  if (oc_model_has (problem->model, OC_DISCRETE_TIME))
    return length >= most;
  return forecast (&trial, length, TRIAL_ORBIT_POINTS) > most
         && oc_attractor_find (problem, OC_EFFORT_THOROUGH, job, &verdict)
         && (goes_on (verdict.outcome, problem->model)
             || forecast (&trial, length, most / LONG_TRIAL_SHARE) > most);
}

OcTrajectory *
oc_table_limit_run_orbit (const OcProblem *problem, double length, OcJob *job, GError **error)
{
  double most = floor (OC_MAX_KEPT_POINTS / problem->model->n_variables);
  OcTrajectoryPlan plan = OC_TRAJECTORY_PLAN_AUTOMATIC;

  plan.length = isnan (length) ? problem->model->run_length : length;
  plan.max_points = most * FORECAST_ERROR;
  if (!is_orbit_too_long (problem, plan.length, most, job))
    {
      g_autoptr (OcTrajectory) orbit = oc_trajectory_compute (problem, &plan, job);

      if (orbit == NULL || !orbit->thinned)
        return g_steal_pointer (&orbit);
    }
  g_set_error (error, OC_ERROR, OC_ERROR_LIMIT,
               _ ("A run of “%s” has more than the %s points that a file may hold"),
               oc_number_rounded (plan.length, 12).text, oc_number_rounded (most, 12).text);
  return NULL;
}

/* With no transient given, a cycle gives its points only once. */
static gboolean
is_column_too_long (const OcProblem *problem, const OcSweepPlan *plan, double most, OcJob *job)
{
  double enough = MIN (TRIAL_COLUMN_POINTS, most / (GROWTH * GROWTH));
  Trial trial = { problem, job, plan };
  g_autoptr (OcSweep) classified =
      forecast (&trial, plan->keep, enough) > most ? run_columns (&trial, NAN) : NULL;

  for (guint k = 0; classified != NULL && k < classified->n_tracks; k++)
    if (goes_on (classified->tracks[k].outcome, problem->model)
        && !(isnan (plan->transient) && classified->tracks[k].period > 0))
      return TRUE;
  return FALSE;
}

/* oc_sweep_new() counts a map's points, and an automatic length is whatever fits. */
OcSweep *
oc_table_limit_run_sweep (const OcProblem *problem, const OcSweepPlan *plan, OcJob *job,
                          GError **error)
{
  g_autoptr (OcSweep) sweep = oc_sweep_new (problem, plan, error);
  double most = OC_MAX_KEPT_POINTS / plan->n_columns / problem->model->n_variables;
  gboolean may_overflow =
      plan->keep_points && !isnan (plan->keep) && oc_model_has (problem->model, OC_CONTINUOUS_TIME);
  gboolean too_long;

  if (sweep == NULL)
    return NULL;
  too_long = may_overflow && is_column_too_long (problem, plan, most, job);
  if (!too_long && !oc_sweep_finish (sweep, job))
    return NULL;
  for (guint k = 0; may_overflow && k < sweep->n_tracks; k++)
    too_long |= sweep->tracks[k].n_points >= most;
  if (!too_long)
    return g_steal_pointer (&sweep);

  g_set_error (error, OC_ERROR, OC_ERROR_LIMIT,
               _ ("Keeping “%s” units of time in each of %u columns is more than the limit of %s "
                  "numbers."),
               oc_number_exact (plan->keep).text, plan->n_columns,
               oc_number_exact (OC_MAX_KEPT_POINTS).text);
  return NULL;
}
