#include "cli/oc-command.h"
#include "figure/views/oc-gallery.h"

#include <glib/gi18n-lib.h>

const OcCommand oc_command_figure = {
  .name = "figure",
  .summary = N_ ("Draw one of the papers’ figures"),
  .examples = "figure santra2020-1 -o diagram.png\n"
              "figure baek2015-2 --greyscale --width one-column -o circle.pdf",
  .takes_model = TRUE,
  .open = oc_gallery_load,
};
