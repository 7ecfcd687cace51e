#pragma once

#include "app/plot/oc-plot-host.h"
#include "figure/views/oc-option.h"

G_BEGIN_DECLS

/* What the dialogs for a figure and for an animation have in common: a preview, the choice of
 * plots, and an Export button that asks for a path and writes it, with progress. A subclass adds
 * groups of settings, which change the frame's document. */
#define OC_TYPE_EXPORT_FRAME (oc_export_frame_get_type ())
G_DECLARE_DERIVABLE_TYPE (OcExportFrame, oc_export_frame, OC, EXPORT_FRAME, AdwWindow)

struct _OcExportFrameClass
{
  AdwWindowClass parent_class;

  OcOptionScope remembered; /* the options to keep for next time */

  /* Fills in its own controls and the automatic numbers. Returns a line on what will be written,
   * or NULL with @error if nothing can be. */
  char *(*show_options) (OcExportFrame *self, GError **error);

  const char *(*get_suffix) (OcExportFrame *self);

  /* Whether the file is to carry the document. NULL if it never does. */
  gboolean (*embeds) (OcExportFrame *self);
};

/* Adds a row to @group for each option of @scope that has a label. The frame looks after them. */
void oc_export_frame_add_rows (OcExportFrame *self, AdwPreferencesGroup *group,
                               OcOptionScope scope);
GtkWidget *oc_export_frame_get_row (OcExportFrame *self, const char *key);

/* Call once, with the subclass's own controls. Takes @document. */
void oc_export_frame_open (OcExportFrame *self, OcHost *window, OcDocument *document,
                           GtkWidget *controls);

OcDocument *oc_export_frame_get_document (OcExportFrame *self);

/* The document's options, to change before oc_export_frame_refresh(). NULL while the controls are
 * being set from them, when their signals are to be passed over. */
OcOptions *oc_export_frame_edit_options (OcExportFrame *self);
void oc_export_frame_refresh (OcExportFrame *self);

G_END_DECLS
