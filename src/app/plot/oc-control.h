#pragma once

#include "app/state/oc-session-widget.h"
#include "figure/views/oc-option-table.h"

G_BEGIN_DECLS

/* The labelled control for one option of one panel, or for whether it has a layer. */
#define OC_TYPE_CONTROL (oc_control_get_type ())
G_DECLARE_FINAL_TYPE (OcControl, oc_control, OC, CONTROL, OcSessionWidget)

/* For an option of a layer, it is blank while that layer is off. */
GtkWidget *oc_control_new (const char *panel_id, const OcOptionSpec *spec);
GtkWidget *oc_control_new_for_layer (const char *panel_id, const char *layer_kind);

G_END_DECLS
