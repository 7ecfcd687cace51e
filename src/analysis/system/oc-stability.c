/* Linear stability from the Jacobian's eigenvalues. Jury's conditions are shown to explain the type
 * in the plane; they never decide it. */

#include "analysis/system/oc-stability.h"

#include "analysis/system/oc-limit.h"
#include "analysis/system/oc-memory.h"
#include "analysis/system/oc-root-multiplicity.h"

#include <float.h>
#include <glib/gi18n-lib.h>

/* The error of a computed eigenvalue, as a share of the largest. */
#define EIGENVALUE_NOISE (64 * DBL_EPSILON)

/* An integrated step's eigenvalues are this much less exact than the step. */
#define ACCURACY_MARGIN 100

/* How far from a point on an edge the size of the equations' terms is measured. */
#define RATE_OFFSET 1e-3

/* Rounding splits a double eigenvalue into a pair this far from the real axis. */
#define SPLITTING 1e-7

static int
compare_eigenvalues (gconstpointer first, gconstpointer second, gpointer stable_region)
{
  OcComplex a = *(const OcComplex *) first, b = *(const OcComplex *) second;
  gboolean by_modulus = *(OcStableRegion *) stable_region == OC_STABLE_IN_UNIT_DISC;
  double lead = by_modulus ? cabs (a) - cabs (b) : 0;

  if (lead == 0)
    lead = creal (a) != creal (b) ? creal (a) - creal (b) : cimag (a) - cimag (b);
  return (lead < 0) - (lead > 0);
}

void
oc_eigenvalues_sort (OcStableRegion stable_region, guint count, OcComplex *eigenvalues)
{
  g_qsort_with_data (eigenvalues, (int) count, sizeof (OcComplex), compare_eigenvalues,
                     &stable_region);
}

void
oc_stability_set_type (OcStability *self, guint n_directions)
{
  if (self->n_neutral > 0)
    self->type = OC_POINT_NON_HYPERBOLIC;
  else if (self->n_unstable == 0)
    self->type = OC_POINT_SINK;
  else
    self->type = self->n_unstable >= n_directions ? OC_POINT_SOURCE : OC_POINT_SADDLE;
}

static void
classify (OcStability *self)
{
  self->n_neutral = self->n_unstable = 0;
  for (guint i = 0; i < self->dimension; i++)
    {
      self->spirals |=
          fabs (cimag (self->eigenvalues[i])) > SPLITTING * cabs (self->eigenvalues[i]);
      if (oc_stability_is_neutral (self, i))
        self->n_neutral++;
      else if (oc_stability_growth (self, i) > 0)
        self->n_unstable++;
    }

  oc_stability_set_type (self, self->dimension);
}

void
oc_stability_init_from_jacobian (OcStability *self, OcStableRegion stable_region, guint dimension,
                                 const double *jacobian, double tolerance)
{
  *self = (OcStability){ .stable_region = stable_region,
                         .dimension = dimension,
                         .tolerance = tolerance };
  if (!oc_linear_eigenvalues (dimension, jacobian, self->eigenvalues))
    {
      self->type = OC_POINT_SINGULAR;
      self->trace = self->determinant = NAN;
      for (guint i = 0; i < dimension; i++)
        self->eigenvalues[i] = CMPLX (NAN, NAN);
      return;
    }

  self->trace = oc_linear_trace (dimension, jacobian);
  self->determinant = oc_linear_determinant (dimension, jacobian);
  if (stable_region == OC_STABLE_IN_UNIT_DISC)
    self->tolerance = MAX (self->tolerance, OC_HYPERBOLIC_TOLERANCE);
  else
    self->tolerance =
        fmax (self->tolerance,
              EIGENVALUE_NOISE * oc_linear_largest_modulus (dimension, self->eigenvalues));
  oc_eigenvalues_sort (stable_region, dimension, self->eigenvalues);
  classify (self);
}

/* A flow has no natural unit of rate. What is lost in rounding follows from the size of the terms
 * of each equation, for each unit of its variable. */
static double
rate_noise (OcSystem *system, const double *state)
{
  double nearby[OC_MAX_VARIABLES] = { 0 };
  double noise[OC_MAX_VARIABLES];
  double rate = 0;

  for (guint i = 0; i < system->dimension; i++)
    nearby[i] = state[i] + copysign (RATE_OFFSET * system->scale[i], state[i]);
  oc_system_noise (system, nearby, noise);
  for (guint i = 0; i < system->dimension; i++)
    rate = MAX (rate, noise[i] / fabs (nearby[i]));
  return rate;
}

/* A double root is known only to the square root of rounding, and so is its critical eigenvalue. */
static void
allow_for_multiple_root (OcStability *self, OcSystem *system, const double *state,
                         const double *jacobian)
{
  double nearest = INFINITY;
  OcRootMultiplicity multiplicity;

  if (!oc_root_multiplicity_init (&multiplicity, system, state, jacobian)
      || !oc_root_multiplicity_is_multiple (&multiplicity))
    return;

  for (guint i = 0; i < self->dimension; i++)
    nearest = MIN (nearest, cabs (self->eigenvalues[i] - oc_system_neutral (system)));
  self->tolerance = MAX (self->tolerance, 2 * nearest);
  classify (self);
}

double
oc_stability_get_tolerance (OcSystem *system, const double *state)
{
  return system->is_discrete ? ACCURACY_MARGIN * system->accuracy : rate_noise (system, state);
}

void
oc_stability_init (OcStability *self, OcSystem *system, const double *state, double *out_jacobian)
{
  guint n = system->dimension;
  double own_jacobian[OC_MAX_ENTRIES];
  double *jacobian = out_jacobian != NULL ? out_jacobian : own_jacobian;
  double tolerance = oc_stability_get_tolerance (system, state);
  g_autoptr (GArray) roots G_GNUC_UNUSED = NULL;

  oc_limit_jacobian (system, state, jacobian);
  oc_stability_init_from_jacobian (self, system->stable_region, n, jacobian, tolerance);
  if (self->type != OC_POINT_SINGULAR)
    allow_for_multiple_root (self, system, state, jacobian);
  if (oc_system_has_memory (system))
    roots = oc_memory_decide (system, state, jacobian, OC_STABLE_ROOTS, self);
}

OcPointType
oc_stability_find_type (OcSystem *system, const double *state)
{
  int n_unstable = oc_memory_count_unstable (system, state);
  OcStability stability;

  if (n_unstable >= 0)
    return n_unstable > 0 ? OC_POINT_SADDLE : OC_POINT_SINK;
  oc_stability_init (&stability, system, state, NULL);
  return stability.type;
}

double
oc_stability_growth (const OcStability *self, guint index)
{
  OcComplex eigenvalue = self->eigenvalues[index];

  return self->stable_region == OC_STABLE_IN_UNIT_DISC ? cabs (eigenvalue) - 1 : creal (eigenvalue);
}

gboolean
oc_stability_is_neutral (const OcStability *self, guint index)
{
  double growth = fabs (oc_stability_growth (self, index));

  return growth <= self->tolerance
         || (self->stable_region == OC_STABLE_IN_LEFT_HALF_PLANE
             && growth <= OC_HYPERBOLIC_TOLERANCE * cabs (self->eigenvalues[index]));
}

/* Roots crowd on the axis as a delay grows, and several orders make some far smaller than any rate.
 * So only a share of their own size is allowed; one that is lost in rounding has been put at 0. */
gboolean
oc_stability_root_is_neutral (const OcStability *self, OcComplex root)
{
  return fabs (oc_root_get_growth (root, self->order)) <= OC_HYPERBOLIC_TOLERANCE * cabs (root);
}

const OcComplex *
oc_stability_get_spectrum (const OcStability *self, guint *out_count)
{
  *out_count = self->memory != OC_MEMORY_NONE ? self->n_roots : self->dimension;
  return self->memory != OC_MEMORY_NONE ? self->roots : self->eigenvalues;
}

/* Whether a neutral eigenvalue is real with the sign of @side, or for @side 0, complex. */
static gboolean
has_neutral (const OcStability *self, int side)
{
  for (guint i = 0; i < self->dimension; i++)
    {
      OcComplex eigenvalue = self->eigenvalues[i];
      gboolean real = cimag (eigenvalue) == 0;

      if (oc_stability_is_neutral (self, i)
          && (side == 0 ? !real
                        : real
                              && (self->stable_region == OC_STABLE_IN_LEFT_HALF_PLANE
                                  || creal (eigenvalue) * side > 0)))
        return TRUE;
    }
  return FALSE;
}

static OcCondition
condition (const char *id, const char *formula, double value, gboolean critical)
{
  return (OcCondition){ id, formula, value, critical ? 0 : (value > 0) - (value < 0) };
}

guint
oc_stability_get_conditions (const OcStability *self, OcCondition out_conditions[OC_MAX_CONDITIONS])
{
  double T = self->trace;
  double D = self->determinant;

  if (self->dimension != 2 || self->type == OC_POINT_SINGULAR || self->memory != OC_MEMORY_NONE)
    return 0;

  if (self->stable_region == OC_STABLE_IN_LEFT_HALF_PLANE)
    {
      out_conditions[0] = condition ("fold", "D", D, has_neutral (self, 1));
      out_conditions[1] = condition ("hopf", "−T", -T, has_neutral (self, 0));
      return 2;
    }
  out_conditions[0] = condition ("fold", "1 − T + D", 1 - T + D, has_neutral (self, 1));
  out_conditions[1] = condition ("flip", "1 + T + D", 1 + T + D, has_neutral (self, -1));
  out_conditions[2] = condition ("neimark-sacker", "1 − D", 1 - D, has_neutral (self, 0));
  return 3;
}

OcVolume
oc_stability_get_volume (const OcStability *self)
{
  gboolean is_map = self->stable_region == OC_STABLE_IN_UNIT_DISC;
  double growth = is_map ? fabs (self->determinant) - 1 : self->trace;
  double tolerance = self->dimension * self->tolerance;

  if (self->type == OC_POINT_SINGULAR || self->memory != OC_MEMORY_NONE)
    return OC_VOLUME_UNKNOWN;
  if (fabs (growth) <= tolerance || self->n_neutral == self->dimension)
    return OC_VOLUME_CONSERVATIVE;
  return growth < 0 ? OC_VOLUME_DISSIPATIVE : OC_VOLUME_EXPANDING;
}

const char *
oc_stability_get_shape_label (const OcStability *self)
{
  if (self->dimension == 1 || self->memory != OC_MEMORY_NONE)
    return NULL;

  switch (self->type)
    {
    case OC_POINT_SINK:
      return self->spirals ? _ ("stable focus") : _ ("stable node");
    case OC_POINT_SOURCE:
      return self->spirals ? _ ("unstable focus") : _ ("unstable node");
    case OC_POINT_SADDLE:
      return self->spirals ? _ ("saddle-focus") : NULL;
    case OC_POINT_NON_HYPERBOLIC:
      return self->dimension == 2 && self->spirals ? _ ("linear centre") : NULL;
    default:
      return NULL;
    }
}

static const char *const type_ids[] = {
  [OC_POINT_SINK] = N_ ("sink"),         [OC_POINT_SOURCE] = N_ ("source"),
  [OC_POINT_SADDLE] = N_ ("saddle"),     [OC_POINT_NON_HYPERBOLIC] = N_ ("non-hyperbolic"),
  [OC_POINT_SINGULAR] = N_ ("singular"), [OC_POINT_UNDECIDED] = N_ ("undecided"),
};

const char *
oc_point_type_get_id (OcPointType type)
{
  return type_ids[type];
}

const char *
oc_point_type_get_label (OcPointType type)
{
  return _ (type_ids[type]);
}

static const char *const volume_ids[] = {
  [OC_VOLUME_DISSIPATIVE] = "dissipative",
  [OC_VOLUME_CONSERVATIVE] = "conservative",
  [OC_VOLUME_EXPANDING] = "expanding",
  [OC_VOLUME_UNKNOWN] = NULL,
};

const char *
oc_volume_get_id (OcVolume volume)
{
  return volume_ids[volume];
}
