#pragma once

#include "app/state/oc-session.h"
#include "app/widgets/oc-host.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* The main window: one session, with its sidebar, pages and inspector. It is an OcHost. */
#define OC_TYPE_WINDOW (oc_window_get_type ())
G_DECLARE_FINAL_TYPE (OcWindow, oc_window, OC, WINDOW, AdwApplicationWindow)

OcWindow *oc_window_new (GtkApplication *application, OcDocument *document);

G_END_DECLS
