#pragma once

#include "app/plot/oc-plot.h"

G_BEGIN_DECLS

/* What comes out, in words and numbers: the verdict, the fixed points and the bifurcations. */
#define OC_TYPE_INSPECTOR (oc_inspector_get_type ())
G_DECLARE_FINAL_TYPE (OcInspector, oc_inspector, OC, INSPECTOR, OcSessionWidget)

/* The inspector reads the findings of @portrait, so that the two always agree. With NULL, it
 * computes its own. */
void oc_inspector_set_portrait (OcInspector *self, OcPlot *portrait);

G_END_DECLS
