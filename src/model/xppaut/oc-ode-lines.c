/* What XPPAUT does to its text before it reads any formula: joining lines, writing out arrays and
 * splitting lists. */

#include "model/base/oc-number.h"
#include "model/xppaut/oc-ode-private.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define BLANKS " \t"
#define NO_BREAK_SPACE "\u00a0"
#define MAX_INDEX_DIGITS 7

typedef struct
{
  OcSyntax *syntax;
  GArray *lines;
  gsize n_bytes;
} Expansion;

/* "[first..last]" in a line. */
typedef struct
{
  const char *start;
  const char *end;
  gint64 first;
  gint64 last;
} Indices;

gsize
oc_ode_measure_name (const char *text)
{
  gsize length = 0;

  if (g_ascii_isdigit (*text))
    return 0;
  while (g_ascii_isalnum (text[length]) || text[length] == '_')
    length++;
  return length;
}

gsize
oc_ode_measure_keyword (const char *text)
{
  gsize length = strcspn (text, BLANKS "=/'(");

  if (text[length] != '\0' && strchr (BLANKS, text[length]) == NULL)
    return 0;
  return text[length + strspn (text + length, BLANKS)] == '=' ? 0 : length;
}

/* Outside comments the text is ASCII, so bytes count as characters. */
OcSpan
oc_ode_line_get_span (const OcOdeLine *self, const char *from, gsize length)
{
  return (OcSpan){ self->number, from - self->text + 1, length };
}

GArray *
oc_ode_line_read_items (const OcOdeLine *self, OcSyntax *syntax, const char *from)
{
  GArray *items = g_array_new (FALSE, FALSE, sizeof (OcOdeItem));
  const char *at = from;

  while (at += strspn (at, BLANKS ",;{"), *at != '\0' && *at != '#' && *at != '}')
    {
      const char *start = at;
      gsize length = strcspn (at, BLANKS ",;=#}");
      const char *sign = at + length + strspn (at + length, BLANKS);
      OcOdeItem item = { oc_syntax_keep (syntax, at, length) };

      at += length;
      if (*sign == '=')
        {
          item.blank_before = sign > at;
          at = sign + 1 + strspn (sign + 1, BLANKS);
          item.blank_after = at > sign + 1;
          length = strcspn (at, BLANKS ",;#}");
          item.value = oc_syntax_keep (syntax, at, length);
          at += length;
        }
      item.span = oc_ode_line_get_span (self, start, at - start);
      g_array_append_val (items, item);
    }
  return items;
}

double
oc_ode_item_get_number (const OcOdeItem *self, OcSyntax *syntax)
{
  g_autofree char *digits = NULL;
  char *end;
  double value;

  if (self->value == NULL)
    return 0;
  digits = g_strndup (self->value, strspn (self->value, "0123456789+-.eE"));
  value = g_ascii_strtod (digits, &end) + 0.0;
  if (!isfinite (value))
    oc_syntax_fail (syntax, self->span, _ ("This number is too large"));
  else if (self->value[end - digits] != '\0')
    oc_syntax_warn (syntax, self->span,
                    _ ("XPPAUT takes only a plain number here, so “%s” is read as %s"), self->value,
                    oc_number_exact (value).text);
  return value;
}

static gboolean
read_integer (const char **at, gint64 *out_value)
{
  const char *digits = *at + strspn (*at, BLANKS);
  gsize sign = *digits == '-';
  gsize length = strspn (digits + sign, "0123456789");

  if (length == 0)
    return FALSE;
  *out_value = length > MAX_INDEX_DIGITS ? G_MAXINT32 : g_ascii_strtoll (digits, NULL, 10);
  *at = digits + sign + length + strspn (digits + sign + length, BLANKS);
  return TRUE;
}

static gboolean
find_indices (const char *text, Indices *out)
{
  for (const char *open = strchr (text, '['); open != NULL; open = strchr (open + 1, '['))
    {
      const char *at = open + 1;

      if (!read_integer (&at, &out->first) || strncmp (at, "..", 2) != 0)
        continue;
      at += 2;
      if (!read_integer (&at, &out->last) || *at != ']')
        continue;
      out->start = open;
      out->end = at + 1;
      return TRUE;
    }
  return FALSE;
}

/* If *@at is "[j]", "[j+1]" or the like, moves past it and gives its value. */
static gboolean
read_subscript (const char **at, gint64 j, gint64 *out_value)
{
  const char *next = *at + 1 + strspn (*at + 1, BLANKS);
  gint64 operand = 0;
  char sign = '+';
  gboolean capital;

  if (g_ascii_tolower (*next) != 'j')
    {
      if (!read_integer (&next, out_value) || *next != ']')
        return FALSE;
      *at = next + 1;
      return TRUE;
    }
  capital = *next == 'J';
  next += 1 + strspn (next + 1, BLANKS);
  if (*next == '+' || *next == '-' || *next == '*')
    {
      sign = *next++;
      if (!read_integer (&next, &operand))
        return FALSE;
    }
  if (*next != ']')
    return FALSE;
  *out_value = capital ? 0 : sign == '+' ? j + operand : sign == '-' ? j - operand : j * operand;
  *at = next + 1;
  return TRUE;
}

static gboolean
add_copy (Expansion *self, const OcOdeLine *line, const Indices *own, gint64 j)
{
  g_autoptr (GString) text = g_string_new (NULL);
  OcOdeLine copy = { line->number, NULL, TRUE };

  for (const char *at = line->text; *at != '\0';)
    {
      const char *open = at;
      gint64 value = j;

      if (own != NULL && at == own->start)
        at = own->end;
      else if (*at != '[' || !read_subscript (&at, j, &value))
        {
          g_string_append_c (text, *at++);
          continue;
        }
      g_string_append_printf (text, "%" G_GINT64_FORMAT, value);
      if (open[1] == 'J')
        oc_syntax_warn (self->syntax, oc_ode_line_get_span (line, open, at - open),
                        _ ("XPPAUT reads a capital J here as 0"));
      else if (value < 0 && *at == '^')
        oc_syntax_warn (
            self->syntax, oc_ode_line_get_span (line, open, at - open),
            _ ("Where this is negative, XPPAUT raises it to the power without its sign"));
    }

  self->n_bytes += MAX (text->len, strlen (line->text)) + 1;
  if (self->n_bytes > OC_MAX_FILE_BYTES)
    return oc_syntax_refuse (self->syntax, OC_ERROR_LIMIT, (OcSpan){ line->number, 1, 1 },
                             _ ("Written out, the arrays are longer than %u MB"),
                             (guint) (OC_MAX_FILE_BYTES >> 20));
  copy.text = oc_syntax_keep (self->syntax, text->str, text->len);
  g_array_append_val (self->lines, copy);
  return TRUE;
}

/* A block's lines have no indices of their own. */
static gboolean
add_copies (Expansion *self, const OcOdeLine *lines, guint n_lines, const Indices *indices,
            gboolean is_block)
{
  for (gint64 j = indices->first; n_lines > 0 && j <= indices->last; j++)
    for (guint i = 0; i < n_lines; i++)
      if (!add_copy (self, &lines[i], is_block ? NULL : indices, j))
        return FALSE;
  return TRUE;
}

static char
first_character (const char *text)
{
  return text[strspn (text, BLANKS)];
}

static gboolean
expand_arrays (Expansion *self, const OcOdeLine *lines, guint n_lines)
{
  for (guint i = 0; i < n_lines && !oc_syntax_has_failed (self->syntax); i++)
    {
      Indices indices;
      gboolean is_array = find_indices (lines[i].text, &indices);
      const char *comment = strchr (lines[i].text, '#');
      guint end = i + 1;

      is_array = is_array && (comment == NULL || comment > indices.start);
      if (first_character (lines[i].text) != '%')
        {
          if (is_array)
            add_copies (self, &lines[i], 1, &indices, FALSE);
          else if (strchr (lines[i].text, '[') != NULL)
            add_copy (self, &lines[i], NULL, 0);
          else
            g_array_append_val (self->lines, lines[i]);
        }
      else if (is_array)
        {
          while (end < n_lines && first_character (lines[end].text) != '%')
            end++;
          add_copies (self, &lines[i + 1], end - i - 1, &indices, TRUE);
          i = end;
        }
    }
  return !oc_syntax_has_failed (self->syntax);
}

static gboolean
is_comment (const char *text)
{
  char first = first_character (text);

  return first == '\0' || first == '#' || first == '"';
}

/* A backslash drops the rest of its line and joins the next. */
static void
join_lines (OcSyntax *syntax, const char **at, guint *number, GString *joined)
{
  gboolean in_comment = is_comment (*at);
  OcSpan backslash = { 0 };

  for (gboolean more = TRUE; more && **at != '\0';)
    {
      gsize kept = strcspn (*at, "\\\n");
      gsize length = strcspn (*at, "\n");
      g_autofree char *line = g_strndup (*at, kept);

      if (backslash.line > 0 && in_comment && !is_comment (line))
        oc_syntax_warn (syntax, backslash,
                        _ ("As in XPPAUT, this backslash makes the next line part of the comment"));
      ++*number;
      more = kept < length && !(in_comment && *number == 1);
      backslash = (OcSpan){ *number, g_utf8_strlen (line, -1) + 1, 1 };
      g_string_append (joined, line);
      *at += length + ((*at)[length] == '\n');
    }
}

/* For signs as a web page or a PDF viewer copies them. g_string_replace() takes quadratic time. */
static void
respell (GString *line, const char *pasted, const char *plain)
{
  g_auto (GStrv) parts = g_strsplit (line->str, pasted, -1);
  g_autofree char *respelt = g_strjoinv (plain, parts);

  g_string_assign (line, respelt);
}

static gboolean
ends_file (OcSyntax *syntax, const OcOdeLine *line)
{
  const char *word = line->text + strspn (line->text, BLANKS);
  gsize length = oc_ode_measure_keyword (word);

  if (length == 0 || g_ascii_tolower (*word) != 'd')
    return FALSE;
  if (length != 1 && (length != 4 || g_ascii_strncasecmp (word, "done", 4) != 0))
    oc_syntax_warn (syntax, oc_ode_line_get_span (line, word, length),
                    _ ("As in XPPAUT, a word that begins with “d” ends the file here"));
  return TRUE;
}

GArray *
oc_ode_read_lines (OcSyntax *syntax, const char *text)
{
  g_autoptr (GArray) written = g_array_new (FALSE, FALSE, sizeof (OcOdeLine));
  g_autoptr (GArray) expanded = g_array_new (FALSE, FALSE, sizeof (OcOdeLine));
  Expansion expansion = { syntax, expanded };
  guint number = 0;

  while (*text != '\0')
    {
      g_autoptr (GString) joined = g_string_new (NULL);
      OcOdeLine line = { number + 1 };

      join_lines (syntax, &text, &number, joined);
      respell (joined, NO_BREAK_SPACE, " ");
      respell (joined, "−", "-");
      if (is_comment (joined->str) && !g_str_has_prefix (joined->str, "#include "))
        continue;
      line.text = oc_syntax_keep (syntax, joined->str, joined->len);
      if (ends_file (syntax, &line))
        break;
      g_array_append_val (written, line);
    }
  if (!expand_arrays (&expansion, (const OcOdeLine *) written->data, written->len))
    return NULL;
  return g_steal_pointer (&expanded);
}
