#pragma once

#include <glib.h>

G_BEGIN_DECLS

typedef gboolean (*OcScratchFunc) (gconstpointer data);

/* Runs @func in a child process whose TMPDIR is a new folder, and removes that folder however the
 * child ends. Returns whether @func did, and gave TRUE. */
gboolean oc_scratch_run (OcScratchFunc func, gconstpointer data);

G_END_DECLS
