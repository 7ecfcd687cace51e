#pragma once

#include "analysis/attractor/oc-attractor.h"
#include "cli/oc-command.h"

G_BEGIN_DECLS

/* Parts of answers that the commands about orbits share. */

/* "step" or "time", marked for translation. */
const char *oc_answer_get_time_key (const OcModel *model);

/* "outcome" and, for an orbit that ended early, its step or @time. */
void oc_answer_add_outcome (OcAnswer *self, const OcModel *model, OcOutcome outcome, double time);

/* All the keys of the `attractor` command. */
void oc_answer_add_attractor (OcAnswer *self, const OcModel *model, const OcAttractor *attractor);

/* A numbered column for each Lyapunov exponent. */
void oc_answer_add_spectrum_columns (OcAnswer *self, const OcModel *model);

void oc_answer_add_outcome_cell (OcAnswer *self, OcOutcome outcome);

G_END_DECLS
