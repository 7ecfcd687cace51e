/* The rules for a flow's orbits that keep moving. Each tangent vector costs as much as the orbit,
 * so they are carried only round a cycle that has been found, or once the orbit fails to repeat. */

#include "analysis/oc-orbit-private.h"

/* Growth in one period, in nats, below which a cycle is neutral. */
#define NEUTRAL_GROWTH 1e-3

#define TURNS_BEFORE_TANGENTS 6
#define CHAOS_TURNS 16
#define TORUS_EVENNESS 0.03
#define STEADY_ENOUGH 0.02

/* Two tell the outcomes apart. In three dimensions the third shows whether volume is kept. */
static guint
count_exponents (const OcOrbit *orbit)
{
  return orbit->verdict.n_variables <= 3 ? orbit->verdict.n_variables : 2;
}

void
oc_orbit_start_laps (OcOrbit *self, double period, guint n_loops)
{
  if (self->forcing > 0 && fabs (remainder (period, self->forcing)) < 0.01 * self->forcing)
    {
      n_loops = (guint) round (period / self->forcing);
      period = n_loops * self->forcing;
    }

  self->lap = self->verdict.period = period;
  self->verdict.n_loops = n_loops;
  self->n_exponents = count_exponents (self);
}

/* Undecided where the laps belie the returns. */
static OcOutcome
read_laps (const OcBench *bench, OcOrbit *orbit)
{
  const double *exponents = orbit->stretch.exponents;
  gboolean plane = oc_orbit_is_plane (orbit);
  double across = orbit->lap * exponents[0], volume = 0;

  if (orbit->forcing == 0 && bench->n_variables > 1)
    across += orbit->lap * exponents[1];
  for (guint i = 0; i < bench->n_variables; i++)
    volume += orbit->lap * exponents[i];

  if (orbit->stretch.duration < orbit->lap * (1 - 1e-6))
    return OC_OUTCOME_UNDECIDED;
  if (orbit->drawn_in)
    return OC_OUTCOME_LIMIT_CYCLE;

  /* Off the plane, vectors that turn in a complex eigenspace grow and shrink by turns. */
  if (across * orbit->stretch.duration / orbit->lap > (plane ? NEUTRAL_GROWTH : OC_REGULAR_GROWTH))
    {
      if (!orbit->closes || (plane && orbit->n_stretches < 6))
        return OC_OUTCOME_UNDECIDED;
      if (oc_orbit_get_absent (orbit) == 0 && !plane && !oc_orbit_is_steady (orbit, 1e-4))
        return OC_OUTCOME_UNDECIDED;
      orbit->verdict.flags |= OC_ATTRACTOR_UNSTABLE;
      return OC_OUTCOME_LIMIT_CYCLE;
    }

  if (fabs (across) > NEUTRAL_GROWTH && !(fabs (volume) <= NEUTRAL_GROWTH))
    return OC_OUTCOME_LIMIT_CYCLE;
  if (!orbit->closes)
    return across < 0 && plane ? OC_OUTCOME_LIMIT_CYCLE : OC_OUTCOME_UNDECIDED;
  orbit->verdict.flags |= OC_ATTRACTOR_NEUTRAL;
  return OC_OUTCOME_CLOSED_ORBIT;
}

gboolean
oc_judge_flow_laps (OcBench *bench, OcOrbit *orbit)
{
  OcOutcome outcome;

  if (orbit->lap == 0)
    return FALSE;

  outcome = read_laps (bench, orbit);
  if (outcome != OC_OUTCOME_UNDECIDED)
    {
      oc_orbit_conclude_curve (orbit, outcome);
      return TRUE;
    }

  orbit->lap = 0;
  orbit->drawn_in = FALSE;
  orbit->stretch = orbit->previous;
  orbit->n_exponents = isnan (orbit->stretch.exponents[0]) ? 0 : count_exponents (orbit);
  oc_orbit_lengthen (orbit, bench);
  return TRUE;
}

/* A slow spiral onto a limit cycle looks like a thin torus, but its maxima draw together. The end
 * of a doubling cascade has two zero exponents too, but its returns lie in clusters. */
static gboolean
looks_like_torus (const OcBench *bench, const OcOrbit *orbit)
{
  const OcStretch *stretch = &orbit->stretch;

  double growth = oc_stretch_get_growth (stretch, 0);

  if (orbit->forcing == 0
      && !(growth > -OC_REGULAR_GROWTH && oc_stretch_get_growth (stretch, 1) > -OC_CHAOTIC_GROWTH))
    return FALSE;

  for (guint i = 0; i < bench->n_variables; i++)
    if (fabs (stretch->spread[i] - orbit->previous.spread[i])
        > STEADY_ENOUGH * stretch->spread[i]
              + oc_patience_get_noise (&bench->survey->patience)
                    * MAX (oc_extent_get_size (stretch->extent[i]), 1e-3 * orbit->scale[i]))
      return FALSE;

  return growth <= OC_REGULAR_GROWTH && stretch->evenness >= TORUS_EVENNESS
         && oc_orbit_is_steady (orbit, STEADY_ENOUGH);
}

gboolean
oc_judge_flow (OcBench *bench, OcOrbit *orbit)
{
  const OcStretch *stretch = &orbit->stretch;
  guint turns = stretch->turns[orbit->probe];

  if (!isnan (stretch->period))
    {
      orbit->closes = stretch->gap == 0;
      oc_orbit_start_laps (orbit, stretch->period, stretch->n_loops);
      return TRUE;
    }

  /* In the plane there is nothing else (Poincaré and Bendixson). */
  if (oc_orbit_is_plane (orbit))
    return FALSE;

  if (turns >= TURNS_BEFORE_TANGENTS && 4 * orbit->length >= bench->survey->patience.min_length)
    orbit->n_exponents = count_exponents (orbit);
  if (orbit->length < bench->survey->patience.min_length)
    return FALSE;

  if (turns >= CHAOS_TURNS && oc_orbit_looks_chaotic (orbit))
    oc_orbit_conclude (orbit, OC_OUTCOME_CHAOS);
  else if (looks_like_torus (bench, orbit))
    oc_orbit_conclude (orbit, OC_OUTCOME_TORUS);
  return orbit->decided;
}
