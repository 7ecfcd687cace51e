#pragma once

#include "model/base/oc-error.h"

G_BEGIN_DECLS

/* Adds an item to @list, after @separator unless it is the first. */
void oc_list_append (GString *list, const char *separator, const char *format, ...)
    G_GNUC_PRINTF (3, 4);

G_END_DECLS
