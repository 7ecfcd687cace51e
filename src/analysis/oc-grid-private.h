#pragma once

#include "analysis/oc-looks-private.h"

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
} OcGrid;

gboolean oc_grid_init (OcGrid *self, const guint size[2], GError **error);
void oc_grid_clear (OcGrid *self);

/* The cells for the next pass, as guint. */
GArray *oc_grid_plan_pass (OcGrid *self, const OcModel *model, OcPatience *out_patience);

/* Call it when a pass is done: copies each cell that has been looked at over its square, in an
 * array with @cell_size bytes for each, and finds out whether a further pass has anything to do. */
void oc_grid_end_pass (OcGrid *self, const OcModel *model, gpointer cells, gsize cell_size);

/* How many cells have each of the 256 @values, of those that have been looked at. */
void oc_grid_count (const OcGrid *self, const guint8 *values, gsize *out_counts);

G_END_DECLS
