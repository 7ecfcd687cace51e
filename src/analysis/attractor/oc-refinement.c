#include "analysis/attractor/oc-refinement-private.h"

#include "eval/ode/oc-flow-probe.h"
#include "eval/ode/oc-held-flow.h"

#define FIRST_MIN_LENGTH 512
#define FIRST_MAX_LENGTH 2048
#define SECOND_MIN_LENGTH (1 << 13)
#define SECOND_MAX_LENGTH (1 << 15)
#define UNDECIDED_MAX_MAP_LENGTH (1 << 20)
#define UNDECIDED_MAX_FLOW_LENGTH (1 << 18)

/* Chaos in a flow shows only after dozens of turns, each of dozens of steps. */
#define CHAOTIC_FLOW_FACTOR 8

#define FIRST_TOLERANCE 0.02
#define LATER_TOLERANCE 3e-3

/* The lengths of all the orbits of a later refinement add up to this, over the model's cost. Flows
 * are allowed four times the computing. */
#define MAP_BUDGET (1 << 26)
#define FLOW_BUDGET (1 << 28)
#define FLOW_COST 8
#define FRACTIONAL_COST 16 /* times that of another flow */
#define DELAY_COST 2
#define THRESHOLD_COST 16

#define BIT(outcome) (1U << (outcome))

static guint
get_length_factor (const OcModel *model)
{
  return oc_refinement_is_roomy_flow (model) ? CHAOTIC_FLOW_FACTOR : 1;
}

/* Where rates jump and the lanes cannot hold them, the single integrator carries the tangents. In
 * the plane it need do so for only one lap. */
guint
oc_refinement_get_tangent_cost (const OcModel *model)
{
  OcFlowProbe *probe;
  gboolean jumps;

  if (!oc_refinement_is_roomy_flow (model) || !oc_model_has (model, OC_MEMORYLESS))
    return 1;
  probe = oc_flow_probe_new (model, NULL);
  jumps = probe->jumping != 0 && !oc_held_flow_exists (model);
  oc_flow_probe_free (probe);
  return jumps ? THRESHOLD_COST : 1;
}

guint
oc_refinement_get_cost (const OcModel *model)
{
  return (oc_model_has (model, OC_CONTINUOUS_TIME) ? FLOW_COST : 1)
         * oc_refinement_get_tangent_cost (model) * (model->orders != NULL ? FRACTIONAL_COST : 1)
         * (model->delays != NULL ? DELAY_COST : 1) * MAX (model->n_variables / 2, 1);
}

guint
oc_refinement_get_first_cost (const OcModel *model)
{
  return oc_refinement_get_cost (model) * get_length_factor (model);
}

/* The greatest power of two, up to @most, that @n_orbits can each be given. */
static guint
afford (const OcModel *model, gsize n_orbits, guint most)
{
  double budget = oc_model_has (model, OC_DISCRETE_TIME) ? MAP_BUDGET : FLOW_BUDGET;
  guint length = most, cost = oc_refinement_get_cost (model);

  while (length > 1 && (double) length * n_orbits * cost > budget)
    length /= 2;
  return length;
}

/* Circles, tori and chaos are never certain, and so are classified again if there are few enough.
 */
static OcRefinementPlan
plan_second_refinement (const OcModel *model, const gsize *counts)
{
  guint in_doubt = BIT (OC_OUTCOME_UNDECIDED) | BIT (OC_OUTCOME_INVARIANT_CIRCLE)
                   | BIT (OC_OUTCOME_TORUS) | BIT (OC_OUTCOME_CHAOS);
  guint first = FIRST_MAX_LENGTH * get_length_factor (model);
  guint longest = afford (model, counts[OC_OUTCOME_UNDECIDED], SECOND_MAX_LENGTH);
  gsize n_in_doubt = 0;
  guint length;

  for (guint outcome = 0; outcome < OC_N_OUTCOMES; outcome++)
    n_in_doubt += (in_doubt & BIT (outcome)) != 0 ? counts[outcome] : 0;

  length = afford (model, 4 * n_in_doubt, MAX (SECOND_MIN_LENGTH, 2 * first));
  if (length >= first)
    return (OcRefinementPlan){ { length, MAX (longest, 2 * length), LATER_TOLERANCE }, in_doubt };

  /* Past the budget if need be: what is left undecided should be the exception. */
  return (OcRefinementPlan){
    { FIRST_MIN_LENGTH, MAX (longest, MAX (4 * FIRST_MAX_LENGTH, 2 * first)), FIRST_TOLERANCE },
    BIT (OC_OUTCOME_UNDECIDED)
  };
}

static OcRefinementPlan
plan_undecided_refinement (const OcModel *model, const gsize *counts)
{
  guint most =
      oc_model_has (model, OC_DISCRETE_TIME) ? UNDECIDED_MAX_MAP_LENGTH : UNDECIDED_MAX_FLOW_LENGTH;
  guint length = afford (model, counts[OC_OUTCOME_UNDECIDED], most);
  OcBudget budget = { FIRST_MAX_LENGTH, length, FIRST_TOLERANCE, .last = TRUE };

  return (OcRefinementPlan){ budget, length > SECOND_MAX_LENGTH ? BIT (OC_OUTCOME_UNDECIDED) : 0 };
}

OcRefinementPlan
oc_refinement_plan (OcRefinement refinement, const OcModel *model, const gsize *counts)
{
  guint first = FIRST_MAX_LENGTH * get_length_factor (model);

  switch (refinement)
    {
    case OC_REFINEMENT_FIRST:
      return (OcRefinementPlan){ { FIRST_MIN_LENGTH, first, FIRST_TOLERANCE }, G_MAXUINT };
    case OC_REFINEMENT_SECOND:
      return plan_second_refinement (model, counts);
    default:
      return plan_undecided_refinement (model, counts);
    }
}
