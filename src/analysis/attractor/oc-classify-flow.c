/* The rules for a flow's orbits that keep moving. Each tangent vector costs as much as the orbit,
 * so they are carried only round a cycle that has been found, or once the orbit fails to repeat. */

#include "analysis/attractor/oc-classifier-private.h"

/* Growth in one period, in nats, below which a cycle is neutral. */
#define NEUTRAL_GROWTH 1e-3
#define MOST_SLACK 0.05

#define SAME_PERIOD 1e-3
#define LASTING_PERIODS 64
#define TURNS_BEFORE_TANGENTS 6
#define CHAOS_TURNS 16
#define TORUS_EVENNESS 0.03
#define STEADY_ENOUGH 0.02

/* Two tell the outcomes apart. In three dimensions the third shows whether volume is kept. */
static guint
count_exponents (const OcObserved *orbit)
{
  return orbit->verdict.n_variables <= 3 ? orbit->verdict.n_variables : 2;
}

/* Whether @period is a multiple of the forcing's. */
static gboolean
keeps_time (const OcObserved *orbit, double period)
{
  return fabs (remainder (period, orbit->forcing)) < 0.01 * orbit->forcing;
}

void
oc_observed_start_laps (OcObserved *self, double period, guint n_loops)
{
  if (self->forcing > 0 && keeps_time (self, period))
    {
      n_loops = (guint) round (period / self->forcing);
      period = n_loops * self->forcing;
    }

  self->lap = self->verdict.period = period;
  self->verdict.n_loops = n_loops;
  self->n_exponents = count_exponents (self);
}

/* The rate at which neighbours leave the orbit, to the side of it. */
static double
get_rate_across (const OcObserved *orbit, const OcObservation *stretch)
{
  gboolean has_own_zero = orbit->forcing == 0 && orbit->verdict.n_variables > 1;

  return stretch->exponents[0] + (has_own_zero ? stretch->exponents[1] : 0);
}

/* Chaos passes close to unstable cycles, and lingers where one is about to be born, so a few
 * returns can seem to close in by chance. Then the laps stretch, or fail to close. */
static gboolean
returned_by_chance (const OcObserved *orbit)
{
  const OcObservation *laps = &orbit->stretch, *returns = &orbit->previous;
  gboolean laps_close =
      laps->gap == 0 && fabs (laps->period - orbit->lap) <= SAME_PERIOD * orbit->lap;
  gboolean lasted = returns->turns[orbit->probe] >= LASTING_PERIODS * orbit->verdict.n_loops;
  gboolean contracted = get_rate_across (orbit, returns) * returns->duration < -OC_REGULAR_GROWTH;
  gboolean sits = lasted && oc_observed_is_steady (orbit, STEADY_ENOUGH);

  /* Only a forcing that has no effect lets a cycle keep its own time. */
  if (orbit->forcing > 0 && !keeps_time (orbit, orbit->lap))
    return !(orbit->closes && laps_close);
  if (oc_observed_is_plane (orbit) || (contracted && (laps_close || lasted)))
    return FALSE;
  if (get_rate_across (orbit, laps) * orbit->lap > NEUTRAL_GROWTH)
    return !(laps_close && (sits || oc_observed_get_absent (orbit) != 0));
  return !laps_close && !(lasted && orbit->forcing == 0) && !orbit->drawn_in;
}

/* A lap that is a little too long or short changes the area of a family of populations' cycles by
 * as much as it changes the populations, which in a deep trough is much. */
static double
measure_slack (const OcObserved *orbit)
{
  double slack = 0;

  for (guint i = 0; i < orbit->verdict.n_variables; i++)
    if (orbit->stretch.extent[i].min > 0)
      slack += fabs (log (orbit->verdict.state[i] / orbit->stretch.first[i]));
  return MIN (slack, MOST_SLACK);
}

/* Undecided where the laps belie the returns. */
static OcOutcome
read_laps (const OcClassifierWorkspace *workspace, OcObserved *orbit)
{
  gboolean plane = oc_observed_is_plane (orbit), keeps_volume;
  double across = orbit->lap * get_rate_across (orbit, &orbit->stretch), volume = 0;

  for (guint i = 0; i < workspace->n_variables; i++)
    volume += orbit->lap * orbit->stretch.exponents[i];
  if (plane && orbit->closes && fabs (across) <= measure_slack (orbit) + NEUTRAL_GROWTH)
    across = 0;
  keeps_volume = fabs (volume) <= NEUTRAL_GROWTH;

  if (orbit->stretch.duration < orbit->lap * (1 - 1e-6) || returned_by_chance (orbit))
    return OC_OUTCOME_UNDECIDED;
  if (orbit->drawn_in)
    return OC_OUTCOME_LIMIT_CYCLE;

  /* Off the plane, vectors that turn in a complex eigenspace grow and shrink by turns. */
  if (across * orbit->stretch.duration / orbit->lap > (plane ? NEUTRAL_GROWTH : OC_REGULAR_GROWTH))
    {
      if (!orbit->closes || (plane && orbit->n_stretches < 6))
        return OC_OUTCOME_UNDECIDED;
      if (oc_observed_get_absent (orbit) == 0 && !plane && !oc_observed_is_steady (orbit, 1e-4))
        return OC_OUTCOME_UNDECIDED;
      orbit->verdict.flags |= OC_ATTRACTOR_UNSTABLE;
      return OC_OUTCOME_LIMIT_CYCLE;
    }

  if (fabs (across) > NEUTRAL_GROWTH && !keeps_volume)
    return OC_OUTCOME_LIMIT_CYCLE;
  if (!orbit->closes)
    return across < 0 && plane ? OC_OUTCOME_LIMIT_CYCLE : OC_OUTCOME_UNDECIDED;

  /* Those turns may also cancel by chance, but hardly twice. */
  if (!plane && !keeps_volume && orbit->n_neutral_laps++ == 0)
    return OC_OUTCOME_UNDECIDED;
  orbit->verdict.flags |= OC_ATTRACTOR_NEUTRAL;
  return OC_OUTCOME_CLOSED_ORBIT;
}

gboolean
oc_classify_flow_laps (OcClassifierWorkspace *workspace, OcObserved *orbit)
{
  OcOutcome outcome;

  if (orbit->lap == 0)
    return FALSE;

  outcome = read_laps (workspace, orbit);
  if (outcome != OC_OUTCOME_UNDECIDED)
    {
      oc_observed_conclude_curve (orbit, outcome);
      return TRUE;
    }

  orbit->lap = 0;
  orbit->drawn_in = FALSE;
  orbit->stretch = orbit->previous;
  orbit->n_exponents = oc_observed_is_plane (orbit) ? 0 : count_exponents (orbit);
  oc_observed_lengthen (orbit, workspace);
  return TRUE;
}

/* A slow spiral onto a limit cycle looks like a thin torus, but its maxima draw together. The end
 * of a doubling cascade has two zero exponents too, but its returns lie in clusters. */
static gboolean
looks_like_torus (const OcClassifierWorkspace *workspace, const OcObserved *orbit)
{
  const OcObservation *stretch = &orbit->stretch;
  double growth = oc_observation_get_growth (stretch, 0);

  if (orbit->forcing == 0
      && !(growth > -OC_REGULAR_GROWTH
           && oc_observation_get_growth (stretch, 1) > -OC_CHAOTIC_GROWTH))
    return FALSE;

  for (guint i = 0; i < workspace->n_variables; i++)
    if (fabs (stretch->spread[i] - orbit->previous.spread[i])
        > STEADY_ENOUGH * stretch->spread[i]
              + oc_budget_get_noise (&workspace->classifier->budget)
                    * MAX (oc_extent_get_size (stretch->extent[i]), 1e-3 * orbit->scale[i]))
      return FALSE;

  return growth <= OC_REGULAR_GROWTH && stretch->evenness >= TORUS_EVENNESS
         && oc_observed_is_steady (orbit, STEADY_ENOUGH);
}

gboolean
oc_classify_flow (OcClassifierWorkspace *workspace, OcObserved *orbit)
{
  const OcObservation *stretch = &orbit->stretch;
  guint turns = stretch->turns[orbit->probe];

  if (!isnan (stretch->period))
    {
      orbit->closes = stretch->gap == 0;
      oc_observed_start_laps (orbit, stretch->period, stretch->n_loops);
      return TRUE;
    }

  /* In the plane there is nothing else (Poincaré and Bendixson). */
  if (oc_observed_is_plane (orbit))
    return FALSE;

  if (turns >= TURNS_BEFORE_TANGENTS
      && 4 * orbit->length >= workspace->classifier->budget.min_length)
    orbit->n_exponents = count_exponents (orbit);
  if (orbit->length < workspace->classifier->budget.min_length)
    return FALSE;

  if (turns >= CHAOS_TURNS && !workspace->classifier->budget.doubts_chaos
      && oc_observed_looks_chaotic (orbit))
    oc_observed_conclude (orbit, OC_OUTCOME_CHAOS);
  else if (looks_like_torus (workspace, orbit))
    oc_observed_conclude_torus (orbit);
  return orbit->decided;
}
