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
  OC_LANE_ALONE, /* handed over to a single integrator */
} OcLaneMethod;

/* What a lane keeps outside the rows. */
typedef struct
{
  double *parameters;
  OcOrbit *integrator; /* for when it is handed over; made on demand */
  OcExit exit;
  double start_time;
  double stride;
  guint64 n_steps;  /* on the rows, up to the next review */
  guint n_troubled; /* reviews in a row that found it creeping */
  OcLaneMethod next_method;
  gboolean noisy;
  double units[OC_MAX_VARIABLES];
  double reviewed[OC_MAX_VARIABLES]; /* the state at the last review */
  double last_turn[OC_MAX_VARIABLES];
  double reset_time; /* from which the exponents count */
  double reset_growth[OC_MAX_VARIABLES];
} OcFlowLane;

typedef struct
{
  OcBatch batch;
  OcFlowLanes rows;
  OcFlowStepFunc step;
  OcFlowStepFunc stiff_step;
  gboolean alone;                  /* the single integrator takes every orbit */
  OcFlowRules rules;               /* for one lane at a time */
  const OcBatchObserver *observer; /* of the present run */

  /* Sets of lanes */
  guint64 running;
  guint64 changing; /* to take up their next method before their next step */
  guint64 stiff;
  guint64 handed_over;
  guint64 instant;
  guint64 hopped; /* their last step was a straight one onto a boundary */

  OcFlowLane lanes[OC_LANES];
} OcFlowBatch;

/* Of the OcBatchClass */
gboolean oc_flow_batch_run (OcBatch *batch, const OcRunSegment *segments,
                            const OcBatchObserver *observer, OcJob *job);
OcLaneStatus oc_flow_batch_read (OcBatch *batch, guint lane, double *out_state);
void oc_flow_batch_interpolate (OcBatch *batch, guint lane, double time, double *out_state);

/* Turns the rules to this lane, and gives its point. */
void oc_flow_batch_attend_to (OcFlowBatch *self, guint lane, OcFlowPoint *out_point);
void oc_flow_batch_put_point (OcFlowBatch *self, guint lane, const OcFlowPoint *point);

/* To a single integrator, for the rest of the lane's trajectory. */
void oc_flow_batch_hand_over (OcFlowBatch *self, guint lane);

void oc_flow_batch_schedule_review (OcFlowBatch *self, guint lane);

/* At a review. */
OcLaneMethod oc_flow_batch_choose_method (OcFlowBatch *self, guint lane);

/* For a lane whose rate for @variable changed sign in its last step on the rows. */
void oc_flow_batch_report_turn (OcFlowBatch *self, guint lane, guint variable);

G_END_DECLS
