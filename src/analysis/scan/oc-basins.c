#include "analysis/scan/oc-basins.h"

#include "analysis/attractor/oc-ensemble-test-private.h"
#include "analysis/scan/oc-progressive-grid-private.h"
#include "model/base/oc-error.h"

#include <glib/gi18n-lib.h>

/* Verdicts are held this many at a time, and matched in the order of their cells, so that the
 * threads have no say in which of them stands for an attractor. */
#define BATCH 8192

#define N_IDS (G_MAXUINT8 + 1)

typedef struct
{
  OcBasins basins;
  OcProblem problem;
  OcProgressiveGrid grid;
  double scale[OC_MAX_VARIABLES];
  GArray *found; /* OcFinding, in the order of discovery */
  guint8 *ids;   /* for each cell, an index into that */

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
  self->found = findings_new ();
  oc_problem_init_copy (&self->problem, problem);

  for (guint i = 0; i < problem->model->n_variables; i++)
    self->scale[i] = fabs (problem->start[i]);
  for (guint k = 0; k < n_axes; k++)
    self->scale[plan->variables[k]] = plan->logarithmic[k] ? 0 : oc_range_span (plan->ranges[k]);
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
  g_array_unref (self->found);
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

static OcAttractor *
get_found (const Basins *self, guint id)
{
  return &g_array_index (self->found, OcFinding, id).verdict;
}

/* What the orbits with no attractor have in common is the word alone. */
static OcAttractor
strip (const OcAttractor *verdict, OcOutcome outcome)
{
  OcAttractor bare = { .outcome = outcome, .n_variables = verdict->n_variables };

  bare.time = bare.period = bare.rotation = NAN;
  for (guint i = 0; i < bare.n_variables; i++)
    {
      bare.state[i] = bare.lyapunov[i] = NAN;
      bare.extent[i] = OC_RANGE_UNSET;
    }
  return bare;
}

static guint
find_match (const Basins *self, const OcAttractor *verdict)
{
  guint id = 0;

  while (id < self->found->len
         && !oc_attractor_matches (get_found (self, id), verdict, self->scale))
    id++;
  return id;
}

static guint8
identify (Basins *self, const OcFinding *finding)
{
  const OcAttractor *verdict = &finding->verdict;
  guint id = find_match (self, verdict);
  OcAttractor entry;

  if (id < self->found->len)
    {
      OcAttractor *known = get_found (self, id);

      for (guint i = 0; i < known->n_variables && known->outcome == OC_OUTCOME_CHAOS; i++)
        {
          oc_range_include (&known->extent[i], verdict->extent[i].min);
          oc_range_include (&known->extent[i], verdict->extent[i].max);
        }
      return id;
    }

  entry = oc_attractor_is_reached (verdict) ? *verdict : strip (verdict, verdict->outcome);
  if (oc_attractor_is_reached (verdict) && self->found->len >= OC_MAX_BASINS)
    entry = strip (verdict, OC_OUTCOME_UNDECIDED);

  id = find_match (self, &entry);
  if (id == self->found->len)
    g_array_append_vals (self->found, &(OcFinding){ entry, oc_state_copy (finding->end) }, 1);
  return id;
}

static gboolean
follow_starts (Basins *self, const GArray *due, OcBudget budget, OcJob *job)
{
  g_autoptr (GArray) findings = g_array_set_size (findings_new (), MIN (due->len, BATCH));
  OcClassifier classifier = {
    .problem = &self->problem,
    .budget = budget,
    .prepare = prepare_cb,
    .report = report_cb,
    .data = self,
  };

  self->findings = (OcFinding *) findings->data;
  for (guint first = 0; first < due->len; first += BATCH)
    {
      self->due = &g_array_index (due, guint, first);
      classifier.n_orbits = MIN (due->len - first, BATCH);
      if (!oc_classifier_run (&classifier, job))
        return FALSE;

      for (guint k = 0; k < classifier.n_orbits; k++)
        {
          self->grid.outcomes[self->due[k]] = self->findings[k].verdict.outcome;
          self->ids[self->due[k]] = identify (self, &self->findings[k]);
          if (!oc_job_continue (job))
            return FALSE;
        }
    }
  return TRUE;
}

static int
get_rank (const OcAttractor *verdict)
{
  if (oc_attractor_is_reached (verdict))
    return 0;
  return verdict->outcome == OC_OUTCOME_UNDECIDED ? OC_N_OUTCOMES : (int) verdict->outcome;
}

static int
compare_ids (gconstpointer a, gconstpointer b, gpointer data)
{
  const Basins *self = data;
  const OcAttractor *first = get_found (self, *(const guint8 *) a);
  const OcAttractor *second = get_found (self, *(const guint8 *) b);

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
    g_ptr_array_add (names, oc_attractor_dup_name (&self->basins[k].attractor, model, g_strdup));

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

/* Lists what the cells reach. Chaotic sets that have grown together become one. */
static void
publish (Basins *self)
{
  OcBasins *basins = &self->basins;
  guint8 owners[N_IDS], order[N_IDS], places[N_IDS] = { 0 };
  gsize counts[N_IDS], total = 0;

  clear_basins (basins);
  oc_progressive_grid_count (&self->grid, self->ids, counts);
  for (guint id = 0; id < self->found->len; id++)
    {
      guint match = find_match (self, get_found (self, id));

      total += counts[id];
      owners[id] = match < id ? owners[match] : id;
      counts[owners[id]] += owners[id] != id ? counts[id] : 0;
    }

  for (guint id = 0; id < self->found->len; id++)
    if (owners[id] == id && counts[id] > 0)
      order[basins->n_basins++] = id;
  g_qsort_with_data (order, (int) basins->n_basins, 1, compare_ids, self);

  basins->basins = g_new0 (OcBasin, basins->n_basins);
  for (guint k = 0; k < basins->n_basins; k++)
    {
      places[order[k]] = k;
      basins->basins[k].attractor = *get_found (self, order[k]);
      basins->basins[k].fraction = (double) counts[order[k]] / total;
    }
  name_basins (basins, self->problem.model);

  for (guint cell = 0; cell < basins->plan.size[0] * basins->plan.size[1]; cell++)
    basins->cells[cell] = places[owners[self->ids[cell]]];
}

/* The starts share their chaotic sets, so each set can afford the test that one verdict gets. */
static gboolean
try_chaos (Basins *self, OcJob *job)
{
  gsize counts[N_IDS];

  oc_progressive_grid_count (&self->grid, self->ids, counts);
  for (guint id = 0; id < self->found->len; id++)
    {
      OcAttractor tried = *get_found (self, id);

      if (tried.outcome != OC_OUTCOME_CHAOS || (tried.flags & OC_ATTRACTOR_NUDGED)
          || counts[id] == 0)
        continue;
      if (!oc_ensemble_test_chaos (&self->problem, &tried,
                                   g_array_index (self->found, OcFinding, id).end, FALSE, job))
        return FALSE;
      if (tried.flags & OC_ATTRACTOR_TRANSIENT)
        *get_found (self, id) = strip (&tried, OC_OUTCOME_UNDECIDED);
    }
  return TRUE;
}

gboolean
oc_basins_advance (OcBasins *basins, OcJob *job)
{
  Basins *self = (Basins *) basins;
  g_autoptr (GArray) due = NULL;
  OcBudget budget;

  if (basins->finished)
    return TRUE;

  due = oc_progressive_grid_begin_pass (&self->grid, self->problem.model, &budget);
  if (!follow_starts (self, due, budget, job))
    return FALSE;

  oc_progressive_grid_end_pass (&self->grid, self->problem.model, self->ids, 1);
  if (self->grid.finished && !try_chaos (self, job))
    return FALSE;

  publish (self);
  basins->stride = self->grid.stride;
  basins->finished = self->grid.finished;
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
