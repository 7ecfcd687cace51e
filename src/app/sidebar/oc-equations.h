#pragma once

#include "app/state/oc-session-widget.h"

G_BEGIN_DECLS

/* The model's equations, typeset to the width that there is. */
#define OC_TYPE_EQUATIONS (oc_equations_get_type ())
G_DECLARE_FINAL_TYPE (OcEquations, oc_equations, OC, EQUATIONS, OcSessionWidget)

G_END_DECLS
