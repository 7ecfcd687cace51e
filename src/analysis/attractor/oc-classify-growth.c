/* The rules for orbits that grow without bound, but too slowly to overflow.
 *
 * A steady rise alone proves nothing: it may be a rare species invading, or the start of a slow
 * approach. So the rising variables are put on trial. They are sent a hundred times further out,
 * again and again, and have diverged only if they keep rising at every size. */

#include "analysis/attractor/oc-classifier-private.h"

#define RISES_NEEDED 3
#define FAST_RISE 1e4 /* in one stretch: it will soon overflow, at a time that can be reported */
#define QUICKENING 1.2
#define STILL 1e-9
#define ANSWER 2 /* the factor by which another variable rises in a stretch */
#define TRIAL_FACTOR 100
#define TRIAL_END 1e20 /* times the size of the start, or of 1 if that is more */

/* A swing that widens in proportion to the time, as in resonance, doubles with each stretch. */
#define SWELL 1.8
#define SWELLS_NEEDED 5
#define SWOLLEN 100 /* times the size of the start */

void
oc_observed_conclude_unbounded (OcObserved *self)
{
  oc_observed_conclude (self, OC_OUTCOME_DIVERGED);
  self->verdict.time = NAN;
}

static gboolean
goes_outwards (const OcObserved *orbit, guint variable)
{
  return oc_observed_goes_straight (orbit, variable)
         && fabs (orbit->verdict.state[variable]) >= fabs (orbit->stretch.first[variable]);
}

static void
send_outwards (OcObserved *orbit)
{
  for (guint i = 0; i < orbit->verdict.n_variables; i++)
    if (oc_variable_set_has (orbit->on_trial, i))
      orbit->verdict.state[i] *= TRIAL_FACTOR;
}

/* A rare predator needs time to answer its prey's rise, and the trial gives it little. */
static gboolean
is_answered (const OcObserved *orbit)
{
  for (guint i = 0; i < orbit->verdict.n_variables; i++)
    if (!oc_variable_set_has (orbit->on_trial, i) && goes_outwards (orbit, i)
        && fabs (orbit->verdict.state[i]) > ANSWER * fabs (orbit->stretch.first[i]))
      return TRUE;
  return FALSE;
}

gboolean
oc_classify_trial (OcClassifierWorkspace *workspace, OcObserved *orbit)
{
  double end = TRIAL_END * MAX (oc_linear_largest (workspace->n_variables, orbit->start.state), 1);
  gboolean rises = orbit->stretch.exit == OC_EXIT_NONE, far_enough = FALSE;

  if (orbit->on_trial == 0)
    return FALSE;

  for (guint i = 0; i < workspace->n_variables; i++)
    if (oc_variable_set_has (orbit->on_trial, i))
      {
        rises &= goes_outwards (orbit, i)
                 && fabs (orbit->stretch.first[i])
                        >= TRIAL_FACTOR / 2.0 * oc_extent_get_size (orbit->previous.extent[i]);
        far_enough |= fabs (orbit->verdict.state[i]) >= end;
      }

  if (!rises || (far_enough && is_answered (orbit)))
    {
      oc_observed_restore (orbit);
      orbit->on_trial = 0;
      orbit->trial_failed = TRUE;
    }
  else if (far_enough)
    oc_observed_conclude_unbounded (orbit);
  else
    send_outwards (orbit);
  return TRUE;
}

/* None while any other variable is still on the move: it may be what feeds the rise. */
static OcVariableSet
find_rising (const OcObserved *orbit)
{
  OcVariableSet rising = 0;

  for (guint i = 0; i < orbit->verdict.n_variables; i++)
    {
      OcRange now = orbit->stretch.extent[i], before = orbit->previous.extent[i];

      if (goes_outwards (orbit, i)
          && oc_extent_get_size (now) < FAST_RISE * oc_extent_get_size (before)
          && oc_range_span (now) > 0.9 * oc_range_span (before)
          && oc_extent_get_size (now) - oc_extent_get_size (before) > 0.9 * oc_range_span (now))
        rising |= 1U << i;
      else if (oc_range_span (now)
               > QUICKENING * oc_range_span (before) + STILL * oc_extent_get_size (now))
        return 0;
    }
  return rising;
}

static gboolean
has_swollen (const OcClassifierWorkspace *workspace, OcObserved *orbit)
{
  const OcBudget *budget = &workspace->classifier->budget;
  double now = 0, before = 0;

  for (guint i = 0; i < workspace->n_variables; i++)
    {
      now = MAX (now, oc_extent_get_size (orbit->stretch.extent[i]));
      before = MAX (before, oc_extent_get_size (orbit->previous.extent[i]));
    }

  orbit->n_swells = now > SWELL * before ? orbit->n_swells + 1 : 0;
  return budget->last && orbit->length >= budget->max_length && !orbit->trial_failed
         && orbit->n_swells >= SWELLS_NEEDED
         && now > SWOLLEN * oc_linear_largest (workspace->n_variables, orbit->start.state);
}

gboolean
oc_classify_growth (OcClassifierWorkspace *workspace, OcObserved *orbit)
{
  OcVariableSet rising = find_rising (orbit);

  /* Ever shorter steps are a blow-up, whose time the integrator will find. */
  if (orbit->stretch.duration < orbit->previous.duration / 2)
    rising = 0;

  orbit->n_rises = rising != 0 ? orbit->n_rises + 1 : 0;
  if (orbit->n_rises >= RISES_NEEDED && !orbit->trial_failed)
    {
      oc_observed_save (orbit);
      orbit->on_trial = rising;
      orbit->length = OC_FIRST_LENGTH;
      send_outwards (orbit);
      return TRUE;
    }

  if (!has_swollen (workspace, orbit))
    return FALSE;
  oc_observed_conclude_unbounded (orbit);
  return TRUE;
}
