#include "cli/oc-command.h"
#include "model/base/oc-error.h"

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
/* clang-format on */

gboolean
oc_command_check_needs (const OcCommand *self, const OcInvocation *invocation, GError **error)
{
  const OcModel *model = invocation->problem.model;
  const char *lack =
      model != NULL ? oc_capabilities_explain_lack (model->capabilities, self->needs) : NULL;

  if (lack != NULL)
    g_set_error (error, OC_ERROR, OC_ERROR_INPUT, "%s: %s%s%s", self->name, lack,
                 self->instead != NULL ? ". " : "", self->instead != NULL ? _ (self->instead) : "");
  return lack == NULL;
}

guint
oc_command_read_period (const OcInvocation *invocation, const char *name, GError **error)
{
  guint period = oc_options_get_number (&invocation->options, name, 1);

  if (period == 1 || oc_model_has (invocation->problem.model, OC_DISCRETE_TIME))
    return period;
  g_set_error (error, OC_ERROR, OC_ERROR_INPUT,
               _ ("“--%s” counts the steps of a map, but this model is a flow"), name);
  return 0;
}
