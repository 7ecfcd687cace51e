/* Puts each stretch before the rules, and holds what the rules share. */

#include "analysis/attractor/oc-classifier-private.h"

/* A variable below this share of its largest size so far has no say in the orbit's shape. */
#define NEGLIGIBLE 1e-9

/* Chaos whose extent is still more than this many times the last stretch's is an escape. */
#define CHAOTIC_SWELL 1.5

#define MIN_PROBE_TURNS 3
#define TROUGH_SCALE 100

typedef gboolean (*Rule) (OcClassifierWorkspace *workspace, OcObserved *orbit);

static const Rule map_rules[] = {
  oc_classify_rest,   oc_classify_map_cycle,     oc_classify_spiral,
  oc_classify_growth, oc_classify_map_aperiodic, NULL,
};

static const Rule flow_rules[] = {
  oc_classify_flow_laps, oc_classify_rest, oc_classify_spiral,
  oc_classify_growth,    oc_classify_flow, NULL,
};

void
oc_observed_conclude (OcObserved *self, OcOutcome outcome)
{
  OcAttractor *verdict = &self->verdict;
  gboolean ended = oc_outcome_is_exit (outcome) || self->stretch.exit != OC_EXIT_NONE;

  self->decided = TRUE;
  verdict->outcome = outcome;
  if (self->n_leaps > 0 && (ended || outcome == OC_OUTCOME_UNDECIDED))
    verdict->time = NAN;
  if (outcome != OC_OUTCOME_UNDECIDED || ended)
    verdict->flags &= ~OC_ATTRACTOR_SPIRAL;
  if (outcome != OC_OUTCOME_LIMIT_CYCLE && outcome != OC_OUTCOME_CLOSED_ORBIT)
    {
      verdict->period = NAN;
      verdict->n_loops = 0;
    }

  for (guint i = 0; i < verdict->n_variables; i++)
    {
      verdict->extent[i] = ended ? OC_RANGE_UNSET : self->stretch.extent[i];
      verdict->lyapunov[i] = ended ? NAN : self->stretch.exponents[i];
    }
}

void
oc_observed_conclude_curve (OcObserved *self, OcOutcome outcome)
{
  double *spectrum = self->verdict.lyapunov;

  oc_observed_conclude (self, outcome);
  if (self->forcing == 0 && !(self->verdict.flags & OC_ATTRACTOR_UNSTABLE))
    oc_spectrum_fit_curve (self->verdict.n_variables, spectrum);
}

void
oc_observed_conclude_torus (OcObserved *self)
{
  oc_observed_conclude (self, OC_OUTCOME_TORUS);
  oc_spectrum_fit_torus (self->verdict.n_variables, self->forcing == 0 ? 2 : 0,
                         self->verdict.lyapunov);
}

void
oc_observed_lengthen (OcObserved *self, const OcClassifierWorkspace *workspace)
{
  if (self->length < workspace->classifier->budget.max_length)
    self->length *= 2;
  else
    oc_observed_conclude (self, OC_OUTCOME_UNDECIDED);
}

void
oc_observed_save (OcObserved *self)
{
  oc_state_free (self->checkpoint);
  self->checkpoint = oc_state_copy (oc_observed_get_state (self));
  self->checkpoint_length = self->length;
}

void
oc_observed_restore (OcObserved *self)
{
  oc_state_free (self->end);
  self->end = oc_state_copy (self->checkpoint);
  oc_linear_copy (self->verdict.n_variables, oc_state_get_variables (self->end),
                  self->verdict.state);
  self->verdict.time = oc_state_get_time (self->end);
  self->length = self->checkpoint_length;
  self->n_stretches = 0;
}

static gboolean
is_negligible (const OcObserved *self, guint variable)
{
  OcRange extent = self->stretch.extent[variable];
  double size = oc_extent_get_size (extent);

  return oc_range_span (extent) <= NEGLIGIBLE * size
         || (size <= NEGLIGIBLE * self->scale[variable]
             && size <= oc_extent_get_size (self->previous.extent[variable]));
}

/* The variable, of those that swing, that does so least often. */
static void
choose_probe (OcObserved *self)
{
  guint n = self->verdict.n_variables, present = self->probe;
  double fewest = INFINITY;

  /* The present one comes last, so that variables that do as well take turns. */
  for (guint k = 1; k <= n; k++)
    {
      guint i = (present + k) % n, turns = self->stretch.turns[i];
      double score = turns >= MIN_PROBE_TURNS ? turns : G_MAXINT / (1.0 + turns * turns);

      if (!is_negligible (self, i) && score + 1 < fewest)
        {
          fewest = score;
          self->probe = i;
        }
    }
}

gboolean
oc_observed_goes_straight (const OcObserved *self, guint variable)
{
  return fabs (self->verdict.state[variable] - self->stretch.first[variable])
         >= 0.9 * oc_range_span (self->stretch.extent[variable]);
}

double
oc_observed_get_yardstick (const OcObserved *self, guint variable, double value, double span)
{
  OcRange extent = self->stretch.extent[variable];
  gboolean dying =
      oc_extent_get_size (extent) < oc_extent_get_size (self->previous.extent[variable]) / 2;

  return extent.min > 0 && !dying ? MIN (span, TROUGH_SCALE * value) : span;
}

OcVariableSet
oc_observed_get_absent (const OcObserved *self)
{
  OcVariableSet absent = 0;

  for (guint i = 0; i < self->verdict.n_variables; i++)
    if (self->scale[i] == 0)
      absent |= 1U << i;
  return absent;
}

gboolean
oc_observed_is_steady (const OcObserved *self, double tolerance)
{
  for (guint i = 0; i < self->verdict.n_variables; i++)
    if (!is_negligible (self, i)
        && !oc_has_settled (self->previous.extent[i], self->stretch.extent[i],
                            (OcSettling){ .of_span = tolerance }))
      return FALSE;
  return TRUE;
}

gboolean
oc_observed_looks_chaotic (const OcObserved *self)
{
  if (!(oc_observation_get_growth (&self->stretch, 0) >= OC_CHAOTIC_GROWTH
        && oc_observation_get_growth (&self->previous, 0) >= OC_REGULAR_GROWTH))
    return FALSE;

  for (guint i = 0; i < self->verdict.n_variables; i++)
    if (!is_negligible (self, i)
        && oc_range_span (self->stretch.extent[i])
               > CHAOTIC_SWELL * oc_range_span (self->previous.extent[i]))
      return FALSE;
  return TRUE;
}

static void
classify_exit (OcObserved *orbit)
{
  if (orbit->just_leapt)
    {
      oc_observed_restore (orbit);
      orbit->leap_failed = TRUE;
      orbit->n_leaps--;
      return;
    }

  oc_observed_conclude (orbit, oc_outcome_from_exit (orbit->stretch.exit));
}

static void
take_up (OcClassifierWorkspace *workspace, OcObserved *orbit)
{
  const OcClassifier *classifier = workspace->classifier;

  for (guint k = 0; k < classifier->n_varied; k++)
    oc_system_set_parameter (workspace->system, classifier->varied[k], orbit->start.values[k]);

  for (guint i = 0; i < workspace->n_variables; i++)
    {
      double size = oc_extent_get_size (orbit->stretch.extent[i]);

      orbit->scale[i] = MAX (orbit->scale[i], size);
      workspace->system->scale[i] = orbit->scale[i] > 0 ? MAX (size, 1e-6 * orbit->scale[i]) : 1;
    }
}

static void
apply_rules (OcClassifierWorkspace *workspace, OcObserved *orbit)
{
  for (const Rule *rule = workspace->is_map ? map_rules : flow_rules; *rule != NULL; rule++)
    if ((*rule) (workspace, orbit))
      return;

  choose_probe (orbit);
  orbit->spiral = (OcSpiral){ 0 };
  oc_observed_lengthen (orbit, workspace);
}

void
oc_classify (OcClassifierWorkspace *workspace, OcObserved *orbit)
{
  gboolean ended = orbit->stretch.exit != OC_EXIT_NONE;

  if (oc_classify_trial (workspace, orbit))
    return;
  if (ended)
    classify_exit (orbit);
  orbit->just_leapt = FALSE;
  if (ended)
    return;

  take_up (workspace, orbit);
  if (orbit->n_stretches++ == 0)
    {
      orbit->n_exponents = workspace->is_map ? MIN (workspace->n_variables, 2) : 0;
      choose_probe (orbit);
      return;
    }

  apply_rules (workspace, orbit);
  orbit->candidate.fresh = FALSE;
  if (orbit->decided && workspace->is_map && (orbit->verdict.flags & OC_ATTRACTOR_UNSTABLE))
    oc_classify_map_perturb (workspace, orbit);
}
