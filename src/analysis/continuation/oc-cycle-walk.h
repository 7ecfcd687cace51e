#pragma once

#include "analysis/continuation/oc-continuation.h"
#include "analysis/continuation/oc-cycle-branches.h"

G_BEGIN_DECLS

/* Steps of the integrator for one way along a branch. */
#define OC_CYCLE_WALK_BUDGET 400000

/* A limit cycle at one value of the parameter, while its branch is being followed. */
typedef struct
{
  int kind; /* an OcBifurcationKind, or OC_NO_EVENT */
  double value;
  OcLimitCycle cycle;
  guint depth; /* of a junction: the doublings that lead to it */
} OcCyclePoint;

/* What following one branch of limit cycles needs to know. */
typedef struct
{
  const OcProblem *problem;
  const OcVariation *variation;
  OcJob *job;
  double scale[OC_MAX_VARIABLES];
  GArray *junctions; /* of OcCyclePoint: Hopf points, and doublings with the doubled period */
  guint64 n_steps;   /* of the integrator, so far */
} OcCycleSetting;

/* Finds the cycle that is born at a junction, where it has grown to @distance times the scale.
 * Leaves @map placed for it and at its parameter value. The heading is as in OcBranchOptions. */
gboolean oc_cycle_launch (const OcCycleSetting *setting, const OcCyclePoint *junction,
                          double distance, OcSystem *map, double *out_state, double *out_heading);

/* The branch that is born at a junction. NULL if no cycle is found beside it. */
OcBranch *oc_cycle_branch_leave (OcCycleSetting *setting, const OcCyclePoint *junction);

/* Both ways from a regular point. Only a cycle of an even number of loops can halve. */
OcBranch *oc_cycle_branch_spread (OcCycleSetting *setting, const OcCyclePoint *point,
                                  gboolean may_halve);

/* The largest difference between the cycles' extents, in units of @scale. */
double oc_limit_cycle_distance (const OcLimitCycle *self, const OcLimitCycle *other, guint n,
                                const double *scale);

G_END_DECLS
