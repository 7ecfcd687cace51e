#pragma once

#include <glib.h>

G_BEGIN_DECLS

/* All that an orbit needs to go on from where it is: the time, the variables, and any past that its
 * model remembers. To go on from a place, keep one of these and never the variables alone. */
typedef struct _OcState OcState;

/* A start: its past is the one that the model declares. */
OcState *oc_state_new (guint n_variables, double time, const double *variables);
OcState *oc_state_copy (const OcState *self);
void oc_state_free (OcState *self);

/* Starts that are yet to be moved into place, in one block for g_free(). They can take no past. */
OcState **oc_states_new (guint count, guint n_variables);

double oc_state_get_time (const OcState *self);
const double *oc_state_get_variables (const OcState *self);

/* Sets the clock, and kicks the variables as a pulse would: the past is kept. */
void oc_state_move (OcState *self, double time, const double *variables);

/* Only the engine that wrote a past can read it. It counts back from the state's time, and is NULL
 * for a start or a model without memory. Setting it takes over the reference. */
GBytes *oc_state_get_past (const OcState *self);
void oc_state_set_past (OcState *self, GBytes *past);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OcState, oc_state_free)

G_END_DECLS
