#pragma once

#include "eval/runtime/oc-job.h"
#include "eval/vm/oc-evaluator.h"

G_BEGIN_DECLS

/* One trajectory of a flow, step by step. One for each thread. With oc-flow-batch.h it keeps this
 * contract:
 *
 * - Each variable's error is relative to that variable, however small it is.
 * - A variable that reaches a boundary on which its rate is zero stays exactly there. Crossing a
 *   boundary is leaving the domain, and growth without bound is divergence; both have a time.
 * - Stiff stretches are taken by an implicit method, unasked.
 * - Nothing depends on the clock. */
typedef struct _OcIntegrator OcIntegrator;

/* Relative errors of one step. */
#define OC_TOLERANCE_PRECISE 1e-11 /* for numbers that are printed; the default */
#define OC_TOLERANCE_PICTURE 1e-7  /* for what is only drawn or classified */

typedef enum
{
  OC_TANGENTS_NONE,
  OC_TANGENTS_FREE,        /* they follow the variational equations */
  OC_TANGENTS_ORTHONORMAL, /* likewise, but are kept orthonormal, and their growth is summed */
} OcTangentKind;

/* The states x with normal · x = offset. */
typedef struct
{
  double normal[OC_MAX_VARIABLES];
  double offset;
} OcPlane;

/* Seen with time running forwards. */
typedef enum
{
  OC_CROSSING_UP = 1 << 0,   /* along the normal; for a variable's rate, a minimum */
  OC_CROSSING_DOWN = 1 << 1, /* against it; a maximum */
  OC_CROSSING_BOTH = OC_CROSSING_UP | OC_CROSSING_DOWN,
} OcCrossing;

/* An extremum or a crossing. */
typedef struct
{
  OcCrossing direction;
  double time;
  double state[OC_MAX_VARIABLES];
} OcEvent;

typedef void (*OcSampleFunc) (double time, const double *state, gpointer data);

OcIntegrator *oc_integrator_new (OcProgram *program, const double *parameters);
void oc_integrator_free (OcIntegrator *self);

/* Lent, for evaluating and for changing parameters; after a change, start again. */
OcEvaluator *oc_integrator_get_evaluator (OcIntegrator *self);

void oc_integrator_set_tolerance (OcIntegrator *self, double tolerance);

/* Once this many steps were tried since the start, the trajectory ends as OC_EXIT_UNRESOLVED.
 * The default is ten million. */
void oc_integrator_set_budget (OcIntegrator *self, guint64 n_steps);

/* Begins a trajectory without tangents. A start outside the domain has already left it. */
void oc_integrator_start (OcIntegrator *self, double time, const double *state);

/* Takes one step towards @until, which may lie in the past or be infinite, and never beyond it.
 * FALSE, with no step taken, at @until or once the trajectory has ended. */
gboolean oc_integrator_step (OcIntegrator *self, double until);

/* Steps all the way. FALSE if the trajectory ends first or @job is cancelled. */
gboolean oc_integrator_advance (OcIntegrator *self, double until, OcJob *job);

/* After an exit, the time and the state are the last ones inside the domain: the time is that of
 * the exit, to within the tolerance. */
OcExit oc_integrator_get_exit (const OcIntegrator *self);
double oc_integrator_get_time (const OcIntegrator *self);
const double *oc_integrator_get_state (const OcIntegrator *self);
const double *oc_integrator_get_rate (const OcIntegrator *self);
guint64 oc_integrator_get_n_steps (const OcIntegrator *self); /* tried since the start */
/* Whether OC_EXIT_UNRESOLVED means only that the budget, or time itself, has run out. */
gboolean oc_integrator_is_spent (const OcIntegrator *self);

gboolean oc_integrator_is_stiff (const OcIntegrator *self);

/* Inside the last step. Steps are long, a dozen or so to an oscillation: do not join their ends by
 * straight lines. The first of these calls after a step costs as much as the step did. */

double oc_integrator_get_previous_time (const OcIntegrator *self);
void oc_integrator_interpolate (OcIntegrator *self, double time, double *out_state);

/* Calls @func for points of the step, its end included and its start not, that are close enough to
 * be joined by straight lines. */
void oc_integrator_sample (OcIntegrator *self, OcSampleFunc func, gpointer data);

/* These cost nothing where there is no event. One at the step's very start does not count, nor
 * does an extremum that is only rounding noise. */
gboolean oc_integrator_find_extremum (OcIntegrator *self, guint variable, OcCrossing directions,
                                      OcEvent *out_event);
gboolean oc_integrator_find_crossing (OcIntegrator *self, const OcPlane *plane,
                                      OcCrossing directions, OcEvent *out_event);

/* Goes back to @time inside the last step, with the tangents, as if the step had ended there. */
void oc_integrator_rewind (OcIntegrator *self, double time);

/* Tangent vectors. */

/* Orthonormal tangents that are started from now on are only this many, for the largest exponents;
 * the growth of the others is NaN. At first they are as many as the variables. */
void oc_integrator_set_n_exponents (OcIntegrator *self, guint n_exponents);

/* Tangents are measured in these @units: each variable's usual size, positive and finite. At first
 * all are 1. Where sizes differ a thousandfold, exponents are wrong without them. Set them before
 * the tangents start; they stay until set again. */
void oc_integrator_set_tangent_units (OcIntegrator *self, const double *units);

/* From here on, carries one for each variable. Free ones begin as the unit vectors. With a
 * @parameter (else -1; free tangents only) one more follows them: the derivative of the state with
 * respect to that parameter. */
void oc_integrator_start_tangents (OcIntegrator *self, OcTangentKind kind, int parameter);

/* From here on, carries orthonormal @tangents that have already had this @growth. */
void oc_integrator_adopt_tangents (OcIntegrator *self, const double *tangents,
                                   const double *growth);

/* One vector after another: of free tangents, [j * n + i] is d x_i / d x_j (0). */
const double *oc_integrator_get_tangents (const OcIntegrator *self);

/* Of orthonormal tangents: the logarithm of each one's growth since they began. Differences of
 * these, over the time between, tend to the Lyapunov exponents; sort them. A direction that an
 * extinction in finite time wiped out has -inf. Of free tangents: the integral of the Jacobian's
 * trace, in the first entry. */
const double *oc_integrator_get_growth (const OcIntegrator *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OcIntegrator, oc_integrator_free)

G_END_DECLS
