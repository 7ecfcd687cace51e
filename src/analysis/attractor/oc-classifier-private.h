#pragma once

#include "analysis/attractor/oc-classifier.h"
#include "analysis/attractor/oc-loops-private.h"
#include "analysis/attractor/oc-rules.h"
#include "analysis/attractor/oc-spectrum-private.h"
#include "analysis/attractor/oc-spiral-private.h"
#include "analysis/system/oc-newton.h"
#include "analysis/trajectory/oc-settling.h"
#include "eval/orbit/interface/oc-batch.h"
#include "eval/orbit/oc-lane-statistics.h"
#include "model/language/oc-angles.h"

G_BEGIN_DECLS

/* The classifier's parts. An observer follows orbits for a stretch and sums up what it saw. Each
 * oc-classify-*.c proposes one kind of end from that, and has it certified by oc-rules.h. */

#define OC_FIRST_LENGTH 128
#define OC_LENGTH_PER_FLOW_STEP 4
#define OC_MAX_DELAYED_EXPONENTS 16
#define OC_MANY_VARIABLES 8 /* from here on, a flow's batch wastes little on its idle vectors */

/* What was seen of one orbit. A lead-in of a quarter of its length goes before it, in which the
 * tangent vectors line up and the effects of a leap die away. */
typedef struct
{
  OcExit exit;
  gboolean misled; /* a species that was taken to be dying out came back */
  double duration;
  double first[OC_MAX_VARIABLES];   /* the state at its beginning */
  OcRange extent[OC_MAX_VARIABLES]; /* of an angle that goes right round, one turn */
  guint turns[OC_MAX_VARIABLES];    /* swings of each variable, or an angle's turns */
  OcVariableSet faint; /* the variables that began it below the least double, and so read as 0 */
  double faint_logarithms[OC_MAX_VARIABLES]; /* theirs then */
  OcVariableSet turning;                     /* flows: the angles that go right round */
  double spread[OC_MAX_VARIABLES];           /* flows: how much each variable's maxima differ */
  double unrest;                             /* as in oc_rule_read_motion(); NaN without tangents */

  double exponents[OC_MAX_VARIABLES]; /* falling; NaN beyond those that were followed */
  double errors[OC_MAX_VARIABLES];
  double area_error; /* of the sum of the first two, which is measured far better than either */

  /* The best sign of periodicity. Distances are shares of the extent. */
  double period; /* NaN if there is none */
  double gap;    /* by how much the orbit fails to close after that period */

  /* The same for a flow's returns to its section. */
  guint n_loops;
  double remaining;   /* as in oc_rule_find_remaining() */
  double contraction; /* the growth of the gap in one period */
  gboolean steps_evenly;
  guint n_lap_loops; /* of laps: as in oc_observed_count_loops() */
  OcOutcome captor;  /* of the one on which the latest returns all lie; else undecided */

  OcSpiralSample swing; /* of the probe about the candidate; NaN if it was not measured */
  double turn_time;     /* flows: of the last of those swings */
} OcObservation;

/* A steady state that the orbit may be drawn to, or may wind round. */
typedef struct
{
  gboolean known;
  double state[OC_MAX_VARIABLES];
  OcStability stability;
  gboolean fresh; /* found since the last stretch was observed */
  int mode;       /* the eigenvalue of its least damped swing; -1 if it has none */
} OcCandidateEquilibrium;

/* An orbit that is being classified. */
typedef struct
{
  guint index;
  const OcModel *model;
  OcClassifierStart start;
  const OcAngles *angles;
  OcAngles *own_angles; /* where the varied parameters may change their periods */
  gboolean timed;       /* time stands in the equations */
  gboolean jumps;       /* the model has pulses or resets */
  double forcing;       /* 0 once time plays no part; else a flow's forcing period, or NaN */
  double delay;         /* the longest; 0 without any */
  double noise;         /* the share by which a value that repeats may differ from itself */
  OcAttractor verdict;  /* its state and time are where the orbit is */
  gboolean decided;
  OcState *end; /* of the last stretch; rules move the orbit, so ask oc_observed_get_state() */

  /* What to observe next. */
  guint length;
  guint n_exponents;
  guint probe;          /* the variable whose swings are measured */
  gboolean times_rises; /* flows: a maximum may be a plateau, so periods are timed at mid-height */
  guint n_laps;         /* flows: if not 0, go round the verdict's period so many times instead */
  gboolean faint_laps;  /* they pass below the least double, where tangents are very dear */
  OcVariableSet dying;  /* as in an OcBatch */
  gboolean was_misled;  /* so none is taken to be dying again */

  guint n_stretches; /* the first only gives the second its bearings */
  double elapsed;    /* flows: the time that has been observed */
  OcObservation stretch;
  OcObservation previous;
  double scale[OC_MAX_VARIABLES]; /* the largest size that each variable has had */

  OcCandidateEquilibrium candidate;
  OcSpiral spiral;
  guint suspect_period; /* maps: of a stable cycle that is near, but not yet known to win */
  guint n_missed_loops; /* flows: of the last cycle that Newton's method did not find */
  gboolean drawn_in;    /* flows: a slow spiral's drift has shown that the cycle attracts */

  /* How many stretches running have shown each of these. */
  guint n_still;
  guint n_approaches; /* straight towards the candidate */
  guint n_rises;      /* straight away from 0, without slackening */
  guint n_swells;     /* a swing that widens like a power of the time */

  /* A leap along a spiral, or a trial further out, skips slow and steady change. If it turns out
   * wrong, the orbit goes back to the checkpoint. */
  OcState *checkpoint;
  guint checkpoint_length;
  guint n_leaps;
  gboolean leapt_outwards;
  gboolean just_leapt;
  gboolean leap_failed;
  OcVariableSet on_trial; /* rising variables that have been sent outwards, to see if they go on */
  guint n_trials;
  gboolean trial_failed;
} OcObserved;

typedef struct _OcSwings OcSwings;
typedef struct _OcPeaks OcPeaks;

/* One thread's tools. The system has the parameters of the orbit in hand. */
typedef struct
{
  const OcClassifier *classifier;
  guint n_variables;
  gboolean is_map;
  OcAngles angles;
  OcSystem *system;
  OcOrbit *replays[2]; /* made on demand */
  OcBatch *batch;
  OcSwings *swings; /* NULL in continuous time */
  OcPeaks *peaks;   /* for each lane; NULL in discrete time */
  OcJob *job;
} OcClassifierWorkspace;

/* oc-classifier.c */

OcClassifierWorkspace *oc_classifier_workspace_new (const OcClassifier *classifier, OcJob *job);
void oc_classifier_workspace_free (OcClassifierWorkspace *self);

void oc_observed_clear (OcObserved *self);

/* Ready to be observed for @length from @place, with the past of @end. */
void oc_observed_init_at (OcObserved *self, const OcClassifierWorkspace *workspace,
                          const OcAttractor *place, const OcState *end, guint length);

/* Where the orbit is. */
OcState *oc_observed_get_state (const OcObserved *self);

/* One of the workspace's single orbits, with the parameters of this one. It goes on from @state,
 * or for NULL from where this one started. */
OcOrbit *oc_observed_replay (const OcObserved *self, OcClassifierWorkspace *workspace, guint which,
                             const OcState *state);

/* The integrator's error in one step, relative. */
double oc_budget_get_accuracy (const OcBudget *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OcClassifierWorkspace, oc_classifier_workspace_free)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (OcObserved, oc_observed_clear)

/* oc-observer.c */

/* Up to OC_LANES orbits, with the same length and number of exponents. FALSE if cancelled. */
gboolean oc_observe (OcClassifierWorkspace *self, OcObserved *const *orbits, guint count);

/* The next stretch of the same orbits, whose tangents have lined up in all the stretches before. */
gboolean oc_observe_further (OcClassifierWorkspace *self, OcObserved *const *orbits, guint count);

/* Only puts them on the workspace's lanes, with their tangents. */
void oc_observer_start (OcClassifierWorkspace *self, OcObserved *const *orbits, guint count);

/* oc-observed.c: each variable on its own scale. */

/* Whether the stretch ends about as far from where it began as it ever gets. */
gboolean oc_observed_goes_straight (const OcObserved *self, guint variable);

/* The logarithm of its size at the stretch's end, and what that did in the stretch. They hold below
 * the least double too. */
double oc_observed_get_logarithm (const OcObserved *self, guint variable);
double oc_observed_get_growth (const OcObserved *self, guint variable);

/* Whether it read as 0 throughout the stretch, and yet is there. */
gboolean oc_observed_is_faint (const OcObserved *self, guint variable);

/* Whether it has become small, and is still falling: it seems to be dying out. */
gboolean oc_observed_fades (const OcObserved *self, guint variable);

/* Whether a species that persists passes below the least double. */
gboolean oc_observed_has_faint_trough (const OcObserved *self);

/* Whether it is constant or has all but faded, and so has no say in the orbit's shape. */
gboolean oc_observed_is_negligible (const OcObserved *self, guint variable);

/* What a change in @variable is measured against, where it has @value: its @span; or less in a deep
 * trough, where a tiny difference is a long delay; or, if it fades, what it once was. */
double oc_observed_get_yardstick (const OcObserved *self, guint variable, double value,
                                  double span);

/* From @b to @a in shares of each variable's span, the short way round an angle. Returns the
 * largest. */
double oc_observed_measure_offset (const OcObserved *self, const double *a, const double *b,
                                   double *out_offset);

/* The variables that are 0 at the start and stay so. */
OcVariableSet oc_observed_get_absent (const OcObserved *self);

/* The distance from the candidate that counts as none. */
double oc_observed_get_floor (const OcObserved *self, guint variable);

gboolean oc_observed_encloses_candidate (const OcObserved *self);

/* Of the cycle that was gone round @n_laps times, which has at most @n_returns to the section. */
guint oc_observed_count_loops (const OcObserved *self, const OcLoops *loops, guint n_laps,
                               double period, guint n_returns);

/* Whether it repeats exactly or stretches its tangents, so that no candidate need be sought. */
gboolean oc_observed_is_clearly_moving (const OcObserved *self);

/* Whether a flow has no room for more than points and cycles (Poincaré and Bendixson). */
static inline gboolean
oc_observed_is_plane (const OcObserved *self)
{
  return self->verdict.n_variables + self->jumps <= 2 && self->forcing == 0 && self->delay == 0
         && self->angles->n_angles < 2;
}

/* Whether @period is a multiple of the forcing's. */
static inline gboolean
oc_observed_keeps_time (const OcObserved *self, double period)
{
  return fabs (remainder (period, self->forcing)) < OC_NEAR / 5 * self->forcing;
}

/* Two tell the outcomes apart. In three dimensions a flow's third shows whether volume is kept. */
static inline guint
oc_observed_count_flow_exponents (const OcObserved *self)
{
  return self->verdict.n_variables <= 3 && self->delay == 0 ? self->verdict.n_variables : 2;
}

static inline OcMean
oc_observation_get_growth (const OcObservation *self, guint index)
{
  return (OcMean){ self->exponents[index] * self->duration, self->errors[index] * self->duration };
}

/* Of the area between the first two tangent vectors. */
static inline OcMean
oc_observation_get_area_growth (const OcObservation *self)
{
  return (OcMean){ (self->exponents[0] + self->exponents[1]) * self->duration,
                   self->area_error * self->duration };
}

/* oc-classify*.c. Each returns TRUE when it has dealt with the stretch, by a verdict or by saying
 * what to observe next, so that no later one should look at it. */

void oc_classify (OcClassifierWorkspace *workspace, OcObserved *orbit);
gboolean oc_classify_rest (OcClassifierWorkspace *workspace, OcObserved *orbit);
gboolean oc_classify_spiral (OcClassifierWorkspace *workspace, OcObserved *orbit);
gboolean oc_classify_trial (OcClassifierWorkspace *workspace, OcObserved *orbit);
gboolean oc_classify_growth (OcClassifierWorkspace *workspace, OcObserved *orbit);
gboolean oc_classify_map_cycle (OcClassifierWorkspace *workspace, OcObserved *orbit);
gboolean oc_classify_flow_cycle (OcClassifierWorkspace *workspace, OcObserved *orbit);
gboolean oc_classify_flow_laps (OcClassifierWorkspace *workspace, OcObserved *orbit);
gboolean oc_classify_aperiodic (OcClassifierWorkspace *workspace, OcObserved *orbit);

/* Whether the laps so far show a pull that is too slow for a verdict, but not for more of them. */
gboolean oc_observed_needs_more_laps (const OcObserved *self, const OcBudget *budget);

/* Concludes on the flow's cycle that the stretch proposes, if Newton's method bears it out. */
gboolean oc_classify_by_shooting (OcClassifierWorkspace *workspace, OcObserved *orbit);

/* Takes up an orbit of a map that was found to sit on something unstable. */
void oc_classify_nudged (OcClassifierWorkspace *workspace, OcObserved *orbit);

/* Gives each angle that turns one whole turn as its extent, and a state within it. */
void oc_observed_wrap (OcObserved *self);

/* With the extents and exponents of the last stretch. */
void oc_observed_conclude (OcObserved *self, OcOutcome outcome);

/* The same, with the exponents fitted to a closed curve. */
void oc_observed_conclude_curve (OcObserved *self, OcOutcome outcome);

/* On the candidate. */
void oc_observed_conclude_at_rest (OcObserved *self, OcClassifierWorkspace *workspace);

void oc_observed_conclude_circle (OcObserved *self, OcClassifierWorkspace *workspace);

/* Diverged, but too slowly for there to be a step at which it did. */
void oc_observed_conclude_unbounded (OcObserved *self);

/* Asks for a stretch twice as long; past the cap, the orbit ends undecided. */
void oc_observed_lengthen (OcObserved *self, const OcClassifierWorkspace *workspace);

void oc_observed_save (OcObserved *self);
void oc_observed_restore (OcObserved *self);

/* oc-classify-delayed.c */

/* Multiplies each variable's distance from @centre by its factor, in any past too. */
void oc_observed_stretch (OcObserved *self, const double *centre, const double *factors);

/* Puts @variable at @value, and moves any past of it as far. */
void oc_observed_shift (OcObserved *self, guint variable, double value);

/* As oc_rule_is_within_reach() for the candidate, in the present and past values alike. */
gboolean oc_observed_past_is_within_reach (const OcObserved *self,
                                           OcClassifierWorkspace *workspace);

/* Allows for the tangents' own errors, and drops the exponents that those swamp. */
void oc_spectrum_limit_to_resolved (OcAttractor *attractor, const OcProblem *problem);

/* How many of the @exponents it takes for their sum to be negative; 0 if all do not. */
guint oc_spectrum_count_leading (const double *exponents, guint count);

/* How many exponents of the @chaos to follow, so as to have its dimension. */
guint oc_count_delayed_exponents (const OcProblem *problem, const OcAttractor *chaos,
                                  const OcState *end, OcJob *job);

/* oc-classify-timed.c: equations that depend on time, with no period. */

/* No end is final while they have a change to come. After the last, time plays no part. */
gboolean oc_observed_awaits_change (OcObserved *self, OcClassifierWorkspace *workspace);

/* Whether they drift in a way that will overturn the verdict. */
gboolean oc_observed_will_be_overtaken (const OcObserved *self, OcClassifierWorkspace *workspace);

/* oc-tangent-walk.c */

typedef struct
{
  double duration;
  OcMean exponents[OC_MAX_VARIABLES]; /* falling, one for each variable that is present */
  OcRange extent[OC_MAX_VARIABLES];
} OcTangentWalk;

/* Follows @replay for a lead-in and @n_steps, one at a time, with tangents in the variables that
 * the @orbit has, and with any @noise at each step. FALSE at an exit, or if cancelled. */
gboolean oc_tangent_walk (OcTangentWalk *self, const OcObserved *orbit, OcOrbit *replay,
                          guint n_steps, GRand *noise, OcJob *job);

/* The same where only the first exponent is wanted. A large model carries no other. */
gboolean oc_tangent_walk_leading (OcTangentWalk *self, const OcObserved *orbit, OcOrbit *replay,
                                  guint n_steps, OcJob *job);

/* oc-spectrum-measure.c */

/* Fills in or sharpens the exponents of a regular attractor. */
void oc_spectrum_measure (const OcProblem *problem, OcFinding *finding, OcJob *job);

G_END_DECLS
