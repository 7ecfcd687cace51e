#pragma once

#include "app/widgets/oc-host.h"

G_BEGIN_DECLS

/* A preview, the choice of plots, settings, and an Export button that asks for a path and writes
 * it, with progress. */
#define OC_TYPE_EXPORT_DIALOG (oc_export_dialog_get_type ())
G_DECLARE_FINAL_TYPE (OcExportDialog, oc_export_dialog, OC, EXPORT_DIALOG, AdwWindow)

/* For a PNG, SVG or PDF of the plots on show. @window must have one. */
void oc_export_dialog_present_figure (OcHost *window);

/* For a GIF of a slider's sweep. The model must have a parameter too. */
void oc_export_dialog_present_film (OcHost *window);

G_END_DECLS
