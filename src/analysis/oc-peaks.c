/* Reads periodicity from a flow's returns to a section. If returns p apart differ by d, and that
 * shrinks by the factor m each period, the orbit is d / (1 - m) from its limit. For a slow spiral
 * that is the whole amplitude, however small d is, so a spiral is not taken for a cycle. */

#include "analysis/oc-peaks-private.h"

#define MAX_LOOPS 128
#define KEPT_RETURNS (4 * MAX_LOOPS)

/* Differences below this many times the integrator's accuracy, or below the floor, are noise. */
#define NOISE_FACTOR 100
#define NOISE_FLOOR 1e-7

#define MIN_SPIRAL_RETURNS 4

static guint
get_width (const OcPeaks *self)
{
  return 1 + self->orbit->verdict.n_variables;
}

static guint
count_returns (const OcPeaks *self)
{
  return self->returns->len / get_width (self);
}

/* @age 0 is the latest. The time comes first, and then the state. */
static const double *
get_return (const OcPeaks *self, guint age)
{
  return &g_array_index (self->returns, double, self->returns->len - (age + 1) * get_width (self));
}

void
oc_peaks_begin (OcPeaks *self, OcOrbit *orbit)
{
  if (self->returns == NULL)
    self->returns = g_array_new (FALSE, FALSE, sizeof (double));
  g_array_set_size (self->returns, 0);
  self->orbit = orbit;

  for (guint i = 0; i < orbit->verdict.n_variables; i++)
    {
      orbit->stretch.extent[i] = (OcRange){ orbit->stretch.first[i], orbit->stretch.first[i] };
      orbit->stretch.turns[i] = 0;
      self->maxima[i] = OC_RANGE_UNSET;
    }
}

void
oc_peaks_add (OcPeaks *self, guint variable, const OcEvent *event)
{
  OcStretch *stretch = &self->orbit->stretch;

  oc_range_include (&stretch->extent[variable], event->state[variable]);
  if (event->direction != OC_CROSSING_DOWN)
    return;

  stretch->turns[variable]++;
  oc_range_include (&self->maxima[variable], event->state[variable]);
  if (variable != self->orbit->probe)
    return;

  if (count_returns (self) == 2 * KEPT_RETURNS)
    g_array_remove_range (self->returns, 0, KEPT_RETURNS * get_width (self));
  g_array_append_val (self->returns, event->time);
  g_array_append_vals (self->returns, event->state, get_width (self) - 1);
}

/* Between the return of @age and the one @lag before it, as a share of the extent, less noise. */
static double
measure_gap (const OcPeaks *self, guint age, guint lag, double noise)
{
  const double *later = get_return (self, age) + 1, *earlier = get_return (self, age + lag) + 1;
  double gap = 0;

  for (guint i = 0; i < self->orbit->verdict.n_variables; i++)
    {
      OcRange extent = self->orbit->stretch.extent[i];
      double excess = fabs (later[i] - earlier[i]) - noise * oc_extent_get_size (extent);

      if (excess > 0)
        gap = fmax (gap, excess / oc_range_span (extent));
    }
  return gap;
}

/* How far the orbit still is from a cycle of @n_loops turns; infinite unless it is closing in. */
static double
measure_remaining (const OcPeaks *self, guint n_loops, double noise)
{
  guint n_periods = MAX ((count_returns (self) - 1) / n_loops / 2, 1);
  double gap = measure_gap (self, 0, n_loops, noise);
  double earlier = measure_gap (self, n_periods * n_loops, n_loops, noise);

  if (gap >= earlier)
    return gap == 0 ? 0 : INFINITY;
  return gap / (1 - pow (gap / earlier, 1.0 / n_periods));
}

static void
find_period (OcPeaks *self, double noise, double tolerance)
{
  OcStretch *stretch = &self->orbit->stretch;
  OcRange probed = stretch->extent[self->orbit->probe];

  stretch->period = stretch->gap = NAN;
  if (oc_range_span (probed) <= 10 * noise * oc_extent_get_size (probed))
    return;

  for (guint n_loops = 1; n_loops <= MAX_LOOPS && 2 * n_loops < count_returns (self); n_loops++)
    {
      double remaining = measure_remaining (self, n_loops, noise);

      if (remaining > tolerance)
        continue;

      /* Returns that close in from alternate sides, or in a spiral, pass first at a multiple of the
       * period. They are not believed until they differ by far more than they may yet move. */
      for (guint fewer = 1; fewer < n_loops; fewer++)
        if (measure_gap (self, 0, fewer, noise) <= MAX (10 * remaining, 100 * noise))
          return;

      stretch->n_loops = n_loops;
      stretch->period = get_return (self, 0)[0] - get_return (self, n_loops)[0];
      stretch->gap = measure_gap (self, 0, n_loops, noise);
      return;
    }
}

/* NaN unless the probe's maxima move steadily. */
static OcSpiralSample
measure_swing (const OcPeaks *self, double accuracy)
{
  const OcOrbit *orbit = self->orbit;
  guint oldest = count_returns (self) - 1;
  const double *first = get_return (self, oldest), *last = get_return (self, 0);
  double centre = orbit->focus.state[orbit->probe];
  double from = first[1 + orbit->probe] - centre, to = last[1 + orbit->probe] - centre;
  double change = log (to / from);
  double noise = 3 * accuracy * oldest * (1 + fabs (centre) / to);

  for (guint age = 1; age < oldest; age++)
    {
      double expected = change * (oldest - age) / oldest;
      double seen = log ((get_return (self, age)[1 + orbit->probe] - centre) / from);

      if (!(fabs (seen - expected) <= 0.2 * fabs (change) + noise))
        return (OcSpiralSample){ NAN, NAN, NAN };
    }

  return (OcSpiralSample){ from * to, change / (last[0] - first[0]), noise / (last[0] - first[0]) };
}

void
oc_peaks_end (OcPeaks *self, const OcPatience *patience)
{
  OcOrbit *orbit = self->orbit;
  OcStretch *stretch = &orbit->stretch;
  double accuracy = oc_patience_get_accuracy (patience);

  for (guint i = 0; i < orbit->verdict.n_variables; i++)
    {
      oc_range_include (&stretch->extent[i], orbit->verdict.state[i]);
      stretch->spread[i] = oc_range_span (self->maxima[i]);
    }

  find_period (self, MAX (NOISE_FACTOR * accuracy, NOISE_FLOOR), patience->tolerance / 10);

  stretch->swing = (OcSpiralSample){ NAN, NAN, NAN };
  if (orbit->focus.known && count_returns (self) >= MIN_SPIRAL_RETURNS)
    {
      stretch->swing = measure_swing (self, accuracy);
      stretch->turn_time = get_return (self, 0)[0] - get_return (self, 1)[0];
    }
}

void
oc_peaks_clear (OcPeaks *self)
{
  g_clear_pointer (&self->returns, g_array_unref);
}
