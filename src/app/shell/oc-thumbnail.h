#pragma once

#include "app/compute/oc-task.h"

G_BEGIN_DECLS

/* In logical pixels. The picture has twice as many each way. */
#define OC_THUMBNAIL_WIDTH 240
#define OC_THUMBNAIL_HEIGHT 160

/* From the id of a paper's figure to a GdkTexture. Pictures are kept in the user's cache. */
extern const OcTask oc_thumbnail_task;

G_END_DECLS
