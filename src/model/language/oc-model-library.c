/* The built-in models: the files in data/models, grouped and ordered by its library.ini. */

#include "model/base/oc-error.h"
#include "model/language/oc-model.h"

#include <gio/gio.h>
#include <glib/gi18n-lib.h>

#define FOLDER "/org/orbitscope/Orbitscope/models/"

GResource *oc_models_get_resource (void);

static GBytes *
read_resource (const char *name, const char *suffix)
{
  g_autofree char *path = g_strconcat (FOLDER, name, suffix, NULL);

  return g_resource_lookup_data (oc_models_get_resource (), path, G_RESOURCE_LOOKUP_FLAGS_NONE,
                                 NULL);
}

static GKeyFile *
read_index (void)
{
  g_autoptr (GBytes) bytes = read_resource ("library", ".ini");
  GKeyFile *index = g_key_file_new ();

  g_key_file_load_from_bytes (index, bytes, G_KEY_FILE_NONE, NULL);
  return index;
}

GStrv
oc_model_list_builtins (void)
{
  g_autoptr (GKeyFile) index = read_index ();
  g_autoptr (GStrvBuilder) ids = g_strv_builder_new ();
  g_auto (GStrv) groups = g_key_file_get_groups (index, NULL);

  for (guint i = 0; groups[i] != NULL; i++)
    {
      g_auto (GStrv) members = g_key_file_get_string_list (index, groups[i], "models", NULL, NULL);

      g_strv_builder_addv (ids, (const char **) members);
    }
  return g_strv_builder_end (ids);
}

const char *
oc_model_get_builtin_group (const char *id)
{
  g_autoptr (GKeyFile) index = read_index ();
  g_auto (GStrv) groups = g_key_file_get_groups (index, NULL);

  for (guint i = 0; groups[i] != NULL; i++)
    {
      g_auto (GStrv) members = g_key_file_get_string_list (index, groups[i], "models", NULL, NULL);

      if (g_strv_contains ((const char *const *) members, id))
        return _ (g_intern_string (groups[i]));
    }
  return NULL;
}

static void
translate (const char **text)
{
  if (*text != NULL)
    *text = _ (*text);
}

OcModel *
oc_model_new_builtin (const char *id, GError **error)
{
  g_autoptr (GBytes) bytes = read_resource (id, ".model");
  OcModel *model;

  if (bytes == NULL)
    {
      g_autofree char *shown = g_utf8_make_valid (id, -1);
      g_auto (GStrv) ids = oc_model_list_builtins ();
      g_autofree char *known = g_strjoinv (", ", ids);

      oc_refuse (error, OC_ERROR_INPUT, _ ("There is no built-in model “%s”. There are: %s"), shown,
                 known);
      return NULL;
    }
  model = oc_model_parse (g_bytes_get_data (bytes, NULL), OC_LANGUAGE_MODEL, id, NULL, error);
  if (model == NULL)
    return NULL;

  model->id = g_intern_string (id);
  translate (&model->title);
  translate (&model->hint);
  for (guint i = 0; i < model->n_variables; i++)
    translate (&model->variables[i].meaning);
  for (guint i = 0; i < model->n_parameters; i++)
    translate (&model->parameters[i].meaning);
  for (guint i = 0; i < model->n_terms; i++)
    translate (&model->terms[i].meaning);
  for (guint i = 0; i < model->n_presets; i++)
    translate (&model->presets[i].name);
  return model;
}
