#pragma once

/* The parts of the reader of XPPAUT's files. docs/xppaut.md describes what it follows. */

#include "model/language/oc-lowering.h"

G_BEGIN_DECLS

/* One statement, after lines are joined and arrays written out. */
typedef struct
{
  guint number;
  const char *text;
  gboolean from_array;
} OcOdeLine;

/* One "name=value" of a list. */
typedef struct
{
  const char *name;
  const char *value; /* NULL for a bare name */
  OcSpan span;
  gboolean blank_before; /* the "=" */
  gboolean blank_after;
} OcOdeItem;

typedef struct
{
  OcSyntax *syntax;
  OcLowering *values;    /* for the limits of sums and shifts */
  GPtrArray *quantities; /* what shift() counts along: the states, then the fixed quantities */
  GPtrArray *parameters; /* likewise. A symbol's index is its place in one of the two */
} OcOdeScope;

/* The statements up to the end mark, without comment lines: OcOdeLine. NULL on failure. */
GArray *oc_ode_read_lines (OcSyntax *syntax, const char *text);

/* The length of the word that makes @text a keyword line, as "par" does, or else 0. */
gsize oc_ode_measure_keyword (const char *text);

/* The length of the name that @text begins with, or 0. */
gsize oc_ode_measure_name (const char *text);

OcSpan oc_ode_line_get_span (const OcOdeLine *self, const char *from, gsize length);

/* The items from @from to the end of the line, a "#" or a "}": OcOdeItem. */
GArray *oc_ode_line_read_items (const OcOdeLine *self, OcSyntax *syntax, const char *from);

/* The number that an item's value begins with, with a warning if there is more to it. */
double oc_ode_item_get_number (const OcOdeItem *self, OcSyntax *syntax);

/* The formula from @from to the end of the line; NULL on failure. */
OcExpr *oc_ode_read_formula (const OcOdeScope *scope, const OcOdeLine *line, const char *from,
                             const OcSymbol *function);

gboolean oc_ode_is_reserved (const char *name);

/* Takes what it can from the items of all the "@" lines. */
void oc_ode_apply_options (OcSyntax *syntax, GArray *items);

G_END_DECLS
