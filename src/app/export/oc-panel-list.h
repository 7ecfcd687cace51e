#pragma once

#include "app/plot/oc-plot.h"
#include "app/widgets/oc-host.h"

G_BEGIN_DECLS

/* The plots on show, each with a box to tick it for export and entries for its title and labels.
 *
 * Signal:
 *   "edited"  the document has been changed */
#define OC_TYPE_PANEL_LIST (oc_panel_list_get_type ())
G_DECLARE_FINAL_TYPE (OcPanelList, oc_panel_list, OC, PANEL_LIST, AdwPreferencesGroup)

/* Call once. From then on the list changes @document, which nobody else may be reading. */
void oc_panel_list_fill (OcPanelList *self, OcHost *window, OcDocument *document);

/* Gives the window's own document the titles and labels as they were edited. */
void oc_panel_list_commit_wording (OcPanelList *self, OcHost *window);

G_END_DECLS
