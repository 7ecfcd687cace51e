#pragma once

#include "model/document/oc-setup.h"

G_BEGIN_DECLS

/* The options that the window and the command line share. Each takes a comma-separated list. */

gboolean oc_arguments_set (OcSetup *setup, const char *text, GError **error);   /* a=2.5,b=1 */
gboolean oc_arguments_start (OcSetup *setup, const char *text, GError **error); /* x=0.6 */
gboolean oc_arguments_box (OcSetup *setup, const char *text, GError **error);   /* x=0:1 */

/* "a=2:3.4", "a=0.01:100:log", or "a" alone to keep its range. Sets that slider's range and
 * returns the parameter's index, or -1. It takes one parameter, not a list. */
int oc_arguments_vary (OcSetup *setup, const char *text, GError **error);

/* "2:3.4" or "2..3.4", with ":log" after it where @out_logarithmic is given. */
gboolean oc_arguments_parse_range (const char *text, OcRange *out_range, gboolean *out_logarithmic,
                                   GError **error);

typedef enum
{
  OC_USES_VALUE = 1 << 0,
  OC_USES_RANGE = 1 << 1,
} OcParameterUse;

/* What neither the model's text nor @setup gives, as the options that would give it: "--set a=1
 * --start x=0.5". Empty if there is nothing. @uses has an entry for each parameter. */
char *oc_arguments_describe_chosen (const OcSetup *setup, const OcParameterUse *uses);

G_END_DECLS
