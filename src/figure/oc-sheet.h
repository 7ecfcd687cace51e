#pragma once

#include "figure/oc-export-options.h"
#include "figure/views/oc-view.h"

G_BEGIN_DECLS

/* A page of panels, computed and ready to be drawn. */
typedef struct
{
  OcDocument *document;
  OcExportSettings settings;
  OcView *views[OC_MAX_PANELS];
} OcSheet;

/* Blocks. @settings are those of @document, which must not change afterwards. Views of @previous,
 * which may be NULL, are used again where they still hold. */
OcSheet *oc_sheet_new (OcDocument *document, const OcExportSettings *settings,
                       const OcSheet *previous, OcJob *job, GError **error);
OcSheet *oc_sheet_ref (OcSheet *self);
void oc_sheet_unref (OcSheet *self);

/* Ranges and margins that stay the same through the sheets of an animation. */
typedef struct
{
  OcRange x;
  OcRange y[OC_MAX_STRIPS];
  OcRange z;
  OcRange scale;
  OcMargins margins;
} OcHold;

/* Widens @holds, one for each panel, to take this sheet in. Zeroed ones hold nothing. */
void oc_sheet_widen_holds (const OcSheet *self, OcHold *holds);

/* In points, and in pixels at the settings' resolution. */
OcRect oc_sheet_get_page (const OcSheet *self);
OcRect oc_sheet_get_pixels (const OcSheet *self);

/* @cr is in points. @holds may be NULL. */
void oc_sheet_draw (const OcSheet *self, cairo_t *cr, const OcHold *holds);

/* NULL with @error if there is not the memory. */
cairo_surface_t *oc_sheet_draw_image (const OcSheet *self, GError **error);

/* Turns a failure of cairo's into an error. */
gboolean oc_check_cairo (cairo_status_t status, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OcSheet, oc_sheet_unref)

G_END_DECLS
