#include "app/export/oc-animation-dialog.h"

#include "app/export/oc-exporting.h"
#include "app/state/oc-workspace.h"
#include "app/widgets/oc-spin-row.h"
#include "app/widgets/oc-widgets.h"
#include "figure/export/oc-animation.h"
#include "model/base/oc-number.h"

#include <glib/gi18n-lib.h>

#define LARGEST_VALUE 1e100
#define VALUE_DECIMALS 6 /* beyond those of a step */

struct _OcAnimationDialog
{
  OcExportFrame parent_instance;

  GtkWidget *controls;
  AdwComboRow *parameter;
  OcSpinRow *from;
  OcSpinRow *to;
  AdwPreferencesGroup *film;
};

G_DEFINE_FINAL_TYPE (OcAnimationDialog, oc_animation_dialog, OC_TYPE_EXPORT_FRAME)

static void
show_end (OcSpinRow *row, double value, OcRange slider)
{
  int power = (int) floor (log10 (oc_range_span (slider))) - 1;

  oc_spin_row_configure (row, (OcRange){ -LARGEST_VALUE, LARGEST_VALUE }, pow (10, power),
                         VALUE_DECIMALS - power);
  oc_spin_row_set_value (row, value);
}

static char *
oc_animation_dialog_show_options (OcExportFrame *frame, GError **error)
{
  OcAnimationDialog *self = OC_ANIMATION_DIALOG (frame);
  const OcDocument *document = oc_export_frame_get_document (frame);
  OcAnimationSettings settings;
  gboolean logarithmic;
  OcRange slider;

  if (!oc_animation_settings_init (&settings, document, error))
    return NULL;

  slider = oc_setup_get_slider (&document->setup, settings.parameter, &logarithmic);
  adw_combo_row_set_selected (self->parameter, settings.parameter);
  show_end (self->from, settings.range.min, slider);
  show_end (self->to, settings.range.max, slider);
  /* Translators: "s" is the symbol for seconds, and the number may be a fraction. */
  return g_strdup_printf (_ ("A GIF of %s s. Its axes will be sized for the whole sweep."),
                          oc_number_rounded (settings.frames / settings.rate, 2).text);
}

static const char *
oc_animation_dialog_get_suffix (OcExportFrame *frame)
{
  return ".gif";
}

static void
parameter_chosen_cb (OcAnimationDialog *self)
{
  OcOptions *options = oc_export_frame_edit_options (OC_EXPORT_FRAME (self));
  const OcModel *model;

  if (options == NULL)
    return;

  model = oc_export_frame_get_document (OC_EXPORT_FRAME (self))->setup.model;
  oc_options_set_text (options, OC_ANIMATION_PARAMETER,
                       model->parameters[adw_combo_row_get_selected (self->parameter)].name);
  oc_options_remove (options, OC_ANIMATION_RANGE);
  oc_export_frame_refresh (OC_EXPORT_FRAME (self));
}

static void
end_edited_cb (OcAnimationDialog *self)
{
  OcOptions *options = oc_export_frame_edit_options (OC_EXPORT_FRAME (self));
  double ends[] = { oc_spin_row_get_value (self->from), oc_spin_row_get_value (self->to) };

  if (options == NULL)
    return;

  oc_options_set_numbers (options, OC_ANIMATION_RANGE, ends, G_N_ELEMENTS (ends));
  oc_export_frame_refresh (OC_EXPORT_FRAME (self));
}

static void
oc_animation_dialog_class_init (OcAnimationDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  OcExportFrameClass *frame_class = OC_EXPORT_FRAME_CLASS (klass);

  frame_class->remembered = OC_SCOPE_FILM;
  frame_class->show_options = oc_animation_dialog_show_options;
  frame_class->get_suffix = oc_animation_dialog_get_suffix;

  gtk_widget_class_set_template_from_resource (widget_class, OC_RESOURCE ("animation-dialog.ui"));
  gtk_widget_class_bind_template_child (widget_class, OcAnimationDialog, controls);
  gtk_widget_class_bind_template_child (widget_class, OcAnimationDialog, parameter);
  gtk_widget_class_bind_template_child (widget_class, OcAnimationDialog, from);
  gtk_widget_class_bind_template_child (widget_class, OcAnimationDialog, to);
  gtk_widget_class_bind_template_child (widget_class, OcAnimationDialog, film);
  gtk_widget_class_bind_template_callback (widget_class, parameter_chosen_cb);
  gtk_widget_class_bind_template_callback (widget_class, end_edited_cb);
}

static void
oc_animation_dialog_init (OcAnimationDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  oc_chooser_show_labels (self->parameter);
  oc_export_frame_add_rows (OC_EXPORT_FRAME (self), self->film, OC_SCOPE_FILM);
}

/* Axes that the user has not zoomed are left free, to be sized for the whole sweep. */
static OcDocument *
dup_document (OcHost *window)
{
  g_autoptr (OcDocument) page = oc_exporting_dup_page (window);
  OcDocument *document = oc_session_draft (oc_session_get_for_window (window));
  OcOptions *options = &document->options;
  OcAnimationSettings settings;
  int varied = oc_workspace_get_varied (document);

  oc_options_set_value (options, OC_EXPORT_PANELS,
                        oc_options_get_value (&page->options, OC_EXPORT_PANELS));
  oc_options_set_flag (options, OC_EXPORT_CURSORS, TRUE);
  oc_options_set_flag (options, OC_EXPORT_NO_LETTERS, TRUE);
  oc_options_remove (options, OC_EXPORT_WIDTH);
  oc_options_remove (options, OC_EXPORT_HEIGHT);
  oc_options_remove (options, OC_ANIMATION_RANGE);
  oc_options_set_text (options, OC_ANIMATION_PARAMETER,
                       document->setup.model->parameters[MAX (varied, 0)].name);
  if (!oc_animation_settings_init (&settings, document, NULL))
    for (const OcOptionSpec *spec = NULL;
         (spec = oc_option_table_next (spec, OC_SCOPE_FILM, NULL));)
      oc_options_remove (options, spec->key);
  return document;
}

OcAnimationDialog *
oc_animation_dialog_new (OcHost *window)
{
  OcAnimationDialog *self = g_object_new (OC_TYPE_ANIMATION_DIALOG, NULL);
  const OcModel *model = oc_session_get_model (oc_session_get_for_window (window));
  g_autoptr (GtkStringList) names = gtk_string_list_new (NULL);

  for (guint i = 0; i < model->n_parameters; i++)
    gtk_string_list_take (names, oc_label_math (model->parameters[i].symbol));
  adw_combo_row_set_model (self->parameter, G_LIST_MODEL (names));
  oc_export_frame_open (OC_EXPORT_FRAME (self), window, dup_document (window), self->controls);
  return self;
}
