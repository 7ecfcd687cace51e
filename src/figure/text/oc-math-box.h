#pragma once

#include <pango/pangocairo.h>

G_BEGIN_DECLS

/* A piece of set mathematics, after Knuth's boxes (The TeXbook, appendix G). Its origin is at the
 * left end of its baseline. A function that is given boxes takes them over. */
typedef struct _OcMathBox
{
  double width;
  double ascent;
  double descent;
  GArray *marks;
} OcMathBox;

typedef struct
{
  PangoContext *context;
  double size; /* of the em */
} OcMathFont;

typedef enum
{
  OC_FENCE_OPEN,
  OC_FENCE_CLOSE,
  OC_FENCE_BAR,
  OC_FENCE_BRACE,
} OcFence;

OcMathBox *oc_math_box_new (void);
OcMathBox *oc_math_box_new_text (OcMathFont font, const char *text, gboolean italic);
OcMathBox *oc_math_box_new_fraction (OcMathFont font, OcMathBox *above, OcMathBox *below);
OcMathBox *oc_math_box_new_root (OcMathFont font, OcMathBox *radicand);

/* A bracket tall enough for what has this @ascent and @descent. */
OcMathBox *oc_math_box_new_fence (OcMathFont font, OcFence fence, double ascent, double descent);
void oc_math_box_free (OcMathBox *self);

/* With @child's origin at (@x, @y), y running down; or at the right end, after @gap. */
void oc_math_box_place (OcMathBox *self, OcMathBox *child, double x, double y);
void oc_math_box_append (OcMathBox *self, double gap, OcMathBox *child);

/* Either may be NULL. */
void oc_math_box_add_scripts (OcMathBox *self, OcMathFont font, OcMathBox *below, OcMathBox *above);

/* Moves it up or down until its middle is level with the bar of a fraction. */
OcMathBox *oc_math_box_centre (OcMathBox *self, OcMathFont font);

void oc_math_box_draw (const OcMathBox *self, cairo_t *cr, double x, double y);

G_END_DECLS
