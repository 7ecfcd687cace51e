#include "cli/oc-orbit-answers.h"

#include <glib/gi18n-lib.h>

const char *
oc_answer_get_time_key (const OcModel *model)
{
  return oc_model_has (model, OC_DISCRETE_TIME) ? N_ ("step") : N_ ("time");
}

void
oc_answer_add_outcome (OcAnswer *self, const OcModel *model, OcOutcome outcome, double time)
{
  oc_json_text (self->json, "outcome", oc_outcome_get_id (outcome));
  if (oc_outcome_is_exit (outcome))
    oc_json_number (self->json, oc_answer_get_time_key (model), time);
}

static void
add_state_or_null (OcJson *json, const char *key, const OcAttractor *attractor,
                   const double *values)
{
  if (oc_range_is_set (attractor->extent[0]))
    oc_json_numbers (json, key, values, attractor->n_variables);
  else
    oc_json_text (json, key, NULL);
}

void
oc_answer_add_attractor (OcAnswer *self, const OcModel *model, const OcAttractor *attractor)
{
  OcJson *json = self->json;

  oc_answer_add_outcome (self, model, attractor->outcome, attractor->time);
  add_state_or_null (json, "state", attractor, attractor->state);
  oc_answer_add_extents (self, model->n_variables, attractor->extent);
  oc_json_number (json, "period", attractor->period);
  oc_json_number (json, "rotation", attractor->rotation);
  add_state_or_null (json, "lyapunov", attractor, attractor->lyapunov);
  oc_json_flag (json, "unstable", attractor->flags & OC_ATTRACTOR_UNSTABLE);
  oc_json_flag (json, "neutral", attractor->flags & OC_ATTRACTOR_NEUTRAL);
  oc_json_flag (json, "nudged", attractor->flags & OC_ATTRACTOR_NUDGED);
  oc_json_flag (json, "extinct", attractor->flags & OC_ATTRACTOR_EXTINCT);
}

void
oc_answer_add_spectrum_columns (OcAnswer *self, const OcModel *model)
{
  for (guint i = 0; i < model->n_variables; i++)
    oc_table_add_column (self->table, "lyapunov_%u", i + 1);
}

void
oc_answer_add_outcome_cell (OcAnswer *self, OcOutcome outcome)
{
  oc_answer_add_word (self, oc_outcome_get_id (outcome), oc_outcome_get_label (outcome));
}
