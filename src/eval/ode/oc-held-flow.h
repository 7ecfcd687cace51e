#pragma once

#include "eval/jit/oc-routine.h"
#include "eval/ode/oc-thresholds.h"
#include "eval/vm/oc-program.h"

G_BEGIN_DECLS

#define OC_MAX_HELD_THRESHOLDS 8

/* A flow whose rates jump, as a smooth one. Further parameters hold each threshold to a side, and
 * may have the orbit slide along one of them by Filippov's mix. Threads may share it. */
typedef struct
{
  OcProgram *program;

  /* Two numbers for each threshold: its level, and that level's rate. The level is its height, or
   * in sliding the upper side's share of the mix. */
  OcRoutine *watch;
} OcHeldFlow;

/* The further parameters, which follow the model's own. The last two come again for each threshold.
 */
enum
{
  OC_HELD_HOLDS, /* 0 for the model's own rates */
  OC_HELD_SIDE,  /* as in an OcThreshold */
  OC_HELD_SLIDES,
};

/* FALSE if the flow has no thresholds, or too many, or also jumps at set times. */
gboolean oc_held_flow_exists (const OcModel *model);

/* The program keeps it. NULL unless it exists. */
const OcHeldFlow *oc_held_flow_get (OcProgram *program);

G_END_DECLS
