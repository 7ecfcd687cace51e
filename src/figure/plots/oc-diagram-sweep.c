#include "analysis/scan/oc-resolution.h"
#include "eval/runtime/oc-linear-basics.h"
#include "figure/plots/oc-diagram.h"

#include <glib/gi18n-lib.h>

/* A value is an outlier this many spans beyond all but this share at each end. */
#define TAIL_SHARE 0.03
#define OUTLIER_REACH 1.5

/* A step with delays costs as much as several without, so a sketch has fewer columns. */
#define DELAY_THINNING 3

OcSweepPlan
oc_view_builder_plan_sweep (OcViewBuilder *builder, guint most_columns, OcEffort effort)
{
  const OcOptions *run = &builder->setup.run;
  guint thinning = effort == OC_EFFORT_QUICK && builder->model->delays != NULL ? DELAY_THINNING : 1;
  OcVariation variation = oc_view_builder_get_variation (builder, OC_AXIS_X);
  guint most = oc_resolution_choose_columns (builder->problem, &variation, most_columns / thinning);
  OcSweepPlan plan =
      oc_sweep_plan_default (variation, oc_view_builder_count_cells (builder, OC_AXIS_X, most));
  double length = oc_options_get_number (run, OC_RUN_LENGTH, NAN);

  plan.transient = oc_options_get_number (run, OC_RUN_TRANSIENT, NAN);
  plan.keep = oc_options_get_number (run, OC_RUN_KEEP, NAN);
  if (isnan (plan.keep) && length > plan.transient)
    plan.keep = length - plan.transient;
  else if (isnan (plan.transient) && length > plan.keep)
    plan.transient = length - plan.keep;

  builder->findings.transient = plan.transient;
  builder->findings.keep = plan.keep;
  return plan;
}

static gboolean
is_lost (const OcSweep *sweep, const OcSweepTrack *track)
{
  return oc_outcome_is_exit (track->outcome)
         || (sweep->finished && track->classified && track->outcome == OC_OUTCOME_UNDECIDED);
}

void
oc_view_builder_mark_lost_columns (OcViewBuilder *builder, const OcSweep *sweep)
{
  const OcVariation *variation = &sweep->plan.variation;
  guint n_columns = sweep->plan.n_columns;
  guint counts[OC_N_OUTCOMES] = { 0 };

  for (guint first = 0, end; first < n_columns; first = end)
    {
      OcOutcome outcome = sweep->tracks[first].outcome;
      OcRange band;

      for (end = first + 1; end < n_columns; end++)
        if (sweep->tracks[end].outcome != outcome
            || ((sweep->tracks[end].flags ^ sweep->tracks[first].flags) & OC_ATTRACTOR_PILED_UP))
          break;
      if (!is_lost (sweep, &sweep->tracks[first]))
        continue;

      counts[outcome] += end - first;
      band.min =
          oc_range_at (variation->range, (first - 0.5) / (n_columns - 1), variation->logarithmic);
      band.max =
          oc_range_at (variation->range, (end - 0.5) / (n_columns - 1), variation->logarithmic);
      oc_scene_add_band (builder->scene, band,
                         sweep->tracks[first].flags & OC_ATTRACTOR_PILED_UP
                             ? _ ("Jumps pile up")
                             : oc_outcome_get_label (outcome),
                         oc_outcome_get_ink (outcome, 0));
    }

  for (OcOutcome outcome = 0; outcome < OC_N_OUTCOMES; outcome++)
    if (counts[outcome] > 0)
      /* Translators: an outcome such as "Diverged", its columns, and all the columns. */
      oc_view_builder_say (
          builder, ngettext ("%s: %u column of %u.", "%s: %u columns of %u.", counts[outcome]),
          oc_outcome_get_label (outcome), counts[outcome], n_columns);
}

OcRange
oc_range_of_most (GArray *values, gboolean logarithmic)
{
  guint tail = TAIL_SHARE * values->len;
  OcRange bulk, reach, range = OC_RANGE_UNSET;

  if (values->len == 0)
    return range;

  g_array_sort (values, oc_compare_doubles);
  bulk = (OcRange){ g_array_index (values, double, tail),
                    g_array_index (values, double, values->len - 1 - tail) };
  reach = oc_range_widen (bulk, OUTLIER_REACH, logarithmic);

  /* Where nearly all are one value, the few others are what there is to see. */
  if (oc_range_span (bulk) < TAIL_SHARE * fabs (bulk.max))
    reach = oc_range_widen (oc_range_join (bulk, (OcRange){ 0, 0 }), OUTLIER_REACH, logarithmic);
  for (guint i = 0; i < values->len; i++)
    if (oc_range_contains (reach, g_array_index (values, double, i)))
      oc_range_include (&range, g_array_index (values, double, i));
  return range;
}

char *
oc_view_describe_column (const OcView *view, double x, double y)
{
  const OcSweep *sweep = view->findings.sweep;
  const OcSweepTrack *track = NULL;
  guint column;

  if (sweep == NULL)
    return NULL;

  column = oc_view_find_cell (view, (guint[]){ sweep->plan.n_columns, 1 }, x, y);
  if (sweep->n_tracks > sweep->plan.n_columns)
    track = oc_sweep_find_track (sweep, column, y);
  if (track == NULL)
    track = &sweep->tracks[column];
  if (!track->classified && !oc_outcome_is_exit (track->outcome))
    return NULL;
  return oc_outcome_dup_title (track->outcome, track->period);
}
