/* The expected values are those that XPPAUT 6.11b gives, except where it refuses the text. */

#include "model/base/oc-error.h"
#include "support/test-model-text.h"
#include "support/test-support.h"

#define EXAMPLES "/usr/share/doc/xppaut/examples/ode"
#define N_PLAIN_EXAMPLES 56

static OcModel *
read_ode (const char *text)
{
  return test_read_text (text, OC_LANGUAGE_XPPAUT);
}

static void
test_values (void)
{
  static const struct
  {
    const char *text;
    double rate; /* of the first variable, at the start */
    const char *warning;
  } cases[] = {
    { "x'=2^3^2", 64, "from the left" },
    { "x'=-2**2+2 3", 19 },
    { "x'=2^-1+2*-3 # note", -5.5 },
    { "x'=1+1<3", 2, "comparison is made first" },
    { "x'=-1<0", 0, "comparison is made first" },
    { "x'=if(1)then(2)else(3)+10", 12 },
    { "x'=(1<2)&(2<1)|not(0)", 1 },
    { "x'=0/x", 0, "divisor is 0" },
    { "x'=heav(0)+sign(0)+flr(-1.5)", -1 },
    { "x'=100*mod(-1,3)+10*mod(7,-3)+mod(-7,-3)", 206 },
    { "x'=sum(1,4)of(i'^2)+sum(3,1)of(1)", 30 },
    { "DX/DT=A*F(x)\nf(A)=a+1\npotato a=2 b,c=3\nX(0)=4", 10 },
    { "x'=p+d\np = 3\n!d=2*k\nnumber k=2\ndone\nprose (", 7 },
    { "x'=a\npar a=1/4", 1, "plain number" },
    { "x'=a\npar a= 2", 0, "blank after" },
    { "x'=a\npar a = 2", 2 },
    { "x'=(1 − a)\npar\u00a0a=3", -2 },
    { "x'=b\npar a=2 # b=5", 5, "follows “#”" },
    { "x'=x\ninit x=1\nx(0)=2\ni x=3", 3 },
    { "x'=x\n# \\alpha\ninit x=1", 0, "backslash" },
    { "#\nx'=1+\\ dropped\n2", 3 },
    { "x''=1", 1, "read as “x'”" },
    { "x'=1\ndy / dt = (", 1, "ends the file" },
    { "x'=u\nu=v\nv=t+1\n@ t0=2", 3, "further down" },
    { "x[1..3]'=x[j+1]+[j*2]\nx4=0\nx[1..3](0)=[j]^2", 6 },
    { "%[1..2]\nu[j]'=sum(0,3)of(shift(u1,i')*10^i')\nv[j]'=0\n%\ninit u[1..2]=[j],v1=7", 271 },
    { "x'=floor+in\npar floor=1,in=2\naux P.E.=x\naux x=2*x\nb x'-1\nonly x", 3 },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (OcModel) model = read_ode (cases[i].text);

      g_test_message ("%s", cases[i].text);
      g_assert_cmpfloat (test_evaluate_at_start (model, 0), ==, cases[i].rate);
      g_assert_cmpuint (model->n_warnings, ==, cases[i].warning != NULL);
      if (cases[i].warning != NULL)
        assert_contains (model->warnings[0].message, cases[i].warning);
      test_assert_survives_printing (model);
    }
}

static void
test_maps (void)
{
  static const struct
  {
    const char *text;
    OcModelKind kind;
  } cases[] = {
    { "x'=y\ny(t+1)=x\n@ meth=euler", OC_MODEL_MAP }, { "x'=x\n@ METHOD=discrete", OC_MODEL_MAP },
    { "x'=x\n@ meth=dopri5", OC_MODEL_MAP },          { "x'=x\n@ meth=d,meth=rk", OC_MODEL_FLOW },
    { "x'=x\n@ meth = discrete", OC_MODEL_FLOW },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (OcModel) model = read_ode (cases[i].text);

      g_assert_cmpint (model->kind, ==, cases[i].kind);
    }
}

static void
test_options_and_sets (void)
{
  g_autoptr (OcModel) model = read_ode ("u'=a\nv'=b\npar a=1,b=2\nset fast {B=5,total=9,v=3}\n"
                                        "@ total=50,xplot=V,yp=u,xlo=-1,xhi=4 s1=b,slo1=1,shi1=3");

  g_assert_cmpfloat (model->run_length, ==, 50);
  g_assert_true (model->n_plotted == 2 && model->plotted[0] == 1);
  g_assert_true (model->variables[1].window.min == -1 && model->variables[1].window.max == 4);
  g_assert_true (model->varied == 1 && model->parameters[1].range.max == 3);
  g_assert_cmpint (oc_model_find_parameter (model, "B"), ==, 1);
  g_assert_cmpstr (model->presets[0].name, ==, "fast");
  g_assert_true (model->presets[0].parameters[1] == 5 && model->presets[0].start[1] == 3);
}

static void
test_refusals (void)
{
  static const struct
  {
    const char *text;
    OcError code;
    const char *message;
  } cases[] = {
    { "#\nx'=delay(x,1)", OC_ERROR_UNSUPPORTED, "m:2:4: Delays" },
    { "x'=w\nwiener w", OC_ERROR_UNSUPPORTED, "m:2:1: Noise" },
    { "x'=ran(1)", OC_ERROR_UNSUPPORTED, "Noise" },
    { "x'=1\nglobal 1 x-1 {x=0}", OC_ERROR_UNSUPPORTED, "Events" },
    { "table f f.tab", OC_ERROR_UNSUPPORTED, "Tables" },
    { "u(t)=int{exp(-t)#u}", OC_ERROR_UNSUPPORTED, "Volterra" },
    { "x'=y\n0=x+y", OC_ERROR_UNSUPPORTED, "Algebraic" },
    { "x'=shift(x,x)", OC_ERROR_UNSUPPORTED, "shift" },
    { "x(t+1)=u\nu=v\nv=x", OC_ERROR_UNSUPPORTED, "step before" },
    { "x'=k\n!k=t+1", OC_ERROR_UNSUPPORTED, "derived parameter" },
    { "x'=x\ninit x=1,5", OC_ERROR_SYNTAX, "m:2:10: “5” is not a name. Write decimals" },
    { "x'=(2·x)", OC_ERROR_SYNTAX, "m:1:6: “·” does not belong" },
    { "x[1..33]'=1", OC_ERROR_LIMIT, "32 variables" },
    { "x'=1\nu[1..999999999999]=1", OC_ERROR_LIMIT, "arrays" },
    { "x'=sum(1,1e9)of(x)", OC_ERROR_LIMIT, "too large" },
    { "par n=1\nN'=1", OC_ERROR_SYNTAX, "already defined" },
    { "x' = 2 * k", OC_ERROR_SYNTAX, "m:1:10: “k” is not defined" },
    { "x'=u\naux u=x", OC_ERROR_SYNTAX, "“u” is not defined" },
    { "x'=shift(x,1)", OC_ERROR_SYNTAX, "does not lead" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    test_assert_refused (cases[i].text, OC_LANGUAGE_XPPAUT, cases[i].code, cases[i].message);
}

static void
test_examples (void)
{
  g_autoptr (GDir) folder = g_dir_open (EXAMPLES, 0, NULL);
  guint n_read = 0;

  if (folder == NULL)
    {
      g_test_skip ("XPPAUT's examples are not installed");
      return;
    }
  for (const char *name; (name = g_dir_read_name (folder)) != NULL;)
    {
      g_autofree char *path = g_build_filename (EXAMPLES, name, NULL);
      g_autoptr (OcModel) model =
          g_str_has_suffix (name, ".ode") ? oc_model_load (path, NULL) : NULL;

      if (model != NULL)
        test_assert_survives_printing (model);
      n_read += model != NULL;
    }
  g_assert_cmpuint (n_read, >=, N_PLAIN_EXAMPLES);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/xppaut/values", test_values);
  g_test_add_func ("/xppaut/maps", test_maps);
  g_test_add_func ("/xppaut/options-and-sets", test_options_and_sets);
  g_test_add_func ("/xppaut/refusals", test_refusals);
  g_test_add_func ("/xppaut/examples", test_examples);
  return g_test_run ();
}
