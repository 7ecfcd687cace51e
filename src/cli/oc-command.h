#pragma once

#include "figure/answers/oc-answers.h"

#include <glib/gi18n-lib.h>

G_BEGIN_DECLS

typedef enum
{
  OC_OPTION_FLAG,
  OC_OPTION_TEXT,
  OC_OPTION_NUMBER,
  OC_OPTION_WHOLE_NUMBER,
} OcOptionType;

typedef struct
{
  const char *name; /* without the dashes */
  OcOptionType type;
  const char *placeholder;
  const char *help; /* marked with N_() */
  OcRange allowed;  /* for numbers */
} OcOption;

/* A command line, read and checked. */
typedef struct
{
  const char *operand;    /* MODEL */
  gboolean is_model_file; /* as against a built-in model or a document */
  OcDocument *document;   /* what MODEL holds, with --set, --start and --box applied */
  OcProblem problem;      /* the same as numbers */
  OcVariation varied[2];
  guint n_varied_given;
  const char *output;        /* -o, or NULL */
  guint size[2];             /* --size; 0 where it is not given */
  OcOptions options;         /* by name, those that were given */
  GPtrArray *plot_options;   /* names and values in turn, as their order matters */
  const char *figure_option; /* the name of one that was given and needs a figure, or NULL */
  OcJob *job;                /* pass it to analyses: a terminal shows its progress */
} OcInvocation;

typedef struct
{
  const char *name;
  const char *summary;  /* one line, marked with N_() */
  const char *examples; /* command lines without the program's name, one a line */
  gboolean takes_model;
  OcCapabilities needs; /* of the model; without them it is refused */
  const char *instead;  /* what to try then, marked with N_(); or NULL */
  guint n_varied;       /* how many times --vary stands; the model's own choice fills in for it */
  gboolean takes_size;
  const OcOption *options; /* its own, up to one without a name; or NULL */
  gboolean (*run) (const OcInvocation *invocation, OcAnswer *answer, GError **error);

  /* For a command that only draws, and so has no run(): opens its operand in place of oc_open(). */
  OcDocument *(*open) (const char *operand, GError **error);
} OcCommand;

extern const OcCommand *const oc_commands[];

/* Says in words what the model lacks. */
gboolean oc_command_check_needs (const OcCommand *self, const OcInvocation *invocation,
                                 GError **error);

#define OC_PERIOD_OPTION                                                                           \
  {                                                                                                \
    "period", OC_OPTION_WHOLE_NUMBER, "N",                                                         \
        N_ ("Take a map’s cycles of least period N in place of its fixed points"),                 \
    {                                                                                              \
      1, OC_MAX_PERIOD                                                                             \
    }                                                                                              \
  }

/* The whole number given for the option @name, or 1. Only a map may have more: otherwise 0. */
guint oc_command_read_period (const OcInvocation *invocation, const char *name, GError **error);

G_END_DECLS
