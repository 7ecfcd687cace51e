#include "model/language/oc-pasted-values.h"

#include "model/base/oc-names.h"

#include <glib/gi18n-lib.h>

static const char *const units[] = {
  "m",           "mm",   "cm",    "km",    "ha",         "l",      "L",    "ml",    "mL",
  "g",           "mg",   "kg",    "s",     "h",          "hr",     "hour", "hours", "d",
  "day",         "days", "week",  "weeks", "month",      "months", "yr",   "year",  "years",
  "individuals", "ind",  "cells", "y",     "generation", "per",    NULL,
};

static gboolean
fail_as_unit (OcParser *self, const OcToken *word)
{
  return oc_syntax_fail (
      self->syntax, word->span,
      _ ("If “%s” is a unit or a remark, put it in quotation marks. For a product, write a *"),
      word->text);
}

static gboolean
is_new_name (const OcParser *self, const OcToken *token)
{
  return token->kind == OC_TOKEN_NAME && oc_parser_find (self, token->text) == NULL
         && oc_function_find (token->text) == NULL && !oc_token_is_name (token, "constant")
         && !oc_token_is_name (token, "e");
}

static gboolean
is_unit (const OcParser *self, const OcToken *token)
{
  const OcSymbol *symbol = oc_parser_find (self, token->text);

  return g_strv_contains (units, token->text)
         && (symbol == NULL || symbol->kind != OC_SYMBOL_VARIABLE);
}

/* Whether it may stand in a product of powers of numbers and units. */
static gboolean
is_part_of_quantity (const OcParser *self, const OcToken *token)
{
  if (token->kind == OC_TOKEN_NAME)
    return is_unit (self, token);
  if (oc_token_is (token, "-"))
    return oc_token_is_among (token - 1, "=^({");
  return token->kind == OC_TOKEN_NUMBER || oc_token_is_among (token, "*/^()[]{}");
}

static gboolean
ends_value (const OcToken *token)
{
  return token->kind == OC_TOKEN_END || token->kind == OC_TOKEN_TEXT || oc_token_is (token, ",")
         || oc_token_is (token, "in") || oc_token_is_name (token, "constant");
}

/* The first unit, if the right-hand side is no more than a number with units; or NULL. */
static const OcToken *
find_unit (const OcParser *self)
{
  const OcToken *token = self->at + oc_token_is (self->at, "-");
  const OcToken *unit = NULL;

  if (token->kind != OC_TOKEN_NUMBER)
    return NULL;
  for (; is_part_of_quantity (self, token); token++)
    if (unit == NULL && token->kind == OC_TOKEN_NAME)
      unit = token;
  return ends_value (token) ? unit : NULL;
}

static gboolean
check_no_known_unit (OcParser *self)
{
  const OcToken *unit = find_unit (self);
  gboolean is_letter, is_divisor;

  if (unit == NULL || oc_token_is (unit - 1, "*") || oc_token_is (unit - 1, "^"))
    return TRUE;
  is_letter = oc_name_is_letter (unit->text);
  is_divisor = oc_token_is (unit - 1, "/");

  /* "2m" and "1/d" are plain algebra. */
  if (is_letter && is_divisor && unit == self->at + 2 && self->at->value == 1)
    return TRUE;
  if (is_letter && unit == self->at + 1 && !unit->spaced && !oc_token_is (unit + 1, "^"))
    return TRUE;
  if (is_new_name (self, unit) && !(is_divisor && is_letter))
    return fail_as_unit (self, unit);
  oc_syntax_warn (self->syntax, unit->span,
                  _ ("“%s” is read as a parameter. If it is a unit, put it in quotation marks"),
                  unit->text);
  return TRUE;
}

/* Whether a number, a dash and a number stand tight together, and end the value. */
static gboolean
is_dashed_pair (const OcToken *token)
{
  return token->kind == OC_TOKEN_NUMBER && oc_token_is (token + 1, "-") && !token[1].spaced
         && token[2].kind == OC_TOKEN_NUMBER && !token[2].spaced && ends_value (token + 3);
}

gboolean
oc_parser_check_pasted_value (OcParser *self)
{
  const OcToken *first = self->at + oc_token_is (self->at, "-");

  if (first->kind == OC_TOKEN_NUMBER && oc_token_is (first + 1, "*") && first[2].value == 10
      && is_dashed_pair (first + 2))
    return oc_syntax_fail (self->syntax, oc_span_join (first[2].span, first[4].span),
                           _ ("Write a power of ten as “10^-%s”"), first[4].text);
  if (is_dashed_pair (first) && first->value < first[2].value)
    oc_syntax_warn (self->syntax, oc_span_join (first->span, first[2].span),
                    _ ("This is read as a difference. For a range, write “in %s..%s”"), first->text,
                    first[2].text);
  return check_no_known_unit (self);
}

gboolean
oc_parser_check_new_word (OcParser *self)
{
  const OcToken *word;

  if (self->at->kind != OC_TOKEN_NUMBER || !self->at[1].spaced)
    return TRUE;
  word = self->at + 1 + oc_token_opens (self->at + 1);
  if (!is_new_name (self, word)
      || (oc_name_is_letter (word->text)
          && !(oc_token_is (word + 1, "^")
               && oc_token_is (word + 2 + oc_token_opens (word + 2), "-"))))
    return TRUE;
  return fail_as_unit (self, word);
}
