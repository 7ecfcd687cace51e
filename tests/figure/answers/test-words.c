#include "figure/answers/oc-words.h"
#include "support/test-support.h"

static void
assert_exponents (const double *exponents, guint count, const char *expected)
{
  g_autofree char *words = oc_words_for_exponents (exponents, count);

  g_assert_cmpstr (words, ==, expected);
}

static void
test_noise_is_not_shown (void)
{
  assert_exponents ((double[]){ 0.9056, -3.47e-6, -14.572 }, 3,
                    "Lyapunov exponents: 0.906, 0, −14.6");
  assert_exponents ((double[]){ 0.1121, 0.01934, -25.19 }, 3,
                    "Lyapunov exponents: 0.112, 0.019, −25.2");
}

/* Next to a bifurcation, a tiny exponent is what the reader is after. */
static void
test_small_exponents_are_kept (void)
{
  assert_exponents ((double[]){ -3.47e-6, -0.5 }, 2, "Lyapunov exponents: −3.47e−6, −0.5");
  assert_exponents ((double[]){ 2.5e-7, -INFINITY }, 2, "Lyapunov exponents: 2.5e−7, −∞");
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/words/noise-is-not-shown", test_noise_is_not_shown);
  g_test_add_func ("/words/small-exponents-are-kept", test_small_exponents_are_kept);
  return g_test_run ();
}
