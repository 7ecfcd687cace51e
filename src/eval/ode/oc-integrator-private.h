#pragma once

#include "eval/ode/oc-flow-rules.h"
#include "eval/ode/oc-integrator.h"
#include "eval/ode/oc-quintic.h"
#include "eval/ode/oc-stepper.h"

G_BEGIN_DECLS

/* One end of a step. */
typedef struct
{
  OcFlowPoint point;
  double *tangents; /* one vector after another */
  double growth[OC_MAX_VARIABLES];
  gboolean at_rest; /* the step to here changed nothing, and its rates are only noise */
} OcStepEnd;

typedef enum
{
  OC_STEP_EXPLICIT,
  OC_STEP_IMPLICIT,
  OC_STEP_STRAIGHT, /* an instant: onto a boundary, or over a jump */
} OcStepKind;

/* Which method takes the steps, and when that is reconsidered. */
typedef struct
{
  gboolean stiff;
  guint n_steps;    /* since the last change */
  guint evidence;   /* steps that spoke for a change */
  guint n_failures; /* trials of the implicit method in a row that did not pay */
  gboolean paid;    /* whether this trial has taken a step worth its cost */
} OcMethodChoice;

/* Notices a trajectory that is pressed against a jump of its rates from both sides. */
typedef struct
{
  gboolean sliding;
  guint n_tries;
  guint n_jumps;
  guint n_windows; /* in a row that were full of jumps, and got nowhere */
  double speed;    /* the greatest rate that jumps, over its variable's peak */
  double step;     /* while sliding */
  double origin[OC_MAX_VARIABLES];
} OcChatter;

typedef struct
{
  OcOrbit orbit;
  OcFlowRules rules;
  OcStepper *stepper;
  guint n;

  OcStepEnd ends[3];
  OcStepEnd *previous;
  OcStepEnd *current;
  OcStepEnd *trial;
  OcStepKind kind; /* of the step from previous to current */

  double start_time;
  double step;    /* the length to try next */
  double longest; /* so far */
  double stride;  /* see oc_flow_rules_find_stride() */
  guint n_rejections;
  guint strikes; /* grows with steps that had to be taken although they were not accurate */
  OcMethodChoice method;
  OcChatter chatter;

  gboolean noisy;
  double noise[OC_MAX_VARIABLES];
  double peak[OC_MAX_VARIABLES];
  double last_turn[OC_MAX_VARIABLES];
  guint32 turned; /* the variables with an extremum in the last step */

  OcTangentKind tangents;
  int parameter;
  guint n_tangents;

  /* The last step as a quintic in s, from -1 to 1. */
  gboolean has_interpolant;
  OcQuintic interpolant[OC_MAX_VARIABLES];
} OcIntegrator;

static inline gboolean
oc_integrator_step_is_straight (const OcIntegrator *self)
{
  return self->kind == OC_STEP_STRAIGHT || self->current->at_rest;
}

/* After a @step has been taken. */
void oc_integrator_reconsider_method (OcIntegrator *self, double step, gboolean held_by_tangents);

/* Brackets the first scheduled jump between now and @before. FALSE if there is none. */
gboolean oc_integrator_bracket_jump (OcIntegrator *self, double *before, double *out_after);

/* After each try of a step to @end, for rates that jump with the state. */
void oc_integrator_detect_chatter (OcIntegrator *self, double end);

/* Takes the last step again as far as @time, without tangents. FALSE if that fails. */
gboolean oc_integrator_retake (OcIntegrator *self, double time, OcFlowPoint *out_point);

/* Completes the tangents of a step that has just been accepted. */
void oc_integrator_finish_tangents (OcIntegrator *self);

/* Corrects the tangents if a rate has jumped within that step. */
void oc_integrator_cross_jump (OcIntegrator *self);

/* Of the OcOrbitClass */
void oc_integrator_interpolate (OcOrbit *orbit, double time, double *out_state);
void oc_integrator_sample (OcOrbit *orbit, OcSampleFunc func, gpointer data);
void oc_integrator_start_tangents (OcOrbit *orbit, const OcTangentPlan *plan);
gboolean oc_integrator_find_extremum (OcOrbit *orbit, guint variable, OcCrossing directions,
                                      OcEvent *out_event);
gboolean oc_integrator_find_crossing (OcOrbit *orbit, const OcPlane *plane, OcCrossing directions,
                                      OcEvent *out_event);

G_END_DECLS
