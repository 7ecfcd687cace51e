#include "app/export/oc-export-dialog.h"

#include "app/export/oc-exporting.h"
#include "app/export/oc-option-row.h"
#include "app/widgets/oc-spin-row.h"
#include "app/widgets/oc-widgets.h"
#include "figure/export/oc-export.h"
#include "model/base/oc-number.h"

#include <glib/gi18n-lib.h>

/* In the order of the list in the template. */
static const double preset_widths[] = { NAN, OC_ONE_COLUMN_MM, OC_TWO_COLUMNS_MM };
#define CUSTOM_PRESET G_N_ELEMENTS (preset_widths)

struct _OcExportDialog
{
  OcExportFrame parent_instance;

  GtkWidget *controls;
  AdwPreferencesGroup *file;
  AdwPreferencesGroup *page;
  AdwPreferencesGroup *style;
  AdwComboRow *preset;
  GtkWidget *embed_row;
  GtkCheckButton *embed; /* never remembered: each picture needs its own tick */

  char suffix[8];
};

G_DEFINE_FINAL_TYPE (OcExportDialog, oc_export_dialog, OC_TYPE_EXPORT_FRAME)

static guint
get_preset (const OcDocument *document)
{
  OcHeldOption width = oc_document_option (document, OC_EXPORT_WIDTH);

  if (oc_option_is_given (oc_document_option (document, OC_EXPORT_HEIGHT)))
    return CUSTOM_PRESET;
  for (guint i = 1; i < CUSTOM_PRESET; i++)
    if (oc_option_number (width) == preset_widths[i])
      return i;
  return oc_option_is_given (width) ? CUSTOM_PRESET : 0;
}

static gboolean
is_png (const OcDocument *document)
{
  return oc_option_is (oc_document_option (document, OC_EXPORT_FORMAT), "png");
}

static void
show_settings (OcExportFrame *frame, const OcExportSettings *settings)
{
  GtkWidget *columns = oc_export_frame_get_row (frame, OC_EXPORT_COLUMNS);
  const struct
  {
    const char *key;
    double value;
  } numbers[] = {
    { OC_EXPORT_WIDTH, settings->width },
    { OC_EXPORT_HEIGHT, settings->height },
    { OC_EXPORT_COLUMNS, settings->columns },
    { OC_EXPORT_FONT_SIZE, settings->look.font_size },
    { OC_EXPORT_LINE_WIDTH, settings->look.line_width },
  };

  for (guint i = 0; i < G_N_ELEMENTS (numbers); i++)
    oc_option_row_show_number (oc_export_frame_get_row (frame, numbers[i].key),
                               oc_export_frame_get_document (frame), numbers[i].value);
  oc_spin_row_configure (OC_SPIN_ROW (columns), (OcRange){ 1, settings->n_panels }, 1, 0);
  gtk_widget_set_visible (columns, settings->n_panels > 1);
  gtk_widget_set_visible (oc_export_frame_get_row (frame, OC_EXPORT_NO_LETTERS),
                          settings->n_panels > 1);
}

static char *
describe_size (const OcDocument *document, const OcExportSettings *settings)
{
  double unit = oc_option_row_get_unit (document);
  g_autofree char *size = g_strdup_printf (unit > 1 ? _ ("%s × %s in") : _ ("%s × %s mm"),
                                           oc_number_rounded (settings->width / unit, 4).text,
                                           oc_number_rounded (settings->height / unit, 4).text);

  if (!is_png (document))
    return g_steal_pointer (&size);
  return g_strdup_printf (_ ("%s, %.0f × %.0f pixels"), size,
                          round (settings->width / OC_MM_PER_INCH * settings->dpi),
                          round (settings->height / OC_MM_PER_INCH * settings->dpi));
}

static char *
oc_export_dialog_show_options (OcExportFrame *frame, GError **error)
{
  OcExportDialog *self = OC_EXPORT_DIALOG (frame);
  const OcDocument *document = oc_export_frame_get_document (frame);
  OcExportSettings settings;

  g_snprintf (self->suffix, sizeof self->suffix, ".%s",
              oc_option_text (oc_document_option (document, OC_EXPORT_FORMAT)));
  adw_combo_row_set_selected (self->preset, get_preset (document));
  gtk_widget_set_visible (self->embed_row, oc_export_can_embed (self->suffix));
  gtk_widget_set_visible (oc_export_frame_get_row (frame, OC_EXPORT_ALL_VECTOR),
                          !is_png (document));

  if (!oc_export_settings_init (&settings, document, error))
    return NULL;
  show_settings (frame, &settings);
  return oc_export_settings_check_pixels (&settings, error) ? describe_size (document, &settings)
                                                            : NULL;
}

static const char *
oc_export_dialog_get_suffix (OcExportFrame *frame)
{
  return OC_EXPORT_DIALOG (frame)->suffix;
}

static gboolean
oc_export_dialog_embeds (OcExportFrame *frame)
{
  OcExportDialog *self = OC_EXPORT_DIALOG (frame);

  return gtk_widget_get_visible (self->embed_row) && gtk_check_button_get_active (self->embed);
}

static void
preset_chosen_cb (OcExportDialog *self)
{
  OcExportFrame *frame = OC_EXPORT_FRAME (self);
  OcOptions *options = oc_export_frame_edit_options (frame);
  OcDocument *document = oc_export_frame_get_document (frame);
  guint preset = adw_combo_row_get_selected (self->preset);

  if (options == NULL)
    return;

  if (preset == CUSTOM_PRESET)
    {
      oc_option_row_read (oc_export_frame_get_row (frame, OC_EXPORT_WIDTH), document);
      oc_option_row_read (oc_export_frame_get_row (frame, OC_EXPORT_HEIGHT), document);
    }
  else
    {
      /* Setting NaN removes an option, which leaves it automatic. */
      oc_options_set_number (options, OC_EXPORT_WIDTH, preset_widths[preset]);
      oc_options_remove (options, OC_EXPORT_HEIGHT);
    }
  oc_export_frame_refresh (frame);
}

static void
reset_cb (OcExportDialog *self)
{
  OcOptions *options = oc_export_frame_edit_options (OC_EXPORT_FRAME (self));

  for (const OcOptionSpec *spec = NULL;
       (spec = oc_option_table_next (spec, OC_SCOPE_PAGE | OC_SCOPE_STYLE, NULL));)
    oc_options_remove (options, spec->key);
  oc_export_frame_refresh (OC_EXPORT_FRAME (self));
}

static void
oc_export_dialog_class_init (OcExportDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  OcExportFrameClass *frame_class = OC_EXPORT_FRAME_CLASS (klass);

  frame_class->remembered = OC_SCOPE_FIGURE;
  frame_class->show_options = oc_export_dialog_show_options;
  frame_class->get_suffix = oc_export_dialog_get_suffix;
  frame_class->embeds = oc_export_dialog_embeds;

  gtk_widget_class_set_template_from_resource (widget_class, OC_RESOURCE ("export-dialog.ui"));
  gtk_widget_class_bind_template_child (widget_class, OcExportDialog, controls);
  gtk_widget_class_bind_template_child (widget_class, OcExportDialog, file);
  gtk_widget_class_bind_template_child (widget_class, OcExportDialog, page);
  gtk_widget_class_bind_template_child (widget_class, OcExportDialog, style);
  gtk_widget_class_bind_template_child (widget_class, OcExportDialog, preset);
  gtk_widget_class_bind_template_child (widget_class, OcExportDialog, embed_row);
  gtk_widget_class_bind_template_child (widget_class, OcExportDialog, embed);
  gtk_widget_class_bind_template_callback (widget_class, preset_chosen_cb);
  gtk_widget_class_bind_template_callback (widget_class, reset_cb);
}

static void
oc_export_dialog_init (OcExportDialog *self)
{
  OcExportFrame *frame = OC_EXPORT_FRAME (self);

  gtk_widget_init_template (GTK_WIDGET (self));
  oc_export_frame_add_rows (frame, self->file, OC_SCOPE_FILE);
  adw_preferences_group_add (self->file, self->embed_row);
  oc_export_frame_add_rows (frame, self->page, OC_SCOPE_PAGE);
  oc_export_frame_add_rows (frame, self->style, OC_SCOPE_STYLE);
}

OcExportDialog *
oc_export_dialog_new (OcHost *window)
{
  OcExportDialog *self = g_object_new (OC_TYPE_EXPORT_DIALOG, NULL);

  oc_export_frame_open (OC_EXPORT_FRAME (self), window, oc_exporting_dup_page (window),
                        self->controls);
  return self;
}
