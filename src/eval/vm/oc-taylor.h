#pragma once

#include "eval/tape/oc-tape.h"
#include "eval/vm/oc-evaluator.h"

G_BEGIN_DECLS

/* Runs the tape of the right-hand sides, which must outlive it, on cells that are series. */
typedef struct _OcTaylor OcTaylor;

OcTaylor *oc_taylor_new (const OcTape *tape, guint n_variables, guint n_parameters);
void oc_taylor_free (OcTaylor *self);

/* As oc_evaluator_taylor(). */
void oc_taylor_run (OcTaylor *self, double time, const OcSeries *state, const double *parameters,
                    const double *parameter_direction, OcSeries *out_f);

G_END_DECLS
