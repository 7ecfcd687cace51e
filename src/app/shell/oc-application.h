#pragma once

#include <adwaita.h>

G_BEGIN_DECLS

/* Reads the command line, and opens one window on what it asks for. */
#define OC_TYPE_APPLICATION (oc_application_get_type ())
G_DECLARE_FINAL_TYPE (OcApplication, oc_application, OC, APPLICATION, AdwApplication)

OcApplication *oc_application_new (void);

G_END_DECLS
