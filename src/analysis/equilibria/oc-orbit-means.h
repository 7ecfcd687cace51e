#pragma once

#include "eval/runtime/oc-job.h"
#include "eval/vm/oc-problem.h"

G_BEGIN_DECLS

#define OC_MAX_ORBIT_MEANS 8

typedef double OcOrbitMeans[OC_MAX_ORBIT_MEANS][OC_MAX_VARIABLES];

/* The means of the orbit from the start, over stretches of doubling length. An orbit ends on a
 * steady state or winds round one, so these lie near it even in many dimensions, where evenly
 * spread starts all lie far away. Returns how many there are: fewer if the orbit ends. */
guint oc_orbit_means_find (const OcProblem *problem, OcOrbitMeans out_means, OcJob *job);

G_END_DECLS
