#include "analysis/trajectory/oc-outcome.h"

#include <glib/gi18n-lib.h>

static const struct
{
  const char *id;
  const char *label;
} outcomes[OC_N_OUTCOMES] = {
  [OC_OUTCOME_UNDECIDED] = { "undecided", N_ ("Undecided") },
  [OC_OUTCOME_FIXED_POINT] = { "fixed-point", N_ ("Fixed point") },
  [OC_OUTCOME_CYCLE] = { "cycle", N_ ("Cycle") },
  [OC_OUTCOME_INVARIANT_CIRCLE] = { "invariant-circle", N_ ("Invariant circle") },
  [OC_OUTCOME_LIMIT_CYCLE] = { "limit-cycle", N_ ("Limit cycle") },
  [OC_OUTCOME_CLOSED_ORBIT] = { "closed-orbit", N_ ("Closed orbit") },
  [OC_OUTCOME_TORUS] = { "torus", N_ ("Torus") },
  [OC_OUTCOME_CHAOS] = { "chaos", N_ ("Chaos") },
  [OC_OUTCOME_LEFT_DOMAIN] = { "left-domain", N_ ("Left the domain") },
  [OC_OUTCOME_DIVERGED] = { "diverged", N_ ("Diverged") },
};

const char *
oc_outcome_get_id (OcOutcome outcome)
{
  g_return_val_if_fail (outcome < OC_N_OUTCOMES, NULL);

  return outcomes[outcome].id;
}

const char *
oc_outcome_get_label (OcOutcome outcome)
{
  g_return_val_if_fail (outcome < OC_N_OUTCOMES, NULL);

  return _ (outcomes[outcome].label);
}

OcOutcome
oc_outcome_from_exit (OcExit exit)
{
  if (exit == OC_EXIT_LEFT_DOMAIN)
    return OC_OUTCOME_LEFT_DOMAIN;
  return exit == OC_EXIT_DIVERGED ? OC_OUTCOME_DIVERGED : OC_OUTCOME_UNDECIDED;
}
