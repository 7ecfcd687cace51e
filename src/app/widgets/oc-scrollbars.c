#include "app/widgets/oc-scrollbars.h"

/* The scrollbar keeps the outer adjustment, and the view is given the inner one, which owns this.
 */
typedef struct
{
  GtkAdjustment *inner;
  GtkAdjustment *outer;
  guint source;
} Link;

static void
link_free (gpointer data)
{
  Link *link = data;

  g_clear_handle_id (&link->source, g_source_remove);
  g_object_unref (link->outer);
  g_free (link);
}

static gboolean
copy_outwards_cb (gpointer data)
{
  Link *link = data;
  GtkAdjustment *from = link->inner;

  link->source = 0;
  gtk_adjustment_configure (
      link->outer, gtk_adjustment_get_value (from), gtk_adjustment_get_lower (from),
      gtk_adjustment_get_upper (from), gtk_adjustment_get_step_increment (from),
      gtk_adjustment_get_page_increment (from), gtk_adjustment_get_page_size (from));
  return G_SOURCE_REMOVE;
}

static void
inner_changed_cb (Link *link)
{
  if (link->source == 0)
    link->source = g_idle_add_full (G_PRIORITY_HIGH_IDLE, copy_outwards_cb, link, NULL);
}

static GtkAdjustment *
inner_adjustment_new (GtkAdjustment *outer)
{
  Link *link = g_new0 (Link, 1);

  link->inner = gtk_adjustment_new (0, 0, 0, 0, 0, 0);
  link->outer = g_object_ref (outer);
  g_object_set_data_full (G_OBJECT (link->inner), "oc-link", link, link_free);
  g_object_bind_property (outer, "value", link->inner, "value", G_BINDING_DEFAULT);
  g_signal_connect_swapped (link->inner, "changed", G_CALLBACK (inner_changed_cb), link);
  g_signal_connect_swapped (link->inner, "value-changed", G_CALLBACK (inner_changed_cb), link);
  return link->inner;
}

void
oc_scrollbars_defer (GtkScrollable *view)
{
  gtk_scrollable_set_hadjustment (view,
                                  inner_adjustment_new (gtk_scrollable_get_hadjustment (view)));
  gtk_scrollable_set_vadjustment (view,
                                  inner_adjustment_new (gtk_scrollable_get_vadjustment (view)));
}
