#pragma once

#include "model/base/oc-range.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* The two ends of a range, and whether it is logarithmic. To empty an end unsets the range.
 *
 * Signal:
 *   "edited"  the user has given a range that is valid, or has unset it */
#define OC_TYPE_RANGE_EDITOR (oc_range_editor_get_type ())
G_DECLARE_FINAL_TYPE (OcRangeEditor, oc_range_editor, OC, RANGE_EDITOR, GtkBox)

/* @subject completes the controls' accessible names. */
OcRangeEditor *oc_range_editor_new (const char *subject, gboolean offers_logarithmic);

/* While @range is unset, the entries hint at @automatic, which may be unset too. */
void oc_range_editor_set (OcRangeEditor *self, OcRange range, OcRange automatic,
                          gboolean logarithmic);
OcRange oc_range_editor_get (OcRangeEditor *self, gboolean *out_logarithmic);

G_END_DECLS
