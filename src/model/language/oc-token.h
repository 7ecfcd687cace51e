#pragma once

#include "model/language/oc-syntax.h"

G_BEGIN_DECLS

typedef enum
{
  OC_TOKEN_END, /* of a statement */
  OC_TOKEN_NUMBER,
  OC_TOKEN_NAME,
  OC_TOKEN_SIGN, /* an operator, a bracket or a word of the language, such as "if" */
  OC_TOKEN_TEXT, /* in quotation marks, or the rest of a line after "title:" and the like */
} OcTokenKind;

typedef struct
{
  OcTokenKind kind;
  OcSpan span;
  const char *text; /* in its plain spelling: "*" for "·", "k_1" for "k₁" */
  double value;
  gboolean spaced;    /* a blank comes before it */
  gboolean subscript; /* a bracket that opens a subscript, as in x_{n+1} */
  gboolean braced;    /* a name whose subscript stood in braces, as in K_{prey} */
  gboolean upright;   /* a name in \mathrm{} or the like */
} OcToken;

gboolean oc_token_is (const OcToken *self, const char *sign);
gboolean oc_token_is_among (const OcToken *self, const char *characters);
gboolean oc_token_is_name (const OcToken *self, const char *name);
gboolean oc_token_opens (const OcToken *self);
gboolean oc_token_closes (const OcToken *self);

/* Whether it is a bracket that holds a comma of its own. */
gboolean oc_token_opens_list (const OcToken *self);

/* Whether it is a comma with digits tight on both sides. It must not be the first token. */
gboolean oc_token_is_decimal_comma (const OcToken *self);

/* The end of its statement, if it opens an equation's number such as "(2.1a)"; or else NULL. */
const OcToken *oc_token_skip_equation_number (const OcToken *self);

/* OC_JOIN_NONE unless it is a comparison. */
OcJoin oc_token_get_comparison (const OcToken *self);

G_END_DECLS
