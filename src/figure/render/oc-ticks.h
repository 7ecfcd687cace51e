#pragma once

#include "figure/render/oc-draw.h"

G_BEGIN_DECLS

#define OC_MAX_TICKS 128
#define OC_TICK_LABEL_SIZE 48

typedef struct
{
  double value;
  char label[OC_TICK_LABEL_SIZE]; /* empty for a minor tick */
} OcTick;

/* Round numbers along an axis, far enough apart for their labels. */
typedef struct
{
  OcTick ticks[OC_MAX_TICKS];
  guint count;
  double widest; /* label */

  /* In a deep zoom, labels give the distance from this. Otherwise it is 0. */
  double offset;
} OcTicks;

typedef enum
{
  OC_TICKS_UPRIGHT = 0,
  OC_TICKS_SIDE_BY_SIDE = 1 << 0, /* the labels' widths count, and not only their height */
  OC_TICKS_WHOLE = 1 << 1,
} OcTicksFlags;

void oc_ticks_choose (OcTicks *self, const OcRuler *ruler, OcTicksFlags flags, const OcLook *look);

/* The axis's @label, which may be NULL, with the offset if there is one: "x − 0.25". */
char *oc_ticks_dup_title (const OcTicks *self, const char *label);

G_END_DECLS
