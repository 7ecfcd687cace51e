#pragma once

#include "analysis/continuation/oc-curves.h"
#include "analysis/continuation/oc-defining-system.h"
#include "analysis/system/oc-region.h"

G_BEGIN_DECLS

/* Follows the curve of the @defining system from @place, which lies on it, and appends the
 * OcSpecialPoints that it meets to @special. FALSE if it cannot take a step, or if cancelled. */
gboolean oc_curve_follow (const OcDefiningSystem *defining, const double *place,
                          const OcRegion *region, GArray *special, OcJob *job, OcCurve *out_curve);

void oc_curve_vertex_get_place (const OcCurveVertex *self, guint dimension, double *out_place);
void oc_curve_vertex_set_place (OcCurveVertex *self, guint dimension, const double *place);

G_END_DECLS
