#pragma once

#include "analysis/equilibria/oc-points.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* Why a fixed point has its type: the Jacobian, its trace and determinant, and each condition. */
#define OC_TYPE_REASONS (oc_reasons_get_type ())
G_DECLARE_FINAL_TYPE (OcReasons, oc_reasons, OC, REASONS, GtkBox)

/* @point may be NULL. */
void oc_reasons_show (OcReasons *self, const OcPoint *point);

G_END_DECLS
