#include "app/plot/oc-plot-host.h"

G_DEFINE_INTERFACE (OcPlotHost, oc_plot_host, OC_TYPE_HOST)

static void
oc_plot_host_default_init (OcPlotHostInterface *interface)
{
}

OcPlot *
oc_host_get_current_plot (OcHost *self)
{
  return OC_PLOT_HOST_GET_IFACE (self)->get_current_plot (self);
}

GPtrArray *
oc_host_list_plots (OcHost *self)
{
  return OC_PLOT_HOST_GET_IFACE (self)->list_plots (self);
}
