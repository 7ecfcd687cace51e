#pragma once

#include "model/language/oc-lexer.h"

G_BEGIN_DECLS

/* A place among the tokens of a .model file. */
typedef struct
{
  OcSyntax *syntax;
  const OcToken *at;
  const OcSymbol *function; /* whose formula is being read, or NULL */
  OcSpan euler;             /* of the first "e" that was read as Euler's number; 0 if none was */
  GPtrArray *products;      /* the names that were separated into letters */
  OcSpan first_product;
  guint depth;
  gboolean in_bars;
  gboolean backward;     /* the map is written as "x[n] = … x[n-1] …" */
  gboolean flat_indices; /* or as "x_n+1 = …", with no brackets round the index */
} OcParser;

/* Read as far as the formula goes; NULL on failure. A sum stops at a comparison. A name that is
 * not declared becomes a parameter. */
OcExpr *oc_parser_read_formula (OcParser *self);
OcExpr *oc_parser_read_sum (OcParser *self);

gboolean oc_parser_accept (OcParser *self, const char *sign);
gboolean oc_parser_expect (OcParser *self, const char *sign);

/* Fails with the likeliest reason why the present token cannot stand where it does. */
gboolean oc_parser_fail_here (OcParser *self);

/* For the parser's own files. A use of a name includes its arguments or its index. */
OcExpr *oc_parser_read_exponent (OcParser *self);
OcExpr *oc_parser_read_use (OcParser *self);
gboolean oc_parser_read_arguments (OcParser *self, OcExpr *call);
gboolean oc_parser_at_factor (const OcParser *self);

/* A copy of the tokens up to @end in which a typeset "aNP" is three names. */
GArray *oc_parser_separate_letters (OcParser *self, const OcToken *first, const OcToken *end);

/* Finds "x_n" as "x", too. */
const OcSymbol *oc_parser_find (const OcParser *self, const char *name);

/* After the last formula: refuses undeclared names that may be products, as "rx" may. */
gboolean oc_parser_check_names (OcParser *self);

G_END_DECLS
