#include "figure/export/oc-open.h"
#include "figure/views/oc-paper-tables.h"
#include "support/test-support.h"

static char *
take_as_latex (OcTable *taken)
{
  g_autoptr (OcTable) table = taken;

  return oc_table_to_latex (table);
}

/* Santra & Mahapatra's model: the values are from 40-digit arithmetic. */
static void
test_herd_flow (void)
{
  g_autoptr (OcDocument) document = oc_open ("herd-flow", NULL, NULL);
  const OcModel *model = document->setup.model;
  OcVariation variation = { oc_model_find_parameter (model, "theta"), { 0.4, 1 } };
  g_autoptr (OcPoints) points = NULL;
  g_autoptr (OcBranches) branches = NULL;
  g_autofree char *point_table = NULL;
  g_autofree char *bifurcation_table = NULL;
  g_auto (OcProblem) problem = { 0 };

  oc_problem_init_from_setup (&problem, &document->setup);
  points = oc_points_find (&problem, 1, OC_EFFORT_THOROUGH, NULL, NULL);
  branches = oc_branches_find (&problem, &variation, 1, 1, NULL);
  point_table = take_as_latex (oc_paper_table_of_points (points, model));
  bifurcation_table = take_as_latex (oc_paper_table_of_bifurcations (branches, model));

  g_assert_true (g_str_is_ascii (point_table) && g_str_is_ascii (bifurcation_table));
  g_assert_true (
      g_regex_match_simple ("source.*0\\.00137[78].*\\\\pm.*0\\.27252i", point_table, 0, 0));
  g_assert_true (g_regex_match_simple ("singular *& *\\\\\\\\", point_table, 0, 0));
  g_assert_true (g_regex_match_simple ("supercritical Hopf.*0\\.77855", bifurcation_table, 0, 0));
  assert_contains (bifurcation_table, "\\theta");
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/paper-tables/herd-flow", test_herd_flow);
  return g_test_run ();
}
