#pragma once

#include "eval/vm/oc-lanes.h"

G_BEGIN_DECLS

/* OC_LANES orbits of a map that step together. One for each thread. Lanes never affect each other,
 * and each has the same bits as oc_evaluator_iterate() gives, however its steps are split into
 * calls. A step pays for every group of lanes up to the last live one, so fill the lowest first,
 * and reload those that have finished. */
typedef struct _OcMapBatch OcMapBatch;

/* Every lane begins with @parameters, and none is live. */
OcMapBatch *oc_map_batch_new (OcProgram *program, const double *parameters);
void oc_map_batch_free (OcMapBatch *self);

/* The value stays until it is set again. */
void oc_map_batch_set_parameter (OcMapBatch *self, guint lane, guint parameter, double value);

/* Starts an orbit from step number @time, in place of whatever the lane held. It is live unless
 * @state is itself at fault, which is an exit after 0 steps. */
void oc_map_batch_load (OcMapBatch *self, guint lane, double time, const double *state);

/* Stops a lane. Its state, steps and exponents can still be read. */
void oc_map_batch_retire (OcMapBatch *self, guint lane);

/* Bit i is set while lane i is loaded and has neither met an exit nor been retired. */
guint64 oc_map_batch_get_live (const OcMapBatch *self);

/* Takes @n_steps on every live lane, and returns early only when none is left. A step of a plane
 * map takes some 10 to 100 ns for all lanes together, and a call adds about 50 ns.
 *
 * @out_states, if given, has n_steps * n_variables rows: row k * n_variables + i receives variable
 * i after k + 1 steps. Recording is cheap while those rows fit the cache (a row is 512 bytes). What
 * a lane holds after its exit, or while it is not live, means nothing. */
void oc_map_batch_advance (OcMapBatch *self, guint n_steps, OcRow *out_states);

/* The present states of the live lanes, a row for each variable; until the next advance. */
const OcRow *oc_map_batch_get_rows (const OcMapBatch *self);

/* After an exit these give the first state at fault, and the steps since loading, that one too. */
void oc_map_batch_get_state (const OcMapBatch *self, guint lane, double *out_state);
guint64 oc_map_batch_get_steps (const OcMapBatch *self, guint lane);
OcExit oc_map_batch_get_exit (const OcMapBatch *self, guint lane);

/* Follows the @n_exponents largest Lyapunov exponents on every lane from now on; 0, as at first,
 * follows none, which makes a step two or three times as fast. A change of the number, like
 * loading a lane, starts afresh from tangent vectors in general position. */
void oc_map_batch_set_n_exponents (OcMapBatch *self, guint n_exponents);

/* Starts a lane's averages again but keeps its tangent vectors. Calling it once they have had some
 * steps to line up removes most of the averages' error. */
void oc_map_batch_reset_exponents (OcMapBatch *self, guint lane);

/* The averages in nats a step, in falling order. Returns how many steps they cover; over none they
 * are NaN. A step at which the Jacobian is singular or not finite is left out, so that a start on a
 * critical point does no harm; but one in the latter half of the steps makes the exponents that it
 * touches minus infinity (singular: a superstable orbit) or NaN (not finite). */
guint64 oc_map_batch_get_exponents (const OcMapBatch *self, guint lane, double *out_exponents);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OcMapBatch, oc_map_batch_free)

G_END_DECLS
