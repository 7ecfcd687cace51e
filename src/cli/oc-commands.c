#include "cli/oc-command.h"

extern const OcCommand oc_command_models;
extern const OcCommand oc_command_show;
extern const OcCommand oc_command_points;
extern const OcCommand oc_command_orbit;
extern const OcCommand oc_command_attractor;
extern const OcCommand oc_command_sweep;
extern const OcCommand oc_command_bifurcations;
extern const OcCommand oc_command_sensitivity;
extern const OcCommand oc_command_basins;
extern const OcCommand oc_command_chart;
extern const OcCommand oc_command_curves;
extern const OcCommand oc_command_cycles;
extern const OcCommand oc_command_draw;
extern const OcCommand oc_command_figure;
extern const OcCommand oc_command_figures;

/* In the order of --help. */
/* clang-format off */
const OcCommand *const oc_commands[] = {
  &oc_command_models,
  &oc_command_show,
  &oc_command_points,
  &oc_command_orbit,
  &oc_command_attractor,
  &oc_command_sweep,
  &oc_command_bifurcations,
  &oc_command_sensitivity,
  &oc_command_basins,
  &oc_command_chart,
  &oc_command_curves,
  &oc_command_cycles,
  &oc_command_draw,
  &oc_command_figure,
  &oc_command_figures,
  NULL,
};
