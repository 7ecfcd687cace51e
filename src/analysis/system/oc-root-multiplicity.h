#pragma once

#include "analysis/system/oc-system.h"

G_BEGIN_DECLS

/* The residual near a steady state, along the direction in which it changes least, as a cubic in
 * the distance. It tells how well the state is known and where its neighbours lie. Distances are
 * relative to the sizes that oc_system_measure() gives with OC_SIZE_FLOOR. */
typedef struct
{
  double direction[OC_MAX_VARIABLES]; /* the change of state over a distance of 1 */
  OcSeries cubic;
  double noise;
} OcRootMultiplicity;

/* No blur is larger: the residual is flat as far as its cubic shows. */
#define OC_ROOT_MAX_BLUR 1e-3

/* @jacobian is the step's. Higher derivatives that do not exist count as 0. */
gboolean oc_root_multiplicity_init (OcRootMultiplicity *self, OcSystem *system, const double *state,
                                    const double *jacobian);

/* How far one must go for the residual to rise above rounding. */
double oc_root_multiplicity_get_blur (const OcRootMultiplicity *self);

/* Whether the slope vanishes within the blur: a multiple root, as at a fold. */
gboolean oc_root_multiplicity_is_multiple (const OcRootMultiplicity *self);

/* For a multiple root, the distance to its middle, which is known far better than the blur. */
double oc_root_multiplicity_get_middle (const OcRootMultiplicity *self);

/* The distances at which the cubic has its other roots; returns how many there are. */
guint oc_root_multiplicity_get_neighbours (const OcRootMultiplicity *self, double out_distances[2]);

G_END_DECLS
