#pragma once

#include "figure/render/oc-scene.h"

G_BEGIN_DECLS

/* Where a scene was drawn: a plain value that maps between data and the page. The page's units are
 * logical pixels on screen and points on paper, from the top left corner. */

typedef struct
{
  double x;
  double y;
  double width;
  double height;
} OcRect;

typedef struct
{
  double left;
  double right;
  double top;
  double bottom;
} OcMargins;

/* One axis: @range.min lies at @from on the page, and @range.max at @to. */
typedef struct
{
  OcRange range;
  gboolean logarithmic;
  double from;
  double to;
} OcRuler;

#define OC_MAX_LABEL_BOXES 24

/* Where the first labels stand inside a plot. They do not overlap. */
typedef struct
{
  OcRect boxes[OC_MAX_LABEL_BOXES];
  guint count;
} OcLabelBoxes;

typedef struct
{
  OcRect area; /* of the data, round all strips */
  OcMargins margins;
  OcRuler x;
  OcRuler y[OC_MAX_STRIPS]; /* the scene's own, then its strips' */
  guint n_strips;           /* at least 1 */
  gboolean three_d;         /* if so, the rulers give ranges but no places */
  OcLabelBoxes labels;
} OcFrame;

static inline gboolean
oc_rect_contains (OcRect self, double x, double y)
{
  return x >= self.x && x <= self.x + self.width && y >= self.y && y <= self.y + self.height;
}

static inline gboolean
oc_rect_overlaps (OcRect self, OcRect other)
{
  return self.x < other.x + other.width && other.x < self.x + self.width
         && self.y < other.y + other.height && other.y < self.y + self.height;
}

static inline OcRect
oc_rect_grow (OcRect self, double margin)
{
  return (OcRect){ self.x - margin, self.y - margin, self.width + 2 * margin,
                   self.height + 2 * margin };
}

/* The greater of each. */
static inline OcMargins
oc_margins_unite (OcMargins self, OcMargins other)
{
  return (OcMargins){ MAX (self.left, other.left), MAX (self.right, other.right),
                      MAX (self.top, other.top), MAX (self.bottom, other.bottom) };
}

double oc_ruler_to_page (const OcRuler *self, double value);
double oc_ruler_to_data (const OcRuler *self, double place);

/* The strip that holds a place on the page, or -1. */
int oc_frame_find_strip (const OcFrame *self, double x, double y);

OcRect oc_frame_get_strip_area (const OcFrame *self, guint strip);

G_END_DECLS
