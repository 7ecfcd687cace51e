#pragma once

#include "app/state/oc-option-controls.h"
#include "app/state/oc-session-widget.h"

G_BEGIN_DECLS

/* The labelled control for one setting of one panel. It is blank while the setting's layer is off.
 */
#define OC_TYPE_CONTROL (oc_control_get_type ())
G_DECLARE_FINAL_TYPE (OcControl, oc_control, OC, CONTROL, OcSessionWidget)

GtkWidget *oc_control_new (const char *panel_id, const OcOptionControl *setting);

G_END_DECLS
