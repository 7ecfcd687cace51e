/* Reports are set with TeX, and read back from the PDF. */

#include "support/test-command.h"
#include "support/test-support.h"

#include <string.h>

/* The text of the PDF, with one space for any white space. No line may stick out by much. */
static char *
set_report (const char *words, const char *program)
{
  g_autofree char *script = g_strdup_printf (
      "orbitscope-cli report %s -o 'my 100%%.tex' && cp 'my 100%%.tex' r.tex "
      "&& head -1 r.tex | grep -q %s && %s -halt-on-error -interaction=nonstopmode r.tex >&2 "
      "&& ! grep -E 'Overfull .hbox .([2-9][0-9]|[0-9]{3,})[.]|Missing character' r.log >&2 "
      "&& pdftotext r.pdf - | tr -s '[:space:]' ' '; s=$?; rm -rf figures-*; exit $s",
      words, program, program);
  g_auto (TestRun) run = test_run_script (script);

  if (run.status != 0)
    g_error ("%s: %s", words, run.messages);
  return g_steal_pointer (&run.output);
}

/* The values are those of docs/reference/papers.md. */
static const char *const papers[][4] = {
  { "theta-logistic", "--vary a=2.3:2.6", "Neimark–Sacker bifurcation", "2.461712" },
  { "root-response", "--set alpha=1.05,beta=1.999,gamma=1.467 --vary mu=3.7:3.9", "Flip",
    "3.7933" },
  { "ratio-harvest", "--vary h=0.9:1.1", "Neimark–Sacker bifurcation", "1.0379" },
  { "fear-effect", "--vary h=0.3:0.5", "Neimark–Sacker bifurcation", "0.4061" },
  { "herd-flow", "--vary theta=0.7:0.9", "Hopf bifurcation", "0.77855" },
};

static void
test_paper (gconstpointer data)
{
  const char *const *paper = data;
  g_autofree char *words =
      g_strjoin (" ", paper[0], paper[1], "--transient 123 --keep 45 --length 167", NULL);
  g_autofree char *text = set_report (words, "pdflatex");

  assert_contains (text, "It is a sink if");
  assert_contains (text, paper[2]);
  assert_contains (text, paper[3]);
  assert_contains (text, "Figure 2");
  assert_contains (text, " 167 ");
  assert_contains (text, "discarded: 123.");
  assert_contains (text, "kept: 45.");
}

static void
test_text_stays_text (void)
{
  g_autofree char *text = NULL;

  g_free (test_write_scratch (
      "own.model",
      "title: 50% of $5 & \\input{x} #1 Модель\nsource: Gümüş, Ελληνικά ~ {a^b_c\n"
      "жертва[n+1] = k_a_b*жертва*(1 - жертва)\nk_a_b = 2 in 1.5..2.5 \"\\end of שלום\"\n"
      "жертва(0) = 0.3"));
  text = set_report ("own.model", "lualatex");
  assert_contains (text, "50% of $5 & \\input{x} #1 Модель");
  assert_contains (text, "Ελληνικά");
  assert_contains (text, "\\end");
  assert_contains (text, "жертва");
}

/* With no formulas, no parameters and no fixed points, the rest is still written. */
static void
test_forced_model (void)
{
  g_autofree char *text = NULL;

  g_free (test_write_scratch ("forced.model", "x' = cos(t) - x\nx(0) = 2e-7"));
  text = set_report ("forced.model", "pdflatex");
  assert_contains (text, "Figure 1");
  assert_contains (text, "relative error of 10");
  assert_contains (text, "2 × 10−7");
  g_assert_null (strstr (text, "Proposition"));
}

static void
test_other_kinds (void)
{
  static const char *const cases[][2] = {
    { "x' = 1 - x; every 1: x = x/2; x(0) = 1", "As the model has pulses or resets" },
    { "x' = 1 - x; when x >= 0.5: x = 0; x(0) = 0", "The cycles and fixed points are these" },
    { "x' = -x(t - 1); x(0) = 1", "argument principle" },
    { "D^a x = -x; a = 0.8 in 0.7..0.9; x(0) = 1", "Figure 2: Bifurcation diagram, for" },
    { "x[n+1] = x[n-1]*(1 - x)/2; x(0) = 0.1", "rows and columns" },
  };

  for (guint k = 0; k < G_N_ELEMENTS (cases); k++)
    {
      g_autofree char *text = NULL;

      g_free (test_write_scratch ("kind.model", cases[k][0]));
      text = set_report ("kind.model", "pdflatex");
      assert_contains (text, cases[k][1]);
      g_assert_null (strstr (text, "This needs"));
    }
}

/* The roots of the cubic share a section, and 0 has its own. */
static void
test_shared_heading (void)
{
  g_autofree char *text = NULL;

  g_free (test_write_scratch ("roots.model", "x' = x*(a + b*x - x^3)\na = -0.1\nb = 1\nx(0) = 1"));
  text = set_report ("roots.model", "pdflatex");
  assert_contains (text, "The fixed point E");
  assert_contains (text, "The fixed points E");
}

static void
test_untitled_document (void)
{
  g_autofree char *text = NULL;

  g_free (test_write_scratch ("voles.orbit",
                              "{\"format\": \"orbitscope-document\", \"version\": 1, \"model\": "
                              "{\"name\": \"New model\", \"text\": [\"x[n+1] = x/2\"]}}"));
  text = set_report ("voles.orbit", "pdflatex");
  assert_contains (text, "voles");
  g_assert_null (strstr (text, "New model"));
}

static void
test_refusals (void)
{
  g_auto (TestRun) suffix = test_run_command ("report logistic -o r.pdf");
  g_auto (TestRun) no_file = test_run_command ("report logistic");

  g_assert_cmpint (suffix.status, ==, 2);
  assert_contains (suffix.messages, ".tex");
  g_assert_cmpint (no_file.status, ==, 2);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  for (guint k = 0; k < G_N_ELEMENTS (papers); k++)
    {
      g_autofree char *name = g_strconcat ("/report/", papers[k][0], NULL);

      g_test_add_data_func (name, papers[k], test_paper);
    }
  g_test_add_func ("/report/text-stays-text", test_text_stays_text);
  g_test_add_func ("/report/forced-model", test_forced_model);
  g_test_add_func ("/report/other-kinds", test_other_kinds);
  g_test_add_func ("/report/shared-heading", test_shared_heading);
  g_test_add_func ("/report/untitled-document", test_untitled_document);
  g_test_add_func ("/report/refusals", test_refusals);
  return g_test_run ();
}
