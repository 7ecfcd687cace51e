#pragma once

#include "analysis/equilibria/oc-points.h"

G_BEGIN_DECLS

/* The steady states that a search has found so far, each once. */
typedef struct
{
  OcSystem *system;       /* borrowed */
  const OcRegion *region; /* borrowed */
  GArray *points;         /* OcPoint; a cycle's points stand together and share a number */
  guint n_cycles;
  gboolean faded; /* states in the core were refused that only rounding makes steady */
} OcRootSet;

/* The caller frees its points, and with them what they own. */
void oc_root_set_init (OcRootSet *self, OcSystem *system, const OcRegion *region);

/* Adds the cycle through @state, which Newton's method gave, if it is steady, in the region, of the
 * full period and new. Returns whether it did. */
gboolean oc_root_set_offer (OcRootSet *self, const double *state);

/* Leaves only the points that lie in the region. */
void oc_root_set_finish (OcRootSet *self);

static inline OcPoint *
oc_root_set_get (const OcRootSet *self, guint index)
{
  return &g_array_index (self->points, OcPoint, index);
}

G_END_DECLS
