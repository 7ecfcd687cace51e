#pragma once

#include "app/state/oc-session-widget.h"

G_BEGIN_DECLS

/* What goes in: the equations or their editor, the sliders, the start and the run lengths. */
#define OC_TYPE_SIDEBAR (oc_sidebar_get_type ())
G_DECLARE_FINAL_TYPE (OcSidebar, oc_sidebar, OC, SIDEBAR, OcSessionWidget)

void oc_sidebar_set_editor (OcSidebar *self, GtkWidget *editor);
void oc_sidebar_set_editing (OcSidebar *self, gboolean editing);

G_END_DECLS
