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

typedef struct
{
  OcDocument *document;
  OcFigure *previous;
  int scale;
} Request;

typedef struct
{
  OcFigure *figure;
  GdkTexture *texture;
} Proof;

G_DEFINE_FINAL_TYPE (OcPreview, oc_preview, ADW_TYPE_BIN)

static void
request_free (gpointer data)
{
  g_autofree Request *request = data;

  oc_document_unref (request->document);
  g_clear_pointer (&request->previous, oc_figure_unref);
}

static void
proof_free (gpointer data)
{
  g_autofree Proof *proof = data;

  oc_figure_unref (proof->figure);
  g_object_unref (proof->texture);
}

static gpointer
make_proof (OcJob *job, gpointer input, GError **error)
{
  const Request *request = input;
  g_autoptr (OcFigure) figure = NULL;
  OcExportSettings settings;
  Proof proof;

  if (!oc_export_settings_init (&settings, request->document, error))
    return NULL;

  oc_export_settings_fit_pixels (
      &settings, request->scale * MIN (WIDEST, TALLEST * settings.width / settings.height));
  figure = oc_figure_new (request->document, &settings, request->previous, job, error);
  proof.texture = figure != NULL ? oc_texture_new_for_figure (figure, error) : NULL;
  if (proof.texture == NULL)
    return NULL;

  proof.figure = g_steal_pointer (&figure);
  return g_memdup2 (&proof, sizeof proof);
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
  static const OcTask task = { OC_PRIORITY_DIAGRAM, make_proof, request_free, proof_free };
  Request request = { oc_document_copy (document),
                      self->figure != NULL ? oc_figure_ref (self->figure) : NULL,
                      gtk_widget_get_scale_factor (GTK_WIDGET (self)) };

  oc_task_abandon (&self->job);
  gtk_spinner_start (self->spinner);
  self->job = oc_task_start (&task, g_memdup2 (&request, sizeof request), self, proof_made_cb);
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
