#include "model/base/oc-number.h"

#include "model/base/oc-error.h"

#include <glib/gi18n-lib.h>
#include <langinfo.h>
#include <math.h>
#include <string.h>

#define MINUS_SIGN "−"

static OcNumberText
format_digits (double value, int digits)
{
  OcNumberText number;
  char format[8];

  g_snprintf (format, sizeof format, "%%.%dg", CLAMP (digits, 1, 17));
  g_ascii_formatd (number.text, sizeof number.text, format, value);
  return number;
}

OcNumberText
oc_number_exact (double value)
{
  for (int digits = 15; digits < 17; digits++)
    {
      OcNumberText number = format_digits (value, digits);

      if (g_ascii_strtod (number.text, NULL) == value)
        return number;
    }
  return format_digits (value, 17);
}

OcNumberText
oc_number_rounded (double value, int digits)
{
  OcNumberText plain = format_digits (value == 0 ? 0 : value, digits);
  g_autoptr (GString) text = NULL;

  /* 12000 reads better than 1.2e+04. */
  if (fabs (value) >= 1 && fabs (value) < 1e7 && strchr (plain.text, 'e') != NULL)
    plain = format_digits (g_ascii_strtod (plain.text, NULL), 8);

  text = g_string_new (isnan (value) ? "—" : plain.text);
  g_string_replace (text, "inf", "∞", 0);
  g_string_replace (text, "e+0", "e", 0);
  g_string_replace (text, "e+", "e", 0);
  g_string_replace (text, "e-0", "e-", 0);
  g_string_replace (text, "-", MINUS_SIGN, 0);
  g_strlcpy (plain.text, text->str, sizeof plain.text);
  return plain;
}

static gboolean
parse (const char *text, gboolean comma_is_decimal, double *out_value, GError **error)
{
  g_autofree char *shown = g_utf8_make_valid (text, -1);
  g_autoptr (GString) plain = g_string_new (shown);
  const char *digits;
  char *end;
  double value;

  g_string_replace (plain, MINUS_SIGN, "-", 0);
  if (comma_is_decimal)
    g_string_replace (plain, ",", ".", 0);
  digits = g_strstrip (plain->str);
  value = g_ascii_strtod (digits, &end);

  /* strtod would also take "nan", "inf" and hexadecimal. */
  if (end == digits || *end != '\0' || digits[strspn (digits, "0123456789+-.eE")] != '\0')
    return oc_refuse (error, OC_ERROR_INPUT,
                      *end == ',' && end != digits
                          ? _ ("“%s” is not a number: write decimals with a point")
                          : _ ("“%s” is not a number"),
                      shown);
  if (!isfinite (value))
    return oc_refuse (error, OC_ERROR_INPUT, _ ("“%s” is too large a number"), shown);
  *out_value = value;
  return TRUE;
}

gboolean
oc_number_parse (const char *text, double *out_value, GError **error)
{
  return parse (text, FALSE, out_value, error);
}

gboolean
oc_number_parse_typed (const char *text, double *out_value, GError **error)
{
  return parse (text, g_str_equal (nl_langinfo (RADIXCHAR), ","), out_value, error);
}
