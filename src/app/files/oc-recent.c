#include "app/files/oc-recent.h"

#include "app/widgets/oc-widgets.h"

#include <glib/gi18n-lib.h>

#define MAX_ITEMS 8
#define START_MS 500
#define APPLICATION "orbitscope"

void
oc_recent_add (const char *path)
{
  g_autofree char *uri = g_filename_to_uri (path, NULL, NULL);
  g_autofree char *type = g_content_type_guess (path, NULL, 0, NULL);
  GtkRecentData data = { .mime_type = type,
                         .app_name = APPLICATION,
                         .app_exec = APPLICATION " %f" };

  if (uri != NULL)
    gtk_recent_manager_add_full (gtk_recent_manager_get_default (), uri, &data);
}

static int
compare_newest_first (gconstpointer a, gconstpointer b)
{
  return g_date_time_compare (gtk_recent_info_get_modified ((GtkRecentInfo *) b),
                              gtk_recent_info_get_modified ((GtkRecentInfo *) a));
}

static void
fill (GMenu *menu)
{
  GList *items = gtk_recent_manager_get_items (gtk_recent_manager_get_default ());
  guint count = 0;

  g_menu_remove_all (menu);
  items = g_list_sort (items, compare_newest_first);
  for (GList *link = items; link != NULL && count < MAX_ITEMS; link = link->next)
    {
      g_autofree char *path =
          g_filename_from_uri (gtk_recent_info_get_uri (link->data), NULL, NULL);
      g_autofree char *name = NULL;

      if (path == NULL || !gtk_recent_info_has_application (link->data, APPLICATION)
          || !g_file_test (path, G_FILE_TEST_EXISTS))
        continue;
      name = g_filename_display_basename (path);
      oc_menu_append_literal (menu, name, "win.open-file", g_variant_new_bytestring (path));
      count++;
    }
  if (count == 0)
    g_menu_append (menu, _ ("No recent files"), "win.none");
  g_list_free_full (items, (GDestroyNotify) gtk_recent_info_unref);
}

static gboolean
start_cb (gpointer menu)
{
  g_signal_connect_object (gtk_recent_manager_get_default (), "changed", G_CALLBACK (fill), menu,
                           G_CONNECT_SWAPPED);
  fill (menu);
  return G_SOURCE_REMOVE;
}

/* The desktop's list can be long, so it is read after the window is up. */
void
oc_recent_list_in (GMenu *menu)
{
  g_timeout_add_full (G_PRIORITY_DEFAULT, START_MS, start_cb, g_object_ref (menu), g_object_unref);
}
