#pragma once

#include "app/state/oc-session-widget.h"

G_BEGIN_DECLS

/* A paper's figure, or any panels that belong on no other page, as live plots over a caption. */
#define OC_TYPE_FIGURE_PAGE (oc_figure_page_get_type ())
G_DECLARE_FINAL_TYPE (OcFigurePage, oc_figure_page, OC, FIGURE_PAGE, OcSessionWidget)

G_END_DECLS
