#pragma once

#include "app/widgets/oc-host.h"

G_BEGIN_DECLS

/* When the orbit of a model that declares no domain turns negative, @window offers to treat its
 * variables as populations. */
void oc_populations_install (OcHost *window);

G_END_DECLS
