#pragma once

#include "analysis/periodic/oc-limit-cycle.h"

G_BEGIN_DECLS

typedef enum
{
  OC_CYCLE_POINT_REGULAR,
  OC_CYCLE_POINT_HOPF,     /* the cycle is an equilibrium here */
  OC_CYCLE_POINT_FOLD,     /* two cycles meet */
  OC_CYCLE_POINT_DOUBLING, /* a multiplier is -1 */
  OC_CYCLE_POINT_TORUS,    /* a complex pair is on the unit circle */
  OC_CYCLE_POINT_BRANCH,   /* a multiplier is 1, and another branch crosses */
} OcCyclePointKind;

/* Why a branch goes no further. */
typedef enum
{
  OC_CYCLE_END_RANGE,       /* the parameter's range ends */
  OC_CYCLE_END_HOPF,        /* the cycle shrinks into an equilibrium */
  OC_CYCLE_END_HALVING,     /* it joins the cycle of half its period */
  OC_CYCLE_END_CLOSED,      /* the branch is a loop */
  OC_CYCLE_END_LONG_PERIOD, /* it runs into an equilibrium: a homoclinic or heteroclinic orbit */
  OC_CYCLE_END_DOMAIN,      /* it reaches the edge of the domain, or grows without bound */
  OC_CYCLE_END_NEUTRAL,     /* the cycles are a family at one parameter value */
  OC_CYCLE_END_BUDGET,
  OC_CYCLE_END_NO_CONVERGENCE,
} OcCycleEnd;

typedef struct
{
  OcCyclePointKind kind;
  double value; /* of the parameter */
  OcLimitCycle cycle;
} OcCyclePoint;

typedef struct
{
  /* Of OcCyclePoint, in order along the branch and close enough to join by lines. Between a special
   * point and a regular one, the branch has the stability of the regular one. */
  GArray *points;
  OcCycleEnd beginning; /* why it goes no further than its first point */
  OcCycleEnd end;
} OcCycleBranch;

/* Branches of limit cycles in @variation's range: those born at the Hopf points in the problem's
 * box, those that the start settles on at some of the values, and the first doublings of all these.
 * An array of OcCycleBranch: empty for a map, NULL if cancelled. It takes tenths of a second. */
GPtrArray *oc_cycle_branches_compute (const OcProblem *problem, const OcVariation *variation,
                                      OcJob *job);

/* The cycles of @branches that exist at the problem's own value of the varied parameter: a GArray
 * of OcLimitCycle, or NULL if cancelled. It takes about a millisecond for each. */
GArray *oc_cycle_branches_find_present (GPtrArray *branches, const OcProblem *problem,
                                        guint parameter, OcJob *job);

/* Ids are for files, and labels ("LPC") for plots. Descriptions are translated, in lower case. */
const char *oc_cycle_point_kind_get_id (OcCyclePointKind kind);
const char *oc_cycle_point_kind_get_label (OcCyclePointKind kind);
const char *oc_cycle_point_kind_describe (OcCyclePointKind kind);
const char *oc_cycle_end_get_id (OcCycleEnd end);
const char *oc_cycle_end_describe (OcCycleEnd end);

G_END_DECLS
