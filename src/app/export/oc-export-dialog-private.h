#pragma once

#include "app/export/oc-export-dialog.h"
#include "app/export/oc-exporting.h"
#include "app/export/oc-panel-list.h"
#include "app/export/oc-preview.h"
#include "app/widgets/oc-spin-row.h"
#include "figure/views/oc-option.h"

G_BEGIN_DECLS

struct _OcExportDialog
{
  AdwWindow parent_instance;

  OcPreview *preview;
  OcPanelList *panels;
  GtkBox *settings;
  GtkWidget *export_button;
  GHashTable *rows; /* by their options' keys */

  GtkWidget *figure_controls;
  AdwPreferencesGroup *file_group;
  AdwPreferencesGroup *page_group;
  AdwPreferencesGroup *style_group;
  AdwComboRow *preset;
  GtkWidget *embed_row;
  GtkCheckButton *embed; /* never remembered: each picture needs its own tick */

  GtkWidget *film_controls;
  AdwComboRow *parameter;
  OcSpinRow *from;
  OcSpinRow *to;
  AdwPreferencesGroup *film_group;

  OcHost *window;
  OcDocument *document;
  gboolean is_film;
  gboolean is_listening; /* to the controls: not while they are being set */

  /* While a file is being written. */
  OcJob *job;
  int *permille;
  guint ticker;
};

/* Adds a row to @group for each option of @scope that has a label. */
void oc_export_dialog_add_rows (OcExportDialog *self, AdwPreferencesGroup *group,
                                OcOptionScope scope);
GtkWidget *oc_export_dialog_get_row (OcExportDialog *self, const char *key);

/* Takes @document. */
void oc_export_dialog_present (OcExportDialog *self, OcHost *window, OcDocument *document);

/* After a change to the document. */
void oc_export_dialog_refresh (OcExportDialog *self);

/* Each fills in its own controls and the automatic numbers. It returns a line on what will be
 * written, or NULL with @error if nothing can be. */
char *oc_export_dialog_show_figure (OcExportDialog *self, GError **error);
char *oc_export_dialog_show_film (OcExportDialog *self, GError **error);

void oc_export_dialog_class_bind_figure (GtkWidgetClass *widget_class);
void oc_export_dialog_class_bind_film (GtkWidgetClass *widget_class);

G_END_DECLS
