#pragma once

#include "eval/runtime/oc-job.h"
#include "model/document/oc-document.h"

G_BEGIN_DECLS

/* Among a document's options, beside those of oc-export-options.h. */
#define OC_ANIMATION_PARAMETER "animation-parameter" /* a name; else the model's varied one */
#define OC_ANIMATION_RANGE "animation-range"         /* else its slider's */
#define OC_ANIMATION_FRAMES "animation-frames"
#define OC_ANIMATION_RATE "animation-rate"   /* frames a second */
#define OC_ANIMATION_WIDTH "animation-width" /* pixels */

#define OC_ANIMATION_DEFAULT_FRAMES 60
#define OC_ANIMATION_DEFAULT_RATE 12
#define OC_ANIMATION_DEFAULT_WIDTH 960
#define OC_ANIMATION_MAX_FRAMES 1000
#define OC_ANIMATION_MAX_RATE 50
#define OC_ANIMATION_MIN_WIDTH 200
#define OC_ANIMATION_MAX_WIDTH 3840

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
