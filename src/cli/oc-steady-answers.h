#pragma once

#include "analysis/continuation/oc-ending.h"
#include "analysis/equilibria/oc-points.h"
#include "cli/oc-command.h"

#include <glib/gi18n-lib.h>

G_BEGIN_DECLS

/* What the commands about fixed points and their bifurcations share. */

#define OC_PERIOD_OPTION                                                                           \
  {                                                                                                \
    "period", OC_OPTION_WHOLE_NUMBER, "N",                                                         \
        N_ ("Take a map’s cycles of least period N in place of its fixed points"),                 \
    {                                                                                              \
      1, OC_MAX_PERIOD                                                                             \
    }                                                                                              \
  }

/* The whole number given for the option @name, or 1. Only a map may have more. */
gboolean oc_steady_read_period (const OcInvocation *invocation, const char *name, guint *out_period,
                                GError **error);

/* Writes "ends": why a branch or a curve ends at its first vertex, and at its last. */
void oc_steady_write_endings (OcJson *json, const OcEnding endings[2]);

/* Writes "truncated" and "time_dependent". */
void oc_steady_write_limits (OcJson *json, gboolean truncated, gboolean time_dependent);

/* Those two and "faded", and the same in words. */
void oc_steady_add_search_caveats (OcAnswer *answer, const OcPoints *points);

G_END_DECLS
