#pragma once

#include "figure/export/oc-animation.h"
#include "figure/export/oc-export-options.h"

G_BEGIN_DECLS

/* The command line's name for each of a document's export options. */
static const struct
{
  const char *name;
  const char *key;
  gboolean is_length;
} oc_page_options[] = {
  { "width", OC_EXPORT_WIDTH, TRUE },
  { "height", OC_EXPORT_HEIGHT, TRUE },
  { "across", OC_EXPORT_COLUMNS },
  { "dpi", OC_EXPORT_DPI },
  { "font", OC_EXPORT_FONT },
  { "font-size", OC_EXPORT_FONT_SIZE },
  { "line-width", OC_EXPORT_LINE_WIDTH },
  { "greyscale", OC_EXPORT_GREYSCALE },
  { "all-vector", OC_EXPORT_ALL_VECTOR },
  { "no-letters", OC_EXPORT_NO_LETTERS },
  { "no-titles", OC_EXPORT_NO_TITLES },
  { "cursors", OC_EXPORT_CURSORS },
  { "frames", OC_ANIMATION_FRAMES },
  { "rate", OC_ANIMATION_RATE },
  { "pixels", OC_ANIMATION_WIDTH },
};

G_END_DECLS
