#pragma once

#include "eval/ode-batch/oc-flow-batch.h"

G_BEGIN_DECLS

/* At an equilibrium the steps grow without end, so no segment lasts longer than this. */
#define OC_LONGEST_SEGMENT 1e30

/* Part of a flow's run. It ends after this time or this many steps, whichever comes first. */
typedef struct
{
  double duration;
  guint64 n_steps;
} OcRunSegment;

typedef void (*OcSegmentStepFunc) (guint lane, gpointer data);

/* Runs each of the first @count lanes, unless it has met an exit, for its segment. @stepped, if
 * given, is called after each step of a lane. FALSE if cancelled. */
gboolean oc_run_segments_advance (OcFlowBatch *batch, const OcRunSegment *segments, guint count,
                                  OcSegmentStepFunc stepped, gpointer data, OcJob *job);

G_END_DECLS
