#include "analysis/bifurcation/oc-root-crossing.h"

#include "analysis/system/oc-limit.h"
#include "analysis/system/oc-memory.h"

/* As a share of a root's size. */
#define ALSO_CRITICAL 1e-7

/* As a share of the largest root: one that is 0 but for rounding. */
#define VANISHING_SHARE 1e-6

/* Relative: a difference quotient's step, and a speed that it cannot tell from 0. */
#define DIFFERENCE_STEP 1e-6
#define LEAST_SPEED 1e-7

static GArray *
find_roots (OcSystem *system, const double *state, OcStability *out_stability)
{
  double jacobian[OC_MAX_ENTRIES];

  oc_limit_jacobian (system, state, jacobian);
  oc_stability_init_from_jacobian (out_stability, system->stable_region, system->dimension,
                                   jacobian, 0);
  return oc_memory_decide (system, state, jacobian, OC_STABLE_ROOTS, out_stability);
}

static double
get_largest (const GArray *roots)
{
  return oc_linear_largest_modulus (roots->len, (const OcComplex *) roots->data);
}

static OcComplex
take_pair (GArray *roots, OcComplex near, double order)
{
  OcComplex critical = NAN;
  double least = INFINITY;
  guint index = 0;

  for (guint k = 0; k < roots->len; k++)
    {
      OcComplex root = g_array_index (roots, OcComplex, k);
      double distance = isnan (creal (near)) ? fabs (oc_root_get_growth (root, order)) / cabs (root)
                                             : cabs (root - near);

      if (cimag (root) > 0 && distance < least)
        {
          least = distance;
          critical = root;
          index = k;
        }
    }
  if (isfinite (least))
    g_array_remove_range (roots, index, 2);
  return critical;
}

/* With several orders it may not be among them, as it leaves the principal sheet there. */
static OcComplex
take_zero (GArray *roots, const OcStability *stability)
{
  double least = INFINITY;
  guint index = 0;

  if (stability->memory == OC_MEMORY_ORDERS)
    least = VANISHING_SHARE * get_largest (roots);
  for (guint k = 0; k < roots->len; k++)
    if (cabs (g_array_index (roots, OcComplex, k)) <= least)
      least = cabs (g_array_index (roots, OcComplex, index = k));
  if (roots->len > 0 && cabs (g_array_index (roots, OcComplex, index)) == least)
    g_array_remove_index (roots, index);
  return 0;
}

OcRootCrossing
oc_root_crossing_find (OcSystem *system, OcBifurcationKind kind, const double *state,
                       OcComplex near, OcStability *out_stability)
{
  OcStability own;
  OcStability *stability = out_stability != NULL ? out_stability : &own;
  g_autoptr (GArray) roots = find_roots (system, state, stability);
  OcRootCrossing self = { NAN, NAN, NAN, NAN, NAN };
  double order = stability->order;
  double least_size;

  if (roots == NULL)
    return self;
  least_size = stability->memory == OC_MEMORY_ORDERS ? 0 : VANISHING_SHARE * get_largest (roots);
  self.root =
      kind == OC_BIFURCATION_HOPF ? take_pair (roots, near, order) : take_zero (roots, stability);
  self.frequency = cimag (oc_root_get_exponent (self.root, order));
  self.simple = TRUE;
  for (guint k = 0; k < roots->len; k++)
    {
      OcComplex root = g_array_index (roots, OcComplex, k);
      double growth = oc_root_get_growth (root, order);
      double margin = ALSO_CRITICAL * fmax (cabs (root), least_size);

      self.n_unstable += growth > margin;
      self.simple &= fabs (growth) > margin;
    }
  if (roots->len > 0)
    {
      self.rival = g_array_index (roots, OcComplex, 0);
      self.rivals_growth = oc_root_get_growth (self.rival, order);
      self.rivals_frequency = fabs (cimag (oc_root_get_exponent (self.rival, order)));
    }
  self.attracting = self.n_unstable == 0;
  return self;
}

gboolean
oc_root_crossing_tell_saddle (const OcSystem *system, OcStability *skeleton)
{
  if (system->model->delays == NULL || skeleton->n_neutral > 0 || skeleton->n_unstable % 2 == 0)
    return FALSE;
  skeleton->type = OC_POINT_SADDLE;
  skeleton->n_unstable = 1;
  return TRUE;
}

gboolean
oc_root_crossing_tell_crowd (OcSystem *system, const double *state, guint crowd,
                             OcStability *skeleton)
{
  int n_unstable = skeleton->n_neutral == 0 ? oc_memory_count_unstable (system, state) : -1;

  if (n_unstable <= (int) crowd)
    return FALSE;
  skeleton->type = OC_POINT_SADDLE;
  skeleton->n_unstable = n_unstable;
  return TRUE;
}

static gboolean
track (OcSystem *system, const double *state, OcComplex *root, double *out_order)
{
  double jacobian[OC_MAX_ENTRIES];
  OcCharacteristic equation;

  if (!oc_limit_jacobian (system, state, jacobian)
      || !oc_memory_linearise (system, state, jacobian, &equation))
    return FALSE;
  *out_order = equation.order;
  return oc_characteristic_track (&equation, root);
}

gboolean
oc_root_crossing_track (OcSystem *system, const double *state, OcComplex *root, double *out_growth)
{
  double order;

  if (!track (system, state, root, &order))
    return FALSE;
  *out_growth = oc_root_get_growth (*root, order);
  return TRUE;
}

/* By a central difference along the branch's tangent: the parameter may move the steady state, the
 * slopes, the delays and the orders at once. */
OcSum
oc_root_crossing_get_speed (OcSystem *system, const double *state, OcComplex root, guint parameter)
{
  guint n = system->dimension;
  double value = system->parameters[parameter];
  double step = DIFFERENCE_STEP * (value != 0 ? fabs (value) : 1);
  double jacobian[OC_MAX_ENTRIES], drift[OC_MAX_VARIABLES];
  OcComplex speed = 0;

  if (!oc_limit_jacobian (system, state, jacobian)
      || !oc_system_parameter_slope (system, state, parameter, drift)
      || !oc_linear_solve (n, jacobian, drift))
    return (OcSum){ NAN, NAN };

  for (int side = -1; side <= 1; side += 2)
    {
      double moved[OC_MAX_VARIABLES];
      OcComplex there = root;
      double order;

      oc_linear_add (n, state, -side * step, drift, moved);
      oc_system_set_parameter (system, parameter, value + side * step);
      speed += track (system, moved, &there, &order)
                   ? side * oc_root_get_exponent (there, order) / (2 * step)
                   : NAN;
    }
  oc_system_set_parameter (system, parameter, value);
  return (OcSum){ creal (speed), cabs (speed) * LEAST_SPEED / OC_DEGENERATE_TOLERANCE };
}
