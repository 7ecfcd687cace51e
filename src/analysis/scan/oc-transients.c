/* The life of a chaotic transient grows without bound towards its crisis (Grebogi, Ott and Yorke,
 * 1983). So wherever a cell's chaos ends late, that of the cells beyond it may end later still. */

#include "analysis/scan/oc-transients-private.h"

#include "analysis/attractor/oc-refinement-private.h"
#include "eval/vm/oc-faint.h"
#include "eval/vm/oc-program-private.h"

/* Steps of a plane map: of all the orbits of a round, and of one in the first round. */
#define ROUND_STEPS (1 << 27)
#define FIRST_STEPS (1 << 17)
#define LEAST_STEPS 4096
#define MAP_STEPS_PER_FLOW_STEP 4

#define FIRST_PART 1024

#define MOST_ROUNDS 6
#define LENGTHENING 4

/* In cells. It doubles after a round in which more than this share of the orbits settled. */
#define LINE_REACH 3
#define MOST_PLANE_REACH 8
#define MANY (1.0 / 8)

/* An edge of no more cells than this gets the full verdict. */
#define MOST_CERTIFIED 6
#define COARSE 64 /* cells a side */

#define CHUNK 8192 /* orbits whose states are held at a time */

guint64
oc_transients_afford (const OcModel *model, gsize n_orbits)
{
  guint64 n_steps = ROUND_STEPS / oc_refinement_get_cost (model) / MAX (n_orbits, OC_LANES);

  return (guint64) 1 << g_bit_nth_msf (MAX (n_steps, LEAST_STEPS), -1);
}

/* Following blindly */

typedef struct
{
  const OcClassifier *classifier;
  guint64 n_steps;
  guint first; /* of the chunk */
  guint count;
  guint n_lanes;        /* of a full block */
  OcState *ends[CHUNK]; /* NULL after an exit */
  guint open[CHUNK];
} Run;

/* A map's run is in parts of doubling length, so that a species is soon seen to be dying out. */
static void
run_blind (OcBatch *batch, const OcModel *model, guint64 n_steps, OcJob *job)
{
  guint64 part = oc_model_has (model, OC_DISCRETE_TIME) ? FIRST_PART : n_steps;

  for (guint64 done = 0; done < n_steps; done += part, part = done)
    {
      for (guint lane = 0; lane < batch->n_lanes; lane++)
        {
          double state[OC_MAX_VARIABLES];

          oc_batch_read (batch, lane, state);
          for (guint i = 0; i < model->n_variables; i++)
            batch->dying[lane] |= (guint32) (fabs (state[i]) < OC_FAINT_SIZE) << i;
        }
      oc_batch_run_all (batch, (OcRunSegment){ INFINITY, MIN (part, n_steps - done) }, NULL, job);
    }
}

static void
run_block_cb (OcJob *job, guint block, guint worker, gpointer data)
{
  Run *self = data;
  const OcClassifier *classifier = self->classifier;
  const OcModel *model = classifier->problem->model;
  g_autoptr (OcBatch) batch = oc_batch_new (classifier->problem, OC_TOLERANCE_PICTURE, FALSE);
  guint first = self->first + block * self->n_lanes;
  guint count = MIN (self->count - block * self->n_lanes, self->n_lanes);
  OcState **ends = self->ends + block * self->n_lanes;

  for (guint lane = 0; lane < count; lane++)
    {
      OcClassifierStart start = oc_classifier_get_start (classifier, first + lane);

      for (guint k = 0; k < classifier->n_varied; k++)
        oc_batch_set_parameter (batch, lane, classifier->varied[k], start.values[k]);
      ends[lane] = oc_classifier_start_dup_state (&start, model);
    }
  oc_batch_start (batch, ends, count);
  run_blind (batch, model, self->n_steps, job);

  for (guint lane = 0; lane < count; lane++)
    {
      OcAttractor verdict = oc_attractor_make_bare (model->n_variables, OC_OUTCOME_UNDECIDED, 0);
      OcLaneStatus status = oc_batch_read (batch, lane, verdict.state);

      oc_batch_save (batch, lane, ends[lane]);
      if (status.exit == OC_EXIT_NONE)
        continue;
      verdict.outcome = oc_outcome_from_exit (status.exit);
      verdict.time = status.time;
      classifier->report (first + lane, &verdict, ends[lane], classifier->data);
      g_clear_pointer (&ends[lane], oc_state_free);
    }
}

static void
prepare_open_cb (guint index, OcClassifierStart *start, gpointer data)
{
  const Run *self = data;

  *start = oc_classifier_get_start (self->classifier, self->first + self->open[index]);
  start->from = self->ends[self->open[index]];
}

static void
report_open_cb (guint index, const OcAttractor *verdict, const OcState *end, gpointer data)
{
  const Run *self = data;

  self->classifier->report (self->first + self->open[index], verdict, end, self->classifier->data);
}

/* A flow's batch costs as much as the vectors that it fills, so even a few orbits are shared out.
 */
static guint
choose_block_size (const OcModel *model, guint n_orbits)
{
  guint share = oc_lanes_round_up ((n_orbits - 1) / oc_job_get_n_threads () + 1);

  return oc_model_has (model, OC_DISCRETE_TIME) ? OC_LANES : MIN (share, OC_LANES);
}

gboolean
oc_transients_classify_after (const OcClassifier *classifier, guint64 n_steps, OcJob *job)
{
  g_autofree Run *self = g_new0 (Run, 1);
  OcClassifier open = *classifier;
  gboolean going = TRUE;

  self->classifier = classifier;
  self->n_steps = n_steps;
  open.prepare = prepare_open_cb;
  open.report = report_open_cb;
  open.data = self;

  for (; self->first < classifier->n_orbits && going; self->first += CHUNK)
    {
      self->count = MIN (classifier->n_orbits - self->first, CHUNK);
      self->n_lanes = choose_block_size (classifier->problem->model, self->count);
      going = oc_job_for_each (job, (self->count + self->n_lanes - 1) / self->n_lanes, run_block_cb,
                               self);

      open.n_orbits = 0;
      for (guint k = 0; k < self->count; k++)
        if (self->ends[k] != NULL)
          self->open[open.n_orbits++] = k;
      going = going && oc_classifier_run (&open, job);
      for (guint k = 0; k < self->count; k++)
        g_clear_pointer (&self->ends[k], oc_state_free);
    }
  return going;
}

/* The edge of chaos */

typedef struct
{
  const OcClassifier *cells;
  const OcModel *model;
  const guint *size;
  guint8 *outcomes;
  guint8 *survived; /* for each cell, the logarithm of the steps for which its chaos has lasted */
  const GArray *due;
  guint8 *unclear; /* for each that is due */
  gboolean hasty;  /* a short stretch may take weak chaos for a circle or torus */
  OcJob *job;
} Edge;

static GArray *
cells_new (void)
{
  return g_array_new (FALSE, FALSE, sizeof (guint));
}

/* The chaotic cells within @reach of any of @sources. */
static GArray *
list_chaos_near (const Edge *self, const GArray *sources, guint reach)
{
  guint width = self->size[0], height = self->size[1];
  g_autofree guint8 *near = g_malloc0 ((gsize) width * height);
  GArray *cells = cells_new ();

  for (guint k = 0; k < sources->len; k++)
    {
      guint source = g_array_index (sources, guint, k), row = source / width;
      guint left = MAX (source % width, reach) - reach;
      guint end = MIN (source % width + reach + 1, width);

      for (guint y = MAX (row, reach) - reach; y <= MIN (row + reach, height - 1); y++)
        memset (near + y * width + left, TRUE, end - left);
    }
  for (guint cell = 0; cell < width * height; cell++)
    if (near[cell] && self->outcomes[cell] == OC_OUTCOME_CHAOS)
      g_array_append_val (cells, cell);
  return cells;
}

static GArray *
list_edge (const Edge *self, guint reach)
{
  g_autoptr (GArray) others = cells_new ();

  for (guint cell = 0; cell < self->size[0] * self->size[1]; cell++)
    if (self->outcomes[cell] != OC_OUTCOME_CHAOS && self->outcomes[cell] != OC_OUTCOME_UNDECIDED)
      g_array_append_val (others, cell);
  return list_chaos_near (self, others, reach);
}

static void
overturn (const Edge *self, guint cell, const OcAttractor *verdict, const OcState *end)
{
  self->outcomes[cell] = verdict->outcome;
  self->cells->report (cell, verdict, end, self->cells->data);
}

static void
prepare_due_cb (guint index, OcClassifierStart *start, gpointer data)
{
  const Edge *self = data;

  *start = oc_classifier_get_start (self->cells, g_array_index (self->due, guint, index));
}

/* Chaos that rounding has put on an unstable point is chaos still. */
static void
report_due_cb (guint index, const OcAttractor *verdict, const OcState *end, gpointer data)
{
  const Edge *self = data;
  OcOutcome outcome = verdict->outcome;

  if (outcome == OC_OUTCOME_CHAOS || (verdict->flags & OC_ATTRACTOR_UNSTABLE))
    return;
  if (outcome == OC_OUTCOME_UNDECIDED
      || (self->hasty && (outcome == OC_OUTCOME_INVARIANT_CIRCLE || outcome == OC_OUTCOME_TORUS)))
    self->unclear[index] = TRUE;
  else
    overturn (self, g_array_index (self->due, guint, index), verdict, end);
}

/* Returns those of @due that are still unclear; NULL if cancelled. */
static GArray *
look_after (Edge *self, const GArray *due, guint64 n_steps, OcBudget budget)
{
  g_autofree guint8 *flags = g_malloc0 (due->len);
  g_autoptr (GArray) unclear = cells_new ();
  OcClassifier classifier = *self->cells;

  classifier.budget = budget;
  classifier.n_orbits = due->len;
  classifier.prepare = prepare_due_cb;
  classifier.report = report_due_cb;
  classifier.data = self;
  self->due = due;
  self->unclear = flags;
  if (!oc_transients_classify_after (&classifier, n_steps, self->job))
    return NULL;

  for (guint k = 0; k < due->len; k++)
    if (flags[k])
      g_array_append_val (unclear, g_array_index (due, guint, k));
  return g_steal_pointer (&unclear);
}

/* Returns those of @due whose chaos has ended after @n_steps; NULL if cancelled. */
static GArray *
run_round (Edge *self, const GArray *due, guint64 n_steps)
{
  g_autoptr (GArray) unclear = NULL;
  g_autoptr (GArray) left = NULL;
  gsize counts[OC_N_OUTCOMES] = { 0 };
  OcRefinementPlan second;
  GArray *ended;

  self->hasty = TRUE;
  unclear = look_after (self, due, n_steps,
                        oc_refinement_plan (OC_REFINEMENT_FIRST, self->model, NULL).budget);
  if (unclear == NULL)
    return NULL;

  self->hasty = FALSE;
  counts[OC_OUTCOME_CHAOS] = unclear->len;
  second = oc_refinement_plan (OC_REFINEMENT_SECOND, self->model, counts);
  if (!oc_refinement_plan_covers (&second, OC_OUTCOME_CHAOS))
    g_array_set_size (unclear, 0);
  left = look_after (self, unclear, n_steps, second.budget);
  if (left == NULL)
    return NULL;

  ended = cells_new ();
  for (guint k = 0; k < due->len; k++)
    {
      guint cell = g_array_index (due, guint, k);

      self->survived[cell] = g_bit_storage (n_steps);
      if (self->outcomes[cell] != OC_OUTCOME_CHAOS)
        g_array_append_val (ended, cell);
    }
  return ended;
}

static GArray *
list_untried (const Edge *self, const GArray *cells, guint64 n_steps)
{
  GArray *untried = cells_new ();

  for (guint k = 0; k < cells->len; k++)
    if (self->survived[g_array_index (cells, guint, k)] < g_bit_storage (n_steps))
      g_array_append_val (untried, g_array_index (cells, guint, k));
  return untried;
}

static guint64
count_first_steps (const OcModel *model)
{
  return FIRST_STEPS / (oc_model_has (model, OC_CONTINUOUS_TIME) ? MAP_STEPS_PER_FLOW_STEP : 1);
}

/* Whether it cannot afford even the first round in full. */
static gboolean
is_large (const OcModel *model)
{
  return oc_transients_afford (model, 1) < count_first_steps (model);
}

/* Returns the chaos that is still in doubt when the budget is spent; NULL if cancelled. */
static GArray *
run_rounds (Edge *self)
{
  gboolean is_line = MIN (self->size[0], self->size[1]) == 1;
  guint reach = is_line ? LINE_REACH : 1;
  g_autoptr (GArray) doubted = list_edge (self, reach);
  guint64 wanted = count_first_steps (self->model);

  /* The rounds of a short edge leave a core free, and its full verdicts follow. */
  if (doubted->len > 0 && is_large (self->model)
      && oc_model_has (self->model, OC_CONTINUOUS_TIME | OC_MEMORYLESS))
    oc_program_expect_orbits (self->cells->problem->program);

  for (guint round = 0; round < MOST_ROUNDS; round++)
    {
      guint64 n_steps = MIN (wanted, oc_transients_afford (self->model, doubted->len));
      g_autoptr (GArray) due = list_untried (self, doubted, n_steps);
      g_autoptr (GArray) ended = NULL;

      if (due->len == 0)
        break;
      if ((ended = run_round (self, due, n_steps)) == NULL)
        return NULL;

      if (ended->len > MANY * due->len && (is_line || reach < MOST_PLANE_REACH))
        reach *= 2;
      g_array_unref (doubted);
      doubted = list_chaos_near (self, ended, reach);
      wanted = LENGTHENING * n_steps;
    }
  return g_steal_pointer (&doubted);
}

static void
certify_cb (OcJob *job, guint index, guint worker, gpointer data)
{
  const Edge *self = data;
  guint cell = g_array_index (self->due, guint, index);
  OcClassifierStart start = oc_classifier_get_start (self->cells, cell);
  OcProblem problem = *self->cells->problem;
  g_auto (OcFinding) finding = { .end = oc_classifier_start_dup_state (&start, self->model) };

  for (guint k = 0; k < self->cells->n_varied; k++)
    problem.parameters[self->cells->varied[k]] = start.values[k];
  if (oc_finding_challenge_chaos (&problem, &finding, job)
      && finding.verdict.outcome != OC_OUTCOME_CHAOS)
    overturn (self, cell, &finding.verdict, finding.end);
}

static void
leave_undecided (const Edge *self, const GArray *cells)
{
  OcAttractor verdict = oc_attractor_make_bare (self->model->n_variables, OC_OUTCOME_UNDECIDED,
                                                OC_ATTRACTOR_TRANSIENT);

  for (guint k = 0; k < cells->len; k++)
    {
      OcClassifierStart start =
          oc_classifier_get_start (self->cells, g_array_index (cells, guint, k));
      g_autoptr (OcState) state = oc_classifier_start_dup_state (&start, self->model);

      overturn (self, g_array_index (cells, guint, k), &verdict, state);
    }
}

static gboolean
certify (Edge *self, const GArray *cells)
{
  if (cells->len > MOST_CERTIFIED)
    return TRUE;
  for (guint k = 0; k < cells->len; k++)
    self->survived[g_array_index (cells, guint, k)] = G_MAXUINT8;
  self->due = cells;
  return oc_job_for_each (self->job, cells->len, certify_cb, self);
}

/* With the edge, if there are few enough to be certified in one round. */
static GArray *
join_edge (const Edge *self, GArray *cells)
{
  g_autoptr (GArray) edge = list_edge (self, 1);
  g_autoptr (GArray) both =
      list_chaos_near (self, g_array_append_vals (edge, cells->data, cells->len), 0);
  g_autoptr (GArray) untried = list_untried (self, both, G_MAXUINT64);

  return g_array_ref (untried->len <= MOST_CERTIFIED ? untried : cells);
}

/* A large model's edge gets the full verdict with the @doubted cells, and where that ends the
 * chaos, so does the chaos beside it. */
static gboolean
certify_inwards (Edge *self, GArray *doubted)
{
  g_autoptr (GArray) near = g_array_ref (doubted);

  for (guint round = 0; round <= MOST_ROUNDS; round++)
    {
      g_autoptr (GArray) wanted = join_edge (self, near);
      g_autoptr (GArray) due = list_untried (self, wanted, G_MAXUINT64);
      g_autoptr (GArray) ended = cells_new ();

      if (!certify (self, due))
        return FALSE;
      for (guint k = 0; k < due->len; k++)
        if (self->outcomes[g_array_index (due, guint, k)] != OC_OUTCOME_CHAOS)
          g_array_append_val (ended, g_array_index (due, guint, k));
      g_array_unref (near);
      near = list_chaos_near (self, ended, 1);
    }
  return TRUE;
}

gboolean
oc_transients_weed (const OcClassifier *cells, const guint size[2], guint8 *outcomes, OcJob *job)
{
  g_autofree guint8 *survived = g_malloc0 ((gsize) size[0] * size[1]);
  Edge self = { cells, cells->problem->model, size, outcomes, survived, .job = job };
  g_autoptr (GArray) doubted = run_rounds (&self);
  g_autoptr (GArray) edge = NULL;

  if (doubted == NULL)
    return FALSE;
  if (doubted->len > MOST_CERTIFIED)
    {
      leave_undecided (&self, doubted);
      return TRUE;
    }

  if (is_large (self.model))
    return certify_inwards (&self, doubted);

  /* On a coarse grid, the next cell may be the only one whose transient is long. */
  edge = doubted->len == 0 && MAX (size[0], size[1]) <= COARSE ? list_edge (&self, 1)
                                                               : g_array_ref (doubted);
  return certify (&self, edge);
}
