#pragma once

#include "eval/ode-batch/oc-flow-batch.h"

G_BEGIN_DECLS

/* At an equilibrium the steps grow without end, so no leg lasts longer than this. */
#define OC_LONGEST_LEG 1e30

/* Part of a flow's run. It ends after this time or this many steps, whichever comes first. */
typedef struct
{
  double duration;
  guint64 n_steps;
} OcLeg;

typedef void (*OcLegStepFunc) (guint lane, gpointer data);

/* Runs each of the first @count lanes, unless it has met an exit, for its leg. @stepped, if given,
 * is called after each step of a lane. FALSE if cancelled. */
gboolean oc_legs_run (OcFlowBatch *batch, const OcLeg *legs, guint count, OcLegStepFunc stepped,
                      gpointer data, OcJob *job);

G_END_DECLS
