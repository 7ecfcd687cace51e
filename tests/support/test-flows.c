#include "support/test-flows.h"

void
test_flow_problem_init (OcProblem *problem, const char *text)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (OcModel) model = oc_model_parse (text, OC_LANGUAGE_MODEL, "test", NULL, &error);

  g_assert_no_error (error);
  oc_problem_init (problem, model);
}
