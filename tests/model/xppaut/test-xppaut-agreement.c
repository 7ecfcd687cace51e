/* The agreement that docs/xppaut.md states, against the installed xppaut. */

#include "eval/orbit/oc-engines.h"
#include "figure/export/oc-open.h"
#include "model/base/oc-text.h"
#include "support/test-model-text.h"
#include "support/test-support.h"

#include <glib/gstdio.h>

#define EXAMPLES "/usr/share/doc/xppaut/examples/ode"
#define N_PLAIN_EXAMPLES 56

#define DURATION 2
#define N_MAP_STEPS 10
#define TOLERANCE 2e-4

/* XPPAUT's answer counts if halving its step moves it by less than this. */
#define SETTLED 1e-5

static char *
remove_matches (const char *text, const char *pattern)
{
  g_autoptr (GRegex) regex =
      g_regex_new (pattern, G_REGEX_CASELESS | G_REGEX_MULTILINE | G_REGEX_RAW, 0, NULL);

  return g_regex_replace_literal (regex, text, -1, 0, "", 0, NULL);
}

/* @text with @options added last, and without the "set" and "only" lines that change the output. */
static char *
add_options (const char *text, const char *options)
{
  g_autofree char *body = remove_matches (text, "^ *d[a-z]*\\s*$(?s:.*)");
  g_autofree char *plain = remove_matches (body, "^ *(se|on)[a-z]* +[^ =](.*\\\\.*\\n)*.*");

  return g_strdup_printf ("#\n%s\n@ %s,trans=0,bound=1e30,maxstor=9999\ndone\n", plain, options);
}

/* The last row that XPPAUT writes, if it is for the time @end. Its exit status means nothing. */
static gboolean
run_xppaut (const char *text, const char *options, double end, guint n, double *out_state)
{
  g_autofree char *folder = test_build_scratch_path (".");
  g_autofree char *input = test_build_scratch_path ("model.ode");
  g_autofree char *output = test_build_scratch_path ("output.dat");
  g_autofree char *contents = add_options (text, options);
  g_auto (GStrv) environment = g_environ_setenv (g_get_environ (), "HOME", folder, TRUE);
  const char *argv[] = { "xppaut", "model.ode", "-silent", NULL };
  g_autoptr (GError) error = NULL;
  g_autofree char *rows = NULL;
  char *at;

  g_remove (output);
  g_assert_true (g_file_set_contents_full (input, contents, -1, 0, 0600, NULL));
  g_spawn_sync (folder, (char **) argv, environment,
                G_SPAWN_SEARCH_PATH | G_SPAWN_STDOUT_TO_DEV_NULL | G_SPAWN_STDERR_TO_DEV_NULL, NULL,
                NULL, NULL, NULL, NULL, &error);
  g_assert_no_error (error);
  if (!g_file_get_contents (output, &rows, NULL, NULL)
      || (at = strrchr (g_strchomp (rows), '\n')) == NULL
      || fabs (g_ascii_strtod (at, &at) - end) > 1e-6 * (1 + fabs (end)))
    return FALSE;
  for (guint i = 0; i < n; i++)
    out_state[i] = g_ascii_strtod (at, &at);
  return TRUE;
}

static gboolean
is_close (double got, double want, double tolerance)
{
  return fabs (got - want) <= tolerance * (1 + fabs (want));
}

/* FALSE if XPPAUT has no answer, or one that depends on its step. */
static gboolean
ask_xppaut (const char *text, const OcModel *model, double *out_state)
{
  static const char *const options[] = {
    "meth=rungekutta,dt=0.00048828125,nout=512,total=" G_STRINGIFY (DURATION),
    "meth=rungekutta,dt=0.000244140625,nout=1024,total=" G_STRINGIFY (DURATION),
  };
  guint n = model->n_variables;
  double coarse[OC_MAX_VARIABLES];

  if (oc_model_has (model, OC_DISCRETE_TIME))
    return run_xppaut (text, "nout=1,total=" G_STRINGIFY (N_MAP_STEPS),
                       model->start_time + N_MAP_STEPS, n, out_state);
  for (guint k = 0; k < 2; k++)
    if (!run_xppaut (text, options[k], model->start_time + DURATION, n,
                     k == 0 ? coarse : out_state))
      return FALSE;
  for (guint i = 0; i < n; i++)
    if (!is_close (coarse[i], out_state[i], SETTLED))
      return FALSE;
  return TRUE;
}

static void
iterate (const OcProblem *problem, double *out_state)
{
  g_autoptr (OcEvaluator) evaluator = oc_evaluator_new (problem->program, problem->parameters);
  double before[OC_MAX_VARIABLES];

  memcpy (out_state, problem->start, sizeof before);
  for (guint step = 0; step < N_MAP_STEPS; step++)
    {
      memcpy (before, out_state, sizeof before);
      oc_evaluator_rhs (evaluator, problem->model->start_time + step, before, out_state);
    }
}

static void
integrate (const OcProblem *problem, double *out_state)
{
  g_autoptr (OcOrbit) orbit = oc_orbit_new (problem, OC_TOLERANCE_PRECISE);

  g_assert_true (oc_orbit_advance (orbit, problem->model->start_time + DURATION, NULL));
  memcpy (out_state, orbit->variables, problem->model->n_variables * sizeof (double));
}

/* Returns whether XPPAUT had an answer to compare with. */
static gboolean
compare (const char *label, const char *text, OcModel *model)
{
  g_auto (OcProblem) problem = { 0 };
  double want[OC_MAX_VARIABLES], got[OC_MAX_VARIABLES];

  if (!ask_xppaut (text, model, want))
    {
      g_test_message ("XPPAUT has no settled answer for %s", label);
      return FALSE;
    }
  oc_problem_init (&problem, model);
  (oc_model_has (model, OC_DISCRETE_TIME) ? iterate : integrate) (&problem, got);
  for (guint i = 0; i < model->n_variables; i++)
    if (!is_close (got[i], want[i], TOLERANCE))
      g_error ("%s: %s ends at %.9g, but at %.9g in XPPAUT", label, model->variables[i].name,
               got[i], want[i]);
  return TRUE;
}

static void
test_examples (void)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GDir) folder = g_dir_open (EXAMPLES, 0, &error);
  guint n_read = 0, n_compared = 0;

  g_assert_no_error (error);
  for (const char *name; (name = g_dir_read_name (folder)) != NULL;)
    {
      g_autofree char *path = g_build_filename (EXAMPLES, name, NULL);
      g_autofree char *decoded = g_str_has_suffix (name, ".ode") ? oc_text_load (path, NULL) : NULL;
      g_autoptr (OcModel) model =
          decoded != NULL ? oc_model_parse (decoded, OC_LANGUAGE_XPPAUT, path, NULL, NULL) : NULL;
      g_autofree char *text = NULL;

      if (model == NULL)
        continue;
      oc_model_choose_defaults (model, NULL);
      test_assert_survives_printing (model);
      g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
      n_read++;
      n_compared += compare (name, text, model);
    }
  g_test_message ("%u of %u examples were compared", n_compared, n_read);
  g_assert_cmpuint (n_compared, >=, N_PLAIN_EXAMPLES);
}

/* What the examples do not show. */
static void
test_rare_forms (void)
{
  static const char *const texts[] = {
    "x[3..1]'=[j]+x1\ninit x[2..1]=[j]",
    "%[2..1]\nu[j]'=v[j]\nv[j]'=a[j]\nu[j](0)=[j]^2+1\n%\npar a[2..1]=[j]",
    "x[1..2]'=0\nx[1..2](0)=[j]^2+y\ny'=0\ninit x1=9,y=4\nx2(0)=7",
    "x[0..2]'=0\nx[1..2](0)=x[j-1]+1",
    "x[1..2]'=[j/2]+[2*j]+[j*2+1]+[j--1]+[ j]+[J]+[j +1]+([-1])",
    "x'=heav(off-t)+heav(t-on)+x/k\npar off=inf,on=-Infinity\nnumber k=1e999",
    "x'=a+b+c+d\npar a=1.5[0,2],b=2[1, 5] c=0x10 (mV) d=1d2",
    "2b'=5ht(g.k)*2-2b\n5ht(2u)=2u+1\npar g.k=3\ninit 2b=1\naux 1=2b\naux 1=t",
    "x'=a+b\npar a= b=2\n! a remark",
    "x'=t\n@ dt=0.1 # t0=3",
    "x'=2^3^2+(1+1<3)+(-1<0)+(not a)+(not 2)\npar a=0",
    "x'=sum(1,n)of(sum(1,b)of(i')*i')\nn=2\n!b=a+1\npar a=2",
    "x'=c\n!b=f(3)\n!c=b+1\nf(u)=u*a\npar a=2",
    "x(t+1)=x/2+mod(t-5,a)+3*mod(t-5,-a)+mod(1e17,7)\npar a=3",
    "x(t+1)=flr(log10(10^t))+x/2\n@ t0=2",
  };

  for (guint i = 0; i < G_N_ELEMENTS (texts); i++)
    {
      g_autoptr (OcModel) model = test_read_text (texts[i], OC_LANGUAGE_XPPAUT);

      g_assert_true (compare (texts[i], texts[i], model));
      test_assert_survives_printing (model);
    }
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/xppaut-agreement/examples", test_examples);
  g_test_add_func ("/xppaut-agreement/rare-forms", test_rare_forms);
  return g_test_run ();
}
