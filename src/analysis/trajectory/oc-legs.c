#include "analysis/trajectory/oc-legs-private.h"

static guint
pop_lane (guint64 *lanes)
{
  guint lane = __builtin_ctzll (*lanes);

  *lanes &= *lanes - 1;
  return lane;
}

gboolean
oc_legs_run (OcFlowBatch *batch, const OcLeg *legs, guint count, OcLegStepFunc stepped,
             gpointer data, OcJob *job)
{
  guint64 running = 0;

  for (guint lane = 0; lane < count; lane++)
    {
      double time = oc_flow_batch_get_time (batch, lane);
      double until = time + MIN (legs[lane].duration, OC_LONGEST_LEG);

      if (oc_flow_batch_get_exit (batch, lane) != OC_EXIT_NONE || until <= time
          || legs[lane].n_steps == 0)
        continue;
      oc_flow_batch_aim (batch, lane, until);
      oc_flow_batch_allow (batch, lane, legs[lane].n_steps);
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
