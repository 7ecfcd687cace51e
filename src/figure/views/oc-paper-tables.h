#pragma once

#include "analysis/continuation/oc-branches.h"
#include "analysis/equilibria/oc-points.h"
#include "figure/text/oc-table.h"

G_BEGIN_DECLS

/* Tables as a paper would print them, with headings in words and symbols. */
OcTable *oc_paper_table_of_points (const OcPoints *points, const OcModel *model);
OcTable *oc_paper_table_of_bifurcations (const OcBranches *branches, const OcModel *model);

G_END_DECLS
