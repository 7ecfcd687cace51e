#pragma once

#include "cli/oc-command.h"
#include "model/document/oc-arguments.h"

G_BEGIN_DECLS

/* The figure that goes with a command's answer. */

/* For when no figure is asked for: options that describe one must still make sense. */
gboolean oc_picture_check (const OcInvocation *invocation, GError **error);

/* Fails if -o would destroy the command's own input, or a saved document that is not the untouched
 * output of the same command on the same model. */
gboolean oc_picture_check_overwrite (const OcInvocation *invocation, GError **error);

/* Adds to @uses, one for each parameter, the ranges that the figure takes from sliders. */
gboolean oc_picture_write (const OcInvocation *invocation, OcParameterUse *uses, GError **error);

G_END_DECLS
