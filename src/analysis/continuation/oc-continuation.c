/* Pseudo-arclength continuation: a step along the tangent, and Newton's method back to the curve.
 * Steps shrink where the curve bends, and as any test function heads for 0, so that two zeros close
 * together are not stepped over. Zeros are located by false position.
 * Lengths are in the units of oc_defining_system_measure(). */

#include "analysis/continuation/oc-continuation-run-private.h"
#include "analysis/system/oc-limit.h"
#include "model/base/oc-bracket.h"

#include <float.h>

#define USUAL_MAX_STEP 0.02
#define USUAL_MAX_STEPS 4000
#define FIRST_STEP_SHARE (1.0 / 37)
#define MIN_STEP 1e-9

/* A curve that takes this many tries to go as far as one long step is creeping up to its end. */
#define CREEPING_TRIES 200

/* The cosine of the sharpest turn in one step. A step below CORNER_STEP may take a corner. */
#define MIN_COSINE 0.99
#define CORNER_STEP 1e-7

/* A step goes this share of the way to the nearest predicted zero, and then this much further. */
#define APPROACH_SHARE 0.8
#define CROSSING_STEP 5e-5

/* Where two curves cross, tests are noise. Steps keep this far off, and go over in one. */
#define SINGULAR_CLEARANCE 2e-4

/* A step does not grow after more iterations of the corrector than this. */
#define SLOW_ITERATIONS 6

#define MAX_REFINEMENTS 50

/* A change of sign that leaves more than this share of the test is a pole or a jump. */
#define ZERO_SHARE 0.2

#define CYCLE_SPACING 1e-2
#define SAME_POINT 1e-9

/* Stands for the distance inside the range and the region, in place of a test's number. */
#define TEST_MARGIN OC_MAX_TESTS

static double
test_value (const OcContinuationRun *self, const OcCurvePoint *point, guint test)
{
  return test == TEST_MARGIN ? oc_continuation_run_margin (self, point->place) : point->tests[test];
}

static void
run_tests (OcContinuation *self, OcCurvePoint *point)
{
  OcSystem *system = self->defining.system;
  guint n = system->dimension;
  double jacobian[OC_MAX_ENTRIES];

  oc_defining_system_enter (&self->defining, point->place);
  oc_limit_jacobian (system, point->place, jacobian);
  oc_stability_init_from_jacobian (&point->stability, system->stable_region, n, jacobian, 0);

  point->event = OC_NO_EVENT;
  oc_linear_fill (self->n_tests, NAN, point->tests);
  oc_linear_fill (self->n_tests, 0, point->noise);
  self->class->test (self, point, jacobian);
}

gboolean
oc_continuation_inspect (OcContinuation *self, OcCurvePoint *point, const double *heading)
{
  gboolean has_tangent =
      oc_defining_system_get_tangent (&self->defining, point->place, heading, point->tangent);

  /* Where two curves cross there is no one tangent. */
  if (!has_tangent && heading != NULL)
    oc_linear_copy (self->defining.size, heading, point->tangent);
  if (has_tangent || heading != NULL)
    run_tests (self, point);
  return has_tangent;
}

gboolean
oc_curve_point_test_changes (const OcCurvePoint *from, const OcCurvePoint *to, guint test)
{
  return fabs (from->tests[test]) > from->noise[test] && fabs (to->tests[test]) > to->noise[test]
         && (from->tests[test] < 0) != (to->tests[test] < 0);
}

void
oc_curve_point_test_eigenvalue (OcCurvePoint *self, guint test, double target)
{
  double nearest = INFINITY;
  double largest = 0;
  double sign = 1;

  for (guint i = 0; i < self->stability.dimension; i++)
    {
      OcComplex eigenvalue = self->stability.eigenvalues[i];

      nearest = MIN (nearest, cabs (eigenvalue - target));
      largest = MAX (largest, cabs (eigenvalue));
      if (creal (eigenvalue) < target)
        sign = -sign;
    }
  self->tests[test] = sign * nearest;
  self->noise[test] = 256 * DBL_EPSILON * largest;
}

static gboolean
point_between (OcContinuationRun *self, const OcCurvePoint *from, const OcCurvePoint *to,
               double share, OcCurvePoint *out_point)
{
  const OcDefiningSystem *defining = &self->continuation->defining;
  double chord[OC_MAX_ORDER];

  oc_linear_add (defining->size, to->place, -1, from->place, chord);
  oc_linear_add (defining->size, from->place, share, chord, out_point->place);
  if (oc_defining_system_correct (defining, self->here.tangent, out_point->place) == 0)
    return FALSE;
  oc_continuation_inspect (self->continuation, out_point, self->here.tangent);
  return TRUE;
}

/* Returns whether the test does come close to 0. */
static gboolean
locate (OcContinuationRun *self, const OcCurvePoint *from, const OcCurvePoint *to, guint test,
        OcCurvePoint *out_zero)
{
  const OcDefiningSystem *defining = &self->continuation->defining;
  OcCurvePoint ends[2] = { *from, *to };
  OcBracket bracket =
      oc_bracket_make (0, test_value (self, from, test), 1, test_value (self, to, test));
  const double smaller_end = MIN (fabs (bracket.values[0]), fabs (bracket.values[1]));
  double least = smaller_end;
  double tolerance = 2 * defining->system->accuracy;
  double units[OC_MAX_ORDER];

  *out_zero = ends[least == fabs (bracket.values[0]) ? 0 : 1];
  oc_defining_system_measure (defining, from->place, units);
  for (guint count = 0; count < MAX_REFINEMENTS && least > 0; count++)
    {
      double share = oc_bracket_get_false_position (&bracket);
      double width = oc_linear_distance (defining->size, ends[0].place, ends[1].place, units);
      OcCurvePoint trial;
      double value;
      int side;

      if (width * MIN (share, 1 - share) <= tolerance)
        return count == 0 || least <= ZERO_SHARE * smaller_end;
      if (!oc_job_continue (self->continuation->job))
        break;
      if (!point_between (self, &ends[0], &ends[1], share, &trial)
          && !point_between (self, &ends[0], &ends[1], 0.05 + 0.9 * share, &trial))
        break;
      value = test_value (self, &trial, test);
      if (isnan (value))
        break;
      if (fabs (value) < least)
        {
          least = fabs (value);
          *out_zero = trial;
        }

      /* Shares are always of the chord between the present ends. */
      side = oc_bracket_narrow (&bracket, share, value);
      ends[side] = trial;
      bracket.ends[side] = side;
    }
  return least <= ZERO_SHARE * smaller_end;
}

static double
progress (const OcContinuationRun *self, const OcCurvePoint *point)
{
  const OcDefiningSystem *defining = &self->continuation->defining;
  double units[OC_MAX_ORDER];
  double offset[OC_MAX_ORDER];

  oc_defining_system_measure (defining, self->here.place, units);
  oc_linear_add (defining->size, point->place, -1, self->here.place, offset);
  return oc_linear_scaled_dot (defining->size, offset, self->here.tangent, units);
}

typedef struct
{
  double progress; /* first, to sort by */
  gboolean is_end;
  OcCurvePoint point;
} Zero;

/* Where two curves cross, no point can be placed precisely enough to locate a further zero. So
 * @test is first tried on the @zeros that are known. */
static gboolean
vanishes_at_known_zero (OcContinuationRun *self, const GArray *zeros, guint test,
                        OcCurvePoint *out_zero)
{
  for (guint k = 0; k < zeros->len && test >= self->continuation->n_singular_tests; k++)
    {
      *out_zero = g_array_index (zeros, Zero, k).point;
      oc_continuation_inspect (self->continuation, out_zero, self->here.tangent);
      if (fabs (out_zero->tests[test]) <= out_zero->noise[test])
        return TRUE;
    }
  return FALSE;
}

/* Lists the zeros between here and @next in order. FALSE if the step must be taken again. */
static gboolean
find_zeros (OcContinuationRun *self, const OcCurvePoint *next, GArray *zeros)
{
  OcContinuation *continuation = self->continuation;
  const OcCurvePoint *here = &self->here;

  for (guint test = 0; test < continuation->n_tests; test++)
    {
      OcZeroVerdict verdict;
      Zero zero;

      if (!oc_curve_point_test_changes (here, next, test)
          || !(vanishes_at_known_zero (self, zeros, test, &zero.point)
               || locate (self, here, next, test, &zero.point)))
        continue;
      oc_defining_system_tidy (&continuation->defining, zero.point.place);
      verdict = continuation->class->classify (continuation, test, here, next, &zero.point);
      if (verdict == OC_ZERO_RETRY && self->step > CORNER_STEP)
        return FALSE;
      if (verdict == OC_ZERO_IGNORE
          || oc_continuation_run_margin (self, zero.point.place) < -OC_CONTINUATION_EDGE_TOLERANCE)
        continue;
      zero.progress = progress (self, &zero.point);
      zero.is_end = verdict == OC_ZERO_END;
      g_array_append_val (zeros, zero);
    }
  g_array_sort (zeros, oc_compare_doubles);
  return TRUE;
}

static OcCurvePoint *
last_point (const OcContinuationRun *self)
{
  return &g_array_index (self->points, OcCurvePoint, self->points->len - 1);
}

static void
record (OcContinuationRun *self, const OcCurvePoint *point, gboolean is_step_start)
{
  OcContinuation *continuation = self->continuation;

  if (self->ending != OC_CONTINUATION_GOING_ON)
    return;

  g_array_append_vals (self->points, point, 1);
  oc_defining_system_enter (&continuation->defining, point->place);
  if (!continuation->class->arrive (continuation, last_point (self), is_step_start))
    self->ending = OC_ENDING_JOINED;
  if (is_step_start)
    self->here = *last_point (self);
}

static void
record_zeros (OcContinuationRun *self, const GArray *zeros)
{
  for (guint k = 0; k < zeros->len; k++)
    {
      const Zero *zero = &g_array_index (zeros, Zero, k);
      OcCurvePoint middle;

      if (k > 0 && zero->progress - zero[-1].progress <= CORNER_STEP)
        {
          if (zero->point.event == zero[-1].point.event)
            continue;
        }
      else if (k > 0 && point_between (self, &zero[-1].point, &zero->point, 0.5, &middle))
        record (self, &middle, FALSE); /* to know the type between the two */

      record (self, &zero->point, FALSE);
      if (zero->is_end)
        oc_continuation_run_end_with (self, OC_ENDING_JOINED);
    }
}

/* FALSE if the curve does not lead to the edge: the step to @outside has jumped to another. */
static gboolean
locate_edge (OcContinuationRun *self, const OcCurvePoint *outside, OcCurvePoint *out_edge)
{
  *out_edge = self->here;
  if (oc_continuation_run_margin (self, self->here.place) <= OC_CONTINUATION_EDGE_TOLERANCE)
    return TRUE;

  locate (self, &self->here, outside, TEST_MARGIN, out_edge);
  out_edge->event = OC_NO_EVENT;
  oc_defining_system_tidy (&self->continuation->defining, out_edge->place);
  return fabs (oc_continuation_run_margin (self, out_edge->place))
         <= OC_CONTINUATION_STALLED_AT_EDGE;
}

static void
end_at_edge (OcContinuationRun *self, const OcCurvePoint *edge)
{
  const OcCurvePoint *last = last_point (self);

  /* An event that all but touches the edge is the end: beyond it is only noise. */
  if (oc_continuation_run_margin (self, last->place)
      > (last->event == OC_NO_EVENT ? OC_CONTINUATION_EDGE_TOLERANCE : CORNER_STEP))
    record (self, edge, FALSE);
  oc_continuation_run_end_with (self, oc_continuation_run_ending_at_edge (self, edge->place));
}

/* A cycle is born from one of lower period at a narrow angle. Unstable cycles run side by side, the
 * closer the larger their multipliers. */
static gboolean
may_be_another_cycle (const OcContinuationRun *self, const OcCurvePoint *next, double correction)
{
  OcSystem *system = self->continuation->defining.system;
  OcComplex before = self->here.stability.eigenvalues[0];
  OcComplex after = next->stability.eigenvalues[0];

  if (oc_system_least_period (system, next->place, SAME_POINT) < system->period)
    return TRUE;
  if (system->period == 1 || self->step <= CORNER_STEP || MIN (cabs (before), cabs (after)) < 2)
    return FALSE;
  return correction * cabs (after) > CYCLE_SPACING || cabs (after - before) > cabs (after) / 2;
}

/* Returns how much the step may grow, or 0 if it failed. */
static double
take_step (OcContinuationRun *self, OcCurvePoint *out_next)
{
  const OcDefiningSystem *defining = &self->continuation->defining;
  const OcCurvePoint *here = &self->here;
  double predicted[OC_MAX_ORDER];
  double units[OC_MAX_ORDER];
  double correction;
  double cosine;
  guint iterations;

  oc_defining_system_measure (defining, here->place, units);
  oc_linear_add (defining->size, here->place, self->step, here->tangent, predicted);
  oc_linear_copy (defining->size, predicted, out_next->place);
  if (!oc_continuation_run_stays_in_piece (self, predicted))
    return 0;
  iterations = oc_defining_system_correct (defining, here->tangent, out_next->place);
  if (iterations == 0 || !oc_continuation_run_stays_in_piece (self, out_next->place)
      || !oc_defining_system_get_tangent (defining, out_next->place, here->tangent,
                                          out_next->tangent))
    return 0;

  cosine =
      oc_linear_scaled_dot (defining->size, here->tangent, out_next->tangent, units)
      / sqrt (oc_linear_scaled_dot (defining->size, out_next->tangent, out_next->tangent, units));
  correction = oc_linear_distance (defining->size, predicted, out_next->place, units);
  if (correction > (self->step > CORNER_STEP ? self->step / 8 : 100 * CORNER_STEP)
      || (cosine < MIN_COSINE && self->step > CORNER_STEP))
    return 0;

  run_tests (self->continuation, out_next);
  if (may_be_another_cycle (self, out_next, correction))
    return 0;
  return iterations > SLOW_ITERATIONS || 1 - cosine > (1 - MIN_COSINE) / 4 ? 1 : 2;
}

/* How far beyond @next the test is expected to vanish: negative if it has. */
static double
predict_zero (const OcContinuationRun *self, const OcCurvePoint *next, guint test)
{
  if (!(fabs (self->here.tests[test]) > self->here.noise[test]))
    return NAN;
  return self->step * next->tests[test] / (self->here.tests[test] - next->tests[test]);
}

static gboolean
lands_on_singularity (const OcContinuationRun *self, const OcCurvePoint *next)
{
  for (guint test = 0; test < self->continuation->n_singular_tests; test++)
    if (fabs (predict_zero (self, next, test)) < MIN (SINGULAR_CLEARANCE, self->step / 4))
      return TRUE;
  return FALSE;
}

/* The next step's length, after one from here to @next. */
static double
choose_step (const OcContinuationRun *self, const OcCurvePoint *next, double growth)
{
  const OcContinuation *continuation = self->continuation;
  double step = MIN (growth * self->step, continuation->max_step);

  for (guint test = 0; test < continuation->n_tests; test++)
    {
      double remaining = predict_zero (self, next, test);
      double crossing =
          test < continuation->n_singular_tests ? 4 * SINGULAR_CLEARANCE : CROSSING_STEP;

      if (remaining > 0)
        step = MIN (step, APPROACH_SHARE * remaining
                              + crossing * continuation->max_step / USUAL_MAX_STEP);
    }
  return step;
}

static gboolean
comes_home (const OcContinuationRun *self, const OcCurvePoint *next)
{
  return self->points->len > 8 && progress (self, &self->start) > 0
         && oc_defining_system_arc_holds (&self->continuation->defining, self->here.place,
                                          next->place, self->start.place);
}

/* Returns whether a kink or a jump lay just ahead. */
static gboolean
cross_border (OcContinuationRun *self)
{
  OcContinuation *continuation = self->continuation;
  OcCurvePoint border = self->here;
  OcCurvePoint sequel;
  gboolean goes_on;

  if (!oc_continuation_run_find_border (self, border.place))
    return FALSE;

  goes_on = oc_continuation_run_find_sequel (self, border.place, &sequel);
  if (continuation->class->collide != NULL)
    continuation->class->collide (continuation, &self->here, goes_on ? &sequel : NULL, &border);
  record (self, &border, FALSE);
  if (goes_on)
    record (self, &sequel, TRUE);
  else
    oc_continuation_run_end_with (self, OC_ENDING_BORDER);
  self->step = FIRST_STEP_SHARE * continuation->max_step;
  self->length += continuation->max_step; /* the short steps so far were not creeping */
  return TRUE;
}

static void
shorten_step (OcContinuationRun *self)
{
  const OcDefiningSystem *defining = &self->continuation->defining;

  /* A condition's gradient is a difference, which must not reach over the border. */
  self->step /= 3;
  if (self->step < (defining->is_critical ? 2 * CORNER_STEP : 3 * MIN_STEP) && cross_border (self))
    return;
  if (self->step < MAX (MIN_STEP, 1e3 * defining->system->accuracy))
    oc_continuation_run_end_stalled (self);
}

static void
advance (OcContinuationRun *self)
{
  g_autoptr (GArray) zeros = g_array_new (FALSE, FALSE, sizeof (Zero));
  OcCurvePoint next;
  double growth = take_step (self, &next);
  gboolean closes;
  gboolean leaves;
  OcCurvePoint edge;
  double taken;

  if (growth > 0 && lands_on_singularity (self, &next))
    {
      self->step += 2 * MIN (SINGULAR_CLEARANCE, self->step / 3);
      growth = take_step (self, &next);
    }
  closes = growth > 0 && comes_home (self, &next);
  if (closes)
    {
      oc_linear_copy (self->continuation->defining.size, self->start.place, next.place);
      oc_continuation_inspect (self->continuation, &next, self->here.tangent);
    }
  leaves =
      growth > 0 && oc_continuation_run_margin (self, next.place) < -OC_CONTINUATION_EDGE_TOLERANCE;
  if (growth == 0 || (leaves && !locate_edge (self, &next, &edge))
      || !find_zeros (self, &next, zeros))
    {
      shorten_step (self);
      return;
    }

  record_zeros (self, zeros);
  if (leaves)
    end_at_edge (self, &edge);
  taken = self->step;
  self->length += taken;
  self->step = choose_step (self, &next, growth);
  record (self, &next, TRUE);
  if (closes)
    oc_continuation_run_end_with (self, OC_ENDING_CLOSED);
  oc_continuation_run_end_if_extreme (self, taken);
}

static OcEnding
run_one_way (OcContinuationRun *self, const double *heading)
{
  OcContinuation *continuation = self->continuation;

  self->ending = OC_CONTINUATION_GOING_ON;
  self->length = self->rested = 0;
  self->step = FIRST_STEP_SHARE * continuation->max_step;
  oc_continuation_inspect (continuation, &self->start, heading);
  record (self, &self->start, TRUE);
  for (guint count = 1; self->ending == OC_CONTINUATION_GOING_ON; count++)
    {
      advance (self);
      if (count == continuation->max_steps || !oc_job_continue (continuation->job))
        oc_continuation_run_end_with (self, OC_ENDING_BUDGET);
      if (count % CREEPING_TRIES != 0)
        continue;
      if (self->length < continuation->max_step)
        oc_continuation_run_end_stalled (self);
      self->length = 0;
    }
  return self->ending;
}

static void
reverse (GArray *points)
{
  for (guint i = 0, j = points->len - 1; i < j; i++, j--)
    {
      OcCurvePoint point = g_array_index (points, OcCurvePoint, i);

      g_array_index (points, OcCurvePoint, i) = g_array_index (points, OcCurvePoint, j);
      g_array_index (points, OcCurvePoint, j) = point;
    }
}

/* Makes a closed curve begin and end at an event, so that no stretch is cut in two. */
static void
begin_at_event (GArray *points)
{
  for (guint k = 1; k + 1 < points->len; k++)
    if (g_array_index (points, OcCurvePoint, k).event != OC_NO_EVENT)
      {
        g_autofree OcCurvePoint *head =
            g_memdup2 (&g_array_index (points, OcCurvePoint, 1), k * sizeof (OcCurvePoint));

        g_array_append_vals (points, head, k);
        g_array_remove_range (points, 0, k);
        g_array_index (points, OcCurvePoint, 0).event = OC_NO_EVENT; /* it is the last one too */
        g_array_index (points, OcCurvePoint, 0).stability.type = OC_POINT_NON_HYPERBOLIC;
        return;
      }
}

GArray *
oc_continuation_follow (OcContinuation *self, const double *place, const double *heading,
                        OcEnding out_endings[2])
{
  g_autoptr (GArray) points = g_array_new (FALSE, FALSE, sizeof (OcCurvePoint));
  OcContinuationRun run = { self, .points = points };
  OcDefiningSystem at_start = self->defining;
  double way[OC_MAX_ORDER];

  self->max_step = self->max_step > 0 ? self->max_step : USUAL_MAX_STEP;
  self->max_steps = self->max_steps > 0 ? self->max_steps : USUAL_MAX_STEPS;
  oc_continuation_run_init_region (&run);
  oc_linear_copy (self->defining.size, place, run.start.place);
  if (oc_continuation_run_margin (&run, place) < -OC_CONTINUATION_EDGE_TOLERANCE
      || !oc_defining_system_get_tangent (&self->defining, place, heading, way))
    return NULL;

  out_endings[0] = OC_ENDING_JOINED;
  if (heading == NULL)
    {
      /* First towards lower values, so that the curve mostly runs the way the parameter does. */
      if (way[self->defining.system->dimension] > 0)
        oc_linear_add (self->defining.size, way, -2, way, way);
      out_endings[0] = out_endings[1] = run_one_way (&run, way);
      reverse (points);
      oc_linear_add (self->defining.size, way, -2, way, way);
      self->defining = at_start;
    }
  if (out_endings[0] != OC_ENDING_CLOSED)
    {
      g_array_set_size (points, MAX (points->len, 1) - 1); /* the start comes again */
      out_endings[1] = run_one_way (&run, way);
    }

  if (out_endings[0] == OC_ENDING_CLOSED)
    begin_at_event (points);
  if (points->len < 2 || oc_job_is_cancelled (self->job))
    return NULL;
  return g_steal_pointer (&points);
}
