/* The passes that take a sweep from its first picture to its last. */

#include "analysis/scan/oc-sweep-private.h"
#include "analysis/scan/oc-transients-private.h"
#include "eval/runtime/oc-job-stage.h"

/* Steps of the first picture, unless the plan says. */
#define PLAIN_TRANSIENT 1000
#define PLAIN_KEEP 250
#define EXACT_KEEP 1000 /* after a transient that was given */

#define WINDOW_MARGIN 0.04
#define PASS_SHARE 0.5 /* of the progress that is left */

/* Steps of all the columns together in a deep zoom, over the model's cost, and of any one. */
#define DEEPEST_BUDGET (1 << 29)
#define DEEPEST_STEPS (1 << 24)
#define DEEPER_SHARE 16

/* The tracks of each pass. */

static OcRefinementPlan
plan_refinement (const OcSweepState *self, OcSweepPass pass)
{
  gsize counts[OC_N_OUTCOMES] = { 0 };

  for (guint column = 0; column < self->sweep.plan.n_columns; column++)
    counts[self->sweep.tracks[column].outcome]++;
  return oc_refinement_plan ((OcRefinement) (pass - OC_SWEEP_PASS_FIRST_REFINEMENT),
                             self->problem.model, counts);
}

static gboolean
is_sparse (const OcSweepState *self, const OcSweepTrack *track)
{
  const OcSweepPlan *plan = &self->sweep.plan;
  const guint32 *density = oc_sweep_track_get_density (track, self);
  OcRange extent = track->extent[plan->variable];
  gboolean wanders = track->outcome == OC_OUTCOME_INVARIANT_CIRCLE
                     || track->outcome == OC_OUTCOME_TORUS || track->outcome == OC_OUTCOME_CHAOS;
  guint64 n_hits = 0;

  if (!wanders || !(extent.max >= plan->window.min && extent.min <= plan->window.max))
    return FALSE;

  for (guint row = 0; row < plan->n_rows; row++)
    n_hits += density[row];
  return n_hits < plan->n_rows && 2 * n_hits < track->n_points;
}

static gboolean
is_refinement (OcSweepPass pass)
{
  return pass >= OC_SWEEP_PASS_FIRST_REFINEMENT && pass <= OC_SWEEP_PASS_LAST_REFINEMENT;
}

static gboolean
is_planned (const OcSweepPlan *plan, OcSweepPass pass)
{
  if (is_refinement (pass) || pass == OC_SWEEP_PASS_DOUBTS)
    return isnan (plan->transient);
  if (pass == OC_SWEEP_PASS_OTHERS)
    return (plan->origins & OC_SWEEP_FROM_EVERYWHERE) != 0;
  return pass == OC_SWEEP_PASS_PLAIN
         || (plan->n_rows > 0 && !plan->keep_points && isnan (plan->keep));
}

static GPtrArray *
list_tracks (const OcSweepState *self, OcSweepPass pass)
{
  OcRefinementPlan refinement =
      is_refinement (pass) ? plan_refinement (self, pass) : (OcRefinementPlan){ 0 };
  GPtrArray *tracks = g_ptr_array_sized_new (self->sweep.plan.n_columns);

  for (guint column = 0; column < self->sweep.plan.n_columns; column++)
    {
      OcSweepTrack *track = &self->sweep.tracks[column];
      gboolean due = TRUE;

      if (is_refinement (pass))
        due = !oc_outcome_is_exit (track->outcome)
              && oc_refinement_plan_covers (&refinement, track->outcome);
      else if (pass == OC_SWEEP_PASS_DOUBTS)
        due = track->outcome == OC_OUTCOME_CHAOS || track->outcome == OC_OUTCOME_UNDECIDED;
      else if (pass >= OC_SWEEP_PASS_DEEPER)
        due = is_sparse (self, track);

      if (due)
        g_ptr_array_add (tracks, track);
    }
  return tracks;
}

/* The passes. */

static OcRange
choose_window (const OcSweep *self)
{
  OcRange extent = oc_sweep_get_extent (self, self->plan.variable);
  double margin;

  if (self->plan.logarithmic)
    {
      double top = extent.max > 0 ? extent.max : 1;
      double bottom = extent.min > 0 ? MAX (extent.min, top * 1e-30) : top * 1e-6;

      margin = MAX (pow (top / bottom, WINDOW_MARGIN), 1.1);
      return (OcRange){ bottom / margin, MIN (top * margin, G_MAXDOUBLE) };
    }

  if (!oc_range_is_set (extent))
    return (OcRange){ 0, 1 };
  extent = (OcRange){ CLAMP (extent.min, -1e300, 1e300), CLAMP (extent.max, -1e300, 1e300) };
  margin = WINDOW_MARGIN * oc_range_span (extent);
  if (margin <= 1e-9 * fabs (extent.max) || margin < 1e-200)
    margin = fabs (extent.max) > 1e-200 ? 0.1 * fabs (extent.max) : 1;
  return (OcRange){ extent.min - margin, extent.max + margin };
}

/* A flow is dear, and a sample of its columns will do. */
static gboolean
find_window (OcSweepState *self, const OcRecording *recording, OcJob *job)
{
  guint n_columns = self->sweep.plan.n_columns;
  guint n_sampled = oc_model_has (self->problem.model, OC_DISCRETE_TIME)
                        ? n_columns
                        : MIN (n_columns, 2 * OC_LANES);
  g_autoptr (GPtrArray) sample = g_ptr_array_new ();

  for (guint k = 0; k < n_sampled; k++)
    g_ptr_array_add (sample, &self->sweep.tracks[k * (n_columns - 1) / MAX (n_sampled - 1, 1)]);
  if (!oc_sweep_record (self, sample, recording, job))
    return FALSE;

  oc_sweep_set_window (self, choose_window (&self->sweep));
  oc_sweep_start_tracks (self);
  return TRUE;
}

static gboolean
run_plain (OcSweepState *self, const GPtrArray *tracks, OcJob *job)
{
  const OcSweepPlan *plan = &self->sweep.plan;
  gboolean exact = !isnan (plan->transient);
  OcRecording recording = {
    .transient = oc_sweep_choose_segment (self, plan->transient, PLAIN_TRANSIENT),
    .keep =
        oc_sweep_choose_segment (self, exact ? plan->keep : NAN, exact ? EXACT_KEEP : PLAIN_KEEP),
    .draws = TRUE,
    .hasty = !exact && !plan->every_step,
  };

  if (plan->n_rows > 0 && self->bins.n_bins == 0 && !find_window (self, &recording, job))
    return FALSE;

  recording.spectrum = plan->lyapunov;
  return oc_sweep_record (self, tracks, &recording, job);
}

typedef struct
{
  OcSweepState *sweep;
  const GPtrArray *tracks;
} Refinement;

static void
prepare_cb (guint index, OcClassifierStart *start, gpointer data)
{
  const Refinement *refinement = data;

  start->values[0] = ((const OcSweepTrack *) refinement->tracks->pdata[index])->value;
}

static void
report_cb (guint index, const OcAttractor *verdict, const OcState *end, gpointer data)
{
  const Refinement *refinement = data;

  oc_sweep_track_adopt (refinement->tracks->pdata[index], refinement->sweep, verdict, end);
}

static OcClassifier
make_classifier (Refinement *refinement)
{
  return (OcClassifier){
    .problem = &refinement->sweep->problem,
    .n_orbits = refinement->tracks->len,
    .n_varied = 1,
    .varied = { refinement->sweep->sweep.plan.variation.parameter },
    .prepare = prepare_cb,
    .report = report_cb,
    .data = refinement,
    .skips_rotation = TRUE,
  };
}

static gboolean
draw_refined (OcSweepState *self, const GPtrArray *tracks, OcJob *job)
{
  g_autoptr (GPtrArray) final = g_ptr_array_new ();
  g_autoptr (GPtrArray) passing = g_ptr_array_new ();
  OcRefinementPlan next = { 0 };

  if (is_refinement (self->next_pass + 1))
    next = plan_refinement (self, self->next_pass + 1);
  for (guint k = 0; k < tracks->len; k++)
    {
      OcSweepTrack *track = tracks->pdata[k];

      g_ptr_array_add (oc_refinement_plan_covers (&next, track->outcome) ? passing : final, track);
    }
  return oc_sweep_sketch_classified (self, passing, job)
         && oc_sweep_draw_classified (self, final, job);
}

static gboolean
run_refinement (OcSweepState *self, const GPtrArray *tracks, OcJob *job)
{
  Refinement refinement = { self, tracks };
  OcClassifier classifier = make_classifier (&refinement);

  classifier.budget = plan_refinement (self, self->next_pass).budget;
  classifier.budget.spares_tangents = TRUE;
  return oc_classifier_run (&classifier, job) && draw_refined (self, tracks, job);
}

static gboolean
settle_doubts (OcSweepState *self, const GPtrArray *doubted, OcJob *job)
{
  g_autoptr (GPtrArray) columns = list_tracks (self, OC_SWEEP_PASS_PLAIN);
  g_autoptr (GPtrArray) settled = g_ptr_array_new ();
  g_autofree guint8 *outcomes = g_malloc (columns->len);
  Refinement refinement = { self, columns };
  OcClassifier classifier = make_classifier (&refinement);

  for (guint column = 0; column < columns->len; column++)
    outcomes[column] = self->sweep.tracks[column].outcome;
  if (!oc_transients_weed (&classifier, (guint[]){ columns->len, 1 }, outcomes, job))
    return FALSE;

  for (guint k = 0; k < doubted->len; k++)
    {
      OcSweepTrack *track = doubted->pdata[k];

      if (track->outcome == OC_OUTCOME_UNDECIDED)
        oc_sweep_track_wipe (track, self);
      else if (track->outcome != OC_OUTCOME_CHAOS)
        g_ptr_array_add (settled, track);
    }
  return oc_sweep_draw_classified (self, settled, job);
}

static gboolean
run_deeper (OcSweepState *self, const GPtrArray *tracks, OcJob *job)
{
  guint64 n_steps = DEEPEST_BUDGET / oc_refinement_get_cost (self->problem.model) / tracks->len;
  OcRecording recording = { .draws = TRUE, .enough = self->sweep.plan.n_rows };

  n_steps = MIN (n_steps, DEEPEST_STEPS / oc_refinement_get_cost (self->problem.model));
  if (self->next_pass == OC_SWEEP_PASS_DEEPER)
    n_steps /= DEEPER_SHARE;
  recording.keep = oc_sweep_choose_segment (self, NAN, n_steps);
  return oc_sweep_record (self, tracks, &recording, job);
}

static gboolean
run_pass (OcSweepState *self, OcJob *job)
{
  OC_JOB_STAGE (job, isnan (self->sweep.plan.transient) ? PASS_SHARE : 1);
  g_autoptr (GPtrArray) tracks = list_tracks (self, self->next_pass);

  if (self->next_pass == OC_SWEEP_PASS_PLAIN)
    return run_plain (self, tracks, job);
  if (is_refinement (self->next_pass))
    return run_refinement (self, tracks, job);
  if (self->next_pass == OC_SWEEP_PASS_DOUBTS)
    return settle_doubts (self, tracks, job);
  if (self->next_pass == OC_SWEEP_PASS_OTHERS)
    return oc_sweep_find_others (self, job);
  return run_deeper (self, tracks, job);
}

static gboolean
has_work (const OcSweepState *self, OcSweepPass pass)
{
  g_autoptr (GPtrArray) tracks = NULL;

  if (!is_planned (&self->sweep.plan, pass))
    return FALSE;
  tracks = list_tracks (self, pass);
  return tracks->len > 0;
}

static void
go_to_pass (OcSweepState *self, OcSweepPass pass)
{
  while (pass < OC_SWEEP_N_PASSES && !has_work (self, pass))
    pass++;
  self->next_pass = pass;
  self->sweep.finished = pass == OC_SWEEP_N_PASSES;
}

gboolean
oc_sweep_advance (OcSweep *sweep, OcJob *job)
{
  OcSweepState *self = (OcSweepState *) sweep;

  if (sweep->finished)
    return TRUE;
  if (!run_pass (self, job))
    return FALSE;

  go_to_pass (self, self->next_pass + 1);
  sweep->n_passes++;
  return TRUE;
}

gboolean
oc_sweep_finish (OcSweep *self, OcJob *job)
{
  while (!self->finished)
    if (!oc_sweep_advance (self, job))
      return FALSE;
  return TRUE;
}

gboolean
oc_sweep_is_classified (const OcSweep *self)
{
  return isnan (self->plan.transient)
         && ((const OcSweepState *) self)->next_pass > OC_SWEEP_PASS_FIRST_REFINEMENT;
}

gboolean
oc_sweep_move_window (OcSweep *sweep, OcRange window, OcJob *job)
{
  OcSweepState *self = (OcSweepState *) sweep;
  gsize n_cells = (gsize) sweep->plan.n_columns * sweep->plan.n_rows;
  g_autoptr (GPtrArray) drawn = g_ptr_array_new ();

  for (guint k = 0; k < sweep->n_tracks; k++)
    {
      if (k < sweep->plan.n_columns && sweep->tracks[k].n_points > 0)
        g_ptr_array_add (drawn, &sweep->tracks[k]);
      oc_sweep_track_wipe (&sweep->tracks[k], self);
    }
  if (sweep->other_density != NULL)
    memset (sweep->other_density, 0, n_cells * sizeof (guint32));
  oc_sweep_set_window (self, window);
  if (!oc_sweep_draw_classified (self, drawn, job) || !oc_sweep_draw_others (self, job))
    return FALSE;
  go_to_pass (self, MIN (self->next_pass, OC_SWEEP_PASS_DEEPER));
  return TRUE;
}
