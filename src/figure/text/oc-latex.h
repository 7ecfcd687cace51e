#pragma once

#include <glib.h>

G_BEGIN_DECLS

/* Both write what plain LaTeX, with no package, sets as it reads here. */
void oc_latex_append_label (GString *out, const char *label);
void oc_latex_append_number (GString *out, double value, int digits);

G_END_DECLS
