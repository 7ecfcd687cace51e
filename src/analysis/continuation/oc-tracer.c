/* Pseudo-arclength continuation: a step along the tangent, and Newton's method back to the curve.
 * Steps shrink where the curve bends, and as any test function heads for 0, so that two zeros close
 * together are not stepped over. Zeros are located by the Illinois form of false position (Dowell
 * and Jarratt, 1971). Lengths are in the units of oc_locus_measure(). */

#include "analysis/continuation/oc-trail-private.h"
#include "analysis/system/oc-limit.h"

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
test_value (const OcTrail *self, const OcStation *station, guint test)
{
  return test == TEST_MARGIN ? oc_trail_margin (self, station->place) : station->tests[test];
}

static void
run_tests (OcTracer *self, OcStation *station)
{
  OcSystem *system = self->locus.system;
  guint n = system->dimension;
  double jacobian[OC_MAX_ENTRIES];

  oc_locus_enter (&self->locus, station->place);
  if (!oc_limit_jacobian (system, station->place, jacobian))
    for (guint e = 0; e < n * n; e++)
      jacobian[e] = NAN;
  oc_stability_init_from_jacobian (&station->stability, system->kind, n, jacobian, 0);

  station->event = OC_NO_EVENT;
  for (guint k = 0; k < self->n_tests; k++)
    {
      station->tests[k] = NAN;
      station->noise[k] = 0;
    }
  self->class->test (self, station, jacobian);
}

gboolean
oc_tracer_inspect (OcTracer *self, OcStation *station, const double *heading)
{
  gboolean has_tangent =
      oc_locus_get_tangent (&self->locus, station->place, heading, station->tangent);

  /* Where two curves cross there is no one tangent. */
  if (!has_tangent && heading != NULL)
    oc_linear_copy (self->locus.size, heading, station->tangent);
  if (has_tangent || heading != NULL)
    run_tests (self, station);
  return has_tangent;
}

gboolean
oc_station_test_changes (const OcStation *from, const OcStation *to, guint test)
{
  return fabs (from->tests[test]) > from->noise[test] && fabs (to->tests[test]) > to->noise[test]
         && (from->tests[test] < 0) != (to->tests[test] < 0);
}

void
oc_station_test_eigenvalue (OcStation *self, guint test, double target)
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
station_between (OcTrail *self, const OcStation *from, const OcStation *to, double share,
                 OcStation *out_station)
{
  const OcLocus *locus = &self->tracer->locus;
  double chord[OC_MAX_ORDER];

  oc_linear_add (locus->size, to->place, -1, from->place, chord);
  oc_linear_add (locus->size, from->place, share, chord, out_station->place);
  if (oc_locus_correct (locus, self->here.tangent, out_station->place) == 0)
    return FALSE;
  oc_tracer_inspect (self->tracer, out_station, self->here.tangent);
  return TRUE;
}

/* Returns whether the test does come close to 0. */
static gboolean
locate (OcTrail *self, const OcStation *from, const OcStation *to, guint test, OcStation *out_zero)
{
  const OcLocus *locus = &self->tracer->locus;
  OcStation ends[2] = { *from, *to };
  double values[2] = { test_value (self, from, test), test_value (self, to, test) };
  const double smaller_end = MIN (fabs (values[0]), fabs (values[1]));
  double least = smaller_end;
  double tolerance = 2 * locus->system->accuracy;
  double units[OC_MAX_ORDER];
  int last_moved = -1;

  *out_zero = ends[least == fabs (values[0]) ? 0 : 1];
  oc_locus_measure (locus, from->place, units);
  for (guint count = 0; count < MAX_REFINEMENTS && least > 0; count++)
    {
      double share = values[0] / (values[0] - values[1]);
      double width = oc_linear_distance (locus->size, ends[0].place, ends[1].place, units);
      OcStation trial;
      double value;
      int side;

      if (width * MIN (share, 1 - share) <= tolerance)
        return count == 0 || least <= ZERO_SHARE * smaller_end;
      if (!oc_job_continue (self->tracer->job))
        break;
      if (!station_between (self, &ends[0], &ends[1], share, &trial)
          && !station_between (self, &ends[0], &ends[1], 0.05 + 0.9 * share, &trial))
        break;
      value = test_value (self, &trial, test);
      if (isnan (value))
        break;
      if (fabs (value) < least)
        {
          least = fabs (value);
          *out_zero = trial;
        }

      side = (value < 0) == (values[0] < 0) ? 0 : 1;
      ends[side] = trial;
      values[side] = value;
      if (side == last_moved)
        values[1 - side] /= 2;
      last_moved = side;
    }
  return least <= ZERO_SHARE * smaller_end;
}

static double
progress (const OcTrail *self, const OcStation *station)
{
  const OcLocus *locus = &self->tracer->locus;
  double units[OC_MAX_ORDER];
  double offset[OC_MAX_ORDER];

  oc_locus_measure (locus, self->here.place, units);
  oc_linear_add (locus->size, station->place, -1, self->here.place, offset);
  return oc_locus_dot (locus, offset, self->here.tangent, units);
}

typedef struct
{
  double progress;
  gboolean is_end;
  OcStation station;
} Zero;

static int
compare_zeros (gconstpointer a, gconstpointer b)
{
  double gap = ((const Zero *) a)->progress - ((const Zero *) b)->progress;

  return (gap > 0) - (gap < 0);
}

/* Where two curves cross, no station can be placed precisely enough to locate a further zero. So
 * @test is first tried on the @zeros that are known. */
static gboolean
vanishes_at_known_zero (OcTrail *self, const GArray *zeros, guint test, OcStation *out_zero)
{
  for (guint k = 0; k < zeros->len && test >= self->tracer->n_singular_tests; k++)
    {
      *out_zero = g_array_index (zeros, Zero, k).station;
      oc_tracer_inspect (self->tracer, out_zero, self->here.tangent);
      if (fabs (out_zero->tests[test]) <= out_zero->noise[test])
        return TRUE;
    }
  return FALSE;
}

/* Lists the zeros between here and @next in order. FALSE if the step must be taken again. */
static gboolean
find_zeros (OcTrail *self, const OcStation *next, GArray *zeros)
{
  OcTracer *tracer = self->tracer;
  const OcStation *here = &self->here;

  for (guint test = 0; test < tracer->n_tests; test++)
    {
      OcZeroVerdict verdict;
      Zero zero;

      if (!oc_station_test_changes (here, next, test)
          || !(vanishes_at_known_zero (self, zeros, test, &zero.station)
               || locate (self, here, next, test, &zero.station)))
        continue;
      oc_locus_tidy (&tracer->locus, zero.station.place);
      verdict = tracer->class->judge (tracer, test, here, next, &zero.station);
      if (verdict == OC_ZERO_RETRY && self->step > CORNER_STEP)
        return FALSE;
      if (verdict == OC_ZERO_IGNORE
          || oc_trail_margin (self, zero.station.place) < -OC_TRAIL_EDGE_TOLERANCE)
        continue;
      zero.progress = progress (self, &zero.station);
      zero.is_end = verdict == OC_ZERO_END;
      g_array_append_val (zeros, zero);
    }
  g_array_sort (zeros, compare_zeros);
  return TRUE;
}

static OcStation *
last_station (const OcTrail *self)
{
  return &g_array_index (self->stations, OcStation, self->stations->len - 1);
}

static void
record (OcTrail *self, const OcStation *station, gboolean is_foothold)
{
  OcTracer *tracer = self->tracer;

  if (self->ending != OC_TRAIL_GOING_ON)
    return;

  g_array_append_vals (self->stations, station, 1);
  oc_locus_enter (&tracer->locus, station->place);
  if (!tracer->class->arrive (tracer, last_station (self), is_foothold))
    self->ending = OC_ENDING_JOINED;
  if (is_foothold)
    self->here = *last_station (self);
}

static void
record_zeros (OcTrail *self, const GArray *zeros)
{
  for (guint k = 0; k < zeros->len; k++)
    {
      const Zero *zero = &g_array_index (zeros, Zero, k);
      OcStation middle;

      if (k > 0 && zero->progress - zero[-1].progress <= CORNER_STEP)
        {
          if (zero->station.event == zero[-1].station.event)
            continue;
        }
      else if (k > 0 && station_between (self, &zero[-1].station, &zero->station, 0.5, &middle))
        record (self, &middle, FALSE); /* to know the type between the two */

      record (self, &zero->station, FALSE);
      if (zero->is_end)
        oc_trail_end_with (self, OC_ENDING_JOINED);
    }
}

/* FALSE if the curve does not lead to the edge: the step to @outside has jumped to another. */
static gboolean
locate_edge (OcTrail *self, const OcStation *outside, OcStation *out_edge)
{
  *out_edge = self->here;
  if (oc_trail_margin (self, self->here.place) <= OC_TRAIL_EDGE_TOLERANCE)
    return TRUE;

  locate (self, &self->here, outside, TEST_MARGIN, out_edge);
  out_edge->event = OC_NO_EVENT;
  oc_locus_tidy (&self->tracer->locus, out_edge->place);
  return fabs (oc_trail_margin (self, out_edge->place)) <= OC_TRAIL_STALLED_AT_EDGE;
}

static void
end_at_edge (OcTrail *self, const OcStation *edge)
{
  const OcStation *last = last_station (self);

  /* An event that all but touches the edge is the end: beyond it is only noise. */
  if (oc_trail_margin (self, last->place)
      > (last->event == OC_NO_EVENT ? OC_TRAIL_EDGE_TOLERANCE : CORNER_STEP))
    record (self, edge, FALSE);
  oc_trail_end_with (self, oc_trail_ending_at_edge (self, edge->place));
}

/* A cycle is born from one of lower period at a narrow angle. Unstable cycles run side by side, the
 * closer the larger their multipliers. */
static gboolean
may_be_another_cycle (const OcTrail *self, const OcStation *next, double correction)
{
  OcSystem *system = self->tracer->locus.system;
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
take_step (OcTrail *self, OcStation *out_next)
{
  const OcLocus *locus = &self->tracer->locus;
  const OcStation *here = &self->here;
  double predicted[OC_MAX_ORDER];
  double units[OC_MAX_ORDER];
  double correction;
  double cosine;
  guint iterations;

  oc_locus_measure (locus, here->place, units);
  oc_linear_add (locus->size, here->place, self->step, here->tangent, predicted);
  oc_linear_copy (locus->size, predicted, out_next->place);
  if (!oc_trail_stays_in_piece (self, predicted))
    return 0;
  iterations = oc_locus_correct (locus, here->tangent, out_next->place);
  if (iterations == 0 || !oc_trail_stays_in_piece (self, out_next->place)
      || !oc_locus_get_tangent (locus, out_next->place, here->tangent, out_next->tangent))
    return 0;

  cosine = oc_locus_dot (locus, here->tangent, out_next->tangent, units)
           / sqrt (oc_locus_dot (locus, out_next->tangent, out_next->tangent, units));
  correction = oc_linear_distance (locus->size, predicted, out_next->place, units);
  if (correction > (self->step > CORNER_STEP ? self->step / 8 : 100 * CORNER_STEP)
      || (cosine < MIN_COSINE && self->step > CORNER_STEP))
    return 0;

  run_tests (self->tracer, out_next);
  if (may_be_another_cycle (self, out_next, correction))
    return 0;
  return iterations > SLOW_ITERATIONS || 1 - cosine > (1 - MIN_COSINE) / 4 ? 1 : 2;
}

/* How far beyond @next the test is expected to vanish: negative if it has. */
static double
predict_zero (const OcTrail *self, const OcStation *next, guint test)
{
  if (!(fabs (self->here.tests[test]) > self->here.noise[test]))
    return NAN;
  return self->step * next->tests[test] / (self->here.tests[test] - next->tests[test]);
}

static gboolean
lands_on_singularity (const OcTrail *self, const OcStation *next)
{
  for (guint test = 0; test < self->tracer->n_singular_tests; test++)
    if (fabs (predict_zero (self, next, test)) < MIN (SINGULAR_CLEARANCE, self->step / 4))
      return TRUE;
  return FALSE;
}

/* The next step's length, after one from here to @next. */
static double
choose_step (const OcTrail *self, const OcStation *next, double growth)
{
  const OcTracer *tracer = self->tracer;
  double step = MIN (growth * self->step, tracer->max_step);

  for (guint test = 0; test < tracer->n_tests; test++)
    {
      double remaining = predict_zero (self, next, test);
      double crossing = test < tracer->n_singular_tests ? 4 * SINGULAR_CLEARANCE : CROSSING_STEP;

      if (remaining > 0)
        step =
            MIN (step, APPROACH_SHARE * remaining + crossing * tracer->max_step / USUAL_MAX_STEP);
    }
  return step;
}

static gboolean
comes_home (const OcTrail *self, const OcStation *next)
{
  return self->stations->len > 8 && progress (self, &self->start) > 0
         && oc_locus_arc_holds (&self->tracer->locus, self->here.place, next->place,
                                self->start.place);
}

/* Returns whether a kink or a jump lay just ahead. */
static gboolean
cross_border (OcTrail *self)
{
  OcTracer *tracer = self->tracer;
  OcStation border = self->here;
  OcStation sequel;
  gboolean goes_on;

  if (!oc_trail_find_border (self, border.place))
    return FALSE;

  goes_on = oc_trail_find_sequel (self, border.place, &sequel);
  if (tracer->class->collide != NULL)
    tracer->class->collide (tracer, &self->here, goes_on ? &sequel : NULL, &border);
  record (self, &border, FALSE);
  if (goes_on)
    record (self, &sequel, TRUE);
  else
    oc_trail_end_with (self, OC_ENDING_BORDER);
  self->step = FIRST_STEP_SHARE * tracer->max_step;
  self->length += tracer->max_step; /* the short steps so far were not creeping */
  return TRUE;
}

static void
shorten_step (OcTrail *self)
{
  const OcLocus *locus = &self->tracer->locus;

  /* A condition's gradient is a difference, which must not reach over the border. */
  self->step /= 3;
  if (self->step < (locus->is_critical ? 2 * CORNER_STEP : 3 * MIN_STEP) && cross_border (self))
    return;
  if (self->step < MAX (MIN_STEP, 1e3 * locus->system->accuracy))
    oc_trail_end_stalled (self);
}

static void
advance (OcTrail *self)
{
  g_autoptr (GArray) zeros = g_array_new (FALSE, FALSE, sizeof (Zero));
  OcStation next;
  double growth = take_step (self, &next);
  gboolean closes;
  gboolean leaves;
  OcStation edge;
  double taken;

  if (growth > 0 && lands_on_singularity (self, &next))
    {
      self->step += 2 * MIN (SINGULAR_CLEARANCE, self->step / 3);
      growth = take_step (self, &next);
    }
  closes = growth > 0 && comes_home (self, &next);
  if (closes)
    {
      oc_linear_copy (self->tracer->locus.size, self->start.place, next.place);
      oc_tracer_inspect (self->tracer, &next, self->here.tangent);
    }
  leaves = growth > 0 && oc_trail_margin (self, next.place) < -OC_TRAIL_EDGE_TOLERANCE;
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
    oc_trail_end_with (self, OC_ENDING_CLOSED);
  oc_trail_end_if_extreme (self, taken);
}

static OcEnding
walk_trail (OcTrail *self, const double *heading)
{
  OcTracer *tracer = self->tracer;

  self->ending = OC_TRAIL_GOING_ON;
  self->length = self->rested = 0;
  self->step = FIRST_STEP_SHARE * tracer->max_step;
  oc_tracer_inspect (tracer, &self->start, heading);
  record (self, &self->start, TRUE);
  for (guint count = 1; self->ending == OC_TRAIL_GOING_ON; count++)
    {
      advance (self);
      if (count == tracer->max_steps || !oc_job_continue (tracer->job))
        oc_trail_end_with (self, OC_ENDING_BUDGET);
      if (count % CREEPING_TRIES != 0)
        continue;
      if (self->length < tracer->max_step)
        oc_trail_end_stalled (self);
      self->length = 0;
    }
  return self->ending;
}

static void
reverse (GArray *stations)
{
  for (guint i = 0, j = stations->len - 1; i < j; i++, j--)
    {
      OcStation station = g_array_index (stations, OcStation, i);

      g_array_index (stations, OcStation, i) = g_array_index (stations, OcStation, j);
      g_array_index (stations, OcStation, j) = station;
    }
}

/* Makes a closed curve begin and end at an event, so that no stretch is cut in two. */
static void
begin_at_event (GArray *stations)
{
  for (guint k = 1; k + 1 < stations->len; k++)
    if (g_array_index (stations, OcStation, k).event != OC_NO_EVENT)
      {
        g_autofree OcStation *head =
            g_memdup2 (&g_array_index (stations, OcStation, 1), k * sizeof (OcStation));

        g_array_append_vals (stations, head, k);
        g_array_remove_range (stations, 0, k);
        g_array_index (stations, OcStation, 0).event = OC_NO_EVENT; /* it is the last one too */
        g_array_index (stations, OcStation, 0).stability.type = OC_POINT_NON_HYPERBOLIC;
        return;
      }
}

GArray *
oc_tracer_run (OcTracer *self, const double *place, const double *heading, OcEnding out_endings[2])
{
  g_autoptr (GArray) stations = g_array_new (FALSE, FALSE, sizeof (OcStation));
  OcTrail trail = { self, .stations = stations };
  OcLocus at_start = self->locus;
  double way[OC_MAX_ORDER];

  self->max_step = self->max_step > 0 ? self->max_step : USUAL_MAX_STEP;
  self->max_steps = self->max_steps > 0 ? self->max_steps : USUAL_MAX_STEPS;
  oc_trail_init_region (&trail);
  oc_linear_copy (self->locus.size, place, trail.start.place);
  if (oc_trail_margin (&trail, place) < -OC_TRAIL_EDGE_TOLERANCE
      || !oc_locus_get_tangent (&self->locus, place, heading, way))
    return NULL;

  out_endings[0] = OC_ENDING_JOINED;
  if (heading == NULL)
    {
      /* First towards lower values, so that the curve mostly runs the way the parameter does. */
      if (way[self->locus.system->dimension] > 0)
        oc_linear_add (self->locus.size, way, -2, way, way);
      out_endings[0] = out_endings[1] = walk_trail (&trail, way);
      reverse (stations);
      oc_linear_add (self->locus.size, way, -2, way, way);
      self->locus = at_start;
    }
  if (out_endings[0] != OC_ENDING_CLOSED)
    {
      g_array_set_size (stations, MAX (stations->len, 1) - 1); /* the start comes again */
      out_endings[1] = walk_trail (&trail, way);
    }

  if (out_endings[0] == OC_ENDING_CLOSED)
    begin_at_event (stations);
  if (stations->len < 2 || oc_job_is_cancelled (self->job))
    return NULL;
  return g_steal_pointer (&stations);
}
