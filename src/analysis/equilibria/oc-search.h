#pragma once

#include "analysis/equilibria/oc-points.h"

G_BEGIN_DECLS

/* Seeks the steady states of @system in @answer's region, beginning from those of @previous (may be
 * NULL). It fits the region's guessed sides to them and records the budget in @answer.
 * Returns the OcPoints, unnamed and in the order found, or NULL if cancelled. */
GArray *oc_search_run (OcSystem *system, const OcProblem *problem, OcEffort effort,
                       const OcPoints *previous, OcPoints *answer, OcJob *job);

G_END_DECLS
