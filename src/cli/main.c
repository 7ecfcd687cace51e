#include "cli/oc-help.h"
#include "cli/oc-invocation.h"
#include "cli/oc-picture.h"
#include "cli/oc-progress.h"
#include "eval/runtime/oc-engine.h"
#include "model/base/oc-error.h"
#include "model/base/oc-file.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <locale.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define EXIT_BAD_INPUT 2

/* Takes @text. Unlike g_print(), this leaves UTF-8 as it is in any locale. */
static gboolean
print (char *text, GError **error)
{
  g_autofree char *owned = text;

  if (owned == NULL)
    return FALSE;
  if (fputs (owned, stdout) != EOF && fflush (stdout) == 0)
    return TRUE;
  g_set_error (error, OC_ERROR, OC_ERROR_FAILED, _ ("Cannot write the answer: %s"),
               g_strerror (errno));
  return FALSE;
}

static char *
compute_answer (const OcCommand *command, const OcInvocation *invocation, OcAnswerForm form,
                GError **error)
{
  g_autoptr (OcProgress) progress G_GNUC_UNUSED = oc_progress_new (invocation->job);
  g_auto (OcAnswer) answer = { 0 };

  oc_answer_init (&answer, form);
  return command->run (invocation, &answer, error) ? oc_answer_finish (&answer) : NULL;
}

static gboolean
write_output (const OcCommand *command, const OcInvocation *invocation, OcParameterUse *uses,
              GError **error)
{
  g_autofree char *csv = NULL;

  if (!oc_file_check_writable (invocation->output, error)
      || !oc_picture_check_overwrite (command, invocation, error))
    return FALSE;
  if (command->run == NULL || !oc_file_has_suffix (invocation->output, ".csv"))
    return oc_picture_write (command, invocation, uses, error);

  csv = compute_answer (command, invocation, OC_ANSWER_CSV, error);
  return csv != NULL && oc_file_write (invocation->output, csv, strlen (csv), error);
}

static char *
describe_output (const char *path)
{
  g_autoptr (OcJson) json = oc_json_new ();

  oc_json_text (json, "output", path);
  return oc_json_finish (json);
}

static void
print_warnings (const OcInvocation *invocation)
{
  const OcModel *model = invocation->problem.model;

  for (guint i = 0; invocation->is_model_file && i < model->n_warnings; i++)
    fprintf (stderr, "%s:%u:%u: %s %s\n", invocation->operand, model->warnings[i].line,
             model->warnings[i].column, _ ("warning:"), model->warnings[i].message);
}

/* A varied parameter's range stands in for its value, except that cycles also lists those at the
 * present value. */
static void
init_uses (const OcCommand *command, const OcInvocation *invocation, OcParameterUse *uses)
{
  for (guint i = 0; i < OC_MAX_PARAMETERS; i++)
    uses[i] = OC_USES_VALUE;
  for (guint i = 0; i < command->n_varied; i++)
    uses[invocation->varied[i].parameter] =
        OC_USES_RANGE | (g_str_equal (command->name, "cycles") ? OC_USES_VALUE : 0);
}

static void
print_chosen_values (const OcInvocation *invocation, const OcParameterUse *uses)
{
  g_autofree char *chosen = oc_arguments_describe_chosen (&invocation->document->setup, uses);

  if (*chosen != '\0')
    fprintf (stderr, "%s %s\n", _ ("note: these were not given, and were chosen for you:"), chosen);
}

static gboolean
respond (const OcCommand *command, const OcInvocation *invocation, OcParameterUse *uses,
         GError **error)
{
  gboolean wants_json = oc_options_has (&invocation->options, "json");

  if (invocation->output != NULL ? !write_output (command, invocation, uses, error)
                                 : !oc_picture_check (command, invocation, error))
    return FALSE;
  if (invocation->output != NULL && !wants_json)
    return TRUE;
  if (command->run == NULL)
    return print (describe_output (invocation->output), error);
  return print (
      compute_answer (command, invocation, wants_json ? OC_ANSWER_JSON : OC_ANSWER_TEXT, error),
      error);
}

static gboolean
run_command (const OcCommand *command, char **words, GError **error)
{
  g_auto (OcInvocation) invocation = { 0 };
  OcParameterUse uses[OC_MAX_PARAMETERS];

  if (!oc_invocation_init (&invocation, command, words, error))
    return FALSE;
  if (oc_options_has (&invocation.options, "help"))
    return print (oc_help_new (command), error);

  print_warnings (&invocation);
  init_uses (command, &invocation, uses);
  if (!respond (command, &invocation, uses, error))
    return FALSE;
  if (command->takes_model)
    print_chosen_values (&invocation, uses);
  return TRUE;
}

static const OcCommand *
find_command (const char *name)
{
  for (guint i = 0; oc_commands[i] != NULL; i++)
    if (g_strcmp0 (name, oc_commands[i]->name) == 0)
      return oc_commands[i];
  return NULL;
}

static gboolean
run (char **words, GError **error)
{
  const char *first = words[0];

  if (first == NULL)
    {
      g_autofree char *help = oc_help_new (NULL);

      g_set_error_literal (error, OC_ERROR, OC_ERROR_INPUT, g_strchomp (help));
      return FALSE;
    }
  if (g_strv_contains ((const char *const[]){ "--help", "-h", "help", NULL }, first))
    return print (oc_help_new (find_command (words[1])), error);
  if (g_str_equal (first, "--version"))
    return print (g_strdup ("orbitscope-cli " OC_VERSION "\n"), error);
  if (g_str_equal (first, "--manual"))
    return print (oc_help_new_manual (), error);

  if (find_command (first) != NULL)
    return run_command (find_command (first), words + 1, error);

  g_set_error (error, OC_ERROR, OC_ERROR_INPUT,
               _ ("There is no command “%s”: see orbitscope-cli --help"), first);
  return FALSE;
}

int
main (int argc, char **argv)
{
  g_autoptr (GError) error = NULL;

  setlocale (LC_ALL, "");
  setlocale (LC_NUMERIC, "C");
  /* Past a limit on file size, let write() fail, so that we can say why. */
  signal (SIGXFSZ, SIG_IGN);
  oc_engine_init ();

  if (run (argv + MIN (argc, 1), &error))
    return EXIT_SUCCESS;

  fprintf (stderr, "%s\n", error->message);
  return error->domain == OC_ERROR && error->code != OC_ERROR_FAILED ? EXIT_BAD_INPUT
                                                                     : EXIT_FAILURE;
}
