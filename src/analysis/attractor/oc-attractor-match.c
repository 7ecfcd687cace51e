/* Distances are shares of the attractor's own extent in each variable, so units play no part. An
 * angle, and the phase of a forcing, is a point on a circle. */

#include "analysis/attractor/oc-attractor-match.h"

#include "analysis/attractor/oc-kd-tree.h"
#include "analysis/trajectory/oc-settling.h"
#include "eval/ode/oc-forcing.h"
#include "eval/runtime/oc-linear-basics.h"
#include "model/language/oc-angles.h"

#define RUN 512
#define HELD_OUT 64 /* points at the end of each run, which measure the reach */
#define TRACE 128   /* points of an orbit whose one state does not tell */
#define N_PROBES 3
#define MOST_POINTS (1 << 16)

/* The reach is twice the distance within which this share of the held-out points lie. */
#define NEARLY_ALL 0.95
#define FAR 3 /* reaches, beyond which a distance is not measured */

#define LEAST_SPAN 1e-3 /* of a variable's size */
#define NEGLIGIBLE 1e-8 /* of its scale */

/* Between a flow's points, for the extent. */
#define CURVE_SPACING 0.005
#define CLOUD_SPACING 0.02

#define STEPS_PER_FLOW_STEP 16 /* of a gap */
#define JITTER 0x1p-40         /* it refills the bits that the tent map shifts out */

#define MOST_COORDINATES (2 * OC_MAX_VARIABLES + 2)

struct _OcMatcher
{
  const OcModel *model;
  OcOrbit *orbit;
  OcAngles angles;
  double forcing; /* its period, if positive */
  double scale[OC_MAX_VARIABLES];
};

struct _OcAttractorSample
{
  OcOutcome outcome;
  OcAttractorFlags flags;
  double period;
  OcAngles angles;
  double forcing;
  double units[OC_MAX_VARIABLES];
  double reach;
  GArray *states; /* in order of time; each has the variables and then the time */
  double *tree;   /* their coordinates, but for those held out */
  guint n_in_tree;
  guint dimension;
};

static void
read_parameters (OcMatcher *self)
{
  const double *parameters = oc_evaluator_get_parameters (self->orbit->evaluator);

  oc_angles_init (&self->angles, self->model, parameters);
  if (oc_model_has (self->model, OC_CONTINUOUS_TIME))
    self->forcing = oc_forcing_find_period (self->model, parameters);
}

OcMatcher *
oc_matcher_new (const OcProblem *problem, const double *scale)
{
  OcMatcher *self = g_new0 (OcMatcher, 1);

  self->model = problem->model;
  self->orbit = oc_orbit_new (problem, OC_TOLERANCE_PICTURE);
  oc_linear_copy (problem->model->n_variables, scale, self->scale);
  read_parameters (self);
  return self;
}

void
oc_matcher_set_parameter (OcMatcher *self, guint index, double value)
{
  oc_evaluator_set_parameter (self->orbit->evaluator, index, value);
  read_parameters (self);
}

void
oc_matcher_free (OcMatcher *self)
{
  oc_orbit_free (self->orbit);
  g_free (self);
}

/* How far from its attractor the classifier may leave an orbit. */
static double
get_tolerance (OcOutcome outcome)
{
  if (outcome == OC_OUTCOME_CYCLE)
    return 1e-4;
  if (outcome == OC_OUTCOME_FIXED_POINT || outcome == OC_OUTCOME_CHAOS)
    return 1e-3;
  return 0.025;
}

static gboolean
repeats (const OcAttractorSample *self)
{
  return self->outcome == OC_OUTCOME_FIXED_POINT || self->period > 0;
}

/* Sampling */

static guint
count_states (const GArray *states, guint n_variables)
{
  return states->len / (n_variables + 1);
}

static void
add_state (GArray *states, guint n_variables, double time, const double *variables)
{
  g_array_append_vals (states, variables, n_variables);
  g_array_append_val (states, time);
}

static void
jitter (OcOrbit *orbit, guint n_variables, guint seed)
{
  g_autoptr (OcState) state = oc_state_new (n_variables, orbit->time, orbit->variables);
  double variables[OC_MAX_VARIABLES];

  for (guint i = 0; i < n_variables; i++)
    variables[i] = orbit->variables[i] * (1 - JITTER * fmod ((seed + i) * G_SQRT2, 1));
  oc_orbit_save (orbit, state);
  oc_state_move (state, orbit->time, variables);
  oc_orbit_restore (orbit, state);
}

/* The points of a flow's last step, which began at @before, spaced evenly along the way. */
static void
add_step (const OcAttractorSample *self, OcOrbit *orbit, const double *before, GArray *states)
{
  guint n = self->angles.n_variables, count;
  double duration = orbit->time - orbit->previous_time;
  double chord = self->forcing > 0 ? duration / self->forcing : 0;

  for (guint i = 0; i < n; i++)
    chord = fmax (chord, fabs (orbit->variables[i] - before[i]) / self->units[i]);
  count = (guint) fmin (1 + chord / (repeats (self) ? CURVE_SPACING : CLOUD_SPACING), RUN);

  for (guint k = 1; k <= count; k++)
    {
      double time = orbit->previous_time + duration * k / count, variables[OC_MAX_VARIABLES];

      oc_orbit_interpolate (orbit, time, variables);
      add_state (states, n, time, variables);
    }
}

/* Goes on until there are @count states, or to the time @until. */
static void
follow (const OcAttractorSample *self, OcOrbit *orbit, guint count, double until, GArray *states)
{
  guint n = self->angles.n_variables;

  while (count_states (states, n) < count && orbit->time < until)
    {
      double before[OC_MAX_VARIABLES];

      if (self->flags & OC_ATTRACTOR_NUDGED)
        jitter (orbit, n, states->len);
      oc_linear_copy (n, orbit->variables, before);
      if (!oc_orbit_step (orbit, until))
        break;
      if (orbit->rate == NULL)
        add_state (states, n, orbit->time, orbit->variables);
      else
        add_step (self, orbit, before, states);
    }
  g_array_set_size (states, MIN (states->len, count * (n + 1)));
}

static void
take_runs (OcAttractorSample *self, OcOrbit *orbit, OcSampling sampling, OcJob *job)
{
  guint gap = sampling.gap / (orbit->rate != NULL ? STEPS_PER_FLOW_STEP : 1);
  gboolean skips = self->outcome == OC_OUTCOME_CHAOS && !(self->flags & OC_ATTRACTOR_NUDGED);

  for (guint run = 1; run <= sampling.n_runs && oc_job_continue (job); run++)
    {
      guint64 end = orbit->n_steps + (skips && run > 1 ? gap : 0);

      while (orbit->n_steps < end && oc_orbit_slice (orbit, INFINITY) && oc_job_continue (job))
        continue;
      follow (self, orbit, run * RUN, INFINITY, self->states);
    }
}

/* Distances */

static void
choose_units (OcAttractorSample *self, const OcMatcher *matcher, const OcRange *extent)
{
  for (guint i = 0; i < self->angles.n_variables; i++)
    {
      double period = self->angles.periods[i], span = oc_range_span (extent[i]);
      double size = period > 0 ? period : oc_extent_get_size (extent[i]);

      self->units[i] = (period > 0 ? fmin (span, period) : span) + LEAST_SPAN * size
                       + NEGLIGIBLE * matcher->scale[i] / get_tolerance (self->outcome);
      self->units[i] = fmax (self->units[i], G_MINDOUBLE);
    }
}

static double *
put_on_circle (double value, double period, double unit, double *out)
{
  double angle = 2 * G_PI * value / period, radius = period / (2 * G_PI * unit);

  out[0] = sin (angle) * radius;
  out[1] = cos (angle) * radius;
  return out + 2;
}

static void
get_coordinates (const OcAttractorSample *self, double time, const double *variables, double *out)
{
  for (guint i = 0; i < self->angles.n_variables; i++)
    if (self->angles.periods[i] > 0)
      out = put_on_circle (variables[i], self->angles.periods[i], self->units[i], out);
    else
      *out++ = variables[i] / self->units[i];
  if (self->forcing > 0)
    put_on_circle (time, self->forcing, self->forcing, out);
}

/* In reaches. */
static double
measure_state (const OcAttractorSample *self, const GArray *states, guint index)
{
  guint n = self->angles.n_variables;
  const double *state = &g_array_index (states, double, index *(n + 1));
  double place[MOST_COORDINATES];

  get_coordinates (self, state[n], state, place);
  return oc_kd_tree_measure (self->tree, self->n_in_tree, self->dimension, place, 0,
                             FAR * self->reach)
         / self->reach;
}

/* In many dimensions this is far quicker than measuring. */
gboolean
oc_attractor_sample_holds (const OcAttractorSample *self, double time, const double *variables)
{
  double place[MOST_COORDINATES];

  get_coordinates (self, time, variables, place);
  return oc_kd_tree_measure (self->tree, self->n_in_tree, self->dimension, place, self->reach,
                             nextafter (self->reach, INFINITY))
         <= self->reach;
}

static gboolean
reaches_state (const OcAttractorSample *self, const GArray *states, guint index)
{
  guint n = self->angles.n_variables;
  const double *state = &g_array_index (states, double, index *(n + 1));

  return oc_attractor_sample_holds (self, state[n], state);
}

static gboolean
is_held_out (const OcAttractorSample *self, guint index)
{
  return !repeats (self) && index % RUN >= RUN - HELD_OUT;
}

static void
build_tree (OcAttractorSample *self)
{
  guint n = self->angles.n_variables, count = count_states (self->states, n);
  const double *state = (const double *) self->states->data;

  self->dimension = n + self->angles.n_angles + (self->forcing > 0 ? 2 : 0);
  self->tree = g_new (double, count * self->dimension);
  for (guint k = 0; k < count; k++, state += n + 1)
    if (!is_held_out (self, k))
      get_coordinates (self, state[n], state, self->tree + self->n_in_tree++ * self->dimension);
  oc_kd_tree_build (self->tree, self->n_in_tree, self->dimension);
}

static void
find_reach (OcAttractorSample *self)
{
  g_autoptr (GArray) distances = g_array_new (FALSE, FALSE, sizeof (double));

  self->reach = 1;
  for (guint k = 0; k < count_states (self->states, self->angles.n_variables); k++)
    if (is_held_out (self, k))
      g_array_append_vals (distances, (double[]){ measure_state (self, self->states, k) }, 1);
  g_array_sort (distances, oc_compare_doubles);

  self->reach = get_tolerance (self->outcome);
  if (distances->len > 0)
    self->reach = fmax (
        self->reach, 2 * g_array_index (distances, double, (guint) (NEARLY_ALL * distances->len)));
}

OcAttractorSample *
oc_attractor_sample_new (OcMatcher *matcher, const OcFinding *finding, OcSampling sampling,
                         OcJob *job)
{
  const OcAttractor *verdict = &finding->verdict;
  OcAttractorSample *self = g_new0 (OcAttractorSample, 1);
  gboolean rests = verdict->outcome == OC_OUTCOME_FIXED_POINT;

  self->outcome = verdict->outcome;
  self->flags = verdict->flags;
  self->period = verdict->period;
  self->angles = matcher->angles;
  self->forcing = rests ? 0 : matcher->forcing;
  self->states = g_array_new (FALSE, FALSE, sizeof (double));

  choose_units (self, matcher, verdict->extent);
  add_state (self->states, verdict->n_variables, oc_state_get_time (finding->end),
             oc_state_get_variables (finding->end));
  oc_orbit_restore (matcher->orbit, finding->end);
  if (!repeats (self))
    take_runs (self, matcher->orbit, sampling, job);
  else if (!rests)
    follow (self, matcher->orbit, MOST_POINTS, matcher->orbit->time + self->period, self->states);

  build_tree (self);
  find_reach (self);
  return self;
}

void
oc_attractor_sample_share_reach (OcAttractorSample *self, const OcAttractorSample *other)
{
  self->reach = fmax (self->reach, other->reach);
}

void
oc_attractor_sample_free (OcAttractorSample *self)
{
  if (self == NULL)
    return;
  g_array_unref (self->states);
  g_free (self->tree);
  g_free (self);
}

OcOutcome
oc_attractor_sample_get_outcome (const OcAttractorSample *self)
{
  return self->outcome;
}

/* Matching */

typedef enum
{
  UNLIKE,
  ALIKE, /* the distance decides */
  SAME,
} Likeness;

static Likeness
compare_kinds (const OcAttractorSample *self, OcOutcome outcome, OcAttractorFlags flags,
               double period)
{
  if (self == NULL || self->outcome != outcome || ((self->flags ^ flags) & OC_ATTRACTOR_UNSTABLE))
    return UNLIKE;
  if (self->flags & flags & OC_ATTRACTOR_NEUTRAL)
    return SAME;
  return fabs (self->period - period) > get_tolerance (outcome) * period ? UNLIKE : ALIKE;
}

static Likeness
compare_to_verdict (const OcAttractorSample *self, const OcAttractor *verdict)
{
  return compare_kinds (self, verdict->outcome, verdict->flags, verdict->period);
}

/* Nearly all the states of chaos are within reach of its sample, so a few tell. */
static gboolean
touches (const OcAttractorSample *self, const GArray *trace)
{
  for (guint k = 1; k <= N_PROBES; k++)
    if (reaches_state (self, trace, k * TRACE / N_PROBES - 1))
      return TRUE;
  return FALSE;
}

/* By the mean distance of a stretch of the orbit. */
static int
find_by_trace (OcMatcher *self, const GPtrArray *samples, const OcFinding *finding)
{
  g_autoptr (GArray) trace = g_array_new (FALSE, FALSE, sizeof (double));
  double least = 1;
  int found = -1;

  for (guint k = 0; k < samples->len; k++)
    {
      const OcAttractorSample *sample = samples->pdata[k];
      double mean = 0;
      guint count;

      if (compare_to_verdict (sample, &finding->verdict) == UNLIKE)
        continue;
      if (trace->len == 0)
        {
          oc_orbit_restore (self->orbit, finding->end);
          follow (sample, self->orbit, TRACE, INFINITY, trace);
        }
      count = count_states (trace, self->model->n_variables);
      if (count < TRACE || (sample->outcome == OC_OUTCOME_CHAOS && !touches (sample, trace)))
        continue;
      for (guint j = 0; j < count && mean < least; j++)
        mean += measure_state (sample, trace, j) / count;
      if (mean < least)
        {
          least = mean;
          found = (int) k;
        }
    }
  return found;
}

gboolean
oc_attractor_sample_reaches (const OcAttractorSample *self, const OcState *state)
{
  return oc_attractor_sample_holds (self, oc_state_get_time (state),
                                    oc_state_get_variables (state));
}

int
oc_matcher_find (OcMatcher *self, const GPtrArray *samples, const OcFinding *finding)
{
  const OcAttractor *verdict = &finding->verdict;
  gboolean few_points =
      verdict->outcome == OC_OUTCOME_FIXED_POINT || verdict->outcome == OC_OUTCOME_CYCLE;
  guint n_near = 0;
  int found = -1;

  for (guint k = 0; k < samples->len; k++)
    {
      Likeness likeness = compare_to_verdict (samples->pdata[k], verdict);

      if (likeness == SAME)
        return (int) k;
      if (likeness == ALIKE && oc_attractor_sample_reaches (samples->pdata[k], finding->end)
          && n_near++ == 0)
        found = (int) k;
    }
  return n_near == 1 || few_points ? found : find_by_trace (self, samples, finding);
}

/* Whether nearly all of @other's states from @first to @end lie on @self. */
static gboolean
holds (const OcAttractorSample *self, const OcAttractorSample *other, guint first, guint end)
{
  guint n_missed = 0;

  for (guint k = first; k < end; k++)
    if (!reaches_state (self, other->states, k) && ++n_missed > (1 - NEARLY_ALL) * (end - first))
      return FALSE;
  return TRUE;
}

gboolean
oc_attractor_sample_covers (const OcAttractorSample *self, const OcAttractorSample *other)
{
  Likeness likeness = compare_kinds (self, other->outcome, other->flags, other->period);

  return likeness == SAME
         || (likeness == ALIKE
             && holds (self, other, 0, count_states (other->states, other->angles.n_variables)));
}

gboolean
oc_attractor_sample_is_apart (const OcAttractorSample *self, const OcAttractorSample *other)
{
  for (guint k = 0; k < count_states (other->states, other->angles.n_variables); k++)
    if (reaches_state (self, other->states, k))
      return FALSE;
  return TRUE;
}

static gboolean
holds_a_run (const OcAttractorSample *self, const OcAttractorSample *other)
{
  for (guint end = RUN; end <= count_states (other->states, other->angles.n_variables); end += RUN)
    if (holds (self, other, end - RUN, end))
      return TRUE;
  return FALSE;
}

gboolean
oc_attractor_sample_meets (const OcAttractorSample *self, const OcAttractorSample *other)
{
  if (repeats (other) || compare_kinds (self, other->outcome, other->flags, other->period) != ALIKE)
    return oc_attractor_sample_covers (self, other);
  return holds_a_run (self, other) || holds_a_run (other, self);
}
