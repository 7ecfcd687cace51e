#include "support/test-model-text.h"

#include "figure/export/oc-open.h"
#include "model/base/oc-error.h"
#include "support/test-support.h"

OcModel *
test_read_text (const char *text, OcLanguage language)
{
  g_autoptr (GError) error = NULL;
  OcModel *model = oc_model_parse (text, language, "m", NULL, &error);

  if (model == NULL)
    g_error ("%s\nin:\n%.2000s", error->message, text);
  oc_model_choose_defaults (model, NULL);
  return model;
}

double
test_evaluate_at_start (const OcModel *model, guint variable)
{
  double state[OC_MAX_VARIABLES];
  double parameters[OC_MAX_PARAMETERS];
  double value;

  for (guint i = 0; i < model->n_variables; i++)
    state[i] = model->variables[i].start;
  for (guint i = 0; i < model->n_parameters; i++)
    parameters[i] = model->parameters[i].value;
  oc_graph_evaluate (model->graph, &model->variables[variable].rhs, 1, model->start_time, state,
                     parameters, &value);
  return value;
}

void
test_assert_refused (const char *text, OcLanguage language, int code, const char *part)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (OcModel) model = oc_model_parse (text, language, "m", NULL, &error);

  if (model != NULL)
    g_error ("This was not refused:\n%.2000s", text);
  assert_contains (error->message, part);
  g_assert_error (error, OC_ERROR, code);
}

static void
assert_same (double a, double b)
{
  if (!isnan (a) || !isnan (b))
    g_assert_cmpfloat (a, ==, b);
}

static void
assert_same_range (OcRange a, OcRange b)
{
  assert_same (a.min, b.min);
  assert_same (a.max, b.max);
}

void
test_assert_survives_printing (const OcModel *model)
{
  g_autofree char *text = oc_model_print (model);
  g_autoptr (OcModel) copy = test_read_text (text, OC_LANGUAGE_MODEL);
  g_autofree char *again = oc_model_print (copy);

  g_assert_cmpstr (again, ==, text);
  g_assert_cmpint (copy->kind, ==, model->kind);
  g_assert_cmpint (copy->varied, ==, model->varied);
  g_assert_cmpmem (copy->plotted, sizeof copy->plotted, model->plotted, sizeof model->plotted);
  g_assert_cmpuint (copy->n_variables, ==, model->n_variables);
  g_assert_cmpuint (copy->n_parameters, ==, model->n_parameters);
  g_assert_cmpuint (copy->n_terms, ==, model->n_terms);
  g_assert_cmpuint (copy->n_presets, ==, model->n_presets);
  assert_same (copy->run_length, model->run_length);
  for (guint i = 0; i < model->n_variables; i++)
    {
      g_assert_cmpstr (copy->variables[i].meaning, ==, model->variables[i].meaning);
      assert_same (copy->variables[i].start, model->variables[i].start);
      assert_same_range (copy->variables[i].domain, model->variables[i].domain);
      assert_same_range (copy->variables[i].window, model->variables[i].window);
      assert_same (test_evaluate_at_start (copy, i), test_evaluate_at_start (model, i));
    }
  for (guint i = 0; i < model->n_parameters; i++)
    {
      g_assert_cmpstr (copy->parameters[i].meaning, ==, model->parameters[i].meaning);
      g_assert_cmpint (copy->parameters[i].logarithmic, ==, model->parameters[i].logarithmic);
      assert_same (copy->parameters[i].value, model->parameters[i].value);
      assert_same_range (copy->parameters[i].range, model->parameters[i].range);
    }
}
