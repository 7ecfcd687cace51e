#pragma once

#include "eval/vm/oc-program.h"

G_BEGIN_DECLS

/* The least period with which a flow's equations depend on time, for these @parameters. 0 if they
 * do not depend on it (a forcing of amplitude zero included), and NaN if they do but no period was
 * found. It takes a few microseconds. */
double oc_forcing_find_period (const OcModel *model, const double *parameters);

/* The period of the fastest oscillation in time that the equations hold; infinite if none. */
double oc_forcing_find_fastest (const OcModel *model, const double *parameters);

G_END_DECLS
