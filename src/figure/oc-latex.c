#include "figure/oc-latex.h"

#include "model/oc-number.h"

#include <string.h>

/* clang-format off */
static const struct
{
  gunichar character;
  const char *command;
} math_symbols[] = {
  { L'α', "\\alpha" },   { L'β', "\\beta" },       { L'γ', "\\gamma" },    { L'δ', "\\delta" },
  { L'ε', "\\epsilon" }, { L'ζ', "\\zeta" },       { L'η', "\\eta" },      { L'θ', "\\theta" },
  { L'ι', "\\iota" },    { L'κ', "\\kappa" },      { L'λ', "\\lambda" },   { L'μ', "\\mu" },
  { L'ν', "\\nu" },      { L'ξ', "\\xi" },         { L'π', "\\pi" },       { L'ρ', "\\rho" },
  { L'σ', "\\sigma" },   { L'τ', "\\tau" },        { L'υ', "\\upsilon" },  { L'φ', "\\varphi" },
  { L'ϕ', "\\phi" },     { L'χ', "\\chi" },        { L'ψ', "\\psi" },      { L'ω', "\\omega" },
  { L'Γ', "\\Gamma" },   { L'Δ', "\\Delta" },      { L'Θ', "\\Theta" },    { L'Λ', "\\Lambda" },
  { L'Ξ', "\\Xi" },      { L'Π', "\\Pi" },         { L'Σ', "\\Sigma" },    { L'Υ', "\\Upsilon" },
  { L'Φ', "\\Phi" },     { L'Ψ', "\\Psi" },        { L'Ω', "\\Omega" },    { L'∂', "\\partial" },
  { L'−', "-" },         { L'±', "\\pm" },         { L'×', "\\times" },    { L'·', "\\cdot" },
  { L'∞', "\\infty" },   { L'≈', "\\approx" },     { L'≤', "\\leq" },      { L'≥', "\\geq" },
  { L'<', "<" },         { L'>', ">" },            { L'|', "|" },          { L'\\', "\\backslash" },
  { L'²', "^2" },        { L'³', "^3" },           { L'₀', "_0" },         { L'₁', "_1" },
  { L'₂', "_2" },        { L'₃', "_3" },           { L'ο', "o" },          { L'√', "\\surd" },
};
/* clang-format on */

static const char *
find_math_symbol (gunichar character)
{
  for (guint i = 0; i < G_N_ELEMENTS (math_symbols); i++)
    if (math_symbols[i].character == character)
      return math_symbols[i].command;
  return NULL;
}

void
oc_latex_append_text (GString *out, const char *text)
{
  for (const char *c = text; *c != '\0'; c = g_utf8_next_char (c))
    {
      gunichar character = g_utf8_get_char (c);
      const char *symbol = find_math_symbol (character);

      if (symbol != NULL)
        g_string_append_printf (out, "\\(%s\\)", symbol);
      else if (character == L'–')
        g_string_append (out, "--");
      else if (strchr ("#$%&_{}", *c) != NULL)
        g_string_append_printf (out, "\\%c", *c);
      else if (strchr ("^~", *c) != NULL)
        g_string_append_printf (out, "\\%c{}", *c);
      else if (strchr ("[*", *c) != NULL) /* either would be read as part of a row's \\ */
        g_string_append_printf (out, "{%c}", *c);
      else if (*c == '"')
        g_string_append (out, "\\texttt{\\char34}");
      else
        g_string_append_unichar (out, g_unichar_iscntrl (character) ? ' ' : character);
    }
}

void
oc_latex_append_number (GString *out, double value, int digits)
{
  g_autoptr (GString) number = g_string_new (oc_number_rounded (value, digits).text);

  if (g_string_replace (number, "e", " \\times 10^{", 1) > 0)
    g_string_append_c (number, '}');
  g_string_replace (number, "−", "-", 0);
  g_string_replace (number, "∞", "\\infty", 0);
  g_string_append_printf (out, "$%s$", number->str);
}
