/* The commands that only call the engine and write its answer. */

#include "analysis/cycles/oc-cycle-curves.h"
#include "analysis/scan/oc-resolution.h"
#include "cli/oc-command.h"
#include "cli/oc-progress.h"
#include "figure/answers/oc-answer-formulas.h"
#include "figure/answers/oc-table-limit.h"
#include "figure/export/oc-export-all.h"
#include "figure/export/oc-open.h"
#include "figure/report/oc-report.h"
#include "figure/text/oc-notation.h"
#include "figure/views/oc-gallery.h"
#include "figure/views/oc-panels.h"

#define CHART_SIDE_FOR_PEOPLE 5

static guint
get_period (const OcInvocation *invocation)
{
  return oc_options_get_number (&invocation->options, OC_OPTION_PERIOD, 1);
}

static OcPoints *
find_points (const OcInvocation *invocation)
{
  return oc_points_find (&invocation->problem, get_period (invocation), OC_EFFORT_THOROUGH, NULL,
                         invocation->job);
}

gboolean
oc_command_run_models (const OcInvocation *invocation, OcAnswer *answers, GError **error)
{
  for (OcAnswer *answer = answers; answer->form != 0; answer++)
    if (!oc_answer_write_models (answer, error))
      return FALSE;
  return TRUE;
}

gboolean
oc_command_run_figures (const OcInvocation *invocation, OcAnswer *answers, GError **error)
{
  g_auto (GStrv) ids = oc_gallery_list ();

  for (OcAnswer *answer = answers; answer->form != 0; answer++)
    if (!oc_answer_write_figures (answer, ids, oc_gallery_load, error))
      return FALSE;
  return TRUE;
}

gboolean
oc_command_run_export (const OcInvocation *invocation, OcAnswer *answers, GError **error)
{
  g_auto (GStrv) paths = NULL;

  if (invocation->output != NULL)
    return oc_refuse (error, OC_ERROR_INPUT,
                      _ ("export names its own files: give --into FOLDER in place of -o"));
  paths = oc_export_all (invocation->document, invocation->operand,
                         oc_options_get_text (&invocation->options, "into", NULL),
                         oc_options_get_text (&invocation->options, "format", NULL),
                         invocation->job, error);
  for (OcAnswer *answer = answers; paths != NULL && answer->form != 0; answer++)
    {
      oc_answer_begin_list (answer, "files");
      for (guint i = 0; paths[i] != NULL; i++)
        {
          oc_answer_add_text (answer, NULL, paths[i]);
          oc_answer_say (answer, "%s", paths[i]);
        }
      oc_answer_end (answer);
    }
  return paths != NULL;
}

gboolean
oc_command_run_show (const OcInvocation *invocation, OcAnswer *answers, GError **error)
{
  const OcSetup *setup = &invocation->document->setup;
  OcNotation notation =
      oc_notation_from_id (oc_options_get_text (&invocation->options, "as", NULL));
  const char *lack =
      notation < OC_N_NOTATIONS ? oc_notation_explain_lack (notation, setup->model) : NULL;
  g_autofree char *code = NULL;

  if (lack != NULL)
    return oc_refuse (error, OC_ERROR_UNSUPPORTED, "%s", lack);
  if (notation < OC_N_NOTATIONS)
    code = g_strchomp (oc_notation_write_model (notation, setup));
  if (code != NULL && invocation->output != NULL)
    return oc_refuse (error, OC_ERROR_INPUT, _ ("%s writes no file: leave out -o"), "--as");
  for (OcAnswer *answer = answers; answer->form != 0; answer++)
    if (code == NULL)
      oc_answer_write_setup (answer, setup);
    else
      {
        oc_answer_add_text (answer, "code", code);
        oc_answer_say (answer, "%s", code);
      }
  return TRUE;
}

gboolean
oc_command_run_points (const OcInvocation *invocation, OcAnswer *answers, GError **error)
{
  g_autoptr (OcPoints) points = find_points (invocation);

  for (OcAnswer *answer = answers; answer->form != 0; answer++)
    oc_answer_write_points (answer, invocation->problem.model, points);
  return TRUE;
}

gboolean
oc_command_run_sensitivity (const OcInvocation *invocation, OcAnswer *answers, GError **error)
{
  const OcProblem *problem = &invocation->problem;
  g_autoptr (OcPoints) points = find_points (invocation);

  for (OcAnswer *answer = answers; answer->form != 0; answer++)
    oc_answer_write_sensitivity (answer, problem, points, NULL, problem->model->n_parameters,
                                 invocation->job);
  return TRUE;
}

gboolean
oc_command_run_formulas (const OcInvocation *invocation, OcAnswer *answers, GError **error)
{
  const OcProblem *problem = &invocation->problem;
  g_autoptr (OcFormulas) formulas = oc_formulas_derive (problem->model, invocation->job);
  g_autoptr (OcPoints) points = find_points (invocation);

  for (OcAnswer *answer = answers; answer->form != 0; answer++)
    oc_answer_write_formulas (answer, formulas, points, problem->parameters);
  return TRUE;
}

gboolean
oc_command_run_orbit (const OcInvocation *invocation, OcAnswer *answers, GError **error)
{
  const OcProblem *problem = &invocation->problem;
  OcTrajectoryPlan plan = OC_TRAJECTORY_PLAN_AUTOMATIC;
  g_autoptr (OcTrajectory) orbit = NULL;

  plan.length = oc_options_get_number (&invocation->document->setup.run, OC_RUN_LENGTH, NAN);
  if (invocation->forms & OC_ANSWER_CSV)
    orbit = oc_table_limit_run_orbit (problem, plan.length, invocation->job, error);
  else if (isnan (plan.length))
    orbit = oc_trajectory_compute (problem, &plan, invocation->job);
  else
    orbit = oc_trajectory_compute_end (problem, plan.length, invocation->job);
  if (orbit == NULL)
    return FALSE;
  for (OcAnswer *answer = answers; answer->form != 0; answer++)
    oc_answer_write_orbit (answer, problem->model, orbit);
  return TRUE;
}

gboolean
oc_command_run_attractor (const OcInvocation *invocation, OcAnswer *answers, GError **error)
{
  const OcProblem *problem = &invocation->problem;
  OcAttractor attractor;
  OcLimitCycle cycle;
  gboolean has_cycle;

  oc_attractor_find (problem, OC_EFFORT_THOROUGH, invocation->job, &attractor);

  /* “cycles” gives the multipliers of a flow without jumps. */
  has_cycle = !oc_model_has (problem->model, OC_JUMPLESS)
              && attractor.outcome == OC_OUTCOME_LIMIT_CYCLE
              && oc_limit_cycle_refine (problem, attractor.time, attractor.state, attractor.period,
                                        OC_MULTIPLIERS_ALL, &cycle, invocation->job);
  for (OcAnswer *answer = answers; answer->form != 0; answer++)
    {
      oc_answer_write_attractor (answer, problem->model, &attractor);
      if (has_cycle)
        oc_answer_add_multipliers (answer, &cycle);
    }
  return TRUE;
}

static void
remark_on_coarse_grid (const OcInvocation *invocation, guint side, OcAnswer *answer)
{
  g_autofree char *remark = g_strdup_printf (_ ("This model’s orbits are slow to follow, so the "
                                                "grid is only %u×%u. “--size” gives a finer one."),
                                             side, side);

  if (invocation->size[0] == 0 && side < OC_USUAL_GRID_SIDE)
    oc_answer_add_remark (answer, remark, FALSE);
}

gboolean
oc_command_run_basins (const OcInvocation *invocation, OcAnswer *answers, GError **error)
{
  OcBasinsPlan plan = oc_answer_plan_basins (&invocation->problem, &invocation->document->setup.box,
                                             invocation->size, invocation->job);
  g_autoptr (OcBasins) basins = oc_basins_new (&invocation->problem, &plan, error);

  if (basins == NULL)
    return FALSE;
  oc_basins_finish (basins, invocation->job);
  for (OcAnswer *answer = answers; answer->form != 0; answer++)
    {
      remark_on_coarse_grid (invocation, basins->plan.size[0], answer);
      oc_answer_write_basins (answer, invocation->problem.model, basins);
    }
  return TRUE;
}

gboolean
oc_command_run_chart (const OcInvocation *invocation, OcAnswer *answers, GError **error)
{
  const guint *size = invocation->size;
  guint side = invocation->forms & OC_FOR_PEOPLE
                   ? CHART_SIDE_FOR_PEOPLE
                   : oc_resolution_choose_side (&invocation->problem, invocation->varied, 2);
  OcChartPlan plan = { { invocation->varied[0], invocation->varied[1] },
                       { size[0] > 0 ? size[0] : side, size[1] > 0 ? size[1] : side },
                       .keeps_spectra = (invocation->forms & OC_ANSWER_JSON) != 0 };
  g_autoptr (OcChart) chart = oc_chart_new (&invocation->problem, &plan, error);

  if (chart == NULL)
    return FALSE;
  oc_chart_finish (chart, invocation->job);
  for (OcAnswer *answer = answers; answer->form != 0; answer++)
    oc_answer_write_chart (answer, invocation->problem.model, chart);
  return TRUE;
}

gboolean
oc_command_run_bifurcations (const OcInvocation *invocation, OcAnswer *answers, GError **error)
{
  const OcProblem *problem = &invocation->problem;
  g_autoptr (OcBranches) branches = oc_branches_find (
      problem, invocation->varied, get_period (invocation),
      oc_options_get_number (&invocation->options, "cascade", 1), invocation->job);

  if (answers->form == OC_ANSWER_TEXT)
    {
      g_autoptr (OcPoints) points = find_points (invocation);

      oc_answer_describe_branches (answers, branches, branches->n_branches, problem->model, points,
                                   problem->parameters);
    }
  for (OcAnswer *answer = answers; answer->form != 0; answer++)
    oc_answer_write_bifurcations (answer, problem->model, branches);
  return TRUE;
}

gboolean
oc_command_run_curves (const OcInvocation *invocation, OcAnswer *answers, GError **error)
{
  g_autoptr (OcCurves) local = oc_curves_find (&invocation->problem, invocation->varied,
                                               get_period (invocation), invocation->job);
  g_autoptr (OcCurves) curves = oc_cycle_curves_add (local, &invocation->problem, invocation->job);

  for (OcAnswer *answer = answers; answer->form != 0; answer++)
    oc_answer_write_curves (answer, invocation->problem.model, curves);
  return TRUE;
}

gboolean
oc_command_run_cycles (const OcInvocation *invocation, OcAnswer *answers, GError **error)
{
  const OcProblem *problem = &invocation->problem;
  const OcVariation *variation = invocation->varied;
  g_autoptr (OcBranches) branches = oc_cycle_branches_compute (problem, variation, invocation->job);
  g_autoptr (GArray) present = NULL;

  if (invocation->forms & OC_ANSWER_JSON)
    present = oc_cycle_branches_find_present (branches, problem, NULL, invocation->job);
  for (OcAnswer *answer = answers; answer->form != 0; answer++)
    oc_answer_write_cycles (answer, problem->model, branches, present);
  return TRUE;
}

gboolean
oc_command_write_report (const OcInvocation *invocation, GError **error)
{
  g_autoptr (OcDocument) document = oc_document_copy (invocation->document);
  const OcModel *model = document->setup.model;
  g_autofree char *title = oc_open_dup_title (model, invocation->operand);
  g_autoptr (OcProgress) progress G_GNUC_UNUSED = oc_progress_new (invocation->job);

  oc_document_complete (document);
  if (invocation->n_varied_given > 0)
    {
      OcPanelAxis *axis = &oc_document_find_panel (document, OC_ID_DIAGRAM)->axes[OC_AXIS_X];

      oc_text_replace (&axis->quantity, model->parameters[invocation->varied[0].parameter].name);
      axis->range = invocation->varied[0].range;
      axis->logarithmic = invocation->varied[0].logarithmic;
    }
  return oc_report_write (document, title, invocation->output, invocation->job, error) != NULL;
}
