/* All threads share one Pango context behind a lock. Loading fonts costs tens of milliseconds and
 * some megabytes for each context, while a plot holds the lock for a fraction of a millisecond.
 * Text is laid out in device pixels, so that letters are evenly spaced at any scale. */

#include "figure/render/oc-lettering.h"

#include <pango/pangocairo.h>

#define MAX_CACHED_LAYOUTS 768
#define MAX_CHARACTERS 1000
#define BASELINE 1.0 /* below the top of a line, in font sizes */

static GMutex lock;
static PangoContext *context;
static GHashTable *layouts;

static void
load_fonts (void)
{
  g_autoptr (PangoFontMap) fonts = pango_cairo_font_map_new ();
  cairo_font_options_t *options = cairo_font_options_create ();

  cairo_font_options_set_antialias (options, CAIRO_ANTIALIAS_GRAY);
  cairo_font_options_set_hint_style (options, CAIRO_HINT_STYLE_SLIGHT);
  cairo_font_options_set_hint_metrics (options, CAIRO_HINT_METRICS_OFF);
  context = pango_font_map_create_context (fonts);
  pango_cairo_context_set_font_options (context, options);
  cairo_font_options_destroy (options);
  layouts = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_object_unref);
}

static double
get_size (const OcLettering *self, const OcLook *look)
{
  return look->font_size * (self->size > 0 ? self->size : 1);
}

static PangoLayout *
create_layout (const OcLettering *self, const char *family, int size)
{
  g_autoptr (PangoFontDescription) font = pango_font_description_new ();
  g_autofree char *start = g_strndup (self->label, MAX_CHARACTERS);
  g_autofree char *markup = oc_label_to_markup (start);
  PangoLayout *layout = pango_layout_new (context);

  pango_font_description_set_family (font, family);
  pango_font_description_set_absolute_size (font, size);
  pango_font_description_set_weight (font, self->bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
  pango_layout_set_font_description (layout, font);
  pango_layout_set_markup (layout, markup, -1);
  return layout;
}

/* A @width of -1 sets no limit. */
static PangoLayout *
look_up_layout (const OcLettering *self, const OcLook *look, int width)
{
  int size = lround (get_size (self, look) * look->scale * PANGO_SCALE);
  int lines = width < 0 ? 1 : MAX (self->max_lines, 1);
  g_autofree char *key = g_strdup_printf ("%d %d %d %d %s\n%s", size, width, lines, self->bold,
                                          look->font, self->label);
  PangoLayout *layout = g_hash_table_lookup (layouts, key);

  if (layout != NULL)
    return layout;
  if (g_hash_table_size (layouts) >= MAX_CACHED_LAYOUTS)
    g_hash_table_remove_all (layouts);

  layout = create_layout (self, look->font, size);
  if (width >= 0)
    {
      pango_layout_set_width (layout, width);
      pango_layout_set_height (layout, -lines);
      pango_layout_set_wrap (layout, PANGO_WRAP_WORD_CHAR);
      pango_layout_set_ellipsize (layout, PANGO_ELLIPSIZE_END);
    }
  g_hash_table_insert (layouts, g_steal_pointer (&key), layout);
  return layout;
}

/* Call with the lock held. The layout is lent until the next call. */
static PangoLayout *
get_layout (const OcLettering *self, const OcLook *look, int *out_width)
{
  double limit = self->max_width * look->scale * PANGO_SCALE;
  PangoLayout *layout;

  if (context == NULL)
    load_fonts ();

  layout = look_up_layout (self, look, -1);
  pango_layout_get_size (layout, out_width, NULL);
  if (self->max_width != 0 && *out_width > limit)
    {
      layout = look_up_layout (self, look, MAX (limit, 1));
      pango_layout_get_size (layout, out_width, NULL);
    }
  return layout;
}

OcRect
oc_lettering_measure (OcLettering self, const OcLook *look)
{
  int width;
  int lines;

  if (self.label == NULL || self.label[0] == '\0')
    return (OcRect){ 0 };

  g_mutex_lock (&lock);
  lines = pango_layout_get_line_count (get_layout (&self, look, &width));
  g_mutex_unlock (&lock);
  return (OcRect){ 0, 0, width / (look->scale * PANGO_SCALE),
                   lines * OC_LINE_HEIGHT * get_size (&self, look) };
}

void
oc_lettering_show (OcLettering self, const OcLook *look, cairo_t *cr, double x, double y)
{
  double size = get_size (&self, look) * look->scale;
  double baseline = y * look->scale + BASELINE * size;
  int width;

  if (self.label == NULL)
    return;

  cairo_save (cr);
  cairo_scale (cr, 1 / look->scale, 1 / look->scale);
  g_mutex_lock (&lock);
  for (GSList *line = pango_layout_get_lines_readonly (get_layout (&self, look, &width));
       line != NULL; line = line->next)
    {
      PangoRectangle extent;
      double indent;

      pango_layout_line_get_extents (line->data, NULL, &extent);
      indent = self.centred ? (width - extent.width) / (2.0 * PANGO_SCALE) : 0;
      cairo_move_to (cr, round (x * look->scale + indent), round (baseline));
      if (self.outline > 0)
        pango_cairo_layout_line_path (cr, line->data);
      else
        pango_cairo_show_layout_line (cr, line->data);
      baseline += OC_LINE_HEIGHT * size;
    }
  g_mutex_unlock (&lock);

  if (self.outline > 0)
    {
      cairo_set_line_width (cr, self.outline * look->scale);
      cairo_set_line_join (cr, CAIRO_LINE_JOIN_ROUND);
      cairo_set_dash (cr, NULL, 0, 0);
      cairo_stroke (cr);
    }
  cairo_new_path (cr);
  cairo_restore (cr);
}
