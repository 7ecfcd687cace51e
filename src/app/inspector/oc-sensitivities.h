#pragma once

#include "app/state/oc-session-widget.h"

G_BEGIN_DECLS

/* A table of the first and second derivatives of the chosen fixed point by the parameters. */
#define OC_TYPE_SENSITIVITIES (oc_sensitivities_get_type ())
G_DECLARE_FINAL_TYPE (OcSensitivities, oc_sensitivities, OC, SENSITIVITIES, OcSessionWidget)

G_END_DECLS
