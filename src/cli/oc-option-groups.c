#include "cli/oc-option-groups.h"

#include "cli/oc-picture.h"
#include "figure/export/oc-animation.h"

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

/* The figure code checks these numbers, for the dialog and for us. */
static const OcOption page_options[] = {
  { "width", OC_OPTION_TEXT, "LENGTH", N_ ("Such as 85mm, 3.5in, one-column or two-column") },
  { "height", OC_OPTION_TEXT, "LENGTH", N_ ("Such as 60mm or 2.5in") },
  { "across", OC_OPTION_WHOLE_NUMBER, "N", N_ ("Panels in a row"), { 1, OC_MAX_PANELS } },
  { "dpi",
    OC_OPTION_NUMBER,
    "N",
    N_ ("Dots an inch, for a PNG and for dense layers"),
    { -INFINITY, INFINITY } },
  { "font", OC_OPTION_TEXT, "FAMILY", N_ ("The font") },
  { "font-size", OC_OPTION_NUMBER, "POINTS", N_ ("The size of the text"), { -INFINITY, INFINITY } },
  { "line-width", OC_OPTION_NUMBER, "POINTS", N_ ("The width of lines"), { -INFINITY, INFINITY } },
  { "greyscale", OC_OPTION_FLAG, NULL, N_ ("Use no colour") },
  { "all-vector", OC_OPTION_FLAG, NULL, N_ ("Draw dense layers as shapes, not as an image") },
  { "no-letters", OC_OPTION_FLAG, NULL, N_ ("Do not letter the panels") },
  { "no-titles", OC_OPTION_FLAG, NULL, N_ ("Leave out titles and status lines") },
  { "cursors", OC_OPTION_FLAG, NULL, N_ ("Mark the present values in diagrams and charts") },
  { "embed", OC_OPTION_FLAG, NULL,
    N_ ("Put the whole document, with the model’s text, in a PNG or SVG") },
  { NULL },
};

static const OcOption animation_options[] = {
  { "animate", OC_OPTION_TEXT, "a=2:3.4", N_ ("The parameter that a .gif sweeps") },
  { "frames",
    OC_OPTION_WHOLE_NUMBER,
    "N",
    N_ ("The frames of a .gif"),
    { 2, OC_ANIMATION_MAX_FRAMES } },
  { "rate", OC_OPTION_NUMBER, "N", N_ ("Its frames a second"), { 1, OC_ANIMATION_MAX_RATE } },
  { "pixels",
    OC_OPTION_WHOLE_NUMBER,
    "N",
    N_ ("Its width in pixels"),
    { OC_ANIMATION_MIN_WIDTH, OC_ANIMATION_MAX_WIDTH } },
  { NULL },
};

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
    case OC_GROUP_PAGE:
      return draws ? page_options : NULL;
    default:
      return draws ? animation_options : NULL;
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
    [OC_GROUP_PAGE] = N_ ("How a figure looks"),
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
