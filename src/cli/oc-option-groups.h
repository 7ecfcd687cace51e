#pragma once

#include "cli/oc-command.h"
#include "figure/views/oc-option-table.h"

G_BEGIN_DECLS

typedef enum
{
  OC_GROUP_OWN,
  OC_GROUP_MODEL,
  OC_GROUP_VARY,
  OC_GROUP_OUTPUT,
  OC_GROUP_PLOT,
  OC_GROUP_TABLE, /* the flags in the table of options */
  OC_GROUP_EXPORT,
  OC_N_GROUPS
} OcOptionGroup;

/* Up to one without a name. NULL if @command does not take the group. */
const OcOption *oc_option_group_get (OcOptionGroup group, const OcCommand *command);

/* NULL for a group that --help lists with the one before it. */
const char *oc_option_group_get_title (OcOptionGroup group);

const OcOption *oc_command_find_option (const OcCommand *command, const char *name,
                                        OcOptionGroup *out_group);

/* A row's meaning, values and default, as --help and the manual page give them. */
char *oc_option_spec_dup_help (const OcOptionSpec *spec);

G_END_DECLS
