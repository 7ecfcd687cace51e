#include "cli/oc-help.h"

#include "cli/oc-option-groups.h"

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

/* The two forms of help differ only in how they set these. */
typedef struct
{
  void (*heading) (GString *out, const char *title);
  void (*entry) (GString *out, const char *term, const char *meaning);
  void (*example) (GString *out, const char *words);
} Style;

static void
append_padded (GString *out, const char *term, glong width, const char *meaning)
{
  int padding = MAX (width - g_utf8_strlen (term, -1), 1);

  g_string_append_printf (out, "  %s%*s%s\n", term, padding, "", meaning);
}

static void
plain_heading (GString *out, const char *title)
{
  g_string_append_printf (out, "\n%s:\n", title);
}

static void
plain_entry (GString *out, const char *term, const char *meaning)
{
  append_padded (out, term, OPTION_WIDTH, meaning);
}

static void
plain_example (GString *out, const char *words)
{
  g_string_append_printf (out, "  orbitscope-cli %s\n", words);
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
roff_heading (GString *out, const char *title)
{
  append_roff (out, ".SS ", title);
}

static void
roff_entry (GString *out, const char *term, const char *meaning)
{
  append_roff (out, ".TP\n.B ", term);
  append_roff (out, "\\&", meaning);
}

static void
roff_example (GString *out, const char *words)
{
  append_roff (out, ".IP\n.EX\norbitscope\\-cli ", words);
  g_string_append (out, ".EE\n");
}

static const Style plain = { plain_heading, plain_entry, plain_example };
static const Style roff = { roff_heading, roff_entry, roff_example };

static void
append_options (GString *out, const Style *style, const OcOption *options)
{
  for (const OcOption *option = options; option != NULL && option->name != NULL; option++)
    {
      gboolean takes_value = option->type != OC_OPTION_FLAG;
      g_autofree char *term =
          g_strconcat (g_str_equal (option->name, "output") ? "-o, --" : "--", option->name,
                       takes_value ? " " : NULL, option->placeholder, NULL);

      style->entry (out, term, _ (option->help));
    }
}

static void
append_groups (GString *out, const Style *style, const OcCommand *command, OcOptionGroup first)
{
  for (OcOptionGroup group = first; group < OC_N_GROUPS; group++)
    {
      const OcOption *options = oc_option_group_get (group, command);

      if (options != NULL && oc_option_group_get_title (group) != NULL)
        style->heading (out, oc_option_group_get_title (group));
      append_options (out, style, options);
    }
}

static void
append_examples (GString *out, const Style *style, const char *examples)
{
  g_auto (GStrv) lines = g_strsplit (examples, "\n", -1);

  for (char **line = lines; *line != NULL; line++)
    if (**line != '\0')
      style->example (out, *line);
}

static const char *
get_operand (const OcCommand *command)
{
  if (!command->takes_model)
    return "";
  return command->open != NULL ? " ID" : " MODEL";
}

char *
oc_help_new (const OcCommand *command)
{
  GString *out = g_string_new (NULL);

  if (command != NULL)
    g_string_append_printf (out, "%s orbitscope-cli %s%s [OPTIONS]\n\n%s\n", _ ("Usage:"),
                            command->name, get_operand (command), _ (command->summary));
  else
    {
      g_string_append_printf (out, "%s orbitscope-cli COMMAND [MODEL] [OPTIONS]\n\n%s\n%s\n",
                              _ ("Usage:"), _ (purpose), _ (about_model));
      plain_heading (out, _ ("Commands"));
      for (guint i = 0; oc_commands[i] != NULL; i++)
        append_padded (out, oc_commands[i]->name, COMMAND_WIDTH, _ (oc_commands[i]->summary));
    }

  plain_heading (out, _ ("Examples"));
  append_examples (out, &plain, command != NULL ? command->examples : first_examples);

  if (command != NULL)
    append_groups (out, &plain, command, OC_GROUP_OWN);
  else
    g_string_append_printf (out, "\n%s\n%s\n",
                            _ ("orbitscope-cli COMMAND --help lists a command’s options."),
                            _ (about_status));
  return g_string_free (out, FALSE);
}

static void
append_table (GString *out, const char *title, OcOptionScope scope)
{
  roff_heading (out, title);
  for (const OcOptionSpec *spec = NULL; (spec = oc_option_table_next (spec, scope, NULL));)
    {
      g_autofree char *owners =
          spec->owners != NULL ? g_strjoinv (", ", (char **) spec->owners) : g_strdup (_ ("any"));
      g_autofree char *term = g_strdup_printf ("%s (%s)", spec->key, owners);
      g_autofree char *help = oc_option_spec_dup_help (spec);

      roff_entry (out, term, help);
    }
}

char *
oc_help_new_manual (void)
{
  const OcCommand with_every_group = { .name = "", .takes_model = TRUE };
  GString *out = g_string_new (".TH ORBITSCOPE\\-CLI 1 \"\" \"Orbitscope " OC_VERSION "\"\n");

  g_string_append (out, ".SH NAME\norbitscope\\-cli \\- analyse and draw small maps and ODEs\n"
                        ".SH SYNOPSIS\n.B orbitscope\\-cli\n.I COMMAND\n"
                        ".RI [ MODEL \"] [\" OPTIONS ]\n");
  append_roff (out, ".SH DESCRIPTION\n", purpose);
  append_roff (out, "", about_model);

  g_string_append (out, ".SH COMMANDS\n");
  for (guint i = 0; oc_commands[i] != NULL; i++)
    {
      const OcCommand *command = oc_commands[i];
      g_autofree char *usage = g_strconcat (command->name, get_operand (command), NULL);

      roff_heading (out, usage);
      append_roff (out, "", command->summary);
      append_options (out, &roff, command->options);
      g_string_append (out, ".PP\nFor example:\n");
      append_examples (out, &roff, command->examples);
    }

  g_string_append (out, ".SH OPTIONS\n");
  append_groups (out, &roff, &with_every_group, OC_GROUP_MODEL);
  append_table (out, _ ("Keys of --option"), OC_SCOPE_PANEL);
  append_table (out, _ ("Keys of --layer-option"), OC_SCOPE_LAYER);
  append_roff (out, ".SH EXIT STATUS\n", about_status);
  g_string_append (out, ".SH SEE ALSO\n.BR orbitscope (1)\n");
  return g_string_free (out, FALSE);
}
