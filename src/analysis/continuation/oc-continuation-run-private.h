#pragma once

#include "analysis/continuation/oc-continuation.h"

G_BEGIN_DECLS

/* Shares of a range or of the region: what is on its edge, and what has stalled against it. */
#define OC_CONTINUATION_EDGE_TOLERANCE 1e-10
#define OC_CONTINUATION_STALLED_AT_EDGE 1e-5

#define OC_CONTINUATION_GOING_ON (-1)

/* A continuation in one direction from its start. */
typedef struct
{
  OcContinuation *continuation;
  OcRegion region; /* without limits for the pinned variables, which lie on them */
  GArray *points;
  OcCurvePoint start;
  OcCurvePoint here;
  double step;
  double length; /* since it was last seen not to creep */
  double rested; /* the length since the parameters last moved */
  int ending;
} OcContinuationRun;

void oc_continuation_run_init_region (OcContinuationRun *self);

/* How far @place is inside the ranges and the region, as a share of them. */
double oc_continuation_run_margin (const OcContinuationRun *self, const double *place);
OcEnding oc_continuation_run_ending_at_edge (const OcContinuationRun *self, const double *place);

/* Whether no kink or jump of the equations lies between here and @place. */
gboolean oc_continuation_run_stays_in_piece (const OcContinuationRun *self, const double *place);

/* Locates the kink or jump that lies just ahead, if there is one. */
gboolean oc_continuation_run_find_border (const OcContinuationRun *self, double *out_border);

/* A point just past @border, if the curve goes on there. */
gboolean oc_continuation_run_find_sequel (const OcContinuationRun *self, const double *border,
                                          OcCurvePoint *out_sequel);

/* The first reason given is the one that stands. */
void oc_continuation_run_end_with (OcContinuationRun *self, OcEnding ending);

/* After a step of @length, to here. */
void oc_continuation_run_end_if_extreme (OcContinuationRun *self, double length);

/* For when no step can be taken: works out why. */
void oc_continuation_run_end_stalled (OcContinuationRun *self);

G_END_DECLS
