/* XPPAUT's formulas. Blanks are dropped first. Every level groups from the left, and comparisons
 * bind as tightly as powers. Sums and shifts are written out here. */

#include "model/xppaut/oc-ode-private.h"

#include <glib/gi18n-lib.h>
#include <string.h>

typedef struct
{
  OcOdeScope *scope;
  OcSyntax *syntax;
  const OcSymbol *function;
  guint line;
  const char *text;     /* without blanks */
  const guint *columns; /* of each of its characters, and of its end */
  const char *at;
  guint depth;
  double index;            /* i' of the innermost sum; NaN outside any */
  gboolean index_is_spent; /* an inner sum has changed it */
} Parser;

/* XPPAUT's name, and ours. */
static const char *const functions[][2] = {
  { "sin", "sin" },   { "cos", "cos" },         { "tan", "tan" },         { "asin", "asin" },
  { "acos", "acos" }, { "atan", "atan" },       { "atan2", "atan2" },     { "sinh", "sinh" },
  { "cosh", "cosh" }, { "tanh", "tanh" },       { "exp", "exp" },         { "sqrt", "sqrt" },
  { "abs", "abs" },   { "ln", "ln" },           { "log", "ln" },          { "log10", "log10" },
  { "erf", "erf" },   { "erfc", "erfc" },       { "lgamma", "lgamma" },   { "min", "min" },
  { "max", "max" },   { "besselj", "besselj" }, { "bessely", "bessely" }, { "heav", "heav" },
  { "sign", "sign" }, { "flr", "floor" },       { "mod", "xppmod" },      { "besseli", "besseli" },
};

static const char *const refused[][2] = {
  { "delay", N_ ("Delays (“%s”) are not supported") },
  { "del_shft", N_ ("Delays (“%s”) are not supported") },
  { "ran", N_ ("Noise (“%s”) is not supported") },
  { "normal", N_ ("Noise (“%s”) is not supported") },
  { "poisson", N_ ("Noise (“%s”) is not supported") },
};

static OcExpr *read_sum (Parser *self);

static const char *
look_up (const char *const table[][2], guint length, const char *name)
{
  for (guint i = 0; i < length; i++)
    if (g_ascii_strcasecmp (table[i][0], name) == 0)
      return table[i][1];
  return NULL;
}

gboolean
oc_ode_is_reserved (const char *name)
{
  static const char *const words[] = { "t", "pi", "if", "then", "else", "not", NULL };
  g_autofree char *lower = g_ascii_strdown (name, -1);

  return g_strv_contains (words, lower) || look_up (functions, G_N_ELEMENTS (functions), name);
}

static OcSpan
span_from (const Parser *self, const char *start)
{
  guint first = self->columns[start - self->text];
  guint last = self->at > start ? self->columns[self->at - 1 - self->text] : first;

  return (OcSpan){ self->line, first, last - first + 1 };
}

static gboolean
accept (Parser *self, const char *word)
{
  if (g_ascii_strncasecmp (self->at, word, strlen (word)) != 0)
    return FALSE;
  self->at += strlen (word);
  return TRUE;
}

static OcExpr *
fail_here (Parser *self)
{
  OcSpan span = span_from (self, self->at);
  g_autofree char *shown = g_strndup (self->at, g_utf8_next_char (self->at) - self->at);

  if (*self->at == '\0')
    oc_syntax_fail (self->syntax, span, _ ("The formula ends too soon"));
  else
    oc_syntax_fail (self->syntax, span, _ ("“%s” does not belong here"), shown);
  return NULL;
}

static gboolean
expect (Parser *self, const char *word)
{
  if (accept (self, word))
    return TRUE;
  if ((guchar) *self->at > 0x7f)
    fail_here (self);
  else
    oc_syntax_fail (self->syntax, span_from (self, self->at), _ ("“%s” is missing here"), word);
  return FALSE;
}

/* @opening, a formula and a closing bracket. */
static OcExpr *
read_group (Parser *self, const char *opening)
{
  OcExpr *expr = expect (self, opening) ? read_sum (self) : NULL;

  return expr != NULL && expect (self, ")") ? expr : NULL;
}

static OcExpr *
read_call (Parser *self, OcExpr *call)
{
  if (!expect (self, "("))
    return NULL;
  do
    if (!oc_expr_append (call, OC_JOIN_NONE, read_sum (self)))
      return NULL;
  while (accept (self, ","));
  return expect (self, ")") && oc_syntax_check_call (self->syntax, call) ? call : NULL;
}

static OcExpr *
read_if (Parser *self)
{
  OcExpr *expr = oc_syntax_wrap (self->syntax, OC_EXPR_IF, read_group (self, "("));

  if (expr != NULL && oc_expr_append (expr, OC_JOIN_NONE, read_group (self, "then("))
      && oc_expr_append (expr, OC_JOIN_NONE, read_group (self, "else(")))
    return expr;
  return NULL;
}

/* Whether it is the same all along an orbit. A warning goes to @use. */
static gboolean
is_steady (Parser *self, const OcExpr *expr, OcSpan use, guint depth)
{
  if (!oc_syntax_check_nesting (self->syntax, depth, use)
      || !oc_syntax_check_size (self->syntax, ++self->scope->n_followed, use))
    return FALSE;
  if (expr->kind == OC_EXPR_NAME && expr->symbol->kind == OC_SYMBOL_PARAMETER)
    {
      oc_syntax_warn (self->syntax, use,
                      _ ("This sum or shift is written out once. It does not follow the slider of "
                         "“%s”"),
                      expr->symbol->name);
      return TRUE;
    }
  if (expr->kind == OC_EXPR_NAME && expr->symbol->kind == OC_SYMBOL_TERM)
    return expr->symbol->formula != NULL && is_steady (self, expr->symbol->formula, use, depth + 1);
  if (expr->kind == OC_EXPR_NAME)
    return expr->symbol->kind == OC_SYMBOL_CONSTANT;
  for (const OcExpr *operand = expr->first; operand != NULL; operand = operand->next)
    if (!is_steady (self, operand, use, depth + 1))
      return FALSE;
  return expr->kind != OC_EXPR_TIME && expr->kind != OC_EXPR_CALL;
}

/* Reads a formula and @closing, and truncates as XPPAUT does. */
static gboolean
read_whole_number (Parser *self, const char *closing, gint64 *out_value)
{
  OcExpr *expr = read_sum (self);
  double value;

  if (expr == NULL || !expect (self, closing))
    return FALSE;
  if (!is_steady (self, expr, expr->span, 0))
    return oc_syntax_refuse (self->syntax, OC_ERROR_UNSUPPORTED, expr->span,
                             _ ("A sum or a shift may depend on numbers and parameters only"));
  if (!oc_lowering_evaluate (self->scope->values, expr, &value))
    return FALSE;
  *out_value = (gint64) CLAMP (value, G_MININT32, G_MAXINT32);
  return TRUE;
}

/* sum(first, last)of(formula) */
static OcExpr *
read_series (Parser *self, OcSpan span)
{
  OcExpr *sum = oc_syntax_leaf (self->syntax, OC_EXPR_SUM, span);
  gboolean is_inner = !isnan (self->index);
  const char *body;
  gint64 first = 0;
  gint64 last = 0;

  if (!read_whole_number (self, ",", &first) || !read_whole_number (self, ")", &last))
    return NULL;
  body = self->at;

  /* An empty sum is still read once, to find its end. */
  for (gint64 i = first; i <= MAX (first, last); i++)
    {
      self->at = body;
      self->index = i;
      self->index_is_spent = FALSE;
      if (!oc_expr_append (sum, i == first ? OC_JOIN_NONE : OC_JOIN_PLUS, read_group (self, "of(")))
        return NULL;
    }
  self->index = is_inner ? self->index : NAN;
  self->index_is_spent = TRUE;
  if (last < first)
    return oc_syntax_number (self->syntax, 0, span);
  return last == first ? sum->first : sum;
}

/* shift(name, places) */
static OcExpr *
read_shift (Parser *self, OcSpan span)
{
  OcExpr *name = read_sum (self);
  GPtrArray *row;
  gint64 place = 0;

  if (name == NULL || !expect (self, ",") || !read_whole_number (self, ")", &place))
    return NULL;
  if (name->kind == OC_EXPR_NAME && name->symbol->kind != OC_SYMBOL_ARGUMENT)
    {
      guint index = name->symbol->index;

      row = self->scope->quantities;
      if (index >= row->len || row->pdata[index] != name->symbol)
        row = self->scope->parameters;
      place += index;
      if (place >= 0 && place < row->len)
        return oc_syntax_name (self->syntax, row->pdata[place], span);
    }
  oc_syntax_fail (self->syntax, span, _ ("This shift does not lead to a quantity of the model"));
  return NULL;
}

static OcExpr *
read_builtin (Parser *self, const char *name, OcSpan span)
{
  const char *function = look_up (functions, G_N_ELEMENTS (functions), name);
  const char *refusal = look_up (refused, G_N_ELEMENTS (refused), name);
  OcExpr *call;

  if (function == NULL)
    {
      if (refusal != NULL)
        oc_syntax_refuse (self->syntax, OC_ERROR_UNSUPPORTED, span, _ (refusal), name);
      else
        oc_syntax_fail (self->syntax, span, _ ("“%s” is not defined"), name);
      return NULL;
    }
  call = oc_syntax_leaf (self->syntax, OC_EXPR_BUILTIN, span);
  call->function = oc_function_find (function);
  if (read_call (self, call) == NULL)
    return NULL;

  /* The two agree for a positive divisor, and this one reads better. */
  if (g_str_equal (function, "xppmod") && call->last->kind == OC_EXPR_NUMBER)
    call->function = oc_function_find ("mod");
  return call;
}

static const OcSymbol *
peek_symbol (const Parser *self)
{
  g_autofree char *name = g_strndup (self->at, oc_ode_measure_name (self->at));

  return oc_ode_find_symbol (self->syntax, self->function, name);
}

static OcExpr *
read_name (Parser *self)
{
  const char *start = self->at;
  g_autofree char *written = g_strndup (start, oc_ode_measure_name (start));
  g_autofree char *name = g_ascii_strdown (written, -1);
  const OcSymbol *symbol = peek_symbol (self);
  OcSpan span;
  OcExpr *use;

  self->at += strlen (name);
  span = span_from (self, start);
  if (g_str_equal (name, "i") && !isnan (self->index) && accept (self, "'"))
    {
      /* XPPAUT has one i' for all sums. */
      if (self->index_is_spent)
        oc_syntax_warn (self->syntax, span,
                        _ ("As in XPPAUT, this is the last index of the inner sum before it"));
      return oc_syntax_number (self->syntax, self->index, span);
    }
  if (g_str_equal (name, "sum") && accept (self, "("))
    return read_series (self, span);
  if (g_str_equal (name, "shift") && accept (self, "("))
    return read_shift (self, span);
  if (g_str_equal (name, "if"))
    return read_if (self);
  if (symbol == NULL && (g_str_equal (name, "t") || g_str_equal (name, "pi")))
    return oc_syntax_leaf (self->syntax, name[0] == 't' ? OC_EXPR_TIME : OC_EXPR_PI, span);
  if (symbol == NULL)
    return read_builtin (self, written, span);

  use = oc_syntax_name (self->syntax, symbol, span);
  if (symbol->kind != OC_SYMBOL_FUNCTION)
    return use;
  use->kind = OC_EXPR_CALL;
  return read_call (self, use);
}

static OcExpr *
read_number (Parser *self)
{
  const char *start = self->at;
  char *end;
  double value = g_ascii_strtod (start, &end);

  /* strtod would go on through hexadecimal. */
  if (end == start || strspn (start, "0123456789.eE+-") < (gsize) (end - start))
    return fail_here (self);
  self->at = end;
  if (isfinite (value))
    return oc_syntax_number (self->syntax, value, span_from (self, start));
  oc_syntax_fail (self->syntax, span_from (self, start), _ ("This number is too large"));
  return NULL;
}

static OcExpr *
read_primary (Parser *self)
{
  if (!oc_syntax_check_size (self->syntax, self->syntax->memory->len, span_from (self, self->at)))
    return NULL;
  if (*self->at == '(')
    return read_group (self, "(");
  if ((g_ascii_isdigit (*self->at) || *self->at == '.') && peek_symbol (self) == NULL)
    return read_number (self);
  return oc_ode_measure_name (self->at) > 0 ? read_name (self) : fail_here (self);
}

/* As blanks are dropped, "not x" arrives as "notx". */
static gboolean
accept_not (Parser *self)
{
  const char *start = self->at;

  if (g_ascii_strncasecmp (start, "not", 3) != 0 || peek_symbol (self) != NULL)
    return FALSE;
  self->at += strlen ("not");
  if (g_ascii_isalpha (*self->at) && peek_symbol (self) == NULL
      && self->at[oc_ode_measure_name (self->at)] != '(')
    self->at = start; /* an unknown name, such as "notch" */
  return self->at > start;
}

/* Any signs, and then what @read reads. */
static OcExpr *
read_signed (Parser *self, OcExpr *(*read) (Parser *self))
{
  gboolean negative = FALSE;
  gboolean inverted;
  OcExpr *expr;

  for (; *self->at == '-' || *self->at == '+'; self->at++)
    negative ^= *self->at == '-';
  inverted = accept_not (self);
  expr = read (self);
  if (inverted)
    expr = oc_syntax_wrap (self->syntax, OC_EXPR_NOT, expr);
  return negative ? oc_syntax_wrap (self->syntax, OC_EXPR_NEGATION, expr) : expr;
}

/* "@left @join @right". With @extend, @left is a chain of that kind already. */
static OcExpr *
combine (Parser *self, OcExprKind kind, gboolean extend, OcExpr *left, OcJoin join, OcExpr *right)
{
  OcExpr *chain = extend ? left : oc_syntax_wrap (self->syntax, kind, left);

  if (oc_expr_append (chain, join, right)
      && oc_syntax_check_nesting (self->syntax, chain->height, right->span))
    return chain;
  return NULL;
}

/* From the last, so that "<=" comes before "<". */
static OcJoin
accept_comparison (Parser *self)
{
  for (OcJoin join = OC_JOIN_UNEQUAL; join >= OC_JOIN_LESS; join--)
    if (accept (self, oc_join_signs[join]))
      return join;
  return OC_JOIN_NONE;
}

static gboolean
is_arithmetic (char c)
{
  return c != '\0' && strchr ("+-*/^", c) != NULL;
}

static OcExpr *
read_power (Parser *self)
{
  const char *start = self->at;
  OcExpr *expr = read_primary (self);

  for (guint count = 0; expr != NULL; count++)
    {
      const char *sign = self->at;
      OcJoin join = accept_comparison (self);

      if (join == OC_JOIN_NONE && !accept (self, "^") && !accept (self, "**"))
        break;
      expr = combine (self, join == OC_JOIN_NONE ? OC_EXPR_POWER : OC_EXPR_COMPARISON, FALSE, expr,
                      join, read_signed (self, read_primary));
      if (join == OC_JOIN_NONE && count > 0)
        oc_syntax_warn (self->syntax, span_from (self, sign),
                        _ ("As in XPPAUT, powers group from the left: a^b^c is (a^b)^c"));
      if (join != OC_JOIN_NONE
          && (is_arithmetic (*self->at) || (start > self->text && is_arithmetic (start[-1]))))
        oc_syntax_warn (self->syntax, span_from (self, sign),
                        _ ("As in XPPAUT, this comparison is made first: x>a+b is (x>a)+b"));
    }
  return expr;
}

/* -a*b has the same value as -(a*b), which needs no brackets in print. */
static OcExpr *
lift_sign (Parser *self, OcExpr *product)
{
  OcExpr *negation = product->first;

  if (negation->kind != OC_EXPR_NEGATION)
    return product;
  product->first = negation->first;
  product->first->next = negation->next;
  return oc_syntax_wrap (self->syntax, OC_EXPR_NEGATION, product);
}

static OcExpr *
read_product (Parser *self)
{
  OcExpr *expr = read_signed (self, read_power);
  char previous = '\0';

  while (expr != NULL && (*self->at == '*' || *self->at == '/' || *self->at == '&'))
    {
      char sign = *self->at++;
      OcJoin join = sign == '&' ? OC_JOIN_AND : sign == '*' ? OC_JOIN_TIMES : OC_JOIN_OVER;

      expr = combine (self, sign == '&' ? OC_EXPR_AND : OC_EXPR_PRODUCT,
                      previous != '\0' && (previous == '&') == (sign == '&'), expr, join,
                      read_signed (self, read_power));
      previous = sign;
    }
  return expr != NULL && (previous == '*' || previous == '/') ? lift_sign (self, expr) : expr;
}

static OcExpr *
read_sum (Parser *self)
{
  OcExpr *expr = NULL;
  char previous = '\0';

  if (oc_syntax_check_nesting (self->syntax, ++self->depth, span_from (self, self->at)))
    expr = read_product (self);
  while (expr != NULL && (*self->at == '+' || *self->at == '-' || *self->at == '|'))
    {
      char sign = *self->at++;
      OcJoin join = sign == '|' ? OC_JOIN_OR : sign == '+' ? OC_JOIN_PLUS : OC_JOIN_MINUS;

      expr = combine (self, sign == '|' ? OC_EXPR_OR : OC_EXPR_SUM,
                      previous != '\0' && (previous == '|') == (sign == '|'), expr, join,
                      read_product (self));
      previous = sign;
    }
  self->depth--;
  return expr;
}

OcExpr *
oc_ode_read_formula (OcOdeScope *scope, const OcOdeLine *line, const char *from,
                     const OcSymbol *function)
{
  gsize length = strcspn (from, "#");
  g_autofree char *text = g_malloc0 (length + 1);
  g_autofree guint *columns = g_new0 (guint, length + 1);
  Parser parser = { scope, scope->syntax, function, line->number, text, columns, text, 0, NAN };
  gsize count = 0;
  OcExpr *expr;

  columns[0] = from - line->text;
  for (const char *at = from; at < from + length; at++)
    if (!g_ascii_isspace (*at))
      {
        text[count] = *at;
        columns[count] = columns[count + 1] = at - line->text + 1;
        count++;
      }
  expr = read_sum (&parser);
  return expr == NULL || *parser.at == '\0' ? expr : fail_here (&parser);
}
