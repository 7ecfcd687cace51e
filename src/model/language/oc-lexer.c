#include "model/language/oc-lexer.h"

#include "model/base/oc-names.h"
#include "model/language/oc-glyphs.h"

#include <glib/gi18n-lib.h>
#include <string.h>

typedef struct
{
  OcSyntax *syntax;
  GArray *tokens;
  guint line;
  const char *line_end;
  const OcGlyph *at;
  gboolean spaced;
} Lexer;

static const char *const keywords[] = { "if", "then", "else", "and", "or", "not", "in", NULL };
static const char *const text_keys[] = { "title", "source", "hint", NULL };

/* As typed, and as the parser knows it; the longer first. */
static const char *const signs[][2] = {
  { "\\frac ", "frac" }, { "**", "^" }, { "<=", "<=" },  { ">=", ">=" },  { "==", "==" },
  { "!=", "!=" },        { ":=", "=" }, { "&&", "and" }, { "...", ".." }, { "..", ".." },
  { "+", "+" },          { "-", "-" },  { "*", "*" },    { "/", "/" },    { "^", "^" },
  { "<", "<" },          { ">", ">" },  { "=", "=" },    { "(", "(" },    { ")", ")" },
  { "[", "[" },          { "]", "]" },  { "{", "{" },    { "}", "}" },    { ",", "," },
  { ";", ";" },          { ":", ":" },  { "?", "?" },    { "'", "'" },    { "|", "|" },
  { "√", "√" },
};

gboolean
oc_lexer_is_keyword (const char *name)
{
  return g_strv_contains (keywords, name);
}

static OcSpan
span_from (const Lexer *self, const OcGlyph *start)
{
  return (OcSpan){ self->line, start->column,
                   self->at > start ? self->at[-1].column - start->column + 1 : 1 };
}

static OcToken *
add_token (Lexer *self, OcTokenKind kind, const OcGlyph *start, const char *text)
{
  OcToken token = { kind, span_from (self, start), text, 0, self->spaced };

  self->spaced = FALSE;
  g_array_append_val (self->tokens, token);
  return &g_array_index (self->tokens, OcToken, self->tokens->len - 1);
}

static gboolean
is_digit (gunichar c)
{
  return c >= '0' && c <= '9';
}

static gboolean
is_name_part (gunichar c)
{
  return g_unichar_isalpha (c) || is_digit (c);
}

static gboolean
skip (Lexer *self, const char *text)
{
  return oc_glyphs_skip (&self->at, text);
}

static const OcGlyph *
skip_blanks (const OcGlyph *at)
{
  while (g_unichar_isspace (at->c))
    at++;
  return at;
}

static void
skip_digits (Lexer *self)
{
  while (is_digit (self->at->c))
    self->at++;
}

/* British journals print 1.5 as "1·5". But "2·10^3" is a product. */
static gboolean
at_raised_point (const OcGlyph *at)
{
  const OcGlyph *next = at + 1;

  return at->c == '*' && g_str_has_prefix (at->source, "·") && is_digit (next->c)
         && !oc_glyphs_skip (&next, "10^");
}

static void
read_number (Lexer *self)
{
  const OcGlyph *start = self->at;
  g_autoptr (GString) text = g_string_new (NULL);
  OcToken *token;

  skip_digits (self);
  if (self->at[0].c == '.' && self->at[1].c != '.')
    {
      self->at++;
      skip_digits (self);
    }
  if (self->at->c == 'e' || self->at->c == 'E')
    {
      const OcGlyph *digits = self->at + 1 + (self->at[1].c == '-' || self->at[1].c == '+');

      if (is_digit (digits->c))
        {
          self->at = digits;
          skip_digits (self);
        }
    }
  for (const OcGlyph *glyph = start; glyph < self->at; glyph++)
    g_string_append_c (text, glyph->c);

  token = add_token (self, OC_TOKEN_NUMBER, start, oc_syntax_keep (self->syntax, text->str, -1));
  token->value = g_ascii_strtod (text->str, NULL);
  if (!isfinite (token->value))
    oc_syntax_fail (self->syntax, token->span, _ ("This number is too large"));
  else if (at_raised_point (self->at))
    oc_syntax_fail (self->syntax, span_from (self, self->at),
                    _ ("This dot may be a decimal point or a product: write “.” or “*”"));
}

static void
append_subscript (GString *name, const OcGlyph *first, const OcGlyph *end)
{
  g_string_append_c (name, '_');
  for (const OcGlyph *glyph = first; glyph < end; glyph++)
    if (glyph->c != '\\' && glyph->c != ' ')
      g_string_append_unichar (name, glyph->c == ',' ? '_' : glyph->c);
}

/* Takes "_{max}" and "_{1,2}" into the name, and the "1" of "_{1,n+1}". Returns whether an index
 * such as "n+1" is left for the parser, after the present glyph. */
static gboolean
read_bracketed_subscript (Lexer *self, GString *name)
{
  const OcGlyph *first = self->at + 2;
  const OcGlyph *comma = NULL;
  const OcGlyph *end = first;

  for (; is_name_part (end->c) || end->c == '\\' || end->c == ',' || (comma && end->c == ' ');
       end++)
    comma = end->c == ',' ? end : comma;
  if (end > first && end->c == (self->at[1].c == '{' ? '}' : ')'))
    {
      append_subscript (name, first, end);
      self->at = end + 1;
      return FALSE;
    }
  if (comma != NULL)
    append_subscript (name, first, comma);
  self->at = comma != NULL ? comma : self->at + 1;
  return TRUE;
}

static gboolean
at_bracketed_subscript (const Lexer *self)
{
  return self->at[0].c == '_' && (self->at[1].c == '{' || self->at[1].c == '(');
}

static gboolean
at_more_of_name (const Lexer *self)
{
  const OcGlyph *at = self->at;

  if (at->c == '_')
    return !at_bracketed_subscript (self);
  return is_name_part (at->c) && (at->upright == at[-1].upright || at[-1].c == '_');
}

/* Returns whether it holds a prime, as ẋ₁ does. */
static gboolean
read_word (Lexer *self, GString *name)
{
  gboolean primed = FALSE;
  const OcGlyph *next;

  do
    {
      g_string_append_unichar (name, self->at++->c);
      if (self->at[0].c == '\'' && self->at[1].c == '_')
        primed = skip (self, "'");
      else if (self->at[-1].c == '_' && self->at[0].c == '\\' && g_unichar_isalpha (self->at[1].c))
        self->at++;
    }
  while (at_more_of_name (self));

  next = skip_blanks (self->at);
  if ((g_str_equal (name->str, "Delta") || g_str_equal (name->str, "Δ")) && next->c == 't'
      && !is_name_part (next[1].c))
    {
      g_string_assign (name, "Δt");
      self->at = next + 1;
    }
  return primed;
}

static void
check_name (Lexer *self, const OcToken *name, gboolean is_command)
{
  if (g_utf8_strlen (name->text, -1) > OC_MAX_NAME_LENGTH)
    oc_syntax_refuse (self->syntax, OC_ERROR_LIMIT, name->span,
                      _ ("A name may have %d characters at most"), OC_MAX_NAME_LENGTH);
  else if (is_command && !oc_name_is_letter (name->text) && !oc_name_is_step_size (name->text)
           && oc_function_find (name->text) == NULL)
    oc_syntax_fail (self->syntax, name->span, _ ("LaTeX’s “\\%s” has no meaning in a model"),
                    name->text);
  else if (is_command && g_str_equal (name->text, "sqrt") && self->at->c == '[')
    oc_syntax_fail (self->syntax, name->span, _ ("Write this root as a power, as in x^(1/3)"));
}

static void
read_name (Lexer *self)
{
  const OcGlyph *start = self->at;
  g_autoptr (GString) name = g_string_new (NULL);
  gboolean is_command = skip (self, "\\");
  gboolean primed = read_word (self, name);
  gsize bare_length = name->len;
  gboolean curly = at_bracketed_subscript (self) && self->at[1].c == '{';
  gboolean index_follows = at_bracketed_subscript (self) && read_bracketed_subscript (self, name);
  OcToken *token;

  if ((is_command || curly)
      && (g_str_equal (name->str, "log_10") || g_str_equal (name->str, "log_2")))
    g_string_erase (name, strlen ("log"), 1);
  token = add_token (self, oc_lexer_is_keyword (name->str) ? OC_TOKEN_SIGN : OC_TOKEN_NAME, start,
                     oc_syntax_keep (self->syntax, name->str, -1));
  token->braced = name->len > bare_length;
  token->upright = start->upright;
  check_name (self, token, is_command);
  if (primed)
    add_token (self, OC_TOKEN_SIGN, start, "'");
  if (index_follows)
    add_token (self, OC_TOKEN_SIGN, self->at++, curly ? "{" : "(")->subscript = TRUE;
}

static void
add_text (Lexer *self, const OcGlyph *start, const char *from, const char *to)
{
  g_autofree char *text = g_strndup (from, to - from);

  add_token (self, OC_TOKEN_TEXT, start, oc_syntax_keep (self->syntax, g_strstrip (text), -1));
}

/* Straight marks may hold a quotation in curly ones. */
static void
read_quoted (Lexer *self)
{
  const OcGlyph *start = self->at++;
  gboolean curly = g_utf8_get_char (start->source) != '"';

  while (self->at->c != 0 && !(self->at->c == '"' && (curly || *self->at->source == '"')))
    self->at++;
  if (!skip (self, "\""))
    oc_syntax_fail (self->syntax, span_from (self, start),
                    _ ("This quotation mark is never closed"));
  else
    add_text (self, start, g_utf8_next_char (start->source), self->at[-1].source);
}

static void
read_rest_of_line (Lexer *self)
{
  const OcGlyph *start = self->at;

  while (self->at->c != 0)
    self->at++;
  add_text (self, start, g_utf8_next_char (start[-1].source), self->line_end);
}

static gboolean
read_sign (Lexer *self)
{
  const OcGlyph *start = self->at;

  for (guint i = 0; i < G_N_ELEMENTS (signs); i++)
    if (skip (self, signs[i][0]))
      {
        add_token (self, signs[i][1][0] == ';' ? OC_TOKEN_END : OC_TOKEN_SIGN, start, signs[i][1]);
        return TRUE;
      }
  return FALSE;
}

static gboolean
ends_row (const OcGlyph *at)
{
  return at->c == 0 || at->c == ';' || at->c == '#';
}

/* Whether the column that begins at @at holds a statement, and not the condition of a case. */
static gboolean
column_holds_statement (const OcGlyph *at)
{
  for (; !ends_row (at) && at->c != '&'; at++)
    if (at->c == '=' || at->c == '<' || at->c == '>' || at->c == '!')
      return at->c == '=';
  return at->c == '&' && skip_blanks (at + 1)->c == '=';
}

static gboolean
at_alignment (const Lexer *self, guint line_start)
{
  const OcGlyph *next = skip_blanks (self->at + 1);
  const OcToken *before;

  if (self->tokens->len == line_start || next->c == '=' || next->c == ',' || ends_row (next))
    return TRUE;
  before = &g_array_index (self->tokens, OcToken, self->tokens->len - 1);
  return before->kind == OC_TOKEN_END || oc_token_is (before, "=")
         || (oc_token_is (before, ",") && column_holds_statement (next));
}

/* A blank, a full stop after a formula, or the "&" that lines up LaTeX's equations. */
static gboolean
at_layout (const Lexer *self, guint line_start)
{
  const OcGlyph *at = self->at;

  if (at->c == '.')
    return g_unichar_isspace (at[1].c) || ends_row (at + 1);
  return at->c == '&' ? at_alignment (self, line_start) : g_unichar_isspace (at->c);
}

/* Other languages' marks count only at the start of a line, where they can mean nothing else. */
static gboolean
at_comment (const Lexer *self, guint line_start)
{
  const OcGlyph *at = self->at;

  return at->c == '#'
         || (self->tokens->len == line_start
             && (at->c == '%' || oc_glyphs_skip (&at, "//") || oc_glyphs_skip (&at, "```")));
}

static void
fail_at_character (Lexer *self)
{
  OcSpan span = span_from (self, self->at);
  char shown[8] = { 0 };

  g_unichar_to_utf8 (self->at->c, shown);
  if (self->at->c == '%')
    oc_syntax_fail (self->syntax, span,
                    _ ("Write a comment after “#”, a remainder as “mod(a, b)”, and a percentage as "
                       "a fraction"));
  else if (self->at->c == '&')
    oc_syntax_fail (self->syntax, span,
                    _ ("Write a formula in cases as “if x < 1 then … else …”, and join conditions "
                       "with “and”"));
  else if (g_unichar_isgraph (self->at->c))
    oc_syntax_fail (self->syntax, span, _ ("“%s” has no meaning in a model"), shown);
  else
    oc_syntax_fail (self->syntax, span, _ ("The unprintable character U+%04X has no meaning here"),
                    self->at->c);
}

static void
read_token (Lexer *self, guint line_start)
{
  gunichar c = self->at[0].c;
  gunichar next = self->at[1].c;

  self->syntax->typeset |= self->at->typeset;
  if (is_digit (c) || (c == '.' && is_digit (next)))
    read_number (self);
  else if (g_unichar_isalpha (c) || c == '_')
    read_name (self);
  else if (c == '"')
    read_quoted (self);
  else if (at_layout (self, line_start))
    {
      self->at++;
      self->spaced = TRUE;
    }
  else if (!read_sign (self))
    {
      if (c == '\\' && g_unichar_isalpha (next))
        read_name (self);
      else
        fail_at_character (self);
    }
}

static gboolean
at_text (const Lexer *self, guint line_start)
{
  const OcToken *first;

  if (self->tokens->len != line_start + 2)
    return FALSE;
  first = &g_array_index (self->tokens, OcToken, line_start);
  return first->kind == OC_TOKEN_NAME && g_strv_contains (text_keys, first->text)
         && oc_token_is (first + 1, ":");
}

/* Whether the line of tokens from @first carries on the formula that ends at @before. */
static gboolean
carries_on (const OcToken *before, const OcToken *first, guint n_tokens, guint depth)
{
  if (depth > 0 && oc_token_is (before, ","))
    return TRUE;

  /* A line that begins a statement is never swallowed, so that an error stays on its own line. */
  for (guint i = 0; i < n_tokens; i++)
    if (oc_token_is (first + i, "="))
      return FALSE;
  if (n_tokens > 2 && oc_token_is (first, "-") && oc_token_get_comparison (first + 2))
    return FALSE;
  return depth > 0 || oc_token_is_among (before, "+-*/^=") || oc_token_is_among (first, "+-*/")
         || oc_token_is (first, "then") || oc_token_is (first, "else")
         || oc_token_is (before, "then") || oc_token_is (before, "else");
}

/* @depth is the number of brackets that earlier lines left open. */
static void
read_line (Lexer *self, const char *line, guint *depth)
{
  g_autoptr (GArray) glyphs = oc_glyphs_from_line (line, self->line_end);
  guint start = self->tokens->len;
  OcToken *first;

  self->at = &g_array_index (glyphs, OcGlyph, 0);
  self->spaced = TRUE;
  while (self->at->c != 0 && !at_comment (self, start) && !oc_syntax_has_failed (self->syntax))
    {
      read_token (self, start);
      if (at_text (self, start))
        read_rest_of_line (self);
      oc_syntax_check_size (self->syntax, self->tokens->len, span_from (self, self->at));
    }
  if (self->tokens->len == start)
    return;

  first = &g_array_index (self->tokens, OcToken, start);
  if (start > 1 && carries_on (first - 2, first, self->tokens->len - start, *depth))
    g_array_remove_index (self->tokens, --start);
  for (guint i = start; i < self->tokens->len; i++)
    {
      const OcToken *token = &g_array_index (self->tokens, OcToken, i);

      *depth += oc_token_opens (token) - (*depth > 0 && oc_token_closes (token));
    }
  add_token (self, OC_TOKEN_END, self->at, "");
}

static gboolean
check_brackets (OcSyntax *syntax, GArray *tokens)
{
  g_autoptr (GPtrArray) open = g_ptr_array_new ();

  for (guint i = 0; i < tokens->len; i++)
    {
      OcToken *token = &g_array_index (tokens, OcToken, i);
      const OcToken *opener = open->len > 0 ? open->pdata[open->len - 1] : NULL;

      if (oc_token_opens (token))
        g_ptr_array_add (open, token);
      else if (token->kind == OC_TOKEN_END && opener != NULL)
        return oc_syntax_fail (syntax, opener->span, _ ("This “%s” is never closed"), opener->text);
      else if (!oc_token_closes (token))
        continue;
      else if (opener == NULL)
        return oc_syntax_fail (syntax, token->span, _ ("This “%s” closes no bracket"), token->text);
      else if (strchr ("()[]{}", opener->text[0])[1] != token->text[0])
        return oc_syntax_fail (syntax, token->span, _ ("“%s” cannot close “%s”"), token->text,
                               opener->text);
      else
        g_ptr_array_set_size (open, open->len - 1);
    }
  return TRUE;
}

GArray *
oc_lexer_read (OcSyntax *syntax, const char *text)
{
  g_autoptr (GArray) tokens = g_array_new (FALSE, FALSE, sizeof (OcToken));
  Lexer lexer = { .syntax = syntax, .tokens = tokens };
  OcToken end = { OC_TOKEN_END, { 1, 1, 1 }, "" };
  guint depth = 0;

  for (const char *line = text; *line != '\0' && !oc_syntax_has_failed (syntax);
       line = lexer.line_end + (*lexer.line_end == '\n'))
    {
      lexer.line++;
      lexer.line_end = line + strcspn (line, "\n");
      read_line (&lexer, line, &depth);
    }
  if (tokens->len == 0)
    g_array_append_val (tokens, end);
  if (oc_syntax_has_failed (syntax) || !check_brackets (syntax, tokens))
    return NULL;
  return g_steal_pointer (&tokens);
}
