#include "cli/oc-option-groups.h"

#include "cli/oc-picture.h"

#include <glib/gi18n-lib.h>

static const OcOption model_options[] = {
  { "set", OC_OPTION_TEXT, "a=2.5,…", N_ ("Parameters’ values") },
  { "start", OC_OPTION_TEXT, "x=0.6,…", N_ ("Variables’ initial values") },
  { "box", OC_OPTION_TEXT, "x=0:1,…", N_ ("The region to search or draw") },
  { NULL },
};

static const OcOption vary_options[] = {
  { "vary", OC_OPTION_TEXT, "a=2:3.4[:log]", N_ ("A parameter to vary, and its range") },
  { "range", OC_OPTION_TEXT, "b=0:1[:log]",
    N_ ("A parameter’s range, without choosing it to vary") },
  { "size", OC_OPTION_TEXT, "800x600",
    N_ ("The cells of a grid; without a grid, the pixels of a picture") },
  { NULL },
};

static const OcOption output_options[] = {
  { "json", OC_OPTION_FLAG, NULL, N_ ("Print one JSON object") },
  { "output", OC_OPTION_TEXT, "FILE",
    N_ ("Write the data as .csv, or a figure as .png, .svg, .pdf or .gif") },
  { "force", OC_OPTION_FLAG, NULL, N_ ("Let -o replace a saved document") },
  { "threads",
    OC_OPTION_WHOLE_NUMBER,
    "N",
    N_ ("How many cores to use; all by default"),
    { 1, OC_MAX_THREADS } },
  { "help", OC_OPTION_FLAG, NULL, N_ ("Show this help") },
  { NULL },
};

static const OcOption plot_options[] = {
  { "view", OC_OPTION_TEXT, "KIND", N_ ("Begin a panel: phase, series, diagram, lyapunov, …") },
  { "x", OC_OPTION_TEXT, "NAME=LOW:HIGH[:log]",
    N_ ("What an axis shows; any part may be left out") },
  { "y", OC_OPTION_TEXT, "NAME=LOW:HIGH[:log]", N_ ("The same for the upright axis") },
  { "z", OC_OPTION_TEXT, "NAME=LOW:HIGH[:log]", N_ ("The same for a third axis") },
  { "title", OC_OPTION_TEXT, "TEXT", N_ ("The panel’s title") },
  { "x-label", OC_OPTION_TEXT, "TEXT", N_ ("An axis’s label") },
  { "y-label", OC_OPTION_TEXT, "TEXT", N_ ("The same for the upright axis") },
  { "z-label", OC_OPTION_TEXT, "TEXT", N_ ("The same for a third axis") },
  { "option", OC_OPTION_TEXT, "KEY=VALUE", N_ ("An option of the panel") },
  { "no-layers", OC_OPTION_FLAG, NULL, N_ ("Drop the layers that the panel has so far") },
  { "layer", OC_OPTION_TEXT, "KIND", N_ ("Add a layer: manifolds, cycles, curve, twin, …") },
  { "layer-option", OC_OPTION_TEXT, "KEY=VALUE", N_ ("An option of the last layer") },
  { "layer-start", OC_OPTION_TEXT, "x=0.6,…", N_ ("The start of the last layer’s orbit") },
  { NULL },
};

static const OcOption export_options[] = {
  { "animate", OC_OPTION_TEXT, "a=2:3.4", N_ ("The parameter that a .gif sweeps") },
  { "embed", OC_OPTION_FLAG, NULL,
    N_ ("Put the whole document, with the model’s text, in a PNG or SVG") },
  { NULL },
};

char *
oc_option_spec_dup_help (const OcOptionSpec *spec)
{
  g_autofree char *values = oc_option_spec_describe_values (spec);
  g_autofree char *fallback = oc_option_spec_describe_default (spec);

  if (spec->flag != NULL && spec->type == OC_SPEC_FLAG)
    return g_strdup (_ (spec->meaning));
  if (fallback == NULL)
    return g_strdup_printf ("%s (%s)", _ (spec->meaning), values);
  /* Translators: what an option means, the values that it takes, and its default. */
  return g_strdup_printf (_ ("%s (%s; default: %s)"), _ (spec->meaning), values, fallback);
}

static const char *
get_placeholder (const OcOptionSpec *spec)
{
  switch (spec->type)
    {
    case OC_SPEC_FLAG:
      return NULL;
    case OC_SPEC_NUMBER:
    case OC_SPEC_POSITIVE:
    case OC_SPEC_WHOLE:
      return "N";
    case OC_SPEC_LENGTH:
      return "LENGTH";
    case OC_SPEC_NUMBERS:
    case OC_SPEC_TEXTS:
    case OC_SPEC_QUANTITIES:
      return "LIST";
    default:
      return "TEXT";
    }
}

/* Their values are taken as text, for their rows to read. */
static const OcOption *
get_table_options (void)
{
  static GArray *options;

  if (options != NULL)
    return (const OcOption *) options->data;

  options = g_array_new (TRUE, TRUE, sizeof (OcOption));
  for (const OcOptionSpec *spec = NULL;
       (spec = oc_option_table_next (spec, OC_SCOPE_DOCUMENT, NULL));)
    {
      OcOptionType type = spec->type == OC_SPEC_FLAG ? OC_OPTION_FLAG : OC_OPTION_TEXT;

      if (spec->flag != NULL)
        g_array_append_vals (
            options,
            &(OcOption){ spec->flag, type, get_placeholder (spec), oc_option_spec_dup_help (spec) },
            1);
    }
  return (const OcOption *) options->data;
}

const OcOption *
oc_option_group_get (OcOptionGroup group, const OcCommand *command)
{
  gboolean draws = oc_command_draws (command);

  switch (group)
    {
    case OC_GROUP_OWN:
      return command->options;
    case OC_GROUP_MODEL:
      return command->takes_model ? model_options : NULL;
    case OC_GROUP_VARY:
      return command->takes_model ? vary_options : NULL;
    case OC_GROUP_OUTPUT:
      return output_options;
    case OC_GROUP_PLOT:
      return draws ? plot_options : NULL;
    case OC_GROUP_TABLE:
      return draws ? get_table_options () : NULL;
    default:
      return draws ? export_options : NULL;
    }
}

const char *
oc_option_group_get_title (OcOptionGroup group)
{
  static const char *const titles[OC_N_GROUPS] = {
    [OC_GROUP_OWN] = N_ ("Options"),
    [OC_GROUP_MODEL] = N_ ("Values"),
    [OC_GROUP_OUTPUT] = N_ ("Output"),
    [OC_GROUP_PLOT] = N_ ("What a figure shows (each applies to the panel begun last)"),
    [OC_GROUP_TABLE] = N_ ("How a figure looks"),
  };

  return titles[group] != NULL ? _ (titles[group]) : NULL;
}

const OcOption *
oc_command_find_option (const OcCommand *command, const char *name, OcOptionGroup *out_group)
{
  for (int group = OC_N_GROUPS - 1; group >= 0; group--)
    for (const OcOption *option = oc_option_group_get (group, command);
         option != NULL && option->name != NULL; option++)
      if (g_str_equal (option->name, name))
        {
          *out_group = group;
          return option;
        }
  return NULL;
}
