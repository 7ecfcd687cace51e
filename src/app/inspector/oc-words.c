#include "app/inspector/oc-words.h"

#include "figure/text/oc-label.h"
#include "figure/views/oc-symbols.h"
#include "model/base/oc-number.h"

#include <glib/gi18n-lib.h>

#define MAX_LISTED 8
#define MAX_DIGITS 12
#define EXPONENT_DIGITS 3

static void
append_item (GString *list, const char *text)
{
  g_string_append_printf (list, "%s%s", list->len > 0 ? ", " : "", text);
}

/* With enough digits that what is not 1 does not read as 1. */
static OcNumberText
round_modulus (double modulus, gboolean is_neutral)
{
  double digits = ceil (-log10 (fabs (modulus - 1))) + 2;

  return oc_number_rounded (is_neutral ? 1 : modulus, CLAMP (digits, OC_SHOWN_DIGITS, MAX_DIGITS));
}

/* A complex pair is written once. Returns how many values that stands for: 1 or 2. */
static guint
append_complex (GString *list, OcComplex value)
{
  append_item (list, oc_number_rounded (creal (value), OC_SHOWN_DIGITS).text);
  if (cimag (value) == 0)
    return 1;
  g_string_append_printf (list, "\u00a0±\u00a0%si",
                          oc_number_rounded (fabs (cimag (value)), OC_SHOWN_DIGITS).text);
  return 2;
}

char *
oc_words_for_eigenvalues (const OcStability *stability)
{
  g_autoptr (GString) values = g_string_new (NULL);
  g_autoptr (GString) moduli = g_string_new (NULL);
  gboolean is_map = stability->stable_region == OC_STABLE_IN_UNIT_DISC;
  guint i = 0;

  if (stability->type == OC_POINT_SINGULAR)
    return NULL;
  while (i < MIN (stability->dimension, MAX_LISTED))
    {
      OcComplex value = stability->eigenvalues[i];
      gboolean is_neutral = oc_stability_is_neutral (stability, i);

      append_item (moduli, round_modulus (cabs (value), is_neutral).text);
      i += append_complex (values, is_neutral && !is_map ? I * cimag (value) : value);
    }
  if (i < stability->dimension)
    {
      append_item (values, "…");
      append_item (moduli, "…");
    }
  if (is_map && stability->spirals)
    g_string_append_printf (values, "\n|" OC_MATH ("λ") "| = %s", moduli->str);
  return g_strconcat (OC_MATH ("λ") " = ", values->str, NULL);
}

/* Digits finer than the largest exponent's are noise, as all of a chaotic flow's zero is. */
static OcNumberText
round_exponent (double exponent, double largest)
{
  if (isnormal (largest) && fabs (exponent) < largest)
    {
      double unit = pow (10, floor (log10 (largest)) + 1 - EXPONENT_DIGITS);

      exponent = round (exponent / unit) * unit;
    }
  return oc_number_rounded (exponent, EXPONENT_DIGITS);
}

char *
oc_words_for_exponents (const double *exponents, guint count)
{
  g_autoptr (GString) list = g_string_new (NULL);
  guint i;

  for (i = 0; i < MIN (count, MAX_LISTED) && !isnan (exponents[i]); i++)
    append_item (list, round_exponent (exponents[i], exponents[0]).text);
  if (i == 0)
    return NULL;
  if (i < count)
    append_item (list, "…");
  return g_strdup_printf (count == 1 ? _ ("Lyapunov exponent: %s") : _ ("Lyapunov exponents: %s"),
                          list->str);
}

char *
oc_words_for_limit_cycle (const OcLimitCycle *cycle)
{
  static const char *const sentences[] = {
    [OC_CYCLE_STABLE] = N_ ("Stable limit cycle of period %1$s. Floquet multipliers: %2$s."),
    [OC_CYCLE_UNSTABLE] = N_ ("Unstable limit cycle of period %1$s. Floquet multipliers: %2$s."),
    [OC_CYCLE_NEUTRAL] = N_ ("Neutral cycle of period %1$s. Floquet multipliers: %2$s."),
  };
  g_autoptr (GString) multipliers = g_string_new (NULL);

  for (guint i = 0; i < cycle->n_multipliers;)
    i += append_complex (multipliers, cycle->multipliers[i]);
  return g_strdup_printf (_ (sentences[cycle->stability]),
                          oc_number_rounded (cycle->period, OC_SHOWN_DIGITS + 1).text,
                          multipliers->str);
}

static void
append_line (GString *text, const char *format, double value)
{
  if (isnan (value))
    return;
  g_string_append_c (text, '\n');
  g_string_append_printf (text, format, oc_number_rounded (value, OC_SHOWN_DIGITS + 1).text);
}

static void
append_sentence (GString *text, const char *sentence)
{
  g_string_append_printf (text, "\n%s", sentence);
}

char *
oc_words_for_bifurcation (const OcBifurcation *bifurcation, const OcModel *model)
{
  g_autofree char *place =
      oc_state_dup_text (bifurcation->state, model->n_variables, OC_SHOWN_DIGITS);
  GString *text = g_string_new (NULL);
  gboolean is_neimark_sacker = bifurcation->kind == OC_BIFURCATION_NEIMARK_SACKER;

  g_string_printf (text, _ ("At %s"), place);
  if (bifurcation->kind == OC_BIFURCATION_COLLISION)
    append_sentence (text, _ ("The point meets a kink or a jump of the equations"));
  append_line (text, _ ("Normal-form coefficient %s"), bifurcation->coefficient);
  if (is_neimark_sacker)
    append_line (text, _ ("Angle %s radians a step"), bifurcation->frequency);
  else if (bifurcation->kind == OC_BIFURCATION_HOPF)
    append_line (text, _ ("Angular frequency %s"), bifurcation->frequency);
  append_line (text,
               bifurcation->transversal ? _ ("Transversal, with slope %s")
                                        : _ ("Not transversal: the slope is %s"),
               bifurcation->transversality);

  if (bifurcation->resonance != 0)
    append_line (text, _ ("Strong resonance 1:%s, so the coefficient decides nothing"),
                 bifurcation->resonance);
  else if (is_neimark_sacker)
    append_sentence (text, _ ("No strong resonance"));
  if (!bifurcation->simple)
    append_sentence (text, _ ("Another eigenvalue is critical too"));
  else if (!bifurcation->attracting)
    append_sentence (text, _ ("Unstable in another direction"));
  return g_string_free (text, FALSE);
}
