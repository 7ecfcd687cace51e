#pragma once

#include "eval/runtime/oc-job.h"
#include "eval/vm/oc-evaluator.h"

G_BEGIN_DECLS

/* What some steps of a map do to a small volume of states. */
typedef struct
{
  double
      growth; /* in nats; not finite if a step is singular as far as can be told, or if cancelled */
  gboolean folds; /* some steps turn it inside out, and some do not */
} OcVolumeChange;

OcVolumeChange oc_volume_follow (OcEvaluator *evaluator, guint n_variables, double time,
                                 const double *start, guint n_steps, OcJob *job);

G_END_DECLS
