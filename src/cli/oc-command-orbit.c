#include "cli/oc-command.h"
#include "figure/answers/oc-table-limit.h"
#include "model/base/oc-error.h"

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
  oc_answer_write_orbit (answer, problem->model, orbit);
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
