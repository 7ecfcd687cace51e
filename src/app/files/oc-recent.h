#pragma once

#include <gio/gio.h>

G_BEGIN_DECLS

/* This program's part of the desktop's list of recent files. */

void oc_recent_add (const char *path);

/* Fills @menu and keeps it up to date. Each item activates win.open-file with its path. */
void oc_recent_list_in (GMenu *menu);

G_END_DECLS
