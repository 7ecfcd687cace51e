#include "app/export/oc-preview.h"

#include "app/compute/oc-picture.h"
#include "app/compute/oc-task.h"
#include "app/widgets/oc-widgets.h"

/* In logical pixels: a little more than a dialog has room for. */
#define WIDEST 900
#define TALLEST 800

struct _OcPreview
{
  AdwBin parent_instance;

  GtkAspectFrame *frame;
  GtkPicture *picture;
  GtkSpinner *spinner;
  GtkLabel *note;
  GtkProgressBar *progress;

  OcFigure *figure; /* on show */
  OcJob *job;
};

/* A worker adds the figure and its texture. */
typedef struct
{
  OcDocument *document;
  OcFigure *previous;
  int scale;
  OcFigure *figure;
  GdkTexture *texture;
} Proof;

G_DEFINE_FINAL_TYPE (OcPreview, oc_preview, ADW_TYPE_BIN)

static void
proof_free (gpointer data)
{
  g_autofree Proof *proof = data;

  oc_document_unref (proof->document);
  g_clear_pointer (&proof->previous, oc_figure_unref);
  g_clear_pointer (&proof->figure, oc_figure_unref);
  g_clear_object (&proof->texture);
}

static gpointer
make_proof (OcJob *job, gpointer input, GError **error)
{
  Proof *proof = input;
  OcExportSettings settings;

  if (!oc_export_settings_init (&settings, proof->document, error))
    return NULL;

  oc_export_settings_fit_pixels (
      &settings, proof->scale * MIN (WIDEST, TALLEST * settings.width / settings.height));
  proof->figure = oc_figure_new (proof->document, &settings, proof->previous, job, error);
  proof->texture = proof->figure != NULL ? oc_texture_new_for_figure (proof->figure, error) : NULL;
  return proof->texture != NULL ? proof : NULL;
}

static void
stop (OcPreview *self)
{
  oc_task_abandon (&self->job);
  gtk_spinner_stop (self->spinner);
}

static void
proof_made_cb (gpointer owner, gpointer result, const GError *error)
{
  OcPreview *self = owner;
  const Proof *proof = result;
  g_autofree char *description = NULL;

  stop (self);
  if (error != NULL)
    {
      oc_preview_set_note (self, error->message, TRUE);
      return;
    }

  g_clear_pointer (&self->figure, oc_figure_unref);
  self->figure = oc_figure_ref (proof->figure);
  description = oc_figure_dup_description (self->figure);
  gtk_picture_set_paintable (self->picture, GDK_PAINTABLE (proof->texture));
  gtk_aspect_frame_set_ratio (self->frame,
                              self->figure->settings.width / self->figure->settings.height);
  gtk_widget_set_visible (GTK_WIDGET (self->picture), TRUE);
  oc_widget_set_accessible_description (self->picture, description);
}

void
oc_preview_show (OcPreview *self, const OcDocument *document)
{
  static const OcTask task = { OC_PRIORITY_DIAGRAM, make_proof, proof_free };
  Proof proof = { oc_document_copy (document),
                  self->figure != NULL ? oc_figure_ref (self->figure) : NULL,
                  gtk_widget_get_scale_factor (GTK_WIDGET (self)) };

  oc_task_abandon (&self->job);
  gtk_spinner_start (self->spinner);
  self->job = oc_task_start (&task, g_memdup2 (&proof, sizeof proof), self, proof_made_cb);
}

void
oc_preview_set_note (OcPreview *self, const char *text, gboolean is_error)
{
  gtk_label_set_text (self->note, text);
  oc_widget_set_css_class (GTK_WIDGET (self->note), "error", is_error);
  oc_widget_set_css_class (GTK_WIDGET (self->note), "dim-label", !is_error);
}

void
oc_preview_set_progress (OcPreview *self, double fraction)
{
  stop (self);
  gtk_widget_set_visible (GTK_WIDGET (self->progress), fraction >= 0);
  gtk_progress_bar_set_fraction (self->progress, MAX (fraction, 0));
}

static void
oc_preview_dispose (GObject *object)
{
  OcPreview *self = OC_PREVIEW (object);

  oc_task_abandon (&self->job);
  g_clear_pointer (&self->figure, oc_figure_unref);
  G_OBJECT_CLASS (oc_preview_parent_class)->dispose (object);
}

static void
oc_preview_class_init (OcPreviewClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = oc_preview_dispose;
  gtk_widget_class_set_template_from_resource (widget_class, OC_RESOURCE ("preview.ui"));
  gtk_widget_class_bind_template_child (widget_class, OcPreview, frame);
  gtk_widget_class_bind_template_child (widget_class, OcPreview, picture);
  gtk_widget_class_bind_template_child (widget_class, OcPreview, spinner);
  gtk_widget_class_bind_template_child (widget_class, OcPreview, note);
  gtk_widget_class_bind_template_child (widget_class, OcPreview, progress);
}

static void
oc_preview_init (OcPreview *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
