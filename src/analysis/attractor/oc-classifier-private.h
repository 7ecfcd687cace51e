#pragma once

#include "analysis/attractor/oc-classifier.h"
#include "analysis/attractor/oc-spectrum-private.h"
#include "analysis/attractor/oc-spiral-private.h"
#include "analysis/attractor/oc-volume-private.h"
#include "analysis/system/oc-newton.h"
#include "analysis/trajectory/oc-settling.h"
#include "eval/orbit/interface/oc-batch.h"
#include "eval/orbit/oc-lane-statistics.h"

G_BEGIN_DECLS

/* The classifier's parts: an observer follows orbits for a stretch and sums up what it saw, and the
 * rules read that. docs/orbits.md gives the rules in words. */

#define OC_FIRST_LENGTH 128
#define OC_LENGTH_PER_FLOW_STEP 4

/* Growth of a tangent vector over a stretch, in nats. Bounded distortion along a regular orbit
 * stays below the first; the second, met twice running, is chaos. */
#define OC_REGULAR_GROWTH 3.0
#define OC_CHAOTIC_GROWTH 8.0

/* What was seen of one orbit. A lead-in of a quarter of its length goes before it, in which the
 * tangent vectors line up and the effects of a leap die away. */
typedef struct
{
  OcExit exit;
  double duration;
  double first[OC_MAX_VARIABLES]; /* the state at its beginning */
  OcRange extent[OC_MAX_VARIABLES];
  guint turns[OC_MAX_VARIABLES];      /* swings of each variable */
  double centre;                      /* maps: what the probe swung about */
  double spread[OC_MAX_VARIABLES];    /* flows: how much each variable's maxima differ */
  double exponents[OC_MAX_VARIABLES]; /* falling; NaN beyond those that were followed */

  /* The best sign of periodicity. Distances are shares of the extent. */
  double period; /* NaN if there is none */
  guint n_loops;
  double gap; /* by how much the orbit fails to close after that period */

  double evenness; /* flows: 1 if the returns fill a circle evenly, near 0 if they do not */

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
  OcClassifierStart start;
  double forcing;      /* 0 if time plays no part; else a flow's forcing period, or NaN */
  OcAttractor verdict; /* its state and time are where the orbit is */
  gboolean decided;
  OcState *beginning; /* of the last stretch */
  OcState *end; /* of it; rules move the orbit by the verdict, so ask oc_observed_get_state() */

  /* What to observe next. */
  guint length;
  guint n_exponents;
  guint probe; /* the variable whose swings are measured */
  double lap;  /* flows: if not 0, go round whole laps of this time instead */

  guint n_stretches; /* the first only gives the second its bearings */
  double elapsed;    /* flows: the time that has been observed */
  OcObservation stretch;
  OcObservation previous;
  double scale[OC_MAX_VARIABLES]; /* the largest size that each variable has had */

  OcCandidateEquilibrium candidate;
  OcSpiral spiral;
  guint suspect_period; /* maps: of a stable cycle that is near, but not yet known to win */
  gboolean closes;      /* flows: the orbit that the laps go round closes to within noise */
  gboolean drawn_in;    /* flows: the cycle that the laps go round is known to attract */
  guint n_neutral_laps; /* flows: how often laps have found the neighbours to keep their distance */

  /* How many stretches running have shown each of these. */
  guint n_still;
  guint n_approaches; /* straight towards the candidate */
  guint n_rises;      /* straight away from 0, without slackening */
  guint n_swells;     /* a swing that is nearly twice as wide */

  /* A leap along a spiral, or a trial further out, skips slow and steady change. If it turns out
   * wrong, the orbit goes back to the checkpoint. */
  OcState *checkpoint;
  guint checkpoint_length;
  guint n_leaps;
  gboolean just_leapt;
  gboolean leap_failed;
  OcVariableSet on_trial; /* rising variables that have been sent outwards, to see if they go on */
  gboolean trial_failed;
} OcObserved;

typedef struct _OcSwings OcSwings;
typedef struct _OcPeaks OcPeaks;

#define OC_N_REPLAYS 3

/* One thread's tools. The system has the parameters of the orbit in hand. */
typedef struct
{
  const OcClassifier *classifier;
  guint n_variables;
  gboolean is_map;
  OcSystem *system;
  OcOrbit *replays[OC_N_REPLAYS]; /* made on demand */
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

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OcClassifierWorkspace, oc_classifier_workspace_free)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (OcObserved, oc_observed_clear)

/* oc-observer.c */

/* Up to OC_LANES orbits, with the same length and number of exponents. FALSE if cancelled. */
gboolean oc_observe (OcClassifierWorkspace *self, OcObserved *const *orbits, guint count);

/* The integrator's error in one step, relative. */
double oc_budget_get_accuracy (const OcBudget *self);

/* The share of a value by which the returns of a periodic orbit may differ through that error. */
double oc_budget_get_noise (const OcBudget *self);

/* oc-classify*.c. Each rule returns TRUE when it has dealt with the stretch, by a verdict or by
 * saying what to observe next, so that no later rule should look at it. */

void oc_classify (OcClassifierWorkspace *workspace, OcObserved *orbit);
gboolean oc_classify_rest (OcClassifierWorkspace *workspace, OcObserved *orbit);
gboolean oc_classify_spiral (OcClassifierWorkspace *workspace, OcObserved *orbit);
gboolean oc_classify_trial (OcClassifierWorkspace *workspace, OcObserved *orbit);
gboolean oc_classify_growth (OcClassifierWorkspace *workspace, OcObserved *orbit);
gboolean oc_classify_map_cycle (OcClassifierWorkspace *workspace, OcObserved *orbit);
gboolean oc_classify_map_aperiodic (OcClassifierWorkspace *workspace, OcObserved *orbit);
gboolean oc_classify_flow_laps (OcClassifierWorkspace *workspace, OcObserved *orbit);
gboolean oc_classify_flow (OcClassifierWorkspace *workspace, OcObserved *orbit);

/* Takes up an orbit of a map that was found to sit on something unstable. */
void oc_classify_map_perturb (OcClassifierWorkspace *workspace, OcObserved *orbit);

/* With the extents and exponents of the last stretch. */
void oc_observed_conclude (OcObserved *self, OcOutcome outcome);

/* The same, with the exponents fitted to a closed curve. */
void oc_observed_conclude_curve (OcObserved *self, OcOutcome outcome);

void oc_observed_conclude_torus (OcObserved *self);

/* On the candidate. */
void oc_observed_conclude_at_rest (OcObserved *self, OcClassifierWorkspace *workspace);

void oc_observed_conclude_circle (OcObserved *self, OcClassifierWorkspace *workspace);

/* Diverged, but too slowly for there to be a step at which it did. */
void oc_observed_conclude_unbounded (OcObserved *self);

/* Asks for whole laps of what seems to be a flow's cycle, to learn its exponents. */
void oc_observed_start_laps (OcObserved *self, double period, guint n_loops);

/* Asks for a stretch twice as long; past the cap, the orbit ends undecided. */
void oc_observed_lengthen (OcObserved *self, const OcClassifierWorkspace *workspace);

void oc_observed_save (OcObserved *self);
void oc_observed_restore (OcObserved *self);

/* The distance from the candidate that counts as none. */
double oc_observed_get_floor (const OcObserved *orbit, guint variable);

gboolean oc_observed_encloses_candidate (const OcObserved *orbit);

/* Whether it repeats exactly or looks chaotic, so that no candidate need be sought. */
gboolean oc_observed_is_clearly_moving (const OcObserved *orbit,
                                        const OcClassifierWorkspace *workspace);

/* Whether the stretch ends about as far from where it began as it ever gets. */
gboolean oc_observed_goes_straight (const OcObserved *self, guint variable);

/* What a change in @variable is measured against, where it has @value: its @span, or less where a
 * population is passing through a deep trough, in which a tiny difference is a long delay. */
double oc_observed_get_yardstick (const OcObserved *self, guint variable, double value,
                                  double span);

/* The variables that are 0 at the start and stay so. */
OcVariableSet oc_observed_get_absent (const OcObserved *self);

/* Whether no extent has moved by more than @tolerance of itself since the stretch before. */
gboolean oc_observed_is_steady (const OcObserved *self, double tolerance);

/* Whether it stretches tangent vectors for the second time running, and keeps within bounds. */
gboolean oc_observed_looks_chaotic (const OcObserved *self);

static inline gboolean
oc_observed_is_plane (const OcObserved *self)
{
  return self->verdict.n_variables <= 2 && self->forcing == 0;
}

static inline double
oc_observation_get_growth (const OcObservation *self, guint index)
{
  return self->exponents[index] * self->duration;
}

G_END_DECLS
