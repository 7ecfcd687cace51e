#include "analysis/oc-looks-private.h"

#define FIRST_MIN_LENGTH 512
#define FIRST_MAX_LENGTH 2048
#define SECOND_MIN_LENGTH (1 << 13)
#define SECOND_MAX_LENGTH (1 << 15)
#define LAST_MAX_MAP_LENGTH (1 << 20)
#define LAST_MAX_FLOW_LENGTH (1 << 18)

/* Chaos in a flow shows only after dozens of turns, each of dozens of steps. */
#define CHAOTIC_FLOW_FACTOR 8

#define FIRST_TOLERANCE 0.02
#define LATER_TOLERANCE 3e-3

/* The lengths of all the orbits of a later look add up to this, over the model's cost. Flows are
 * allowed four times the computing. */
#define MAP_BUDGET (1 << 26)
#define FLOW_BUDGET (1 << 28)
#define FLOW_COST 8

#define BIT(outcome) (1U << (outcome))

static guint
get_length_factor (const OcModel *model)
{
  return oc_look_is_roomy_flow (model) ? CHAOTIC_FLOW_FACTOR : 1;
}

guint
oc_look_get_cost (const OcModel *model)
{
  return (model->kind == OC_MODEL_FLOW ? FLOW_COST : 1) * MAX (model->n_variables / 2, 1);
}

guint
oc_look_get_first_cost (const OcModel *model)
{
  return oc_look_get_cost (model) * get_length_factor (model);
}

/* The greatest power of two, up to @most, that @n_orbits can each be given. */
static guint
afford (const OcModel *model, gsize n_orbits, guint most)
{
  double budget = model->kind == OC_MODEL_MAP ? MAP_BUDGET : FLOW_BUDGET;
  guint length = most;

  while (length > 1 && (double) length * n_orbits * oc_look_get_cost (model) > budget)
    length /= 2;
  return length;
}

/* Circles, tori and chaos are never certain, and so are looked at again if there are few enough. */
static OcLookPlan
plan_second_look (const OcModel *model, const gsize *counts)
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
    return (OcLookPlan){ { length, MAX (longest, 2 * length), LATER_TOLERANCE }, in_doubt };

  /* Past the budget if need be: what is left undecided should be the exception. */
  return (OcLookPlan){ { FIRST_MIN_LENGTH, MAX (longest, MAX (4 * FIRST_MAX_LENGTH, 2 * first)),
                         FIRST_TOLERANCE },
                       BIT (OC_OUTCOME_UNDECIDED) };
}

static OcLookPlan
plan_last_look (const OcModel *model, const gsize *counts)
{
  guint most = model->kind == OC_MODEL_MAP ? LAST_MAX_MAP_LENGTH : LAST_MAX_FLOW_LENGTH;
  guint length = afford (model, counts[OC_OUTCOME_UNDECIDED], most);
  OcPatience patience = { FIRST_MAX_LENGTH, length, FIRST_TOLERANCE, .last = TRUE };

  return (OcLookPlan){ patience, length > SECOND_MAX_LENGTH ? BIT (OC_OUTCOME_UNDECIDED) : 0 };
}

OcLookPlan
oc_look_plan (OcLook look, const OcModel *model, const gsize *counts)
{
  if (look == OC_LOOK_FIRST)
    return (OcLookPlan){
      { FIRST_MIN_LENGTH, FIRST_MAX_LENGTH * get_length_factor (model), FIRST_TOLERANCE }, G_MAXUINT
    };
  return look == OC_LOOK_SECOND ? plan_second_look (model, counts) : plan_last_look (model, counts);
}
