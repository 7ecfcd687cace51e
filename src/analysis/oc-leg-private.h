#pragma once

#include "analysis/oc-tracer.h"

G_BEGIN_DECLS

/* Shares of a range or of the region: what is on its edge, and what has stalled against it. */
#define OC_LEG_EDGE_TOLERANCE 1e-10
#define OC_LEG_STALLED_AT_EDGE 1e-5

#define OC_LEG_GOING_ON (-1)

/* One way from the start. */
typedef struct
{
  OcTracer *tracer;
  OcRegion region; /* without limits for the pinned variables, which lie on them */
  GArray *stations;
  OcStation start;
  OcStation here;
  double step;
  double length; /* since it was last seen not to creep */
  int ending;
} OcLeg;

void oc_leg_init_region (OcLeg *self);

/* How far @place is inside the ranges and the region, as a share of them. */
double oc_leg_margin (const OcLeg *self, const double *place);
OcEnding oc_leg_ending_at_edge (const OcLeg *self, const double *place);

/* The first reason given is the one that stands. */
void oc_leg_end_with (OcLeg *self, OcEnding ending);
void oc_leg_end_if_extreme (OcLeg *self);

/* For when no step can be taken: works out why. */
void oc_leg_end_stalled (OcLeg *self);

G_END_DECLS
