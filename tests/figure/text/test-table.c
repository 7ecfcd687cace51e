#include "figure/text/oc-label.h"
#include "figure/text/oc-table.h"
#include "support/test-support.h"

#include <math.h>

static OcTable *
new_table (void)
{
  OcTable *table = oc_table_new ();

  oc_table_add_column (table, "name");
  oc_table_add_column (table, "θ");
  oc_table_add_text (table, "=1+1");
  oc_table_add_number (table, -0.1);
  oc_table_add_text (table, "<b>&\", 5%");
  oc_table_add_number (table, 1.5e-7);
  oc_table_add_text (table, "[x_1]\\");
  oc_table_add_number (table, NAN);
  return table;
}

static void
test_csv (void)
{
  g_autoptr (OcTable) table = new_table ();
  g_autofree char *text = oc_table_to_csv (table);

  g_assert_cmpstr (text, ==,
                   "name,θ\n"
                   "'=1+1,-0.1\n"
                   "\"<b>&\"\", 5%\",1.5e-07\n"
                   "[x_1]\\,\n");
}

static void
test_text (void)
{
  g_autoptr (OcTable) table = new_table ();
  g_autofree char *text = oc_table_to_text (table);

  g_assert_cmpstr (text, ==,
                   "name       θ\n"
                   "=1+1       -0.1\n"
                   "<b>&\", 5%  1.5e-7\n"
                   "[x_1]\\\n");
}

static void
test_latex (void)
{
  g_autoptr (OcTable) table = new_table ();
  g_autofree char *text = oc_table_to_latex (table);

  g_assert_cmpstr (text, ==,
                   "\\begin{tabular}{lr}\n\\hline\n"
                   "name & \\(\\theta\\) \\\\\n\\hline\n"
                   "=1+1 & $-0.1$ \\\\\n"
                   "\\(<\\)b\\(>\\)\\&\\texttt{\\char34}, 5\\% & $1.5 \\times 10^{-7}$ \\\\\n"
                   "{[}x\\_1]\\(\\backslash\\) &  \\\\\n"
                   "\\hline\n\\end{tabular}\n");
}

static void
test_latex_mathematics (void)
{
  g_autoptr (OcTable) table = oc_table_new ();
  g_autofree char *text = NULL;

  oc_table_add_column (table, OC_MATH ("θ_12"));
  oc_table_add_text (table, "E₇");
  oc_table_add_text (table, OC_MATH ("−2×10^{−7}"));
  text = oc_table_to_latex (table);
  assert_contains (text, "\\(\\theta _{12}\\) \\\\\n");
  assert_contains (text, "E\\(_7\\) \\\\\n\\(-2\\times 10^{-7}\\) \\\\\n");
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/table/csv", test_csv);
  g_test_add_func ("/table/text", test_text);
  g_test_add_func ("/table/latex", test_latex);
  g_test_add_func ("/table/latex-mathematics", test_latex_mathematics);
  return g_test_run ();
}
