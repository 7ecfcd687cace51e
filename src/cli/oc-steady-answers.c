#include "cli/oc-steady-answers.h"

#include "model/base/oc-error.h"

gboolean
oc_steady_read_period (const OcInvocation *invocation, const char *name, guint *out_period,
                       GError **error)
{
  *out_period = oc_options_get_number (&invocation->options, name, 1);
  if (*out_period == 1 || oc_model_has (invocation->problem.model, OC_DISCRETE_TIME))
    return TRUE;

  g_set_error (error, OC_ERROR, OC_ERROR_INPUT,
               _ ("“--%s” counts the steps of a map, but this model is a flow"), name);
  return FALSE;
}

void
oc_steady_write_limits (OcJson *json, gboolean truncated, gboolean time_dependent)
{
  oc_json_flag (json, "truncated", truncated);
  oc_json_flag (json, "time_dependent", time_dependent);
}

void
oc_steady_add_search_caveats (OcAnswer *answer, const OcPoints *points)
{
  oc_steady_write_limits (answer->json, points->truncated, points->time_dependent);
  oc_json_flag (answer->json, "faded", points->faded);
  oc_answer_add_caveat (answer, oc_points_get_caveat (points));
}

void
oc_steady_write_endings (OcJson *json, const OcEnding endings[2])
{
  oc_json_begin_array (json, "ends");
  for (guint end = 0; end < 2; end++)
    oc_json_text (json, NULL, oc_ending_get_id (endings[end]));
  oc_json_end (json);
}
