#pragma once

#include "app/state/oc-session-widget.h"

G_BEGIN_DECLS

/* What goes in: the equations or their editor, the sliders, the start and the run lengths. */
#define OC_TYPE_SIDEBAR (oc_sidebar_get_type ())
G_DECLARE_FINAL_TYPE (OcSidebar, oc_sidebar, OC, SIDEBAR, OcSessionWidget)

void oc_sidebar_set_editor (OcSidebar *self, GtkWidget *editor);
void oc_sidebar_set_editing (OcSidebar *self, gboolean editing);

/* Dims what was read, while it is of an earlier text than the editor's. */
void oc_sidebar_set_stale (OcSidebar *self, gboolean stale);

G_END_DECLS
