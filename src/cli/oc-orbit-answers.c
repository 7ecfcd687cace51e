#include "cli/oc-orbit-answers.h"

const char *
oc_answer_get_time_key (const OcModel *model)
{
  return model->kind == OC_MODEL_MAP ? "step" : "time";
}

void
oc_answer_add_outcome (OcJson *json, const OcModel *model, OcOutcome outcome, double time)
{
  oc_json_text (json, "outcome", oc_outcome_get_id (outcome));
  if (oc_outcome_is_exit (outcome))
    oc_json_number (json, oc_answer_get_time_key (model), time);
}

void
oc_answer_add_extents (OcJson *json, const OcModel *model, const OcRange *extents)
{
  double least[OC_MAX_VARIABLES], greatest[OC_MAX_VARIABLES];

  if (!oc_range_is_set (extents[0]))
    {
      oc_json_text (json, "min", NULL);
      oc_json_text (json, "max", NULL);
      return;
    }

  for (guint i = 0; i < model->n_variables; i++)
    {
      least[i] = extents[i].min;
      greatest[i] = extents[i].max;
    }
  oc_json_numbers (json, "min", least, model->n_variables);
  oc_json_numbers (json, "max", greatest, model->n_variables);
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
oc_answer_add_attractor (OcJson *json, const OcModel *model, const OcAttractor *attractor)
{
  oc_answer_add_outcome (json, model, attractor->outcome, attractor->time);
  add_state_or_null (json, "state", attractor, attractor->state);
  oc_answer_add_extents (json, model, attractor->extent);
  oc_json_number (json, "period", attractor->period);
  oc_json_number (json, "rotation", attractor->rotation);
  add_state_or_null (json, "lyapunov", attractor, attractor->lyapunov);
  oc_json_flag (json, "unstable", attractor->flags & OC_ATTRACTOR_UNSTABLE);
  oc_json_flag (json, "neutral", attractor->flags & OC_ATTRACTOR_NEUTRAL);
  oc_json_flag (json, "nudged", attractor->flags & OC_ATTRACTOR_NUDGED);
  oc_json_flag (json, "extinct", attractor->flags & OC_ATTRACTOR_EXTINCT);
}

void
oc_answer_add_state_columns (OcTable *table, const OcModel *model)
{
  for (guint i = 0; i < model->n_variables; i++)
    oc_table_add_column (table, "%s", model->variables[i].name);
}

void
oc_answer_add_outcome_cell (OcAnswer *answer, OcOutcome outcome)
{
  oc_table_add_text (answer->table, answer->form == OC_ANSWER_CSV ? oc_outcome_get_id (outcome)
                                                                  : oc_outcome_get_label (outcome));
}

void
oc_answer_add_extent_columns (OcTable *table, const OcModel *model)
{
  for (guint i = 0; i < model->n_variables; i++)
    {
      oc_table_add_column (table, "min_%s", model->variables[i].name);
      oc_table_add_column (table, "max_%s", model->variables[i].name);
    }
}

void
oc_answer_add_extent_cells (OcTable *table, guint n_variables, const OcRange *extents)
{
  for (guint i = 0; i < n_variables; i++)
    {
      oc_table_add_number (table, extents[i].min);
      oc_table_add_number (table, extents[i].max);
    }
}

void
oc_answer_add_spectrum_columns (OcTable *table, const OcModel *model)
{
  for (guint i = 0; i < model->n_variables; i++)
    oc_table_add_column (table, "lyapunov_%u", i + 1);
}

void
oc_answer_add_attractor_columns (OcTable *table, const OcModel *model)
{
  oc_table_add_column (table, "outcome");
  oc_table_add_column (table, "%s", oc_answer_get_time_key (model));
  oc_table_add_column (table, "period");
  oc_table_add_column (table, "rotation");
  oc_answer_add_state_columns (table, model);
  oc_answer_add_extent_columns (table, model);
  oc_answer_add_spectrum_columns (table, model);
}

void
oc_answer_add_attractor_cells (OcTable *table, const OcAttractor *attractor)
{
  gboolean ended = !oc_range_is_set (attractor->extent[0]);

  oc_table_add_text (table, oc_outcome_get_id (attractor->outcome));
  oc_table_add_number (table, ended ? attractor->time : NAN);
  oc_table_add_number (table, attractor->period);
  oc_table_add_number (table, attractor->rotation);
  for (guint i = 0; i < attractor->n_variables; i++)
    oc_table_add_number (table, ended ? NAN : attractor->state[i]);
  oc_answer_add_extent_cells (table, attractor->n_variables, attractor->extent);
  oc_table_add_numbers (table, attractor->lyapunov, attractor->n_variables);
}
