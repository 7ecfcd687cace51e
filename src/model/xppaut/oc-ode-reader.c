/* The statements of an XPPAUT file. A first pass declares every name; the later ones read what may
 * use them. */

#include "model/base/oc-file.h"
#include "model/language/oc-model-private.h"
#include "model/xppaut/oc-ode-private.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define BLANKS " \t"

/* What the first pass leaves for later, in the order in which it is taken up. */
typedef enum
{
  TASK_COMMENTED_PARAMETERS,
  TASK_FORMULA,
  TASK_STARTS, /* init x=1 */
  TASK_START,  /* x(0)=1 */
  TASK_SET,
  TASK_OUTPUT,
} TaskKind;

typedef struct
{
  TaskKind kind;
  const OcOdeLine *line;
  const char *rest;
  OcSymbol *symbol;
} Task;

typedef struct
{
  OcOdeScope scope;
  OcSyntax *syntax;
  GArray *tasks;
  GArray *options;  /* OcOdeItem */
  GPtrArray *fixed; /* OcSymbol */
} Reader;

/* XPPAUT knows a keyword by its first letters. */
static const char *const refused_keywords[][2] = {
  { "#include", N_ ("Included files (“%s”) are not supported") },
  { "ex", N_ ("Calls to outside libraries (“%s”) are not supported") },
  { "gr", N_ ("Groups (“%s”) are not supported") },
  { "g", N_ ("Events (“%s”) are not supported") },
  { "ma", N_ ("Markov processes (“%s”) are not supported") },
  { "op", N_ ("Included files (“%s”) are not supported") },
  { "so", N_ ("Algebraic equations (“%s”) are not supported") },
  { "sp", N_ ("Networks (“%s”) are not supported") },
  { "ta", N_ ("Tables (“%s”) are not supported") },
  { "ve", N_ ("Networks (“%s”) are not supported") },
  { "v", N_ ("Volterra integrals (“%s”) are not supported") },
  { "w", N_ ("Noise (“%s”) is not supported") },
};

static gboolean
begins (const char *text, const char *prefix)
{
  return g_ascii_strncasecmp (text, prefix, strlen (prefix)) == 0;
}

static void
postpone (Reader *self, TaskKind kind, const OcOdeLine *line, const char *rest, OcSymbol *symbol)
{
  Task task = { kind, line, rest, symbol };

  g_array_append_val (self->tasks, task);
}

static gboolean
check_name (Reader *self, const char *name, OcSpan span)
{
  if (*name == '\0' || oc_ode_measure_name (name) != strlen (name))
    return oc_syntax_fail (self->syntax, span, _ ("“%s” is not a name"), name);
  if (strlen (name) > OC_MAX_NAME_LENGTH - 4)
    return oc_syntax_refuse (self->syntax, OC_ERROR_LIMIT, span,
                             _ ("A name may have %d characters at most"), OC_MAX_NAME_LENGTH - 4);
  return TRUE;
}

/* @row, if given, is where shift() finds it. */
static OcSymbol *
declare (Reader *self, OcSymbolKind kind, const char *name, OcSpan span, GPtrArray *row)
{
  OcSymbol *symbol;

  if (!check_name (self, name, span))
    return NULL;
  if (oc_ode_is_reserved (name))
    {
      oc_syntax_fail (self->syntax, span, _ ("“%s” belongs to the language: choose another name"),
                      name);
      return NULL;
    }
  symbol = oc_syntax_declare (self->syntax, kind, name, span);
  if (symbol != NULL && row != NULL)
    {
      symbol->index = row->len;
      g_ptr_array_add (row, symbol);
    }
  return symbol;
}

/* In a list, "a=0,5" is two items. */
static gboolean
check_not_decimals (Reader *self, const OcOdeItem *item)
{
  return !g_ascii_isdigit (item->name[0]) || item->value != NULL
         || oc_syntax_fail (self->syntax, item->span,
                            _ ("“%s” is not a name. Write decimals with a point"), item->name);
}

static void
declare_value (Reader *self, OcSymbolKind kind, const OcOdeItem *item)
{
  OcSymbol *symbol = declare (self, kind, item->name, item->span, self->scope.parameters);

  if (symbol == NULL)
    return;
  symbol->value = 0;
  if (item->blank_after && !item->blank_before)
    oc_syntax_warn (self->syntax, item->span,
                    _ ("With a blank after “=”, XPPAUT reads the value of “%s” as 0"), item->name);
  else
    symbol->value = oc_ode_item_get_number (item, self->syntax);
  symbol->formula = oc_syntax_number (self->syntax, symbol->value, item->span);
}

static void
declare_values (Reader *self, OcSymbolKind kind, const OcOdeLine *line, const char *rest)
{
  g_autoptr (GArray) items = oc_ode_line_read_items (line, self->syntax, rest);
  const char *comment = strchr (rest, '#');

  for (guint i = 0; i < items->len; i++)
    if (check_not_decimals (self, &g_array_index (items, OcOdeItem, i)))
      declare_value (self, kind, &g_array_index (items, OcOdeItem, i));
  if (comment != NULL && kind == OC_SYMBOL_PARAMETER)
    postpone (self, TASK_COMMENTED_PARAMETERS, line, comment + 1, NULL);
}

static void
read_options (Reader *self, const OcOdeLine *line, const char *sign)
{
  g_autoptr (GArray) items = oc_ode_line_read_items (line, self->syntax, sign + 1);

  for (guint i = 0; i < items->len; i++)
    {
      const OcOdeItem *item = &g_array_index (items, OcOdeItem, i);

      if (item->value == NULL)
        continue;
      if (item->blank_before || item->blank_after || sign != line->text
          || (i == 0 && sign[1] != ' '))
        oc_syntax_warn (self->syntax, item->span,
                        _ ("As in XPPAUT, this option is lost. Begin the line with “@” and a "
                           "blank, and put no blanks round “=”"));
      else
        g_array_append_val (self->options, *item);
    }
}

static void
read_keyword_line (Reader *self, const OcOdeLine *line, const char *word, gsize length)
{
  OcSpan span = oc_ode_line_get_span (line, word, length);
  g_autofree char *shown = g_strndup (word, length);
  const char *rest = word + length + strspn (word + length, BLANKS);

  for (guint i = 0; i < G_N_ELEMENTS (refused_keywords); i++)
    if (begins (word, refused_keywords[i][0]) && *rest != '\0')
      {
        oc_syntax_refuse (self->syntax, OC_ERROR_UNSUPPORTED, span, _ (refused_keywords[i][1]),
                          shown);
        return;
      }
  if (begins (word, "p") || begins (word, "n"))
    declare_values (self, begins (word, "p") ? OC_SYMBOL_PARAMETER : OC_SYMBOL_CONSTANT, line,
                    rest);
  else if (begins (word, "i"))
    postpone (self, TASK_STARTS, line, rest, NULL);
  else if (begins (word, "au"))
    postpone (self, TASK_OUTPUT, line, rest, NULL);
  else if (begins (word, "se"))
    postpone (self, TASK_SET, line, rest, NULL);
  else if (!begins (word, "b") && !begins (word, "on"))
    oc_syntax_warn (self->syntax, span,
                    _ ("As in XPPAUT, this line is passed over: “%s” is not a keyword"), shown);
}

/* The text before @end, without its blanks. */
static char *
compact (const char *text, const char *end)
{
  GString *packed = g_string_new (NULL);

  for (; text < end; text++)
    if (!g_ascii_isspace (*text))
      g_string_append_c (packed, *text);
  return g_string_free (packed, FALSE);
}

static OcSymbol *
declare_function (Reader *self, const char *name, const char *brackets, OcSpan span)
{
  g_autofree char *list = g_strndup (brackets + 1, strlen (brackets) - 2);
  g_auto (GStrv) arguments = g_strsplit (*list != '\0' ? list : " ", ",", OC_MAX_ARGUMENTS + 2);
  OcSymbol *function = declare (self, OC_SYMBOL_FUNCTION, name, span, NULL);

  for (guint i = 0; function != NULL && arguments[i] != NULL; i++)
    if (!check_name (self, arguments[i], span)
        || !oc_syntax_add_argument (self->syntax, function, arguments[i], span))
      return NULL;
  return function;
}

/* @mark is what follows the name on the left: "'", "/dt" or "(t+1)". */
static OcSymbol *
declare_state (Reader *self, const char *name, const char *mark, OcSpan span)
{
  OcSymbol *state = declare (self, OC_SYMBOL_VARIABLE, name, span, self->scope.quantities);

  if (*mark == '(')
    self->syntax->kind = OC_MODEL_MAP;
  else if (!g_str_equal (mark, "'") && g_ascii_strcasecmp (mark, "/dt") != 0)
    oc_syntax_warn (self->syntax, span, _ ("As in XPPAUT, this is read as “%s'”"), name);
  if (state != NULL)
    state->value = 0;
  return state;
}

static OcSymbol *
declare_left_side (Reader *self, const char *left, OcSpan span)
{
  gboolean derived = *left == '!';
  gsize length = oc_ode_measure_name (left + derived);
  g_autofree char *name = g_strndup (left + derived, length);
  const char *mark = left + derived + length;

  if (g_str_equal (left, "0"))
    oc_syntax_refuse (self->syntax, OC_ERROR_UNSUPPORTED, span,
                      _ ("Algebraic equations (“%s”) are not supported"), "0=");
  else if (length > 0 && *mark == '\0')
    return declare (self, OC_SYMBOL_TERM, name, span,
                    derived ? self->scope.parameters : self->fixed);
  else if (*mark == '\'' || g_ascii_strcasecmp (mark, "(t+1)") == 0)
    return declare_state (self, name, mark, span);
  else if (*mark == '/' && begins (name, "d"))
    return declare_state (self, name + 1, mark, span);
  else if (g_ascii_strcasecmp (mark, "(n+1)") == 0)
    oc_syntax_fail (self->syntax, span, _ ("In an XPPAUT file, write a map as “%s(t+1)=…”"), name);
  else if (*mark == '(' && g_str_has_suffix (mark, ")"))
    return declare_function (self, name, mark, span);
  else
    oc_syntax_fail (self->syntax, span, _ ("“%s” is not a name"), left);
  return NULL;
}

static gboolean
holds_integral (const char *formula)
{
  g_autofree char *text = compact (formula, formula + strcspn (formula, "#"));

  return strcasestr (text, "int{") != NULL || strcasestr (text, "int[") != NULL;
}

static void
read_assignment (Reader *self, const OcOdeLine *line, const char *start)
{
  const char *sign = start + strcspn (start, "=");
  OcSpan span = oc_ode_line_get_span (line, start, sign - start);
  g_autofree char *left = compact (start, sign);

  if (*sign == '\0')
    oc_syntax_fail (self->syntax, span, _ ("“%s” is missing here"), "=");
  else if (holds_integral (sign))
    oc_syntax_refuse (self->syntax, OC_ERROR_UNSUPPORTED, span,
                      _ ("Volterra integrals (“%s”) are not supported"), "int");
  else if (g_str_equal (left + oc_ode_measure_name (left), "(0)"))
    postpone (self, TASK_START, line, start, NULL);
  else
    postpone (self, TASK_FORMULA, line, sign + 1, declare_left_side (self, left, span));
}

static void
read_line (Reader *self, const OcOdeLine *line)
{
  const char *start = line->text + strspn (line->text, BLANKS);
  gsize keyword = oc_ode_measure_keyword (start);

  if (*start == '@')
    read_options (self, line, start);
  else if (keyword > 0 && *start != '!')
    read_keyword_line (self, line, start, keyword);
  else
    read_assignment (self, line, start);
}

/* XPPAUT knows no comment after a list, and goes on declaring. */
static void
read_commented_parameters (Reader *self, const Task *task)
{
  g_autoptr (GArray) items = oc_ode_line_read_items (task->line, self->syntax, task->rest);

  for (guint i = 0; i < items->len; i++)
    {
      const OcOdeItem *item = &g_array_index (items, OcOdeItem, i);

      if (item->value == NULL || item->blank_before || *item->name == '\0'
          || oc_ode_measure_name (item->name) != strlen (item->name)
          || oc_ode_is_reserved (item->name) || oc_syntax_find (self->syntax, NULL, item->name))
        continue;
      oc_syntax_warn (self->syntax, item->span,
                      _ ("As in XPPAUT, “%s” is a parameter although it follows “#”"), item->name);
      declare_value (self, OC_SYMBOL_PARAMETER, item);
    }
}

static gboolean
is_in (const GPtrArray *row, const OcSymbol *symbol)
{
  return symbol->index < row->len && row->pdata[symbol->index] == symbol;
}

/* XPPAUT works out fixed quantities from the top down, and derived parameters only once. */
static void
check_order (Reader *self, const OcSymbol *term, const OcExpr *expr)
{
  GPtrArray *quantities = self->scope.quantities;
  gboolean is_quantity = expr->kind == OC_EXPR_NAME && is_in (quantities, expr->symbol);
  gboolean too_soon = is_quantity && is_in (quantities, term) && expr->symbol->index > term->index;

  if (is_quantity && !is_in (quantities, term) && expr->symbol->kind == OC_SYMBOL_VARIABLE)
    oc_syntax_refuse (self->syntax, OC_ERROR_UNSUPPORTED, expr->span,
                      _ ("A derived parameter cannot use the variable “%s”"), expr->symbol->name);
  else if (expr->kind == OC_EXPR_TIME && !is_in (quantities, term))
    oc_syntax_refuse (self->syntax, OC_ERROR_UNSUPPORTED, expr->span,
                      _ ("A derived parameter cannot use the variable “%s”"), "t");
  else if (too_soon && self->syntax->kind == OC_MODEL_MAP)
    oc_syntax_refuse (self->syntax, OC_ERROR_UNSUPPORTED, expr->span,
                      _ ("“%s” is defined further down, so XPPAUT would use its value from the "
                         "step before. Delays are not supported"),
                      expr->symbol->name);
  else if (too_soon)
    oc_syntax_warn (self->syntax, expr->span,
                    _ ("“%s” is defined further down. XPPAUT would use a stale value; the present "
                       "one is used here"),
                    expr->symbol->name);
  for (const OcExpr *operand = expr->first; operand != NULL; operand = operand->next)
    check_order (self, term, operand);
}

static void
set_formula (OcSymbol *symbol, OcExpr *formula)
{
  symbol->formula = formula;
  if (symbol->kind == OC_SYMBOL_TERM && oc_expr_is_constant (formula))
    symbol->kind = OC_SYMBOL_CONSTANT;
}

static void
read_formula (Reader *self, const Task *task)
{
  OcExpr *formula = oc_ode_read_formula (&self->scope, task->line, task->rest, task->symbol);

  if (formula == NULL)
    return;
  if (task->symbol->kind == OC_SYMBOL_TERM)
    check_order (self, task->symbol, formula);
  set_formula (task->symbol, formula);
}

static OcSymbol *
find_state (Reader *self, const OcOdeItem *item)
{
  g_autofree char *name = g_strndup (item->name, strcspn (item->name, "("));
  OcSymbol *symbol = oc_syntax_find (self->syntax, NULL, name);

  if (symbol != NULL && symbol->kind == OC_SYMBOL_VARIABLE)
    return symbol;
  oc_syntax_warn (self->syntax, item->span, _ ("“%s” is not a variable: it has no equation"), name);
  return NULL;
}

static void
read_starts (Reader *self, const Task *task)
{
  g_autoptr (GArray) items = oc_ode_line_read_items (task->line, self->syntax, task->rest);

  for (guint i = 0; i < items->len; i++)
    {
      const OcOdeItem *item = &g_array_index (items, OcOdeItem, i);
      OcSymbol *state = check_not_decimals (self, item) ? find_state (self, item) : NULL;

      if (state != NULL)
        state->value = oc_ode_item_get_number (item, self->syntax);
    }
}

/* Only in an array is the right-hand side a formula. */
static void
read_start (Reader *self, const Task *task)
{
  const char *value = strchr (task->rest, '=') + 1;
  g_autofree char *text = compact (value, value + strcspn (value, "#"));
  OcOdeItem item = { task->rest, text,
                     oc_ode_line_get_span (task->line, task->rest, strlen (task->rest)) };
  OcSymbol *state = find_state (self, &item);
  OcExpr *formula;

  if (state == NULL)
    return;
  if (!task->line->from_array)
    state->value = oc_ode_item_get_number (&item, self->syntax);
  else if ((formula = oc_ode_read_formula (&self->scope, task->line, value, NULL)) != NULL)
    oc_lowering_evaluate (self->scope.values, formula, &state->value);
}

/* set name {a=2,x=1,total=50} */
static void
read_set (Reader *self, const Task *task)
{
  gsize length = strcspn (task->rest, BLANKS "{");
  const char *name = oc_syntax_keep (self->syntax, task->rest, length);
  g_autoptr (GArray) items = oc_ode_line_read_items (task->line, self->syntax, task->rest + length);

  for (guint i = 0; i < items->len; i++)
    {
      const OcOdeItem *item = &g_array_index (items, OcOdeItem, i);
      OcPresetValue setting = { name, oc_syntax_find (self->syntax, NULL, item->name) };

      if (setting.symbol == NULL || setting.symbol->kind > OC_SYMBOL_PARAMETER)
        continue;
      setting.span = oc_ode_line_get_span (task->line, task->rest, length);
      setting.value = oc_ode_item_get_number (item, self->syntax);
      g_array_append_val (self->syntax->settings, setting);
    }
}

/* An output may repeat a fixed quantity's name, and may hold dots. */
static void
read_output (Reader *self, const Task *task)
{
  const char *sign = task->rest + strcspn (task->rest, "=");
  OcSpan span = oc_ode_line_get_span (task->line, task->rest, sign - task->rest);
  g_autofree char *written = compact (task->rest, sign);
  g_autoptr (GString) name = g_string_new (written);
  OcExpr *formula = oc_ode_read_formula (&self->scope, task->line, sign + (*sign == '='), NULL);
  OcSymbol *symbol;

  g_string_replace (name, ".", "", 0);
  g_strcanon (name->str, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS, '_');
  symbol = oc_syntax_find (self->syntax, NULL, name->str);
  if (formula == NULL || (formula->kind == OC_EXPR_NAME && formula->symbol == symbol))
    return;
  if (symbol != NULL || oc_ode_is_reserved (name->str))
    g_string_append (name, "_aux");
  symbol = declare (self, OC_SYMBOL_TERM, name->str, span, NULL);
  if (symbol != NULL)
    set_formula (symbol, formula);
}

/* Starts of both spellings keep the file's order, as the last one wins. */
static int
compare_tasks (gconstpointer first, gconstpointer second)
{
  TaskKind a = ((const Task *) first)->kind;
  TaskKind b = ((const Task *) second)->kind;

  return (int) (a - (a == TASK_START)) - (int) (b - (b == TASK_START));
}

static void
run_tasks (Reader *self)
{
  static void (*const readers[]) (Reader * self, const Task *task) = {
    [TASK_COMMENTED_PARAMETERS] = read_commented_parameters,
    [TASK_FORMULA] = read_formula,
    [TASK_STARTS] = read_starts,
    [TASK_START] = read_start,
    [TASK_SET] = read_set,
    [TASK_OUTPUT] = read_output,
  };

  g_array_sort (self->tasks, compare_tasks);
  for (guint i = 0; i < self->tasks->len && !oc_syntax_has_failed (self->syntax); i++)
    {
      const Task *task = &g_array_index (self->tasks, Task, i);

      readers[task->kind](self, task);
    }
}

/* XPPAUT never divides by zero. To copy that everywhere would hide every singular point, so it is
 * copied only where the file's own start needs it. */
static gboolean
guard_divisors (OcSyntax *syntax, GPtrArray *quantities)
{
  g_autoptr (OcGraph) graph = oc_graph_new ();
  g_autoptr (OcLowering) lowering = oc_lowering_new (syntax, graph);
  OcNodeId node;

  oc_lowering_use_values (lowering);
  oc_lowering_guard_divisors (lowering);
  for (guint pass = 0; pass < 2; pass++)
    for (guint i = 0; i < quantities->len; i++)
      {
        const OcSymbol *symbol = quantities->pdata[i];

        if ((symbol->kind == OC_SYMBOL_VARIABLE) == (pass == 1))
          oc_lowering_add_symbol (lowering, symbol, &node);
      }
  return !oc_syntax_has_failed (syntax);
}

gboolean
oc_syntax_read_ode (OcSyntax *self, const char *text)
{
  g_autoptr (GArray) lines = oc_ode_read_lines (self, text);
  g_autoptr (OcGraph) scratch = oc_graph_new ();
  g_autoptr (OcLowering) values = oc_lowering_new (self, scratch);
  g_autoptr (GPtrArray) quantities = g_ptr_array_new ();
  g_autoptr (GPtrArray) parameters = g_ptr_array_new ();
  g_autoptr (GPtrArray) fixed = g_ptr_array_new ();
  g_autoptr (GArray) tasks = g_array_new (FALSE, FALSE, sizeof (Task));
  g_autoptr (GArray) options = g_array_new (FALSE, FALSE, sizeof (OcOdeItem));
  Reader reader = { { self, values, quantities, parameters }, self, tasks, options, fixed };
  gboolean named_as_map =
      oc_file_has_suffix (self->name, ".dis") || oc_file_has_suffix (self->name, ".dif");

  self->kind = named_as_map ? OC_MODEL_MAP : OC_MODEL_FLOW;
  oc_lowering_use_values (values);
  for (guint i = 0; !oc_syntax_has_failed (self) && i < lines->len; i++)
    read_line (&reader, &g_array_index (lines, OcOdeLine, i));
  for (guint i = 0; i < fixed->len; i++)
    {
      ((OcSymbol *) fixed->pdata[i])->index = quantities->len;
      g_ptr_array_add (quantities, fixed->pdata[i]);
    }
  oc_ode_apply_options (self, options);
  self->step = self->kind == OC_MODEL_MAP ? "t" : NULL;
  run_tasks (&reader);
  return !oc_syntax_has_failed (self) && guard_divisors (self, quantities);
}
