#pragma once

#include "app/state/oc-session-widget.h"

G_BEGIN_DECLS

/* A menu of the model's presets. It takes no room while there are none. */
#define OC_TYPE_PRESETS (oc_presets_get_type ())
G_DECLARE_FINAL_TYPE (OcPresets, oc_presets, OC, PRESETS, OcSessionWidget)

G_END_DECLS
