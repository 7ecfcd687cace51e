#pragma once

#include "app/widgets/oc-host.h"

G_BEGIN_DECLS

/* Adds win.export, win.export-data, win.export-animation, win.copy-plot, win.copy-command,
 * win.copy-caption, win.copy-points-latex and win.copy-bifurcations-latex. */
void oc_export_actions_install (OcHost *window);

G_END_DECLS
