#pragma once

#include "app/state/oc-session-widget.h"

G_BEGIN_DECLS

/* A drop-down list of what one axis of a panel can show. It is blank where there is no choice.
 * Properties: "panel-id", and "axis", an OcAxisId. */
#define OC_TYPE_AXIS_CHOOSER (oc_axis_chooser_get_type ())
G_DECLARE_FINAL_TYPE (OcAxisChooser, oc_axis_chooser, OC, AXIS_CHOOSER, OcSessionWidget)

GtkWidget *oc_axis_chooser_new (const char *panel_id, OcAxisId axis);

/* For people: "Horizontal axis". */
const char *oc_axis_get_title (OcAxisId axis);

G_END_DECLS
