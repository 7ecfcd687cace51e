#include "analysis/scan/oc-resolution.h"

#include "analysis/attractor/oc-refinement-private.h"
#include "eval/delay/oc-delay.h"
#include "eval/orbit/oc-engines.h"
#include "eval/vm/oc-program-private.h"

#define LARGE_DIMENSION 16

/* The work of a step of a small flow, and what each function in its rates adds. */
#define STEP_WORK 7
#define FUNCTION_WORK 3
#define GRID_WORK 4.5e9 /* in all, with the steps counted as an OcToil counts them */
#define MOST_SMALL_VARIABLES 4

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

static guint
measure_step_work (OcProgram *program)
{
  const OcTape *tape = oc_routine_get_tape (oc_program_get_routine (program, OC_ROUTINE_RHS));
  guint work = STEP_WORK;

  for (guint k = 0; k < tape->n_body; k++)
    if (!oc_instruction_is_plain (&tape->body[k]) && tape->body[k].op != OC_OP_SELECT)
      work += FUNCTION_WORK;
  return work;
}

/* Each start that the first pass leaves undecided is followed again, for twice as long, and mostly
 * once more after that. */
guint
oc_resolution_choose_divisor (const OcProblem *problem, guint n_cells, const OcToil *toil)
{
  double longest = oc_refinement_plan (OC_REFINEMENT_FIRST, problem->model, NULL).budget.max_length;
  double length = (toil->length + 5 * longest * toil->n_undecided) / MAX (toil->n_orbits, 1);
  double excess;

  if (!oc_refinement_is_roomy_flow (problem->model)
      || problem->model->n_variables > MOST_SMALL_VARIABLES)
    return 1;
  excess = n_cells * length * measure_step_work (problem->program) / GRID_WORK;
  return excess > 2.2 ? 4 : excess > 1 ? 2 : 1;
}
