#pragma once

#include "eval/ode-batch/oc-flow-batch.h"
#include "eval/ode-batch/oc-flow-lanes.h"

G_BEGIN_DECLS

#define OC_FLOW_STEPS_PER_REVIEW 32
#define OC_FLOW_MANY_REJECTIONS 7 /* between two reviews */

typedef enum
{
  OC_LANE_EXPLICIT,
  OC_LANE_STIFF,
  OC_LANE_ALONE, /* handed over to an OcIntegrator */
} OcLaneMethod;

/* What a lane keeps outside the rows. */
typedef struct
{
  double *parameters;
  OcIntegrator *integrator; /* for when it is handed over; made on demand */
  OcExit exit;
  double start_time;
  double stride;
  guint64 n_steps;  /* on the rows, up to the next review */
  guint n_troubled; /* reviews in a row that found it creeping */
  OcLaneMethod next_method;
  gboolean noisy;
  double units[OC_MAX_VARIABLES];
  double reviewed[OC_MAX_VARIABLES]; /* the state at the last review */

  guint32 watched;
  guint32 focused;
  OcCrossing directions;
  double last_turn[OC_MAX_VARIABLES];
} OcFlowLane;

struct _OcFlowBatch
{
  OcFlowLanes rows;
  OcFlowStepFunc step;
  OcFlowStepFunc stiff_step;
  OcProgram *program;
  OcFlowRules rules; /* for one lane at a time */
  guint64 budget;
  gboolean has_room_for_tangents;
  OcFlowExtremumFunc extremum_func;
  gpointer extremum_data;

  /* Sets of lanes */
  guint64 running;
  guint64 stopping; /* to be reported as stopped by the next step */
  guint64 changing; /* to take up their next method before their next step */
  guint64 stiff;
  guint64 handed_over;
  guint64 served; /* of those, the ones that have had their step in this round */
  guint64 watching;
  guint64 instant;
  guint64 hopped; /* their last step was a straight one onto a boundary */

  OcFlowLane lanes[OC_LANES];
};

static inline guint64
oc_lane_bit (guint lane)
{
  return (guint64) 1 << lane;
}

/* Removes the lowest lane from a set that is not empty. */
static inline guint
oc_lane_take (guint64 *set)
{
  guint lane = __builtin_ctzll (*set);

  *set &= *set - 1;
  return lane;
}

static inline void
oc_rows_read_lane (const OcRow *rows, guint count, guint lane, double *out_values)
{
  for (guint i = 0; i < count; i++)
    out_values[i] = rows[i].lane[lane];
}

static inline void
oc_rows_write_lane (OcRow *rows, guint count, guint lane, const double *values)
{
  for (guint i = 0; i < count; i++)
    rows[i].lane[lane] = values[i];
}

/* Turns the rules to this lane, and gives its point. */
void oc_flow_batch_attend_to (OcFlowBatch *self, guint lane, OcFlowPoint *out_point);
void oc_flow_batch_put_point (OcFlowBatch *self, guint lane, const OcFlowPoint *point);

/* To an OcIntegrator, for the rest of the lane's trajectory. */
void oc_flow_batch_hand_over (OcFlowBatch *self, guint lane);

void oc_flow_batch_schedule_review (OcFlowBatch *self, guint lane);

/* At a review. */
OcLaneMethod oc_flow_batch_choose_method (OcFlowBatch *self, guint lane);

/* For a lane whose rate for @variable changed sign in its last step on the rows. */
void oc_flow_batch_report_turn (OcFlowBatch *self, guint lane, guint variable);

/* For a lane that is handed over and has just moved. */
void oc_flow_batch_report_extrema (OcFlowBatch *self, guint lane);

G_END_DECLS
