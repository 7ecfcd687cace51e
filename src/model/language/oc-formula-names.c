/* What a name in a formula means: a call, a variable with its index, or a factor. Where two
 * readings are likely, the answer is a message. */

#include "model/base/oc-names.h"
#include "model/language/oc-formula.h"

#include <glib/gi18n-lib.h>
#include <string.h>

static const OcSyntax *
get_model (const OcParser *self)
{
  return self->syntax->outer != NULL ? self->syntax->outer : self->syntax;
}

static gboolean
is_time (const OcParser *self, const char *name)
{
  const char *time = get_model (self)->time;
  g_autofree char *key = time != NULL ? oc_name_fold (name) : NULL;

  return g_str_equal (name, "t") || (time != NULL && g_str_equal (key, time));
}

static gboolean
is_index (const OcParser *self, const char *name)
{
  const OcSyntax *model = get_model (self);

  return is_time (self, name)
         || (model->kind == OC_MODEL_MAP
             && (g_str_equal (name, "n") || g_strcmp0 (name, model->step) == 0));
}

static gboolean
is_variable (const OcSymbol *symbol)
{
  return symbol != NULL && symbol->kind == OC_SYMBOL_VARIABLE;
}

const OcSymbol *
oc_parser_find (const OcParser *self, const char *name)
{
  const OcSymbol *symbol = oc_syntax_find (self->syntax, self->function, name);
  const char *subscript = strrchr (name, '_');
  g_autofree char *stem = NULL;

  if (symbol != NULL || subscript == NULL || !is_index (self, subscript + 1))
    return symbol;
  stem = g_strndup (name, subscript - name);
  symbol = oc_syntax_find (self->syntax, self->function, stem);
  return is_variable (symbol) ? symbol : NULL;
}

/* Whether the @piece that begins at @from in @name could stand alone. With @any_letter, so could
 * either of the name's first two letters, where variables follow. */
static gboolean
is_factor (const OcParser *self, const char *name, const char *from, const char *piece,
           gboolean any_letter)
{
  const OcSymbol *symbol = oc_parser_find (self, piece);
  gboolean single = *g_utf8_next_char (piece) == '\0';
  gboolean last = g_str_equal (from, piece);

  if (any_letter)
    return is_variable (symbol)
           || (!last && (from == name || from == name + oc_name_measure_letter (name))
               && piece[oc_name_measure_letter (piece)] == '\0'
               && g_unichar_isalpha (g_utf8_get_char (piece)));
  return (symbol != NULL && symbol->kind != OC_SYMBOL_FUNCTION)
         || (last && g_str_equal (piece, "t"))
         || (single && g_unichar_get_script (g_utf8_get_char (piece)) == G_UNICODE_SCRIPT_GREEK);
}

/* "r*x" for "rx", or NULL if the name is no run of other names. */
static char *
split_into_factors (const OcParser *self, const char *name, gboolean any_letter)
{
  gsize length = strlen (name);
  g_autofree gsize *piece_end = g_new0 (gsize, length + 1); /* 0 where no split begins */
  g_autofree char *key = oc_name_fold (name);
  GString *product;

  if (*g_utf8_next_char (key) == '\0' || oc_name_is_step_size (name))
    return NULL;
  for (const char *from = name + length; (from = g_utf8_find_prev_char (name, from)) != NULL;)
    for (const char *to = from; *to != '\0';)
      {
        g_autofree char *piece = NULL;

        to = g_utf8_next_char (to);
        if (*to != '\0' ? piece_end[to - name] == 0 : from == name)
          continue;
        piece = g_strndup (from, to - from);
        if (is_factor (self, name, from, piece, any_letter))
          piece_end[from - name] = to - name;
      }
  if (piece_end[0] == 0)
    return NULL;

  product = g_string_new (NULL);
  for (gsize at = 0; at < length; at = piece_end[at])
    g_string_append_printf (product, "%s%.*s", at > 0 ? "*" : "", (int) (piece_end[at] - at),
                            name + at);
  return g_string_free (product, FALSE);
}

static gboolean
fail_as_product (OcParser *self, const char *name, OcSpan span, const char *product)
{
  return oc_syntax_fail (self->syntax, span,
                         _ ("“%s” may be a product or a new name: write “%s”, or give it a value"),
                         name, product);
}

static void
warn_if_doubtful (OcParser *self, const OcSymbol *symbol)
{
  g_autofree char *product = split_into_factors (self, symbol->name, TRUE);
  const char *subscript = strrchr (symbol->name, '_');
  gsize length = strlen (symbol->name);
  char last = symbol->name[length - 1];
  g_autofree char *stem = last == '2' || last == '3' ? g_strndup (symbol->name, length - 1) : NULL;

  if (subscript != NULL && g_strcmp0 (subscript + 1, get_model (self)->step) == 0)
    oc_syntax_warn (self->syntax, symbol->span,
                    _ ("“%s” has no equation, so it is read as a parameter"), symbol->name);
  else if (stem != NULL && is_variable (oc_parser_find (self, stem)))
    oc_syntax_warn (self->syntax, symbol->span,
                    _ ("“%s” is read as one parameter. For a power, write “%s^%c”"), symbol->name,
                    stem, last);
  else if (product != NULL)
    oc_syntax_warn (self->syntax, symbol->span,
                    _ ("“%s” is read as one parameter. For a product, write “%s”"), symbol->name,
                    product);
}

static void
warn_of_products (OcParser *self)
{
  g_autoptr (GString) names = g_string_new (NULL);

  for (guint i = 0; i < self->products->len; i++)
    g_string_append_printf (names, "%s%s", i > 0 ? ", " : "", (char *) self->products->pdata[i]);
  if (names->len > 0)
    oc_syntax_warn (self->syntax, self->first_product,
                    /* Translators: %s is a list such as "rN, aNP". */
                    _ ("As in print, letters side by side are multiplied: %s. To keep a name "
                       "whole, give it a value"),
                    names->str);
}

gboolean
oc_parser_check_names (OcParser *self)
{
  GPtrArray *symbols = self->syntax->symbols;
  guint n_checked = 0;

  warn_of_products (self);
  if (self->euler.line > 0 && oc_parser_find (self, "e") != NULL)
    return oc_syntax_fail (self->syntax, self->euler,
                           _ ("“e” may be Euler’s number or a parameter: write “exp(…)”, or give "
                              "it a value"));

  /* Past the limit on parameters, the model is about to be refused anyway. */
  for (guint i = 0; i < symbols->len && n_checked <= OC_MAX_PARAMETERS; i++)
    {
      const OcSymbol *symbol = symbols->pdata[i];
      g_autofree char *product = NULL;

      if (!symbol->undeclared)
        continue;
      n_checked++;
      product = split_into_factors (self, symbol->name, FALSE);
      if (product != NULL)
        return fail_as_product (self, symbol->name, symbol->span, product);
      warn_if_doubtful (self, symbol);
    }
  return TRUE;
}

static gboolean
fail_without_brackets (OcParser *self, const OcToken *name)
{
  return oc_syntax_fail (self->syntax, name->span,
                         _ ("“%s” is a function: write its argument in brackets, as in “%s(x)”"),
                         name->text, name->text);
}

/* "sin x" and "sin x cos y", but not "sin 2x" or "ln x/K", where its reach is not clear. */
static gboolean
read_bare_argument (OcParser *self, const OcToken *name, OcExpr *call)
{
  if (call->kind != OC_EXPR_BUILTIN || call->function->arity != 1
      || !(oc_parser_at_factor (self) || self->at->kind == OC_TOKEN_NUMBER))
    return fail_without_brackets (self, name);
  if (!oc_expr_append (call, OC_JOIN_NONE, oc_parser_read_exponent (self)))
    return FALSE;
  if (self->at->kind == OC_TOKEN_NAME && oc_function_find (self->at->text) != NULL)
    return TRUE;
  return !(oc_parser_at_factor (self) || oc_token_is_among (self->at, "*/"))
         || fail_without_brackets (self, name);
}

static OcExpr *
read_call (OcParser *self, const OcToken *name, OcExpr *call)
{
  OcExpr *exponent = NULL;
  OcExpr *power;

  /* sin^2(x), but not sin^-1(x), which some read as the inverse. */
  if (oc_token_is (self->at, "^"))
    {
      guint bracket = oc_token_opens (self->at + 1);
      const OcToken *number = self->at + 1 + bracket;

      if (number->kind == OC_TOKEN_NUMBER && (!bracket || oc_token_closes (number + 1)))
        {
          exponent = oc_syntax_number (self->syntax, number->value, number->span);
          self->at = number + 1 + bracket;
        }
    }
  if (!(oc_token_opens (self->at) ? oc_parser_read_arguments (self, call)
                                  : read_bare_argument (self, name, call))
      || !oc_syntax_check_call (self->syntax, call))
    return NULL;
  if (exponent == NULL)
    return call;
  power = oc_syntax_wrap (self->syntax, OC_EXPR_POWER, call);
  oc_expr_append (power, OC_JOIN_NONE, exponent);
  return power;
}

/* A PDF viewer copies x(t) as "x (t)". But n may be a parameter, as in "x (n - 1)". */
static gboolean
opens_index (const OcParser *self)
{
  const OcToken *name = self->at + 1;

  return name->kind == OC_TOKEN_NAME && oc_parser_find (self, name->text) == NULL
         && (is_time (self, name->text) || oc_token_is_name (name, get_model (self)->step));
}

/* A PDF viewer copies the index of x_{t-1} as "x_t-1", which is also x_t less 1. */
static gboolean
check_flat_index (OcParser *self, const OcToken *name)
{
  const OcToken *sign = self->at;
  OcSpan span;

  if (name->braced || !oc_token_is_among (sign, self->flat_indices ? "+-" : "-") || sign->spaced
      || sign[1].spaced
      || !(oc_token_is_name (sign + 1, "tau") || oc_token_is_name (sign + 1, "τ")
           || (sign[1].value >= 1 && sign[1].value == floor (sign[1].value))))
    return TRUE;

  span = oc_span_join (name->span, sign[1].span);
  if (self->backward || (self->flat_indices && oc_token_is (sign, "-")))
    return oc_syntax_fail (self->syntax, span,
                           /* Translators: The three parts are such as "x_t", "-" and "1". */
                           _ ("“%1$s%2$s%3$s” may be another step or a sum: put the index in "
                              "braces, or write “%1$s %2$s %3$s”"),
                           name->text, sign->text, sign[1].text);
  oc_syntax_warn (self->syntax, span,
                  /* Translators: The three parts are such as "x_t", "-" and "1". */
                  _ ("This is read as “%s %s %s”, not as another step. If that is right, put "
                     "blanks round the sign"),
                  name->text, sign->text, sign[1].text);
  return TRUE;
}

/* Whether "x[i]" or "x[1]" stands at @open. */
static gboolean
holds_foreign_index (const OcParser *self, const OcToken *open)
{
  const OcSymbol *symbol;

  if (!oc_token_is (open, "[") || open->spaced || open[1].kind == OC_TOKEN_SIGN
      || !oc_token_closes (open + 2))
    return FALSE;
  symbol = oc_parser_find (self, open[1].text);
  return symbol == NULL || symbol->undeclared;
}

/* Reads the "[n]", "(t)" or "[n+1]" that may follow a variable; or "[n-1]", in a backward map. */
static OcExpr *
read_index (OcParser *self, OcExpr *use)
{
  const OcToken *open = self->at;
  const char *name = use->symbol->name;
  gboolean is_map = get_model (self)->kind == OC_MODEL_MAP;

  if (!oc_token_opens (open) || (open->spaced && !oc_token_is (open, "[") && !opens_index (self)))
    return use;
  if (open[1].kind == OC_TOKEN_NUMBER && open[1].value == 0 && oc_token_closes (open + 2))
    oc_syntax_fail (self->syntax, oc_span_join (use->span, open[2].span),
                    _ ("A formula cannot use the start of “%s”"), name);
  else if (open[1].kind != OC_TOKEN_NAME || !is_index (self, open[1].text))
    {
      if (holds_foreign_index (self, open))
        oc_syntax_fail (self->syntax, open[1].span,
                        _ ("“%s” is not the step or time of this model. For a product, write a *"),
                        open[1].text);
    }
  else if (oc_token_closes (open + 2))
    {
      use->kind = self->backward ? OC_EXPR_NEXT : OC_EXPR_NAME;
      self->at += 3;
    }
  else if (is_map && oc_token_is (open + 2, self->backward ? "-" : "+") && open[3].value == 1
           && oc_token_closes (open + 4))
    {
      use->kind = self->backward ? OC_EXPR_NAME : OC_EXPR_NEXT;
      self->at += 5;
    }
  else
    oc_syntax_refuse (self->syntax, OC_ERROR_UNSUPPORTED, oc_span_join (use->span, open[2].span),
                      is_map ? _ ("Delays are not supported: add a variable that remembers “%s”. "
                                  "For a product, write a *")
                             : _ ("Delays are not supported. For a product with “%s”, write a *"),
                      name);
  return oc_syntax_has_failed (self->syntax) ? NULL : use;
}

/* Whether the bracket holds what looks like arguments: one name, or a list. */
static gboolean
holds_arguments (const OcToken *open)
{
  return open[1].kind == OC_TOKEN_NAME
         && (oc_token_closes (open + 2) || oc_token_is (open + 2, ","));
}

/* "r(1 - x)" is a product, but "sqr(1 - x)" and "f(x)" are calls of functions that do not exist. */
static gboolean
check_not_called (OcParser *self, const OcToken *name)
{
  const OcToken *open = self->at;
  const OcFunction *near;
  g_autofree char *product = NULL;

  if (!oc_token_opens (open) || open->subscript
      || (oc_name_is_letter (name->text) && !holds_arguments (open)))
    return TRUE;
  near = oc_name_is_letter (name->text) ? NULL : oc_function_find_near (name->text);
  if (near != NULL)
    return oc_syntax_fail (self->syntax, name->span,
                           _ ("There is no function “%s”. Did you mean “%s”?"), name->text,
                           near->name);
  if (!oc_token_is (open, "(") || (open->spaced && !holds_arguments (open)))
    return TRUE;

  product = split_into_factors (self, name->text, FALSE);
  if (product == NULL)
    product = split_into_factors (self, name->text, TRUE);
  if (product != NULL)
    return fail_as_product (self, name->text, name->span, product);
  return oc_syntax_fail (self->syntax, name->span,
                         _ ("There is no function “%s”. Define it, or write a * for a product"),
                         name->text);
}

static OcExpr *
read_exponential (OcParser *self, const OcToken *name)
{
  const OcToken *first = ++self->at;
  OcExpr *exponent = oc_parser_read_exponent (self);

  if (exponent != NULL && oc_parser_at_factor (self) && !oc_token_opens (first))
    {
      oc_syntax_fail (self->syntax, oc_span_join (name->span, self->at->span),
                      _ ("It is not clear how far this exponent reaches: add brackets"));
      return NULL;
    }
  if (self->euler.line == 0)
    {
      self->euler = name->span;
      oc_syntax_warn (self->syntax, name->span,
                      _ ("“e” is read as Euler’s number. Give it a value to make it a parameter"));
    }
  return oc_syntax_builtin (self->syntax, "exp", exponent);
}

/* R and spreadsheets write these words where a number is missing. */
static gboolean
check_not_missing_number (OcParser *self, const OcToken *name)
{
  static const char *const words[] = { "NA", "NaN", "nan", "Inf", "inf", "Infinity", NULL };

  return !g_strv_contains (words, name->text)
         || oc_syntax_fail (self->syntax, name->span,
                            _ ("“%s” is not a finite number. To use it as a name, give it a value"),
                            name->text);
}

/* Time is the number of the step being left, but a backward map counts the one being entered. */
static OcExpr *
new_time (OcParser *self, OcSpan span)
{
  OcExpr *time = oc_syntax_leaf (self->syntax, OC_EXPR_TIME, span);

  if (!self->backward)
    return time;
  time = oc_syntax_wrap (self->syntax, OC_EXPR_SUM, time);
  oc_expr_append (time, OC_JOIN_PLUS, oc_syntax_number (self->syntax, 1, span));
  return time;
}

static OcExpr *
read_unknown (OcParser *self, const OcToken *name)
{
  OcSymbol *parameter;

  if (oc_token_is_name (name, "pi") || oc_token_is_name (name, "π"))
    return oc_syntax_leaf (self->syntax, OC_EXPR_PI, name->span);
  if (is_time (self, name->text))
    return new_time (self, name->span);
  if (oc_token_is_name (name, get_model (self)->step))
    {
      oc_syntax_warn (self->syntax, name->span,
                      _ ("“%s” is read as the number of the step. Give it a value to make it a "
                         "parameter"),
                      name->text);
      return new_time (self, name->span);
    }
  if (!check_not_called (self, name) || !check_not_missing_number (self, name))
    return NULL;
  if (self->syntax->outer != NULL)
    {
      oc_syntax_fail (self->syntax, name->span, _ ("The model has nothing named “%s”"), name->text);
      return NULL;
    }
  parameter = oc_syntax_declare (self->syntax, OC_SYMBOL_PARAMETER, name->text, name->span);
  parameter->undeclared = TRUE;
  return oc_syntax_name (self->syntax, parameter, name->span);
}

static OcExpr *
read_known (OcParser *self, const OcToken *name, const OcSymbol *symbol)
{
  OcExpr *use = oc_syntax_name (self->syntax, symbol, name->span);
  const OcToken *open = self->at;

  if (symbol->kind == OC_SYMBOL_FUNCTION)
    {
      use->kind = OC_EXPR_CALL;
      return read_call (self, name, use);
    }
  if (is_variable (symbol) && oc_syntax_find (self->syntax, self->function, name->text) == NULL)
    {
      /* The index is within the name, as in x_n. */
      use->kind = self->backward ? OC_EXPR_NEXT : OC_EXPR_NAME;
      return check_flat_index (self, name) ? use : NULL;
    }
  if (is_variable (symbol))
    return read_index (self, use);
  if (symbol->undeclared && !check_not_called (self, name))
    return NULL;
  if (oc_token_opens (open) && !open->spaced && open[1].kind == OC_TOKEN_NAME
      && is_index (self, open[1].text) && oc_token_closes (open + 2))
    {
      oc_syntax_fail (self->syntax, oc_span_join (name->span, open[2].span),
                      _ ("“%s” is not a variable or a function. For a product, write a *"),
                      name->text);
      return NULL;
    }
  return use;
}

/* Refuses the traces of a variable that has no equation: "y[n]", "y_{n-1}". */
static gboolean
check_no_index_left (OcParser *self, const OcToken *name)
{
  const OcToken *open = self->at;

  if (open->subscript
      || (oc_token_is (open, "[") && open[1].kind == OC_TOKEN_NAME && is_index (self, open[1].text)
          && oc_token_closes (open + 2)))
    return oc_syntax_fail (self->syntax, name->span,
                           _ ("“%s” has an index, but it is not a variable with an equation"),
                           name->text);
  return TRUE;
}

/* On the right, "dy/dt" would pass for a ratio of two parameters. */
static gboolean
check_no_derivative (OcParser *self, const OcToken *name)
{
  gboolean apart = oc_token_is_name (name, "d") && name[1].kind == OC_TOKEN_NAME;
  const char *variable = apart ? name[1].text : g_utf8_next_char (name->text);
  const OcToken *below = name + 1 + apart;

  if (name->text[0] != 'd' || get_model (self)->kind != OC_MODEL_FLOW)
    return TRUE;
  while (oc_token_is_among (below, "/}{"))
    below++;
  if (below == name + 1 + apart || !oc_token_is_name (below, "dt")
      || !is_variable (oc_parser_find (self, variable)) || oc_parser_find (self, "dt") != NULL)
    return TRUE;
  return oc_syntax_fail (self->syntax, oc_span_join (name->span, below->span),
                         _ ("A formula cannot use the rate of “%s”: give its right-hand side a "
                            "name, and use that"),
                         variable);
}

OcExpr *
oc_parser_read_use (OcParser *self)
{
  const OcToken *name = self->at++;
  const OcSymbol *symbol = oc_parser_find (self, name->text);
  const OcFunction *function = symbol == NULL ? oc_function_find (name->text) : NULL;
  OcExpr *use;

  if (!check_no_derivative (self, name))
    return NULL;
  if (function != NULL)
    {
      use = oc_syntax_leaf (self->syntax, OC_EXPR_BUILTIN, name->span);
      use->function = function;
      return read_call (self, name, use);
    }
  if (oc_token_is_name (name, "e") && (symbol == NULL || symbol->undeclared)
      && oc_token_is (self->at, "^"))
    return read_exponential (self, name);

  use = symbol != NULL ? read_known (self, name, symbol) : read_unknown (self, name);
  return use != NULL && check_no_index_left (self, name) ? use : NULL;
}
