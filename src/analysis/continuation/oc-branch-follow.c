/* Follows one branch of a system's steady states, and finds the bifurcations on it.
 *
 * The tests look at the eigenvalues themselves: the k-th largest growth rate is continuous along
 * the branch, and changes sign only where an eigenvalue crosses. So a neutral saddle never shows,
 * and a double eigenvalue does. Where a real eigenvalue passes 1 (0 for a flow) and the branch
 * turns back, there is a fold. Either one without the other is a branch point: the second is a
 * pitchfork met from its side arm. A change that comes with a jump of the eigenvalues, at a kink,
 * is a border collision (Nusse and Yorke, Physica D 57, 1992). */

#include "analysis/continuation/oc-branch.h"

#include "analysis/bifurcation/oc-root-crossing.h"
#include "analysis/continuation/oc-branch-vertices.h"
#include "analysis/continuation/oc-curve-roots.h"
#include "analysis/equilibria/oc-continuum.h"
#include "analysis/system/oc-newton.h"

#include <float.h>

enum
{
  TEST_MERGE,
  TEST_TURN,
  TEST_FLIP,
  TEST_GROWTH, /* and one more for each further eigenvalue; with memory, OC_N_ROOT_TESTS in all
                */
};

#define TURN_NOISE 1e-11

/* A relative change of a place, a little above its rounding. */
#define JITTER 1e-14
#define N_JITTERS 2

/* At a bifurcation the eigenvalue is at most this share as far from the border as a step away,
 * and a multiplier at most this far. */
#define CRITICAL_SHARE 1e-2
#define CRITICAL_MULTIPLIER 1e-3

/* Of the range: how near to its end a zero is at the end. */
#define IDLE_SHARE 1e-9

/* An eigenvalue this near to the real axis is a double real one that rounding has split. */
#define SPLIT_TOLERANCE 1e-6
#define NEWBORN_SHARE 0.3

/* Relative distances: how far a branch point may move when it is polished, and how near a cycle's
 * points are when they have merged. */
#define POLISH_REACH 1e-2
#define MERGED_TOLERANCE 1e-5

/* A step is not shortened below this to part two crossings. */
#define SHORTEST_PARTING 1e-5

#define CROWD (OC_MAX_UNSTABLE_ROOTS + 2 * OC_N_ROOT_TESTS)

typedef struct
{
  OcContinuation continuation;
  gboolean is_hasty;
  OcCurvePoint here; /* with memory: where the step began */
} Follower;

/* A long delay gives hundreds of unstable roots, and each of their crossings costs as much as all
 * of them. Far enough past the limit they are only counted. */
static gboolean
passes_over_roots (const Follower *self, OcCurvePoint *point)
{
  OcSystem *system = self->continuation.defining.system;

  return (self->is_hasty && oc_root_crossing_tell_saddle (system, &point->stability))
         || (self->here.stability.n_unstable > CROWD
             && oc_root_crossing_tell_crowd (system, point->place, CROWD, &point->stability));
}

/* Whether the roots are counted at both ends of a step, and it could be shorter. */
static gboolean
can_be_parted (const OcDefiningSystem *defining, const OcCurvePoint *from, const OcCurvePoint *to)
{
  double units[OC_MAX_ORDER];

  oc_defining_system_measure (defining, from->place, units);
  return from->stability.type <= OC_POINT_SADDLE && to->stability.type <= OC_POINT_SADDLE
         && oc_linear_distance (defining->size, from->place, to->place, units) >= SHORTEST_PARTING;
}

static gboolean
arrive (OcContinuation *continuation, OcCurvePoint *point, gboolean is_step_start)
{
  if (is_step_start && oc_system_has_memory (continuation->defining.system))
    ((Follower *) continuation)->here = *point;
  return TRUE;
}

/* Within the limit, no step passes more crossings than the tests can tell apart, unless a symmetry
 * makes them one. */
static gboolean
is_valid (OcContinuation *continuation, const OcCurvePoint *point)
{
  const Follower *self = (Follower *) continuation;
  guint fewer = MIN (self->here.stability.n_unstable, point->stability.n_unstable);
  guint more = MAX (self->here.stability.n_unstable, point->stability.n_unstable);

  return !oc_system_has_memory (continuation->defining.system) || (self->is_hasty && fewer == 1)
         || fewer >= OC_MAX_UNSTABLE_ROOTS || more - fewer <= 2 * OC_N_ROOT_TESTS
         || !can_be_parted (&continuation->defining, &self->here, point);
}

static void
run_tests (OcContinuation *continuation, OcCurvePoint *point, const double *jacobian)
{
  OcSystem *system = continuation->defining.system;
  const OcStability *stability = &point->stability;
  guint n = system->dimension;
  double units[OC_MAX_ORDER];

  oc_defining_system_measure (&continuation->defining, point->place, units);
  point->tests[TEST_TURN] = point->tangent[n] / units[n];
  point->noise[TEST_TURN] = MAX (TURN_NOISE, 100 * system->accuracy);
  if (stability->type == OC_POINT_SINGULAR)
    return;

  oc_curve_point_test_eigenvalue (point, TEST_MERGE, oc_system_neutral (system));
  point->noise[TEST_MERGE] *= MAX (1, system->accuracy / DBL_EPSILON / 16);
  if (system->is_discrete)
    oc_curve_point_test_eigenvalue (point, TEST_FLIP, -1);

  if (oc_system_has_memory (system))
    {
      if (!passes_over_roots ((Follower *) continuation, point))
        oc_curve_point_test_roots (point, system, jacobian, TEST_GROWTH,
                                   fabs (point->tests[TEST_MERGE]));
      return;
    }
  for (guint i = 0; i < n; i++)
    {
      point->tests[TEST_GROWTH + i] = oc_stability_growth (stability, i);
      point->noise[TEST_GROWTH + i] = point->noise[TEST_MERGE];
    }
}

/* Newton's method on equations that are regular at a branch point, as the branch's own are not. */
static OcZeroVerdict
polish_branch_point (OcContinuation *continuation, OcCurvePoint *zero)
{
  OcDefiningSystem defining = continuation->defining;
  OcSystem *system = defining.system;
  double place[OC_MAX_ORDER];
  double units[OC_MAX_ORDER];

  oc_linear_copy (defining.size, zero->place, place);
  oc_defining_system_measure (&defining, place, units);
  if (!oc_defining_system_add_condition (&defining, OC_BIFURCATION_BRANCH, place,
                                         oc_system_neutral (system), (double[]){ 1 })
      || oc_defining_system_correct (&defining, NULL, place) == 0
      || oc_linear_distance (defining.size, place, zero->place, units) > POLISH_REACH)
    return OC_ZERO_IGNORE;

  oc_face_snap (system, 1e-12, place);
  oc_defining_system_tidy (&defining, place);
  if (!oc_newton_is_steady (system, place))
    return OC_ZERO_RETRY;
  oc_linear_copy (defining.size, place, zero->place);
  return OC_ZERO_KEEP;
}

/* Whether @zero is at an end of the range where the parameter switches a term off and leaves a line
 * of steady states, as a growth rate or Euler's step does at 0. */
static gboolean
is_at_idle_end (const OcContinuation *continuation, const OcCurvePoint *zero)
{
  const OcDefiningSystem *defining = &continuation->defining;
  OcSystem *system = defining->system;
  OcRange range = defining->varied[0].range;
  double jacobian[OC_MAX_ENTRIES];
  OcPoint point = { .jacobian = jacobian };
  gboolean is_idle;

  if ((range.min != 0 && range.max != 0) || continuation->region == NULL
      || fabs (zero->place[system->dimension]) > IDLE_SHARE * oc_range_span (range))
    return FALSE;

  oc_system_set_parameter (system, defining->varied[0].parameter, 0);
  oc_linear_copy (system->dimension, zero->place, point.state);
  oc_face_snap (system, 1e3 * IDLE_SHARE, point.state);
  oc_stability_init (&point.stability, system, point.state, jacobian);
  is_idle = oc_continuum_passes_through (system, continuation->region, &point);
  oc_defining_system_enter (defining, zero->place);
  return is_idle;
}

static OcZeroVerdict
classify_branch_point (OcContinuation *continuation, gboolean may_be_fold, OcCurvePoint *zero)
{
  OcSystem *system = continuation->defining.system;
  OcZeroVerdict verdict = polish_branch_point (continuation, zero);
  gboolean polished = verdict == OC_ZERO_KEEP;

  /* A cycle that shrinks on to one of lower period is born there, in that one's flip. */
  oc_defining_system_enter (&continuation->defining, zero->place);
  if (oc_system_least_period (system, zero->place, polished ? MERGED_TOLERANCE : POLISH_REACH / 10)
      < system->period)
    {
      zero->stability.type = OC_POINT_NON_HYPERBOLIC;
      return OC_ZERO_END;
    }

  zero->event = may_be_fold && !polished ? OC_BIFURCATION_FOLD : OC_BIFURCATION_BRANCH;
  return verdict == OC_ZERO_RETRY ? OC_ZERO_RETRY : OC_ZERO_KEEP;
}

static OcZeroVerdict
classify_crossing (const OcSystem *system, guint index, const OcCurvePoint *from,
                   const OcCurvePoint *to, OcCurvePoint *zero)
{
  OcComplex eigenvalue = zero->stability.eigenvalues[index];
  gboolean is_map = system->is_discrete;
  gboolean flips = is_map && creal (eigenvalue) < 0;
  gboolean real_crosses = oc_curve_point_test_changes (from, to, flips ? TEST_FLIP : TEST_MERGE);
  double split = SPLIT_TOLERANCE * (is_map ? 1 : cabs (from->stability.eigenvalues[index]));

  /* A pair may be born just where a real eigenvalue crosses, as in Nicholson and Bailey's model.
   * It parts from the axis as a square root, which magnifies any error in the place. */
  if (real_crosses)
    split = MAX (split, NEWBORN_SHARE
                            * MAX (fabs (cimag (from->stability.eigenvalues[index])),
                                   fabs (cimag (to->stability.eigenvalues[index]))));
  if (fabs (cimag (eigenvalue)) > split)
    {
      zero->event = is_map ? OC_BIFURCATION_NEIMARK_SACKER : OC_BIFURCATION_HOPF;
      return OC_ZERO_KEEP;
    }

  /* A single real eigenvalue has its own test. An even number slip past it. */
  if (real_crosses || (!flips && oc_curve_point_test_changes (from, to, TEST_TURN)))
    return OC_ZERO_IGNORE;
  zero->event = flips ? OC_BIFURCATION_FLIP : OC_BIFURCATION_BRANCH;
  return OC_ZERO_KEEP;
}

/* The same with memory. Real roots cross where the skeleton's eigenvalues do. */
static OcZeroVerdict
classify_root_crossing (OcSystem *system, const OcCurvePoint *from, const OcCurvePoint *to,
                        OcCurvePoint *zero)
{
  OcComplex root = oc_root_crossing_find (system, OC_BIFURCATION_HOPF, zero->place, NAN, NULL).root;
  double merging = MAX (fabs (from->tests[TEST_MERGE]), fabs (to->tests[TEST_MERGE]));

  if (zero->stability.type == OC_POINT_UNDECIDED
      || zero->stability.n_unstable >= OC_MAX_UNSTABLE_ROOTS)
    return OC_ZERO_IGNORE;
  zero->event = OC_BIFURCATION_HOPF;
  if (fabs (oc_root_get_growth (root, zero->stability.order)) < SPLIT_TOLERANCE * cabs (root)
      || fabs (zero->tests[TEST_MERGE]) > CRITICAL_SHARE * merging)
    return OC_ZERO_KEEP;

  zero->event = OC_BIFURCATION_BRANCH;
  return oc_curve_point_test_changes (from, to, TEST_MERGE)
                 || oc_curve_point_test_changes (from, to, TEST_TURN)
             ? OC_ZERO_IGNORE
             : OC_ZERO_KEEP;
}

/* Whether a pair crosses in the same step as the real root at @zero. The two may hide each other
 * from the tests, so a shorter step must part them. */
static gboolean
hides_crossing (const OcDefiningSystem *defining, const OcCurvePoint *from, const OcCurvePoint *to,
                const OcCurvePoint *zero)
{
  OcRootCrossing crossing;

  if (!oc_system_has_memory (defining->system) || !can_be_parted (defining, from, to))
    return FALSE;
  crossing = oc_root_crossing_find (defining->system, OC_BIFURCATION_BRANCH, zero->place, 0, NULL);
  return crossing.simple
         && (crossing.n_unstable != MIN (from->stability.n_unstable, to->stability.n_unstable)
             || crossing.n_unstable + 1
                    != MAX (from->stability.n_unstable, to->stability.n_unstable));
}

/* Where several eigenvalues vanish at once, as symmetry makes them, a turn may be a pitchfork's. */
static gboolean
is_multiple_pitchfork (const OcDefiningSystem *defining, const OcCurvePoint *from,
                       const OcCurvePoint *zero)
{
  guint n_critical = 0;

  for (guint i = 0; i < zero->stability.dimension; i++)
    n_critical += cabs (zero->stability.eigenvalues[i] - oc_system_neutral (defining->system))
                  <= fabs (from->tests[TEST_MERGE]) / 10;
  return n_critical > 1 && !oc_defining_system_is_fold (defining, zero->place);
}

static OcZeroVerdict
name_zero (OcContinuation *continuation, guint test, const OcCurvePoint *from,
           const OcCurvePoint *to, OcCurvePoint *zero)
{
  gboolean turns = oc_curve_point_test_changes (from, to, TEST_TURN);

  if (is_at_idle_end (continuation, zero))
    return OC_ZERO_IGNORE;

  switch (test)
    {
    case TEST_MERGE:
      if (hides_crossing (&continuation->defining, from, to, zero))
        return OC_ZERO_RETRY;
      if (!turns || is_multiple_pitchfork (&continuation->defining, from, zero))
        return classify_branch_point (continuation, FALSE, zero);
      zero->event = OC_BIFURCATION_FOLD;
      return OC_ZERO_KEEP;
    case TEST_TURN:
      return oc_curve_point_test_changes (from, to, TEST_MERGE)
                 ? OC_ZERO_IGNORE
                 : classify_branch_point (
                     continuation,
                     oc_defining_system_is_fold (&continuation->defining, zero->place), zero);
    case TEST_FLIP:
      zero->event = OC_BIFURCATION_FLIP;
      return OC_ZERO_KEEP;
    default:
      if (oc_system_has_memory (continuation->defining.system))
        return classify_root_crossing (continuation->defining.system, from, to, zero);
      return classify_crossing (continuation->defining.system, test - TEST_GROWTH, from, to, zero);
    }
}

/* Whether a test's sign at @point outlasts changes of the place in its last digits. */
static gboolean
has_firm_sign (OcContinuation *continuation, guint test, const OcCurvePoint *point)
{
  for (guint k = 1; k <= N_JITTERS; k++)
    {
      OcCurvePoint moved = *point;

      for (guint j = 0; j < continuation->defining.size; j++)
        if (j == point->stability.dimension
            || !oc_variable_set_has (continuation->defining.pinned, j))
          moved.place[j] *= 1 + JITTER * sin (k * (j + 1.0));
      oc_continuation_inspect (continuation, &moved, point->tangent);
      if (fabs (moved.tests[test] - point->tests[test]) > fabs (point->tests[test]) / 2)
        return FALSE;
    }
  return TRUE;
}

/* A bifurcation is certified: its test's change of sign is no rounding, and the eigenvalue is on
 * the border at the place that is reported. */
static OcZeroVerdict
classify (OcContinuation *continuation, guint test, const OcCurvePoint *from,
          const OcCurvePoint *to, OcCurvePoint *zero)
{
  OcZeroVerdict verdict = name_zero (continuation, test, from, to, zero);
  guint critical = test == TEST_TURN ? TEST_MERGE : test;
  OcCurvePoint reported = *zero;
  double tolerance;

  if (verdict != OC_ZERO_KEEP || continuation->defining.system->model == NULL)
    return verdict;
  if (test != TEST_TURN
      && !(has_firm_sign (continuation, test, from) && has_firm_sign (continuation, test, to)))
    return OC_ZERO_IGNORE;

  oc_continuation_inspect (continuation, &reported, from->tangent);
  tolerance = reported.noise[critical]
              + CRITICAL_SHARE * MAX (fabs (from->tests[critical]), fabs (to->tests[critical]));
  if (continuation->defining.system->is_discrete)
    tolerance = MIN (tolerance, CRITICAL_MULTIPLIER);
  return fabs (reported.tests[critical]) > tolerance ? OC_ZERO_RETRY : OC_ZERO_KEEP;
}

static void
collide (OcContinuation *continuation, const OcCurvePoint *from, const OcCurvePoint *to,
         OcCurvePoint *border)
{
  if (to != NULL && to->stability.type == from->stability.type
      && to->stability.n_unstable == from->stability.n_unstable
      && !oc_curve_point_test_changes (from, to, TEST_TURN))
    return;

  border->event = OC_BIFURCATION_COLLISION;
  border->stability.type = OC_POINT_SINGULAR;
}

OcBranch *
oc_branch_follow (OcSystem *system, const double *state, const OcBranchOptions *options, OcJob *job)
{
  static const OcContinuationClass class = { run_tests, classify, arrive, collide, is_valid };
  guint n = system->dimension;
  Follower follower = { {
                            .class = &class,
                            .region = options->region,
                            .n_tests =
                                TEST_GROWTH + (oc_system_has_memory (system) ? OC_N_ROOT_TESTS : n),
                            .n_singular_tests = TEST_FLIP,
                            .tests_are_continuous = system->model != NULL,
                            .max_steps = options->max_steps,
                            .job = job,
                        },
                        options->is_hasty };
  OcDefiningSystem *defining = &follower.continuation.defining;
  g_autoptr (GArray) points = NULL;
  double place[OC_MAX_ORDER];
  double fixed_parameter[OC_MAX_ORDER] = { 0 };
  OcEnding endings[2];

  oc_linear_copy (n, state, place);
  place[n] = system->parameters[options->variation.parameter];
  fixed_parameter[n] = 1;
  oc_defining_system_init (defining, system, &options->variation, 1, place);
  if (oc_defining_system_correct (defining, fixed_parameter, place) == 0)
    return NULL;

  points = oc_continuation_follow (&follower.continuation, place, endings);
  return points != NULL ? oc_branch_from_points (defining, points, endings) : NULL;
}
