#include "analysis/scan/oc-sweep-private.h"
#include "model/base/oc-error.h"
#include "model/base/oc-number.h"

#include <glib/gi18n-lib.h>

OcSweepPlan
oc_sweep_plan_default (OcVariation variation, guint n_columns)
{
  return (OcSweepPlan){
    .variation = variation,
    .n_columns = n_columns,
    .transient = NAN,
    .keep = NAN,
    .origins = OC_SWEEP_FROM_START,
    .window = OC_RANGE_UNSET,
  };
}

static gboolean
check_plan (const OcSweepPlan *plan, const OcModel *model, GError **error)
{
  gboolean is_map = oc_model_has (model, OC_DISCRETE_TIME);
  double longest = is_map ? OC_MAX_STEPS : OC_LONGEST_SEGMENT / 2;
  double n_numbers = (isnan (plan->keep) ? 0 : plan->keep) * plan->n_columns * model->n_variables;

  if (plan->n_columns == 0 || MAX (plan->n_columns, plan->n_rows) > OC_MAX_GRID_SIDE)
    g_set_error (error, OC_ERROR, OC_ERROR_LIMIT,
                 _ ("A diagram has from 1 to %u columns or rows, not “%u”."), OC_MAX_GRID_SIDE,
                 plan->n_columns == 0 ? 0 : MAX (plan->n_columns, plan->n_rows));
  else if (plan->transient < 0 || plan->transient > longest)
    g_set_error (error, OC_ERROR, OC_ERROR_LIMIT, _ ("The transient “%s” is not between 0 and %s."),
                 oc_number_exact (plan->transient).text, oc_number_exact (longest).text);
  else if (plan->keep <= 0 || (is_map && plan->keep < 1) || plan->keep > longest)
    g_set_error (error, OC_ERROR, OC_ERROR_LIMIT,
                 _ ("The part to keep, “%s”, is empty or longer than %s."),
                 oc_number_exact (plan->keep).text, oc_number_exact (longest).text);
  else if (is_map && plan->keep_points && n_numbers > OC_MAX_KEPT_POINTS)
    g_set_error (error, OC_ERROR, OC_ERROR_LIMIT,
                 _ ("Keeping “%s” points in each of %u columns is more than the limit of %s "
                    "numbers."),
                 oc_number_exact (plan->keep).text, plan->n_columns,
                 oc_number_exact (OC_MAX_KEPT_POINTS).text);
  else
    return TRUE;
  return FALSE;
}

void
oc_sweep_set_window (OcSweepState *self, OcRange window)
{
  OcSweepPlan *plan = &self->sweep.plan;
  OcRange ends = plan->logarithmic ? (OcRange){ log (window.min), log (window.max) } : window;

  plan->window = window;
  self->bins =
      (OcBins){ ends.min, plan->n_rows / oc_range_span (ends), plan->logarithmic, plan->n_rows };
}

void
oc_sweep_start_tracks (OcSweepState *self)
{
  for (guint column = 0; column < self->sweep.n_tracks; column++)
    oc_sweep_track_start (&self->sweep.tracks[column], self, column);
}

OcSweep *
oc_sweep_new (const OcProblem *problem, const OcSweepPlan *plan, GError **error)
{
  OcSweepState *self;

  g_return_val_if_fail (plan->variation.parameter < problem->model->n_parameters, NULL);
  g_return_val_if_fail (plan->variable < problem->model->n_variables, NULL);

  if (!check_plan (plan, problem->model, error))
    return NULL;

  self = g_new0 (OcSweepState, 1);
  oc_problem_init_copy (&self->problem, problem);
  self->sweep = (OcSweep){
    .plan = *plan,
    .n_variables = problem->model->n_variables,
    .density = g_new0 (guint32, (gsize) plan->n_columns * plan->n_rows),
  };
  if (plan->n_rows > 0 && oc_range_is_set (plan->window))
    oc_sweep_set_window (self, plan->window);
  self->spectra = g_new (double, (gsize) plan->n_columns * self->sweep.n_variables);
  oc_linear_fill (plan->n_columns * self->sweep.n_variables, NAN, self->spectra);
  oc_sweep_add_tracks (self, plan->n_columns);
  oc_sweep_start_tracks (self);
  return &self->sweep;
}

void
oc_sweep_free (OcSweep *self)
{
  for (guint k = 0; k < self->n_tracks; k++)
    oc_sweep_track_clear (&self->tracks[k]);
  oc_problem_clear (&((OcSweepState *) self)->problem);
  g_slist_free_full (((OcSweepState *) self)->blocks, g_free);
  g_free (((OcSweepState *) self)->spectra);
  g_free (self->tracks);
  g_free (self->density);
  g_free (self->other_density);
  g_free (self);
}

OcRange
oc_sweep_get_extent (const OcSweep *self, guint variable)
{
  OcRange extent = OC_RANGE_UNSET;

  for (guint k = 0; k < self->n_tracks; k++)
    {
      oc_range_include (&extent, self->tracks[k].extent[variable].min);
      oc_range_include (&extent, self->tracks[k].extent[variable].max);
    }
  return extent;
}

/* A cycle is seen only at its points, so one that merely spans @value is not the one clicked. */
static double
measure_distance (const OcSweep *self, const OcSweepTrack *track, double value)
{
  OcRange extent = track->extent[self->plan.variable];
  double distance = MIN (fabs (value - extent.min), fabs (value - extent.max));

  for (gsize k = 0; track->points != NULL && k < track->n_points; k++)
    distance =
        MIN (distance, fabs (value - track->points[k * self->n_variables + self->plan.variable]));

  if (track->points == NULL && track->n_points > 2 && oc_range_contains (extent, value))
    distance = MIN (distance, oc_range_span (extent) / MIN (track->n_points, 50));
  return distance;
}

const OcSweepTrack *
oc_sweep_find_track (const OcSweep *self, guint column, double value)
{
  const OcSweepTrack *nearest = NULL;
  double least = INFINITY;

  for (guint k = 0; k < self->n_tracks; k++)
    {
      const OcSweepTrack *track = &self->tracks[k];
      double distance = track->column == column ? measure_distance (self, track, value) : NAN;

      if (distance < least)
        {
          least = distance;
          nearest = track;
        }
    }
  return nearest;
}
