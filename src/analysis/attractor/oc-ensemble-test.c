/* A chaotic transient ends at a steady rate, like a radioactive atom. So an ensemble of orbits on
 * the lanes shows its end as soon as one orbit would that ran OC_LANES times as long. */

#include "analysis/attractor/oc-ensemble-test-private.h"

#include "analysis/attractor/oc-classifier-private.h"
#include "analysis/attractor/oc-refinement-private.h"
#include "analysis/attractor/oc-saddle-passage-private.h"

#define LENGTH (1 << 16)
#define N_LEADING 3 /* to begin with */
#define DELAY_COST 4
#define LEAST_DELAYS 100
#define MAX_COST 32 /* of a stretch, if one of that length with one exponent costs 1 */

/* Lanes never affect each other, so a flow's members may be shared out among the cores. */
#define MOST_PARTS 4

typedef struct
{
  OcObserved members[OC_LANES];
  guint n_parts;
  OcClassifier classifier;
  OcClassifierWorkspace *workspaces[MOST_PARTS];
  gboolean has_begun;
  gboolean dropped[OC_LANES];
  guint tangent_cost;
  guint n_whole;       /* exponents, of which only the leading may be followed */
  gboolean needs_zero; /* an exponent, along the orbit of a flow that is not forced */
  double exponents[OC_MAX_VARIABLES];
  double errors[OC_MAX_VARIABLES];
  gboolean is_chaotic;
} Ensemble;

static void
ensemble_free (Ensemble *self)
{
  for (guint k = 0; k < OC_LANES; k++)
    oc_observed_clear (&self->members[k]);
  for (guint part = 0; part < self->n_parts; part++)
    oc_classifier_workspace_free (self->workspaces[part]);
  g_free (self);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Ensemble, ensemble_free)

/* Tangents line up over a whole past only in many delays. */
static gboolean
spans_few_delays (const Ensemble *self)
{
  return self->members[0].stretch.duration < LEAST_DELAYS * self->members[0].delay;
}

/* The members are the blocks of each mean. Vectors that have not quite lined up bias them all
 * alike, for which a nat is allowed. FALSE if a member has ended. */
static gboolean
average_spectrum (Ensemble *self, guint n)
{
  double growth[OC_LANES], durations[OC_LANES];

  for (guint i = 0; i < n; i++)
    {
      OcMean mean;

      for (guint k = 0; k < OC_LANES; k++)
        {
          if (self->members[k].stretch.exit != OC_EXIT_NONE)
            return FALSE;
          durations[k] = self->members[k].stretch.duration;
          growth[k] = oc_observation_get_growth (&self->members[k].stretch, i).value;
        }
      mean = oc_mean_of_blocks (growth, durations, OC_LANES);
      self->exponents[i] = mean.value;
      self->errors[i] =
          mean.error + (spans_few_delays (self) ? OC_REGULAR_GROWTH : 1) / durations[0];
    }

  self->is_chaotic = oc_rule_spectrum_is_chaotic (
      self->exponents, self->errors, n, self->members[0].stretch.duration, self->needs_zero);
  return TRUE;
}

/* Whether all the @n that are followed are positive, so that the 0 lies beyond them. */
static gboolean
falls_short (const Ensemble *self, guint n)
{
  return n < self->n_whole && !self->is_chaotic && self->exponents[n - 1] > self->errors[n - 1];
}

/* Neighbouring exponents part only once their vectors have lined up, which takes the longer the
 * nearer they are. So stretches double, as far as their cost allows, until the errors are slight
 * beside the largest; and further still if the spectrum is not yet that of chaos. */
static gboolean
wants_longer (Ensemble *self, guint n)
{
  double cost = 2.0 * self->members[0].length * MAX (self->n_whole * self->n_whole, MAX_COST / 2)
                / LENGTH * self->tangent_cost * (self->members[0].delay > 0 ? DELAY_COST : 1);
  gboolean is_sharp = n == self->n_whole;

  if (!average_spectrum (self, n) || falls_short (self, n))
    return FALSE;
  for (guint i = 0; i < n; i++)
    is_sharp &= !(self->errors[i] > OC_NEAR / 2 * MAX (self->exponents[0], -self->exponents[i]));
  if (spans_few_delays (self))
    return cost <= 4 * DELAY_COST * MAX_COST;
  return self->is_chaotic ? !is_sharp && cost <= MAX_COST : cost <= 4 * MAX_COST;
}

static void
make_workspaces (Ensemble *self, const OcProblem *problem, OcJob *job)
{
  self->classifier = (OcClassifier){ problem, { .min_length = G_MAXUINT }, .n_orbits = OC_LANES };
  self->n_parts = oc_model_has (problem->model, OC_DISCRETE_TIME)
                      ? 1
                      : 1U << g_bit_nth_msf (MIN (oc_job_get_n_threads (), MOST_PARTS), -1);
  for (guint part = 0; part < self->n_parts; part++)
    self->workspaces[part] = oc_classifier_workspace_new (&self->classifier, job);
}

static void
observe_part_cb (OcJob *job, guint part, guint worker, gpointer data)
{
  Ensemble *self = data;
  guint count = OC_LANES / self->n_parts;
  OcObserved *members[OC_LANES];

  for (guint k = 0; k < count; k++)
    members[k] = &self->members[part * count + k];
  (self->has_begun ? oc_observe_further : oc_observe) (self->workspaces[part], members, count);
}

/* They start along the orbit, and a little off it, so that they are independent samples. The
 * first few start where the rarest orbits go: just past a saddle. */
static gboolean
observe (Ensemble *self, const OcProblem *problem, const OcAttractor *chaos, const OcState *end,
         guint n_exponents, OcJob *job)
{
  OcClassifier one = { .problem = problem, .n_orbits = 1 };
  g_autoptr (OcClassifierWorkspace) leader_workspace = oc_classifier_workspace_new (&one, job);
  g_autoptr (GPtrArray) passages = oc_saddle_passages_find (problem, chaos, end, job);
  g_auto (OcObserved) leader = { 0 };
  /* All the exponents cost the square of what one does. */
  guint length = oc_length_shorten (oc_length_shorten (LENGTH, problem->model, 0), problem->model,
                                    LENGTH / MAX_COST);
  OcObserved *members = self->members;
  gboolean goes_on;

  /* A past makes each step dearer, and its tangents more so. */
  if (problem->model->delays != NULL)
    length /= n_exponents > OC_N_BLOCKS ? 2 * DELAY_COST : DELAY_COST;
  oc_observed_init_at (&leader, leader_workspace, chaos, end, 2 * length / OC_LANES);
  self->tangent_cost = oc_refinement_get_tangent_cost (problem->model);
  if (n_exponents > 0)
    length = MAX (length / self->tangent_cost, MIN (length, LENGTH / MAX_COST));
  self->needs_zero = !leader_workspace->is_map && !leader.timed;
  make_workspaces (self, problem, job);
  for (guint k = 0; k < OC_LANES; k++)
    {
      oc_observed_init_at (&members[k], self->workspaces[0], &leader.verdict, leader.end, length);
      members[k].n_exponents = n_exponents;
      for (guint i = 0; i < chaos->n_variables; i++)
        members[k].verdict.state[i] *= 1 - OC_RESOLVED * k / OC_LANES;
      if (k < passages->len)
        oc_linear_copy (chaos->n_variables, oc_state_get_variables (passages->pdata[k]),
                        members[k].verdict.state);

      if (!oc_observe (leader_workspace, (OcObserved *[]){ &leader }, 1))
        return FALSE;
    }

  goes_on = oc_job_for_each (job, self->n_parts, observe_part_cb, self);
  self->has_begun = TRUE;
  while (goes_on && n_exponents > 0 && wants_longer (self, n_exponents))
    {
      for (guint k = 0; k < OC_LANES; k++)
        members[k].length *= 2;
      goes_on = oc_job_for_each (job, self->n_parts, observe_part_cb, self);
    }
  return goes_on;
}

static void
prepare_cb (guint index, OcClassifierStart *start, gpointer data)
{
  start->from = oc_observed_get_state (&((Ensemble *) data)->members[index]);
}

/* A short run takes a pause in the chaos for a circle or torus, so those do not count. */
static void
report_cb (guint index, const OcAttractor *verdict, const OcState *end, gpointer data)
{
  gboolean repeats = verdict->outcome == OC_OUTCOME_FIXED_POINT
                     || verdict->outcome == OC_OUTCOME_CYCLE
                     || verdict->outcome == OC_OUTCOME_LIMIT_CYCLE;

  ((Ensemble *) data)->dropped[index] =
      repeats && !(verdict->flags & (OC_ATTRACTOR_UNSTABLE | OC_ATTRACTOR_NEUTRAL));
}

/* An orbit that settled late has still grown a great deal, so it is classified where it ended. */
static gboolean
find_dropped (Ensemble *self, const OcProblem *problem, const OcAttractor *chaos, OcJob *job)
{
  OcClassifier classifier = {
    .problem = problem,
    .budget = oc_refinement_plan (OC_REFINEMENT_FIRST, problem->model, NULL).budget,
    .n_orbits = OC_LANES,
    .prepare = prepare_cb,
    .report = report_cb,
    .data = self,
  };

  /* Only what repeats is sought, and for that a flow needs no tangents until it closes. */
  if (oc_model_has (problem->model, OC_CONTINUOUS_TIME))
    classifier.budget.min_length = G_MAXUINT;
  if (!oc_classifier_run (&classifier, job))
    return FALSE;

  for (guint k = 0; k < OC_LANES; k++)
    {
      const OcObservation *stretch = &self->members[k].stretch;
      double expected = chaos->lyapunov[0] * stretch->duration;

      self->dropped[k] |= stretch->exit != OC_EXIT_NONE
                          || (expected > OC_CERTAIN_GROWTH
                              && oc_observation_get_growth (stretch, 0).value <= OC_REGULAR_GROWTH);
    }
  return TRUE;
}

gboolean
oc_ensemble_test_chaos (const OcProblem *problem, OcAttractor *chaos, const OcState *end,
                        OcEnsembleSpectrum spectrum, OcJob *job)
{
  g_autoptr (Ensemble) ensemble = NULL;
  guint n = chaos->n_variables;
  gboolean delayed = problem->model->delays != NULL;
  guint n_whole = spectrum == OC_ENSEMBLE_NO_SPECTRUM ? 0
                  : delayed ? oc_count_delayed_exponents (problem, chaos, end, job)
                            : n;
  guint count = spectrum == OC_ENSEMBLE_LEADING ? MIN (n_whole, N_LEADING) : n_whole;

  for (;; count = MIN (2 * count, n_whole))
    {
      ensemble = g_new0 (Ensemble, 1);
      ensemble->n_whole = n_whole;
      if (!observe (ensemble, problem, chaos, end, count, job))
        return FALSE;
      if (!falls_short (ensemble, count))
        break;
      g_clear_pointer (&ensemble, ensemble_free);
    }
  if (!find_dropped (ensemble, problem, chaos, job))
    return FALSE;

  for (guint k = 0; k < OC_LANES; k++)
    {
      const OcObservation *stretch = &ensemble->members[k].stretch;

      if (ensemble->dropped[k])
        chaos->flags |= OC_ATTRACTOR_TRANSIENT;
      for (guint i = 0; i < chaos->n_variables && !ensemble->dropped[k]; i++)
        {
          oc_range_include (&chaos->extent[i], stretch->extent[i].min);
          oc_range_include (&chaos->extent[i], stretch->extent[i].max);
        }
    }

  if (count > 0 && !(chaos->flags & OC_ATTRACTOR_TRANSIENT))
    {
      guint needed = oc_spectrum_count_leading (ensemble->exponents, count);

      chaos->n_further = MAX (needed > 0 ? needed : count, n) - n;
      oc_linear_copy (count, ensemble->exponents, chaos->lyapunov);
      oc_linear_copy (count, ensemble->errors, chaos->lyapunov_error);
      chaos->outcome = ensemble->is_chaotic ? OC_OUTCOME_CHAOS : OC_OUTCOME_UNDECIDED;
    }
  return TRUE;
}
