#pragma once

#include <glib.h>

G_BEGIN_DECLS

/* Call once, before any thread starts: sets up translations and makes GSL return its errors. */
void oc_engine_init (void);

G_END_DECLS
