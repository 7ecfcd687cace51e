#include "cli/oc-command.h"
#include "figure/answers/oc-table-limit.h"
#include "model/base/oc-error.h"
#include "model/base/oc-number.h"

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
  { "sampling", OC_OPTION_TEXT, "extrema|strobe",
    N_ ("Take a flow’s points at its extrema, or once in each period of its forcing") },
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

/* 0 for extrema. */
static gboolean
read_strobe (const OcInvocation *invocation, double *out_strobe, GError **error)
{
  const OcOptions *given = &invocation->options;
  const char *sampling = oc_options_get_text (given, "sampling", NULL);
  gboolean strobes = g_strcmp0 (sampling, "strobe") == 0;

  *out_strobe = oc_options_get_number (given, "strobe", 0);
  if (strobes && *out_strobe == 0)
    *out_strobe = oc_answer_find_strobe (&invocation->problem, &invocation->varied[0]);

  if (sampling != NULL && !strobes && !g_str_equal (sampling, "extrema"))
    g_set_error (error, OC_ERROR, OC_ERROR_INPUT,
                 _ ("--sampling takes “extrema” or “strobe”, not “%s”"), sampling);
  else if ((sampling != NULL || *out_strobe > 0)
           && oc_model_has (invocation->problem.model, OC_DISCRETE_TIME))
    g_set_error (error, OC_ERROR, OC_ERROR_INPUT,
                 _ ("This model is a map, and “--%s” is for flows"),
                 sampling != NULL ? "sampling" : "strobe");
  else if (sampling != NULL && strobes != (*out_strobe > 0))
    g_set_error_literal (error, OC_ERROR, OC_ERROR_INPUT,
                         strobes ? _ ("No forcing has one period over this whole range: give the "
                                      "time between strobes with “--strobe”")
                                 : _ ("“--strobe” does not go with “--sampling extrema”"));
  else
    return TRUE;
  return FALSE;
}

static gboolean
read_plan (const OcInvocation *invocation, const OcAnswer *answer, OcSweepPlan *plan,
           GError **error)
{
  const OcOptions *given = &invocation->options;
  const OcModel *model = invocation->problem.model;
  const char *name = oc_options_get_text (given, "variable", NULL);
  int variable = name != NULL ? oc_model_require_variable (model, name, error) : 0;
  double strobe, length;

  if (variable < 0 || !read_strobe (invocation, &strobe, error))
    return FALSE;

  *plan = oc_answer_plan_sweep (answer, model, invocation->varied[0],
                                oc_options_get_number (given, "columns", 0), strobe);
  if (name != NULL)
    plan->variable = variable;
  plan->transient = get_length (invocation, OC_RUN_TRANSIENT);
  plan->keep = get_length (invocation, OC_RUN_KEEP);
  plan->lyapunov = oc_options_get_flag (given, "lyapunov", FALSE);
  if (oc_options_get_flag (given, "coexisting", FALSE))
    plan->origins |= OC_SWEEP_FROM_EVERYWHERE;

  length = fmod (plan->transient, 1) > 0 ? plan->transient : plan->keep;
  if (oc_model_has (model, OC_CONTINUOUS_TIME) || !(fmod (length, 1) > 0))
    return TRUE;
  g_set_error (error, OC_ERROR, OC_ERROR_INPUT, _ ("A map takes whole steps, not “%s”"),
               oc_number_exact (length).text);
  return FALSE;
}

static gboolean
run (const OcInvocation *invocation, OcAnswer *answer, GError **error)
{
  g_autoptr (OcSweep) sweep = NULL;
  OcSweepPlan plan;

  if (read_plan (invocation, answer, &plan, error))
    sweep = oc_table_limit_run_sweep (&invocation->problem, &plan, invocation->job, error);
  if (sweep != NULL)
    oc_answer_write_sweep (answer, invocation->problem.model, sweep);
  return sweep != NULL;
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
