#pragma once

#include "app/state/oc-session-widget.h"

G_BEGIN_DECLS

/* One parameter: its slider, exact value, range, marks and play button. It is for one model only.
 */
#define OC_TYPE_SLIDER (oc_slider_get_type ())
G_DECLARE_FINAL_TYPE (OcSlider, oc_slider, OC, SLIDER, OcSessionWidget)

GtkWidget *oc_slider_new (const OcModel *model, guint parameter);

G_END_DECLS
