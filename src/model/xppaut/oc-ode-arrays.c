/* XPPAUT's arrays, which are written out as text before anything else is read. */

#include "model/xppaut/oc-ode-private.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define MAX_INDEX_DIGITS 7
#define MAX_SUBSCRIPT_LENGTH 64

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
  for (const char *open = strpbrk (text, "[#"); open != NULL && *open == '[';
       open = strpbrk (open + 1, "[#"))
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

/* The length of the subscript at @open, with its brackets, or 0 for others such as "[mV]". */
static gsize
measure_subscript (const char *open)
{
  const char *close =
      *open == '[' ? memchr (open, ']', strnlen (open, MAX_SUBSCRIPT_LENGTH)) : NULL;
  const char *first;

  if (close == NULL || close[1] == '{' || g_strstr_len (open, close - open, "..") != NULL)
    return 0;
  first = open + 1 + strspn (open + 1, BLANKS);
  if (g_ascii_tolower (*first) == 'j' ? g_ascii_isalnum (first[1])
                                      : strchr ("0123456789+-.", *first) == NULL)
    return 0;
  return close + 1 - open;
}

/* XPPAUT takes the leading number of what does not begin with "j". After a "j" it takes the last
 * sign, or any "*", and the number that the other characters begin with. */
static gint64
evaluate_subscript (const char *subscript, gint64 j)
{
  g_autoptr (GString) rest = g_string_new (NULL);
  const char *at = subscript + 1;
  gint64 operand = 0, sign = 1;

  if (*at != 'j')
    return read_integer (&at, &operand) ? operand : 0;
  for (at++; *at != '\0'; at++)
    if (strchr ("+-*", *at) != NULL)
      sign = *at == '-' ? -1 : 1;
    else
      g_string_append_c (rest, *at);
  at = rest->str;
  read_integer (&at, &operand);
  return strchr (subscript, '*') != NULL ? j * operand : j + sign * operand;
}

/* Whether it is "[3]", "[j]", "[j+1]", "[j-1]" or "[j*2]". */
static gboolean
is_plain (const char *subscript)
{
  const char *at = subscript + 1;
  gint64 operand;

  if (*at == 'j')
    {
      at += 1 + strspn (at + 1, BLANKS);
      if (strchr ("+-*", *at) == NULL)
        return *at == ']';
      at += 1 + strspn (at + 1, BLANKS);
      if (*at == '-')
        return FALSE;
    }
  return read_integer (&at, &operand) && *at == ']';
}

/* @j is NULL outside an array. */
static void
append_subscript (Expansion *self, GString *text, const OcOdeLine *line, const char *open,
                  gsize length, const gint64 *j)
{
  g_autofree char *subscript = g_strndup (open, length);
  OcSpan span = oc_ode_line_get_span (line, open, length);
  gint64 value = evaluate_subscript (subscript, j != NULL ? *j : 0);

  g_string_append_printf (text, "%" G_GINT64_FORMAT, value);
  if (j == NULL && open[1] == 'j')
    oc_syntax_fail (self->syntax, span, _ ("“%s” needs an array, such as “x[1..3]”, on its line"),
                    subscript);
  else if (!is_plain (subscript))
    oc_syntax_warn (self->syntax, span, _ ("As in XPPAUT, the digits “%ld” take the place of “%s”"),
                    (long) value, subscript);
  else if (value < 0 && open[length] == '^')
    oc_syntax_warn (self->syntax, span,
                    _ ("Where this is negative, XPPAUT raises it to the power without its sign"));
}

static gboolean
add_copy (Expansion *self, const OcOdeLine *line, const Indices *own, const gint64 *j)
{
  g_autoptr (GString) text = g_string_new (NULL);
  OcOdeLine copy = { line->number, NULL, line->is_array_start };
  const char *at = line->text;

  while (*at != '\0' && *at != '#')
    {
      gsize length = measure_subscript (at);

      if (own != NULL && at == own->start)
        {
          g_string_append_printf (text, "%" G_GINT64_FORMAT, *j);
          length = own->end - at;
        }
      else if (length > 0)
        append_subscript (self, text, line, at, length, j);
      else
        g_string_append_c (text, *at);
      at += MAX (length, 1);
    }
  g_string_append (text, at);

  self->n_bytes += MAX (text->len, strlen (line->text)) + 1;
  if (self->n_bytes > OC_MAX_FILE_BYTES)
    return oc_syntax_refuse (self->syntax, OC_ERROR_LIMIT, (OcSpan){ line->number, 1, 1 },
                             _ ("Written out, the arrays are longer than %u MB"),
                             (guint) (OC_MAX_FILE_BYTES >> 20));
  copy.text = oc_syntax_keep (self->syntax, text->str, text->len);
  g_array_append_val (self->lines, copy);
  return !oc_syntax_has_failed (self->syntax);
}

/* A block's lines have no indices of their own. */
static gboolean
add_copies (Expansion *self, const OcOdeLine *lines, guint n_lines, const Indices *indices,
            gboolean is_block)
{
  gint64 step = indices->first <= indices->last ? 1 : -1;

  for (gint64 j = indices->first; n_lines > 0 && j != indices->last + step; j += step)
    for (guint i = 0; i < n_lines; i++)
      if (!add_copy (self, &lines[i], is_block ? NULL : indices, &j))
        return FALSE;
  return TRUE;
}

/* Each array of a list counts by itself, with the items up to the next one. What comes before it is
 * blanked, so that the columns stay. */
static void
add_list (Expansion *self, const OcOdeLine *line, gsize keyword_end)
{
  g_autofree char *text = g_strdup (line->text);
  OcOdeLine part = { line->number, text };
  Indices indices, next;

  while (find_indices (text, &indices))
    {
      gsize cut = find_indices (indices.end, &next) ? (gsize) (next.start - text) : strlen (text);

      while (text[cut] != '\0' && text + cut > indices.end
             && strchr (BLANKS ",;", text[cut - 1]) == NULL)
        cut--;
      if (text[cut] != '\0')
        oc_syntax_warn (
            self->syntax, oc_ode_line_get_span (&part, indices.start, indices.end - indices.start),
            _ ("All of this array is read. XPPAUT reads only a line’s last array in full"));
      text[cut] = '\0';
      if (!add_copies (self, &part, 1, &indices, FALSE))
        return;
      text[cut] = line->text[cut];
      memset (text + keyword_end, ' ', cut - keyword_end);
    }
}

static void
add_line (Expansion *self, OcOdeLine line)
{
  const char *word = line.text + strspn (line.text, BLANKS);
  const char *bracket = word + oc_ode_measure_name (word);
  gsize keyword = oc_ode_measure_keyword (word);
  Indices indices;
  gboolean is_array = find_indices (word, &indices);

  line.is_array_start =
      *bracket == '[' && g_str_has_prefix (bracket + strcspn (bracket, "]"), "](0)");
  if (line.is_array_start && !(is_array && indices.first <= indices.last))
    oc_syntax_warn (
        self->syntax, oc_ode_line_get_span (&line, word, strlen (word)),
        _ ("This start is read. XPPAUT passes it over, as its indices do not count up"));

  if (is_array && keyword > 0 && word + keyword < indices.start && strchr ("iIpPnN", *word) != NULL)
    add_list (self, &line, word + keyword - line.text);
  else if (is_array)
    add_copies (self, &line, 1, &indices, FALSE);
  else if (strchr (word, '[') != NULL)
    add_copy (self, &line, NULL, NULL);
  else
    g_array_append_val (self->lines, line);
}

static gboolean
is_block_mark (const OcOdeLine *line)
{
  return line->text[strspn (line->text, BLANKS)] == '%';
}

GArray *
oc_ode_expand_arrays (OcSyntax *syntax, const OcOdeLine *lines, guint n_lines)
{
  g_autoptr (GArray) expanded = g_array_new (FALSE, FALSE, sizeof (OcOdeLine));
  Expansion self = { syntax, expanded };

  for (guint i = 0; i < n_lines && !oc_syntax_has_failed (syntax); i++)
    {
      Indices indices;
      guint end = i + 1;

      if (!is_block_mark (&lines[i]))
        add_line (&self, lines[i]);
      else if (find_indices (lines[i].text, &indices))
        {
          while (end < n_lines && !is_block_mark (&lines[end]))
            end++;
          add_copies (&self, &lines[i + 1], end - i - 1, &indices, TRUE);
          i = end;
        }
    }
  return oc_syntax_has_failed (syntax) ? NULL : g_steal_pointer (&expanded);
}
