/* An orbit slides where both sides push it towards the threshold. Where the jump reaches the height
 * only through another variable, as in x″ = -sign x - x′, it winds round the threshold ever faster
 * instead. Once those turns are tiny, it is put on the threshold with no speed, and the mix keeps
 * the height's second derivative at zero (Levant's second-order sliding). */

#include "eval/ode/oc-sliding.h"

#define ROUNDING (64 * DBL_EPSILON)
#define NEAR 1e-6
#define SAME_SPEED 1e-9
#define LAST_TURN 0.1 /* its height, over the root of the tolerance and the threshold's scale */
#define NEWTON_STEPS 3

/* A level that the orbit stays on, and the variable that is moved to keep it there. */
typedef struct
{
  OcNodeId level;
  double value;
  guint pivot;
} Constraint;

void
oc_sliding_get_gradient (OcFlowField *field, OcNodeId level, const OcFaint *scales, int parameter,
                         double *out_gradient)
{
  OcFlowFormulas *formulas = field->rules->formulas;

  for (guint i = 0; i <= field->n; i++)
    {
      OcNodeId slope =
          oc_flow_formulas_derive (formulas, level, i < field->n ? i : i + 1 + parameter);

      out_gradient[i] = oc_faint_scale (oc_flow_formulas_get (formulas, slope),
                                        i < field->n ? scales[i] : OC_FAINT_ONE, OC_FAINT_ONE);
    }
}

/* The variable that need change least for its size. FALSE if the level depends on none left. */
static gboolean
choose_pivot (OcFlowField *field, const OcFlowPoint *point, const OcFaint *scales, guint32 *taken,
              Constraint *constraint)
{
  double gradient[OC_MAX_VARIABLES + 1], best = 0;

  oc_sliding_get_gradient (field, constraint->level, scales, -1, gradient);
  for (guint i = 0; i < field->n; i++)
    {
      double effect = fabs (gradient[i]) * (fabs (point->state[i]) + OC_FLOW_SMALL);

      if (!(*taken & (1u << i)) && effect > best && isfinite (effect))
        {
          best = effect;
          constraint->pivot = i;
        }
    }
  *taken |= best > 0 ? 1u << constraint->pivot : 0;
  return best > 0;
}

static guint
list_constraints (OcFlowField *field, const OcFlowPoint *point, OcThreshold *arrived,
                  Constraint *out_constraints)
{
  OcThresholds *thresholds = field->thresholds;
  OcFaint scales[OC_MAX_VARIABLES];
  guint32 taken = field->faint;
  guint count = 0;

  oc_flow_field_move (field, point->time, point->state, OC_FOR_COORDINATES, scales);
  for (OcThreshold *each = thresholds->all; each < thresholds->all + thresholds->count; each++)
    for (guint order = 0; order < MAX (each->order, (guint) (each == arrived)); order++)
      {
        Constraint next = { oc_thresholds_get_level (thresholds, each, order),
                            order == 0 ? oc_thresholds_find_border (thresholds, each) : 0 };

        if (choose_pivot (field, point, scales, &taken, &next))
          out_constraints[count++] = next;
      }
  return count;
}

void
oc_sliding_project (OcFlowField *field, OcFlowPoint *point, OcThreshold *arrived)
{
  OcFlowFormulas *formulas = field->rules->formulas;
  Constraint constraints[OC_MAX_VARIABLES];
  guint count = list_constraints (field, point, arrived, constraints);

  for (guint k = 0; k < NEWTON_STEPS * count; k++)
    {
      const Constraint *each = &constraints[k % count];
      double offset = oc_flow_formulas_get_double (formulas, each->level) - each->value;
      double slope = oc_flow_formulas_get_double (
          formulas, oc_flow_formulas_derive (formulas, each->level, each->pivot));

      if (offset != 0 && isfinite (offset / slope))
        {
          point->state[each->pivot] -= offset / slope;
          oc_flow_field_move (field, point->time, point->state, OC_FOR_COORDINATES, NULL);
        }
    }
}

gboolean
oc_sliding_project_tangents (OcFlowField *field, const OcFlowPoint *point, guint count,
                             int parameter, double *tangents)
{
  Constraint constraints[OC_MAX_VARIABLES];
  guint n = field->n, n_constraints = list_constraints (field, point, NULL, constraints);
  OcFaint scales[OC_MAX_VARIABLES];

  oc_flow_field_move (field, point->time, point->state, OC_FOR_TANGENTS, scales);
  for (guint k = 0; k < n_constraints; k++)
    {
      guint pivot = constraints[k].pivot;
      double gradient[OC_MAX_VARIABLES + 1];

      oc_sliding_get_gradient (field, constraints[k].level, scales, parameter, gradient);
      for (guint j = 0; j < count; j++)
        {
          double *vector = &tangents[j * n];

          vector[pivot] = 0;
          vector[pivot] =
              -(oc_linear_dot (n, gradient, vector) + (j == n ? gradient[n] : 0)) / gradient[pivot];
        }
    }
  return n_constraints > 0;
}

/* Whether moving each variable and the time by this @share of itself could reach the threshold. */
static gboolean
is_near (OcFlowField *field, const OcFlowPoint *point, OcThreshold *threshold, double share)
{
  OcThresholds *thresholds = field->thresholds;
  double gradient[OC_MAX_VARIABLES + 1], size, offset;
  OcFaint scales[OC_MAX_VARIABLES];

  oc_flow_field_move (field, point->time, point->state, OC_FOR_COORDINATES, scales);
  oc_sliding_get_gradient (field, threshold->levels[0], scales, -1, gradient);
  size =
      oc_thresholds_measure_terms (thresholds, threshold) + fabs (gradient[field->n] * point->time);
  for (guint i = 0; i < field->n; i++)
    size += oc_flow_field_is_faint (field, i) ? 0 : fabs (gradient[i] * point->state[i]);
  offset = oc_flow_formulas_get_double (thresholds->formulas, threshold->levels[0])
           - oc_thresholds_find_border (thresholds, threshold);
  return fabs (offset) <= share * size && isfinite (size);
}

/* For whoever does not want the rates. Most thresholds are only crossed, and then there is no mix.
 */
static void
mix_if_sliding (OcFlowField *field, const OcFlowPoint *point, OcFaint *scales, OcFilippov *out_mix)
{
  for (guint k = 0; k < field->thresholds->count; k++)
    if (field->thresholds->all[k].order > 0)
      {
        oc_flow_field_mix (field, point->time, point->state, OC_FOR_COORDINATES, scales, out_mix);
        return;
      }
  oc_flow_field_move (field, point->time, point->state, OC_FOR_COORDINATES, NULL);
  out_mix->formulas = field->rules->formulas;
  out_mix->count = 0;
}

/* The height's derivative of this @order just below the @border, and just above it. */
static void
measure_pushes (OcFlowField *field, const OcFlowPoint *point, OcThreshold *threshold, double border,
                guint order, double out_pushes[2])
{
  OcNodeId level = oc_thresholds_get_level (field->thresholds, threshold, order);
  OcFaint scales[OC_MAX_VARIABLES];
  OcFilippov mix;

  for (int upper = 0; upper < 2; upper++)
    {
      oc_thresholds_set_side (field->thresholds, threshold, border - 1 + upper, 0);
      mix_if_sliding (field, point, scales, &mix);
      out_pushes[upper] = oc_filippov_average (&mix, level);
    }
}

/* For a height that passes at this @speed on both sides, and is then bent by these @pushes. */
static gboolean
turns_at_once (OcFlowField *field, OcThreshold *threshold, double speed, const double pushes[2],
               gboolean has_arrived)
{
  double turn = speed * speed / (2 * fmin (fabs (pushes[0]), fabs (pushes[1])));
  double size = fmax (oc_thresholds_measure_terms (field->thresholds, threshold), threshold->reach);
  gboolean closes_in =
      pushes[0] > 0 && pushes[1] < 0 && fabs (speed) < threshold->speeds[speed > 0];

  if (has_arrived)
    threshold->speeds[speed > 0] = fabs (speed);
  return speed == 0
         || turn <= size * (closes_in ? LAST_TURN * sqrt (field->rules->tolerance) : DBL_EPSILON);
}

static void
decide (OcFlowField *field, const OcFlowPoint *point, int direction, OcThreshold *threshold,
        gboolean has_arrived)
{
  OcThresholds *thresholds = field->thresholds;
  double border, pushes[2], bends[2];
  guint order = 1;

  oc_flow_field_move (field, point->time, point->state, OC_FOR_COORDINATES, NULL);
  border = oc_thresholds_find_border (thresholds, threshold);
  order += threshold->order == 2;
  measure_pushes (field, point, threshold, border, order, pushes);
  for (guint k = 0; k < 2 && order == 1; k++)
    pushes[k] *= direction;

  if (order == 1 && fabs (pushes[0] - pushes[1]) <= SAME_SPEED * fabs (pushes[0]))
    {
      measure_pushes (field, point, threshold, border, 2, bends);
      if (turns_at_once (field, threshold, pushes[0], bends, has_arrived))
        {
          oc_linear_copy (2, bends, pushes);
          order = 2;
        }
    }

  if (pushes[0] >= 0 && pushes[1] <= 0 && pushes[0] != pushes[1])
    oc_thresholds_set_side (thresholds, threshold, border - 1, order);
  else if (pushes[0] > 0 && pushes[1] > 0)
    oc_thresholds_set_side (thresholds, threshold, border, 0);
  else if (pushes[0] < 0 && pushes[1] < 0)
    oc_thresholds_set_side (thresholds, threshold, border - 1, 0);
  else
    oc_thresholds_set_side (thresholds, threshold, oc_thresholds_find_side (thresholds, threshold),
                            0);
}

static gboolean
settle (OcFlowField *field, OcFlowPoint *point, int direction, OcThreshold *arrived, double near)
{
  OcThresholds *thresholds = field->thresholds;
  OcFaint scales[OC_MAX_VARIABLES];
  OcFilippov mix;

  if (arrived != NULL)
    decide (field, point, direction, arrived, TRUE);

  /* One's choice may change another's, so each chooses again with the others' known. */
  for (guint pass = 0; pass < MIN (2, thresholds->count); pass++)
    for (guint k = 0; k < thresholds->count; k++)
      {
        OcThreshold *each = &thresholds->all[k];

        if (arrived != NULL && each == arrived && (pass == 0 || arrived->order == 0))
          continue;
        if (each == arrived || is_near (field, point, each, near))
          decide (field, point, direction, each, FALSE);
        else
          oc_thresholds_set_side (thresholds, each, oc_thresholds_find_side (thresholds, each), 0);
      }

  oc_sliding_project (field, point, NULL);
  mix_if_sliding (field, point, scales, &mix);
  return oc_filippov_is_unique (&mix);
}

gboolean
oc_sliding_settle (OcFlowField *field, OcFlowPoint *point, int direction, OcThreshold *arrived)
{
  return settle (field, point, direction, arrived, ROUNDING);
}

gboolean
oc_sliding_is_caught (OcFlowField *field, const OcFlowPoint *point, double near)
{
  OcFlowPoint moved = *point;
  gboolean caught = !settle (field, &moved, 1, NULL, near);

  for (guint k = 0; k < field->thresholds->count; k++)
    caught |= field->thresholds->all[k].order > 0;
  oc_thresholds_reset (field->thresholds);
  return caught;
}

guint
oc_sliding_find_field (OcProgram *program, const double *parameters, double time, double *state,
                       double *out_rate, double *out_jacobian)
{
  Constraint constraints[OC_MAX_VARIABLES];
  OcFlowRules rules = { 0 };
  OcFlowPoint point = { time };
  OcFlowField field;
  guint count = 0;

  oc_flow_rules_init (&rules, program, parameters);
  oc_flow_field_init (&field, &rules);
  oc_linear_copy (rules.n, state, point.state);
  if (field.thresholds != NULL && settle (&field, &point, 1, NULL, NEAR))
    count = list_constraints (&field, &point, NULL, constraints);
  if (count > 0)
    {
      oc_linear_copy (rules.n, point.state, state);
      oc_flow_field_jacobian (&field, time, state, OC_FOR_COORDINATES, out_rate, out_jacobian);
    }
  oc_flow_field_clear (&field);
  oc_flow_rules_clear (&rules);
  return count;
}
