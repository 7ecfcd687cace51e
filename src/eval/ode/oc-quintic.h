#pragma once

#include "model/base/oc-bracket.h"

G_BEGIN_DECLS

#define OC_QUINTIC_MAX_ITERATIONS 60

/* Newton's method doubles the digits, so after a correction this small the root is exact. */
#define OC_QUINTIC_LAST_CORRECTION 1e-8

/* c[0] + c[1] s + … + c[5] s⁵: a variable within one step of an integrator. */
typedef struct
{
  double c[6];
} OcQuintic;

static inline double
oc_quintic_evaluate (OcQuintic self, double s)
{
  const double *c = self.c;
  double square = s * s;

  return (c[0] + s * c[1]) + square * ((c[2] + s * c[3]) + square * (c[4] + s * c[5]));
}

static inline OcQuintic
oc_quintic_differentiate (OcQuintic self)
{
  return (OcQuintic){ { self.c[1], 2 * self.c[2], 3 * self.c[3], 4 * self.c[4], 5 * self.c[5] } };
}

/* The root between @low and @high, where it is @rising or else falling. */
static inline double
oc_quintic_find_root (OcQuintic self, double low, double high, gboolean rising)
{
  OcQuintic slope = oc_quintic_differentiate (self);
  OcBracket bracket = oc_bracket_make (low, oc_quintic_evaluate (self, low), high,
                                       oc_quintic_evaluate (self, high));
  double next = oc_bracket_get_false_position (&bracket);

  bracket.rising = rising; /* rounding may give an end the wrong sign */
  for (guint i = 0; i < OC_QUINTIC_MAX_ITERATIONS; i++)
    {
      double s = next >= bracket.ends[0] && next <= bracket.ends[1]
                     ? next
                     : oc_bracket_get_middle (&bracket);
      double value = oc_quintic_evaluate (self, s);

      oc_bracket_narrow (&bracket, s, value);
      next = s - value / oc_quintic_evaluate (slope, s);
      if (fabs (next - s) < OC_QUINTIC_LAST_CORRECTION)
        return CLAMP (next, bracket.ends[0], bracket.ends[1]);
    }
  return oc_bracket_get_middle (&bracket);
}

G_END_DECLS
