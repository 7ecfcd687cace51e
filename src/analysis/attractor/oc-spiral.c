/* The fate of a slow spiral, without waiting for it.
 *
 * Averaged over its turns, a spiral's squared amplitude s obeys d(ln s)/dt = 2 g(s), where
 * g(s) = μ + a s + b s² + ... and μ comes from the eigenvalue at its centre (Kuznetsov, Elements of
 * Applied Bifurcation Theory, chapters 3, 4, 8 and 9). We measure g, and move s the way the orbit
 * would by no more than a Newton step towards a zero of g, so a closed curve in the way stops us as
 * it would the orbit. That covers subcritical cases too, with a stable curve outside an unstable
 * one. */

#include "analysis/attractor/oc-spiral-private.h"

#include <math.h>

#define DISTINCT_SIZES 0.1 /* in ln s: nearer samples give too noisy a slope */
#define TRUSTED_CURVATURE 0.5
#define LONGEST_LEAP 8.0 /* in ln s */

static void
remember (OcSpiral *self, OcSpiralSample sample)
{
  gboolean distinct =
      self->newer.size > 0 && fabs (log (sample.size / self->newer.size)) >= DISTINCT_SIZES;

  /* A leap that overshot a zero needs the slope, however short it was. */
  gboolean overshot = self->older.size == 0 && sample.drift * self->newer.drift < 0
                      && fabs (sample.drift - self->newer.drift) > 100 * sample.noise;

  if (distinct || overshot)
    self->older = self->newer;
  else if (self->older.size > 0
           && fabs (sample.size - self->older.size)
                  < fabs (self->newer.size - self->older.size) / 4)
    self->older.size = 0;
  self->newer = sample;
}

/* The b of the parabola through the centre and both samples; 0 with only one. */
static double
find_curvature (const OcSpiral *self, double rate)
{
  const OcSpiralSample *older = &self->older, *newer = &self->newer;

  if (!(older->size > 0))
    return 0;
  return ((newer->drift - rate) / newer->size - (older->drift - rate) / older->size)
         / (newer->size - older->size);
}

/* Both samples drift inwards, and g is too nearly straight to reach 0 between here and the
 * centre. */
static gboolean
sinks (const OcSpiral *self, double rate, double curvature)
{
  const OcSpiralSample *older = &self->older, *newer = &self->newer;
  double straight = fabs (rate) + fabs (newer->drift - rate) * older->size / newer->size;

  return rate <= 0 && newer->size < 0.7 * older->size && newer->drift < -newer->noise
         && older->drift < -older->noise
         && fabs (curvature) * older->size * older->size <= TRUSTED_CURVATURE * straight;
}

OcSpiralAdvice
oc_spiral_add (OcSpiral *self, OcSpiralSample sample, double rate, double tolerance)
{
  double nonlinear = sample.drift - rate;
  double curvature, slope, step;

  remember (self, sample);
  curvature = find_curvature (self, rate);
  slope = nonlinear + curvature * sample.size * sample.size; /* dg / d(ln s) */

  if (sinks (self, rate, curvature))
    return (OcSpiralAdvice){ .fate = OC_SPIRAL_SINKS };
  if (rate == 0 && fabs (sample.drift) <= sample.noise)
    return (OcSpiralAdvice){ .fate = OC_SPIRAL_NEUTRAL };
  if (slope < -10 * sample.noise && fabs (sample.drift) <= -tolerance * slope + sample.noise)
    return (OcSpiralAdvice){ .fate = OC_SPIRAL_SETTLED };

  step = sample.drift / fmax (fabs (rate), fmax (fabs (nonlinear), fabs (slope)));
  step = CLAMP (step, -1, 1);
  if (self->older.size > 0 && fabs (sample.drift) < -DISTINCT_SIZES * slope)
    step = -sample.drift / slope;

  /* While the nonlinear part is slight, go at once to where it begins to tell. */
  if (fabs (nonlinear) + sample.noise < 0.1 * fabs (rate))
    step = copysign (fmin (log (0.3 * fabs (rate) / (fabs (nonlinear) + sample.noise)),
                           rate > 0 ? LONGEST_LEAP : 2),
                     rate);

  return (OcSpiralAdvice){ .fate = OC_SPIRAL_MOVING, .leap = exp (step / 2) };
}
