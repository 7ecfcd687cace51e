#pragma once

#include "app/oc-session.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* One panel of the session's document, live. */
#define OC_TYPE_PLOT (oc_plot_get_type ())
G_DECLARE_FINAL_TYPE (OcPlot, oc_plot, OC, PLOT, GtkWidget)

/* Its panel in the session's present document; NULL if that has none. */
const OcPanel *oc_plot_get_panel (OcPlot *self);

/* For people: "Phase portrait". */
const char *oc_plot_get_title (OcPlot *self);

/* A copy of the document in which the panel's axes are fixed as they are on screen. */
OcDocument *oc_plot_dup_document (OcPlot *self);

G_END_DECLS
