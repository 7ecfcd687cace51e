#pragma once

#include "analysis/continuation/oc-bifurcation.h"
#include "analysis/equilibria/oc-points.h"
#include "analysis/periodic/oc-limit-cycle.h"

G_BEGIN_DECLS

/* Findings as the inspector words them. Each result is a label (figure/text/oc-label.h). */

#define OC_SHOWN_DIGITS 4

/* "λ = 0.75 ± 0.66i", and for a map a second line with the moduli. NULL for a singular point. */
char *oc_words_for_eigenvalues (const OcStability *stability);

/* NULL if none is known. */
char *oc_words_for_exponents (const double *exponents, guint count);

char *oc_words_for_limit_cycle (const OcLimitCycle *cycle);

/* Its place, coefficient and conditions, one on each line. */
char *oc_words_for_bifurcation (const OcBifurcation *bifurcation, const OcModel *model);

G_END_DECLS
