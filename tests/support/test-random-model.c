#include "support/test-random-model.h"

/* Each @ stands for a formula. */
static const char *const smooth_forms[] = {
  "@ + @",
  "@ - @",
  "@*@",
  "(@)*(@)",
  "@/(2 + (@)^2)",
  "-@",
  "(@)^2",
  "(@)^3",
  "(1 + (@)²)^(@)",
  "√(1 + (@)^2)",
  "exp(sin(@))",
  "ln(2 + cos(@))",
  "tan(tanh(@))",
  "asin(sin(@)/2)",
  "acos(cos(@)/2)",
  "atan(@)",
  "sinh(sin(@))",
  "cosh(cos(@))",
  "asinh(@)",
  "acosh(2 + (@)^2)",
  "atanh(sin(@)/2)",
  "erf(@)",
  "erfc(@)",
  "lgamma(3 + sin(@))",
  "besselj(2, @)",
  "besseli(1, sin(@))",
  "bessely(1, 3 + sin(@))",
  "atan2(@, 2 + sin(@))",
  "log10(2 + sin(@))",
  "sech(@)",
  "[@]·[@]",
  "cbrt(2 + sin(@))",
};

static const char *const rough_forms[] = {
  "abs(@)",
  "min(@, @)",
  "max(@, @, @)",
  "mod(@, 3)",
  "floor(@)",
  "if(@ < @, @, @)",
  "(@ >= @ and @ != @)",
  "(not (@))",
  "(0 < @ <= 2 or @ > @)",
  "heaviside(@)",
  "(if @ > 1 then @ else @)",
};

static const char *
pick (GRand *random, const char *const *choices, guint count)
{
  return choices[g_rand_int_range (random, 0, count)];
}

static void
append_formula (GString *text, GRand *random, gboolean smooth, guint depth)
{
  static const char *const leaves[] = { "x", "y", "x", "y", "a", "b", "θ", "t", "2", "0.25", "pi" };
  const char *form = depth == 0 ? pick (random, leaves, G_N_ELEMENTS (leaves))
                     : smooth || g_rand_int_range (random, 0, 3) > 0
                         ? pick (random, smooth_forms, G_N_ELEMENTS (smooth_forms))
                         : pick (random, rough_forms, G_N_ELEMENTS (rough_forms));

  for (; *form != '\0'; form++)
    if (*form == '@')
      append_formula (text, random, smooth, g_rand_int_range (random, 0, depth));
    else
      g_string_append_c (text, *form);
}

char *
test_write_random_model (GRand *random, gboolean smooth)
{
  gboolean is_map = g_rand_boolean (random);
  GString *text = g_string_new ("title: Drawn at <random> & \"quoted\"\nf(x, u) = u + ");

  append_formula (text, random, smooth, 2);
  g_string_append (text, "\nterm = y + ");
  append_formula (text, random, smooth, 3);
  g_string_append (text, is_map ? " \"a term\"\nx[n+1] = term + " : "\ndx/dt = term + ");
  append_formula (text, random, smooth, 5);
  g_string_append (text, is_map ? "\ny_{n+1} = f(y, a) - " : "\ny' = f(y, a) - ");
  append_formula (text, random, smooth, 5);
  g_string_append_printf (text, "\na = %d/7 in 0.1..30 log \"growth\"\nb = -%d\ntheta = 1e-%d\n",
                          g_rand_int_range (random, 1, 20), g_rand_int_range (random, 1, 3),
                          g_rand_int_range (random, 0, 9));
  g_string_append (text, "x(0) = 1/3 in -1..2\ny(0) = 0.7\n0 <= y <= 9\nvary: b\nplot: y, x\n"
                         "run: 50\npreset \"low\": a = 0.2, x(0) = -1\n");
  return g_string_free (text, FALSE);
}
