#pragma once

#include "analysis/plane/oc-contour.h"
#include "eval/orbit/oc-engines.h"

G_BEGIN_DECLS

/* A curve that can be computed at any value of its parameter, sampled as finely as a window needs:
 * closely inside it and where it bends, and ever more loosely away from it. */
typedef struct
{
  double s;
  OcPlanePoint point; /* not finite where the curve has none */
} OcAdaptiveCurveVertex;

typedef GArray OcAdaptiveCurve; /* of OcAdaptiveCurveVertex, by rising s */

typedef OcPlanePoint (*OcAdaptiveCurveFunc) (double s, gpointer data);

/* With @n_intervals equal ones between s = 0 and 1. */
OcAdaptiveCurve *oc_adaptive_curve_new (guint n_intervals, OcAdaptiveCurveFunc func, gpointer data);

/* Adds vertices where they are needed, up to @max_vertices in all. FALSE if that was too few. */
gboolean oc_adaptive_curve_refine (OcAdaptiveCurve *self, const OcPlaneWindow *window,
                                   guint max_vertices, OcAdaptiveCurveFunc func, gpointer data);

/* Continues the last line of @lines, and breaks it where the curve jumps or is not resolved.
 * Returns the length inside the window, with the window as the unit square. */
double oc_adaptive_curve_draw (const OcAdaptiveCurve *self, const OcPlaneWindow *window,
                               OcPolylines *lines);

/* Replaces each point by its image under a plane map. */
void oc_adaptive_curve_advance (OcAdaptiveCurve *self, OcOrbit *orbit);

/* The image after @n_steps, for which @orbit is started anew; NaN once it has left the domain. */
OcPlanePoint oc_plane_point_iterate (OcPlanePoint point, OcOrbit *orbit, guint n_steps);

/* A window round @window, the problem's start and box, and @point if given, within the domain:
 * where curves are sought whose images or preimages may show in @window, however far it is zoomed.
 */
OcPlaneWindow oc_plane_window_surround (const OcPlaneWindow *window, const OcProblem *problem,
                                        const double *point);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OcAdaptiveCurve, g_array_unref)

G_END_DECLS
