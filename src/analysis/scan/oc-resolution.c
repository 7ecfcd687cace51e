#include "analysis/scan/oc-resolution.h"

#include "analysis/attractor/oc-refinement-private.h"
#include "eval/delay/oc-delay.h"
#include "eval/orbit/oc-engines.h"

#define LARGE_DIMENSION 16

/* No outcome shows in fewer than dozens of delays. So an orbit costs as much as one has steps. */
#define SCOUTED_DELAYS 16
#define USUAL_STEPS 18 /* in a delay */
#define MOST_COST 8

/* A power of two: by how much the delay makes orbits dearer than usual. */
static guint
measure_delay_cost (const OcProblem *problem, const OcVariation *variations, guint n_variations)
{
  const guint usual = SCOUTED_DELAYS * USUAL_STEPS;
  g_autoptr (OcOrbit) orbit = NULL;
  OcProblem middle = *problem;
  double until;

  if (problem->model->delays == NULL)
    return 1;
  for (guint k = 0; k < n_variations; k++)
    middle.parameters[variations[k].parameter] = oc_variation_at (&variations[k], 0.5);
  until = problem->model->start_time
          + SCOUTED_DELAYS * oc_delay_find_longest (problem->model, middle.parameters);
  orbit = oc_orbit_new (&middle, OC_TOLERANCE_PICTURE);
  while (orbit->time < until && orbit->n_steps < MOST_COST * usual && oc_orbit_step (orbit, until))
    continue;
  return 1U << g_bit_nth_msf (MAX (orbit->n_steps / usual, 1), -1);
}

guint
oc_resolution_choose_side (const OcProblem *problem, const OcVariation *variations,
                           guint n_variations)
{
  guint cost = measure_delay_cost (problem, variations, n_variations);

  if (oc_refinement_get_tangent_cost (problem->model) > 1 || cost >= 4)
    return OC_USUAL_GRID_SIDE / 4;
  return OC_USUAL_GRID_SIDE / (problem->model->n_variables > LARGE_DIMENSION || cost > 1 ? 2 : 1);
}

guint
oc_resolution_choose_columns (const OcProblem *problem, const OcVariation *variation, guint usual)
{
  return usual / MAX (measure_delay_cost (problem, variation, variation != NULL) / 2, 1);
}
