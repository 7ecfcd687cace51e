#include "model/graph/oc-functions.h"

#include "model/base/oc-names.h"

#include <math.h>
#include <string.h>

/* What XPPAUT divides by in place of zero. */
#define XPPAUT_LEAST_DIVISOR 2.23e-15

static OcNodeId
with_constant (OcGraph *graph, OcOp op, OcNodeId a, double b)
{
  return oc_graph_binary (graph, op, a, oc_graph_constant (graph, b));
}

static OcNodeId
build_reciprocal (OcGraph *graph, OcOp op, const OcNodeId *in)
{
  OcNodeId divisor = oc_graph_unary (graph, op, in[0]);

  return oc_graph_binary (graph, OC_OP_DIVIDE, oc_graph_constant (graph, 1), divisor);
}

static OcNodeId
build_ceiling (OcGraph *graph, OcOp op, const OcNodeId *in)
{
  OcNodeId negated = oc_graph_unary (graph, OC_OP_NEGATE, in[0]);

  return oc_graph_unary (graph, OC_OP_NEGATE, oc_graph_unary (graph, op, negated));
}

/* Adding a full half would take the number just below ½ up to 1, and 2⁵² + 1 to 2⁵² + 2. */
static OcNodeId
build_round (OcGraph *graph, OcOp op, const OcNodeId *in)
{
  OcNodeId size = oc_graph_unary (graph, OC_OP_ABS, in[0]);
  OcNodeId raised = with_constant (graph, OC_OP_ADD, size, nextafter (0.5, 0));
  OcNodeId whole = oc_graph_unary (graph, op, raised);

  return oc_graph_binary (graph, OC_OP_MULTIPLY, oc_graph_unary (graph, OC_OP_SIGN, in[0]), whole);
}

static OcNodeId
build_heaviside (OcGraph *graph, OcOp op, const OcNodeId *in)
{
  return oc_graph_binary (graph, op, oc_graph_constant (graph, 0), in[0]);
}

static OcNodeId
build_modulo (OcGraph *graph, OcOp op, const OcNodeId *in)
{
  OcNodeId ratio = oc_graph_binary (graph, OC_OP_DIVIDE, in[0], in[1]);
  OcNodeId quotient = oc_graph_unary (graph, OC_OP_FLOOR, ratio);
  OcNodeId multiple = oc_graph_binary (graph, OC_OP_MULTIPLY, in[1], quotient);
  OcNodeId rest = oc_graph_binary (graph, OC_OP_SUBTRACT, in[0], multiple);

  return oc_graph_operation (graph, op, (OcNodeId[]){ rest, in[0], in[1] });
}

/* C's remainder, plus the divisor b if that is negative. This is mod (a, |b|), except that it is
 * lower by 2|b| where a and b are negative and b does not divide a. */
static OcNodeId
build_xppaut_modulo (OcGraph *graph, OcOp op, const OcNodeId *in)
{
  OcNodeId size = oc_graph_unary (graph, OC_OP_ABS, in[1]);
  OcNodeId rest = build_modulo (graph, op, (OcNodeId[]){ in[0], size });
  OcNodeId twice = with_constant (graph, OC_OP_MULTIPLY, size, 2);
  OcNodeId lowered = oc_graph_binary (graph, OC_OP_SUBTRACT, rest, twice);
  OcNodeId result = oc_graph_select (graph, rest, lowered, rest);

  for (guint k = 0; k < 2; k++)
    result = oc_graph_select (graph, with_constant (graph, OC_OP_LESS, in[k], 0), result, rest);
  return result;
}

static OcNodeId
build_nonzero (OcGraph *graph, OcOp op, const OcNodeId *in)
{
  return oc_graph_select (graph, in[0], in[0], oc_graph_constant (graph, XPPAUT_LEAST_DIVISOR));
}

static const OcFunction functions[] = {
  { "sqrt", 1, OC_OP_SQRT },
  { "exp", 1, OC_OP_EXP },
  { "log", 1, OC_OP_LOG },
  { "ln", 1, OC_OP_LOG },
  { "log10", 1, OC_OP_LOG10 },
  { "log2", 1, OC_OP_LOG2 },
  { "cbrt", 1, OC_OP_CBRT },
  { "pow", 2, OC_OP_POWER },
  { "sin", 1, OC_OP_SIN },
  { "cos", 1, OC_OP_COS },
  { "tan", 1, OC_OP_TAN },
  { "csc", 1, OC_OP_SIN, build_reciprocal },
  { "sec", 1, OC_OP_COS, build_reciprocal },
  { "cot", 1, OC_OP_TAN, build_reciprocal },
  { "asin", 1, OC_OP_ASIN },
  { "acos", 1, OC_OP_ACOS },
  { "atan", 1, OC_OP_ATAN },
  { "arcsin", 1, OC_OP_ASIN },
  { "arccos", 1, OC_OP_ACOS },
  { "arctan", 1, OC_OP_ATAN },
  { "atan2", 2, OC_OP_ATAN2 },
  { "sinh", 1, OC_OP_SINH },
  { "cosh", 1, OC_OP_COSH },
  { "tanh", 1, OC_OP_TANH },
  { "csch", 1, OC_OP_SINH, build_reciprocal },
  { "sech", 1, OC_OP_COSH, build_reciprocal },
  { "coth", 1, OC_OP_TANH, build_reciprocal },
  { "asinh", 1, OC_OP_ASINH },
  { "acosh", 1, OC_OP_ACOSH },
  { "atanh", 1, OC_OP_ATANH },
  { "arcsinh", 1, OC_OP_ASINH },
  { "arccosh", 1, OC_OP_ACOSH },
  { "arctanh", 1, OC_OP_ATANH },
  { "abs", 1, OC_OP_ABS },
  { "sign", 1, OC_OP_SIGN },
  { "sgn", 1, OC_OP_SIGN },
  { "floor", 1, OC_OP_FLOOR },
  { "ceil", 1, OC_OP_FLOOR, build_ceiling },
  { "round", 1, OC_OP_FLOOR, build_round },
  { "heaviside", 1, OC_OP_LESS_EQUAL, build_heaviside },
  { "heav", 1, OC_OP_LESS_EQUAL, build_heaviside },
  { "min", 2, OC_OP_MIN },
  { "max", 2, OC_OP_MAX },
  { "mod", 2, OC_OP_REMAINDER, build_modulo },
  { "erf", 1, OC_OP_ERF },
  { "erfc", 1, OC_OP_ERFC },
  { "Gamma", 1, OC_OP_GAMMA },
  { "lgamma", 1, OC_OP_LGAMMA },
  { "besselj", 2, OC_OP_BESSEL_J },
  { "bessely", 2, OC_OP_BESSEL_Y },
  { "besseli", 2, OC_OP_BESSEL_I },
  { "xppmod", 2, OC_OP_REMAINDER, build_xppaut_modulo },
  { "nonzero", 1, OC_OP_SELECT, build_nonzero },
};

const OcFunction *
oc_function_find (const char *name)
{
  for (guint i = 0; i < G_N_ELEMENTS (functions); i++)
    if (functions[i].name[0] == name[0] && g_str_equal (functions[i].name, name))
      return &functions[i];
  return NULL;
}

const OcFunction *
oc_function_find_near (const char *name)
{
  g_autofree char *lower = g_ascii_strdown (name, -1);
  const OcFunction *found = oc_function_find (lower);

  for (guint i = 0; found == NULL && strlen (name) > 2 && i < G_N_ELEMENTS (functions); i++)
    if (oc_name_is_near (name, functions[i].name))
      found = &functions[i];
  return found;
}

OcNodeId
oc_function_apply (const OcFunction *self, OcGraph *graph, const OcNodeId *arguments)
{
  if (self->build != NULL)
    return self->build (graph, self->op, arguments);
  return oc_graph_operation (graph, self->op, arguments);
}
