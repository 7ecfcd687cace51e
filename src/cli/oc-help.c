#include "cli/oc-help.h"

#include <glib/gi18n-lib.h>

#define COMMAND_WIDTH 15
#define OPTION_WIDTH 26

static const char purpose[] =
    N_ ("Fixed points, bifurcations, attractors and figures of small maps and ODEs.");
static const char about_model[] =
    N_ ("MODEL is a built-in model’s id, a .model or .ode file, a saved document,\n"
        "or a PNG or SVG that was exported with --embed.");
static const char about_status[] =
    N_ ("The exit status is 0 for an answer, 2 for bad input and 1 for any other failure.");
static const char first_examples[] = "models\n"
                                     "points theta-logistic --set a=2.5\n"
                                     "sweep theta-logistic --vary a=2:3.4 -o diagram.png";

static const struct
{
  OcOptionScope scopes;
  const char *title;
} groups[] = {
  { OC_SCOPE_COMMAND, N_ ("Options") },
  { OC_SCOPE_VALUES, N_ ("Values") },
  { OC_SCOPE_OUTPUT, N_ ("Output") },
  { OC_SCOPE_PLOT, N_ ("What a figure shows (each applies to the panel begun last)") },
  { OC_SCOPE_DOCUMENT | OC_SCOPE_EXPORT, N_ ("How a figure looks") },
};

static void
append_padded (GString *out, const char *term, glong width, const char *meaning)
{
  int padding = MAX (width - g_utf8_strlen (term, -1), 1);

  g_string_append_printf (out, "  %s%*s%s\n", term, padding, "", meaning);
}

static void
append_roff (GString *out, const char *before, const char *text)
{
  g_autoptr (GString) escaped = g_string_new (text);

  g_string_replace (escaped, "\\", "\\e", 0);
  g_string_replace (escaped, "-", "\\-", 0);
  g_string_replace (escaped, "'", "\\(aq", 0);
  g_string_append_printf (out, "%s%s\n", before, escaped->str);
}

static void
append_roff_entry (GString *out, const char *term, const char *meaning)
{
  append_roff (out, ".TP\n.B ", term);
  append_roff (out, "\\&", meaning);
}

const char *
oc_help_get_placeholder (const OcOptionSpec *spec)
{
  static const char *const placeholders[] = {
    [OC_SPEC_NUMBER] = "N",      [OC_SPEC_POSITIVE] = "N",      [OC_SPEC_WHOLE] = "N",
    [OC_SPEC_LENGTH] = "LENGTH", [OC_SPEC_NUMBERS] = "LIST",    [OC_SPEC_TEXT] = "TEXT",
    [OC_SPEC_CHOICE] = "TEXT",   [OC_SPEC_VARIABLE] = "NAME",   [OC_SPEC_FORMULA] = "TEXT",
    [OC_SPEC_TEXTS] = "LIST",    [OC_SPEC_QUANTITIES] = "LIST",
  };

  return spec->sample != NULL ? spec->sample : placeholders[spec->type];
}

static char *
dup_meaning (const OcOptionSpec *spec)
{
  g_autofree char *values = oc_option_spec_describe_values (spec);
  g_autofree char *fallback = oc_option_spec_describe_default (spec);

  if (spec->sample != NULL
      || (oc_option_spec_get_flag (spec) != NULL && spec->type == OC_SPEC_FLAG))
    return g_strdup (_ (spec->meaning));
  if (fallback == NULL)
    return g_strdup_printf ("%s (%s)", _ (spec->meaning), values);
  /* Translators: what an option means, the values that it takes, and its default. */
  return g_strdup_printf (_ ("%s (%s; default: %s)"), _ (spec->meaning), values, fallback);
}

static void
append_flags (GString *out, gboolean in_roff, OcOptionScope scopes, const char *command)
{
  for (const OcOptionSpec *spec = NULL; (spec = oc_option_table_next (spec, scopes, command));)
    {
      const char *flag = oc_option_spec_get_flag (spec);
      const char *placeholder = oc_help_get_placeholder (spec);
      g_autofree char *meaning = dup_meaning (spec);
      g_autofree char *term = g_strconcat (g_strcmp0 (flag, "output") == 0 ? "-o, --" : "--", flag,
                                           placeholder != NULL ? " " : NULL, placeholder, NULL);

      if (flag != NULL && in_roff)
        append_roff_entry (out, term, meaning);
      else if (flag != NULL)
        append_padded (out, term, OPTION_WIDTH, meaning);
    }
}

static void
append_examples (GString *out, gboolean in_roff, const char *examples)
{
  g_auto (GStrv) lines = g_strsplit (examples, "\n", -1);

  for (char **line = lines; *line != NULL; line++)
    if (in_roff)
      {
        append_roff (out, ".IP\n.EX\norbitscope\\-cli ", *line);
        g_string_append (out, ".EE\n");
      }
    else
      g_string_append_printf (out, "  orbitscope-cli %s\n", *line);
}

static const char *
get_operand (const OcCommand *command)
{
  if (!command->takes_model)
    return "";
  return command->open != NULL ? " ID" : " MODEL";
}

static char *
describe_program (void)
{
  GString *out = g_string_new (NULL);

  g_string_printf (out, "%s orbitscope-cli COMMAND [MODEL] [OPTIONS]\n\n%s\n%s\n\n%s:\n",
                   _ ("Usage:"), _ (purpose), _ (about_model), _ ("Commands"));
  for (const OcCommand *command = oc_commands; command->name != NULL; command++)
    append_padded (out, command->name, COMMAND_WIDTH, _ (command->summary));
  g_string_append_printf (out, "\n%s:\n", _ ("Examples"));
  append_examples (out, FALSE, first_examples);
  g_string_append_printf (out, "\n%s\n%s\n",
                          _ ("orbitscope-cli COMMAND --help lists a command’s options."),
                          _ (about_status));
  return g_string_free (out, FALSE);
}

char *
oc_help_new (const OcCommand *command)
{
  GString *out;

  if (command == NULL)
    return describe_program ();

  out = g_string_new (NULL);
  g_string_printf (out, "%s orbitscope-cli %s%s [OPTIONS]\n\n%s\n\n%s:\n", _ ("Usage:"),
                   command->name, get_operand (command), _ (command->summary), _ ("Examples"));
  append_examples (out, FALSE, command->examples);
  for (guint i = 0; i < G_N_ELEMENTS (groups); i++)
    {
      OcOptionScope scopes = groups[i].scopes & oc_command_get_scopes (command);

      if (oc_option_table_next (NULL, scopes, command->name) != NULL)
        g_string_append_printf (out, "\n%s:\n", _ (groups[i].title));
      append_flags (out, FALSE, scopes, command->name);
    }
  return g_string_free (out, FALSE);
}

static void
append_table (GString *out, const char *title, OcOptionScope scope)
{
  append_roff (out, ".SS ", title);
  for (const OcOptionSpec *spec = NULL; (spec = oc_option_table_next (spec, scope, NULL));)
    {
      g_autofree char *owners =
          spec->owners != NULL ? g_strjoinv (", ", (char **) spec->owners) : g_strdup (_ ("any"));
      g_autofree char *term = g_strdup_printf ("%s (%s)", spec->key, owners);
      g_autofree char *help = dup_meaning (spec);

      append_roff_entry (out, term, help);
    }
}

char *
oc_help_new_manual (void)
{
  GString *out = g_string_new (".TH ORBITSCOPE\\-CLI 1 \"\" \"Orbitscope " OC_VERSION "\"\n");

  g_string_append (out, ".SH NAME\norbitscope\\-cli \\- analyse and draw small maps and ODEs\n"
                        ".SH SYNOPSIS\n.B orbitscope\\-cli\n.I COMMAND\n"
                        ".RI [ MODEL \"] [\" OPTIONS ]\n");
  append_roff (out, ".SH DESCRIPTION\n", purpose);
  append_roff (out, "", about_model);

  g_string_append (out, ".SH COMMANDS\n");
  for (const OcCommand *command = oc_commands; command->name != NULL; command++)
    {
      g_autofree char *usage = g_strconcat (command->name, get_operand (command), NULL);

      append_roff (out, ".SS ", usage);
      append_roff (out, "", command->summary);
      append_flags (out, TRUE, OC_SCOPE_COMMAND, command->name);
      g_string_append (out, ".PP\nFor example:\n");
      append_examples (out, TRUE, command->examples);
    }

  g_string_append (out, ".SH OPTIONS\n");
  for (guint i = 0; i < G_N_ELEMENTS (groups); i++)
    if (groups[i].scopes != OC_SCOPE_COMMAND)
      {
        append_roff (out, ".SS ", _ (groups[i].title));
        append_flags (out, TRUE, groups[i].scopes, NULL);
      }
  append_table (out, _ ("Keys of --option"), OC_SCOPE_PANEL);
  append_table (out, _ ("Keys of --layer-option"), OC_SCOPE_LAYER);
  append_roff (out, ".SH EXIT STATUS\n", about_status);
  g_string_append (out, ".SH SEE ALSO\n.BR orbitscope (1)\n");
  return g_string_free (out, FALSE);
}
