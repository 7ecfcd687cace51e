#include "eval/map/oc-map-batch.h"

#include "eval/map/oc-tangents.h"
#include "eval/vm/oc-lanes-private.h"
#include "eval/vm/oc-program-private.h"

#include <math.h>
#include <string.h>

G_STATIC_ASSERT (OC_LANES == 64);

#define LANE_BIT(lane) ((guint64) 1 << (lane))

/* Steps in a burst. One that is spoilt by an exit is taken again, step by step. */
#define MIN_BURST 8
#define MAX_BURST 128

/* What is known of a lane's orbit. Its row cells go on changing after it has ended. */
typedef struct
{
  guint64 loaded_at;
  guint64 ended_at;
  OcExit exit;
  guint64 n_averaged;
} Orbit;

struct _OcMapBatch
{
  OcProgram *program;
  OcLanes *lanes;
  guint n_variables;
  guint64 live;
  guint64 clock;      /* the steps that the batch has taken */
  guint64 calm_since; /* the clock when an orbit was last loaded or a burst spoilt */

  OcRow *time;
  OcRow *states;
  OcRow *spare_states;
  OcRow *jacobian;
  OcTangents *tangents; /* NULL unless exponents are followed */

  Orbit orbits[OC_LANES];
  double *final_states; /* n_variables for each lane */
  double *final_exponents;
};

OcMapBatch *
oc_map_batch_new (OcProgram *program, const double *parameters)
{
  OcMapBatch *self = g_new0 (OcMapBatch, 1);
  guint n = oc_program_get_model (program)->n_variables;

  self->program = oc_program_ref (program);
  self->lanes = oc_lanes_new (program, parameters);
  self->n_variables = n;
  self->time = oc_rows_new (1);
  self->states = oc_rows_new (n);
  self->spare_states = oc_rows_new (n);
  self->final_states = g_new0 (double, (gsize) n *OC_LANES);
  self->final_exponents = g_new0 (double, (gsize) n *OC_LANES);
  for (guint i = 0; i < n; i++)
    for (guint lane = 0; lane < OC_LANES; lane++)
      self->states[i].lane[lane] = NAN;
  return self;
}

void
oc_map_batch_free (OcMapBatch *self)
{
  g_clear_pointer (&self->tangents, oc_tangents_free);
  g_aligned_free (self->time);
  g_aligned_free (self->states);
  g_aligned_free (self->spare_states);
  g_aligned_free (self->jacobian);
  g_free (self->final_states);
  g_free (self->final_exponents);
  oc_lanes_free (self->lanes);
  oc_program_unref (self->program);
  g_free (self);
}

void
oc_map_batch_set_parameter (OcMapBatch *self, guint lane, guint parameter, double value)
{
  oc_lanes_set_parameter (self->lanes, lane, parameter, value);
}

static gboolean
is_live (const OcMapBatch *self, guint lane)
{
  return (self->live & LANE_BIT (lane)) != 0;
}

static void
gather (const OcMapBatch *self, const OcRow *rows, guint lane, double *out_state)
{
  for (guint i = 0; i < self->n_variables; i++)
    out_state[i] = rows[i].lane[lane];
}

/* Files the orbit, and leaves NaN in its lane: no instruction takes a slow path for that. */
static void
end_orbit (OcMapBatch *self, guint lane, OcRow *states, OcExit exit)
{
  Orbit *orbit = &self->orbits[lane];
  guint first = lane * self->n_variables;

  gather (self, states, lane, &self->final_states[first]);
  for (guint i = 0; i < self->n_variables; i++)
    states[i].lane[lane] = NAN;
  orbit->n_averaged = oc_map_batch_get_exponents (self, lane, &self->final_exponents[first]);
  orbit->ended_at = self->clock;
  orbit->exit = exit;
  self->live &= ~LANE_BIT (lane);
}

void
oc_map_batch_load (OcMapBatch *self, guint lane, double time, const double *state)
{
  OcExit exit = oc_program_judge (self->program, NULL, state);

  self->live |= LANE_BIT (lane);
  self->calm_since = self->clock;
  self->orbits[lane] = (Orbit){ .loaded_at = self->clock };
  self->time->lane[lane] = time;
  for (guint i = 0; i < self->n_variables; i++)
    self->states[i].lane[lane] = state[i];
  if (self->tangents != NULL)
    oc_tangents_load (self->tangents, lane, self->clock);
  if (exit != OC_EXIT_NONE)
    end_orbit (self, lane, self->states, exit);
}

void
oc_map_batch_retire (OcMapBatch *self, guint lane)
{
  if (is_live (self, lane))
    end_orbit (self, lane, self->states, OC_EXIT_NONE);
}

guint64
oc_map_batch_get_live (const OcMapBatch *self)
{
  return self->live;
}

static void
end_at_fault (OcMapBatch *self, guint64 lanes, const OcRow *previous, OcRow *states)
{
  for (; lanes != 0; lanes &= lanes - 1)
    {
      guint lane = __builtin_ctzll (lanes);
      double before[OC_MAX_VARIABLES], after[OC_MAX_VARIABLES];
      OcExit exit;

      gather (self, previous, lane, before);
      gather (self, states, lane, after);
      exit = oc_program_judge (self->program, before, after);
      if (exit != OC_EXIT_NONE)
        end_orbit (self, lane, states, exit);
    }
}

static void
take_steps (OcMapBatch *self, OcRunner *runner, guint n_steps, OcRow *out_states)
{
  OcTangentStepFunc step_tangents = *OC_KERNEL_PICK (oc_tangents_step);
  gboolean uses_time = !oc_model_has (oc_program_get_model (self->program), OC_AUTONOMOUS);
  guint n = self->n_variables;
  OcRow *present = self->states;

  for (gsize step = 0; step < n_steps && self->live != 0; step++)
    {
      guint n_lanes = oc_lanes_round_up (OC_LANES - __builtin_clzll (self->live));
      OcRow *other = present == self->states ? self->spare_states : self->states;
      OcRow *next = out_states != NULL ? out_states + step * n : other;
      guint64 at_fault =
          self->live & oc_runner_run (runner, n_lanes, self->time, present, next, self->jacobian);

      self->clock++;
      if (self->tangents != NULL)
        step_tangents (self->tangents, self->jacobian, n_lanes, self->live, self->clock);
      for (guint lane = 0; uses_time && lane < OC_LANES; lane++)
        self->time->lane[lane]++;
      if (G_UNLIKELY (at_fault != 0))
        end_at_fault (self, at_fault, present, next);
      present = next;
    }

  if (present != self->states)
    memcpy (self->states, present, n * sizeof (OcRow));
}

/* Returns FALSE, having changed nothing but @out_states, if an orbit may have met an exit. */
static gboolean
burst (OcMapBatch *self, OcRunner *runner, guint n_steps, OcRow *out_states)
{
  OcRow *before = self->states, *after = self->spare_states;

  if ((oc_runner_burst (runner, n_steps, before, after, out_states) & self->live) != 0)
    {
      self->calm_since = self->clock + n_steps;
      return FALSE;
    }

  self->states = after;
  self->spare_states = before;
  self->clock += n_steps;
  return TRUE;
}

/* A burst is no longer than the calm before it, so that little is lost where exits are common. It
 * pays for all the lanes, and so is no gain while the upper half is idle. */
static void
take_bursts (OcMapBatch *self, OcRunner *runner, guint n_steps, OcRow *out_states)
{
  for (guint done = 0, length = 0; done < n_steps && self->live != 0; done += length)
    {
      guint64 calm = self->clock - MIN (self->calm_since, self->clock);
      OcRow *record = out_states != NULL ? out_states + (gsize) done * self->n_variables : NULL;

      length = MIN (CLAMP (calm, MIN_BURST, MAX_BURST), n_steps - done);
      if (calm < MIN_BURST || self->live >> OC_LANES / 2 == 0
          || !burst (self, runner, length, record))
        take_steps (self, runner, length, record);
    }
}

void
oc_map_batch_advance (OcMapBatch *self, guint n_steps, OcRow *out_states)
{
  OcRunner *runner = oc_lanes_get_runner (self->lanes, self->tangents != NULL ? OC_ROUTINE_JACOBIAN
                                                                              : OC_ROUTINE_RHS);
  guint saved = oc_runner_flush_underflow (runner);

  if (self->tangents == NULL && runner->compiled.burst != NULL)
    take_bursts (self, runner, n_steps, out_states);
  else
    take_steps (self, runner, n_steps, out_states);
  oc_underflow_restore (saved);
}

const OcRow *
oc_map_batch_get_rows (const OcMapBatch *self)
{
  return self->states;
}

void
oc_map_batch_get_state (const OcMapBatch *self, guint lane, double *out_state)
{
  guint n = self->n_variables;

  if (is_live (self, lane))
    gather (self, self->states, lane, out_state);
  else
    memcpy (out_state, &self->final_states[lane * n], n * sizeof (double));
}

guint64
oc_map_batch_get_steps (const OcMapBatch *self, guint lane)
{
  const Orbit *orbit = &self->orbits[lane];

  return (is_live (self, lane) ? self->clock : orbit->ended_at) - orbit->loaded_at;
}

OcExit
oc_map_batch_get_exit (const OcMapBatch *self, guint lane)
{
  return self->orbits[lane].exit;
}

static guint
count_exponents (const OcMapBatch *self)
{
  return self->tangents != NULL ? self->tangents->n_vectors : 0;
}

void
oc_map_batch_set_n_exponents (OcMapBatch *self, guint n_exponents)
{
  guint n = self->n_variables;

  g_return_if_fail (n_exponents <= n);

  if (n_exponents == count_exponents (self))
    return;
  g_clear_pointer (&self->tangents, oc_tangents_free);
  if (n_exponents == 0)
    return;

  if (self->jacobian == NULL)
    self->jacobian = oc_rows_new (n * n);
  self->tangents = oc_tangents_new (n, n_exponents);
  for (guint lane = 0; lane < OC_LANES; lane++)
    {
      oc_tangents_load (self->tangents, lane, self->clock);
      self->orbits[lane].n_averaged = 0;
    }
}

void
oc_map_batch_reset_exponents (OcMapBatch *self, guint lane)
{
  if (self->tangents != NULL)
    oc_tangents_reset (self->tangents, lane, self->clock);
}

guint64
oc_map_batch_get_exponents (const OcMapBatch *self, guint lane, double *out_exponents)
{
  guint64 n_averaged = self->orbits[lane].n_averaged;

  if (self->tangents != NULL && is_live (self, lane))
    return oc_tangents_get_exponents (self->tangents, lane, self->clock, out_exponents);

  for (guint j = 0; j < count_exponents (self); j++)
    out_exponents[j] = n_averaged > 0 ? self->final_exponents[lane * self->n_variables + j] : NAN;
  return n_averaged;
}
