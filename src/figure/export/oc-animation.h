#pragma once

#include "eval/runtime/oc-job.h"
#include "figure/views/oc-option.h"

G_BEGIN_DECLS

/* The options with every gap filled. */
typedef struct
{
  guint parameter;
  OcRange range;
  gboolean logarithmic;
  guint frames;
  double rate;
  guint width;
} OcAnimationSettings;

/* Fails for a model without parameters, and on a value that is out of bounds. */
gboolean oc_animation_settings_init (OcAnimationSettings *self, const OcDocument *document,
                                     GError **error);

typedef void (*OcAnimationProgress) (double fraction, gpointer data);

/* Writes a looping GIF of the chosen panels as a parameter sweeps its range, with the axes held
 * still. @progress, which may be NULL, is called on the calling thread. */
gboolean oc_animation_export (const OcDocument *document, const char *path, OcJob *job,
                              OcAnimationProgress progress, gpointer data, GError **error);

G_END_DECLS
