#include "eval/ode/oc-flow-field.h"

#include "eval/ode/oc-held-flow.h"
#include "eval/vm/oc-evaluator-private.h"

/* A variable is evaluated no further down than this. Only one that nothing depends on gets so far,
 * and its rate per head is the same at any depth. */
#define DEEPEST (-1e10)

#define CANCELLED 1e-13

void
oc_flow_field_init (OcFlowField *self, OcFlowRules *rules)
{
  static const double zeros[OC_MAX_PARAMETERS];
  OcProgram *program = oc_evaluator_get_program (rules->evaluator);

  *self = (OcFlowField){ rules, rules->n };
  if (rules->probe->jumping != 0)
    self->thresholds = oc_thresholds_new (rules->model, rules->formulas);
  if (self->thresholds != NULL && oc_model_has (rules->model, OC_JUMPLESS | OC_DETERMINISTIC)
      && oc_held_flow_get (program) != NULL)
    self->held = oc_evaluator_new (oc_held_flow_get (program)->program, zeros);
}

void
oc_flow_field_clear (OcFlowField *self)
{
  g_clear_pointer (&self->held, oc_evaluator_free);
  g_clear_pointer (&self->thresholds, oc_thresholds_free);
}

void
oc_flow_field_widen (const OcFlowField *self, const double *coordinates, OcFaint *out_state)
{
  for (guint i = 0; i < self->n; i++)
    out_state[i] = oc_flow_field_is_faint (self, i)
                       ? oc_flow_grow (self->anchors[i], MAX (DEEPEST, coordinates[i]))
                       : oc_faint_from_double (coordinates[i]);
}

void
oc_flow_field_decode (const OcFlowField *self, const double *coordinates, double *out_state)
{
  for (guint i = 0; i < self->n; i++)
    out_state[i] = oc_flow_field_is_faint (self, i)
                       ? oc_faint_to_double (oc_flow_grow (self->anchors[i], coordinates[i]))
                       : coordinates[i];
}

void
oc_flow_field_decode_point (const OcFlowField *self, const OcFlowPoint *point,
                            OcFlowPoint *out_plain)
{
  out_plain->time = point->time;
  oc_flow_field_decode (self, point->state, out_plain->state);
  for (guint i = 0; i < self->n; i++)
    out_plain->rate[i] =
        point->rate[i] * (oc_flow_field_is_faint (self, i) ? out_plain->state[i] : 1);
}

void
oc_flow_field_move (OcFlowField *self, double time, const double *coordinates, OcFieldUse use,
                    OcFaint *out_scales)
{
  OcFaint state[OC_MAX_VARIABLES];

  oc_flow_field_widen (self, coordinates, state);
  oc_flow_formulas_move (self->rules->formulas, time, state);
  for (guint i = 0; i < self->n && out_scales != NULL; i++)
    if (use == OC_FOR_COORDINATES)
      out_scales[i] = oc_flow_field_is_faint (self, i) ? state[i] : OC_FAINT_ONE;
    else
      out_scales[i] = self->per_head & (1u << i) ? oc_flow_grow (1, MAX (DEEPEST, coordinates[i]))
                                                 : OC_FAINT_ONE;
}

gboolean
oc_flow_field_mix (OcFlowField *self, double time, const double *coordinates, OcFieldUse use,
                   OcFaint *out_scales, OcFilippov *out_mix)
{
  oc_flow_field_move (self, time, coordinates, use, out_scales);
  return oc_filippov_mix (out_mix, self->rules->model, self->rules->formulas, self->thresholds,
                          out_scales);
}

static inline void
set_held (OcFlowField *self, const double *held, guint parameter, double value)
{
  if (G_UNLIKELY (held[parameter] != value || !signbit (held[parameter]) != !signbit (value)))
    oc_evaluator_set_parameter (self->held, parameter, value);
}

/* A tape is many times as quick as the formulas. This readies the held flow's, if that will do. */
static gboolean
can_hold (OcFlowField *self)
{
  guint first = self->rules->model->n_parameters, n_sliding = 0;
  const double *own, *held;

  if (self->held == NULL || self->faint != 0)
    return FALSE;

  own = oc_evaluator_get_parameters (self->rules->evaluator);
  held = oc_evaluator_get_parameters (self->held);
  for (guint k = 0; k < first; k++)
    set_held (self, held, k, own[k]);
  set_held (self, held, first + OC_HELD_HOLDS, 1);
  for (guint k = 0; k < self->thresholds->count; k++)
    {
      const OcThreshold *threshold = &self->thresholds->all[k];

      if (isnan (threshold->side) || (n_sliding += threshold->order) > 1)
        return FALSE;
      set_held (self, held, first + OC_HELD_SIDE + 2 * k, threshold->side);
      set_held (self, held, first + OC_HELD_SLIDES + 2 * k, threshold->order);
    }
  return TRUE;
}

/* Whether the model's own will. */
static inline gboolean
is_plain (OcFlowField *self, double time, const double *coordinates)
{
  if (self->faint != 0 || self->thresholds == NULL)
    return self->faint == 0;

  oc_flow_field_move (self, time, coordinates, OC_FOR_COORDINATES, NULL);
  return oc_thresholds_are_natural (self->thresholds);
}

static G_GNUC_NO_INLINE gboolean
mix_rate (OcFlowField *self, double time, const double *coordinates, double *out_rate)
{
  OcFaint scales[OC_MAX_VARIABLES];
  OcFilippov mix;
  gboolean finite = oc_flow_field_mix (self, time, coordinates, OC_FOR_COORDINATES, scales, &mix);

  oc_linear_copy (self->n, mix.rate, out_rate);
  return finite;
}

gboolean
oc_flow_field_rate (OcFlowField *self, double time, const double *coordinates, double *out_rate)
{
  if (can_hold (self))
    {
      oc_evaluator_rhs (self->held, time, coordinates, out_rate);
      if (oc_linear_is_finite (self->n, out_rate))
        return TRUE;
    }
  return is_plain (self, time, coordinates)
             ? oc_flow_rules_rate (self->rules, time, coordinates, out_rate)
             : mix_rate (self, time, coordinates, out_rate);
}

static G_GNUC_NO_INLINE void
mix_slopes (OcFlowField *self, double time, const double *coordinates, OcFieldUse use, guint first,
            guint count, double *out_slopes)
{
  OcFaint scales[OC_MAX_VARIABLES];
  OcFilippov mix;

  oc_flow_field_mix (self, time, coordinates, use, scales, &mix);
  oc_filippov_differentiate (&mix, first, count, out_slopes);
}

/* On a boundary where the formulas give no slope, the rules find its limit. */
static guint32
mend_jacobian (OcFlowField *self, double time, const double *coordinates, double *jacobian)
{
  double state[OC_MAX_VARIABLES], f[OC_MAX_VARIABLES], plain[OC_MAX_VARIABLES * OC_MAX_VARIABLES];
  guint32 singular;

  oc_flow_field_decode (self, coordinates, state);
  singular = oc_flow_rules_jacobian (self->rules, time, state, f, plain);
  for (guint k = 0; k < self->n * self->n; k++)
    if (!isfinite (jacobian[k]))
      jacobian[k] = plain[k];
  return singular & ~self->faint;
}

guint32
oc_flow_field_jacobian (OcFlowField *self, double time, const double *coordinates, OcFieldUse use,
                        double *out_rate, double *out_jacobian)
{
  guint32 relative = use == OC_FOR_COORDINATES ? self->faint : self->per_head;
  guint n = self->n;

  if (can_hold (self))
    {
      oc_evaluator_jacobian (self->held, time, coordinates, out_rate, out_jacobian);
      if (oc_linear_is_finite (n, out_rate) && oc_linear_is_finite (n * n, out_jacobian))
        return 0;
    }
  if (is_plain (self, time, coordinates))
    return oc_flow_rules_jacobian (self->rules, time, coordinates, out_rate, out_jacobian);

  mix_rate (self, time, coordinates, out_rate);
  mix_slopes (self, time, coordinates, use, 0, n, out_jacobian);
  for (guint i = 0; i < n; i++)
    if (relative & (1u << i))
      {
        double slope = out_jacobian[i * n + i] - out_rate[i];

        /* Mostly the two cancel, and a very long step would make much of what rounding leaves. */
        out_jacobian[i * n + i] = fabs (slope) < CANCELLED * fabs (out_rate[i]) ? 0 : slope;
      }
  return oc_linear_is_finite (n * n, out_jacobian)
             ? 0
             : mend_jacobian (self, time, coordinates, out_jacobian);
}

gboolean
oc_flow_field_tangents (OcFlowField *self, double time, guint count, const double *values,
                        double *out_rates)
{
  if (count > OC_MAX_TAPED_TANGENTS || self->faint != 0
      || (self->thresholds != NULL && !can_hold (self)))
    return FALSE;
  oc_evaluator_tangents (self->thresholds != NULL ? self->held : self->rules->evaluator, time,
                         count, values, out_rates);
  return oc_linear_is_finite (self->n * (count + 1), out_rates);
}

void
oc_flow_field_slope (OcFlowField *self, double time, const double *coordinates, OcFieldUse use,
                     int parameter, double *out_slope)
{
  if (!is_plain (self, time, coordinates))
    mix_slopes (self, time, coordinates, use, self->n + 1 + parameter, 1, out_slope);
  else if (parameter < 0)
    oc_evaluator_time_slope (self->rules->evaluator, time, coordinates, out_slope);
  else
    oc_evaluator_parameter_slope (self->rules->evaluator, time, coordinates, parameter, out_slope);
}
