#pragma once

#include "analysis/oc-branches.h"
#include "analysis/oc-points.h"
#include "figure/oc-table.h"

G_BEGIN_DECLS

/* Tables as a paper would print them, with headings in words and symbols. */
OcTable *oc_paper_table_of_points (const OcPoints *points, const OcModel *model);
OcTable *oc_paper_table_of_bifurcations (const OcBranches *branches, const OcModel *model);

G_END_DECLS
