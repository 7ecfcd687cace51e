#include "figure/answers/oc-answers.h"
#include "figure/export/oc-open.h"
#include "figure/text/oc-label.h"
#include "support/test-support.h"

static void
open_problem (OcProblem *problem, const char *id)
{
  g_autoptr (OcDocument) document = oc_open (id, NULL, NULL);

  oc_problem_init_from_setup (problem, &document->setup);
}

/* Two rows that share a word. The first has a value for JSON only, and the second no state. */
static void
assert_written (OcAnswerForm form, guint n_rows, const char *expected)
{
  static const OcField fields[] = {
    { "value", NULL, OC_IN_ALL, OC_FIELD_PARAMETER },
    { "state", NULL, OC_IN_ALL, OC_FIELD_STATE },
    { "kind", "sort", OC_IN_ALL, .column = "id" },
    { "row", "row", OC_ANSWER_TEXT },
    { NULL },
  };
  g_auto (OcProblem) problem = { 0 };
  g_auto (OcAnswer) answer = { 0 };
  g_autofree char *text = NULL;

  open_problem (&problem, "herd-flow");
  oc_answer_init (&answer, form);
  oc_answer_set_fields (&answer, problem.model,
                        &(OcVariation){ oc_model_find_parameter (problem.model, "theta") }, fields);
  oc_answer_say (&answer, "Above");
  oc_answer_add_word (&answer, "kind", "an-id", "a label");
  oc_answer_begin_list (&answer, "rows");
  for (guint k = 0; k < n_rows; k++)
    {
      oc_answer_begin_entry (&answer, NULL);
      oc_answer_add_number (&answer, "row", k + 1);
      oc_answer_add_state (&answer, "state", k == 0 ? (double[]){ 0.1, -2 } : NULL);
      oc_answer_add_number (&answer, "value", k);
      if (k == 0)
        oc_answer_add_flag (&answer, "first", TRUE);
      oc_answer_add_row (&answer);
      oc_answer_end (&answer);
    }
  oc_answer_end (&answer);
  text = oc_answer_finish (&answer);
  g_assert_cmpstr (text, ==, expected);
}

static void
test_one_record_in_each_form (void)
{
  assert_written (OC_ANSWER_JSON, 2,
                  "{\n  \"kind\": \"an-id\",\n  \"rows\": [\n"
                  "    {\n      \"state\": [0.1, -2],\n      \"value\": 0,\n"
                  "      \"first\": true\n    },\n"
                  "    {\n      \"state\": null,\n      \"value\": 1\n    }\n  ]\n}\n");
  assert_written (OC_ANSWER_CSV, 2, "theta,x,y,id\n0,0.1,-2,an-id\n1,,,an-id\n");
  assert_written (OC_ANSWER_TEXT, 2,
                  "Above\n\n"
                  "theta  x    y   sort     row\n"
                  "0      0.1  -2  a label  1\n"
                  "1               a label  2\n");
  assert_written (OC_ANSWER_LATEX, 2,
                  "\\begin{tabular}{rrrl}\n\\hline\n"
                  "\\(\\theta \\) & \\(x\\) & \\(y\\) & Sort \\\\\n\\hline\n"
                  "$0$ & $0.1$ & $-2$ & a label \\\\\n"
                  "$1$ &  &  & a label \\\\\n\\hline\n\\end{tabular}\n");
  assert_written (OC_ANSWER_CSV, 0, "theta,x,y,id\n");
  assert_written (OC_ANSWER_TEXT, 0, "Above\n");
}

/* Santra & Mahapatra's model: the values are from 40-digit arithmetic. */
static void
test_latex (void)
{
  g_auto (OcProblem) problem = { 0 };
  g_auto (OcAnswer) of_points = { 0 };
  g_auto (OcAnswer) of_branches = { 0 };
  g_autoptr (OcPoints) points = NULL;
  g_autoptr (OcBranches) branches = NULL;
  g_autofree char *point_table = NULL;
  g_autofree char *bifurcation_table = NULL;

  open_problem (&problem, "herd-flow");
  points = oc_points_find (&problem, 1, OC_EFFORT_THOROUGH, NULL, NULL);
  branches = oc_branches_find (
      &problem, &(OcVariation){ oc_model_find_parameter (problem.model, "theta"), { 0.4, 1 } }, 1,
      1, NULL);
  oc_answer_init (&of_points, OC_ANSWER_LATEX);
  oc_answer_write_points (&of_points, problem.model, points);
  point_table = oc_answer_finish (&of_points);
  oc_answer_init (&of_branches, OC_ANSWER_LATEX);
  oc_answer_write_bifurcations (&of_branches, problem.model, branches);
  bifurcation_table = oc_answer_finish (&of_branches);

  g_assert_true (g_str_is_ascii (point_table) && g_str_is_ascii (bifurcation_table));
  assert_contains (point_table, "Point & \\(x\\) & \\(y\\) & Type & Eigenvalues \\\\");
  g_assert_true (
      g_regex_match_simple ("source.*0\\.00137[78].*\\\\pm.*0\\.27252i", point_table, 0, 0));
  g_assert_true (g_regex_match_simple ("singular *& *\\\\\\\\", point_table, 0, 0));
  assert_contains (bifurcation_table,
                   "Bifurcation & \\(\\theta \\) & \\(x\\) & \\(y\\) & Coefficient \\\\");
  g_assert_true (g_regex_match_simple ("supercritical Hopf.*0\\.77855", bifurcation_table, 0, 0));
}

/* The logistic map's point is x = 1 − 1/r, with the multiplier 2 − r. */
static void
test_window (void)
{
  g_auto (OcProblem) problem = { 0 };
  g_auto (OcAnswer) list = { 0 };
  g_auto (OcAnswer) slopes = { 0 };
  g_autoptr (OcPoints) points = NULL;

  open_problem (&problem, "logistic");
  problem.parameters[0] = 2.5;
  points = oc_points_find (&problem, 1, OC_EFFORT_THOROUGH, NULL, NULL);
  oc_answer_init (&list, OC_ANSWER_WINDOW);
  oc_answer_write_points (&list, problem.model, points);
  g_assert_cmpstr (oc_answer_get_cells (&list, 1, "place")->text, ==, "(0.6)");
  g_assert_cmpstr (oc_answer_get_cells (&list, 1, "listed")->text, ==, OC_MATH ("λ") " = −0.5");

  oc_answer_init (&slopes, OC_ANSWER_WINDOW);
  oc_answer_write_sensitivity (&slopes, &problem, points, &points->points[1], 1, NULL);
  g_assert_cmpuint (oc_table_get_n_rows (slopes.table), ==, 3);
  g_assert_cmpstr (oc_answer_get_cells (&slopes, 1, "derivative")->text, ==, OC_MATH ("∂/∂r"));
  assert_near (oc_answer_get_cells (&slopes, 1, "state")->number, 1 / 6.25, 1e-14);
  assert_near (oc_answer_get_cells (&slopes, 2, "state")->number, -2 / 15.625, 1e-14);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/answers/one-record-in-each-form", test_one_record_in_each_form);
  g_test_add_func ("/answers/latex", test_latex);
  g_test_add_func ("/answers/window", test_window);
  return g_test_run ();
}
