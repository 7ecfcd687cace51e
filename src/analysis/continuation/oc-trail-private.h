#pragma once

#include "analysis/continuation/oc-tracer.h"

G_BEGIN_DECLS

/* Shares of a range or of the region: what is on its edge, and what has stalled against it. */
#define OC_TRAIL_EDGE_TOLERANCE 1e-10
#define OC_TRAIL_STALLED_AT_EDGE 1e-5

#define OC_TRAIL_GOING_ON (-1)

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
  double rested; /* the length since the parameters last moved */
  int ending;
} OcTrail;

void oc_trail_init_region (OcTrail *self);

/* How far @place is inside the ranges and the region, as a share of them. */
double oc_trail_margin (const OcTrail *self, const double *place);
OcEnding oc_trail_ending_at_edge (const OcTrail *self, const double *place);

/* Whether no kink or jump of the equations lies between here and @place. */
gboolean oc_trail_stays_in_piece (const OcTrail *self, const double *place);

/* Locates the kink or jump that lies just ahead, if there is one. */
gboolean oc_trail_find_border (const OcTrail *self, double *out_border);

/* A station just past @border, if the curve goes on there. */
gboolean oc_trail_find_sequel (const OcTrail *self, const double *border, OcStation *out_sequel);

/* The first reason given is the one that stands. */
void oc_trail_end_with (OcTrail *self, OcEnding ending);

/* After a step of @length, to here. */
void oc_trail_end_if_extreme (OcTrail *self, double length);

/* For when no step can be taken: works out why. */
void oc_trail_end_stalled (OcTrail *self);

G_END_DECLS
