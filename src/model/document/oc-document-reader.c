#include "model/base/oc-error.h"
#include "model/base/oc-json-source.h"
#include "model/base/oc-number.h"
#include "model/base/oc-text.h"
#include "model/document/oc-document-format-private.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define SETUP_KEYS "model", "parameters", "start", "box", "sliders", "logarithmic", "run"

typedef struct
{
  const OcJsonSource *source;
  GError **error;
} Reader;

#define FAIL(reader, node, ...)                                                                    \
  oc_json_source_fail ((reader)->source, node, (reader)->error, __VA_ARGS__)

static JsonNode *
get_member (JsonNode *object, const char *key)
{
  return json_object_get_member (json_node_get_object (object), key);
}

static gboolean
holds_text (JsonNode *node)
{
  return JSON_NODE_HOLDS_VALUE (node) && json_node_get_value_type (node) == G_TYPE_STRING;
}

static gboolean
holds_number (JsonNode *node)
{
  return JSON_NODE_HOLDS_VALUE (node)
         && (json_node_get_value_type (node) == G_TYPE_DOUBLE
             || json_node_get_value_type (node) == G_TYPE_INT64);
}

/* @keys may be NULL, for any. */
static gboolean
check_object (Reader *reader, JsonNode *node, const char *const *keys)
{
  g_autoptr (GList) members = NULL;

  if (!JSON_NODE_HOLDS_OBJECT (node))
    return FAIL (reader, node, _ ("Names and values in curly brackets should stand here"));
  if (json_object_get_size (json_node_get_object (node)) > OC_MAX_OPTIONS)
    return FAIL (reader, node, _ ("This has more entries than the limit of %u"), OC_MAX_OPTIONS);

  members = json_object_get_members (json_node_get_object (node));
  for (GList *link = members; keys != NULL && link != NULL; link = link->next)
    if (!g_strv_contains (keys, link->data))
      return FAIL (reader, get_member (node, link->data), _ ("“%s” has no meaning here"),
                   (const char *) link->data);
  return TRUE;
}

static gboolean
read_list (Reader *reader, JsonNode *object, const char *key, guint limit, GList **out_items)
{
  JsonNode *node = get_member (object, key);

  if (node == NULL)
    return TRUE;
  if (!JSON_NODE_HOLDS_ARRAY (node))
    return FAIL (reader, node, _ ("“%s” must be a list"), key);
  if (json_array_get_length (json_node_get_array (node)) > limit)
    return FAIL (reader, node, _ ("This has more entries than the limit of %u"), limit);
  *out_items = json_array_get_elements (json_node_get_array (node));
  return TRUE;
}

static gboolean
read_text (Reader *reader, JsonNode *object, const char *key, char **out_text)
{
  JsonNode *node = get_member (object, key);

  if (node == NULL)
    return TRUE;
  if (!holds_text (node))
    return FAIL (reader, node, _ ("“%s” must be a text in quotation marks"), key);
  oc_text_replace (out_text, json_node_get_string (node));
  return TRUE;
}

static gboolean
read_kind (Reader *reader, JsonNode *object, char **out_kind)
{
  if (get_member (object, "kind") == NULL)
    return FAIL (reader, object, _ ("“%s” is missing"), "kind");
  return read_text (reader, object, "kind", out_kind);
}

static gboolean
read_list_option (Reader *reader, JsonNode *node, const char *key, OcOptions *options)
{
  g_autoptr (GList) items = json_array_get_elements (json_node_get_array (node));
  g_autoptr (GArray) numbers = g_array_new (FALSE, FALSE, sizeof (double));
  g_autoptr (GPtrArray) texts = g_ptr_array_new_null_terminated (1, NULL, TRUE);

  for (GList *link = items; link != NULL; link = link->next)
    if (holds_number (link->data) && texts->len == 0)
      g_array_append_vals (numbers, &(double){ json_node_get_double (link->data) }, 1);
    else if (holds_text (link->data) && numbers->len == 0)
      g_ptr_array_add (texts, (gpointer) json_node_get_string (link->data));
    else
      return FAIL (reader, link->data, _ ("“%s” must list only numbers or only texts"), key);

  if (texts->len > 0)
    oc_options_set_texts (options, key, (const char *const *) texts->pdata);
  else
    oc_options_set_numbers (options, key, (const double *) numbers->data, numbers->len);
  return TRUE;
}

static gboolean
read_option (Reader *reader, JsonNode *node, const char *key, OcOptions *options)
{
  if (JSON_NODE_HOLDS_ARRAY (node))
    return read_list_option (reader, node, key, options);
  if (!JSON_NODE_HOLDS_VALUE (node))
    return FAIL (reader, node, _ ("“%s” must be a number, a text, a list, true or false"), key);

  if (holds_number (node))
    oc_options_set_number (options, key, json_node_get_double (node));
  else if (holds_text (node))
    oc_options_set_text (options, key, json_node_get_string (node));
  else
    oc_options_set_flag (options, key, json_node_get_boolean (node));
  return TRUE;
}

/* An option that must be a number ("d"), a flag ("b") or a range ("ad"). */
static gboolean
read_typed_option (Reader *reader, JsonNode *node, const char *key, const char *type,
                   OcOptions *options)
{
  GVariant *value;
  OcRange range;

  if ((JSON_NODE_HOLDS_VALUE (node) || JSON_NODE_HOLDS_ARRAY (node))
      && !read_option (reader, node, key, options))
    return FALSE;

  value = oc_options_get_value (options, key);
  range = oc_options_get_range (options, key);
  if (g_str_equal (type, "ad"))
    return (range.min < range.max && isfinite (oc_range_span (range)))
           || FAIL (reader, node, _ ("“%s” must be a range, [low, high]"), key);
  if (value != NULL && g_str_equal (g_variant_get_type_string (value), type))
    return TRUE;
  return FAIL (reader, node,
               *type == 'b' ? _ ("“%s” must be true or false") : _ ("“%s” must be a number"), key);
}

static gboolean
read_options (Reader *reader, JsonNode *object, OcOptions *options)
{
  JsonNode *node = get_member (object, "options");
  g_autoptr (GList) keys = NULL;

  if (node == NULL)
    return TRUE;
  if (!check_object (reader, node, NULL))
    return FALSE;

  keys = json_object_get_members (json_node_get_object (node));
  for (GList *link = keys; link != NULL; link = link->next)
    if (!read_option (reader, get_member (node, link->data), link->data, options))
      return FALSE;
  return TRUE;
}

static gboolean
read_builtin (Reader *reader, JsonNode *id, OcModel **out_model)
{
  *out_model = oc_model_new_builtin (json_node_get_string (id), NULL);
  return *out_model != NULL
         || FAIL (reader, id, _ ("There is no built-in model “%s”"), json_node_get_string (id));
}

/* The stored text wins, so a document outlives any change to the built-in model that it names. */
static gboolean
read_model_text (Reader *reader, JsonNode *node, const OcOptions *fields, OcModel **out_model)
{
  const char *id = oc_options_get_text (fields, "id", NULL);
  const char *language = oc_options_get_text (fields, "language", oc_language_keys[0]);
  gboolean is_xppaut = g_str_equal (language, oc_language_keys[OC_LANGUAGE_XPPAUT]);
  gboolean is_map = g_str_equal (oc_options_get_text (fields, "kind", ""), "map");
  g_auto (GStrv) lines = oc_options_dup_texts (fields, "text");
  g_autoptr (OcModel) builtin = id != NULL ? oc_model_new_builtin (id, NULL) : NULL;
  g_auto (OcDiagnostic) problem = { 0 };
  g_autofree char *file_name = NULL;
  g_autofree char *text = NULL;

  if (lines == NULL)
    return FAIL (reader, node, _ ("A model needs its “text”, as a list of lines"));
  if (!is_xppaut && !g_str_equal (language, oc_language_keys[OC_LANGUAGE_MODEL]))
    return FAIL (reader, get_member (node, "language"),
                 _ ("The language must be “model” or “xppaut”, not “%s”"), language);

  text = g_strjoinv ("\n", lines);
  if (builtin != NULL && g_str_equal (builtin->text, text))
    {
      *out_model = g_steal_pointer (&builtin);
      return TRUE;
    }

  /* XPPAUT takes a file for a map by its suffix alone. */
  file_name = g_strconcat (oc_options_get_text (fields, "name", "model"),
                           !is_xppaut ? ".model" : (is_map ? ".dis" : ".ode"), NULL);
  *out_model = oc_model_parse (text, is_xppaut ? OC_LANGUAGE_XPPAUT : OC_LANGUAGE_MODEL, file_name,
                               &problem, NULL);
  return *out_model != NULL
         || FAIL (reader, get_member (node, "text"), _ ("Line %u of this model: %s"), problem.line,
                  problem.message);
}

static gboolean
read_setup_part (Reader *reader, JsonNode *node, const OcSetupPart *part, const OcModel *model,
                 OcOptions *options)
{
  g_autoptr (GList) keys = NULL;

  if (!check_object (reader, node, NULL))
    return FALSE;

  keys = json_object_get_members (json_node_get_object (node));
  for (GList *link = keys; link != NULL; link = link->next)
    {
      const char *key = link->data, *name = oc_setup_part_spell (part, model, key);
      JsonNode *value = get_member (node, key);

      if (name == NULL)
        return FAIL (reader, value, _ ("“%s” has no meaning here"), key);
      if (!read_typed_option (reader, value, name, part->type, options))
        return FALSE;
      if (part->keys == OC_KEYS_RUN
          && !oc_range_contains ((OcRange){ 0, OC_MAX_STEPS }, json_node_get_double (value)))
        return FAIL (reader, value, _ ("“%s” must lie between 0 and %s"), key,
                     oc_number_rounded (OC_MAX_STEPS, 3).text);
    }
  return TRUE;
}

/* Reads all but the model, which is @model. */
static gboolean
read_values (Reader *reader, JsonNode *object, const OcModel *model, OcSetup *setup)
{
  for (guint i = 0; i < G_N_ELEMENTS (oc_setup_parts); i++)
    {
      const OcSetupPart *part = &oc_setup_parts[i];
      JsonNode *node = get_member (object, part->key);

      if (node != NULL
          && !read_setup_part (reader, node, part, model, G_STRUCT_MEMBER_P (setup, part->offset)))
        return FALSE;
    }
  return TRUE;
}

/* Puts back what was chosen when the document was saved. Nobody else holds @model yet. */
static gboolean
read_chosen (Reader *reader, JsonNode *node, OcModel *model)
{
  static const char *const keys[] = { "parameters", "start", "sliders", NULL };
  g_auto (OcSetup) chosen = { .model = oc_model_ref (model) };

  if (node == NULL)
    return TRUE;
  if (!check_object (reader, node, keys) || !read_values (reader, node, model, &chosen))
    return FALSE;

  for (guint i = 0; i < model->n_variables; i++)
    if (!model->variables[i].start_declared)
      model->variables[i].start = oc_setup_get_start (&chosen, i);
  for (guint i = 0; i < model->n_parameters; i++)
    {
      OcParameter *parameter = &model->parameters[i];

      if (!parameter->value_declared)
        parameter->value = oc_setup_get_parameter (&chosen, i);
      if (!parameter->range_declared)
        parameter->range = oc_setup_get_slider (&chosen, i, NULL);
    }
  return TRUE;
}

static gboolean
read_model (Reader *reader, JsonNode *node, OcModel **out_model)
{
  static const char *const keys[] = { "id", "name", "language", "kind", "text", "chosen", NULL };
  g_auto (OcOptions) fields = { 0 };

  if (holds_text (node))
    return read_builtin (reader, node, out_model);
  if (!check_object (reader, node, keys))
    return FALSE;

  for (const char *const *key = keys; *key != NULL; key++)
    if (get_member (node, *key) != NULL && !g_str_equal (*key, "chosen")
        && !read_option (reader, get_member (node, *key), *key, &fields))
      return FALSE;
  if (!oc_options_has (&fields, "text") && oc_options_get_text (&fields, "id", NULL) != NULL)
    return read_builtin (reader, get_member (node, "id"), out_model);
  return read_model_text (reader, node, &fields, out_model)
         && read_chosen (reader, get_member (node, "chosen"), *out_model);
}

/* @model is the inherited one on entry, and the one that holds inside on return. */
static gboolean
read_setup (Reader *reader, JsonNode *object, const OcModel **model, OcSetup *setup)
{
  JsonNode *own = get_member (object, "model");

  if (own != NULL)
    {
      if (!read_model (reader, own, &setup->model))
        return FALSE;
      *model = setup->model;
    }
  return read_values (reader, object, *model, setup);
}

static gboolean
read_axis (Reader *reader, JsonNode *node, OcPanelAxis *axis)
{
  static const char *const keys[] = { "quantity", "label", "range", "logarithmic", NULL };
  g_auto (OcOptions) fields = { 0 };
  JsonNode *range, *logarithmic;

  if (node == NULL)
    return TRUE;
  if (!check_object (reader, node, keys) || !read_text (reader, node, "quantity", &axis->quantity)
      || !read_text (reader, node, "label", &axis->label))
    return FALSE;

  range = get_member (node, "range");
  logarithmic = get_member (node, "logarithmic");
  if ((range != NULL && !read_typed_option (reader, range, "range", "ad", &fields))
      || (logarithmic != NULL
          && !read_typed_option (reader, logarithmic, "logarithmic", "b", &fields)))
    return FALSE;
  axis->range = oc_options_get_range (&fields, "range");
  axis->logarithmic = oc_options_get_flag (&fields, "logarithmic", FALSE);
  return TRUE;
}

static gboolean
read_layer (Reader *reader, JsonNode *node, const OcModel *model, OcLayer *layer)
{
  static const char *const keys[] = { "kind", "options", SETUP_KEYS, NULL };

  return check_object (reader, node, keys) && read_kind (reader, node, &layer->kind)
         && read_setup (reader, node, &model, &layer->setup)
         && read_options (reader, node, &layer->options);
}

static gboolean
read_panel (Reader *reader, JsonNode *node, const OcModel *model, OcPanel *panel)
{
  static const char *const keys[] = { "kind", "id",      "title",  "x",        "y",
                                      "z",    "options", "layers", SETUP_KEYS, NULL };
  g_autoptr (GList) layers = NULL;

  if (!check_object (reader, node, keys) || !read_kind (reader, node, &panel->kind)
      || !read_text (reader, node, "id", &panel->id)
      || !read_text (reader, node, "title", &panel->title)
      || !read_setup (reader, node, &model, &panel->setup)
      || !read_options (reader, node, &panel->options)
      || !read_list (reader, node, "layers", OC_MAX_LAYERS, &layers))
    return FALSE;

  for (guint i = 0; i < OC_N_AXES; i++)
    if (!read_axis (reader, get_member (node, oc_axis_keys[i]), &panel->axes[i]))
      return FALSE;
  for (GList *link = layers; link != NULL; link = link->next)
    if (!read_layer (reader, link->data, model, oc_panel_add_layer (panel, NULL)))
      return FALSE;
  return TRUE;
}

/* The version comes first: a newer document may hold anything. */
static gboolean
check_heading (Reader *reader, JsonNode *root)
{
  JsonNode *format = JSON_NODE_HOLDS_OBJECT (root) ? get_member (root, "format") : NULL;
  JsonNode *version;

  if (format == NULL || !holds_text (format)
      || !g_str_equal (json_node_get_string (format), OC_DOCUMENT_FORMAT))
    return FAIL (reader, root, _ ("This is not an Orbitscope document"));

  version = get_member (root, "version");
  if (version == NULL || !holds_number (version) || json_node_get_double (version) < 1)
    return FAIL (reader, version, _ ("The document has no valid “version”"));
  if (json_node_get_double (version) > OC_DOCUMENT_VERSION)
    return FAIL (reader, version,
                 _ ("A newer Orbitscope saved this document, in format version %s; this one reads "
                    "up to version %d"),
                 oc_number_exact (json_node_get_double (version)).text, OC_DOCUMENT_VERSION);
  return get_member (root, "model") != NULL || FAIL (reader, root, _ ("“%s” is missing"), "model");
}

static OcDocument *
read_document (Reader *reader, JsonNode *root)
{
  static const char *const keys[] = { "format",  "version", "title",    "source", "notes",
                                      "options", "panels",  SETUP_KEYS, NULL };
  g_autoptr (OcDocument) document = NULL;
  g_autoptr (OcModel) model = NULL;
  g_autoptr (GList) panels = NULL;

  if (!check_heading (reader, root) || !check_object (reader, root, keys)
      || !read_model (reader, get_member (root, "model"), &model))
    return NULL;

  document = oc_document_new (model);
  if (!read_text (reader, root, "title", &document->title)
      || !read_text (reader, root, "source", &document->source)
      || !read_text (reader, root, "notes", &document->notes)
      || !read_values (reader, root, model, &document->setup)
      || !read_options (reader, root, &document->options)
      || !read_list (reader, root, "panels", OC_MAX_PANELS, &panels))
    return NULL;

  for (GList *link = panels; link != NULL; link = link->next)
    if (!read_panel (reader, link->data, model, oc_document_add_panel (document, NULL, NULL)))
      return NULL;
  return g_steal_pointer (&document);
}

OcDocument *
oc_document_parse (const char *text, gsize length, const char *name, GError **error)
{
  g_autofree char *decoded = NULL;
  g_autoptr (OcJsonSource) source = NULL;

  if (length > OC_MAX_DOCUMENT_BYTES)
    {
      g_set_error (error, OC_ERROR, OC_ERROR_LIMIT,
                   _ ("%s:1:1: The document is larger than the limit of %d MiB"), name,
                   (int) (OC_MAX_DOCUMENT_BYTES >> 20));
      return NULL;
    }
  if (oc_text_is_marked_as_utf16 (text, length))
    decoded = oc_text_decode (text, length);
  source = decoded != NULL ? oc_json_source_new (decoded, strlen (decoded), name, error)
                           : oc_json_source_new (text, length, name, error);
  if (source == NULL)
    return NULL;
  return read_document (&(Reader){ source, error }, oc_json_source_get_root (source));
}
