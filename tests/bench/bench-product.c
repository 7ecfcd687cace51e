/* The product's own analyses, called as the window and the command line call them. */

#include "analysis/continuation/oc-branches.h"
#include "analysis/scan/oc-chart.h"
#include "analysis/scan/oc-sweep.h"
#include "bench.h"

#define DIAGRAM_ROWS 400

static OcSweep *
run_sweep (const BenchWork *work, guint n_rows, BenchAnswer *answer)
{
  OcSweepPlan plan = oc_sweep_plan_default (work->variations[0], work->n_columns);
  g_autoptr (GError) error = NULL;
  OcSweep *sweep;

  plan.transient = work->transient;
  plan.keep = work->keep;
  plan.lyapunov = work->lyapunov;
  plan.every_step = !work->stop_early;
  plan.n_rows = n_rows;
  plan.window = work->window;
  sweep = oc_sweep_new (&work->problem, &plan, &error);
  g_assert_no_error (error);

  oc_sweep_advance (sweep, NULL);
  answer->first_picture_at = g_get_monotonic_time ();
  oc_sweep_finish (sweep, NULL);
  return sweep;
}

void
bench_sweep (const BenchWork *work, BenchAnswer *answer)
{
  g_autoptr (OcSweep) sweep = run_sweep (work, 0, answer);

  for (guint column = 0; column < work->n_columns; column++)
    for (guint i = 0; i < MIN (sweep->n_variables, 2); i++)
      {
        const OcSweepTrack *track = &sweep->tracks[column];

        answer->columns[column].extent[i] = track->extent[i];
        answer->columns[column].lyapunov[i] = track->lyapunov[i];
        answer->columns[column].final[i] = track->state[i];
      }
}

void
bench_diagram (const BenchWork *work, BenchAnswer *answer)
{
  oc_sweep_free (run_sweep (work, DIAGRAM_ROWS, answer));
  oc_branches_unref (oc_branches_find (&work->problem, &work->variations[0], 1, 1, NULL));
}

void
bench_chart (const BenchWork *work, BenchAnswer *answer)
{
  OcChartPlan plan = { { work->variations[0], work->variations[1] },
                       { work->n_columns, work->n_columns } };
  g_autoptr (GError) error = NULL;
  g_autoptr (OcChart) chart = oc_chart_new (&work->problem, &plan, &error);

  g_assert_no_error (error);
  oc_chart_advance (chart, NULL);
  answer->first_picture_at = g_get_monotonic_time ();
  oc_chart_finish (chart, NULL);
}
