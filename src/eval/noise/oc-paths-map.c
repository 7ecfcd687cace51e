#include "eval/noise/oc-paths-private.h"

static double
draw (OcSourceKind kind, OcDrawName name, const OcRow *arguments, guint lane)
{
  if (kind == OC_SOURCE_POISSON)
    return oc_draw_poisson (name, arguments[0].lane[lane]);
  if (kind == OC_SOURCE_BINOMIAL)
    return oc_draw_binomial (name, arguments[0].lane[lane], arguments[1].lane[lane]);
  return oc_draw_uniform (name);
}

/* Those of the other sources are overwritten. */
static void
draw_normals (OcPathsWork *self, guint n_lanes, OcRow *draws)
{
  OcNormalNames names = { self->paths.time };
  guint count = self->n_sources;

  while (count > 0 && self->model->noise->sources[count - 1].kind != OC_SOURCE_NORMAL)
    count--;
  memcpy (names.runs, self->paths.runs, sizeof names.runs);
  self->draw_normals (&names, n_lanes, self->seed, 0, count, draws);
}

guint64
oc_paths_step_map (OcPathsWork *self, guint64 lanes)
{
  OcPaths *paths = &self->paths;
  OcRow *draws = self->inputs + paths->n_variables;
  guint n_lanes = oc_lanes_cover (lanes);

  draw_normals (self, n_lanes, draws);
  for (guint j = 0; j < self->n_sources; j++)
    {
      OcSourceKind kind = self->model->noise->sources[j].kind;

      if (self->arguments[j] != NULL)
        oc_runner_run (self->arguments[j], n_lanes, self->clock, self->inputs, self->outputs, NULL);
      for (guint64 left = kind != OC_SOURCE_NORMAL ? lanes : 0; left != 0;)
        {
          guint lane = oc_lane_take (&left);
          OcDrawName name = { self->seed, paths->runs[lane], j, paths->time.lane[lane] };

          draws[j].lane[lane] = draw (kind, name, self->outputs, lane);
        }
    }
  oc_runner_run (self->step, n_lanes, self->clock, self->inputs, self->outputs, NULL);
  for (guint64 left = lanes; left != 0;)
    paths->time.lane[oc_lane_take (&left)]++;
  return lanes;
}
