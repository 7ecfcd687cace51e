/* The choice of a noisy flow's steps. Each is the longest power of two that is short against the
 * rates where it begins, so it knows nothing of the noise to come, as Itô's integral requires. Only
 * one that turns out far too long is taken again, along the same Wiener path. */

#include "eval/noise/oc-paths-private.h"

/* Unbounded rates shorten a step by at most 2^10, against the model's time scale or the time so
 * far. That bounds the cost of a boundary, and the error that it leaves. */
#define FINEST_DIVISION 10

/* A step is taken again if it should have been shorter by more than 2^2. */
#define LEVELS_FORGIVEN 2

/* Halvings of a step that had no finite result, before that is believed. */
#define MOST_FAILURES 8

/* A path whose steps are lost in the rounding of time has blown up, if it is this large. */
#define BLOWN_UP 1e6

static OcRow *
get_input (const OcPathsWork *self, OcStepBlock block, guint i)
{
  return &self->inputs[block * self->paths.n_variables + i];
}

static inline double
get_rate (const OcPathsWork *self, OcStepRate rate, guint lane)
{
  return self->outputs[OC_STEP_N_OUTPUT_BLOCKS * self->paths.n_variables + rate].lane[lane];
}

/* Of the longest step that suits @rate; @otherwise for NaN. */
static inline int
find_level (double pace, double rate, int otherwise)
{
  return isnan (rate) ? otherwise : oc_level_of (pace / rate) >> 2;
}

/* Of the next step. @out_least is that which the last one should have kept to. */
static inline int
choose_level (const OcPathsWork *self, guint lane, int last, double time, int *out_least)
{
  int model = find_level (self->pace, get_rate (self, OC_RATE_OF_MODEL, lane), last);
  int error = find_level (self->pace, get_rate (self, OC_RATE_OF_ERROR, lane), last);
  int edge = find_level (self->pace, get_rate (self, OC_RATE_OF_EDGE, lane), last);
  int finest = MIN (model, oc_level_of (time)) - FINEST_DIVISION;

  *out_least = MIN (model, MAX (error, finest));
  return MIN (*out_least, MAX (edge, finest));
}

static void
place_coordinates (OcPathsWork *self, guint lane, GBytes *past)
{
  const double *saved = past != NULL ? g_bytes_get_data (past, NULL) : NULL;

  for (guint i = 0; i < self->paths.n_variables; i++)
    {
      double *x = &get_input (self, OC_STEP_VALUES, i)->lane[lane];
      double *u = &get_input (self, OC_STEP_COORDINATES, i)->lane[lane];
      double *barrier = &self->barriers[i].lane[lane];
      double sign = (*x > 0) - (*x < 0);

      *u = *x;
      if (!(self->noisy->splitting.logarithmic >> i & 1))
        continue;
      *u = log (fabs (*x));
      if (saved != NULL && *x == 0 && saved[i] != 0)
        {
          *u = -fabs (saved[i]);
          sign = copysign (1, saved[i]);
        }
      if (*u < OC_LEAST_LOGARITHM)
        *x = sign * exp (OC_LEAST_LOGARITHM);
      get_input (self, OC_STEP_SIGNS, i)->lane[lane] = sign;
      *barrier = *barrier > 0 && sign > 0 ? log (*barrier) : -INFINITY;
    }
}

/* A step of no length to speak of gives the first rates. */
void
oc_paths_start_flow (OcPathsWork *self, OcState *const *states)
{
  OcPaths *paths = &self->paths;
  OcRow *lengths = get_input (self, OC_STEP_N_INPUT_BLOCKS, 0);

  memset (lengths + 1, 0, self->n_sources * sizeof (OcRow));
  for (guint lane = 0; lane < paths->n_lanes; lane++)
    {
      place_coordinates (self, lane, oc_state_get_past (states[lane]));
      lengths->lane[lane] = oc_level_get_length (OC_BOTTOM_LEVEL);
      self->n_failures[lane] = 0;
      if (!(paths->time.lane[lane] >= 0))
        oc_paths_end (self, lane, OC_EXIT_UNRESOLVED);
    }
  oc_runner_run (self->step, oc_lanes_round_up (paths->n_lanes), self->clock, self->inputs,
                 self->outputs, NULL);
  for (guint lane = 0; lane < paths->n_lanes; lane++)
    {
      int model = find_level (self->pace, get_rate (self, OC_RATE_OF_MODEL, lane), 0);
      int edge = find_level (self->pace, get_rate (self, OC_RATE_OF_EDGE, lane), 0);

      model = MIN (model, 0);
      self->levels[lane] = CLAMP (edge, model - 2 * FINEST_DIVISION, model);
    }
  oc_wiener_seek (self->wiener, paths->n_lanes, &paths->time);
}

static gboolean
is_finite (const OcPathsWork *self, guint lane)
{
  double sum = 0;

  for (guint i = 0; i < self->paths.n_variables; i++)
    sum += 0 * self->outputs[i].lane[lane];
  return sum == 0;
}

static void
give_up (OcPathsWork *self, guint lane)
{
  OcExit exit = OC_EXIT_UNRESOLVED;

  for (guint i = 0; i < self->paths.n_variables; i++)
    if (fabs (self->inputs[i].lane[lane]) > BLOWN_UP)
      exit = OC_EXIT_DIVERGED;
  oc_paths_end (self, lane, exit);
}

/* Returns those of @lanes that can take a step. */
static guint64
limit_levels (OcPathsWork *self, guint64 lanes, const OcRow *until)
{
  int longest = MIN (oc_level_of (self->paths.longest_step), OC_TOP_LEVEL - 2);

  for (guint64 left = lanes; left != 0;)
    {
      guint lane = oc_lane_take (&left);
      double time = self->paths.time.lane[lane];
      int room = MIN (oc_level_of (until->lane[lane] - time), longest);
      int level = MAX (MIN (self->levels[lane], room), OC_BOTTOM_LEVEL);

      self->levels[lane] = level;
      if (G_UNLIKELY (level < oc_level_of (time) - 52 || oc_level_of (time) >= OC_TOP_LEVEL - 1))
        give_up (self, lane);
    }
  return lanes & self->paths.live;
}

static void
draw_areas (OcPathsWork *self, guint n_lanes, OcRow *lengths)
{
  OcNormalNames names;

  for (guint lane = 0; lane < n_lanes; lane++)
    names.moments.lane[lane] = self->paths.time.lane[lane] + lengths->lane[lane] / 2;
  memcpy (names.runs, self->paths.runs, sizeof names.runs);
  self->draw_normals (&names, n_lanes, self->seed, 1, self->n_sources,
                      lengths + 1 + self->n_sources);
}

/* Whether the step that was tried stands. */
static inline gboolean
judge (OcPathsWork *self, guint lane, int taken, double end)
{
  int least, next = choose_level (self, lane, taken, end, &least);

  if (G_UNLIKELY (!is_finite (self, lane)))
    {
      self->levels[lane] = taken - 1;
      return ++self->n_failures[lane] > MOST_FAILURES;
    }
  self->n_failures[lane] = 0;
  if (G_UNLIKELY (taken > least + LEVELS_FORGIVEN && taken > OC_BOTTOM_LEVEL))
    {
      self->levels[lane] = MAX (least, taken - 2 * LEVELS_FORGIVEN);
      return FALSE;
    }
  self->levels[lane] = MIN (next, self->levels[lane] + 1);
  return TRUE;
}

guint64
oc_paths_step_flow (OcPathsWork *self, guint64 lanes, const OcRow *until)
{
  OcRow *lengths = get_input (self, OC_STEP_N_INPUT_BLOCKS, 0), *time = &self->paths.time;
  int taken[OC_LANES];
  guint64 moved = 0;
  guint n_lanes;

  lanes = limit_levels (self, lanes, until);
  if (lanes == 0)
    return 0;
  n_lanes = oc_lanes_cover (lanes);
  memcpy (taken, self->levels, sizeof taken);
  oc_wiener_split (self->wiener, lanes, time, taken);
  for (guint lane = 0; lane < n_lanes; lane++)
    lengths->lane[lane] = oc_level_get_length (taken[lane]);
  if (self->noisy->splitting.has_areas)
    draw_areas (self, n_lanes, lengths);
  oc_runner_run (self->step, n_lanes, self->clock, self->inputs, self->outputs, NULL);

  while (lanes != 0)
    {
      guint lane = oc_lane_take (&lanes);
      double end = time->lane[lane] + lengths->lane[lane];

      if (!judge (self, lane, taken[lane], end))
        continue;
      time->lane[lane] = end;
      moved |= oc_lane_bit (lane);
    }
  oc_wiener_move_on (self->wiener, moved, time);
  return moved;
}
