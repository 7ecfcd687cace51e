#pragma once

#include "eval/oc-backend.h"
#include "eval/oc-flow-rules.h"
#include "eval/oc-lanes.h"

G_BEGIN_DECLS

#define OC_FLOW_N_STAGES 7

/* The rows of a flow batch: what its kernel works on. A "vector" of rows has one for each variable
 * and then, once there are tangents, as many for each of these. */
typedef struct
{
  OcRow active; /* 1 or 0 */
  OcRow time;
  OcRow previous_time;
  OcRow until;
  OcRow step;      /* the length to try next */
  OcRow step_cap;  /* for the sake of a forcing */
  OcRow longest;   /* step so far */
  OcRow may_grow;  /* the factor by which the step may */
  OcRow countdown; /* of tries, to the lane's next review */
  OcRow n_rejections;
  OcRow state_error;    /* of the last try, as a multiple of what is allowed */
  OcRow tangent_weight; /* 1 over their tolerance; 0 for a lane without tangents */

  OcLanes *lanes;
  const OcModel *model;
  guint n;
  guint n_tangents;
  const guint32 *coupling;
  double tolerance;

  /* Vectors */
  OcRow *state;
  OcRow *stages[OC_FLOW_N_STAGES]; /* rates; the first is that at the state */
  OcRow *last_inner;               /* where the last stage but one was evaluated */
  OcRow *trial;

  /* A row for each variable */
  OcRow *previous_state;
  OcRow *previous_rate;
  OcRow *noise;
  OcRow *stretch; /* of each tangent, since its logarithm was last taken */

  OcRow *jacobian;
} OcFlowLanes;

/* Sets of lanes, after a try. */
typedef struct
{
  guint64 moved;
  guint64 arrived;
  guint64 due;     /* for review */
  guint64 instant; /* the step has become so short that a boundary may be near */
  guint64 extreme; /* a variable has underflowed or diverged */
  guint64 turned[OC_MAX_VARIABLES];
} OcFlowNews;

/* Tries a step on the active ones of the first @n_lanes, a multiple of OC_LANE_GROUP. */
typedef void (*OcFlowStepFunc) (OcFlowLanes *self, guint n_lanes, gboolean with_tangents,
                                OcFlowNews *out_news);

OC_KERNEL_DECLARE (const OcFlowStepFunc, oc_flow_lanes_step);

G_END_DECLS
