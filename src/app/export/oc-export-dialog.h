#pragma once

#include "app/export/oc-export-frame.h"

G_BEGIN_DECLS

/* Exports the plots on show as a PNG, SVG or PDF figure. */
#define OC_TYPE_EXPORT_DIALOG (oc_export_dialog_get_type ())
G_DECLARE_FINAL_TYPE (OcExportDialog, oc_export_dialog, OC, EXPORT_DIALOG, OcExportFrame)

/* @window must have a plot on show. */
OcExportDialog *oc_export_dialog_new (OcHost *window);

G_END_DECLS
