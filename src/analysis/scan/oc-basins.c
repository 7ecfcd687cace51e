#include "analysis/scan/oc-basins.h"

#include "analysis/scan/oc-attractor-list-private.h"
#include "analysis/scan/oc-progressive-grid-private.h"
#include "analysis/scan/oc-resolution.h"
#include "analysis/scan/oc-transients-private.h"
#include "eval/runtime/oc-job-stage.h"
#include "model/base/oc-error.h"
#include "model/language/oc-lags.h"

#include <glib/gi18n-lib.h>

/* Verdicts are held this many at a time, and matched in the order of their cells, so that the
 * threads have no say in which of them stands for an attractor. */
#define BATCH 8192

#define N_IDS (G_MAXUINT8 + 1)

#define N_PIONEERS 8
#define TELLING_STRIDE 4

#define N_SCOUTS 5
#define SCOUT_STEPS 16

typedef struct
{
  OcBasins basins;
  OcProblem problem;
  OcProgressiveGrid grid;
  double scale[OC_MAX_VARIABLES];
  OcAttractorList *found;
  guint8 *ids; /* for each cell, its place in that */
  gboolean has_pioneered;
  OcToil toil; /* of the last orbits that were followed */

  const guint *due; /* the cells of the batch in hand */
  OcFinding *findings;
} Basins;

static GArray *
findings_new (void)
{
  GArray *findings = g_array_new (FALSE, TRUE, sizeof (OcFinding));

  g_array_set_clear_func (findings, (GDestroyNotify) oc_finding_clear);
  return findings;
}

/* A variable that starts at 0, as a velocity does, has the size that it soon takes. */
static double
scout_size (const Basins *self, guint variable)
{
  g_autoptr (OcOrbit) orbit = oc_orbit_new (&self->problem, OC_TOLERANCE_PICTURE);
  guint n_cells = self->grid.size[0] * self->grid.size[1];
  double least = INFINITY;

  for (guint k = 1; k <= N_SCOUTS; k++)
    {
      double start[OC_MAX_VARIABLES], size = 0;

      oc_basins_get_start (&self->basins, (guint) (fmod (k * G_SQRT2, 1) * n_cells), start);
      oc_orbit_start (orbit, self->problem.model->start_time, start);
      while (orbit->n_steps < SCOUT_STEPS && oc_orbit_step (orbit, INFINITY))
        size = fmax (size, fabs (orbit->variables[variable]));
      least = size > 0 ? fmin (least, size) : least;
    }
  return isfinite (least) ? least : 0;
}

OcBasins *
oc_basins_new (const OcProblem *problem, const OcBasinsPlan *plan, GError **error)
{
  guint n_axes = plan->size[1] > 1 ? 2 : 1;
  Basins *self;
  OcProgressiveGrid grid;

  if (n_axes == 2 && plan->variables[0] == plan->variables[1])
    {
      g_set_error (error, OC_ERROR, OC_ERROR_INPUT,
                   _ ("A plane of starts needs two different variables, but both are “%s”."),
                   problem->model->variables[plan->variables[0]].name);
      return NULL;
    }
  if (!oc_progressive_grid_init (&grid, plan->size, error))
    return NULL;

  self = g_new0 (Basins, 1);
  self->basins.plan = *plan;
  self->basins.cells = g_malloc0 (plan->size[0] * plan->size[1]);
  self->ids = g_malloc0 (plan->size[0] * plan->size[1]);
  self->grid = grid;
  oc_problem_init_copy (&self->problem, problem);

  for (guint i = 0; i < problem->model->n_variables; i++)
    self->scale[i] = fabs (problem->start[i]);
  for (guint k = 0; k < n_axes; k++)
    self->scale[plan->variables[k]] =
        plan->logarithmic[k] ? plan->ranges[k].min : oc_range_span (plan->ranges[k]);
  for (guint i = 0; i < problem->model->n_variables; i++)
    if (self->scale[i] == 0)
      self->scale[i] = scout_size (self, i);
  self->found = oc_attractor_list_new (&self->problem, self->scale);
  return &self->basins;
}

static void
clear_basins (OcBasins *self)
{
  for (guint k = 0; k < self->n_basins; k++)
    g_free (self->basins[k].name);
  g_clear_pointer (&self->basins, g_free);
  self->n_basins = 0;
}

void
oc_basins_free (OcBasins *basins)
{
  Basins *self = (Basins *) basins;

  clear_basins (basins);
  oc_problem_clear (&self->problem);
  oc_progressive_grid_clear (&self->grid);
  oc_attractor_list_free (self->found);
  g_free (self->ids);
  g_free (basins->cells);
  g_free (self);
}

void
oc_basins_get_start (const OcBasins *basins, guint cell, double *out_state)
{
  const OcProblem *problem = &((const Basins *) basins)->problem;
  const OcBasinsPlan *plan = &basins->plan;
  guint place[2] = { cell % plan->size[0], cell / plan->size[0] };

  oc_linear_copy (problem->model->n_variables, problem->start, out_state);
  for (guint k = 0; k < (plan->size[1] > 1 ? 2 : 1); k++)
    out_state[plan->variables[k]] =
        oc_range_sample (plan->ranges[k], place[k], plan->size[k], plan->logarithmic[k]);
  oc_model_fill_lags (problem->model, out_state);
}

static void
prepare_cb (guint index, OcClassifierStart *start, gpointer data)
{
  const Basins *self = data;

  oc_basins_get_start (&self->basins, self->due[index], start->state);
}

static void
report_cb (guint index, const OcAttractor *verdict, const OcState *end, gpointer data)
{
  oc_finding_set (&((Basins *) data)->findings[index], verdict, end);
}

static void
note_start (const Basins *self, guint cell)
{
  const OcBasinsPlan *plan = &self->basins.plan;
  double start[OC_MAX_VARIABLES];

  oc_basins_get_start (&self->basins, cell, start);
  if (start[plan->variables[0]] != 0 && (plan->size[1] == 1 || start[plan->variables[1]] != 0))
    oc_attractor_list_note_inner_start (self->found, self->ids[cell], start);
}

/* Each orbit first takes @n_blind steps unobserved. */
static gboolean
follow_starts (Basins *self, const GArray *due, guint64 n_blind, OcBudget budget, OcJob *job)
{
  g_autoptr (GArray) findings = g_array_set_size (findings_new (), MIN (due->len, BATCH));
  OcClassifier classifier = {
    .problem = &self->problem,
    .budget = budget,
    .prepare = prepare_cb,
    .report = report_cb,
    .data = self,
    .toil = &self->toil,
  };
  guint8 ids[BATCH];

  classifier.budget.spares_tangents = TRUE;
  self->toil = (OcToil){ 0 };
  self->findings = (OcFinding *) findings->data;
  for (guint first = 0; first < due->len; first += BATCH)
    {
      OC_JOB_STAGE (job, MIN ((double) BATCH / (due->len - first), 1));
      g_autoptr (GPtrArray) captors = oc_attractor_list_dup_captors (self->found, job);

      classifier.captors = captors;
      self->due = &g_array_index (due, guint, first);
      classifier.n_orbits = MIN (due->len - first, BATCH);
      if (!(n_blind > 0 ? oc_transients_classify_after (&classifier, n_blind, job)
                        : oc_classifier_run (&classifier, job))
          || !oc_attractor_list_identify (self->found, self->findings, classifier.n_orbits,
                                          classifier.budget, ids, job))
        return FALSE;

      for (guint k = 0; k < classifier.n_orbits; k++)
        {
          self->grid.outcomes[self->due[k]] = self->findings[k].verdict.outcome;
          self->ids[self->due[k]] = ids[k];
          note_start (self, self->due[k]);
        }
    }
  return TRUE;
}

static int
get_rank (const OcAttractor *verdict)
{
  if (oc_attractor_is_reached (verdict))
    return 0;
  if (verdict->outcome != OC_OUTCOME_UNDECIDED)
    return (int) verdict->outcome;
  return OC_N_OUTCOMES + !(verdict->flags & OC_ATTRACTOR_UNSTABLE);
}

static int
compare_ids (gconstpointer a, gconstpointer b, gpointer data)
{
  const Basins *self = data;
  const OcAttractor *first = oc_attractor_list_get (self->found, *(const guint8 *) a);
  const OcAttractor *second = oc_attractor_list_get (self->found, *(const guint8 *) b);

  if (!oc_attractor_is_reached (first) || !oc_attractor_is_reached (second))
    return get_rank (first) - get_rank (second);

  for (guint i = 0; i < first->n_variables; i++)
    {
      double lead =
          oc_range_at (first->extent[i], 0.5, FALSE) - oc_range_at (second->extent[i], 0.5, FALSE);

      if (fabs (lead) > 1e-3 * self->scale[i])
        return lead < 0 ? -1 : 1;
    }
  return 0;
}

char *
oc_basin_dup_name (const OcBasin *self, const OcModel *model, OcSymbolFunc write_symbol)
{
  g_autofree char *name = oc_attractor_dup_name (&self->attractor, model, write_symbol);

  if (self->attractor.outcome == OC_OUTCOME_UNDECIDED
      && (self->attractor.flags & OC_ATTRACTOR_UNSTABLE))
    return g_strdup (_ ("Undecided (ends on an unstable orbit)"));
  if (self->number == 0)
    return g_steal_pointer (&name);
  /* Translators: a kind of attractor, and which of several such it is. */
  return g_strdup_printf (_ ("%s, no. %u"), name, self->number);
}

/* Attractors of one kind are told apart by a number. */
static void
name_basins (OcBasins *self, const OcModel *model)
{
  g_autoptr (GPtrArray) names = g_ptr_array_new_with_free_func (g_free);

  for (guint k = 0; k < self->n_basins; k++)
    g_ptr_array_add (names, oc_basin_dup_name (&self->basins[k], model, g_strdup));

  for (guint k = 0; k < self->n_basins; k++)
    {
      OcBasin *basin = &self->basins[k];
      guint n_alike = 0, number = 0;

      for (guint other = 0; other < self->n_basins; other++)
        if (g_str_equal (names->pdata[other], names->pdata[k]))
          {
            n_alike++;
            number += other <= k;
          }

      basin->number = n_alike > 1 ? number : 0;
      basin->name = oc_basin_dup_name (basin, model, g_strdup);
    }
}

/* Lists what the cells reach. */
static void
publish (Basins *self)
{
  OcBasins *basins = &self->basins;
  guint8 owners[N_IDS], order[N_IDS], places[N_IDS] = { 0 };
  gsize own_counts[N_IDS], counts[N_IDS] = { 0 }, total = 0;

  clear_basins (basins);
  oc_progressive_grid_count (&self->grid, self->ids, own_counts);
  for (guint id = 0; id < oc_attractor_list_get_size (self->found); id++)
    {
      owners[id] = oc_attractor_list_resolve (self->found, id);
      counts[owners[id]] += own_counts[id];
      total += own_counts[id];
    }

  for (guint id = 0; id < N_IDS; id++)
    if (counts[id] > 0)
      order[basins->n_basins++] = id;
  g_qsort_with_data (order, (int) basins->n_basins, 1, compare_ids, self);

  basins->basins = g_new0 (OcBasin, basins->n_basins);
  for (guint k = 0; k < basins->n_basins; k++)
    {
      places[order[k]] = k;
      basins->basins[k].attractor = *oc_attractor_list_get (self->found, order[k]);
      basins->basins[k].fraction = (double) counts[order[k]] / total;
    }
  name_basins (basins, self->problem.model);

  for (guint cell = 0; cell < basins->plan.size[0] * basins->plan.size[1]; cell++)
    basins->cells[cell] = places[owners[self->ids[cell]]];
}

static gboolean
certify (Basins *self, OcJob *job)
{
  gsize counts[N_IDS];

  oc_progressive_grid_count (&self->grid, self->ids, counts);
  return oc_attractor_list_certify (self->found, counts, job);
}

/* The starts that may only have been on a transient are followed for as long as can be afforded. */
static gboolean
run_last_pass (Basins *self, OcJob *job)
{
  const OcModel *model = self->problem.model;
  g_autoptr (GArray) due = g_array_new (FALSE, FALSE, sizeof (guint));
  gboolean in_doubt[N_IDS];

  if (!certify (self, job))
    return FALSE;
  for (guint id = 0; id < oc_attractor_list_get_size (self->found); id++)
    in_doubt[id] = oc_attractor_list_is_in_doubt (self->found, id);
  for (guint cell = 0; cell < self->grid.size[0] * self->grid.size[1]; cell++)
    if (in_doubt[self->ids[cell]])
      g_array_append_val (due, cell);

  self->basins.finished = TRUE;
  return follow_starts (self, due, oc_transients_afford (model, due->len),
                        oc_refinement_plan (OC_REFINEMENT_FIRST, model, NULL).budget, job)
         && certify (self, job);
}

/* A torus or weak chaos takes longer to prove than a first pass allows. So a few of the undecided
 * go ahead, and what they find may capture the rest. */
static gboolean
send_pioneers (Basins *self, OcJob *job)
{
  const OcModel *model = self->problem.model;
  const OcProgressiveGrid *grid = &self->grid;
  g_autoptr (GArray) due = g_array_new (FALSE, FALSE, sizeof (guint));
  gsize counts[OC_N_OUTCOMES] = { [OC_OUTCOME_UNDECIDED] = N_PIONEERS };
  guint *cells;
  OC_JOB_STAGE (job, oc_progressive_grid_get_share (grid) / N_PIONEERS);

  if (self->has_pioneered || grid->stride <= 1 || !oc_refinement_is_roomy_flow (model)
      || !oc_model_has (model, OC_MEMORYLESS))
    return TRUE;
  self->has_pioneered = TRUE;
  for (guint row = 0; row < grid->size[1]; row += grid->stride)
    for (guint cell = row * grid->size[0]; cell < (row + 1) * grid->size[0]; cell += grid->stride)
      if (grid->outcomes[cell] == OC_OUTCOME_UNDECIDED)
        g_array_append_val (due, cell);
  if (due->len < N_PIONEERS)
    return TRUE;

  cells = (guint *) due->data;
  for (guint k = 0; k < N_PIONEERS; k++)
    cells[k] = cells[(2 * k + 1) * due->len / (2 * N_PIONEERS)];
  return follow_starts (self, g_array_set_size (due, N_PIONEERS), 0,
                        oc_refinement_plan (OC_REFINEMENT_SECOND, model, counts).budget, job);
}

static gboolean
run_grid_pass (Basins *self, OcJob *job)
{
  OcBudget budget;
  g_autoptr (GArray) due =
      oc_progressive_grid_begin_pass (&self->grid, self->problem.model, &budget);
  OC_JOB_STAGE (job, oc_progressive_grid_get_share (&self->grid));

  if (!follow_starts (self, due, 0, budget, job))
    return FALSE;
  oc_progressive_grid_end_pass (&self->grid, self->problem.model, self->ids, 1);
  self->basins.stride = self->grid.stride;
  return TRUE;
}

/* A coarse pass shows what the whole grid would cost. The attractors that it found are kept. */
static void
coarsen_if_dear (Basins *self)
{
  OcBasinsPlan *plan = &self->basins.plan;
  guint divisor =
      oc_resolution_choose_divisor (&self->problem, plan->size[0] * plan->size[1], &self->toil);

  plan->may_coarsen = FALSE;
  if (divisor == 1)
    return;
  plan->size[0] /= divisor;
  plan->size[1] /= divisor;
  oc_progressive_grid_clear (&self->grid);
  oc_progressive_grid_init (&self->grid, plan->size, NULL);
}

gboolean
oc_basins_advance (OcBasins *basins, OcJob *job)
{
  Basins *self = (Basins *) basins;

  if (basins->finished)
    return TRUE;
  if (basins->plan.may_coarsen && self->grid.stride == TELLING_STRIDE)
    coarsen_if_dear (self);
  if (!(self->grid.finished ? run_last_pass (self, job)
                            : send_pioneers (self, job) && run_grid_pass (self, job)))
    return FALSE;
  publish (self);
  return TRUE;
}

gboolean
oc_basins_finish (OcBasins *self, OcJob *job)
{
  while (!self->finished)
    if (!oc_basins_advance (self, job))
      return FALSE;
  return TRUE;
}
