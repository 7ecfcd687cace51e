/* Reads periodicity from a flow's returns to a section. If returns p apart differ by d, and that
 * shrinks by the factor m each period, the orbit is d / (1 - m) from its limit. For a slow spiral
 * that is the whole amplitude, however small d is, so a spiral is not taken for a cycle. */

#include "analysis/attractor/oc-peaks-private.h"

#include <gsl/gsl_sort_double.h>

#define MAX_LOOPS 128
#define KEPT_RETURNS (4 * MAX_LOOPS)

/* Loops are merging while their gap shrinks by this factor in half a stretch. */
#define MERGING 0.99
#define MERGED 1e-3

#define LEAST_SHARE 0.01
#define MIN_SPIRAL_RETURNS 4
#define MIN_EVEN_RETURNS 100

/* The numbers of one return. */
enum
{
  TIME,
  TROUGH, /* the probe's minimum before it */
  STATE,
};

static guint
get_width (const OcPeaks *self)
{
  return STATE + self->orbit->verdict.n_variables;
}

static guint
count_returns (const OcPeaks *self)
{
  return self->returns->len / get_width (self);
}

/* @age 0 is the latest. */
static const double *
get_return (const OcPeaks *self, guint age)
{
  return &g_array_index (self->returns, double, self->returns->len - (age + 1) * get_width (self));
}

void
oc_peaks_begin (OcPeaks *self, OcObserved *orbit)
{
  if (self->returns == NULL)
    self->returns = g_array_new (FALSE, FALSE, sizeof (double));
  g_array_set_size (self->returns, 0);
  self->orbit = orbit;
  self->trough = NAN;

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
  OcObservation *stretch = &self->orbit->stretch;

  oc_range_include (&stretch->extent[variable], event->state[variable]);
  if (event->direction != OC_CROSSING_DOWN)
    {
      if (variable == self->orbit->probe)
        self->trough = event->state[variable];
      return;
    }

  stretch->turns[variable]++;
  oc_range_include (&self->maxima[variable], event->state[variable]);
  if (variable != self->orbit->probe)
    return;

  if (count_returns (self) == 2 * KEPT_RETURNS)
    g_array_remove_range (self->returns, 0, KEPT_RETURNS * get_width (self));
  g_array_append_val (self->returns, event->time);
  g_array_append_val (self->returns, self->trough);
  g_array_append_vals (self->returns, event->state, get_width (self) - STATE);
}

/* The size of a cycle that ends with the latest return. */
typedef struct
{
  double spans[OC_MAX_VARIABLES];
  double noise[OC_MAX_VARIABLES];
} Yardstick;

/* The stretch's extents, shrunk to the last @n_loops turns: against the whole stretch, a swing that
 * has died away would seem to repeat. FALSE if what is left is lost in the noise, or is
 * the tail of something far larger, which the next stretch will see better. */
static gboolean
make_yardstick (const OcPeaks *self, guint n_loops, double noise, Yardstick *out_yardstick)
{
  const OcObserved *orbit = self->orbit;
  OcRange swing = OC_RANGE_UNSET;
  double share;

  for (guint age = 0; age < n_loops; age++)
    {
      oc_range_include (&swing, get_return (self, age)[STATE + orbit->probe]);
      oc_range_include (&swing, get_return (self, age)[TROUGH]);
    }
  share = oc_range_span (swing) / oc_range_span (orbit->stretch.extent[orbit->probe]);

  for (guint i = 0; i < orbit->verdict.n_variables; i++)
    {
      out_yardstick->spans[i] =
          oc_observed_get_yardstick (orbit, i, get_return (self, 0)[STATE + i],
                                     share * oc_range_span (orbit->stretch.extent[i]));
      out_yardstick->noise[i] =
          noise * (fabs (get_return (self, 0)[STATE + i]) + out_yardstick->spans[i]);
    }
  return share > LEAST_SHARE && oc_range_span (swing) > 10 * out_yardstick->noise[orbit->probe];
}

/* Between the return of @age and the one @lag before it, less the noise. */
static double
measure_gap (const OcPeaks *self, guint age, guint lag, const Yardstick *yardstick)
{
  const double *later = get_return (self, age), *earlier = get_return (self, age + lag);
  double gap = 0;

  for (guint i = 0; i < self->orbit->verdict.n_variables; i++)
    {
      double excess = fabs (later[STATE + i] - earlier[STATE + i]) - yardstick->noise[i];

      if (excess > 0)
        gap = fmax (gap, excess / yardstick->spans[i]);
    }
  return gap;
}

/* A whole number of periods, about half the returns ago. */
static guint
get_middle_age (const OcPeaks *self, guint n_loops)
{
  return n_loops * MAX ((count_returns (self) - 1) / n_loops / 2, 1);
}

/* How far the orbit still is from a cycle of @n_loops turns; infinite unless it is closing in. */
static double
measure_remaining (const OcPeaks *self, guint n_loops, const Yardstick *yardstick)
{
  guint age = get_middle_age (self, n_loops);
  double gap = measure_gap (self, 0, n_loops, yardstick);
  double earlier = measure_gap (self, age, n_loops, yardstick);

  if (gap >= earlier)
    return gap == 0 ? 0 : INFINITY;
  return gap / (1 - pow (gap / earlier, (double) n_loops / age));
}

/* Returns that close in from alternate sides, or in a spiral, pass first at a multiple of the
 * period. So the loops must differ by far more than they may yet move, and not be merging. Returns
 * the true number of loops, or 0 if it is too early to say. */
static guint
count_distinct_loops (const OcPeaks *self, guint n_loops, double least, const Yardstick *yardstick)
{
  for (guint fewer = 1; fewer < n_loops; fewer++)
    {
      double gap = measure_gap (self, 0, fewer, yardstick);
      double earlier = measure_gap (self, get_middle_age (self, n_loops), fewer, yardstick);

      if (gap < MERGING * earlier)
        return gap <= MERGED && n_loops % fewer == 0 ? fewer : 0;
      if (gap <= least)
        return 0;
    }
  return n_loops;
}

static void
find_period (OcPeaks *self, double noise, double tolerance)
{
  OcObservation *stretch = &self->orbit->stretch;

  stretch->period = stretch->gap = NAN;
  for (guint n_loops = 1; n_loops <= MAX_LOOPS && 2 * n_loops < count_returns (self); n_loops++)
    {
      Yardstick yardstick;
      double remaining;

      if (!make_yardstick (self, n_loops, noise, &yardstick))
        continue;
      remaining = measure_remaining (self, n_loops, &yardstick);
      if (remaining > tolerance)
        continue;

      stretch->n_loops =
          count_distinct_loops (self, n_loops, MAX (10 * remaining, 100 * noise), &yardstick);
      if (stretch->n_loops > 0)
        {
          stretch->period = (get_return (self, 0)[TIME] - get_return (self, n_loops)[TIME])
                            * stretch->n_loops / n_loops;
          stretch->gap = measure_gap (self, 0, stretch->n_loops, &yardstick);
        }
      return;
    }
}

/* On a torus the section is a circle that is turned. So the closest of the earlier returns, and the
 * one as far back again, are equal steps along it. */
static gboolean
returns_turn (const OcPeaks *self)
{
  const OcObservation *stretch = &self->orbit->stretch;
  guint n = self->orbit->verdict.n_variables, best_lag = 1;
  double spans[OC_MAX_VARIABLES], foreseen[OC_MAX_VARIABLES];
  double best = INFINITY, forcing = self->orbit->forcing;

  for (guint i = 0; i < n; i++)
    spans[i] = oc_range_span (stretch->extent[i]) + 1e-3 * self->orbit->scale[i] + G_MINDOUBLE;

  for (guint lag = 1; 2 * lag < count_returns (self); lag++)
    {
      double gap = oc_linear_distance (n, get_return (self, 0) + STATE,
                                       get_return (self, lag) + STATE, spans);

      /* A forced orbit is back only when the forcing is too. */
      if (forcing > 0)
        gap = MAX (gap,
                   fabs (remainder (
                       (get_return (self, 0)[TIME] - get_return (self, lag)[TIME]) / forcing, 1)));
      if (gap < best)
        {
          best = gap;
          best_lag = lag;
        }
    }

  for (guint i = 0; i < n; i++)
    foreseen[i] =
        2 * get_return (self, best_lag)[STATE + i] - get_return (self, 2 * best_lag)[STATE + i];
  return oc_linear_distance (n, foreseen, get_return (self, 0) + STATE, spans) <= best / 2;
}

/* The lower quartile of the gaps between the returns' sorted values, over their mean; in the
 * variable where that is greatest. */
static double
measure_evenness (const OcPeaks *self, double noise)
{
  guint count = MIN (count_returns (self), KEPT_RETURNS);
  double evenness = 0;

  if (count < MIN_EVEN_RETURNS || !returns_turn (self))
    return 0;

  for (guint i = 0; i < self->orbit->verdict.n_variables; i++)
    {
      double values[KEPT_RETURNS], span;

      for (guint age = 0; age < count; age++)
        values[age] = get_return (self, age)[STATE + i];
      gsl_sort (values, 1, count);
      span = values[count - 1] - values[0];
      if (span <= 100 * noise * oc_extent_get_size (self->orbit->stretch.extent[i]))
        continue;

      for (guint k = 0; k + 1 < count; k++)
        values[k] = values[k + 1] - values[k];
      gsl_sort (values, 1, count - 1);
      evenness = MAX (evenness, values[count / 4] * count / span);
    }
  return evenness;
}

/* NaN unless the probe's maxima move steadily. */
static OcSpiralSample
measure_swing (const OcPeaks *self, double accuracy)
{
  const OcObserved *orbit = self->orbit;
  guint oldest = count_returns (self) - 1;
  const double *first = get_return (self, oldest), *last = get_return (self, 0);
  double centre = orbit->candidate.state[orbit->probe];
  double from = first[STATE + orbit->probe] - centre, to = last[STATE + orbit->probe] - centre;
  double change = log (to / from);
  double noise = 3 * accuracy * oldest * (1 + fabs (centre) / to);

  for (guint age = 1; age < oldest; age++)
    {
      double expected = change * (oldest - age) / oldest;
      double seen = log ((get_return (self, age)[STATE + orbit->probe] - centre) / from);

      if (!(fabs (seen - expected) <= 0.2 * fabs (change) + noise))
        return (OcSpiralSample){ NAN, NAN, NAN };
    }

  return (OcSpiralSample){ from * to, change / (last[TIME] - first[TIME]),
                           noise / (last[TIME] - first[TIME]) };
}

void
oc_peaks_end (OcPeaks *self, const OcBudget *budget)
{
  OcObserved *orbit = self->orbit;
  OcObservation *stretch = &orbit->stretch;
  double accuracy = oc_budget_get_accuracy (budget);

  for (guint i = 0; i < orbit->verdict.n_variables; i++)
    {
      oc_range_include (&stretch->extent[i], orbit->verdict.state[i]);
      stretch->spread[i] = oc_range_span (self->maxima[i]);
    }

  find_period (self, oc_budget_get_noise (budget), budget->tolerance / 10);
  stretch->evenness = measure_evenness (self, oc_budget_get_noise (budget));

  stretch->swing = (OcSpiralSample){ NAN, NAN, NAN };
  if (orbit->candidate.known && count_returns (self) >= MIN_SPIRAL_RETURNS)
    {
      stretch->swing = measure_swing (self, accuracy);
      stretch->turn_time = get_return (self, 0)[TIME] - get_return (self, 1)[TIME];
    }
}

void
oc_peaks_clear (OcPeaks *self)
{
  g_clear_pointer (&self->returns, g_array_unref);
}
