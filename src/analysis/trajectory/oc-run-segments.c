#include "analysis/trajectory/oc-run-segments-private.h"

static guint
pop_lane (guint64 *lanes)
{
  guint lane = __builtin_ctzll (*lanes);

  *lanes &= *lanes - 1;
  return lane;
}

gboolean
oc_run_segments_advance (OcFlowBatch *batch, const OcRunSegment *segments, guint count,
                         OcSegmentStepFunc stepped, gpointer data, OcJob *job)
{
  guint64 running = 0;

  for (guint lane = 0; lane < count; lane++)
    {
      double time = oc_flow_batch_get_time (batch, lane);
      double until = time + MIN (segments[lane].duration, OC_LONGEST_SEGMENT);

      if (oc_flow_batch_get_exit (batch, lane) != OC_EXIT_NONE || until <= time
          || segments[lane].n_steps == 0)
        continue;
      oc_flow_batch_aim (batch, lane, until);
      oc_flow_batch_allow (batch, lane, segments[lane].n_steps);
      running |= G_GUINT64_CONSTANT (1) << lane;
    }

  while (running != 0)
    {
      guint64 stopped = 0;
      guint64 moved = oc_flow_batch_step (batch, &stopped);

      while (stepped != NULL && moved != 0)
        stepped (pop_lane (&moved), data);
      running &= ~stopped;

      if (!oc_job_continue (job))
        return FALSE;
    }
  return TRUE;
}
