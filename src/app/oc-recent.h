#pragma once

#include <gio/gio.h>

G_BEGIN_DECLS

/* This program's part of the desktop's list of recent files. */

void oc_recent_add (const char *path);

/* It keeps itself up to date. Each item activates @action with its path, as a byte string. */
GMenuModel *oc_recent_menu_new (const char *action);

G_END_DECLS
