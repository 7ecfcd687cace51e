#include "app/shell/oc-figure-page.h"

#include "app/plot/oc-card.h"
#include "app/state/oc-workspace.h"
#include "app/widgets/oc-widgets.h"
#include "figure/views/oc-gallery.h"

#define MAX_COLUMNS 6
#define LEAST_CARD_HEIGHT 190

struct _OcFigurePage
{
  OcSessionWidget parent_instance;

  GtkGrid *grid;
  GtkWidget *title;
  GtkWidget *notes;
  GtkWidget *source;

  char *layout; /* the columns and ids that the grid was made for */
};

G_DEFINE_FINAL_TYPE (OcFigurePage, oc_figure_page, OC_TYPE_SESSION_WIDGET)

static void
lay_out (OcFigurePage *self, const GPtrArray *ids, int columns)
{
  oc_widget_remove_children (GTK_WIDGET (self->grid));
  for (int i = 0; i < (int) ids->len; i++)
    {
      char letter = ids->len > 1 && i < 26 ? 'a' + i : 0;
      GtkWidget *card = GTK_WIDGET (oc_card_new (ids->pdata[i], letter));

      gtk_widget_set_size_request (card, -1, LEAST_CARD_HEIGHT);
      gtk_grid_attach (self->grid, card, i % columns, i / columns, 1, 1);
    }
}

static void
oc_figure_page_update (OcSessionWidget *session_widget, OcDocument *document)
{
  OcFigurePage *self = OC_FIGURE_PAGE (session_widget);
  g_autoptr (GPtrArray) ids = g_ptr_array_new ();
  g_autoptr (GString) layout = g_string_new (NULL);
  double columns;

  for (guint i = 0; i < document->panels->len; i++)
    {
      OcPanel *panel = document->panels->pdata[i];

      if (!oc_workspace_is_figure_panel (panel))
        continue;
      g_ptr_array_add (ids, panel->id);
      g_string_append_printf (layout, "%s\n", panel->id);
    }
  columns = oc_options_get_number (&document->options, OC_EXPORT_COLUMNS, ceil (sqrt (ids->len)));
  columns = CLAMP (columns, 1, MAX_COLUMNS);
  g_string_append_printf (layout, "%d", (int) columns);

  if (g_strcmp0 (layout->str, self->layout) != 0)
    lay_out (self, ids, columns);
  oc_text_replace (&self->layout, layout->str);
  oc_text_set_typed (self->title, document->title);
  oc_text_set_typed (self->notes, document->notes);
  oc_text_set (self->source, document->source);
}

static void
oc_figure_page_finalize (GObject *object)
{
  g_free (OC_FIGURE_PAGE (object)->layout);
  G_OBJECT_CLASS (oc_figure_page_parent_class)->finalize (object);
}

static void
oc_figure_page_class_init (OcFigurePageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = oc_figure_page_finalize;
  OC_SESSION_WIDGET_CLASS (klass)->update = oc_figure_page_update;

  gtk_widget_class_set_template_from_resource (widget_class, OC_RESOURCE ("figure-page.ui"));
  gtk_widget_class_bind_template_child (widget_class, OcFigurePage, grid);
  gtk_widget_class_bind_template_child (widget_class, OcFigurePage, title);
  gtk_widget_class_bind_template_child (widget_class, OcFigurePage, notes);
  gtk_widget_class_bind_template_child (widget_class, OcFigurePage, source);
}

static void
oc_figure_page_init (OcFigurePage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
