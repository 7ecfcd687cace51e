#include "figure/text/oc-label.h"

#include <string.h>

/* Letters in a true italic, a little larger so that they are as tall as the text beside them. */
#define VARIABLE_SPAN                                                                              \
  "<span face='STIX,STIXGeneral,serif' style='italic' weight='normal' size='114%'>"

static const char *const upright_words[] = { "log", "ln",  "exp", "sin", "cos", "tan",  "det",
                                             "tr",  "max", "min", "Re",  "Im",  "sqrt", NULL };

char *
oc_label_math (const char *symbol)
{
  return g_strconcat (OC_MATH_OPEN, symbol, OC_MATH_CLOSE, NULL);
}

/* Pandoc's rule, by which "$5 and $6" is text: no space just inside a dollar, no digit after. */
static const char *
find_closing_dollar (const char *opening)
{
  const char *closing = strchr (opening + 1, '$');

  if (closing == NULL || closing == opening + 1 || g_ascii_isspace (opening[1])
      || g_ascii_isspace (closing[-1]) || g_ascii_isdigit (closing[1]))
    return NULL;
  return closing;
}

char *
oc_label_from_typed (const char *text)
{
  char *label = g_strdup (text);

  for (char *at = label; at != NULL && *at != '\0'; at++)
    {
      const char *closing = *at == '$' ? find_closing_dollar (at) : NULL;

      if (closing != NULL)
        {
          *at = OC_MATH_OPEN[0];
          label[closing - label] = OC_MATH_CLOSE[0];
        }
    }
  return label;
}

char *
oc_label_to_typed (const char *label)
{
  return label != NULL ? g_strdelimit (g_strdup (label), OC_MATH_OPEN OC_MATH_CLOSE, '$') : NULL;
}

char *
oc_label_to_plain (const char *label)
{
  GString *plain = g_string_new (label);

  g_string_replace (plain, OC_MATH_OPEN, "", 0);
  g_string_replace (plain, OC_MATH_CLOSE, "", 0);
  return g_string_free (plain, FALSE);
}

static void
append_escaped (GString *markup, const char *from, const char *to)
{
  for (const char *at = from; at < to; at = g_utf8_next_char (at))
    {
      gunichar character = g_utf8_get_char (at);

      if (character == '&')
        g_string_append (markup, "&amp;");
      else if (character == '<')
        g_string_append (markup, "&lt;");
      else if (character == '>')
        g_string_append (markup, "&gt;");
      else if (character == '\t')
        g_string_append_c (markup, ' ');
      else if (character == '\n' || !g_unichar_iscntrl (character))
        g_string_append_unichar (markup, character);
    }
}

static const char *
skip_while (const char *at, const char *end, gboolean (*test) (gunichar))
{
  while (at < end && test (g_utf8_get_char (at)))
    at = g_utf8_next_char (at);
  return at;
}

/* Appends a word or else one character, and returns what follows it. */
static const char *
append_atom (GString *markup, const char *at, const char *end)
{
  const char *next = skip_while (at, end, g_unichar_isalpha);
  g_autofree char *word = g_strndup (at, next - at);

  if (next == at)
    {
      next = g_utf8_next_char (at);
      if (*at == '-')
        g_string_append (markup, "−");
      else
        append_escaped (markup, at, next);
    }
  else if (g_strv_contains (upright_words, word))
    g_string_append (markup, word);
  else
    g_string_append_printf (markup, "%s%s</span>", VARIABLE_SPAN, word);
  return next;
}

/* @at is a "_" or a "^". The script is a group in braces, or a run of letters and digits. */
static const char *
append_script (GString *markup, const char *at, const char *end)
{
  const char *shift = *at == '_' ? "subscript" : "superscript";
  const char *brace = at[1] == '{' ? memchr (at, '}', end - at) : NULL;
  const char *from = brace != NULL ? at + 2 : at + 1;
  const char *to = brace != NULL ? brace : skip_while (from, end, g_unichar_isalnum);

  if (to == from)
    return append_atom (markup, at, end);

  g_string_append_printf (markup, "<span baseline_shift='%s' size='76%%'>", shift);
  while (from < to)
    from = append_atom (markup, from, to);
  g_string_append (markup, "</span>");
  return brace != NULL ? brace + 1 : to;
}

char *
oc_label_to_markup (const char *label)
{
  g_autofree char *valid = g_utf8_make_valid (label != NULL ? label : "", -1);
  GString *markup = g_string_new (NULL);

  for (const char *at = valid; *at != '\0';)
    {
      const char *opening = at + strcspn (at, OC_MATH_OPEN);
      const char *closing = opening + strcspn (opening, OC_MATH_CLOSE);

      append_escaped (markup, at, opening);
      for (at = opening; at < closing;)
        at = *at == '_' || *at == '^' ? append_script (markup, at, closing)
                                      : append_atom (markup, at, closing);
    }
  return g_string_free (markup, FALSE);
}
