#include "analysis/continuation/oc-cycle-branches.h"
#include "cli/oc-command.h"
#include "model/base/oc-error.h"
#include "model/base/oc-number.h"

#include <glib/gi18n-lib.h>

#define SHOWN_DIGITS 8

static void
write_cycle (OcAnswer *answer, const OcLimitCycle *cycle, guint n)
{
  OcJson *json = answer->json;

  oc_json_number (json, "period", cycle->period);
  oc_json_text (json, "stability", oc_cycle_stability_get_id (cycle->stability));
  oc_json_numbers (json, "state", cycle->state, n);
  oc_answer_add_extents (answer, n, cycle->extent);
  oc_json_begin_array (json, "multipliers");
  for (guint k = 0; k < cycle->n_multipliers; k++)
    oc_json_numbers (json, NULL,
                     (double[]){ creal (cycle->multipliers[k]), cimag (cycle->multipliers[k]) }, 2);
  oc_json_end (json);
  oc_json_numbers (json, "lyapunov", cycle->exponents, n);
}

static void
write_json (OcAnswer *answer, GPtrArray *branches, GArray *present, guint n)
{
  OcJson *json = answer->json;

  oc_json_begin_array (json, "branches");
  for (guint b = 0; b < branches->len; b++)
    {
      const OcCycleBranch *branch = branches->pdata[b];

      oc_json_begin_object (json, NULL);
      oc_json_begin_array (json, "ends");
      oc_json_text (json, NULL, oc_cycle_end_get_id (branch->beginning));
      oc_json_text (json, NULL, oc_cycle_end_get_id (branch->end));
      oc_json_end (json);
      oc_json_begin_array (json, "points");
      for (guint k = 0; k < branch->points->len; k++)
        {
          const OcCyclePoint *point = &g_array_index (branch->points, OcCyclePoint, k);

          oc_json_begin_object (json, NULL);
          oc_json_text (json, "kind", oc_cycle_point_kind_get_id (point->kind));
          oc_json_number (json, "value", point->value);
          write_cycle (answer, &point->cycle, n);
          oc_json_end (json);
        }
      oc_json_end (json);
      oc_json_end (json);
    }
  oc_json_end (json);

  oc_json_begin_array (json, "cycles");
  for (guint k = 0; k < present->len; k++)
    {
      oc_json_begin_object (json, NULL);
      write_cycle (answer, &g_array_index (present, OcLimitCycle, k), n);
      oc_json_end (json);
    }
  oc_json_end (json);
}

static void
name_columns (OcAnswer *answer, const OcModel *model, const char *varied)
{
  oc_answer_add_column (answer, N_ ("branch"));
  oc_answer_add_column (answer, N_ ("kind"));
  oc_answer_add_name_column (answer, varied);
  oc_answer_add_column (answer, N_ ("period"));
  oc_answer_add_column (answer, N_ ("stability"));
  oc_answer_add_column (answer, N_ ("multiplier"));
  oc_answer_add_extent_columns (answer, model);
}

/* The multiplier is the largest one's modulus. */
static void
add_row (OcAnswer *answer, guint branch, const OcCyclePoint *point, guint n)
{
  OcTable *table = answer->table;

  oc_table_add_number (table, branch + 1);
  oc_table_add_text (table, oc_cycle_point_kind_get_id (point->kind));
  oc_table_add_numbers (table, (double[]){ point->value, point->cycle.period }, 2);
  oc_table_add_text (table, oc_cycle_stability_get_id (point->cycle.stability));
  oc_table_add_number (table, cabs (point->cycle.multipliers[0]));
  oc_answer_add_extent_cells (answer, n, point->cycle.extent);
}

static void
describe_ends (GString *text, guint index, const OcCycleBranch *branch, const char *varied)
{
  const OcCyclePoint *points = (const OcCyclePoint *) branch->points->data;

  g_string_append_printf (
      text, _ ("Branch %u runs from %s = %s, where %s, to %s, where %s.\n"), index + 1, varied,
      oc_number_rounded (points[0].value, SHOWN_DIGITS).text,
      oc_cycle_end_describe (branch->beginning),
      oc_number_rounded (points[branch->points->len - 1].value, SHOWN_DIGITS).text,
      oc_cycle_end_describe (branch->end));
}

/* People get the ends and the special points; a file gets every point. */
static void
write_table (OcAnswer *answer, GPtrArray *branches, const OcModel *model, const char *varied)
{
  name_columns (answer, model, varied);
  if (branches->len == 0)
    g_string_append (answer->text, _ ("No limit cycles were found in this range.\n"));

  for (guint b = 0; b < branches->len; b++)
    {
      const OcCycleBranch *branch = branches->pdata[b];

      describe_ends (answer->text, b, branch, varied);
      for (guint k = 0; k < branch->points->len; k++)
        {
          const OcCyclePoint *point = &g_array_index (branch->points, OcCyclePoint, k);

          if (answer->form == OC_ANSWER_CSV || point->kind != OC_CYCLE_POINT_REGULAR || k == 0
              || k + 1 == branch->points->len)
            add_row (answer, b, point, model->n_variables);
        }
    }
}

static gboolean
run (const OcInvocation *invocation, OcAnswer *answer, GError **error)
{
  const OcProblem *problem = &invocation->problem;
  guint parameter = invocation->varied[0].parameter;
  const char *name = problem->model->parameters[parameter].name;
  g_autoptr (GPtrArray) branches = NULL;
  g_autoptr (GArray) present = NULL;

  if (!oc_model_has (problem->model, OC_CONTINUOUS_TIME))
    {
      g_set_error_literal (error, OC_ERROR, OC_ERROR_INPUT,
                           _ ("Limit cycles belong to flows, and this model is a map. For its "
                              "cycles, use “points --period” or “bifurcations --period”"));
      return FALSE;
    }

  branches = oc_cycle_branches_compute (problem, &invocation->varied[0], invocation->job);
  if (answer->form != OC_ANSWER_JSON)
    {
      write_table (answer, branches, problem->model, name);
      return TRUE;
    }
  present = oc_cycle_branches_find_present (branches, problem, parameter, invocation->job);
  oc_json_text (answer->json, "parameter", name);
  write_json (answer, branches, present, problem->model->n_variables);
  return TRUE;
}

const OcCommand oc_command_cycles = {
  .name = "cycles",
  .summary = N_ ("Follow a flow’s limit cycles, stable and unstable, along a parameter"),
  .examples = "cycles rosenzweig-macarthur\n"
              "cycles lorenz --vary rho=20:30 --json",
  .takes_model = TRUE,
  .n_varied = 1,
  .run = run,
};
