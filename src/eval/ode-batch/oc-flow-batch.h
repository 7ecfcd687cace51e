#pragma once

#include "eval/ode/oc-integrator.h"
#include "eval/vm/oc-lanes.h"

G_BEGIN_DECLS

/* OC_LANES trajectories of a flow, forwards in time, each with its own parameters, step size and
 * end. One for each thread. It keeps the contract of oc-integrator.h, and lanes never affect each
 * other: a trajectory has the same bits whichever lane it has and whatever the others do.
 *
 *   load and aim the lanes;
 *   while some are running: oc_flow_batch_step (batch, &stopped);
 *     for each lane in stopped: read it; then aim it further, load it anew, or leave it idle
 *
 * All lanes cost as much as one, so keep them busy. Four steps of a stiff lane count as one. */
typedef struct _OcFlowBatch OcFlowBatch;

/* Called for each extremum of a watched variable, in order of time for that variable. Its
 * direction is OC_CROSSING_DOWN for a maximum. Of the batch, it may call only oc_flow_batch_stop()
 * and oc_flow_batch_watch(). */
typedef void (*OcFlowExtremumFunc) (guint lane, guint variable, const OcEvent *event,
                                    gpointer data);

#define OC_ALL_VARIABLES G_MAXUINT32

/* Every lane begins idle, with @parameters. The tolerance is OC_TOLERANCE_PICTURE at first. */
OcFlowBatch *oc_flow_batch_new (OcProgram *program, const double *parameters);
void oc_flow_batch_free (OcFlowBatch *self);

void oc_flow_batch_set_tolerance (OcFlowBatch *self, double tolerance);
void oc_flow_batch_set_extremum_func (OcFlowBatch *self, OcFlowExtremumFunc func, gpointer data);

/* Tried steps for each trajectory, after which it ends as OC_EXIT_UNRESOLVED. The default is a
 * million. */
void oc_flow_batch_set_budget (OcFlowBatch *self, guint64 n_steps);

/* Set a lane's parameters first, and then load it. Loading turns watching and tangents off. */
void oc_flow_batch_set_parameter (OcFlowBatch *self, guint lane, guint parameter, double value);
void oc_flow_batch_load (OcFlowBatch *self, guint lane, double time, const double *state);

/* Sets the lane running until the time @until, which it hits exactly. */
void oc_flow_batch_aim (OcFlowBatch *self, guint lane, double until);

/* After aiming: the lane also stops once it has tried this many more steps. */
void oc_flow_batch_allow (OcFlowBatch *self, guint lane, guint64 n_steps);

/* Makes the lane stop at the end of its present step. */
void oc_flow_batch_stop (OcFlowBatch *self, guint lane);

/* Reports these extrema of @variables, a bit for each, from now on. */
void oc_flow_batch_watch (OcFlowBatch *self, guint lane, guint32 variables, OcCrossing directions);

/* Until the lane is loaded again, only the extrema of @variable come with the whole state, and any
 * other with just its own variable's value. In a large model that saves much. */
void oc_flow_batch_focus (OcFlowBatch *self, guint lane, guint variable);

/* As oc_integrator_set_n_exponents(), for all lanes. Call it before any lane has tangents. */
void oc_flow_batch_set_n_exponents (OcFlowBatch *self, guint n_exponents);

/* As oc_integrator_set_tangent_units(). */
void oc_flow_batch_set_tangent_units (OcFlowBatch *self, guint lane, const double *units);

/* From here on the lane carries orthonormal tangents. While any running lane does, each of them
 * costs every lane about as much as its state does. */
void oc_flow_batch_start_tangents (OcFlowBatch *self, guint lane);

/* Tries one step on the running lanes, and returns those that moved, a bit for each. @out_stopped
 * receives those that stopped, at their end or by an exit. */
guint64 oc_flow_batch_step (OcFlowBatch *self, guint64 *out_stopped);

/* Inside the step of a lane that has just moved. */
double oc_flow_batch_get_previous_time (const OcFlowBatch *self, guint lane);
void oc_flow_batch_interpolate (OcFlowBatch *self, guint lane, double time, double *out_state);

OcExit oc_flow_batch_get_exit (const OcFlowBatch *self, guint lane);
double oc_flow_batch_get_time (const OcFlowBatch *self, guint lane);
guint64 oc_flow_batch_get_n_steps (const OcFlowBatch *self, guint lane);
void oc_flow_batch_get_state (const OcFlowBatch *self, guint lane, double *out_state);

/* As oc_integrator_get_growth(): one number for each variable. */
void oc_flow_batch_get_growth (const OcFlowBatch *self, guint lane, double *out_growth);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OcFlowBatch, oc_flow_batch_free)

G_END_DECLS
