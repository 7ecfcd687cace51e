#pragma once

#include "model/base/oc-range.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* A row of a list with a spin button, which takes either decimal separator where the locale has a
 * comma, and keeps its value if what is typed is no number.
 *
 * Signal:
 *   "edited"  the value has changed, by the user or by a call */
#define OC_TYPE_SPIN_ROW (oc_spin_row_get_type ())
G_DECLARE_FINAL_TYPE (OcSpinRow, oc_spin_row, OC, SPIN_ROW, AdwActionRow)

void oc_spin_row_configure (OcSpinRow *self, OcRange limits, double step, int decimals);
void oc_spin_row_set_value (OcSpinRow *self, double value);
double oc_spin_row_get_value (OcSpinRow *self);

/* Takes in what has been typed and not yet entered. */
void oc_spin_row_finish_typing (OcSpinRow *self);

G_END_DECLS
