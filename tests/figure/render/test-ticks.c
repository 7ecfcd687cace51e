#include "figure/render/oc-lettering.h"
#include "figure/render/oc-ticks.h"
#include "model/base/oc-number.h"
#include "support/test-support.h"

/* The labels, with a space between each. */
static void
assert_labels (OcRuler ruler, OcTicksFlags flags, const char *expected)
{
  OcLook look = oc_look_for_screen (OC_THEME_LIGHT, 1);
  g_autoptr (GString) labels = g_string_new (NULL);
  g_autofree char *plain = NULL;
  OcTicks ticks;

  oc_ticks_choose (&ticks, &ruler, flags, &look);
  for (guint i = 0; i < ticks.count; i++)
    if (ticks.ticks[i].label[0] != '\0')
      g_string_append_printf (labels, "%s%s", labels->len > 0 ? " " : "", ticks.ticks[i].label);
  plain = oc_label_to_plain (labels->str);
  g_assert_cmpstr (plain, ==, expected);
}

static void
test_round_numbers (void)
{
  assert_labels ((OcRuler){ { 0, 0.3 }, FALSE, 0, 150 }, 0, "0 0.1 0.2 0.3");
  assert_labels ((OcRuler){ { -1.1, 1.1 }, FALSE, 0, 200 }, 0, "−1.0 −0.5 0 0.5 1.0");
  assert_labels ((OcRuler){ { 0, 3 }, FALSE, 0, 900 }, OC_TICKS_WHOLE, "0 1 2 3");
  assert_labels ((OcRuler){ { 0, 3e7 }, FALSE, 0, 150 }, 0, "0 1×10^{7} 2×10^{7} 3×10^{7}");
  assert_labels ((OcRuler){ { 2.4617120, 2.4617123 }, FALSE, 0, 150 }, 0,
                 "2.4617120 2.4617121 2.4617122 2.4617123");
}

/* Steps of 0.2 would collide here, and steps of 0.5 leave only the 0. */
static void
test_short_axis (void)
{
  assert_labels ((OcRuler){ { -0.45, 0.25 }, FALSE, 0, 45 }, 0, "−0.4 0.2");
  assert_labels ((OcRuler){ { -0.45, 0.25 }, FALSE, 0, 10 }, 0, "0");
}

static void
test_logarithmic (void)
{
  assert_labels ((OcRuler){ { 0.1, 100 }, TRUE, 0, 200 }, 0, "0.1 1 10 100");
  assert_labels ((OcRuler){ { 1, 20 }, TRUE, 0, 400 }, 0, "1 2 5 10 20");
  assert_labels ((OcRuler){ { 1e-20, 1 }, TRUE, 0, 200 }, 0,
                 "10^{-20} 10^{-15} 10^{-10} 10^{-5} 10^{0}");
  assert_labels ((OcRuler){ { 2, 5 }, TRUE, 0, 200 }, 0, "2 3 4 5");
}

/* What a label says, as a number. */
static double
read_label (const char *label)
{
  g_autofree char *plain = oc_label_to_plain (label);
  g_autoptr (GString) text = g_string_new (plain);
  double value;

  g_string_replace (text, "×10^{", "e", 1);
  g_string_replace (text, "10^{", "1e", 1);
  g_string_replace (text, "}", "", 1);
  g_assert_true (oc_number_parse (text->str, &value, NULL));
  return value;
}

static void
check_ticks (const OcRuler *ruler, const OcLook *look)
{
  double free_from = -INFINITY;
  guint n_labels = 0;
  OcTicks ticks;

  oc_ticks_choose (&ticks, ruler, OC_TICKS_SIDE_BY_SIDE, look);
  for (guint i = 0; i < ticks.count; i++)
    if (ticks.ticks[i].label[0] != '\0')
      {
        const OcTick *tick = &ticks.ticks[i];
        double width =
            oc_lettering_measure ((OcLettering){ tick->label, OC_SMALL_TEXT }, look).width;
        double place = oc_ruler_to_page (ruler, tick->value);

        /* At the deepest zoom here, neighbouring doubles are a fifth of a pixel apart. */
        g_assert_cmpfloat_with_epsilon (
            oc_ruler_to_page (ruler, ticks.offset + read_label (tick->label)), place, 1);
        g_assert_true (place > ruler->from - 1 && place < ruler->to + 1);
        g_assert_cmpfloat (place - width / 2, >, free_from);
        free_from = place + width / 2;
        n_labels++;
      }
  g_assert_cmpuint (n_labels, >=, 1);
}

/* On any axis, each label says where it is, and none touches the next. */
static void
test_any_axis (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (7);
  OcLook look = oc_look_for_screen (OC_THEME_LIGHT, 1);

  for (int i = 0; i < 400; i++)
    {
      gboolean logarithmic = i % 3 == 0;
      double size = pow (10, g_rand_double_range (random, -40, 40));
      double span = size * pow (10, g_rand_double_range (random, -12, logarithmic ? 30 : 2));
      double min = logarithmic || g_rand_boolean (random) ? size : -size;
      OcRuler ruler = { { min, min + span }, logarithmic, 0, g_rand_int_range (random, 250, 900) };

      check_ticks (&ruler, &look);
    }
}

static void
test_offset (void)
{
  OcLook look = oc_look_for_screen (OC_THEME_LIGHT, 1);
  OcRuler ruler = { { -0.25 - 3e-12, -0.25 }, FALSE, 0, 200 };
  g_autofree char *title = NULL;
  OcTicks ticks;

  oc_ticks_choose (&ticks, &ruler, OC_TICKS_UPRIGHT, &look);
  title = oc_ticks_dup_title (&ticks, "x");
  g_assert_cmpstr (title, ==, "x + 0.25");
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/ticks/round-numbers", test_round_numbers);
  g_test_add_func ("/ticks/short-axis", test_short_axis);
  g_test_add_func ("/ticks/logarithmic", test_logarithmic);
  g_test_add_func ("/ticks/any-axis", test_any_axis);
  g_test_add_func ("/ticks/offset", test_offset);
  return g_test_run ();
}
