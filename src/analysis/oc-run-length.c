/* Run lengths that make a good picture. These are rules of thumb for the eye, and no verdict rests
 * on them. Lengths are 1, 2 or 5 times a power of ten, so that a time axis seldom moves while a
 * slider does. */

#include "analysis/oc-run-length-private.h"

/* Shares of all that a variable covers. */
#define NEAR_ENOUGH 0.01
#define FILLED_ENOUGH 0.05
#define REPEATS_WITHIN 1e-4

#define SHORTEST_MAP_RUN 50
#define APERIODIC_MAP_RUN 2000
#define RESTING_FLOW_RUN 100
#define PERIODS_SHOWN 10
#define APERIODIC_TURNS_SHOWN 40

static double
round_up (double length)
{
  double unit = pow (10, floor (log10 (length)));

  return unit * (length <= unit ? 1 : length <= 2 * unit ? 2 : length <= 5 * unit ? 5 : 10);
}

static double
get_value (const OcTrajectory *orbit, gsize point, guint variable)
{
  return oc_trajectory_get_state (orbit, point)[variable];
}

static gsize
find_arrival (const OcTrajectory *orbit, guint variable)
{
  gsize half = orbit->n_points / 2, point = half;
  OcRange end = oc_trajectory_get_extent (orbit, variable, half);
  double span = oc_range_span (oc_trajectory_get_extent (orbit, variable, 0));
  OcRange near = { end.min - NEAR_ENOUGH * span, end.max + NEAR_ENOUGH * span };
  OcRange filled = OC_RANGE_UNSET;

  while (point > 0 && oc_range_contains (near, get_value (orbit, point - 1, variable)))
    point--;

  for (; point < half; point++)
    {
      oc_range_include (&filled, get_value (orbit, point, variable));
      if (oc_range_span (filled) >= oc_range_span (end) - FILLED_ENOUGH * span)
        break;
    }
  return point;
}

double
oc_run_length_find_transient (const OcTrajectory *whole)
{
  gsize arrival = 0;

  if (whole->exit != OC_EXIT_NONE || whole->n_points == 0)
    return 0;

  for (guint i = 0; i < whole->n_variables; i++)
    {
      gsize point = find_arrival (whole, i);

      arrival = MAX (arrival, point);
    }
  return whole->times[arrival] - whole->times[0];
}

/* 0 unless the map's last state repeats an earlier one. */
static guint
find_period (const OcTrajectory *orbit)
{
  gsize last = orbit->n_points - 1;
  double tolerance[OC_MAX_VARIABLES];

  for (guint i = 0; i < orbit->n_variables; i++)
    tolerance[i] = REPEATS_WITHIN * oc_range_span (oc_trajectory_get_extent (orbit, i, 0));

  for (guint period = 1; period <= MIN (OC_MAX_PERIOD, last); period++)
    {
      gboolean repeats = TRUE;

      for (guint i = 0; i < orbit->n_variables && repeats; i++)
        repeats =
            fabs (get_value (orbit, last, i) - get_value (orbit, last - period, i)) <= tolerance[i];
      if (repeats)
        return period;
    }
  return 0;
}

/* The mean time of a swing of the slowest variable in the second half; 0 if none swings. */
static double
find_turn_time (const OcTrajectory *orbit)
{
  gsize half = orbit->n_points / 2;
  double longest = 0;

  for (guint i = 0; i < orbit->n_variables; i++)
    {
      OcRange end = oc_trajectory_get_extent (orbit, i, half);
      double middle = oc_range_at (end, 0.5, FALSE);
      guint n_turns = 0;

      if (oc_range_span (end)
          <= NEAR_ENOUGH * oc_range_span (oc_trajectory_get_extent (orbit, i, 0)))
        continue;
      for (gsize k = half + 1; k < orbit->n_points; k++)
        n_turns += get_value (orbit, k - 1, i) < middle && get_value (orbit, k, i) >= middle;
      if (n_turns > 0)
        longest = fmax (longest, (orbit->end_time - orbit->times[half]) / n_turns);
    }
  return longest;
}

/* How much to show after the transient. */
static double
choose_sequel (const OcTrajectory *scout, const OcModel *model)
{
  if (model->kind == OC_MODEL_MAP)
    {
      guint period = find_period (scout);

      return period == 0 ? APERIODIC_MAP_RUN : MAX (PERIODS_SHOWN * period, SHORTEST_MAP_RUN / 2);
    }

  return find_turn_time (scout)
         * (model->n_variables + model->uses_time > 2 ? APERIODIC_TURNS_SHOWN : PERIODS_SHOWN);
}

double
oc_run_length_choose (const OcTrajectory *scout, const OcModel *model, double *transient)
{
  double scouted = scout->end_time - model->start_time;
  double arrival = oc_run_length_find_transient (scout);
  double length = scouted;

  if (scout->exit == OC_EXIT_NONE)
    length = fmax (2 * arrival, arrival + choose_sequel (scout, model));
  else if (model->kind == OC_MODEL_FLOW)
    length = 1.01 * scouted; /* the exit's time is known only roughly */

  if (isnan (*transient))
    *transient = arrival;
  else
    length = fmax (length, *transient + (length - arrival));

  if (!(length > 0))
    return model->kind == OC_MODEL_MAP ? SHORTEST_MAP_RUN : RESTING_FLOW_RUN;
  return round_up (length);
}
