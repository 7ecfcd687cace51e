#pragma once

/* Characteristic roots that cross the border of stability, in a system with memory. Its folds and
 * branch points are the skeleton's, but its Hopf points are these crossings. */

#include "analysis/bifurcation/oc-normal-form.h"

G_BEGIN_DECLS

/* The roots at a bifurcation. */
typedef struct
{
  OcComplex root;   /* the critical one; NaN if there is none */
  double frequency; /* its ω */
  OcComplex rival;  /* the most unstable of the others; NaN if there is none */
  double rivals_growth;
  double rivals_frequency;
  guint n_unstable;    /* among the others */
  gboolean simple;     /* no other is critical too */
  gboolean attracting; /* no other is unstable */
} OcRootCrossing;

/* At the steady state @state. For a Hopf point the critical pair is that nearest to @near, or if
 * that is NaN, to the border. Any other kind has the root 0. @out_stability may be NULL. */
OcRootCrossing oc_root_crossing_find (OcSystem *system, OcBifurcationKind kind, const double *state,
                                      OcComplex near, OcStability *out_stability);

/* With delays, a real root is positive wherever an odd number of the skeleton's eigenvalues are.
 * If so, makes @skeleton a saddle without any search, though more roots may be unstable. */
gboolean oc_root_crossing_tell_saddle (const OcSystem *system, OcStability *skeleton);

/* The same if more than @crowd roots are unstable, which it counts. */
gboolean oc_root_crossing_tell_crowd (OcSystem *system, const double *state, guint crowd,
                                      OcStability *skeleton);

/* Moves the complex @root to that at @state, which need not be steady, and gives its growth. */
gboolean oc_root_crossing_track (OcSystem *system, const double *state, OcComplex *root,
                                 double *out_growth);

/* d Re s / dp along the branch, for the complex @root. */
OcSum oc_root_crossing_get_speed (OcSystem *system, const double *state, OcComplex root,
                                  guint parameter);

/* With delays, an unstable point has Hopf points without end, which no orbit shows. Plots and
 * sliders play them down. */
static inline gboolean
oc_root_crossing_is_unseen (const OcModel *model, OcBifurcationKind kind, gboolean attracting)
{
  return model->delays != NULL && kind == OC_BIFURCATION_HOPF && !attracting;
}

G_END_DECLS
