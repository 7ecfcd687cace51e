#include "model/base/oc-text.h"
#include "support/test-support.h"

#include <string.h>

#define LOGISTIC "x[n+1] = r*x*(1 - x)\nr = 2.5\n"
#define PROSE "# The growth of a population that is limited by its resources\n"

static void
assert_reads_back (const char *text, const char *encoding)
{
  gsize length;
  g_autofree char *bytes = g_convert (text, -1, encoding, "UTF-8", NULL, &length, NULL);
  g_autofree char *decoded = oc_text_from_bytes (bytes, length);

  g_assert_cmpstr (decoded, ==, text);
}

static void
test_short_files (void)
{
  static const char *const cases[][2] = {
    { "UTF-8", "" },
    { "UTF-8", "x' = θ x" },
    { "UTF-8", "x' = −x" },
    { "UTF-8", "ẋ = x" },
    { "UTF-8", "x' = -x # a~{b~}" },
    { "UTF-8", "x' = 𝑥" },
    { "UTF-8", "# Hénon map\n" LOGISTIC },
    { "UTF-8", "\ufeffx' = θ x" },
    { "UTF-16", "x' = θ x" },
    { "UTF-16", LOGISTIC },
    { "ISO-8859-1", "x' = µ·x²" },
    { "ISO-8859-1", "# Hénon map\n" LOGISTIC },
    { "ISO-8859-1", "# Räuber und Beute, Größe\n" LOGISTIC },
    { "ISO-8859-1", "# densità\n" LOGISTIC },
    { "WINDOWS-1252", "# Lotka–Volterra\n" LOGISTIC },
    { "WINDOWS-1251", "# хищник\n" LOGISTIC },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    assert_reads_back (cases[i][1], cases[i][0]);
}

/* Every file that the program writes is UTF-8. */
static void
test_any_one_character_in_utf8 (void)
{
  static const gunichar bounds[] = { 0xa0, 0x800, 0xd800, 0xe000, 0x10000, 0x20000, 0x110000 };
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (guint i = 0; i < 3000; i++)
    {
      guint band = g_rand_int_range (random, 0, G_N_ELEMENTS (bounds) - 1);
      gunichar c = g_rand_int_range (random, bounds[band], bounds[band + 1]);
      g_autoptr (GString) text = g_string_new (NULL);

      if (!g_unichar_validate (c))
        continue;
      for (int k = g_rand_int_range (random, 0, 30); k >= 0; k--)
        g_string_append (text, g_rand_boolean (random) ? PROSE : LOGISTIC);
      g_string_insert_unichar (text, g_rand_int_range (random, 0, text->len), c);
      assert_reads_back (text->str, "UTF-8");
    }
}

static void
test_marks_and_line_ends (void)
{
  const char *bytes = "\ufeffa\r\nb\rc\u2028";
  g_autofree char *text = oc_text_decode (bytes, strlen (bytes));
  g_autofree char *big_endian = oc_text_decode ("\xfe\xff\0a\x03\xb8", 6);

  g_assert_cmpstr (text, ==, "a\nb\nc\n");
  g_assert_cmpstr (big_endian, ==, "aθ");
  g_assert_null (oc_text_decode ("a\0b\0", 4));
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/decoding/short-files", test_short_files);
  g_test_add_func ("/decoding/any-one-character-in-utf-8", test_any_one_character_in_utf8);
  g_test_add_func ("/decoding/marks-and-line-ends", test_marks_and_line_ends);
  return g_test_run ();
}
