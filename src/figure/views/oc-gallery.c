#include "figure/views/oc-gallery.h"

#include "figure/views/oc-kinds.h"
#include "model/base/oc-error.h"
#include "model/document/oc-document-file.h"

#include <gio/gio.h>
#include <glib/gi18n-lib.h>

/* Made by glib-compile-resources. */
GResource *oc_figures_get_resource (void);

#define FOLDER "/org/orbitscope/Orbitscope/figures/"

static const struct
{
  const char *id;
  guint n_figures;
} papers[] = {
  { "santra2020", 6 }, { "selvam2019", 6 },        { "baek2015", 4 },
  { "santra2021", 4 }, { "santra-mahapatra", 12 },
};

GStrv
oc_gallery_list (void)
{
  GPtrArray *ids = g_ptr_array_new ();

  for (guint i = 0; i < G_N_ELEMENTS (papers); i++)
    for (guint figure = 1; figure <= papers[i].n_figures; figure++)
      g_ptr_array_add (ids, g_strdup_printf ("%s-%u", papers[i].id, figure));
  g_ptr_array_add (ids, NULL);
  return (GStrv) g_ptr_array_free (ids, FALSE);
}

static void
translate (char **text)
{
  if (*text != NULL && **text != '\0' && strcmp (_ (*text), *text) != 0)
    oc_text_replace (text, _ (*text));
}

static void
translate_panel (OcPanel *panel)
{
  translate (&panel->title);
  for (guint i = 0; i < panel->layers->len; i++)
    {
      OcOptions *options = &((OcLayer *) panel->layers->pdata[i])->options;
      g_autofree char *label = g_strdup (oc_options_get_text (options, OC_OPTION_LABEL, NULL));

      translate (&label);
      oc_options_set_text (options, OC_OPTION_LABEL, label);
    }
}

OcDocument *
oc_gallery_load (const char *id, GError **error)
{
  g_autofree char *path = g_strconcat (FOLDER, id, OC_DOCUMENT_SUFFIX, NULL);
  g_autoptr (GBytes) bytes = g_resource_lookup_data (oc_figures_get_resource (), path, 0, NULL);
  OcDocument *document;

  if (bytes == NULL)
    {
      g_set_error (error, OC_ERROR, OC_ERROR_INPUT, _ ("There is no figure “%s” in the gallery"),
                   id);
      return NULL;
    }
  document =
      oc_document_parse (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes), id, error);
  if (document == NULL)
    return NULL;

  translate (&document->title);
  translate (&document->notes);
  for (guint i = 0; i < document->panels->len; i++)
    translate_panel (document->panels->pdata[i]);
  return document;
}
