#pragma once

#include "eval/noise/oc-noisy-program.h"
#include "eval/noise/oc-paths.h"
#include "eval/noise/oc-wiener.h"
#include "eval/vm/oc-lanes-private.h"

G_BEGIN_DECLS

typedef struct
{
  OcPaths paths;
  OcProgram *program;
  const OcModel *model;
  const OcNoisyProgram *noisy;
  guint32 seed;
  guint n_sources;
  OcLanes *lanes; /* they hold the parameters */
  OcRunner *step;
  OcRunner *arguments[OC_MAX_VARIABLES];
  OcNormalsFunc draw_normals;

  /* The rows of the step's tape. Both begin with the values. */
  OcRow *inputs;
  OcRow *outputs;
  OcRow *barriers; /* the thresholds that are yet to be crossed, as coordinates */
  OcRow *falls;
  OcRow *clock; /* the model's time */

  /* Of a flow */
  OcWiener *wiener;
  double pace;                 /* the fourth power of a step's greatest share of the time scale */
  int levels[OC_LANES];        /* of the next step */
  guint8 n_failures[OC_LANES]; /* successive tries whose results were not finite */
} OcPathsWork;

/* The starts are in place. */
void oc_paths_start_flow (OcPathsWork *self, OcState *const *states);

/* Each returns those of @lanes whose outputs are to be their next states, at their new times. */
guint64 oc_paths_step_flow (OcPathsWork *self, guint64 lanes, const OcRow *until);
guint64 oc_paths_step_map (OcPathsWork *self, guint64 lanes);

static inline void
oc_paths_end (OcPathsWork *self, guint lane, OcExit exit)
{
  self->paths.exits[lane] = exit;
  self->paths.live &= ~oc_lane_bit (lane);
}

G_END_DECLS
