/* The statements of a .model file. Their order does not matter, so the file is gone over in
 * passes: the left-hand sides declare every name before any formula is read. */

#include "model/base/oc-names.h"
#include "model/language/oc-declarations.h"
#include "model/language/oc-model-private.h"
#include "model/language/oc-pasted-values.h"

#include <glib/gi18n-lib.h>
#include <string.h>

/* In the order in which they are read. */
typedef enum
{
  STATEMENT_EQUATION,   /* x[n+1] = ... */
  STATEMENT_DEFINITION, /* a = ..., f(u) = ... */
  STATEMENT_REMARK,     /* a in 0..1 "growth" */
  STATEMENT_START,      /* x(0) = ... */
  STATEMENT_BOUND,      /* x >= 0 */
  STATEMENT_KEYED,      /* title: ... */
} StatementKind;

typedef struct
{
  StatementKind kind;
  const OcToken *first;
  const OcToken *body; /* what follows the left-hand side */
  const OcToken *end;
  const char *name;
  OcModelKind model_kind; /* of an equation */
  const char *step;       /* the letter that counts its steps, or its time */
  OcSymbol *symbol;
} Statement;

/* Matches tokens against a pattern of one character each: N a name, ( and ) any brackets, a digit
 * that number, d the name "d", f the fraction sign, and any other sign itself. Returns the token
 * after the match, or NULL. */
static const OcToken *
match (const OcToken *token, const char *pattern)
{
  for (; token != NULL && *pattern != '\0'; pattern++, token++)
    {
      char sign[2] = { *pattern };
      gboolean same = *pattern == 'N'   ? token->kind == OC_TOKEN_NAME
                      : *pattern == '(' ? oc_token_opens (token)
                      : *pattern == ')' ? oc_token_closes (token)
                      : *pattern == 'd' ? oc_token_is_name (token, "d")
                      : *pattern == 'f' ? oc_token_is (token, "frac")
                      : g_ascii_isdigit (*pattern)
                          ? token->kind == OC_TOKEN_NUMBER && token->value == *pattern - '0'
                          : oc_token_is (token, sign);

      if (!same)
        return NULL;
    }
  return token;
}

/* "dx" or "d x". */
static const OcToken *
match_differential (const OcToken *token, const char **out_name)
{
  if (match (token, "dN") != NULL)
    {
      *out_name = token[1].text;
      return token + 2;
    }
  if (token->kind != OC_TOKEN_NAME || token->text[0] != 'd'
      || !g_unichar_isalpha (g_utf8_get_char (token->text + 1)))
    return NULL;
  *out_name = token->text + 1;
  return token + 1;
}

/* As match(), and also: V the variable, X its differential, T that of time, and ? any "(t)". */
static gboolean
match_flow (Statement *statement, const char *pattern)
{
  const OcToken *token = statement->first;
  const char *name = NULL;
  const char *time = NULL;

  for (; token != NULL && *pattern != '\0'; pattern++)
    if (*pattern == 'X' || *pattern == 'T')
      token = match_differential (token, *pattern == 'X' ? &name : &time);
    else if (*pattern == '?')
      token = match (token, "(N)") != NULL ? match (token, "(N)") : token;
    else
      {
        name = *pattern == 'V' ? token->text : name;
        token = match (token, *pattern == 'V' ? "N" : (char[]){ *pattern, '\0' });
      }
  if (token == NULL || (time != NULL && !oc_name_is_letter (time)))
    return FALSE;
  statement->name = name;
  statement->step = time;
  statement->body = token;
  statement->model_kind = OC_MODEL_FLOW;
  return TRUE;
}

static gboolean
classify_flow (Statement *statement)
{
  static const char *const spellings[] = {
    "V'?=", "X?/T=", "d(V)/T=", "f(X?)(T)=", "d/TV?=", "d/T(V?)=", "f(d)(T)V?=",
  };

  for (guint i = 0; i < G_N_ELEMENTS (spellings); i++)
    if (match_flow (statement, spellings[i]))
      return TRUE;
  return FALSE;
}

static gboolean
classify_map (OcSyntax *syntax, Statement *statement)
{
  const OcToken *first = statement->first;
  const char *subscript = strrchr (first->text, '_');

  statement->model_kind = OC_MODEL_MAP;
  if ((statement->body = match (first, "N(N+1)=")) != NULL)
    {
      statement->step = first[2].text;
      return TRUE;
    }

  /* x_n+1, as a PDF viewer copies it. */
  statement->body = match (first, "N+1=");
  if (statement->body == NULL || subscript == NULL || subscript == first->text
      || !g_ascii_isalpha (subscript[1]))
    return FALSE;
  statement->name = oc_syntax_keep (syntax, first->text, subscript - first->text);
  statement->step = subscript + 1;
  return TRUE;
}

/* What follows "f(u, v) =", or NULL. */
static const OcToken *
match_function (const OcToken *token)
{
  const OcToken *next = match (token, "N(N");

  for (token = next; token != NULL && (next = match (token, ",N")) != NULL;)
    token = next;
  return match (token, ")=");
}

static gboolean
holds_bound (const Statement *statement)
{
  gboolean found = FALSE;

  for (const OcToken *token = statement->first; token < statement->end; token++)
    {
      /* Other languages write an equation with "==" or "<-". */
      if (oc_token_is (token, "=") || oc_token_is (token, "==")
          || (match (token, "<-") != NULL && !token[1].spaced
              && (token[2].spaced || token[2].kind != OC_TOKEN_NUMBER)
              && !oc_token_is_name (token + 2, "pi")))
        return FALSE;
      found |= oc_token_get_comparison (token) != OC_JOIN_NONE;
    }
  return found;
}

static gboolean
is_keyed (const OcToken *first)
{
  return match (first, "N:") != NULL
         || (oc_token_is_name (first, "preset") && first[1].kind == OC_TOKEN_TEXT
             && oc_token_is (first + 2, ":"));
}

static gboolean
classify (OcSyntax *syntax, Statement *statement)
{
  const OcToken *first = statement->first;

  statement->name = first->text;
  if (classify_flow (statement) || classify_map (syntax, statement))
    statement->kind = STATEMENT_EQUATION;
  else if ((statement->body = match (first, "N(0)=")) != NULL)
    statement->kind = STATEMENT_START;
  else if ((statement->body = match (first, "N=")) || (statement->body = match_function (first)))
    statement->kind = STATEMENT_DEFINITION;
  else if (is_keyed (first))
    statement->kind = STATEMENT_KEYED;
  else if (holds_bound (statement))
    statement->kind = STATEMENT_BOUND;
  else if (first->kind == OC_TOKEN_NAME
           && (oc_token_is (first + 1, "in") || first[1].kind == OC_TOKEN_TEXT))
    statement->kind = STATEMENT_REMARK;
  else if (match (first, "N''") != NULL)
    return oc_syntax_refuse (syntax, OC_ERROR_UNSUPPORTED,
                             oc_span_join (first->span, first[2].span),
                             _ ("Write an equation of second order as two of first order: "
                                "x' = v and v' = …"));
  else
    return oc_syntax_fail (syntax, oc_span_join (first->span, statement->end[-1].span),
                           _ ("This is not an equation or a value. Write “x[n+1] = …” for a map, "
                              "“dx/dt = …” for a flow, or “a = 1” for a parameter"));
  return TRUE;
}

/* A comma outside brackets ends a statement too, unless it is within a list. */
static const OcToken *
find_end (const OcToken *first)
{
  gboolean in_list = TRUE;
  const OcToken *token = first;
  guint depth = 0;

  for (; token->kind != OC_TOKEN_END; token++)
    {
      gboolean comma = oc_token_is (token, ",");

      depth += oc_token_opens (token) - oc_token_closes (token);
      in_list &= comma || token->kind == OC_TOKEN_NAME;
      if (comma && depth == 0 && !in_list && !is_keyed (first)
          && !oc_token_is_decimal_comma (token))
        break;
    }
  return token;
}

/* The end of "t > 0" or "n = 0, 1, 2, …", which papers write beside the equations; or NULL. */
static const OcToken *
skip_range_of_time (const OcToken *first)
{
  const OcToken *token = match (first, "N=");

  if (oc_token_is_name (first, "t")
      && (oc_token_is (first + 1, ">") || oc_token_is (first + 1, ">=")))
    token = match (first + 2, "0");
  else
    {
      while (token != NULL && token->kind == OC_TOKEN_NUMBER && oc_token_is (token + 1, ","))
        token += 2;
      token = token != NULL && token > first + 2 && oc_token_is (token, "..") ? token + 1 : NULL;
    }
  return token != NULL && (token->kind == OC_TOKEN_END || oc_token_is (token, ",")) ? token : NULL;
}

static gboolean
split_statements (OcSyntax *syntax, GArray *tokens, GArray *statements)
{
  const OcToken *last = &g_array_index (tokens, OcToken, tokens->len - 1);

  for (const OcToken *first = (const OcToken *) tokens->data; first < last;)
    {
      const OcToken *skipped = skip_range_of_time (first);
      Statement statement = { .first = first, .end = skipped != NULL ? skipped : find_end (first) };

      first = statement.end + 1;
      if (skipped != NULL || statement.first == statement.end
          || oc_token_skip_equation_number (statement.first))
        continue;
      if (!classify (syntax, &statement))
        return FALSE;
      g_array_append_val (statements, statement);
    }
  return TRUE;
}

/* "x_n" for a definition of "x_n" or of "x[n]"; or NULL. */
static char *
dup_indexed_name (const Statement *statement)
{
  const OcToken *first = statement->first;
  const char *subscript = strrchr (first->text, '_');

  if (statement->kind != STATEMENT_DEFINITION)
    return NULL;
  if (match (first, "N(N)=") != NULL && oc_name_is_letter (first[2].text))
    return strchr (first[2].text, '_') ? NULL : g_strconcat (first->text, "_", first[2].text, NULL);
  if (match (first, "N=") != NULL && subscript != NULL && subscript > first->text
      && g_ascii_isalpha (subscript[1]) && subscript[2] == '\0')
    return g_strdup (first->text);
  return NULL;
}

/* The definition of x[n] that an "x[n-1]", "rx_{n-1}" or "x_n-1" at @token looks back to. */
static Statement *
find_looked_back_to (GHashTable *definitions, const Statement *statement, const OcToken *token)
{
  g_autofree char *name = NULL;
  Statement *found = NULL;

  if (match (token, "N-1") != NULL && oc_token_is_name (statement->first, token->text))
    return g_hash_table_lookup (definitions, token->text);
  if (match (token, "N(N-") == NULL)
    return NULL;
  name = g_strconcat (token->text, "_", token[2].text, NULL);
  for (const char *rest = name; *rest != '\0' && found == NULL; rest++)
    found = g_hash_table_lookup (definitions, rest);
  return found;
}

static void
make_backward_equation (OcSyntax *syntax, Statement *statement)
{
  g_autofree char *name = dup_indexed_name (statement);
  const char *subscript = name != NULL ? strrchr (name, '_') : NULL;

  if (subscript == NULL)
    return;
  statement->kind = STATEMENT_EQUATION;
  statement->model_kind = OC_MODEL_MAP;
  statement->name = oc_syntax_keep (syntax, name, subscript - name);
  statement->step = oc_syntax_keep (syntax, subscript + 1, -1);
}

/* "x[n] = … x[n-1] …" has passed for a function, and "x_n = … x_{n-1} …" for a term. In a model
 * with no other equations they make a map. Returns whether they do. */
static gboolean
find_backward_equations (OcSyntax *syntax, Statement *first, Statement *end)
{
  g_autoptr (GHashTable) definitions =
      g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  gboolean found = FALSE;

  for (Statement *statement = first; statement < end; statement++)
    {
      char *name;

      if (statement->kind == STATEMENT_EQUATION)
        return FALSE;
      if ((name = dup_indexed_name (statement)) != NULL)
        g_hash_table_insert (definitions, name, statement);
    }
  for (Statement *statement = first; statement < end; statement++)
    for (const OcToken *token = statement->body;
         statement->kind <= STATEMENT_DEFINITION && token < statement->end; token++)
      {
        Statement *earlier = find_looked_back_to (definitions, statement, token);

        if (earlier == NULL)
          continue;
        make_backward_equation (syntax, statement);
        make_backward_equation (syntax, earlier);
        found = TRUE;
      }
  return found;
}

/* Beside equations that look forward, "x[n] = … x[n-1] …" has no clear place in time. */
static gboolean
check_looks_forward (OcSyntax *syntax, const Statement *statement)
{
  g_autofree char *own = dup_indexed_name (statement);

  for (const OcToken *token = statement->body; own != NULL && token < statement->end; token++)
    if (match (token, "N(N-1)") != NULL)
      {
        g_autofree char *name = g_strconcat (token->text, "_", token[2].text, NULL);

        if (g_str_equal (name, own))
          return oc_syntax_fail (syntax, oc_span_join (token->span, token[5].span),
                                 _ ("Count the steps forwards: write “%1$s[%2$s+1]” on the left, "
                                    "and “%1$s[%2$s]” here"),
                                 token->text, token[2].text);
      }
  return TRUE;
}

static OcSymbol *
declare (OcSyntax *syntax, const Statement *statement, OcSymbolKind kind)
{
  OcSpan span = statement->first->span;

  if (g_str_equal (statement->name, "t"))
    oc_syntax_fail (syntax, span, _ ("“t” is time: choose another name"));
  else if (oc_function_find (statement->name) != NULL || oc_lexer_is_keyword (statement->name))
    oc_syntax_fail (syntax, span, _ ("“%s” belongs to the language: choose another name"),
                    statement->name);
  else
    return oc_syntax_declare (syntax, kind, statement->name, span);
  return NULL;
}

static gboolean
declare_variable (OcSyntax *syntax, Statement *statement)
{
  if (syntax->symbols->len == 0)
    {
      syntax->kind = statement->model_kind;
      syntax->step = syntax->kind == OC_MODEL_MAP ? statement->step : NULL;
    }
  if (syntax->kind != statement->model_kind)
    return oc_syntax_fail (syntax, oc_span_join (statement->first->span, statement->body[-2].span),
                           syntax->kind == OC_MODEL_MAP
                               ? _ ("This is the equation of a flow, but the model is a map")
                               : _ ("This is the equation of a map, but the model is a flow"));
  statement->symbol = declare (syntax, statement, OC_SYMBOL_VARIABLE);
  return statement->symbol != NULL;
}

static OcSymbol *
find_of_kind (OcSyntax *syntax, const char *name, OcSymbolKind kind)
{
  OcSymbol *symbol = oc_syntax_find (syntax, NULL, name);

  return symbol != NULL && symbol->kind == kind ? symbol : NULL;
}

static gboolean
declare_definition (OcSyntax *syntax, Statement *statement)
{
  const OcToken *first = statement->first;
  gboolean is_function = statement->body > first + 2;

  if (find_of_kind (syntax, statement->name, OC_SYMBOL_VARIABLE) != NULL)
    return oc_syntax_fail (syntax, first->span,
                           _ ("“%s” is a variable. To give its start, write “%s(0) = …”"),
                           statement->name, statement->name);
  statement->symbol =
      declare (syntax, statement, is_function ? OC_SYMBOL_FUNCTION : OC_SYMBOL_TERM);
  if (statement->symbol == NULL)
    return FALSE;
  for (const OcToken *name = first + 2; is_function && name < statement->body - 1; name += 2)
    if (!oc_syntax_add_argument (syntax, statement->symbol, name->text, name->span))
      return FALSE;
  return TRUE;
}

static gboolean
declare_names (OcSyntax *syntax, Statement *statement)
{
  switch (statement->kind)
    {
    case STATEMENT_EQUATION:
      return declare_variable (syntax, statement);
    case STATEMENT_DEFINITION:
      return check_looks_forward (syntax, statement) && declare_definition (syntax, statement);
    case STATEMENT_REMARK:
      statement->symbol = oc_syntax_find (syntax, NULL, statement->name);
      if (statement->symbol == NULL)
        statement->symbol = declare (syntax, statement, OC_SYMBOL_PARAMETER);
      statement->body = statement->first + 1;
      return statement->symbol != NULL;
    default:
      return TRUE;
    }
}

/* The τ of dx/dτ. */
static gboolean
declare_time (OcSyntax *syntax, const Statement *statement)
{
  g_autofree char *time = NULL;

  if (statement->kind != STATEMENT_EQUATION || syntax->kind != OC_MODEL_FLOW
      || statement->step == NULL)
    return TRUE;
  time = oc_name_fold (statement->step);
  if (syntax->time == NULL)
    syntax->time = oc_syntax_keep (syntax, time, -1);
  if (g_str_equal (time, syntax->time) && oc_syntax_find (syntax, NULL, time) == NULL)
    return TRUE;
  return oc_syntax_fail (syntax, oc_span_join (statement->first->span, statement->body[-2].span),
                         _ ("“%s” is not the time of this model"), statement->step);
}

static gboolean
check_ended (OcParser *parser, const OcToken *end)
{
  if (oc_token_skip_equation_number (parser->at) != end)
    return parser->at == end || oc_parser_fail_here (parser);
  oc_syntax_warn (
      parser->syntax, oc_span_join (parser->at->span, end[-1].span),
      _ ("This is passed over, as the number of the equation. For a product, write a *"));
  return TRUE;
}

static gboolean
read_definition (OcParser *parser, const Statement *statement)
{
  g_autoptr (GArray) tokens = NULL;
  gboolean read;

  parser->at = statement->body;
  parser->flat_indices |= match (statement->first, "N+1=") != NULL;
  if (statement->symbol->kind == OC_SYMBOL_TERM && !oc_parser_check_pasted_value (parser))
    return FALSE;

  /* The copy runs from the "=", for messages that look back. */
  parser->function = statement->symbol;
  tokens = oc_parser_separate_letters (parser, statement->body - 1, statement->end);
  g_array_append_vals (tokens, &(OcToken){ OC_TOKEN_END, statement->end->span, "" }, 1);
  parser->at = &g_array_index (tokens, OcToken, 1);
  read = oc_parser_read_definition (parser, statement->symbol)
         && check_ended (parser, &g_array_index (tokens, OcToken, tokens->len - 1));
  parser->function = NULL;
  return read;
}

static gboolean
read_statement (OcParser *parser, const Statement *statement)
{
  gboolean read;

  parser->at = statement->kind == STATEMENT_REMARK ? statement->body : statement->first;
  if (statement->kind < STATEMENT_REMARK)
    return read_definition (parser, statement);
  if (statement->kind == STATEMENT_REMARK)
    read = oc_parser_read_remarks (parser, statement->symbol);
  else if (statement->kind == STATEMENT_START)
    read = oc_parser_read_start (parser);
  else if (statement->kind == STATEMENT_BOUND)
    read = oc_parser_read_bound (parser);
  else
    read = oc_parser_read_keyed (parser);
  return read && check_ended (parser, statement->end);
}

static int
compare_kinds (gconstpointer a, gconstpointer b)
{
  return (int) ((const Statement *) a)->kind - (int) ((const Statement *) b)->kind;
}

gboolean
oc_syntax_read_model (OcSyntax *self, const char *text)
{
  g_autoptr (GArray) tokens = oc_lexer_read (self, text);
  g_autoptr (GArray) statements = g_array_new (FALSE, FALSE, sizeof (Statement));
  g_autoptr (GPtrArray) products = g_ptr_array_new ();
  OcParser parser = { .syntax = self, .products = products };

  if (tokens == NULL || !split_statements (self, tokens, statements))
    return FALSE;

  if (statements->len > 0)
    parser.backward =
        find_backward_equations (self, &g_array_index (statements, Statement, 0),
                                 &g_array_index (statements, Statement, statements->len));
  g_array_sort (statements, compare_kinds);
  for (guint i = 0; i < statements->len; i++)
    if (!declare_names (self, &g_array_index (statements, Statement, i)))
      return FALSE;
  for (guint i = 0; i < statements->len; i++)
    if (!declare_time (self, &g_array_index (statements, Statement, i))
        || !read_statement (&parser, &g_array_index (statements, Statement, i)))
      return FALSE;
  return oc_parser_check_names (&parser);
}
