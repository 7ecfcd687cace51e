#include "figure/render/oc-ticks.h"

#include "figure/render/oc-lettering.h"
#include "model/base/oc-number.h"

#include <string.h>

/* From one label to the next, in font sizes. */
#define EASY_SPACING_UPRIGHT 2.7
#define EASY_SPACING_SIDE_BY_SIDE 4.4
#define EASY_GAP 2.0
#define LEAST_SPACING 1.35
#define LEAST_GAP 0.7
#define LEAST_MINOR_SPACING 0.12

#define MOST_LABELS 14
#define MOST_DIGITS 9 /* in a label: beyond that there is an offset */
#define LARGEST_PLAIN_POWER 5
#define SMALLEST_PLAIN_POWER (-4)
#define SLACK 1e-9 /* of a step, by which a tick may miss the range through rounding */

/* 1, 2 or 5 times a power of ten. */
typedef struct
{
  int digit;
  int power;
} Step;

static double
shift_point (double value, int power)
{
  /* Small positive powers of ten are exact, so 3 / 10 is the double nearest 0.3; 3 * 0.1 is not. */
  return power < 0 ? value / pow (10, -power) : value * pow (10, power);
}

static Step
next_step (Step step)
{
  if (step.digit == 5)
    return (Step){ 1, step.power + 1 };
  return (Step){ step.digit == 1 ? 2 : 5, step.power };
}

static int
get_power (double value)
{
  return value > 0 ? (int) floor (log10 (value) + SLACK) : 0;
}

/* Writes @count, a whole number, times ten to the @power. */
static void
format_fixed (char *text, double count, int power)
{
  char digits[OC_TICK_LABEL_SIZE];
  int decimals = MAX (-power, 0);
  int length = g_snprintf (digits, sizeof digits, "%0*lld", decimals + 1,
                           llround (shift_point (fabs (count), power + decimals)));

  g_snprintf (text, OC_TICK_LABEL_SIZE, "%s%.*s%s%s", count < 0 ? "−" : "", length - decimals,
              digits, decimals > 0 ? "." : "", digits + length - decimals);
}

static void
append_power (char *text, const char *prefix, int power)
{
  gsize length = strlen (text);

  g_snprintf (text + length, OC_TICK_LABEL_SIZE - length, "%s" OC_MATH ("10^{%d}"), prefix, power);
}

/* Writes @count times ten to the @power, on an axis whose largest label has @top_power. */
static void
format_label (char *text, double count, int power, int top_power)
{
  if (count == 0)
    g_strlcpy (text, "0", OC_TICK_LABEL_SIZE);
  else if (top_power >= SMALLEST_PLAIN_POWER && top_power <= LARGEST_PLAIN_POWER)
    format_fixed (text, count, power);
  else
    {
      format_fixed (text, count, power - top_power);
      append_power (text, "×", top_power);
    }
}

static OcTick *
add_tick (OcTicks *self, double value)
{
  OcTick *tick = &self->ticks[self->count++];

  tick->value = value;
  tick->label[0] = '\0';
  return tick;
}

static void
fill_linear (OcTicks *self, OcRange range, Step step)
{
  double size = shift_point (step.digit, step.power);
  double first = ceil (range.min / size - SLACK) * step.digit;
  double last = floor (range.max / size + SLACK) * step.digit;
  double origin = 0;
  int top_power;

  if (get_power (MAX (fabs (first), fabs (last))) >= MOST_DIGITS)
    origin = trunc (first / 100) * 100;
  top_power = step.power + get_power (MAX (fabs (first - origin), fabs (last - origin)));

  self->count = 0;
  self->offset = shift_point (origin, step.power);
  while (self->count < OC_MAX_TICKS && first + self->count * step.digit <= last)
    {
      double count = first + self->count * step.digit;

      format_label (add_tick (self, shift_point (count, step.power))->label, count - origin,
                    step.power, top_power);
    }
}

static void
measure_labels (OcTicks *self, const OcLook *look)
{
  self->widest = 0;
  for (guint i = 0; i < self->count; i++)
    {
      OcLettering text = { self->ticks[i].label, OC_SMALL_TEXT };

      self->widest = MAX (self->widest, oc_lettering_measure (text, look).width);
    }
}

typedef enum
{
  FIT_COLLIDING,
  FIT_TIGHT,
  FIT_EASY,
  FIT_SPARSE, /* fewer than two labels */
} Fit;

static Fit
judge (OcTicks *self, const OcRuler *ruler, OcTicksFlags flags, const OcLook *look)
{
  gboolean side_by_side = (flags & OC_TICKS_SIDE_BY_SIDE) != 0;
  double em = look->font_size;
  guint n_labels = 0;
  double spacing = INFINITY; /* the least between neighbouring labels */
  double previous = INFINITY;
  double width;

  for (guint i = 0; i < self->count; i++)
    if (self->ticks[i].label[0] != '\0')
      {
        double place = oc_ruler_to_page (ruler, self->ticks[i].value);

        spacing = MIN (spacing, fabs (place - previous));
        previous = place;
        n_labels++;
      }

  if (spacing < LEAST_SPACING * em || n_labels > MOST_LABELS)
    return FIT_COLLIDING;

  measure_labels (self, look);
  width = side_by_side ? self->widest : 0;
  if (n_labels < 2)
    return FIT_SPARSE;
  if (spacing < width + LEAST_GAP * em)
    return FIT_COLLIDING;
  if (n_labels > 3
      && (spacing < width + EASY_GAP * em
          || spacing < (side_by_side ? EASY_SPACING_SIDE_BY_SIDE : EASY_SPACING_UPRIGHT) * em))
    return FIT_TIGHT;
  return FIT_EASY;
}

/* On a short axis, the outermost ticks of a step that is too fine still give a scale. */
static void
try_ends (OcTicks *self, const OcRuler *ruler, Step step, OcTicksFlags flags, const OcLook *look)
{
  OcTicks ends;

  fill_linear (&ends, ruler->range, step);
  for (guint i = 1; i + 1 < ends.count; i++)
    ends.ticks[i].label[0] = '\0';
  if (judge (&ends, ruler, flags, look) == FIT_EASY)
    *self = ends;
}

/* The finest step that leaves the labels at ease, unless that leaves too few to read a scale. */
static void
choose_linear (OcTicks *self, const OcRuler *ruler, OcTicksFlags flags, const OcLook *look)
{
  Step step = { 1, get_power (oc_range_span (ruler->range) / MOST_LABELS) };
  Step tight = { 0 }, colliding = { 0 };

  if ((flags & OC_TICKS_WHOLE) && oc_range_span (ruler->range) >= 2)
    step.power = MAX (step.power, 0);

  /* Writing the labels is what takes time, so pass over the steps that must give too many. */
  while (oc_range_span (ruler->range) / shift_point (step.digit, step.power) > MOST_LABELS + 1)
    step = next_step (step);

  for (;; step = next_step (step))
    {
      Fit fit;

      fill_linear (self, ruler->range, step);
      fit = judge (self, ruler, flags, look);
      if (fit == FIT_TIGHT)
        tight = step;
      else if (fit == FIT_COLLIDING)
        colliding = step;
      else
        break;
    }

  if (self->count < 3 && tight.digit != 0)
    {
      fill_linear (self, ruler->range, tight);
      measure_labels (self, look);
    }
  else if (self->count < 2 && colliding.digit != 0)
    try_ends (self, ruler, colliding, flags, look);
}

/* Labels every @stride decades, and at 2 and 5 too if @stride is 0. */
static void
fill_logarithmic (OcTicks *self, const OcRuler *ruler, int stride, const OcLook *look)
{
  OcRange range = { ruler->range.min * (1 - SLACK), ruler->range.max * (1 + SLACK) };
  int first = get_power (range.min);
  int last = get_power (range.max);
  double decade = fabs (ruler->to - ruler->from) / (log10 (range.max) - log10 (range.min));
  gboolean plain = first >= SMALLEST_PLAIN_POWER + 1 && last < LARGEST_PLAIN_POWER - 1;
  gboolean minors = stride <= 1 && 9 * (last - first + 1) <= OC_MAX_TICKS
                    && decade * log10 (10 / 9.0) >= LEAST_MINOR_SPACING * look->font_size;

  self->count = 0;
  self->offset = 0;
  for (int power = first; power <= last; power++)
    for (int digit = 1; digit <= 9 && self->count < OC_MAX_TICKS; digit++)
      {
        double value = shift_point (digit, power);
        gboolean labelled = stride > 0 ? digit == 1 && power % stride == 0 : 10 % digit == 0;
        OcTick *tick;

        if (!oc_range_contains (range, value) || !(labelled || minors))
          continue;

        tick = add_tick (self, value);
        if (labelled && plain)
          format_fixed (tick->label, digit, power);
        else if (labelled)
          append_power (tick->label, digit == 1 ? "" : (digit == 2 ? "2×" : "5×"), power);
      }
}

static void
choose_logarithmic (OcTicks *self, const OcRuler *ruler, OcTicksFlags flags, const OcLook *look)
{
  static const int strides[] = { 0, 1, 2, 3, 5, 10, 20, 50, 100, 200, 1000 };
  double decades = log10 (ruler->range.max) - log10 (ruler->range.min);

  for (guint i = decades < 3 ? 0 : 1; i < G_N_ELEMENTS (strides); i++)
    {
      fill_logarithmic (self, ruler, strides[i], look);
      if (judge (self, ruler, flags, look) >= FIT_EASY)
        return;
    }
}

void
oc_ticks_choose (OcTicks *self, const OcRuler *ruler, OcTicksFlags flags, const OcLook *look)
{
  if (ruler->logarithmic && ruler->range.max >= 10 * ruler->range.min)
    choose_logarithmic (self, ruler, flags, look);
  else
    choose_linear (self, ruler, flags, look);
}

char *
oc_ticks_dup_title (const OcTicks *self, const char *label)
{
  if (self->offset == 0)
    return g_strdup (label);
  return g_strdup_printf ("%s %s %s", label != NULL ? label : "", self->offset > 0 ? "−" : "+",
                          oc_number_exact (fabs (self->offset)).text);
}
