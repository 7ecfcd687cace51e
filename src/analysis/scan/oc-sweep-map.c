/* Runs a block of a map's columns on the lanes. */

#include "analysis/scan/oc-sweep-private.h"
#include "eval/map/oc-map-batch.h"

#define BUFFER_ROWS 32

/* Blind steps between looks for orbits that repeat to the last bit. It has many divisors, so that
 * the usual periods show. */
#define REPEAT_LENGTH 480
#define SLICE_ROWS 960

/* An orbit seems settled when two glimpses running cover the same ground, to within these shares of
 * its span and of its size, and of the raster's window. */
#define GLIMPSE_STEPS 96
#define SETTLED_SPAN 0.01
#define SETTLED_SIZE 3e-4
#define SETTLED_WINDOW 0.01
#define FADED 1e-4 /* of the start */

/* Tangent vectors line up in the last part of the transient: this share of what is kept. */
#define LINING_UP 4

/* The counts are moved to the raster this often, which also keeps them from overflowing. */
#define STEPS_PER_FLUSH 16384

typedef struct
{
  OcSweepState *sweep;
  OcSweepTrack *const *tracks;
  guint count;
  guint n_variables;
  OcJob *job;
  OcMapBatch *batch;
  OcRow *buffer;
  OcRow *least;
  OcRow *greatest;
  guint32 *counts;
  guint64 n_skipped[OC_LANES];
  guint64 n_hits[OC_LANES];
} Block;

static gboolean
is_live (const Block *self, guint lane)
{
  return (oc_map_batch_get_live (self->batch) >> lane) & 1;
}

static gboolean
goes_on (const Block *self)
{
  return oc_map_batch_get_live (self->batch) != 0 && oc_job_continue (self->job);
}

static void
advance (Block *self, guint64 n_steps)
{
  guint slice = SLICE_ROWS / (self->n_variables * self->n_variables) + 1;

  for (guint64 done = 0; done < n_steps && goes_on (self); done += slice)
    oc_map_batch_advance (self->batch, MIN (slice, n_steps - done), NULL);
}

static gboolean
all_repeat (const Block *self, const OcRow *before)
{
  const OcRow *now = oc_map_batch_get_rows (self->batch);

  for (guint lane = 0; lane < self->count; lane++)
    for (guint i = 0; i < self->n_variables && is_live (self, lane); i++)
      if (now[i].lane[lane] != before[i].lane[lane])
        return FALSE;
  return TRUE;
}

/* Once every orbit repeats exactly, whole repeats can be left out without changing a bit. */
static void
skip_transient (Block *self, guint64 n_steps)
{
  gboolean may_skip = !self->sweep->sweep.plan.every_step
                      && oc_model_has (self->sweep->problem.model, OC_AUTONOMOUS);

  while (may_skip && n_steps >= 2 * REPEAT_LENGTH && goes_on (self))
    {
      memcpy (self->buffer, oc_map_batch_get_rows (self->batch),
              self->n_variables * sizeof (OcRow));
      advance (self, REPEAT_LENGTH);
      n_steps -= REPEAT_LENGTH;
      if (!all_repeat (self, self->buffer))
        continue;

      for (guint lane = 0; lane < self->count; lane++)
        self->n_skipped[lane] = is_live (self, lane) ? n_steps - n_steps % REPEAT_LENGTH : 0;
      n_steps %= REPEAT_LENGTH;
    }
  advance (self, n_steps);
}

static void
clear_extents (Block *self)
{
  for (guint i = 0; i < self->n_variables; i++)
    for (guint lane = 0; lane < OC_LANES; lane++)
      {
        self->least[i].lane[lane] = INFINITY;
        self->greatest[i].lane[lane] = -INFINITY;
      }
}

static OcRange
get_extent (const Block *self, guint lane, guint variable)
{
  return (OcRange){ self->least[variable].lane[lane], self->greatest[variable].lane[lane] };
}

/* Takes as many of @n_steps as fit the buffer, and adds them to the extents. */
static OcRecord
record_steps (Block *self, guint64 n_steps)
{
  OcRecord record = { self->buffer, MIN (MAX (BUFFER_ROWS / self->n_variables, 2), n_steps),
                      self->n_variables, self->count };

  oc_map_batch_advance (self->batch, record.n_steps, self->buffer);
  OC_KERNEL_PICK (oc_lane_statistics)->extents (&record, self->least, self->greatest);
  return record;
}

/* Compares the lane's extents with those @seen in the glimpse before, and stores them there. */
static gboolean
seems_settled (const Block *self, guint lane, OcRange *seen)
{
  const OcSweepPlan *plan = &self->sweep->sweep.plan;
  gboolean settled = TRUE;

  for (guint i = 0; i < self->n_variables; i++)
    {
      OcRange now = get_extent (self, lane, i);
      double moved = MAX (fabs (now.min - seen[i].min), fabs (now.max - seen[i].max));
      double size = MAX (fabs (now.min), fabs (now.max));
      double slack = SETTLED_SPAN * oc_range_span (now) + SETTLED_SIZE * size;

      if (size < MAX (fabs (seen[i].min), fabs (seen[i].max)) && !plan->logarithmic)
        slack += FADED * fabs (self->sweep->problem.start[i]);
      if (i == plan->variable && self->counts != NULL)
        slack = MIN (slack, SETTLED_WINDOW * oc_range_span (plan->window));
      settled &= moved <= slack;
      seen[i] = now;
    }
  return settled;
}

/* Takes @n_steps, or fewer if every orbit has seemed settled by then. */
static void
settle (Block *self, guint64 n_steps)
{
  g_autofree OcRange *seen = g_new (OcRange, self->count * self->n_variables);
  gboolean settled[OC_LANES] = { FALSE }, all_settled = FALSE;

  for (guint k = 0; k < self->count * self->n_variables; k++)
    seen[k] = (OcRange){ NAN, NAN };

  for (; n_steps >= GLIMPSE_STEPS && !all_settled; n_steps -= GLIMPSE_STEPS)
    {
      for (guint done = 0; done < GLIMPSE_STEPS && goes_on (self);)
        done += record_steps (self, GLIMPSE_STEPS - done).n_steps;

      all_settled = TRUE;
      for (guint lane = 0; lane < self->count; lane++)
        {
          settled[lane] = settled[lane] || !is_live (self, lane)
                          || seems_settled (self, lane, seen + lane * self->n_variables);
          all_settled &= settled[lane];
        }
      clear_extents (self);
    }
  if (!all_settled)
    advance (self, n_steps);
}

static void
keep_points (Block *self, const OcRecord *record, guint64 done)
{
  for (guint lane = 0; lane < self->count; lane++)
    {
      double *points = self->tracks[lane]->points + done * self->n_variables;

      for (guint row = 0; row < record->n_steps * self->n_variables; row++)
        points[row] = record->states[row].lane[lane];
    }
}

/* Returns the fewest points that a live lane has had in the window. */
static guint64
flush_counts (Block *self)
{
  guint n_bins = self->sweep->bins.n_bins;
  guint64 fewest = G_MAXUINT64;

  for (guint lane = 0; lane < self->count; lane++)
    {
      guint32 *density = oc_sweep_track_get_density (self->tracks[lane], self->sweep);
      const guint32 *counts = self->counts + lane * (n_bins + 1);
      guint32 n_hits = 0;

      if (!is_live (self, lane))
        continue;
      for (guint bin = 0; bin < n_bins; bin++)
        {
          density[bin] += MIN (counts[bin], G_MAXUINT32 - density[bin]);
          n_hits += counts[bin];
        }
      self->n_hits[lane] += n_hits;
      fewest = MIN (fewest, self->n_hits[lane]);
    }

  memset (self->counts, 0, self->count * (n_bins + 1) * sizeof (guint32));
  return fewest;
}

/* Returns how many steps were drawn. */
static guint64
draw (Block *self, const OcRecording *recording)
{
  const OcLaneStatistics *statistics = OC_KERNEL_PICK (oc_lane_statistics);
  const OcSweepPlan *plan = &self->sweep->sweep.plan;
  guint64 length = recording->keep.n_steps, done = 0, next_flush = STEPS_PER_FLUSH;

  for (guint lane = 0; lane < self->count && plan->keep_points; lane++)
    self->tracks[lane]->points = g_new (double, length * self->n_variables);

  while (done < length && goes_on (self))
    {
      OcRecord record = record_steps (self, length - done);

      if (plan->keep_points)
        keep_points (self, &record, done);
      done += record.n_steps;
      if (self->counts == NULL)
        continue;

      statistics->count (&record, plan->variable, &self->sweep->bins, self->counts);
      if (done < next_flush && done < length)
        continue;
      next_flush += STEPS_PER_FLUSH;
      if (flush_counts (self) >= recording->enough && recording->enough > 0)
        break;
    }
  return done;
}

static void
load (Block *self)
{
  for (guint lane = 0; lane < self->count; lane++)
    {
      const OcSweepTrack *track = self->tracks[lane];

      oc_map_batch_set_parameter (self->batch, lane, self->sweep->sweep.plan.variation.parameter,
                                  track->value);
      oc_map_batch_load (self->batch, lane, track->time, track->state);
    }
  clear_extents (self);
}

static void
unload (Block *self, guint lane, const OcRecording *recording, guint64 n_drawn)
{
  OcSweepTrack *track = self->tracks[lane];

  oc_map_batch_get_state (self->batch, lane, track->state);
  track->time += oc_map_batch_get_steps (self->batch, lane) + self->n_skipped[lane];
  track->n_points += n_drawn;

  for (guint i = 0; i < self->n_variables; i++)
    {
      oc_range_include (&track->extent[i], self->least[i].lane[lane]);
      oc_range_include (&track->extent[i], self->greatest[i].lane[lane]);
    }
  if (recording->spectrum)
    oc_map_batch_get_exponents (self->batch, lane, track->lyapunov);
  if (!is_live (self, lane))
    oc_sweep_track_end (track, self->sweep, oc_map_batch_get_exit (self->batch, lane));
}

void
oc_sweep_record_map (OcSweepState *sweep, OcSweepTrack *const *tracks, guint count,
                     const OcRecording *recording, OcJob *job)
{
  guint n = sweep->sweep.n_variables, n_bins = sweep->bins.n_bins;
  g_autoptr (OcMapBatch) batch =
      oc_map_batch_new (sweep->problem.program, sweep->problem.parameters);
  g_autofree guint32 *counts = n_bins > 0 ? g_new0 (guint32, count * (n_bins + 1)) : NULL;
  OcRow *rows = oc_rows_new (2 * n + MAX (BUFFER_ROWS, 2 * n));
  Block self = { sweep, tracks, count, n, job, batch, rows + 2 * n, rows, rows + n, counts };
  guint64 lining_up = MIN (recording->transient.n_steps, recording->keep.n_steps / LINING_UP + 16);
  guint64 blind = recording->transient.n_steps - (recording->spectrum ? lining_up : 0);
  guint64 n_drawn = 0;

  load (&self);
  if (recording->hasty)
    settle (&self, blind);
  else
    skip_transient (&self, blind);
  if (recording->spectrum)
    {
      oc_map_batch_set_n_exponents (batch, n);
      advance (&self, lining_up);
      for (guint lane = 0; lane < count; lane++)
        oc_map_batch_reset_exponents (batch, lane);
    }

  if (recording->draws)
    n_drawn = draw (&self, recording);
  else
    advance (&self, recording->keep.n_steps);

  for (guint lane = 0; lane < count; lane++)
    unload (&self, lane, recording, n_drawn);
  g_aligned_free (rows);
}
