#pragma once

#include "eval/vm/oc-program.h"

G_BEGIN_DECLS

/* What an orbit does in the long run. */
typedef enum
{
  OC_OUTCOME_UNDECIDED,
  OC_OUTCOME_FIXED_POINT,
  OC_OUTCOME_CYCLE,            /* maps */
  OC_OUTCOME_INVARIANT_CIRCLE, /* maps */
  OC_OUTCOME_LIMIT_CYCLE,      /* flows */
  OC_OUTCOME_CLOSED_ORBIT,     /* flows: one of a neutral family */
  OC_OUTCOME_TORUS,
  OC_OUTCOME_CHAOS,
  OC_OUTCOME_LEFT_DOMAIN,
  OC_OUTCOME_DIVERGED,
  OC_N_OUTCOMES
} OcOutcome;

const char *oc_outcome_get_id (OcOutcome outcome);    /* "fixed-point" */
const char *oc_outcome_get_label (OcOutcome outcome); /* "Fixed point", translated */

/* Undecided unless the orbit left the domain or diverged. */
OcOutcome oc_outcome_from_exit (OcExit exit);

static inline gboolean
oc_outcome_is_exit (OcOutcome outcome)
{
  return outcome == OC_OUTCOME_LEFT_DOMAIN || outcome == OC_OUTCOME_DIVERGED;
}

G_END_DECLS
