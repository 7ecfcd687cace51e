#include "analysis/continuation/oc-branches.h"
#include "analysis/equilibria/oc-points.h"
#include "cli/oc-steady-answers.h"
#include "model/base/oc-number.h"

#define RANGE_DIGITS 8
#define STATE_DIGITS 4

static void
write_normal_form (OcJson *json, const OcBifurcation *bifurcation)
{
  oc_json_number (json, "coefficient", bifurcation->coefficient);
  oc_json_text (json, "criticality", oc_criticality_get_id (bifurcation->criticality));
  oc_json_numbers (json, "eigenvalue", (const double *) &bifurcation->eigenvalue, 2);
  oc_json_number (json, "frequency", bifurcation->frequency);
  oc_json_number (json, "transversality", bifurcation->transversality);
  oc_json_flag (json, "transversal", bifurcation->transversal);
  oc_json_number (json, "resonance", bifurcation->resonance != 0 ? bifurcation->resonance : NAN);
  oc_json_flag (json, "simple", bifurcation->simple);
}

/* Border collisions have a list of their own, as they have no normal form. */
static void
write_bifurcations (OcJson *json, const OcBranches *branches, guint dimension, gboolean collisions)
{
  oc_json_begin_array (json, collisions ? "collisions" : "bifurcations");
  for (guint k = 0; k < branches->n_bifurcations; k++)
    {
      const OcBifurcation *bifurcation = &branches->bifurcations[k];

      if ((bifurcation->kind == OC_BIFURCATION_COLLISION) != collisions)
        continue;
      oc_json_begin_object (json, NULL);
      oc_json_text (json, "kind", oc_bifurcation_kind_get_id (bifurcation->kind));
      oc_json_number (json, "value", bifurcation->value);
      oc_json_numbers (json, "state", bifurcation->state, dimension);
      oc_json_number (json, "period", bifurcation->period);
      oc_json_number (json, "branch", bifurcation->branch);
      if (!collisions)
        write_normal_form (json, bifurcation);
      oc_json_end (json);
    }
  oc_json_end (json);
}

static void
write_branch (OcJson *json, const OcBranch *branch)
{
  oc_json_begin_object (json, NULL);
  oc_json_number (json, "period", branch->period);
  oc_json_begin_array (json, "ranges");
  for (guint s = 0; s < branch->n_stretches; s++)
    {
      const OcStretch *stretch = &branch->stretches[s];

      oc_json_begin_object (json, NULL);
      oc_json_text (json, "type", oc_point_type_get_id (stretch->type));
      oc_json_number (json, "min", stretch->range.min);
      oc_json_number (json, "max", stretch->range.max);
      oc_json_end (json);
    }
  oc_json_end (json);
  oc_steady_write_endings (json, branch->endings);

  oc_json_numbers (json, "values", branch->values, branch->n_vertices);
  oc_json_begin_array (json, "states");
  for (guint v = 0; v < branch->n_vertices; v++)
    oc_json_numbers (json, NULL, oc_branch_get_state (branch, v, 0), branch->dimension);
  oc_json_end (json);
  oc_json_end (json);
}

static char *
format_state (const OcBranch *branch, guint vertex)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < branch->dimension; i++)
    g_string_append_printf (
        text, "%s%s", i > 0 ? ", " : "(",
        oc_number_rounded (oc_branch_get_state (branch, vertex, 0)[i], STATE_DIGITS).text);
  return g_string_free (g_string_append_c (text, ')'), FALSE);
}

static void
describe_stretch (GString *text, const OcBranch *branch, const OcStretch *stretch,
                  const char *parameter)
{
  gboolean rises = branch->values[stretch->first] <= branch->values[stretch->last];
  g_autofree char *from = format_state (branch, rises ? stretch->first : stretch->last);
  g_autofree char *to = format_state (branch, rises ? stretch->last : stretch->first);
  gboolean moves = !g_str_equal (from, to);

  /* Translators: a type such as "sink", a parameter and its range, and one or two states. */
  g_string_append_printf (text, _ ("  %s for %s from %s to %s: %s%s%s\n"),
                          oc_point_type_get_label (stretch->type), parameter,
                          oc_number_rounded (stretch->range.min, RANGE_DIGITS).text,
                          oc_number_rounded (stretch->range.max, RANGE_DIGITS).text, from,
                          moves ? " → " : "", moves ? to : "");
}

/* A branch is called after the @points that lie on it at the parameter's present @value. */
static void
name_branch (GString *text, const OcBranches *branches, const OcBranch *branch,
             const OcPoints *points, double value)
{
  g_autoptr (GString) names = g_string_new (NULL);

  for (guint k = 0; k < points->n_points && points->period == branch->period; k++)
    if (points->points[k].phase == 0
        && oc_branches_get_through (branches, points->period, value, points->points[k].state)
               == branch)
      g_string_append_printf (names, "%s%s", names->len > 0 ? ", " : "", points->points[k].name);

  if (names->len > 0)
    g_string_append_printf (text, _ ("The branch of %s:\n"), names->str);
  else if (branch->period > 1)
    g_string_append_printf (text, _ ("A branch of %u-cycles:\n"), branch->period);
  else
    g_string_append (text, _ ("A branch of fixed points:\n"));
}

static void
describe_branch (GString *text, const OcBranch *branch, const char *parameter)
{
  for (guint s = 0; s < branch->n_stretches; s++)
    describe_stretch (text, branch, &branch->stretches[s], parameter);
  for (guint end = 0; end < 2; end++)
    if (oc_ending_is_early (branch->endings[end]))
      g_string_append_printf (
          text, _ ("  It stops early at %s: %s.\n"),
          oc_number_rounded (branch->values[end * (branch->n_vertices - 1)], RANGE_DIGITS).text,
          oc_ending_get_label (branch->endings[end]));
}

static void
describe_branches (GString *text, const OcInvocation *invocation, const OcBranches *branches,
                   guint period)
{
  const OcProblem *problem = &invocation->problem;
  guint parameter = branches->variation.parameter;
  g_autoptr (OcPoints) points =
      oc_points_find (problem, period, OC_EFFORT_THOROUGH, NULL, invocation->job);

  for (guint b = 0; b < branches->n_branches; b++)
    {
      name_branch (text, branches, branches->branches[b], points, problem->parameters[parameter]);
      describe_branch (text, branches->branches[b], problem->model->parameters[parameter].name);
    }
}

static void
fill_table (OcAnswer *answer, const OcModel *model, const OcBranches *branches)
{
  gboolean for_people = answer->form == OC_ANSWER_TEXT;
  OcTable *table = answer->table;

  oc_table_add_column (table, "%s", for_people ? _ ("bifurcation") : "kind");
  oc_answer_add_name_column (answer, model->parameters[branches->variation.parameter].name);
  oc_answer_add_state_columns (answer, model);
  oc_answer_add_column (answer, N_ ("coefficient"));
  oc_answer_add_column (answer, N_ ("transversality"));
  if (!for_people)
    {
      oc_table_add_column (table, "criticality");
      oc_table_add_column (table, "period");
    }

  for (guint k = 0; k < branches->n_bifurcations; k++)
    {
      const OcBifurcation *bifurcation = &branches->bifurcations[k];
      g_autofree char *label = oc_bifurcation_describe (bifurcation);

      oc_answer_add_word (answer, oc_bifurcation_kind_get_id (bifurcation->kind), label);
      oc_table_add_number (table, bifurcation->value);
      oc_table_add_numbers (table, bifurcation->state, model->n_variables);
      oc_table_add_number (table, bifurcation->coefficient);
      oc_table_add_number (table, bifurcation->transversality);
      if (!for_people)
        {
          oc_table_add_text (table, oc_criticality_get_id (bifurcation->criticality));
          oc_table_add_number (table, bifurcation->period);
        }
    }
}

static gboolean
run (const OcInvocation *invocation, OcAnswer *answer, GError **error)
{
  const OcModel *model = invocation->problem.model;
  const char *parameter = model->parameters[invocation->varied[0].parameter].name;
  g_autoptr (OcBranches) branches = NULL;
  guint period;
  guint max_period;

  if (!oc_steady_read_period (invocation, "period", &period, error)
      || !oc_steady_read_period (invocation, "cascade", &max_period, error))
    return FALSE;
  branches = oc_branches_find (&invocation->problem, &invocation->varied[0], period, max_period,
                               invocation->job);

  oc_json_text (answer->json, "parameter", parameter);
  write_bifurcations (answer->json, branches, model->n_variables, FALSE);
  write_bifurcations (answer->json, branches, model->n_variables, TRUE);

  oc_json_begin_array (answer->json, "branches");
  for (guint b = 0; b < branches->n_branches; b++)
    write_branch (answer->json, branches->branches[b]);
  oc_json_end (answer->json);
  if (answer->form == OC_ANSWER_TEXT)
    describe_branches (answer->text, invocation, branches, period);
  oc_steady_write_limits (answer->json, branches->truncated, branches->time_dependent);
  oc_json_flag (answer->json, "continuum", branches->has_continuum);
  oc_answer_add_caveat (answer, oc_branches_get_caveat (branches));

  if (branches->n_bifurcations > 0 || answer->form == OC_ANSWER_CSV)
    fill_table (answer, model, branches);
  else if (oc_branches_get_caveat (branches) == NULL)
    g_string_append_printf (answer->text, "%s\n", _ ("No bifurcation was found in that range."));
  return TRUE;
}

static const OcOption options[] = {
  OC_PERIOD_OPTION,
  { "cascade",
    OC_OPTION_WHOLE_NUMBER,
    "N",
    N_ ("Follow the doubled cycle from each flip, up to period N"),
    { 1, OC_MAX_PERIOD } },
  { NULL },
};

const OcCommand oc_command_bifurcations = {
  .name = "bifurcations",
  .summary = N_ ("Follow the fixed points or cycles along a parameter, and locate bifurcations"),
  .examples = "bifurcations theta-logistic --vary a=1.2:3.8\n"
              "bifurcations herd-flow --vary theta=0.4:1 --json\n"
              "bifurcations logistic --vary r=2.8:3.6 --cascade 16",
  .takes_model = TRUE,
  .n_varied = 1,
  .options = options,
  .run = run,
};
