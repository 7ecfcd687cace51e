#pragma once

#include "analysis/oc-attractor.h"
#include "cli/oc-command.h"

G_BEGIN_DECLS

/* Parts of answers that the commands about orbits share. */

/* "step" or "time". */
const char *oc_answer_get_time_key (const OcModel *model);

/* "outcome" and, for an orbit that ended early, its step or @time. */
void oc_answer_add_outcome (OcJson *json, const OcModel *model, OcOutcome outcome, double time);

/* "min" and "max". */
void oc_answer_add_extents (OcJson *json, const OcModel *model, const OcRange *extents);

/* All the keys of the `attractor` command. */
void oc_answer_add_attractor (OcJson *json, const OcModel *model, const OcAttractor *attractor);

/* For each variable: its name; min_ and max_ before its name; a numbered exponent. */
void oc_answer_add_state_columns (OcTable *table, const OcModel *model);
void oc_answer_add_extent_columns (OcTable *table, const OcModel *model);
void oc_answer_add_spectrum_columns (OcTable *table, const OcModel *model);

void oc_answer_add_extent_cells (OcTable *table, guint n_variables, const OcRange *extents);

/* An attractor in a row of a file. */
void oc_answer_add_attractor_columns (OcTable *table, const OcModel *model);
void oc_answer_add_attractor_cells (OcTable *table, const OcAttractor *attractor);

/* A cell: the id in a file, the translated word for people. */
void oc_answer_add_outcome_cell (OcAnswer *answer, OcOutcome outcome);

G_END_DECLS
