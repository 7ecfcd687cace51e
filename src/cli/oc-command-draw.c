#include "cli/oc-command.h"

#include <glib/gi18n-lib.h>

static const OcOption options[] = {
  { OC_RUN_LENGTH,
    OC_OPTION_NUMBER,
    "N",
    N_ ("The steps or time of an orbit"),
    { 0, OC_MAX_STEPS } },
  { OC_RUN_TRANSIENT,
    OC_OPTION_NUMBER,
    "N",
    N_ ("The steps or time to discard"),
    { 0, OC_MAX_STEPS } },
  { OC_RUN_KEEP,
    OC_OPTION_NUMBER,
    "N",
    N_ ("The steps or time to keep after that"),
    { 0, OC_MAX_STEPS } },
  { NULL },
};

const OcCommand oc_command_draw = {
  .name = "draw",
  .summary = N_ ("Draw any views of a model, or redraw a document or a figure that carries one"),
  .examples = "draw theta-logistic --set a=2.7 --view phase --view diagram -o two-panels.pdf\n"
              "draw henon --layer manifolds --width one-column --dpi 600 -o manifolds.png\n"
              "draw theta-logistic --animate a=2.3:2.8 --frames 20 -o birth.gif",
  .takes_model = TRUE,
  .options = options,
};
