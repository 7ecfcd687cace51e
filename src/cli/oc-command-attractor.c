#include "cli/oc-orbit-answers.h"
#include "model/base/oc-number.h"

#include <glib/gi18n-lib.h>

static void
write_text (const OcAttractor *attractor, const OcModel *model, GString *text)
{
  g_autofree char *title = oc_attractor_dup_title (attractor, model);
  g_autofree char *detail = oc_attractor_dup_detail (attractor, model);
  g_autoptr (GString) spectrum = g_string_new (NULL);

  g_string_append_printf (text, "%s\n", title);
  if (detail != NULL)
    g_string_append_printf (text, "%s\n", detail);

  for (guint i = 0; i < attractor->n_variables && !isnan (attractor->lyapunov[i]); i++)
    g_string_append_printf (spectrum, "%s%s", i > 0 ? ", " : "",
                            oc_number_rounded (attractor->lyapunov[i], 4).text);
  if (spectrum->len > 0)
    {
      g_string_append_printf (text, _ ("Lyapunov exponents: %s"), spectrum->str);
      g_string_append_c (text, '\n');
    }
}

static void
write_variables (const OcAttractor *attractor, const OcModel *model, OcTable *table)
{
  oc_table_add_column (table, "%s", _ ("variable"));
  oc_table_add_column (table, "%s", _ ("a point on it"));
  oc_table_add_column (table, "%s", _ ("least"));
  oc_table_add_column (table, "%s", _ ("greatest"));

  for (guint i = 0; i < attractor->n_variables; i++)
    {
      oc_table_add_text (table, model->variables[i].symbol);
      oc_table_add_number (table, attractor->state[i]);
      oc_table_add_number (table, attractor->extent[i].min);
      oc_table_add_number (table, attractor->extent[i].max);
    }
}

static void
write_row (const OcAttractor *attractor, const OcModel *model, OcAnswer *answer)
{
  gboolean ended = !oc_range_is_set (attractor->extent[0]);
  OcTable *table = answer->table;

  oc_table_add_column (table, "outcome");
  oc_table_add_column (table, "%s", oc_answer_get_time_key (model));
  oc_table_add_column (table, "period");
  oc_table_add_column (table, "rotation");
  oc_answer_add_state_columns (answer, model);
  oc_answer_add_extent_columns (answer, model);
  oc_answer_add_spectrum_columns (answer, model);

  oc_answer_add_outcome_cell (answer, attractor->outcome);
  oc_table_add_number (table, ended ? attractor->time : NAN);
  oc_table_add_number (table, attractor->period);
  oc_table_add_number (table, attractor->rotation);
  for (guint i = 0; i < model->n_variables; i++)
    oc_table_add_number (table, ended ? NAN : attractor->state[i]);
  oc_answer_add_extent_cells (answer, model->n_variables, attractor->extent);
  oc_table_add_numbers (table, attractor->lyapunov, model->n_variables);
}

static gboolean
run (const OcInvocation *invocation, OcAnswer *answer, GError **error)
{
  const OcModel *model = invocation->problem.model;
  OcAttractor attractor;

  oc_attractor_find (&invocation->problem, OC_EFFORT_THOROUGH, invocation->job, &attractor);

  if (answer->form == OC_ANSWER_JSON)
    oc_answer_add_attractor (answer, model, &attractor);
  else if (answer->form == OC_ANSWER_CSV)
    write_row (&attractor, model, answer);
  else
    {
      write_text (&attractor, model, answer->text);
      if (oc_range_is_set (attractor.extent[0]))
        write_variables (&attractor, model, answer->table);
    }
  return TRUE;
}

const OcCommand oc_command_attractor = {
  .name = "attractor",
  .summary = N_ ("Say what the orbit settles on, with its Lyapunov exponents"),
  .examples = "attractor theta-logistic --set a=2.7\n"
              "attractor herd-flow --start x=0.5,y=0.2 --json",
  .takes_model = TRUE,
  .run = run,
};
