#pragma once

#include "eval/orbit/oc-engines.h"

G_BEGIN_DECLS

/* What some steps of a map do to a small volume of states. */
typedef struct
{
  double growth;  /* in nats; not finite if a step is singular, at an exit, or if cancelled */
  gboolean folds; /* some steps turn it inside out, and some do not */
} OcVolumeChange;

OcVolumeChange oc_volume_follow (OcOrbit *orbit, guint n_variables, guint n_steps, OcJob *job);

G_END_DECLS
