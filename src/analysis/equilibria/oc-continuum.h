#pragma once

#include "analysis/equilibria/oc-points.h"

G_BEGIN_DECLS

/* A curve or surface of steady states, held as the samples of the one point that stands for it. */

/* Whether more steady states lie right beside @point, whose stability is known. */
gboolean oc_continuum_passes_through (OcSystem *system, const OcRegion *region,
                                      const OcPoint *point);

/* Whether one can walk on steady states from @state, or another point of its cycle, to a sample. */
gboolean oc_continuum_reaches (const OcPoint *self, OcSystem *system, const double *state);

/* Keeps @state as a sample, unless there is one close by. */
void oc_continuum_add (OcPoint *self, const OcSystem *system, const double *state);

/* The sample nearest to the mean of them all. */
const double *oc_continuum_get_middle (const OcPoint *self, const OcSystem *system);

G_END_DECLS
