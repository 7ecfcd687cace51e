#include "analysis/scan/oc-sweep.h"
#include "cli/oc-orbit-answers.h"
#include "figure/answers/oc-table-limit.h"
#include "model/base/oc-error.h"
#include "model/base/oc-number.h"

#include <glib/gi18n-lib.h>

#define DEFAULT_COLUMNS 400
#define DEFAULT_COLUMNS_FOR_PEOPLE 21

static const OcOption options[] = {
  { "columns",
    OC_OPTION_WHOLE_NUMBER,
    "N",
    N_ ("How many values the parameter takes"),
    { 1, OC_MAX_GRID_SIDE } },
  { "transient",
    OC_OPTION_NUMBER,
    "N",
    N_ ("Steps or time to discard; without it, each orbit runs until it is decided"),
    { 0, OC_MAX_STEPS } },
  { "keep", OC_OPTION_NUMBER, "N", N_ ("Steps or time to keep after that"), { 0, OC_MAX_STEPS } },
  { "lyapunov", OC_OPTION_FLAG, NULL, N_ ("Add the Lyapunov exponents") },
  { "coexisting", OC_OPTION_FLAG, NULL, N_ ("Add the attractors that other starts reach") },
  { "variable", OC_OPTION_TEXT, "NAME",
    N_ ("The variable to draw; a flow’s points are its maxima and minima") },
  { "strobe",
    OC_OPTION_NUMBER,
    "T",
    N_ ("Take a flow’s points at the multiples of this time instead"),
    { G_MINDOUBLE, G_MAXDOUBLE } },
  { NULL },
};

static double
get_length (const OcInvocation *invocation, const char *key)
{
  double saved = oc_options_get_number (&invocation->document->setup.run, key, NAN);

  return oc_options_get_number (&invocation->options, key, saved);
}

static gboolean
check_map_plan (const OcSweepPlan *plan, GError **error)
{
  double length = fmod (plan->transient, 1) > 0 ? plan->transient : plan->keep;

  if (plan->strobe > 0)
    g_set_error_literal (error, OC_ERROR, OC_ERROR_INPUT,
                         _ ("This model is a map, and “--strobe” is for flows"));
  else if (fmod (length, 1) > 0)
    g_set_error (error, OC_ERROR, OC_ERROR_INPUT, _ ("A map takes whole steps, not “%s”"),
                 oc_number_exact (length).text);
  else
    return TRUE;
  return FALSE;
}

static gboolean
read_plan (const OcInvocation *invocation, OcAnswerForm form, OcSweepPlan *plan, GError **error)
{
  const OcOptions *given = &invocation->options;
  const OcModel *model = invocation->problem.model;
  const char *name = oc_options_get_text (given, "variable", NULL);
  int variable =
      name != NULL ? oc_model_require_variable (model, name, error) : (int) model->plotted[0];
  double n_columns = form == OC_ANSWER_TEXT ? DEFAULT_COLUMNS_FOR_PEOPLE : DEFAULT_COLUMNS;

  if (variable < 0)
    return FALSE;

  *plan = oc_sweep_plan_default (invocation->varied[0],
                                 (guint) oc_options_get_number (given, "columns", n_columns));
  plan->variable = variable;
  plan->transient = get_length (invocation, OC_RUN_TRANSIENT);
  plan->keep = get_length (invocation, OC_RUN_KEEP);
  plan->lyapunov = oc_options_get_flag (given, "lyapunov", FALSE);
  plan->strobe = oc_options_get_number (given, "strobe", 0);
  plan->keep_points = form == OC_ANSWER_CSV;
  if (oc_options_get_flag (given, "coexisting", FALSE))
    plan->origins |= OC_SWEEP_FROM_EVERYWHERE;
  return oc_model_has (model, OC_CONTINUOUS_TIME) || check_map_plan (plan, error);
}

static gboolean
has_outcome (const OcSweepTrack *track)
{
  return track->classified || oc_outcome_is_exit (track->outcome);
}

static void
write_track (const OcSweep *sweep, const OcSweepTrack *track, const OcModel *model,
             OcAnswer *answer)
{
  OcJson *json = answer->json;
  gboolean ended = !oc_range_is_set (track->extent[0]);

  oc_json_begin_object (json, NULL);
  oc_json_number (json, "value", track->value);
  if (oc_outcome_is_exit (track->outcome))
    oc_answer_add_outcome (answer, model, track->outcome, track->time);
  oc_json_text (json, "verdict", has_outcome (track) ? oc_outcome_get_id (track->outcome) : NULL);
  oc_json_number (json, "period", track->period);
  oc_answer_add_extents (answer, model->n_variables, track->extent);

  if (sweep->plan.lyapunov && !ended)
    oc_json_numbers (json, "lyapunov", track->lyapunov, model->n_variables);
  else
    oc_json_text (json, "lyapunov", NULL);
  if (!ended)
    oc_json_numbers (json, "state", track->state, model->n_variables);
  else
    oc_json_text (json, "state", NULL);
  oc_json_end (json);
}

static void
write_json (const OcSweep *sweep, const OcModel *model, OcAnswer *answer)
{
  OcJson *json = answer->json;

  oc_json_text (json, "parameter", model->parameters[sweep->plan.variation.parameter].name);
  oc_json_begin_array (json, "columns");
  for (guint k = 0; k < sweep->plan.n_columns; k++)
    write_track (sweep, &sweep->tracks[k], model, answer);
  oc_json_end (json);

  if (!(sweep->plan.origins & OC_SWEEP_FROM_EVERYWHERE))
    return;

  oc_json_begin_array (json, "coexisting");
  for (guint k = sweep->plan.n_columns; k < sweep->n_tracks; k++)
    write_track (sweep, &sweep->tracks[k], model, answer);
  oc_json_end (json);
}

static void
add_columns (const OcSweep *sweep, const OcModel *model, OcAnswer *answer)
{
  oc_answer_add_name_column (answer, model->parameters[sweep->plan.variation.parameter].name);
  if (answer->form == OC_ANSWER_CSV)
    oc_answer_add_state_columns (answer, model);
  else
    oc_answer_add_extent_columns (answer, model);
  if (sweep->plan.lyapunov)
    oc_answer_add_spectrum_columns (answer, model);

  oc_answer_add_column (answer, N_ ("outcome"));
  oc_answer_add_column (answer, N_ ("period"));
  oc_answer_add_column (answer, oc_answer_get_time_key (model));
  if (sweep->plan.origins & OC_SWEEP_FROM_EVERYWHERE)
    oc_answer_add_column (answer, N_ ("attractor"));
}

/* A file has a row for each point, and people get one for each track. @number is 1 for the
 * attractor that the start reaches. */
static void
add_rows (const OcSweep *sweep, const OcSweepTrack *track, guint number, OcAnswer *answer)
{
  gsize n_rows = answer->form == OC_ANSWER_CSV ? MAX (track->n_points, 1) : 1;
  guint n = sweep->n_variables;
  OcTable *table = answer->table;

  for (gsize row = 0; row < n_rows; row++)
    {
      oc_table_add_number (table, track->value);
      if (answer->form != OC_ANSWER_CSV)
        oc_answer_add_extent_cells (answer, n, track->extent);
      for (guint i = 0; i < n && answer->form == OC_ANSWER_CSV; i++)
        oc_table_add_number (table, track->n_points > 0 ? track->points[row * n + i] : NAN);
      if (sweep->plan.lyapunov)
        oc_table_add_numbers (table, track->lyapunov, n);

      if (has_outcome (track))
        oc_answer_add_outcome_cell (answer, track->outcome);
      else
        oc_table_add_text (table, NULL);
      oc_table_add_number (table, track->period);
      oc_table_add_number (table, oc_outcome_is_exit (track->outcome) ? track->time : NAN);
      if (sweep->plan.origins & OC_SWEEP_FROM_EVERYWHERE)
        oc_table_add_number (table, number);
    }
}

static void
write_table (const OcSweep *sweep, const OcModel *model, OcAnswer *answer)
{
  guint other = sweep->plan.n_columns;

  add_columns (sweep, model, answer);
  for (guint column = 0; column < sweep->plan.n_columns; column++)
    {
      guint number = 1;

      add_rows (sweep, &sweep->tracks[column], number, answer);
      while (other < sweep->n_tracks && sweep->tracks[other].column == column)
        add_rows (sweep, &sweep->tracks[other++], ++number, answer);
    }
}

static gboolean
run (const OcInvocation *invocation, OcAnswer *answer, GError **error)
{
  g_autoptr (OcSweep) sweep = NULL;
  OcSweepPlan plan;

  if (!read_plan (invocation, answer->form, &plan, error))
    return FALSE;
  sweep = oc_table_limit_run_sweep (&invocation->problem, &plan, invocation->job, error);
  if (sweep == NULL)
    return FALSE;

  if (answer->form == OC_ANSWER_JSON)
    write_json (sweep, invocation->problem.model, answer);
  else
    write_table (sweep, invocation->problem.model, answer);
  return TRUE;
}

const OcCommand oc_command_sweep = {
  .name = "sweep",
  .summary = N_ ("Vary a parameter and follow the orbit: a bifurcation diagram"),
  .examples = "sweep theta-logistic --vary a=2:3.4 --lyapunov\n"
              "sweep fear-effect --vary h=0.1:1 --columns 200 -o diagram.png\n"
              "sweep logistic --vary r=2.8:4 --columns 50 --transient 500 --keep 100 -o points.csv",
  .takes_model = TRUE,
  .n_varied = 1,
  .options = options,
  .run = run,
};
