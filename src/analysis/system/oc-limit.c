/* A limit is taken along a path of four points that close in geometrically, and extrapolated by
 * Aitken's Δ² process, which is exact for a power law. A Jacobian has a limit when diagonal paths
 * agree with each other, and with paths on which one variable arrives long before the rest: y√x
 * has a slope along every straight line to the origin, but not along those.
 *
 * This is evidence, not proof. It is misled by a power below about 0.001, and by a jump smaller
 * than a millionth of the largest slope. */

#include "analysis/system/oc-limit.h"

#include "analysis/system/oc-linear.h"

#define N_SAMPLES 4

/* Differences that shrink more slowly than this do not converge. */
#define SLOWEST_RATIO 0.99

/* Shares of the largest entry. */
#define NEGLIGIBLE 1e-9
#define AGREEMENT 1e-6

/* Where the other variables wait while one arrives, and how much further from the limit the slopes
 * may then be than on the diagonal at that distance. */
#define WAITING_OFFSET 1e-5
#define WAITING_LEEWAY 30

/* Relative distances of the samples. Next to 0 there is room to come very close; elsewhere the last
 * bit is in the way. Formulas that cancel, such as (1 - exp(-y))/y, must stay further off still. */
static const double near_zero[N_SAMPLES] = { 1e-20, 1e-30, 1e-40, 1e-50 };
static const double near_other[N_SAMPLES] = { 1e-7, 1e-9, 1e-11, 1e-13 };
static const double cancelling[N_SAMPLES] = { 2e-3, 1e-3, 5e-4, 2.5e-4 };

typedef enum
{
  SIDE_ABOVE,
  SIDE_BELOW,
  SIDE_ALTERNATING,
  N_SIDES
} Side;

typedef struct
{
  OcSystem *system;
  gboolean of_jacobian; /* or of the residual */
  double end[OC_MAX_VARIABLES];
  double direction[OC_MAX_VARIABLES];
} Path;

typedef enum
{
  LIMIT_FOUND,
  LIMIT_NONE,
  LIMIT_OUTSIDE, /* the equations have no value on that path */
} Verdict;

/* Entries are in units of the variables' scales, so that they can be compared. */
typedef struct
{
  double values[OC_MAX_ENTRIES];
  double errors[OC_MAX_ENTRIES];
} Limit;

static double
unit_of_entry (const OcSystem *system, gboolean of_jacobian, guint entry)
{
  guint n = system->dimension;

  return of_jacobian ? system->scale[entry / n] / system->scale[entry % n] : system->scale[entry];
}

static double
largest_entry (guint count, const double *values)
{
  double largest = 0;

  for (guint e = 0; e < count; e++)
    if (isfinite (values[e]))
      largest = MAX (largest, fabs (values[e]));
  return largest;
}

static void
path_init (Path *self, OcSystem *system, gboolean of_jacobian, const double *end,
           OcVariableSet moving, Side side)
{
  *self = (Path){ .system = system, .of_jacobian = of_jacobian };
  for (guint i = 0; i < system->dimension; i++)
    {
      gboolean below = side == SIDE_BELOW || (side == SIDE_ALTERNATING && i % 2 == 1);
      double size = end[i] != 0 ? fabs (end[i]) : system->scale[i];

      if (end[i] <= system->domain[i].min || end[i] >= system->domain[i].max)
        below = end[i] >= system->domain[i].max;

      /* Uneven lengths, so that no path runs along a line such as x = y. */
      size *= 1 + sin (1 + i + 3.0 * side * (i + 1)) / 2;
      self->end[i] = end[i];
      self->direction[i] = !oc_variable_set_has (moving, i) ? 0 : below ? -size : size;
    }
}

static gboolean
path_sample (const Path *self, gboolean of_jacobian, double from_zero, double from_other,
             double *out_values)
{
  OcSystem *system = self->system;
  guint n = system->dimension;
  double state[OC_MAX_VARIABLES];
  double f[OC_MAX_VARIABLES];

  for (guint i = 0; i < n; i++)
    state[i] = self->end[i] + self->direction[i] * (self->end[i] == 0 ? from_zero : from_other);
  if (of_jacobian ? !oc_system_step (system, state, f, out_values)
                  : !oc_system_residual (system, state, out_values, NULL))
    return FALSE;

  for (guint e = 0; e < (of_jacobian ? n * n : n); e++)
    out_values[e] /= unit_of_entry (system, of_jacobian, e);
  return TRUE;
}

/* Whether the slopes are mere noise close to the end: no power law changes by 2% when the distance
 * changes by 0.1%. */
static gboolean
path_cancels (const Path *self)
{
  static const double distances[] = { 1e-11, 1.001e-11 };
  guint count = self->system->dimension * self->system->dimension;
  double a[OC_MAX_ENTRIES];
  double b[OC_MAX_ENTRIES];
  double negligible;

  if (!path_sample (self, TRUE, distances[0], distances[0], a)
      || !path_sample (self, TRUE, distances[1], distances[1], b))
    return FALSE;

  negligible = NEGLIGIBLE * largest_entry (count, a);
  for (guint e = 0; e < count; e++)
    if (fabs (a[e] - b[e]) > MAX (0.02 * fabs (a[e]), negligible))
      return TRUE;
  return FALSE;
}

/* NaN unless the three values converge. */
static double
extrapolate (double a, double b, double c, double negligible)
{
  double ratio = (c - b) / (b - a);

  if (fabs (ratio) < SLOWEST_RATIO)
    return c + (c - b) * ratio / (1 - ratio);
  return fabs (c - b) <= negligible ? c : NAN;
}

/* Formulas that cancel are mostly analytic, and then Richardson's extrapolation is far more exact
 * than Aitken's. It takes over if the two agree. @values are at distances that halve. */
static void
extrapolate_analytic (const double values[N_SAMPLES], double *limit, double *error)
{
  double quadratic = (8 * values[3] - 6 * values[2] + values[1]) / 3;
  double cubic = (64 * values[3] - 56 * values[2] + 14 * values[1] - values[0]) / 21;

  if (fabs (cubic - *limit) > *error)
    return;
  *limit = cubic;
  *error = 2 * fabs (cubic - quadratic) + AGREEMENT / 10 * fabs (values[3] - values[0]);
}

static Verdict
path_follow (const Path *self, Limit *out_limit)
{
  guint n = self->system->dimension;
  guint count = self->of_jacobian ? n * n : n;
  gboolean cancels = path_cancels (self);
  double samples[N_SAMPLES][OC_MAX_ENTRIES];
  double negligible;

  for (guint k = 0; k < N_SAMPLES; k++)
    if (!path_sample (self, self->of_jacobian, cancels ? cancelling[k] : near_zero[k],
                      cancels ? cancelling[k] : near_other[k], samples[k]))
      return LIMIT_OUTSIDE;

  negligible = (cancels ? AGREEMENT : NEGLIGIBLE) * largest_entry (count, samples[0]);
  for (guint e = 0; e < count; e++)
    {
      double early = extrapolate (samples[0][e], samples[1][e], samples[2][e], negligible);
      double late = extrapolate (samples[1][e], samples[2][e], samples[3][e], negligible);
      double last_change = fabs (samples[3][e] - samples[2][e]);
      double error = isnan (early) ? last_change : fabs (late - early) + last_change / 100;

      if (!isfinite (late))
        return LIMIT_NONE;
      if (cancels)
        extrapolate_analytic (
            (double[]){ samples[0][e], samples[1][e], samples[2][e], samples[3][e] }, &late,
            &error);
      out_limit->values[e] = fabs (late) > error ? late : 0;
      out_limit->errors[e] = error;
    }
  return LIMIT_FOUND;
}

gboolean
oc_limit_residual (OcSystem *system, OcVariableSet moving, const double *state,
                   double *out_residual)
{
  Verdict verdict = LIMIT_OUTSIDE;
  Limit limit;

  for (Side side = 0; side < N_SIDES && verdict == LIMIT_OUTSIDE; side++)
    {
      Path path;

      path_init (&path, system, FALSE, state, moving, side);
      verdict = path_follow (&path, &limit);
    }
  if (verdict != LIMIT_FOUND)
    return FALSE;

  for (guint i = 0; i < system->dimension; i++)
    out_residual[i] = limit.values[i] * system->scale[i];
  return TRUE;
}

/* @leeway may be NULL. */
static gboolean
limits_agree (guint count, const Limit *a, const Limit *b, const double *leeway)
{
  double tolerance = AGREEMENT * largest_entry (count, a->values);

  for (guint e = 0; e < count; e++)
    if (fabs (a->values[e] - b->values[e])
        > tolerance + a->errors[e] + b->errors[e] + (leeway != NULL ? leeway[e] : 0))
      return FALSE;
  return TRUE;
}

/* Whether the slopes stay near @limit when each variable on an edge arrives there first. */
static gboolean
agrees_along_edges (const Path *diagonal, const Limit *limit)
{
  OcSystem *system = diagonal->system;
  guint n = system->dimension;
  OcVariableSet face = oc_face_of (system, diagonal->end);
  double leeway[OC_MAX_ENTRIES];

  if (n == 1 || !path_sample (diagonal, TRUE, WAITING_OFFSET, WAITING_OFFSET, leeway))
    return TRUE;
  for (guint e = 0; e < n * n; e++)
    leeway[e] = WAITING_LEEWAY * fabs (leeway[e] - limit->values[e]);

  for (guint i = 0; i < n; i++)
    {
      Path path = { .system = system, .of_jacobian = TRUE };
      Verdict verdict;
      Limit along;

      if (!oc_variable_set_has (face, i))
        continue;
      oc_linear_add (n, diagonal->end, WAITING_OFFSET, diagonal->direction, path.end);
      path.end[i] = diagonal->end[i];
      path.direction[i] = diagonal->direction[i];
      verdict = path_follow (&path, &along);
      if (verdict == LIMIT_NONE
          || (verdict == LIMIT_FOUND && !limits_agree (n * n, limit, &along, leeway)))
        return FALSE;
    }
  return TRUE;
}

static gboolean
find_common_limit (OcSystem *system, const double *state, Limit *out_limit)
{
  guint count = system->dimension * system->dimension;
  gboolean found = FALSE;

  for (Side side = 0; side < N_SIDES; side++)
    {
      Verdict verdict;
      Limit other;
      Path path;

      path_init (&path, system, TRUE, state, G_MAXUINT32, side);
      verdict = path_follow (&path, found ? &other : out_limit);
      if (verdict == LIMIT_OUTSIDE)
        continue;
      if (verdict == LIMIT_NONE || (found && !limits_agree (count, out_limit, &other, NULL))
          || !agrees_along_edges (&path, out_limit))
        return FALSE;
      found = TRUE;
    }
  return found;
}

/* Whether @jacobian also holds just beside @state, so that no kink passes through it. */
static gboolean
holds_nearby (OcSystem *system, const double *state, const double *jacobian)
{
  guint count = system->dimension * system->dimension;
  double distance = near_other[N_SAMPLES - 1];
  double nearby[OC_MAX_ENTRIES];

  for (Side side = 0; side < N_SIDES; side++)
    {
      double tolerance;
      Path path;

      path_init (&path, system, TRUE, state, G_MAXUINT32, side);
      if (!path_sample (&path, TRUE, distance, distance, nearby))
        continue;
      tolerance = AGREEMENT * largest_entry (count, nearby);
      for (guint e = 0; e < count; e++)
        if (!(fabs (nearby[e] - jacobian[e] / unit_of_entry (system, TRUE, e)) <= tolerance))
          return FALSE;
    }
  return TRUE;
}

gboolean
oc_limit_jacobian (OcSystem *system, const double *state, double *out_jacobian)
{
  guint count = system->dimension * system->dimension;
  double f[OC_MAX_VARIABLES];
  gboolean has_value = oc_system_step (system, state, f, out_jacobian);
  double tolerance;
  Limit limit;

  if (has_value && oc_linear_is_finite (count, out_jacobian)
      && (!system->has_kinks || holds_nearby (system, state, out_jacobian)))
    return TRUE;
  if (!find_common_limit (system, state, &limit))
    {
      oc_linear_fill (count, NAN, out_jacobian);
      return FALSE;
    }

  /* An entry that the formula does give is more exact than its limit. */
  tolerance = NEGLIGIBLE * largest_entry (count, limit.values);
  for (guint e = 0; e < count; e++)
    {
      double unit = unit_of_entry (system, TRUE, e);

      if (!has_value || !(fabs (out_jacobian[e] / unit - limit.values[e]) <= tolerance))
        out_jacobian[e] = limit.values[e] * unit;
    }
  return TRUE;
}
