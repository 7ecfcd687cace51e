#pragma once

#include "figure/render/oc-draw.h"
#include "model/document/oc-document.h"

G_BEGIN_DECLS

/* How a document is exported. These live among its options, so that the dialog and the command
 * line share them and a picture remembers them. One that is missing is automatic. */
#define OC_EXPORT_PANELS "export-panels"         /* texts: ids, or places from "1"; else all */
#define OC_EXPORT_COLUMNS "columns"              /* of panels */
#define OC_EXPORT_WIDTH "export-width"           /* millimetres */
#define OC_EXPORT_HEIGHT "export-height"         /* millimetres */
#define OC_EXPORT_FORMAT "export-format"         /* the dialog's: "png", "svg" or "pdf" */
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

#define OC_SIDE_LIMITS ((OcRange){ 10, 2000 })
#define OC_DPI_LIMITS ((OcRange){ 36, 2400 })
#define OC_FONT_SIZE_LIMITS ((OcRange){ 3, 72 })
#define OC_LINE_WIDTH_LIMITS ((OcRange){ 0.05, 10 })

/* A document's options with every gap filled, and the place of each panel. */
typedef struct
{
  double width; /* millimetres */
  double height;
  double dpi;
  OcLook look; /* in points */
  gboolean cursors;
  gboolean letters;

  guint columns;
  guint n_panels;
  const OcPanel *panels[OC_MAX_PANELS]; /* lent by the document */
  OcRect cells[OC_MAX_PANELS];          /* as fractions of the page */
} OcExportSettings;

/* Fails, naming it, on a value that is out of bounds or a panel that is not there. */
gboolean oc_export_settings_init (OcExportSettings *self, const OcDocument *document,
                                  GError **error);

/* The same page, @width pixels wide. */
void oc_export_settings_fit_pixels (OcExportSettings *self, double width);

/* The panels that OC_EXPORT_PANELS chooses, lent by the document. Never empty. */
GPtrArray *oc_export_list_panels (const OcDocument *document, GError **error);

/* The error begins with @name. */
gboolean oc_export_check_limits (const char *name, double value, OcRange limits, GError **error);

/* Reads "85", "85mm", "8.5cm", "3.5in", "one-column" or "two-column". */
gboolean oc_export_parse_length (const char *text, double *out_millimetres, GError **error);

G_END_DECLS
