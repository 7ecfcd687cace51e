#include "model/language/oc-token.h"

#include <string.h>

gboolean
oc_token_is (const OcToken *self, const char *sign)
{
  return self->kind == OC_TOKEN_SIGN && g_str_equal (self->text, sign);
}

gboolean
oc_token_is_name (const OcToken *self, const char *name)
{
  return self->kind == OC_TOKEN_NAME && g_strcmp0 (self->text, name) == 0;
}

gboolean
oc_token_is_among (const OcToken *self, const char *characters)
{
  return self->kind == OC_TOKEN_SIGN && self->text[1] == '\0'
         && strchr (characters, self->text[0]) != NULL;
}

gboolean
oc_token_opens (const OcToken *self)
{
  return oc_token_is_among (self, "([{");
}

gboolean
oc_token_closes (const OcToken *self)
{
  return oc_token_is_among (self, ")]}");
}

gboolean
oc_token_opens_list (const OcToken *self)
{
  const OcToken *token = self;
  guint depth = 0;

  if (!oc_token_opens (token))
    return FALSE;
  do
    {
      depth += oc_token_opens (token) - oc_token_closes (token);
      token++;
    }
  while (depth > 1 || (depth == 1 && !oc_token_is (token, ",")));
  return depth == 1;
}

gboolean
oc_token_is_decimal_comma (const OcToken *self)
{
  return oc_token_is (self, ",") && !self->spaced && self[-1].kind == OC_TOKEN_NUMBER
         && self[1].kind == OC_TOKEN_NUMBER && !self[1].spaced;
}

const OcToken *
oc_token_skip_equation_number (const OcToken *self)
{
  const OcToken *close;

  if (!oc_token_is (self, "(") || !self->spaced || self[1].kind != OC_TOKEN_NUMBER)
    return NULL;
  close = self + 2;
  close += close->kind == OC_TOKEN_NAME && !close->spaced && strspn (close->text, "abcdef") == 1
           && close->text[1] == '\0';
  return oc_token_is (close, ")") && close[1].kind == OC_TOKEN_END ? close + 1 : NULL;
}

OcJoin
oc_token_get_comparison (const OcToken *self)
{
  static const char *const comparisons[] = { "<", "<=", ">", ">=", "==", "!=" };

  for (guint i = 0; i < G_N_ELEMENTS (comparisons); i++)
    if (oc_token_is (self, comparisons[i]))
      return OC_JOIN_LESS + i;
  return OC_JOIN_NONE;
}
