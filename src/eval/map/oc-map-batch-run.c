/* The steps of a map on the lanes: one by one, or in bursts. */

#include "eval/map/oc-map-batch-private.h"
#include "eval/orbit/interface/oc-extremes.h"
#include "eval/runtime/oc-job-stage.h"

#include <string.h>

/* Steps in a burst. One that is spoilt by an exit is taken again, step by step. */
#define MIN_BURST 8
#define MAX_BURST 512

/* The pause after a spoilt burst doubles, up to so many steps, until one succeeds. */
#define MAX_PAUSE 1024

/* A run with no observer polls its job after so many steps, over the square of the dimension. */
#define SLICE_STEPS 960

/* Steps between checks for orbits that repeat to the last bit. It has many divisors, so that the
 * usual periods show. */
#define REPEAT_LENGTH 480

static void
watch_dying (MapBatch *self)
{
  guint64 lanes = self->live & ~get_watched_lanes (self);

  for (guint lane = 0; lane < OC_LANES; lane++)
    {
      OcFaint sizes[OC_MAX_VARIABLES];

      if (self->batch.dying[lane] == 0 || (lanes & oc_lane_bit (lane)) == 0)
        continue;
      if (self->dying == NULL)
        self->dying = oc_dying_lanes_new (oc_program_get_model (self->program));
      oc_map_batch_read_sizes (self, lane, self->states, sizes);
      if (oc_dying_lanes_watch (self->dying, lane, self->batch.dying[lane], sizes))
        get_faint (self)->held &= ~oc_lane_bit (lane);
      self->batch.dying[lane] = 0;
    }
}

/* Of the step that is being taken; NULL if there has been no need. */
static OcRow *
get_jacobian (const MapBatch *self)
{
  gsize n = self->batch.n_variables;

  return self->jacobians != NULL ? self->jacobians + self->n_behind * n * n : NULL;
}

/* Returns those of the @faint lanes that need the whole step again. */
static guint64
step_dying (MapBatch *self, guint64 faint, guint64 at_fault, const OcRow *present, OcRow *next)
{
  OcDyingLanes *dying = self->dying;
  guint64 failed = oc_dying_lanes_step (dying, faint | get_dying_lanes (self), at_fault,
                                        get_jacobian (self), next);

  for (guint64 lanes = failed & dying->held; lanes != 0;)
    {
      guint lane = oc_lane_take (&lanes);
      OcFaint sizes[OC_MAX_VARIABLES];

      oc_dying_lanes_read (dying, lane, present, sizes);
      oc_faint_lanes_hold (self->faint, lane, sizes);
    }
  dying->watched &= ~failed;
  dying->held &= ~failed;
  self->batch.misled |= dying->deep & ~dying->held;
  return (faint & ~dying->watched) | failed;
}

static void
end_at_fault (MapBatch *self, guint64 lanes, const OcRow *previous, OcRow *states)
{
  while (lanes != 0)
    {
      guint lane = oc_lane_take (&lanes);
      double before[OC_MAX_VARIABLES], after[OC_MAX_VARIABLES];
      OcExit exit;

      oc_rows_read_lane (previous, self->batch.n_variables, lane, before);
      oc_rows_read_lane (states, self->batch.n_variables, lane, after);
      exit = oc_program_find_exit (self->program, before, after);
      if (exit != OC_EXIT_NONE)
        oc_map_batch_end_orbit (self, lane, states, exit);
    }
}

/* Takes the tangents through the steps that they are behind, of which the last ended at @clock. */
static void
catch_up (MapBatch *self, guint64 clock)
{
  if (self->n_behind > 0)
    (*OC_KERNEL_PICK (oc_tangents_step)) (self->tangents, self->jacobians, self->n_behind,
                                          self->live, clock);
  self->n_behind = 0;
}

/* The plain kernel leaves nonsense on the @faint lanes, so they are given back after it has run. */
static void
step_all_tangents (MapBatch *self, guint64 faint)
{
  OcTangentStepFunc step_plain = *OC_KERNEL_PICK (oc_tangents_step);
  OcFaintTangentStepFunc step_faint = *OC_KERNEL_PICK (oc_faint_tangents_step);
  const OcRow *jacobian = get_jacobian (self);

  catch_up (self, self->clock - 1);
  oc_faint_tangents_take (get_faint_tangents (self), self->tangents, faint);
  step_faint (self->faint_tangents, self->faint->banks[OC_BANK_SLOPES], self->clock);
  if (faint != self->live)
    step_plain (self->tangents, jacobian, 1, self->live & ~faint, self->clock);
  oc_faint_tangents_show (self->faint_tangents, self->tangents, ~self->faint->held);
  self->faint_tangents->held = self->faint->held;
}

static void
take_steps (MapBatch *self, OcRunner *runner, guint n_steps, OcRow *out_states)
{
  const OcFaintKernel *kernel = OC_KERNEL_PICK (oc_faint_kernel);
  gboolean uses_time = !oc_model_has (oc_program_get_model (self->program), OC_AUTONOMOUS);
  gboolean has_tangents = self->batch.n_exponents > 0;
  guint n = self->batch.n_variables;
  OcRow *present = self->states;
  guint64 faint = kernel->find_fading (self->zeros, present, n, OC_LANES) | get_faint_lanes (self);

  for (gsize step = 0; step < n_steps && self->live != 0; step++)
    {
      guint n_lanes = oc_lanes_cover (self->live);
      OcRow *other = present == self->states ? self->spare_states : self->states;
      OcRow *next = out_states != NULL ? out_states + step * n : other;
      guint64 at_fault =
          oc_runner_run (runner, n_lanes, self->time, present, next, get_jacobian (self));

      self->clock++;
      faint = (faint | kernel->find_fading (present, next, n, n_lanes)) & self->live;
      if (get_watched_lanes (self) != 0)
        faint = step_dying (self, faint, at_fault, present, next);
      if (G_UNLIKELY (faint != 0))
        {
          faint = oc_faint_lanes_step (get_faint (self), faint, has_tangents, self->time, present,
                                       next);
          at_fault = runner->check (next, runner->tape->fences, n, n_lanes);
        }
      if (has_tangents && faint != 0)
        step_all_tangents (self, faint);
      else if (has_tangents && ++self->n_behind == oc_tangents_count_together (n))
        catch_up (self, self->clock);
      faint = get_faint_lanes (self);
      for (guint lane = 0; uses_time && lane < OC_LANES; lane++)
        self->time->lane[lane]++;
      if (G_UNLIKELY ((at_fault & self->live) != 0))
        end_at_fault (self, at_fault & self->live, present, next);
      present = next;
    }

  catch_up (self, self->clock);
  if (present != self->states)
    memcpy (self->states, present, n * sizeof (OcRow));
}

/* Returns FALSE, having changed nothing but the rows that it is given, if an orbit may have met an
 * exit or left the doubles. */
static gboolean
burst (MapBatch *self, OcRunner *runner, guint n_steps, OcRow *out_states, OcRow *extremes)
{
  OcRow *before = self->states, *after = self->spare_states;

  if ((oc_runner_burst (runner, n_steps, before, after, out_states, extremes) & self->live) != 0)
    {
      self->calm_since = self->clock + n_steps + self->pause;
      self->pause = CLAMP (2 * self->pause, MIN_BURST, MAX_PAUSE);
      return FALSE;
    }

  self->pause = 0;
  self->states = after;
  self->spare_states = before;
  self->clock += n_steps;
  return TRUE;
}

/* 0 if there is to be none. A burst is no longer than the calm before it, so that little is lost
 * where exits are common. It pays for all the lanes, and so is no gain while the upper half is
 * idle.
 */
static guint
count_burst_steps (const MapBatch *self, guint64 n_left)
{
  guint64 calm = self->clock - MIN (self->calm_since, self->clock);

  if (calm < MIN_BURST || self->live >> OC_LANES / 2 == 0 || get_faint_lanes (self) != 0)
    return 0;
  return MIN (MIN (calm, MAX_BURST), n_left);
}

static void
take_bursts (MapBatch *self, OcRunner *runner, guint n_steps, OcRow *out_states)
{
  for (guint done = 0, length = 0; done < n_steps && self->live != 0; done += length)
    {
      OcRow *record =
          out_states != NULL ? out_states + (gsize) done * self->batch.n_variables : NULL;

      length = count_burst_steps (self, n_steps - done);
      if (length > 0 && burst (self, runner, length, record, NULL))
        continue;
      length = MIN (MAX (length, MIN_BURST), n_steps - done);
      take_steps (self, runner, length, record);
    }
}

static gboolean
is_plain (const MapBatch *self)
{
  return self->batch.n_exponents == 0 && get_watched_lanes (self) == 0;
}

static void
advance (MapBatch *self, guint n_steps, OcRow *out_states)
{
  gboolean plain = is_plain (self);
  OcRunner *runner =
      oc_lanes_get_runner (self->lanes, plain ? OC_ROUTINE_RHS : OC_ROUTINE_JACOBIAN);
  guint n = self->batch.n_variables, saved = oc_runner_flush_underflow (runner);

  if (!plain && self->jacobians == NULL)
    self->jacobians = oc_rows_new ((gsize) oc_tangents_count_together (n) * n * n);
  if (plain && runner->can_burst)
    take_bursts (self, runner, n_steps, out_states);
  else
    take_steps (self, runner, n_steps, out_states);
  oc_underflow_restore (saved);
}

/* Takes a compiled burst with no record, if it can, and returns its steps. It is so quick that it
 * may be longer than a slice. @extremes may be NULL. */
static guint
take_long_burst (MapBatch *self, guint64 n_left, OcExtremes *extremes)
{
  OcRunner *runner = oc_lanes_get_runner (self->lanes, OC_ROUTINE_RHS);
  guint n = self->batch.n_variables, length = count_burst_steps (self, n_left), saved;
  OcRow *trial = extremes != NULL ? self->record : NULL;

  if (length == 0 || runner->compiled.burst == NULL)
    return 0;

  if (trial != NULL)
    {
      memcpy (trial, extremes->least, n * sizeof (OcRow));
      memcpy (trial + n, extremes->greatest, n * sizeof (OcRow));
    }
  saved = oc_runner_flush_underflow (runner);
  if (!burst (self, runner, length, NULL, trial))
    length = 0;
  oc_underflow_restore (saved);
  if (trial != NULL && length > 0)
    {
      memcpy (extremes->least, trial, n * sizeof (OcRow));
      memcpy (extremes->greatest, trial + n, n * sizeof (OcRow));
    }
  return length;
}

static gboolean
goes_on (const MapBatch *self, OcJob *job)
{
  return self->live != 0 && oc_job_continue (job);
}

static void
run_slices (MapBatch *self, guint64 n_steps, const OcBatchObserver *observer, OcJob *job)
{
  OC_JOB_STAGE (job, 0.5);
  guint n = self->batch.n_variables;
  guint slice = observer->record != NULL ? count_record_steps (n) : SLICE_STEPS / (n * n) + 1;
  OcRecord record = { self->record, 0, n, self->batch.n_lanes };
  OcExtremes *extremes = oc_batch_observer_get_extremes (observer);
  gboolean is_blind = is_plain (self) && (observer->record == NULL || extremes != NULL);

  for (; record.n_before < n_steps && goes_on (self, job); record.n_before += record.n_steps)
    {
      oc_job_set_progress (job, (double) record.n_before / n_steps);
      record.n_steps = is_blind ? take_long_burst (self, n_steps - record.n_before, extremes) : 0;
      if (record.n_steps > 0)
        continue;

      record.n_steps = MIN (slice, n_steps - record.n_before);
      advance (self, record.n_steps, observer->record != NULL ? self->record : NULL);
      if (observer->record != NULL && !observer->record (&record, observer->data))
        return;
    }
}

static gboolean
all_repeat (const MapBatch *self, const OcRow *before)
{
  for (guint64 lanes = self->live; lanes != 0;)
    for (guint i = 0, lane = oc_lane_take (&lanes); i < self->batch.n_variables; i++)
      if (self->states[i].lane[lane] != before[i].lane[lane])
        return FALSE;
  return (get_faint_lanes (self) | get_dying_lanes (self)) == 0;
}

/* Once every orbit repeats exactly, whole repeats can be left out without changing a bit. */
gboolean
oc_map_batch_run (OcBatch *batch, const OcRunSegment *segments, const OcBatchObserver *observer,
                  OcJob *job)
{
  MapBatch *self = (MapBatch *) batch;
  double duration = CLAMP (segments->duration + 0.5, 0, 0x1p62);
  guint64 n_steps = MIN (segments->n_steps, (guint64) duration);
  gboolean may_skip = observer->record == NULL && batch->n_exponents == 0 && !batch->every_step
                      && oc_model_has (oc_program_get_model (self->program), OC_AUTONOMOUS);

  if (self->clock == 0 || batch->n_exponents == 0)
    watch_dying (self);
  while (may_skip && n_steps >= 2 * REPEAT_LENGTH && goes_on (self, job))
    {
      gboolean was_plain = (get_faint_lanes (self) | get_dying_lanes (self)) == 0;

      memcpy (self->record, self->states, batch->n_variables * sizeof (OcRow));
      run_slices (self, REPEAT_LENGTH, observer, job);
      n_steps -= REPEAT_LENGTH;
      if (was_plain && all_repeat (self, self->record))
        {
          self->clock += n_steps - n_steps % REPEAT_LENGTH;
          n_steps %= REPEAT_LENGTH;
        }
    }
  run_slices (self, n_steps, observer, job);
  return oc_job_continue (job);
}
