#pragma once

#include <glib.h>
#include <math.h>

G_BEGIN_DECLS

/* Two points with a root between them. The caller tries a point inside, by false position, by
 * halving or by a Newton step, and narrows the bracket to it. False position is in its Illinois
 * form (Dowell and Jarratt, BIT 11, 1971).
 *
 * GSL's solvers do not serve: they evaluate the ends again, and cannot go on past a point that has
 * no value. Here a value may cost a whole corrector, or fail. */
typedef struct
{
  double ends[2];
  double values[2]; /* halved at an end that stays twice in a row */
  gboolean rising;  /* the first end is on the negative side */
  int last_moved;
} OcBracket;

static inline OcBracket
oc_bracket_make (double from, double from_value, double to, double to_value)
{
  return (OcBracket){ { from, to }, { from_value, to_value }, from_value < 0, -1 };
}

static inline double
oc_bracket_get_width (const OcBracket *self)
{
  return fabs (self->ends[1] - self->ends[0]);
}

static inline double
oc_bracket_get_middle (const OcBracket *self)
{
  return (self->ends[0] + self->ends[1]) / 2;
}

/* Where the chord between the ends meets 0. */
static inline double
oc_bracket_get_false_position (const OcBracket *self)
{
  return self->ends[0]
         + (self->ends[1] - self->ends[0]) * self->values[0] / (self->values[0] - self->values[1]);
}

/* Moves to @point the end on the same side as its @value, and returns which: 0 or 1. */
static inline int
oc_bracket_narrow (OcBracket *self, double point, double value)
{
  int side = (value < 0) == self->rising ? 0 : 1;

  self->ends[side] = point;
  self->values[side] = value;
  if (side == self->last_moved)
    self->values[1 - side] /= 2;
  self->last_moved = side;
  return side;
}

/* Negative on the first end's side, and otherwise on the second's. NaN ends the search. */
typedef double (*OcBracketFunc) (double point, gpointer data);

/* For a jump, where only the side of a point is known: halves up to @n_halvings times. */
static inline OcBracket
oc_bracket_bisect (double from, double to, guint n_halvings, OcBracketFunc func, gpointer data)
{
  OcBracket self = oc_bracket_make (from, -1, to, 1);

  for (guint count = 0; count < n_halvings; count++)
    {
      double middle = oc_bracket_get_middle (&self);
      double value = func (middle, data);

      if (isnan (value))
        break;
      oc_bracket_narrow (&self, middle, value);
    }
  return self;
}

G_END_DECLS
