#pragma once

#include "app/plot/oc-plot.h"
#include "app/widgets/oc-host.h"

G_BEGIN_DECLS

/* A host that shows plots. */
#define OC_TYPE_PLOT_HOST (oc_plot_host_get_type ())
G_DECLARE_INTERFACE (OcPlotHost, oc_plot_host, OC, PLOT_HOST, OcHost)

struct _OcPlotHostInterface
{
  GTypeInterface parent_interface;

  OcPlot *(*get_current_plot) (OcHost *self);
  GPtrArray *(*list_plots) (OcHost *self);
};

/* The plot that was last focused or clicked, or else the first on show; NULL if there is none. */
OcPlot *oc_host_get_current_plot (OcHost *self);

/* Of OcPlot, borrowed: those on show, in reading order. */
GPtrArray *oc_host_list_plots (OcHost *self);

G_END_DECLS
