/* A chaotic transient ends at a steady rate, like a radioactive atom. So an ensemble of orbits on
 * the lanes shows its end as soon as one orbit would that ran OC_LANES times as long. */

#include "analysis/attractor/oc-ensemble-test-private.h"

#include "analysis/attractor/oc-classifier-private.h"
#include "analysis/attractor/oc-refinement-private.h"

#define LENGTH (1 << 16)
#define LEAST_LENGTH 2048
#define OFFSET 1e-8 /* a share of the state, which chaos soon magnifies */
#define STAGGER 32  /* starts in the length of one stretch */

typedef struct
{
  OcObserved members[OC_LANES];
  gboolean dropped[OC_LANES];
} Ensemble;

static void
ensemble_free (Ensemble *self)
{
  for (guint k = 0; k < OC_LANES; k++)
    oc_observed_clear (&self->members[k]);
  g_free (self);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Ensemble, ensemble_free)

/* They start along the orbit, and a little off it, so that they are independent samples. */
static gboolean
observe (Ensemble *self, const OcProblem *problem, const OcAttractor *chaos, const OcState *end,
         guint n_exponents, OcJob *job)
{
  OcClassifier one = { .problem = problem, .n_orbits = 1 };
  OcClassifier many = { .problem = problem, .n_orbits = OC_LANES };
  g_autoptr (OcClassifierWorkspace) leader_workspace = oc_classifier_workspace_new (&one, job);
  g_autoptr (OcClassifierWorkspace) workspace = oc_classifier_workspace_new (&many, job);
  g_auto (OcObserved) leader = { 0 };
  /* All the exponents cost the square of what one does. */
  guint length = oc_length_shorten (oc_length_shorten (LENGTH, problem->model, 0), problem->model,
                                    LEAST_LENGTH);
  OcObserved *members[OC_LANES];

  oc_observed_init_at (&leader, leader_workspace, chaos, end, length / STAGGER);
  for (guint k = 0; k < OC_LANES; k++)
    {
      members[k] = &self->members[k];
      oc_observed_init_at (members[k], workspace, &leader.verdict, leader.end, length);
      members[k]->n_exponents = n_exponents;
      for (guint i = 0; i < chaos->n_variables; i++)
        members[k]->verdict.state[i] *= 1 - OFFSET * k;

      if (!oc_observe (leader_workspace, (OcObserved *[]){ &leader }, 1))
        return FALSE;
    }
  return oc_observe (workspace, members, OC_LANES);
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

  if (!oc_classifier_run (&classifier, job))
    return FALSE;

  for (guint k = 0; k < OC_LANES; k++)
    {
      const OcObservation *stretch = &self->members[k].stretch;
      double expected = chaos->lyapunov[0] * stretch->duration;

      self->dropped[k] |= stretch->exit != OC_EXIT_NONE
                          || (expected > OC_CHAOTIC_GROWTH * OC_REGULAR_GROWTH
                              && oc_observation_get_growth (stretch, 0) <= OC_REGULAR_GROWTH);
    }
  return TRUE;
}

gboolean
oc_ensemble_test_chaos (const OcProblem *problem, OcAttractor *chaos, const OcState *end,
                        gboolean spectrum, OcJob *job)
{
  g_autoptr (Ensemble) ensemble = g_new0 (Ensemble, 1);
  double growth[OC_MAX_VARIABLES] = { 0 }, duration = 0;

  if (!observe (ensemble, problem, chaos, end, spectrum ? chaos->n_variables : 0, job)
      || !find_dropped (ensemble, problem, chaos, job))
    return FALSE;

  for (guint k = 0; k < OC_LANES; k++)
    {
      const OcObservation *stretch = &ensemble->members[k].stretch;

      if (ensemble->dropped[k])
        {
          chaos->flags |= OC_ATTRACTOR_TRANSIENT;
          continue;
        }

      duration += stretch->duration;
      for (guint i = 0; i < chaos->n_variables; i++)
        {
          growth[i] += oc_observation_get_growth (stretch, i);
          oc_range_include (&chaos->extent[i], stretch->extent[i].min);
          oc_range_include (&chaos->extent[i], stretch->extent[i].max);
        }
    }

  for (guint i = 0; i < chaos->n_variables && spectrum && duration > 0; i++)
    chaos->lyapunov[i] = growth[i] / duration;
  return TRUE;
}
