#include "eval/noise/oc-paths-private.h"

/* A job is polled after so many steps. */
#define SLICE_STEPS 16

static gboolean
is_flow (const OcPathsWork *self)
{
  return self->wiener != NULL;
}

static void
allocate_rows (OcPathsWork *self, guint n)
{
  guint n_inputs = OC_STEP_N_INPUT_BLOCKS * n + 1 + 2 * self->n_sources;
  guint n_outputs = OC_STEP_N_OUTPUT_BLOCKS * n + OC_N_RATES;

  /* One block for them all. A map's draws lie where a flow has its barriers. */
  self->inputs = oc_rows_new (n_inputs + n_outputs + 2 * n + 1);
  self->outputs = self->inputs + n_inputs;
  self->falls = self->outputs + n_outputs;
  self->clock = self->falls + n;
  self->barriers = oc_model_has (self->model, OC_DISCRETE_TIME)
                       ? self->clock + 1
                       : self->inputs + (gsize) OC_STEP_BARRIERS * n;
}

OcPaths *
oc_paths_new (const OcProblem *problem, double tolerance)
{
  OcPathsWork *self = g_aligned_alloc0 (1, sizeof *self, _Alignof(OcPathsWork));
  guint n = problem->model->n_variables;
  void *parameters;

  self->program = oc_program_ref (problem->program);
  self->model = problem->model;
  self->noisy = oc_program_get_noisy (problem->program);
  self->seed = problem->seed;
  self->n_sources = self->model->noise->n_sources;
  self->draw_normals = *OC_KERNEL_PICK (oc_draw_normals);
  self->lanes = oc_lanes_new (problem->program, problem->parameters);
  parameters = (void *) oc_lanes_get_parameters (self->lanes);
  self->step = oc_runner_new (self->noisy->step, OC_LAYOUT_ROWS, parameters);
  for (guint j = 0; j < self->n_sources; j++)
    if (self->noisy->arguments[j] != NULL)
      self->arguments[j] = oc_runner_new (self->noisy->arguments[j], OC_LAYOUT_ROWS, parameters);

  allocate_rows (self, n);
  self->paths = (OcPaths){ n, .longest_step = INFINITY, .budget = G_MAXUINT64,
                           .values = self->inputs, .falls = self->falls };
  for (guint i = 0; i < n; i++)
    self->paths.thresholds[i] = -INFINITY;
  self->pace = cbrt (tolerance);
  if (oc_model_has (self->model, OC_CONTINUOUS_TIME))
    self->wiener = oc_wiener_new (self->seed, self->n_sources, self->paths.runs,
                                  self->inputs + (gsize) OC_STEP_N_INPUT_BLOCKS * n + 1);
  return &self->paths;
}

void
oc_paths_free (OcPaths *paths)
{
  OcPathsWork *self = (OcPathsWork *) paths;

  g_clear_pointer (&self->wiener, oc_wiener_free);
  for (guint j = 0; j < self->n_sources; j++)
    g_clear_pointer (&self->arguments[j], oc_runner_free);
  oc_runner_free (self->step);
  oc_lanes_free (self->lanes);
  g_aligned_free (self->inputs);
  oc_program_unref (self->program);
  g_aligned_free (self);
}

void
oc_paths_set_parameter (OcPaths *paths, guint lane, guint parameter, double value)
{
  OcPathsWork *self = (OcPathsWork *) paths;

  oc_lanes_set_parameter (self->lanes, lane, parameter, value);
  self->step->stale = TRUE;
  for (guint j = 0; j < self->n_sources; j++)
    if (self->arguments[j] != NULL)
      self->arguments[j]->stale = TRUE;
}

void
oc_paths_start (OcPaths *paths, OcState *const *states, guint n_lanes)
{
  OcPathsWork *self = (OcPathsWork *) paths;

  paths->n_lanes = n_lanes;
  paths->live = G_MAXUINT64 >> (OC_LANES - n_lanes);
  for (guint lane = 0; lane < n_lanes; lane++)
    {
      const double *variables = oc_state_get_variables (states[lane]);
      double time = oc_state_get_time (states[lane]) - self->model->start_time;

      self->clock->lane[lane] = oc_state_get_time (states[lane]);
      paths->time.lane[lane] = is_flow (self) ? time : round (time);
      paths->n_steps[lane] = 0;
      paths->exits[lane] = oc_program_find_exit (self->program, NULL, variables);
      if (paths->exits[lane] != OC_EXIT_NONE)
        oc_paths_end (self, lane, paths->exits[lane]);
      for (guint i = 0; i < paths->n_variables; i++)
        {
          gboolean has_fallen = variables[i] <= paths->thresholds[i];

          self->inputs[i].lane[lane] = variables[i];
          self->falls[i].lane[lane] = has_fallen ? time : INFINITY;
          self->barriers[i].lane[lane] = has_fallen ? -INFINITY : paths->thresholds[i];
        }
    }
  if (is_flow (self))
    oc_paths_start_flow (self, states);
}

/* A path that leaves the domain has passed any threshold on the way. */
static void
note_falls (OcPathsWork *self, guint64 lanes)
{
  guint n = self->paths.n_variables;
  const OcRow *coordinates = self->outputs + (is_flow (self) ? n : 0);

  for (guint i = 0; i < n; i++)
    for (guint64 left = isinf (self->paths.thresholds[i]) ? 0 : lanes; left != 0;)
      {
        guint lane = oc_lane_take (&left);
        double *barrier = &self->barriers[i].lane[lane];

        if (G_UNLIKELY (coordinates[i].lane[lane] <= *barrier) && isfinite (*barrier))
          {
            self->falls[i].lane[lane] = self->paths.time.lane[lane];
            *barrier = -INFINITY;
          }
      }
}

static void
end_at_fault (OcPathsWork *self, guint64 lanes)
{
  guint n = self->paths.n_variables;

  lanes &= (*OC_KERNEL_PICK (oc_rows_check)) (self->outputs, oc_program_get_bounds (self->program),
                                              n, oc_lanes_cover (lanes));
  while (lanes != 0)
    {
      guint lane = oc_lane_take (&lanes);
      double before[OC_MAX_VARIABLES], after[OC_MAX_VARIABLES];
      OcExit exit;

      oc_rows_read_lane (self->inputs, n, lane, before);
      oc_rows_read_lane (self->outputs, n, lane, after);
      exit = oc_program_find_exit (self->program, before, after);
      if (exit != OC_EXIT_NONE)
        oc_paths_end (self, lane, exit);
    }
}

/* After an exit a map stands at the state at fault, and a flow at the one before. */
static void
take_outputs (OcPathsWork *self, guint64 lanes)
{
  guint n_rows = (is_flow (self) ? OC_STEP_N_OUTPUT_BLOCKS : 1) * self->paths.n_variables;

  note_falls (self, lanes);
  end_at_fault (self, lanes);
  if (is_flow (self))
    lanes &= self->paths.live;
  if (lanes == G_MAXUINT64)
    memcpy (self->inputs, self->outputs, n_rows * sizeof (OcRow));
  for (guint64 left = lanes != G_MAXUINT64 ? lanes : 0; left != 0;)
    for (guint i = 0, lane = oc_lane_take (&left); i < n_rows; i++)
      self->inputs[i].lane[lane] = self->outputs[i].lane[lane];
  for (guint lane = 0; lane < OC_LANES; lane++)
    self->clock->lane[lane] = self->model->start_time + self->paths.time.lane[lane];
}

guint64
oc_paths_step (OcPaths *paths, guint64 lanes, const OcRow *until, guint64 *out_moved)
{
  OcPathsWork *self = (OcPathsWork *) paths;
  double shortest = is_flow (self) ? oc_level_get_length (OC_BOTTOM_LEVEL) : 0.5;
  guint64 trying = 0, moved = 0;

  for (guint64 left = lanes & paths->live; left != 0;)
    {
      guint lane = oc_lane_take (&left);
      guint64 is_short = until->lane[lane] - paths->time.lane[lane] >= shortest;

      if (G_UNLIKELY (paths->n_steps[lane] >= paths->budget && is_short))
        {
          oc_paths_end (self, lane, OC_EXIT_UNRESOLVED);
          continue;
        }
      paths->n_steps[lane] += is_short;
      trying |= is_short << lane;
    }
  if (trying != 0)
    moved = is_flow (self) ? oc_paths_step_flow (self, trying, until)
                           : oc_paths_step_map (self, trying);
  if (moved != 0)
    take_outputs (self, moved);
  *out_moved = moved & paths->live;
  return trying;
}

gboolean
oc_paths_advance (OcPaths *self, double until, OcJob *job)
{
  guint64 lanes = self->live, moved;
  OcRow ends;

  for (guint lane = 0; lane < OC_LANES; lane++)
    ends.lane[lane] = until;
  for (guint count = 0; lanes != 0; count++)
    {
      if (count % SLICE_STEPS == 0 && !oc_job_continue (job))
        return FALSE;
      lanes = oc_paths_step (self, lanes, &ends, &moved);
    }
  return TRUE;
}

/* Its logarithm, if the rows show it larger than it is; otherwise 0. */
static double
get_faint_logarithm (const OcPathsWork *self, guint lane, guint i)
{
  double coordinate = self->inputs[self->paths.n_variables + i].lane[lane];

  return (self->noisy->splitting.logarithmic >> i & 1) && coordinate < OC_LEAST_LOGARITHM
                 && isfinite (coordinate)
             ? coordinate
             : 0;
}

void
oc_paths_read (const OcPaths *paths, guint lane, double *out_variables)
{
  for (guint i = 0; i < paths->n_variables; i++)
    {
      double logarithm = get_faint_logarithm ((const OcPathsWork *) paths, lane, i);
      double shown = paths->values[i].lane[lane];

      out_variables[i] = logarithm != 0 ? copysign (exp (logarithm), shown) : shown;
    }
}

/* It has those logarithms, each with its variable's sign. */
GBytes *
oc_paths_dup_past (const OcPaths *paths, guint lane)
{
  double saved[OC_MAX_VARIABLES];
  gboolean any = FALSE;

  for (guint i = 0; i < paths->n_variables; i++)
    {
      saved[i] = copysign (get_faint_logarithm ((const OcPathsWork *) paths, lane, i),
                           paths->values[i].lane[lane]);
      any |= saved[i] != 0;
    }
  return any ? g_bytes_new (saved, paths->n_variables * sizeof *saved) : NULL;
}

guint32
oc_problem_find_mortal (const OcProblem *self)
{
  const OcNoisyProgram *noisy = oc_program_get_noisy (self->program);

  for (guint j = 0; j < self->model->noise->n_sources; j++)
    if (noisy->arguments[j] != NULL)
      return G_MAXUINT32;
  return noisy->splitting.absorbed;
}
