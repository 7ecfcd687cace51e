#pragma once

#include "cli/oc-command.h"

G_BEGIN_DECLS

typedef enum
{
  OC_GROUP_OWN,
  OC_GROUP_MODEL,
  OC_GROUP_VARY,
  OC_GROUP_OUTPUT,
  OC_GROUP_PLOT,
  OC_GROUP_PAGE,
  OC_GROUP_ANIMATION,
  OC_N_GROUPS
} OcOptionGroup;

/* Up to one without a name. NULL if @command does not take the group. */
const OcOption *oc_option_group_get (OcOptionGroup group, const OcCommand *command);

/* NULL for a group that --help lists with the one before it. */
const char *oc_option_group_get_title (OcOptionGroup group);

const OcOption *oc_command_find_option (const OcCommand *command, const char *name,
                                        OcOptionGroup *out_group);

G_END_DECLS
