#include "app/export/oc-export-dialog.h"

#include "app/export/oc-exporting.h"
#include "app/widgets/oc-spin-row.h"
#include "app/widgets/oc-widgets.h"
#include "figure/export/oc-export.h"
#include "model/base/oc-number.h"

#include <glib/gi18n-lib.h>

/* In the order of the lists in the template. */
static const char *const suffixes[] = { ".png", ".svg", ".pdf" };
static const double preset_widths[] = { NAN, OC_ONE_COLUMN_MM, OC_TWO_COLUMNS_MM };
#define CUSTOM_PRESET G_N_ELEMENTS (preset_widths)

/* Each of these controls has its option's key for a name. */
static const struct
{
  const char *key;
  gboolean is_negative; /* the option is set when the switch is off */
} flags[] = {
  { OC_EXPORT_GREYSCALE },       { OC_EXPORT_ALL_VECTOR },       { OC_EXPORT_CURSORS },
  { OC_EXPORT_NO_TITLES, TRUE }, { OC_EXPORT_NO_LETTERS, TRUE },
};

static const char *const remembered[] = {
  OC_EXPORT_PANELS,    OC_EXPORT_FORMAT,     OC_EXPORT_COLUMNS,    OC_EXPORT_WIDTH,
  OC_EXPORT_HEIGHT,    OC_EXPORT_UNIT,       OC_EXPORT_DPI,        OC_EXPORT_FONT,
  OC_EXPORT_FONT_SIZE, OC_EXPORT_LINE_WIDTH, OC_EXPORT_GREYSCALE,  OC_EXPORT_ALL_VECTOR,
  OC_EXPORT_CURSORS,   OC_EXPORT_NO_TITLES,  OC_EXPORT_NO_LETTERS, NULL,
};

struct _OcExportDialog
{
  OcExportFrame parent_instance;

  GtkWidget *controls;
  AdwComboRow *format;
  AdwComboRow *preset;
  AdwComboRow *unit;
  OcSpinRow *width;
  OcSpinRow *height;
  OcSpinRow *columns;
  OcSpinRow *dpi;
  OcSpinRow *font_size;
  OcSpinRow *line_width;
  GtkEditable *font;
  GtkWidget *all_vector_row;
  GtkWidget *letters_row;
  GtkWidget *embed_row;
  GtkCheckButton *embed; /* never remembered: each picture needs its own tick */
};

G_DEFINE_FINAL_TYPE (OcExportDialog, oc_export_dialog, OC_TYPE_EXPORT_FRAME)

static const OcOptions *
get_options (OcExportDialog *self)
{
  return &oc_export_frame_get_document (OC_EXPORT_FRAME (self))->options;
}

static guint
get_format (OcExportDialog *self)
{
  const char *name = oc_options_get_text (get_options (self), OC_EXPORT_FORMAT, "");

  for (guint i = 0; i < G_N_ELEMENTS (suffixes); i++)
    if (g_str_equal (suffixes[i] + 1, name))
      return i;
  return 0;
}

static gboolean
is_in_inches (OcExportDialog *self)
{
  return g_str_equal (oc_options_get_text (get_options (self), OC_EXPORT_UNIT, ""), "in");
}

static guint
get_preset (OcExportDialog *self)
{
  const OcOptions *options = get_options (self);

  if (oc_options_has (options, OC_EXPORT_HEIGHT))
    return CUSTOM_PRESET;
  for (guint i = 1; i < CUSTOM_PRESET; i++)
    if (oc_options_get_number (options, OC_EXPORT_WIDTH, NAN) == preset_widths[i])
      return i;
  return oc_options_has (options, OC_EXPORT_WIDTH) ? CUSTOM_PRESET : 0;
}

static void
show_length (OcExportDialog *self, OcSpinRow *row, double millimetres)
{
  double unit = is_in_inches (self) ? OC_MM_PER_INCH : 1;

  oc_spin_row_configure (row, (OcRange){ OC_SIDE_LIMITS.min / unit, OC_SIDE_LIMITS.max / unit },
                         unit > 1 ? 0.1 : 1, unit > 1 ? 2 : 1);
  oc_spin_row_set_value (row, millimetres / unit);
}

static void
show_numbers (OcExportDialog *self, const OcExportSettings *settings)
{
  show_length (self, self->width, settings->width);
  show_length (self, self->height, settings->height);
  oc_spin_row_configure (self->columns, (OcRange){ 1, settings->n_panels }, 1, 0);
  oc_spin_row_set_value (self->columns, settings->columns);
  oc_spin_row_set_value (self->dpi, settings->dpi);
  oc_spin_row_set_value (self->font_size, settings->look.font_size);
  oc_spin_row_set_value (self->line_width, settings->look.line_width);
  gtk_widget_set_visible (GTK_WIDGET (self->columns), settings->n_panels > 1);
  gtk_widget_set_visible (self->letters_row, settings->n_panels > 1);
}

static GtkSwitch *
get_switch (OcExportDialog *self, const char *key)
{
  return GTK_SWITCH (gtk_widget_get_template_child (GTK_WIDGET (self), OC_TYPE_EXPORT_DIALOG, key));
}

static char *
describe_size (OcExportDialog *self, const OcExportSettings *settings)
{
  double unit = is_in_inches (self) ? OC_MM_PER_INCH : 1;
  g_autofree char *size =
      g_strdup_printf (is_in_inches (self) ? _ ("%s × %s in") : _ ("%s × %s mm"),
                       oc_number_rounded (settings->width / unit, 4).text,
                       oc_number_rounded (settings->height / unit, 4).text);

  if (get_format (self) != 0)
    return g_steal_pointer (&size);
  return g_strdup_printf (_ ("%s, %.0f × %.0f pixels"), size,
                          round (settings->width / OC_MM_PER_INCH * settings->dpi),
                          round (settings->height / OC_MM_PER_INCH * settings->dpi));
}

static char *
oc_export_dialog_show_options (OcExportFrame *frame, GError **error)
{
  OcExportDialog *self = OC_EXPORT_DIALOG (frame);
  const char *font = oc_options_get_text (get_options (self), OC_EXPORT_FONT, "");
  OcExportSettings settings;
  gboolean valid = oc_export_settings_init (&settings, oc_export_frame_get_document (frame), error);

  adw_combo_row_set_selected (self->format, get_format (self));
  adw_combo_row_set_selected (self->preset, get_preset (self));
  adw_combo_row_set_selected (self->unit, is_in_inches (self));
  gtk_widget_set_visible (self->all_vector_row, get_format (self) != 0);
  gtk_widget_set_visible (self->embed_row, oc_export_can_embed (suffixes[get_format (self)]));
  if (!g_str_equal (font, gtk_editable_get_text (self->font)))
    gtk_editable_set_text (self->font, font);
  for (guint i = 0; i < G_N_ELEMENTS (flags); i++)
    gtk_switch_set_active (get_switch (self, flags[i].key),
                           oc_options_get_flag (get_options (self), flags[i].key, FALSE)
                               != flags[i].is_negative);
  show_numbers (self, &settings);
  return valid ? describe_size (self, &settings) : NULL;
}

static const char *
oc_export_dialog_get_suffix (OcExportFrame *frame)
{
  return suffixes[get_format (OC_EXPORT_DIALOG (frame))];
}

static gboolean
oc_export_dialog_embeds (OcExportFrame *frame)
{
  OcExportDialog *self = OC_EXPORT_DIALOG (frame);

  return gtk_widget_get_visible (self->embed_row) && gtk_check_button_get_active (self->embed);
}

static void
read_preset (OcExportDialog *self, OcOptions *options)
{
  guint preset = adw_combo_row_get_selected (self->preset);
  double unit = is_in_inches (self) ? OC_MM_PER_INCH : 1;

  if (preset == get_preset (self))
    return;

  /* Setting NaN removes an option, which leaves it automatic. */
  oc_options_set_number (options, OC_EXPORT_WIDTH,
                         preset < CUSTOM_PRESET ? preset_widths[preset]
                                                : oc_spin_row_get_value (self->width) * unit);
  oc_options_set_number (options, OC_EXPORT_HEIGHT,
                         preset < CUSTOM_PRESET ? NAN
                                                : oc_spin_row_get_value (self->height) * unit);
}

/* For every control but the numbers, which stay automatic until each is edited. */
static void
choice_changed_cb (OcExportDialog *self)
{
  OcOptions *options = oc_export_frame_edit_options (OC_EXPORT_FRAME (self));
  const char *font;

  if (options == NULL)
    return;

  font = gtk_editable_get_text (self->font);
  read_preset (self, options);
  oc_options_set_text (options, OC_EXPORT_FORMAT,
                       suffixes[adw_combo_row_get_selected (self->format)] + 1);
  oc_options_set_text (options, OC_EXPORT_UNIT,
                       adw_combo_row_get_selected (self->unit) != 0 ? "in" : NULL);
  oc_options_set_text (options, OC_EXPORT_FONT, *font != '\0' ? font : NULL);
  for (guint i = 0; i < G_N_ELEMENTS (flags); i++)
    if (gtk_switch_get_active (get_switch (self, flags[i].key)) != flags[i].is_negative)
      oc_options_set_flag (options, flags[i].key, TRUE);
    else
      oc_options_remove (options, flags[i].key);
  oc_export_frame_refresh (OC_EXPORT_FRAME (self));
}

static void
number_edited_cb (OcExportDialog *self, OcSpinRow *row)
{
  OcOptions *options = oc_export_frame_edit_options (OC_EXPORT_FRAME (self));
  double value = oc_spin_row_get_value (row);

  if (options == NULL)
    return;

  if ((row == self->width || row == self->height) && is_in_inches (self))
    value = CLAMP (value * OC_MM_PER_INCH, OC_SIDE_LIMITS.min, OC_SIDE_LIMITS.max);
  oc_options_set_number (options, gtk_widget_get_name (GTK_WIDGET (row)), value);
  oc_export_frame_refresh (OC_EXPORT_FRAME (self));
}

static void
reset_cb (OcExportDialog *self)
{
  OcOptions *options = oc_export_frame_edit_options (OC_EXPORT_FRAME (self));

  for (const char *const *key = remembered; *key != NULL; key++)
    if (!g_str_equal (*key, OC_EXPORT_PANELS) && !g_str_equal (*key, OC_EXPORT_FORMAT))
      oc_options_remove (options, *key);
  oc_export_frame_refresh (OC_EXPORT_FRAME (self));
}

static void
oc_export_dialog_class_init (OcExportDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  OcExportFrameClass *frame_class = OC_EXPORT_FRAME_CLASS (klass);

  frame_class->remembered = remembered;
  frame_class->show_options = oc_export_dialog_show_options;
  frame_class->get_suffix = oc_export_dialog_get_suffix;
  frame_class->embeds = oc_export_dialog_embeds;

  gtk_widget_class_set_template_from_resource (widget_class, OC_RESOURCE ("export-dialog.ui"));
  gtk_widget_class_bind_template_child (widget_class, OcExportDialog, controls);
  gtk_widget_class_bind_template_child (widget_class, OcExportDialog, format);
  gtk_widget_class_bind_template_child (widget_class, OcExportDialog, preset);
  gtk_widget_class_bind_template_child (widget_class, OcExportDialog, unit);
  gtk_widget_class_bind_template_child (widget_class, OcExportDialog, width);
  gtk_widget_class_bind_template_child (widget_class, OcExportDialog, height);
  gtk_widget_class_bind_template_child (widget_class, OcExportDialog, columns);
  gtk_widget_class_bind_template_child (widget_class, OcExportDialog, dpi);
  gtk_widget_class_bind_template_child (widget_class, OcExportDialog, font_size);
  gtk_widget_class_bind_template_child (widget_class, OcExportDialog, line_width);
  gtk_widget_class_bind_template_child (widget_class, OcExportDialog, font);
  gtk_widget_class_bind_template_child (widget_class, OcExportDialog, all_vector_row);
  gtk_widget_class_bind_template_child (widget_class, OcExportDialog, letters_row);
  gtk_widget_class_bind_template_child (widget_class, OcExportDialog, embed_row);
  gtk_widget_class_bind_template_child (widget_class, OcExportDialog, embed);
  for (guint i = 0; i < G_N_ELEMENTS (flags); i++)
    gtk_widget_class_bind_template_child_full (widget_class, flags[i].key, FALSE, 0);
  gtk_widget_class_bind_template_callback (widget_class, choice_changed_cb);
  gtk_widget_class_bind_template_callback (widget_class, number_edited_cb);
  gtk_widget_class_bind_template_callback (widget_class, reset_cb);
}

static void
oc_export_dialog_init (OcExportDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  oc_widget_set_accessible_name (gtk_editable_get_delegate (self->font), "%s", _ ("Font family"));
  oc_spin_row_configure (self->dpi, OC_DPI_LIMITS, 50, 0);
  oc_spin_row_configure (self->font_size, OC_FONT_SIZE_LIMITS, 0.5, 1);
  oc_spin_row_configure (self->line_width, OC_LINE_WIDTH_LIMITS, 0.1, 2);
}

OcExportDialog *
oc_export_dialog_new (OcHost *window)
{
  OcExportDialog *self = g_object_new (OC_TYPE_EXPORT_DIALOG, NULL);

  oc_export_frame_open (OC_EXPORT_FRAME (self), window, oc_exporting_dup_page (window),
                        self->controls);
  return self;
}
