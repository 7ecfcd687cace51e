#include "analysis/system/oc-memory.h"

#include "analysis/system/oc-limit.h"
#include "model/language/oc-delays.h"
#include "model/language/oc-orders.h"

#define LEAST_ORDER 1e-6

/* A root this small, beside the largest eigenvalue, is the one that a singular Jacobian puts at 0.
 */
#define VANISHING_SHARE 1e-4

OcSystem *
oc_memory_enter_driven (OcSystem *system, const double *state, double *out_state)
{
  const OcDelays *delays = system->model->delays;
  guint n = system->dimension;

  if (system->driven == NULL)
    {
      g_auto (OcProblem) problem = { 0 };

      oc_problem_init (&problem, delays->driven);
      system->driven = oc_system_new (&problem, 1);
    }
  oc_system_set_parameters (system->driven, system->parameters);
  system->driven->time = system->time;
  for (guint i = 0; i < n + delays->n_delayed; i++)
    {
      guint variable = i < n ? i : delays->delayed[i - n].variable;

      out_state[i] = state[variable];
      system->driven->scale[i] = system->scale[variable];
      system->driven->domain[i] = system->domain[variable];
    }
  return system->driven;
}

static gboolean
linearise_delays (OcSystem *system, const double *state, OcCharacteristic *out)
{
  const OcDelays *delays = system->model->delays;
  double extended[OC_MAX_VARIABLES], jacobian[OC_MAX_ENTRIES];
  OcSystem *driven = oc_memory_enter_driven (system, state, extended);
  guint n = system->dimension;
  OcNodeId nodes[OC_MAX_VARIABLES] = { 0 };
  double values[OC_MAX_VARIABLES];

  if (!oc_limit_jacobian (driven, extended, jacobian))
    return FALSE;
  for (guint k = 0; k < delays->n_delayed; k++)
    nodes[k] = delays->delayed[k].delay;
  oc_graph_evaluate (delays->driven->graph, nodes, delays->n_delayed, system->time, extended,
                     system->parameters, values);

  for (guint i = 0; i < n; i++)
    oc_linear_copy (n, jacobian + i * driven->dimension, out->present + i * n);
  out->n_delayed = delays->n_delayed;
  for (guint k = 0; k < delays->n_delayed; k++)
    {
      out->is_legal &= values[k] >= 0 && isfinite (values[k]);
      out->delayed[k].variable = delays->delayed[k].variable;
      out->delayed[k].delay = isfinite (values[k]) ? values[k] : 0;
      for (guint i = 0; i < n; i++)
        out->delayed[k].slopes[i] = jacobian[i * driven->dimension + n + k];
    }
  return TRUE;
}

static void
linearise_orders (OcSystem *system, const double *state, const double *jacobian,
                  OcCharacteristic *out)
{
  guint n = system->dimension;
  double orders[OC_MAX_VARIABLES];

  oc_graph_evaluate (system->model->graph, system->model->orders->order, n, system->time, state,
                     system->parameters, orders);
  for (guint i = 0; i < n; i++)
    {
      out->is_legal &= orders[i] > 0 && orders[i] <= 1;
      orders[i] = fmax (orders[i], LEAST_ORDER);
    }
  out->order = oc_linear_largest (n, orders);
  for (guint i = 0; i < n; i++)
    out->shares[i] = orders[i] / out->order;
  oc_linear_copy (n * n, jacobian, out->present);
}

gboolean
oc_memory_linearise (OcSystem *system, const double *state, const double *jacobian,
                     OcCharacteristic *out_equation)
{
  out_equation->n = system->dimension;
  out_equation->has_delays = system->model->delays != NULL;
  out_equation->is_legal = TRUE;
  out_equation->order = 1;
  out_equation->n_delayed = 0;
  if (out_equation->has_delays)
    return linearise_delays (system, state, out_equation);
  linearise_orders (system, state, jacobian, out_equation);
  return TRUE;
}

int
oc_memory_count_unstable (OcSystem *system, const double *state)
{
  OcCharacteristic equation;

  return oc_system_has_memory (system) && system->model->delays != NULL
                 && oc_memory_linearise (system, state, NULL, &equation) && equation.is_legal
             ? oc_characteristic_count_unstable (&equation)
             : -1;
}

static gboolean
has_zero_eigenvalue (const OcStability *self)
{
  for (guint i = 0; i < self->dimension; i++)
    if (cabs (self->eigenvalues[i]) <= self->tolerance)
      return TRUE;
  return FALSE;
}

/* Δ (0) is minus the skeleton's Jacobian, whose rounding is known best. With several orders, the
 * root that this puts at 0 may not have been found. */
static void
put_root_at_zero (const OcStability *self, GArray *roots)
{
  OcComplex *values = (OcComplex *) roots->data;
  double largest = oc_linear_largest_modulus (self->dimension, self->eigenvalues);
  guint nearest = oc_linear_find_nearest (roots->len, values, 0), place = 0;

  if (roots->len > 0
      && (self->memory != OC_MEMORY_ORDERS || cabs (values[nearest]) <= VANISHING_SHARE * largest))
    {
      if (cimag (values[nearest]) != 0)
        values[nearest + 1] = 0;
      values[nearest] = 0;
      return;
    }
  while (place < roots->len && oc_root_get_growth (values[place], self->order) > 0)
    place++;
  g_array_insert_vals (roots, place, &(OcComplex){ 0 }, 1);
}

static void
classify (OcStability *self, const GArray *roots)
{
  const OcComplex *values = (OcComplex *) roots->data;

  self->n_roots = MIN (roots->len, G_N_ELEMENTS (self->roots));
  if (self->n_roots < roots->len && cimag (values[self->n_roots]) < 0)
    self->n_roots--;
  for (guint k = 0; k < roots->len; k++)
    {
      if (k < self->n_roots)
        self->roots[k] = values[k];
      if (oc_stability_root_is_neutral (self, values[k]))
        self->n_neutral++;
      else if (oc_root_get_growth (values[k], self->order) > 0)
        self->n_unstable++;
    }
  self->spirals = roots->len > 0 && cimag (values[0]) != 0;

  /* With a delay, infinitely many roots are stable. */
  oc_stability_set_type (self, self->memory == OC_MEMORY_DELAYS ? G_MAXUINT : self->dimension);
}

GArray *
oc_memory_decide (OcSystem *system, const double *state, const double *jacobian, guint n_stable,
                  OcStability *stability)
{
  OcCharacteristic equation;
  GArray *roots;

  stability->memory = system->model->delays != NULL ? OC_MEMORY_DELAYS : OC_MEMORY_ORDER;
  stability->n_unstable = stability->n_neutral = 0;
  stability->spirals = FALSE;
  if (stability->memory == OC_MEMORY_DELAYS)
    stability->trace = stability->determinant = NAN;
  if (stability->type == OC_POINT_SINGULAR
      || !oc_memory_linearise (system, state, jacobian, &equation))
    {
      stability->type = OC_POINT_SINGULAR;
      return NULL;
    }

  if (oc_characteristic_has_several_orders (&equation))
    stability->memory = OC_MEMORY_ORDERS;
  stability->order = equation.order;
  roots = oc_characteristic_find_roots (&equation, stability->eigenvalues, n_stable);
  if (roots != NULL && has_zero_eigenvalue (stability))
    put_root_at_zero (stability, roots);
  if (roots != NULL && equation.is_legal)
    classify (stability, roots);
  else
    stability->type =
        has_zero_eigenvalue (stability) ? OC_POINT_NON_HYPERBOLIC : OC_POINT_UNDECIDED;
  return roots;
}

void
oc_memory_list_eigenvalues (const OcStability *stability, OcComplex *out_values)
{
  for (guint i = 0; i < stability->dimension; i++)
    if (stability->memory != OC_MEMORY_DELAYS)
      out_values[i] = stability->eigenvalues[i];
    else
      out_values[i] = i < stability->n_roots ? stability->roots[i] : CMPLX (NAN, NAN);
}

double
oc_memory_get_least_angle (const OcStability *stability)
{
  double least = NAN;

  for (guint k = 0; k < stability->n_roots; k++)
    least = fmin (least, fabs (carg (stability->roots[k])));
  return least;
}
