#pragma once

#include "eval/ode-batch/oc-flow-batch.h"
#include "eval/ode-batch/oc-flow-lanes.h"
#include "eval/ode/oc-held-flow.h"
#include "eval/ode/oc-sliding.h"

G_BEGIN_DECLS

#define OC_FLOW_STEPS_PER_REVIEW 32
#define OC_FLOW_MANY_REJECTIONS 7 /* between two reviews */

typedef enum
{
  OC_LANE_EXPLICIT,
  OC_LANE_STIFF,
  OC_LANE_ALONE, /* handed over to a single integrator */
} OcLaneMethod;

/* As in an OcThreshold. */
typedef struct
{
  double side;
  guint order;
  double speeds[2];
} OcHeldSide;

typedef struct _OcThresholdWatch OcThresholdWatch;

/* What a lane keeps outside the rows. */
typedef struct
{
  double *parameters;
  OcOrbit *integrator; /* for when it is handed over; made on demand */
  OcExit exit;
  double start_time;
  double run_time; /* at which the present run began */
  double stride;
  guint64 n_steps;  /* on the rows, up to the next review */
  guint n_troubled; /* reviews in a row that found it creeping */
  OcLaneMethod next_method;
  gboolean noisy;
  double units[OC_MAX_VARIABLES];
  double reviewed[OC_MAX_VARIABLES]; /* the state at the last review */
  double review_time;
  double last_turn[OC_MAX_VARIABLES];
  double longest;     /* step at any review */
  guint n_chattering; /* reviews in a row that found it caught on a threshold */
  double clear_until; /* the time up to which no pulse lies ahead */

  /* Faint variables that the rows hold as zero. The integrator waits where the first was parked. */
  guint32 parked;
  double rest[OC_MAX_VARIABLES]; /* of the others, while those fade */

  /* While its thresholds are held */
  OcHeldSide sides[OC_MAX_HELD_THRESHOLDS];
  double landing;        /* the time at which its next step is to reach one; else NaN */
  guint reached;         /* which that is */
  gboolean rises;        /* its level, out of the range */
  double wanted;         /* the step that was cut short for it */
  double switch_time;    /* at which it last changed sides */
  guint n_brief;         /* such spells in a row that lasted only an instant */
  gboolean has_slid_off; /* at the end of its last step */

  double reset_time; /* from which the exponents count */
  double reset_growth[OC_MAX_VARIABLES];
} OcFlowLane;

typedef struct
{
  OcBatch batch;
  OcFlowLanes rows;
  OcRow reach[OC_MAX_HELD_THRESHOLDS]; /* as in an OcThreshold */
  OcFlowStepFunc step;
  OcFlowStepFunc stiff_step;
  OcFlowFollowFunc follow_parked;
  gboolean alone;                  /* the single integrator takes every orbit */
  OcFlowRules rules;               /* for one lane at a time */
  OcFlowField field;               /* likewise */
  OcThresholdWatch *watch;         /* NULL unless the rows have a held flow */
  const OcBatchObserver *observer; /* of the present run */
  OcJob *job;
  guint32 ever_parked; /* variables, in any lane since the start */

  /* Sets of lanes */
  guint64 running;
  guint64 changing; /* to take up their next method before their next step */
  guint64 stiff;
  guint64 handed_over;
  guint64 parked; /* they have such variables */
  guint64 fading; /* of those: their rates per head stay as they are while the others rest */
  guint64 instant;
  guint64 extreme;  /* as in the news, until the observer has heard of the step */
  guint64 hopped;   /* their last step was a straight one onto a boundary */
  guint64 held;     /* their thresholds are */
  guint64 slipping; /* of those: to be let go before their next step */
  guint64 stale; /* with a held flow: their sides or their state have changed since their rates */

  OcFlowLane lanes[OC_LANES];
} OcFlowBatch;

/* Of the OcBatchClass */
gboolean oc_flow_batch_run (OcBatch *batch, const OcRunSegment *segments,
                            const OcBatchObserver *observer, OcJob *job);
OcLaneStatus oc_flow_batch_read (OcBatch *batch, guint lane, double *out_state);
void oc_flow_batch_interpolate (OcBatch *batch, guint lane, double time, double *out_state);

/* One lane's part of a start, and of the start of tangents. */
void oc_flow_batch_load (OcFlowBatch *self, guint lane, const OcState *start);
void oc_flow_batch_start_lane_tangents (OcFlowBatch *self, guint lane, const OcTangentPlan *plan);

/* From the @jacobian at the lane's point. */
void oc_flow_batch_put_tangent_rates (OcFlowBatch *self, guint lane, const double *jacobian);

/* Of its tangents. Returns the time. */
double oc_flow_batch_get_growth (OcFlowBatch *self, guint lane, double *out_growth);

/* Turns the rules to this lane, and gives its point. */
void oc_flow_batch_attend_to (OcFlowBatch *self, guint lane, OcFlowPoint *out_point);
void oc_flow_batch_put_point (OcFlowBatch *self, guint lane, const OcFlowPoint *point);

/* To a single integrator, for the rest of the lane's trajectory. */
void oc_flow_batch_hand_over (OcFlowBatch *self, guint lane);

/* Starts the lane's integrator where the lane is, with its tangents. */
void oc_flow_batch_start_integrator (OcFlowBatch *self, guint lane);

/* The true variables of a lane that is on the rows. */
void oc_flow_batch_widen (const OcFlowBatch *self, guint lane, OcFaint *out_state);

/* For a lane with variables below OC_FLOW_TINY, whose true @state this is. */
void oc_flow_batch_park (OcFlowBatch *self, guint lane, const OcFaint *state);

/* After a step on the rows. Returns the lanes that it has taken back and handed over, because a
 * parked variable has returned. */
guint64 oc_flow_batch_follow_parked (OcFlowBatch *self, guint64 moved);

/* Brings the waiting integrator up to the lane's time. */
void oc_flow_batch_catch_up (OcFlowBatch *self, guint lane);

/* Whether the kernels would go wrong before the next review. */
gboolean oc_flow_batch_needs_care (OcFlowBatch *self, guint lane);

void oc_flow_batch_schedule_review (OcFlowBatch *self, guint lane);

/* At a review. */
OcLaneMethod oc_flow_batch_choose_method (OcFlowBatch *self, guint lane);

/* For those of the @lanes in which each variable's rate has @turned in the last step on the rows.
 */
void oc_flow_batch_report_turns (OcFlowBatch *self, const guint64 *turned, guint64 lanes);

/* The same for a straight step @from a point to where the lane now is. */
void oc_flow_batch_report_hop (OcFlowBatch *self, guint lane, const OcFlowPoint *from,
                               const guint64 *turned);

/* oc-flow-batch-thresholds.c */

/* Chooses the sides for a start. */
void oc_flow_batch_hold (OcFlowBatch *self, guint lane);

/* The kernels go on by error control, unless the lane slides, is stiff or has tangents: then it is
 * handed over. */
void oc_flow_batch_let_go (OcFlowBatch *self, guint lane);

/* For a lane that has landed on the threshold that it has noted. */
void oc_flow_batch_pass_threshold (OcFlowBatch *self, guint lane);

/* Undoes the drift of a lane and its tangents from any threshold that it slides along. */
void oc_flow_batch_keep_sliding (OcFlowBatch *self, guint lane);

/* Before a stale lane's next step. */
void oc_flow_batch_refresh (OcFlowBatch *self, guint lane);

/* oc-flow-batch-watch.c */

OcThresholdWatch *oc_threshold_watch_new (const OcHeldFlow *flow, guint n_thresholds,
                                          OcLanes *lanes, const double *parameters);
void oc_threshold_watch_free (OcThresholdWatch *self);

/* For a lane that goes on from @point with new @parameters. Lends the held flow's evaluator, which
 * has those. */
OcEvaluator *oc_threshold_watch_begin (OcThresholdWatch *self, guint lane, const double *parameters,
                                       const OcFlowPoint *point);

/* Within which the lane's level of that @threshold is to stay. */
void oc_threshold_watch_set_range (OcThresholdWatch *self, guint lane, guint threshold,
                                   OcRange range);

/* Before a step of these @lanes, so that it can be taken back. */
void oc_threshold_watch_mark (OcThresholdWatch *self, const OcFlowLanes *rows, guint64 lanes);

/* After it, for the held lanes that have @moved, of which there are some. Returns those that it has
 * taken back, and adds to @out_landed those that have come to their landings. */
guint64 oc_flow_batch_watch (OcFlowBatch *self, guint64 moved, guint64 *out_landed);

G_END_DECLS
