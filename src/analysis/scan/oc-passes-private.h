#pragma once

#include "analysis/attractor/oc-looks-private.h"

G_BEGIN_DECLS

/* The passes over a grid of orbits. Each pass halves the stride and takes a first look at the new
 * cells; the last few go back to the cells that are in doubt. */
typedef struct
{
  guint size[2];
  guint stride; /* of the cells that have been looked at; 0 before the first pass */
  OcLook look;
  gboolean finished;
  guint8 *outcomes; /* the user stores each cell's here */
} OcPasses;

gboolean oc_passes_init (OcPasses *self, const guint size[2], GError **error);
void oc_passes_clear (OcPasses *self);

/* The cells for the next pass, as guint. */
GArray *oc_passes_plan_next (OcPasses *self, const OcModel *model, OcPatience *out_patience);

/* Call it when a pass is done: copies each cell that has been looked at over its square, in an
 * array with @cell_size bytes for each, and finds out whether a further pass has anything to do. */
void oc_passes_end_one (OcPasses *self, const OcModel *model, gpointer cells, gsize cell_size);

/* How many cells have each of the 256 @values, of those that have been looked at. */
void oc_passes_count (const OcPasses *self, const guint8 *values, gsize *out_counts);

G_END_DECLS
