#pragma once

#include "eval/vm/oc-problem.h"

G_BEGIN_DECLS

/* Where steady states are sought. It depends on the problem alone, never on a plot's zoom. */
typedef struct
{
  guint dimension;
  OcRange limits[OC_MAX_VARIABLES];   /* nothing outside is listed; may be infinite */
  OcRange core[OC_MAX_VARIABLES];     /* finite: where most of the effort goes */
  gboolean guessed[OC_MAX_VARIABLES]; /* the core was not declared */
} OcRegion;

/* The limits are the domain, cut to the box where the user gave one. The core is the box or the
 * model's window, or else a guess from the start. */
void oc_region_init (OcRegion *self, const OcProblem *problem);

/* Fits the guessed sides of the core round @extent, the range of what was found in each variable.
 */
void oc_region_fit (OcRegion *self, const OcRange *extent);

/* How far inside the limits @state is, as a share of the core: negative outside. */
double oc_region_margin (const OcRegion *self, const double *state);

/* Whether it is inside the limits, give or take rounding. */
gboolean oc_region_contains (const OcRegion *self, const double *state);

/* A typical size for each variable, for OcSystem.scale. */
void oc_region_get_scale (const OcRegion *self, double *out_scale);

/* Point @index of a fixed, evenly spread sequence: in the core, crowded towards 0, and over many
 * orders of magnitude beyond the core where the limits allow. */
void oc_region_sample (const OcRegion *self, guint index, double *out_state);

G_END_DECLS
