#pragma once

#include "analysis/continuation/oc-branch.h"

G_BEGIN_DECLS

/* Every branch that was found against one parameter. It never changes, so threads may share it. */
typedef struct
{
  OcVariation variation;
  OcRegion region;
  double scale[OC_MAX_VARIABLES]; /* the typical size of the points, however wide the region */
  guint n_branches;
  OcBranch **branches;
  guint n_bifurcations;
  OcBifurcation *bifurcations; /* by rising value; each once, and once for a whole cycle */
  gboolean truncated;          /* there are more branches than the budget allows */
  gboolean has_continuum;      /* there are lines of steady states, which are not followed */
  gboolean time_dependent;     /* the model uses t, so nothing was sought */
} OcBranches;

/* The branches of fixed points (@period 1), or of a map's cycles of that least period, in the
 * problem's region. From each flip the doubled cycle is followed too, and so on, up to
 * @max_period; pass @period again for none of that. NULL if cancelled. */
OcBranches *oc_branches_find (const OcProblem *problem, const OcVariation *variation, guint period,
                              guint max_period, OcJob *job);

/* For a drag: the branches of fixed points, begun only from those of @previous, an answer for the
 * same model and box at nearby values, and from the present points. A new isolated branch is
 * missed, and so, with delays, are the Hopf points of a point with an unstable real root. NULL if
 * cancelled. */
OcBranches *oc_branches_find_again (const OcBranches *previous, const OcProblem *problem,
                                    OcJob *job);

/* For those who find branches. The second takes over an array of OcBranch and one of OcBifurcation.
 */
OcBranches *oc_branches_new (const OcProblem *problem, const OcVariation *variation);
void oc_branches_take (OcBranches *self, GPtrArray *branches, GArray *bifurcations);

/* Those of a model's own system: for one with resets, its cycles without its equilibria. */
OcBranches *oc_branches_find_own (const OcProblem *problem, const OcVariation *variation,
                                  guint period, guint max_period, OcJob *job);

/* Takes over both, which nobody else may hold. NULL if either is. */
OcBranches *oc_branches_join (OcBranches *self, OcBranches *other);

OcBranches *oc_branches_ref (OcBranches *self);
void oc_branches_unref (OcBranches *self);

/* Whether any branch is. */
gboolean oc_branches_are_crowded (const OcBranches *self);

/* A translated sentence on what the answer leaves out; NULL if there is no need. */
const char *oc_branches_get_caveat (const OcBranches *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OcBranches, oc_branches_unref)

G_END_DECLS
