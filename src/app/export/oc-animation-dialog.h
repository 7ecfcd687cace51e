#pragma once

#include "app/export/oc-export-frame.h"

G_BEGIN_DECLS

/* Exports a slider's sweep as a GIF. The model must have a parameter. */
#define OC_TYPE_ANIMATION_DIALOG (oc_animation_dialog_get_type ())
G_DECLARE_FINAL_TYPE (OcAnimationDialog, oc_animation_dialog, OC, ANIMATION_DIALOG, OcExportFrame)

/* @window must have a plot on show. */
OcAnimationDialog *oc_animation_dialog_new (OcHost *window);

G_END_DECLS
