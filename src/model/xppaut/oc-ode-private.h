#pragma once

/* The parts of the reader of XPPAUT's files. docs/xppaut.md describes what it follows. */

#include "model/language/oc-lowering.h"

G_BEGIN_DECLS

#define BLANKS " \t"

/* One statement, after lines are joined and arrays written out. */
typedef struct
{
  guint number;
  const char *text;
  gboolean is_array_start; /* as "x[1..3](0)=[j]^2", whose value is a formula */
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
  GArray *options;       /* OcOdeItem: those of all the "@" lines */
  gsize n_followed;      /* parts of formulas that those limits have led to */
} OcOdeScope;

/* The statements up to the end mark, without comment lines: OcOdeLine. NULL on failure. */
GArray *oc_ode_read_lines (OcSyntax *syntax, const char *text);

/* Likewise, from the @lines as they are written. */
GArray *oc_ode_expand_arrays (OcSyntax *syntax, const OcOdeLine *lines, guint n_lines);

/* The length of the word that makes @text a keyword line, as "par" does, or else 0. */
gsize oc_ode_measure_keyword (const char *text);

/* A name is letters, digits, "_" and "." that are not a number. */
gsize oc_ode_measure_name (const char *text); /* how many of those @text begins with */
gboolean oc_ode_is_name (const char *text);

/* As the model language can write it: "2b" is "n_2b", and "a.b" is "a_b". */
char *oc_ode_spell_name (const char *name);

/* As oc_syntax_find(), for a name as the file has it. */
OcSymbol *oc_ode_find_symbol (const OcSyntax *syntax, const OcSymbol *function, const char *name);

OcSpan oc_ode_line_get_span (const OcOdeLine *self, const char *from, gsize length);

/* The items from @from to the end of the line, a "#" or a "}": OcOdeItem. */
GArray *oc_ode_line_read_items (const OcOdeLine *self, OcSyntax *syntax, const char *from);

/* The number that an item's value begins with, with a warning if there is more to it. */
double oc_ode_item_get_number (const OcOdeItem *self, OcSyntax *syntax);

/* That number, made finite, for a symbol of this @kind. */
double oc_ode_item_get_value (const OcOdeItem *self, OcSyntax *syntax, OcSymbolKind kind);

/* The formula from @from to the end of the line; NULL on failure. */
OcExpr *oc_ode_read_formula (OcOdeScope *scope, const OcOdeLine *line, const char *from,
                             const OcSymbol *function);

gboolean oc_ode_is_reserved (const char *name);

/* Takes what it can from the options. */
void oc_ode_apply_options (const OcOdeScope *self);

/* Puts the variables that "@ fold" names on a circle, once their formulas are read. */
void oc_ode_apply_folds (const OcOdeScope *self);

/* Refuses, or warns of, formulas whose value in XPPAUT depends on when it works them out. */
gboolean oc_ode_check_evaluation (OcOdeScope *scope);

/* The part of that for a @formula that XPPAUT works out before the run. */
void oc_ode_check_early_formula (OcOdeScope *scope, const OcExpr *formula);

G_END_DECLS
