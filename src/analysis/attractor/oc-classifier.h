#pragma once

#include "analysis/attractor/oc-attractor.h"
#include "eval/orbit/oc-engines.h"

G_BEGIN_DECLS

/* How hard to try. An orbit is observed in stretches of doubling length, and classified after each.
 * Lengths are a map's steps; a flow takes a quarter as many steps of its integrator. */
typedef struct
{
  guint min_length; /* no circle, torus or chaos is believed on a shorter stretch */
  guint max_length; /* after this one, the orbit is undecided */
  double tolerance; /* how far from a circle or limit cycle the orbit may still be, for its size */
  gboolean precise; /* integrate tightly, and try Newton's method on every cycle */
  gboolean last;    /* nothing longer follows, so an ever wider swing counts as divergence */
  gboolean doubts_chaos;    /* no stretch is long enough for it */
  gboolean never_leaps;     /* a slow spiral is followed turn by turn */
  gboolean spares_tangents; /* a flow's chaos may come with its largest exponent alone */
} OcBudget;

/* Larger models cost more for each step, and get fewer: this halves a plane model's @length for
 * each doubling of the variables past a few, while it is above @least. */
guint oc_length_shorten (guint length, const OcModel *model, guint least);

/* Where one of the orbits starts. It arrives filled in from the problem. */
typedef struct
{
  double values[2]; /* of the varied parameters */
  double state[OC_MAX_VARIABLES];
  const OcState *from; /* if set, it goes on from this, which must outlast the run */
} OcClassifierStart;

/* A verdict that is the word alone. */
OcAttractor oc_attractor_make_bare (guint n_variables, OcOutcome outcome, OcAttractorFlags flags);

/* A verdict, and the state from which its orbit goes on. Zero it to begin. */
typedef struct
{
  OcAttractor verdict;
  OcState *end;
} OcFinding;

/* Keeps copies of both. */
void oc_finding_set (OcFinding *self, const OcAttractor *verdict, const OcState *end);
void oc_finding_clear (OcFinding *self);

/* As oc_attractor_find(), for whoever goes on from the end. */
gboolean oc_finding_find (const OcProblem *problem, OcEffort effort, OcJob *job,
                          OcFinding *finding);

/* Replaces it by the thorough verdict on the orbit that goes on from its end. FALSE if cancelled.
 */
gboolean oc_finding_certify (const OcProblem *problem, OcFinding *finding, OcJob *job);

/* The same for whoever wants only a verdict other than chaos, which may then lack exponents. */
gboolean oc_finding_challenge_chaos (const OcProblem *problem, OcFinding *finding, OcJob *job);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (OcFinding, oc_finding_clear)

/* What a run took, whatever the threads. */
typedef struct
{
  _Atomic guint n_orbits;
  _Atomic guint n_undecided;
  _Atomic guint64 length; /* of all the stretches */
} OcToil;

/* Verdicts on many orbits: the one classifier behind attractors, diagrams, basins and charts.
 * The callbacks run on any thread, once for each index. A verdict's spectrum may be incomplete.
 * To follow an orbit further, go on from a copy of its @end. */
typedef struct
{
  const OcProblem *problem;
  OcBudget budget;
  guint n_orbits;
  guint n_varied;
  guint varied[2];
  void (*prepare) (guint index, OcClassifierStart *start, gpointer data); /* may be NULL */
  void (*report) (guint index, const OcAttractor *verdict, const OcState *end, gpointer data);
  gpointer data;
  gboolean skips_rotation; /* which is dear, as it takes a single orbit */

  /* Samples of a flow's chaos and tori that are certified, and lie apart from any other attractor.
   * An orbit that is seen to be on one needs no long proof of its own. May be NULL. */
  const GPtrArray *captors;
  OcToil *toil; /* is added to; may be NULL */
} OcClassifier;

/* Where orbit @index starts, and the same as a new state. */
OcClassifierStart oc_classifier_get_start (const OcClassifier *self, guint index);
OcState *oc_classifier_start_dup_state (const OcClassifierStart *self, const OcModel *model);

/* FALSE if cancelled. */
gboolean oc_classifier_run (const OcClassifier *self, OcJob *job);

G_END_DECLS
