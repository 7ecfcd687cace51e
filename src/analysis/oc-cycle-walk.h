#pragma once

#include "analysis/oc-branches.h"
#include "analysis/oc-cycle-branches.h"

G_BEGIN_DECLS

/* What following one branch of limit cycles needs to know. */
typedef struct
{
  const OcProblem *problem;
  const OcVariation *variation;
  OcJob *job;
  double scale[OC_MAX_VARIABLES];
  GArray *junctions; /* of OcCyclePoint: Hopf points, and doublings with the doubled period */
} OcCycleSetting;

/* The branch that is born at a junction. NULL if no cycle is found beside it. */
OcCycleBranch *oc_cycle_branch_leave (const OcCycleSetting *setting, const OcCyclePoint *junction);

/* Both ways from a regular point. Only a cycle of an even number of loops can halve. */
OcCycleBranch *oc_cycle_branch_spread (const OcCycleSetting *setting, const OcCyclePoint *point,
                                       gboolean may_halve);

void oc_cycle_branch_free (OcCycleBranch *self);

/* The largest difference between the cycles' extents, in units of @scale. */
double oc_limit_cycle_distance (const OcLimitCycle *self, const OcLimitCycle *other, guint n,
                                const double *scale);

G_END_DECLS
