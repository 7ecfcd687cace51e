#pragma once

#include "analysis/equilibria/oc-points.h"
#include "app/state/oc-session-widget.h"

G_BEGIN_DECLS

/* Fixed points or cycles, each with its type, place and eigenvalues. To activate a fixed point
 * makes it the one that is explained and followed. */
#define OC_TYPE_POINT_LIST (oc_point_list_get_type ())
G_DECLARE_FINAL_TYPE (OcPointList, oc_point_list, OC, POINT_LIST, OcSessionWidget)

/* @points and @chosen may be NULL. */
void oc_point_list_show (OcPointList *self, const OcModel *model, const OcPoints *points,
                         const OcPoint *chosen);

G_END_DECLS
