#include "figure/text/oc-math-box.h"

#include <math.h>

#define FAMILIES "STIX Two Text, STIXGeneral, Times New Roman, Nimbus Roman, serif"

/* In ems. */
#define AXIS 0.26
#define RULE 0.055
#define CLEARANCE 0.16
#define TEXT_FENCE_REACH 0.62 /* from the axis: what the font's own brackets can hold */

typedef enum
{
  MARK_TEXT,
  MARK_RULE,
  MARK_RADICAL,
  MARK_PARENTHESIS, /* a negative width mirrors it */
  MARK_BRACE,
} MarkKind;

/* Text has its baseline at y; a shape has its top there. */
typedef struct
{
  MarkKind kind;
  double x;
  double y;
  double width;
  double height;
  double thickness;
  PangoLayout *layout;
} Mark;

OcMathBox *
oc_math_box_new (void)
{
  OcMathBox *self = g_new0 (OcMathBox, 1);

  self->marks = g_array_new (FALSE, FALSE, sizeof (Mark));
  return self;
}

void
oc_math_box_free (OcMathBox *self)
{
  for (guint i = 0; i < self->marks->len; i++)
    g_clear_object (&g_array_index (self->marks, Mark, i).layout);
  g_array_unref (self->marks);
  g_free (self);
}

OcMathBox *
oc_math_box_new_text (OcMathFont font, const char *text, gboolean italic)
{
  g_autoptr (PangoFontDescription) description = pango_font_description_new ();
  OcMathBox *self = oc_math_box_new ();
  Mark mark = { MARK_TEXT, .layout = pango_layout_new (font.context) };
  PangoRectangle ink;
  PangoRectangle logical;
  int baseline;

  pango_font_description_set_family (description, FAMILIES);
  pango_font_description_set_style (description, italic ? PANGO_STYLE_ITALIC : PANGO_STYLE_NORMAL);
  pango_font_description_set_weight (description, PANGO_WEIGHT_NORMAL);
  pango_font_description_set_absolute_size (description, font.size * PANGO_SCALE);
  pango_layout_set_font_description (mark.layout, description);
  pango_layout_set_text (mark.layout, text, -1);
  pango_layout_get_extents (mark.layout, &ink, &logical);
  baseline = pango_layout_get_baseline (mark.layout);

  /* An italic f reaches out on both sides. */
  mark.x = pango_units_to_double (MAX (0, -ink.x)) / 2;
  self->width = mark.x + pango_units_to_double (MAX (logical.width, ink.x + ink.width));
  self->ascent = pango_units_to_double (MAX (0, baseline - ink.y));
  self->descent = pango_units_to_double (MAX (0, ink.y + ink.height - baseline));
  g_array_append_val (self->marks, mark);
  return self;
}

static void
add_shape (OcMathBox *self, OcMathFont font, Mark mark)
{
  mark.thickness = RULE * font.size;
  g_array_append_val (self->marks, mark);
  self->width = MAX (self->width, mark.x + MAX (mark.width, 0));
  self->ascent = MAX (self->ascent, -mark.y);
  self->descent = MAX (self->descent, mark.y + mark.height);
}

void
oc_math_box_place (OcMathBox *self, OcMathBox *child, double x, double y)
{
  for (guint i = 0; i < child->marks->len; i++)
    {
      Mark mark = g_array_index (child->marks, Mark, i);

      mark.x += x;
      mark.y += y;
      g_array_append_val (self->marks, mark);
    }
  self->width = MAX (self->width, x + child->width);
  self->ascent = MAX (self->ascent, child->ascent - y);
  self->descent = MAX (self->descent, child->descent + y);
  g_array_set_size (child->marks, 0);
  oc_math_box_free (child);
}

void
oc_math_box_append (OcMathBox *self, double gap, OcMathBox *child)
{
  oc_math_box_place (self, child, self->width + gap, 0);
}

OcMathBox *
oc_math_box_new_fraction (OcMathFont font, OcMathBox *above, OcMathBox *below)
{
  OcMathBox *self = oc_math_box_new ();
  double em = font.size;
  double margin = 0.08 * em;
  double width = MAX (above->width, below->width) + 4 * margin;
  double rise = MAX (0.64 * em, (AXIS + CLEARANCE) * em + above->descent);
  double fall = MAX (0.62 * em, (CLEARANCE - AXIS) * em + below->ascent);

  oc_math_box_place (self, above, (width - above->width) / 2, -rise);
  oc_math_box_place (self, below, (width - below->width) / 2, fall);
  add_shape (self, font,
             (Mark){ MARK_RULE, margin, -(AXIS + RULE / 2) * em, width - 2 * margin, RULE * em });
  self->width = width;
  return self;
}

OcMathBox *
oc_math_box_new_root (OcMathFont font, OcMathBox *radicand)
{
  OcMathBox *self = oc_math_box_new ();
  double em = font.size;
  double top = -MAX (radicand->ascent + CLEARANCE * em, 0.72 * em);
  double bottom = MAX (radicand->descent, 0.12 * em);
  double hook = 0.56 * em;

  add_shape (self, font, (Mark){ MARK_RADICAL, 0, top, hook, bottom - top });
  add_shape (self, font, (Mark){ MARK_RULE, hook, top, radicand->width + 0.1 * em, RULE * em });
  oc_math_box_place (self, radicand, hook + 0.04 * em, 0);
  return self;
}

OcMathBox *
oc_math_box_new_fence (OcMathFont font, OcFence fence, double ascent, double descent)
{
  static const char *const glyphs[] = { "(", ")", "|", "{" };
  double em = font.size;
  double reach = MAX (ascent - AXIS * em, descent + AXIS * em);
  double margin = 0.07 * em;
  Mark mark = { MARK_PARENTHESIS, margin, -AXIS * em - reach - margin,
                MIN (0.2 * em + 0.12 * reach, 0.6 * em), 2 * (reach + margin) };
  OcMathBox *self;

  if (reach <= (TEXT_FENCE_REACH + 0.1) * em)
    return oc_math_box_new_text (font, glyphs[fence], FALSE);

  if (fence == OC_FENCE_BAR)
    {
      mark.kind = MARK_RULE;
      mark.width = RULE * em;
    }
  else if (fence == OC_FENCE_BRACE)
    mark.kind = MARK_BRACE;
  else if (fence == OC_FENCE_CLOSE)
    {
      mark.x += mark.width;
      mark.width = -mark.width;
    }
  self = oc_math_box_new ();
  add_shape (self, font, mark);
  self->width += margin;
  return self;
}

void
oc_math_box_add_scripts (OcMathBox *self, OcMathFont font, OcMathBox *below, OcMathBox *above)
{
  double em = font.size;
  double x = self->width;

  if (above != NULL)
    oc_math_box_place (self, above, x + 0.03 * em,
                       -MAX (MAX (0.42 * em, self->ascent - 0.36 * em), above->descent + 0.2 * em));
  if (below != NULL)
    oc_math_box_place (self, below, x, (above != NULL ? 0.26 : 0.2) * em);
}

OcMathBox *
oc_math_box_centre (OcMathBox *self, OcMathFont font)
{
  OcMathBox *centred = oc_math_box_new ();

  oc_math_box_place (centred, self, 0, (self->ascent - self->descent) / 2 - AXIS * font.size);
  return centred;
}

static void
draw_radical (cairo_t *cr, double width, double height, double thickness)
{
  double shoulder = height - MIN (0.5 * height, width);

  cairo_move_to (cr, 0.05 * width, shoulder + 0.12 * width);
  cairo_line_to (cr, 0.24 * width, shoulder);
  cairo_line_to (cr, 0.52 * width, height);
  cairo_line_to (cr, width, thickness / 2);
  cairo_stroke (cr);
}

static void
draw_parenthesis (cairo_t *cr, double width, double height, double thickness)
{
  double outer = -width / 3;
  double inner = outer + copysign (1.5 * thickness, width);

  cairo_move_to (cr, width, 0);
  cairo_curve_to (cr, outer, 0.22 * height, outer, 0.78 * height, width, height);
  cairo_curve_to (cr, inner, 0.78 * height, inner, 0.22 * height, width, 0);
  cairo_fill_preserve (cr);
  cairo_set_line_width (cr, thickness / 2);
  cairo_stroke (cr);
}

static void
draw_brace (cairo_t *cr, double width, double height)
{
  cairo_move_to (cr, width, 0);
  cairo_curve_to (cr, -0.2 * width, 0, 1.2 * width, height / 2, 0, height / 2);
  cairo_curve_to (cr, 1.2 * width, height / 2, -0.2 * width, height, width, height);
  cairo_stroke (cr);
}

static void
draw_mark (const Mark *mark, cairo_t *cr)
{
  cairo_set_line_width (cr, mark->thickness);
  switch (mark->kind)
    {
    case MARK_TEXT:
      cairo_move_to (cr, 0, 0);
      pango_cairo_show_layout_line (cr, pango_layout_get_line_readonly (mark->layout, 0));
      break;
    case MARK_RULE:
      cairo_rectangle (cr, 0, 0, mark->width, mark->height);
      cairo_fill (cr);
      break;
    case MARK_RADICAL:
      draw_radical (cr, mark->width, mark->height, mark->thickness);
      break;
    case MARK_PARENTHESIS:
      draw_parenthesis (cr, mark->width, mark->height, mark->thickness);
      break;
    case MARK_BRACE:
      draw_brace (cr, mark->width, mark->height);
      break;
    }
}

void
oc_math_box_draw (const OcMathBox *self, cairo_t *cr, double x, double y)
{
  for (guint i = 0; i < self->marks->len; i++)
    {
      const Mark *mark = &g_array_index (self->marks, Mark, i);

      /* On whole units, level strokes are sharp on a screen. */
      cairo_save (cr);
      cairo_new_path (cr);
      cairo_set_line_join (cr, CAIRO_LINE_JOIN_ROUND);
      cairo_translate (cr, x + mark->x, round (y + mark->y));
      draw_mark (mark, cr);
      cairo_restore (cr);
    }
}
