#pragma once

#include "model/oc-options.h"

G_BEGIN_DECLS

/* How a document is exported. These live among its options, so that the dialog and the command
 * line share them and a picture remembers them. One that is missing is automatic. */
#define OC_EXPORT_PANELS "export-panels"         /* texts: ids, or places from "1"; else all */
#define OC_EXPORT_COLUMNS "columns"              /* of panels */
#define OC_EXPORT_WIDTH "export-width"           /* millimetres */
#define OC_EXPORT_HEIGHT "export-height"         /* millimetres */
#define OC_EXPORT_UNIT "export-unit"             /* "mm" or "in": how the dialog shows them */
#define OC_EXPORT_DPI "export-dpi"               /* of a PNG, and of dense layers elsewhere */
#define OC_EXPORT_FONT "export-font"             /* a family */
#define OC_EXPORT_FONT_SIZE "export-font-size"   /* points */
#define OC_EXPORT_LINE_WIDTH "export-line-width" /* points */
#define OC_EXPORT_GREYSCALE "export-greyscale"   /* flags, from here on */
#define OC_EXPORT_ALL_VECTOR "export-all-vector"
#define OC_EXPORT_CURSORS "export-cursors" /* the present values, in a diagram or an atlas */
#define OC_EXPORT_NO_LETTERS "export-no-letters"
#define OC_EXPORT_NO_TITLES "export-no-titles" /* nor status lines: the caption will say it */

#define OC_ONE_COLUMN_MM 85.0
#define OC_TWO_COLUMNS_MM 175.0
#define OC_MM_PER_INCH 25.4
#define OC_POINTS_PER_INCH 72.0

/* The options with every gap filled. */
typedef struct
{
  guint columns;
  guint rows;
  double width;
  double height;
  double dpi;
  char font[64];
  double font_size;
  double line_width;
  gboolean greyscale;
  gboolean all_vector;
  gboolean cursors;
  gboolean letters;
  gboolean titles;
} OcExportSettings;

/* Fails, naming it, on a value that is out of bounds. */
gboolean oc_export_settings_init (OcExportSettings *self, const OcOptions *options, guint n_panels,
                                  GError **error);

/* Reads "85", "85mm", "8.5cm", "3.5in", "one-column" or "two-column". */
gboolean oc_export_parse_length (const char *text, double *out_millimetres, GError **error);

G_END_DECLS
