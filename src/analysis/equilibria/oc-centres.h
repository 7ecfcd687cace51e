#pragma once

#include "eval/runtime/oc-job.h"
#include "eval/vm/oc-problem.h"

G_BEGIN_DECLS

#define OC_MAX_CENTRES 8

typedef double OcCentres[OC_MAX_CENTRES][OC_MAX_VARIABLES];

/* The means of the orbit from the start, over stretches of doubling length. An orbit ends on a
 * steady state or winds round one, so these lie near it even in many dimensions, where evenly
 * spread starts all lie far away. Returns how many there are: fewer if the orbit ends. */
guint oc_centres_find (const OcProblem *problem, OcCentres out_centres, OcJob *job);

G_END_DECLS
