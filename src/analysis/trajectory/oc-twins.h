#pragma once

#include "analysis/trajectory/oc-trajectory.h"

G_BEGIN_DECLS

/* An orbit, and a second one that starts a little way off. */
typedef struct
{
  OcTrajectory *first;
  OcTrajectory *second;
  gsize n_points;     /* the first's points for which the second is there too */
  double *times;      /* of those points */
  double *separation; /* the Euclidean distance then; 0 where the orbits have merged */
} OcTwins;

/* The second starts at the problem's start plus @offset, which has an entry for each variable.
 * NULL only when cancelled. */
OcTwins *oc_twins_compute (const OcProblem *problem, const OcTrajectoryPlan *plan,
                           const double *offset, OcJob *job);
void oc_twins_free (OcTwins *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OcTwins, oc_twins_free)

G_END_DECLS
