#pragma once

#include "analysis/bifurcation/oc-bifurcation.h"
#include "analysis/continuation/oc-curves.h"
#include "analysis/continuation/oc-ending.h"
#include "analysis/system/oc-region.h"
#include "eval/runtime/oc-job.h"

G_BEGIN_DECLS

/* With delays, Hopf points are located where fewer roots than this are unstable already. */
#define OC_MAX_UNSTABLE_ROOTS 100

/* A part of a branch on which the type stays the same and the parameter moves one way. */
typedef struct
{
  guint first; /* vertices; neighbouring stretches share one */
  guint last;
  OcRange range; /* of the parameter */
  OcPointType type;
} OcStretch;

/* Fixed points, cycles of a map or limit cycles against one parameter, as a polyline. Bifurcations
 * are among its vertices. Draw it stretch by stretch: solid for a sink, dashed otherwise. */
typedef struct
{
  guint dimension;
  guint period; /* of a map's cycles; otherwise 1 */
  guint n_vertices;
  double *values;
  double *states;       /* see oc_branch_get_state() */
  OcPointType *types;   /* of a limit cycle, by its multipliers */
  OcLimitCycle *cycles; /* through each state; NULL unless it is a branch of limit cycles */
  GArray *profiles;     /* likewise; only analysis/cycles reads them */
  guint n_stretches;
  OcStretch *stretches;
  guint n_bifurcations;
  OcBifurcation *bifurcations; /* in order along the branch */
  OcEnding endings[2];         /* at the first vertex and the last */
  OcCycleCurveKind loops[2];   /* what an ending with a long period is, if that can be told */
  gboolean is_crowded;         /* it has Hopf points past OC_MAX_UNSTABLE_ROOTS, not listed */
} OcBranch;

/* @phase is below the period: a cycle is drawn as that many lines. */
static inline const double *
oc_branch_get_state (const OcBranch *self, guint vertex, guint phase)
{
  return self->states + ((gsize) vertex * self->period + phase) * self->dimension;
}

/* NULL at a regular vertex. */
const OcBifurcation *oc_branch_get_bifurcation (const OcBranch *self, guint vertex);

/* Why it ends at its first vertex (@end is 0) or its last: a translated clause, in lower case. */
const char *oc_branch_describe_ending (const OcBranch *self, guint end);

/* To build one: fill in the vertices and endings, add the bifurcations in order, and then find the
 * stretches. A non-hyperbolic stretch narrower than @sliver joins its neighbour. */
OcBranch *oc_branch_new (guint dimension, guint period, guint n_vertices);
void oc_branch_add_bifurcation (OcBranch *self, guint vertex, OcBifurcation bifurcation);
void oc_branch_find_stretches (OcBranch *self, double sliver);
void oc_branch_free (OcBranch *self);

/* How to follow one branch of any system. */
typedef struct
{
  OcVariation variation;
  const OcRegion *region; /* NULL: the system's domain */
  guint max_steps;        /* each way; 0 for the usual */
  gboolean is_hasty;      /* with delays, seek no Hopf points where a real root is unstable */
} OcBranchOptions;

/* Pseudo-arclength continuation from near the steady state @state, at the system's present value of
 * the parameter, which it changes. NULL if there is no branch to follow there, or if cancelled. */
OcBranch *oc_branch_follow (OcSystem *system, const double *state, const OcBranchOptions *options,
                            OcJob *job);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OcBranch, oc_branch_free)

G_END_DECLS
