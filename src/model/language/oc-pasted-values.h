#pragma once

#include "model/language/oc-formula.h"

G_BEGIN_DECLS

/* A value copied from a table may pass for arithmetic. These look at the right-hand side that
 * begins at the parser's place, without moving on. */

/* "10 m^2", "0.5/day", "2 × 10-3", "0.1–0.5": it fails, or warns where arithmetic is likely too. */
gboolean oc_parser_check_pasted_value (OcParser *self);

/* "100 hares", "2 (growth rate)": it fails. Letters side by side must have been separated. */
gboolean oc_parser_check_new_word (OcParser *self);

G_END_DECLS
