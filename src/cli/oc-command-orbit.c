#include "analysis/trajectory/oc-trajectory.h"
#include "cli/oc-orbit-answers.h"
#include "figure/answers/oc-table-limit.h"
#include "model/base/oc-error.h"
#include "model/base/oc-number.h"

#include <glib/gi18n-lib.h>

static const OcOption options[] = {
  { "steps", OC_OPTION_WHOLE_NUMBER, "N", N_ ("How many steps a map takes"), { 0, OC_MAX_STEPS } },
  { "time", OC_OPTION_NUMBER, "T", N_ ("How long a flow runs"), { 0, G_MAXDOUBLE } },
  { NULL },
};

static gboolean
read_length (const OcInvocation *invocation, double *out_length, GError **error)
{
  gboolean is_map = oc_model_has (invocation->problem.model, OC_DISCRETE_TIME);
  double saved = oc_options_get_number (&invocation->document->setup.run, OC_RUN_LENGTH, NAN);

  if (oc_options_has (&invocation->options, is_map ? "time" : "steps"))
    {
      g_set_error_literal (error, OC_ERROR, OC_ERROR_INPUT,
                           is_map ? _ ("This model is a map: give “--steps”, not “--time”")
                                  : _ ("This model is a flow: give “--time”, not “--steps”"));
      return FALSE;
    }

  *out_length = oc_options_get_number (&invocation->options, is_map ? "steps" : "time", saved);
  return TRUE;
}

static void
write_json (const OcTrajectory *orbit, const OcModel *model, OcJson *json)
{
  if (orbit->exit == OC_EXIT_NONE)
    oc_json_numbers (json, "final", orbit->end_state, orbit->n_variables);
  else
    {
      oc_json_text (json, "final", NULL);
      oc_json_text (json, "outcome", oc_outcome_get_id (oc_outcome_from_exit (orbit->exit)));
    }
  oc_json_number (json, oc_answer_get_time_key (model), orbit->end_time);
}

static void
describe_exit (const OcTrajectory *orbit, const OcModel *model, GString *text)
{
  OcNumberText when = oc_number_rounded (orbit->end_time, 10);
  gboolean is_map = oc_model_has (model, OC_DISCRETE_TIME);

  if (orbit->exit == OC_EXIT_LEFT_DOMAIN)
    g_string_append_printf (text,
                            is_map ? _ ("The orbit left the domain at step %s.")
                                   : _ ("The orbit left the domain at time %s."),
                            when.text);
  else if (orbit->exit == OC_EXIT_DIVERGED)
    g_string_append_printf (
        text, is_map ? _ ("The orbit diverged at step %s.") : _ ("The orbit diverged at time %s."),
        when.text);
  else
    g_string_append_printf (text, _ ("The orbit could not be followed beyond time %s."), when.text);
  g_string_append_c (text, '\n');
}

static void
write_table (const OcTrajectory *orbit, const OcModel *model, OcAnswer *answer)
{
  oc_answer_add_column (answer, oc_answer_get_time_key (model));
  oc_answer_add_state_columns (answer, model);

  if (answer->form == OC_ANSWER_CSV)
    {
      for (gsize k = 0; k < orbit->n_points; k++)
        {
          oc_table_add_number (answer->table, orbit->times[k]);
          oc_table_add_numbers (answer->table, oc_trajectory_get_state (orbit, k),
                                orbit->n_variables);
        }
      return;
    }

  if (orbit->exit != OC_EXIT_NONE)
    describe_exit (orbit, model, answer->text);
  oc_table_add_number (answer->table, orbit->end_time);
  oc_table_add_numbers (answer->table, orbit->end_state, orbit->n_variables);
}

static gboolean
run (const OcInvocation *invocation, OcAnswer *answer, GError **error)
{
  const OcProblem *problem = &invocation->problem;
  OcTrajectoryPlan plan = OC_TRAJECTORY_PLAN_AUTOMATIC;
  g_autoptr (OcTrajectory) orbit = NULL;

  if (!read_length (invocation, &plan.length, error))
    return FALSE;

  if (answer->form == OC_ANSWER_CSV)
    orbit = oc_table_limit_run_orbit (problem, plan.length, invocation->job, error);
  else if (isnan (plan.length))
    orbit = oc_trajectory_compute (problem, &plan, invocation->job);
  else
    orbit = oc_trajectory_compute_end (problem, plan.length, invocation->job);
  if (orbit == NULL)
    return FALSE;

  if (answer->form == OC_ANSWER_JSON)
    write_json (orbit, problem->model, answer->json);
  else
    write_table (orbit, problem->model, answer);
  return TRUE;
}

const OcCommand oc_command_orbit = {
  .name = "orbit",
  .summary = N_ ("Follow one orbit from its start"),
  .examples = "orbit theta-logistic --steps 200 --set a=2.6 --start x=0.6,y=0.4\n"
              "orbit herd-flow --time 100 -o orbit.csv\n"
              "orbit fear-effect --steps 1000 --view series -o series.svg",
  .takes_model = TRUE,
  .options = options,
  .run = run,
};
