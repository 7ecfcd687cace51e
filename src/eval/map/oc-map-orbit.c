#include "eval/map/oc-map.h"
#include "eval/orbit/interface/oc-exponents.h"

#include <string.h>

/* Slices double in length, so that little is wasted where only a few steps are read. */
#define MIN_SLICE 8
#define MAX_SLICE 256

typedef struct
{
  OcOrbit orbit;
  guint n;
  double start_time;
  guint n_valid; /* steps of the last slice */
  guint n_tangents;
  double units[OC_MAX_VARIABLES];
  double growth[OC_MAX_VARIABLES];
  double *tangents;
  double slice[]; /* the variables before it, and after each of its steps */
} MapOrbit;

static void
start (OcOrbit *orbit, double time, const double *variables, GBytes *past)
{
  MapOrbit *self = (MapOrbit *) orbit;

  oc_linear_copy (self->n, variables, self->slice);
  orbit->variables = self->slice;
  orbit->exit =
      oc_program_find_exit (oc_evaluator_get_program (orbit->evaluator), NULL, self->slice);
  orbit->time = orbit->previous_time = self->start_time = time;
  orbit->n_steps = self->n_valid = self->n_tangents = 0;
  orbit->spent = FALSE;
}

static void
step_tangents (MapOrbit *self)
{
  double jacobian[OC_MAX_VARIABLES * OC_MAX_VARIABLES], logarithms[OC_MAX_VARIABLES];
  double images[OC_MAX_VARIABLES * OC_MAX_VARIABLES];
  guint n = self->n;

  oc_evaluator_jacobian (self->orbit.evaluator, self->orbit.time, self->orbit.variables, NULL,
                         jacobian);
  for (guint j = 0; j < self->n_tangents; j++)
    oc_linear_apply (n, jacobian, &self->tangents[j * n], &images[j * n]);

  oc_gram_schmidt (n, self->n_tangents, self->units, 0, images, logarithms);
  for (guint j = 0; j < self->n_tangents; j++)
    if (isfinite (logarithms[j]))
      {
        self->growth[j] += logarithms[j];
        memcpy (&self->tangents[j * n], &images[j * n], n * sizeof (double));
      }
}

static gboolean
step (OcOrbit *orbit, double until, guint most_steps)
{
  MapOrbit *self = (MapOrbit *) orbit;
  guint64 n_steps = self->n_tangents > 0 ? 1 : CLAMP (orbit->n_steps, MIN_SLICE, MAX_SLICE);
  double to_go = until - orbit->time + 0.5;

  if (orbit->exit != OC_EXIT_NONE || !(to_go >= 1))
    return FALSE;
  if ((orbit->spent = orbit->n_steps >= orbit->budget))
    {
      orbit->exit = OC_EXIT_UNRESOLVED;
      return FALSE;
    }
  if (self->n_tangents > 0)
    step_tangents (self);

  n_steps = MIN (MIN (n_steps, most_steps), orbit->budget - orbit->n_steps);
  oc_linear_copy (self->n, orbit->variables, self->slice);
  n_steps = oc_evaluator_iterate (orbit->evaluator, orbit->time, self->slice,
                                  (guint) MIN (n_steps, to_go), &orbit->exit);
  orbit->variables = &self->slice[n_steps * self->n];
  self->n_valid = n_steps - (orbit->exit != OC_EXIT_NONE);
  orbit->n_steps += n_steps;
  orbit->previous_time = orbit->time;
  orbit->time = self->start_time + orbit->n_steps;
  return self->n_valid > 0;
}

static void
interpolate (OcOrbit *orbit, double time, double *out_variables)
{
  MapOrbit *self = (MapOrbit *) orbit;
  const double *variables = &self->slice[(guint) (time - orbit->previous_time + 0.5) * self->n];

  for (guint i = 0; i < self->n; i++)
    out_variables[i] = variables[i];
}

static void
sample (OcOrbit *orbit, OcSampleFunc func, gpointer data)
{
  MapOrbit *self = (MapOrbit *) orbit;

  for (guint k = 1; k <= self->n_valid; k++)
    func (orbit->previous_time + k, &self->slice[k * self->n], data);
}

static void
start_tangents (OcOrbit *orbit, const OcTangentPlan *plan)
{
  MapOrbit *self = (MapOrbit *) orbit;

  g_return_if_fail (plan->kind == OC_TANGENTS_ORTHONORMAL);

  self->n_tangents =
      oc_tangent_plan_unpack (plan, self->n, self->units, self->tangents, self->growth);
}

static void
free_orbit (OcOrbit *orbit)
{
  oc_evaluator_free (orbit->evaluator);
  g_free (orbit);
}

OcOrbit *
oc_map_orbit_new (OcProgram *program, const double *parameters, double tolerance)
{
  static const OcOrbitClass class = { start,  NULL,           step,      interpolate,
                                      sample, start_tangents, free_orbit };
  guint n = oc_program_get_model (program)->n_variables;
  MapOrbit *self = g_malloc (sizeof *self + (MAX_SLICE + 1 + n) * n * sizeof (double));

  self->n = n;
  self->tangents = self->slice + (MAX_SLICE + 1) * n;
  self->orbit = (OcOrbit){ &class, oc_evaluator_new (program, parameters), G_MAXUINT64,
                           .tangents = self->tangents, .growth = self->growth };
  return &self->orbit;
}
