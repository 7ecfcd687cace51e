#include "analysis/oc-looks-private.h"

#define FIRST_MIN_LENGTH 512
#define FIRST_MAX_LENGTH 2048
#define SECOND_MIN_LENGTH (1 << 13)
#define SECOND_MAX_LENGTH (1 << 15)
#define LAST_MAX_MAP_LENGTH (1 << 20)
#define LAST_MAX_FLOW_LENGTH (1 << 17)

#define FIRST_TOLERANCE 0.02
#define LATER_TOLERANCE 3e-3

/* The lengths of all the orbits of a later look add up to this, over the model's cost. */
#define BUDGET (1 << 26)
#define FLOW_COST 8

#define BIT(outcome) (1U << (outcome))

guint
oc_look_get_cost (const OcModel *model)
{
  return (model->kind == OC_MODEL_FLOW ? FLOW_COST : 1) * MAX (model->n_variables / 2, 1);
}

/* The greatest power of two, up to @most, that @n_orbits can each be given. */
static guint
afford (const OcModel *model, gsize n_orbits, guint most)
{
  guint length = most;

  while (length > 1 && (double) length * n_orbits * oc_look_get_cost (model) > BUDGET)
    length /= 2;
  return length;
}

/* Circles, tori and chaos are never certain, and so are looked at again if there are few enough. */
static OcLookPlan
plan_second_look (const OcModel *model, const gsize *counts)
{
  guint in_doubt = BIT (OC_OUTCOME_UNDECIDED) | BIT (OC_OUTCOME_INVARIANT_CIRCLE)
                   | BIT (OC_OUTCOME_TORUS) | BIT (OC_OUTCOME_CHAOS);
  OcLookPlan plan = { { FIRST_MIN_LENGTH, 0, FIRST_TOLERANCE }, BIT (OC_OUTCOME_UNDECIDED) };
  gsize n_in_doubt = 0;
  guint length;

  for (guint outcome = 0; outcome < OC_N_OUTCOMES; outcome++)
    n_in_doubt += (in_doubt & BIT (outcome)) != 0 ? counts[outcome] : 0;

  length = afford (model, 4 * n_in_doubt, SECOND_MIN_LENGTH);
  if (length >= FIRST_MAX_LENGTH)
    plan = (OcLookPlan){ { length, 0, LATER_TOLERANCE }, in_doubt };

  plan.patience.max_length = afford (model, counts[OC_OUTCOME_UNDECIDED], SECOND_MAX_LENGTH);
  plan.patience.max_length = MAX (plan.patience.max_length, 4 * FIRST_MAX_LENGTH);
  return plan;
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
    return (OcLookPlan){ { FIRST_MIN_LENGTH, FIRST_MAX_LENGTH, FIRST_TOLERANCE }, G_MAXUINT };
  return look == OC_LOOK_SECOND ? plan_second_look (model, counts) : plan_last_look (model, counts);
}
