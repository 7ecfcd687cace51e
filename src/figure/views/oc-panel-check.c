#include "figure/views/oc-framing.h"
#include "figure/views/oc-printed.h"
#include "model/base/oc-error.h"
#include "model/base/oc-number.h"

#include <glib/gi18n-lib.h>

typedef enum
{
  TYPE_NUMBER,
  TYPE_POSITIVE,
  TYPE_COUNT,
  TYPE_FLAG,
  TYPE_TEXT,
  TYPE_NUMBERS,
  TYPE_TEXTS,
} Type;

static const struct
{
  const char *signature;
  const char *demand;
} types[] = {
  [TYPE_NUMBER] = { "d", N_ ("It must be a number") },
  [TYPE_POSITIVE] = { "d", N_ ("It must be a positive number") },
  [TYPE_COUNT] = { "d", N_ ("It must be a positive whole number") },
  [TYPE_FLAG] = { "b", N_ ("It must be true or false") },
  [TYPE_TEXT] = { "s", N_ ("It must be a text") },
  [TYPE_NUMBERS] = { "ad", N_ ("It must be a list of numbers") },
  [TYPE_TEXTS] = { "as", N_ ("It must be a list of texts") },
};

typedef struct
{
  const char *key;
  Type type;
  double most; /* of a count */
  const char *const *choices;
} Option;

static const Option known_options[] = {
  { OC_PANEL_SPAN, TYPE_COUNT, .most = OC_MAX_COUNT },
  { OC_PANEL_HEIGHT, .type = TYPE_POSITIVE },
  { OC_OPTION_AZIMUTH, .type = TYPE_NUMBER },
  { OC_OPTION_ELEVATION, .type = TYPE_NUMBER },
  { OC_OPTION_COLUMNS, TYPE_COUNT, .most = OC_MAX_GRID_SIDE },
  { OC_OPTION_ROWS, TYPE_COUNT, .most = OC_MAX_GRID_SIDE },
  { OC_OPTION_COUNT, TYPE_COUNT, .most = OC_MAX_COUNT },
  { OC_OPTION_PERIOD, TYPE_COUNT, .most = OC_MAX_PERIOD },
  { OC_OPTION_POINTS, TYPE_COUNT, .most = OC_MOST_SECTION_POINTS },
  { OC_OPTION_DISTANCE, .type = TYPE_NUMBER },
  { OC_OPTION_LEVEL, .type = TYPE_NUMBER },
  { OC_OPTION_EVERY, .type = TYPE_POSITIVE },
  { OC_OPTION_VALUES, .type = TYPE_NUMBERS },
  { OC_OPTION_SHOW, .type = TYPE_TEXTS },
  { OC_OPTION_NEAR, .type = TYPE_NUMBERS },
  { OC_OPTION_LABEL, .type = TYPE_TEXT },
  { OC_OPTION_FORMULA, .type = TYPE_TEXT },
  { OC_OPTION_VARIABLE, .type = TYPE_TEXT },
  { OC_OPTION_VARIED, .type = TYPE_TEXT },
  { OC_OPTION_QUANTITY, TYPE_TEXT, .choices = oc_printed_quantities },
  { OC_OPTION_STARTS, TYPE_TEXT,
    .choices = OC_LIST (OC_STARTS_ONE, OC_STARTS_SEVERAL, OC_STARTS_UP_AND_DOWN) },
  { OC_OPTION_SAMPLING, TYPE_TEXT, .choices = OC_LIST (OC_SAMPLING_EXTREMA, OC_SAMPLING_STROBE) },
  { OC_OPTION_COLOUR_BY, TYPE_TEXT,
    .choices = OC_LIST (OC_COLOUR_BY_OUTCOME, OC_COLOUR_BY_EXPONENT, OC_COLOUR_BY_ROTATION) },
  { OC_OPTION_FORM, TYPE_TEXT,
    .choices = OC_LIST (OC_FORM_CURVES, OC_FORM_HEAT_MAP, OC_FORM_SURFACE) },
  { OC_OPTION_DIRECTION, TYPE_TEXT,
    .choices = OC_LIST (OC_DIRECTION_RISING, OC_DIRECTION_FALLING, OC_DIRECTION_BOTH) },
  { OC_OPTION_THREE_D, .type = TYPE_FLAG },
  { OC_OPTION_JOINED, .type = TYPE_FLAG },
  { OC_OPTION_RIDE, .type = TYPE_FLAG },
  { OC_OPTION_LARGEST, .type = TYPE_FLAG },
};

static gboolean refuse (GError **error, OcError code, const char *format, ...) G_GNUC_PRINTF (3, 4);

static gboolean
refuse (GError **error, OcError code, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_propagate_error (error, g_error_new_valist (OC_ERROR, code, format, arguments));
  va_end (arguments);
  return FALSE;
}

static gboolean
list_has (const char *const *list, const char *item)
{
  return list != NULL && g_strv_contains (list, item);
}

static gboolean
has_type (GVariant *value, Type type)
{
  double number;

  if (!g_variant_is_of_type (value, G_VARIANT_TYPE (types[type].signature)))
    return FALSE;
  if (type != TYPE_POSITIVE && type != TYPE_COUNT)
    return TRUE;
  number = g_variant_get_double (value);
  return number > 0 && (type == TYPE_POSITIVE || number == floor (number));
}

static gboolean
check_value (const Option *option, GVariant *value, GError **error)
{
  g_autofree char *choices = NULL;

  if (!has_type (value, option->type))
    /* Translators: the second %s is a sentence such as "It must be a number". */
    return refuse (error, OC_ERROR_INPUT, _ ("The option “%s” has a bad value. %s"), option->key,
                   _ (types[option->type].demand));
  if (option->type == TYPE_COUNT && g_variant_get_double (value) > option->most)
    return refuse (error, OC_ERROR_LIMIT, _ ("The option “%s” may be %s at most"), option->key,
                   oc_number_exact (option->most).text);
  if (option->choices == NULL || list_has (option->choices, g_variant_get_string (value, NULL)))
    return TRUE;

  choices = g_strjoinv (", ", (char **) option->choices);
  return refuse (error, OC_ERROR_INPUT, _ ("The option “%s” cannot be “%s”; it may be: %s"),
                 option->key, g_variant_get_string (value, NULL), choices);
}

static gboolean
check_names (const OcModel *model, const OcOptions *options, GError **error)
{
  const char *variable = oc_options_get_text (options, OC_OPTION_VARIABLE, NULL);
  const char *formula = oc_options_get_text (options, OC_OPTION_FORMULA, NULL);
  g_auto (GStrv) shown = oc_options_dup_texts (options, OC_OPTION_SHOW);
  g_autoptr (OcGraph) graph = formula ? oc_graph_copy (model->graph) : NULL;
  gboolean is_relation;
  OcNodeId node;

  for (guint i = 0; shown && shown[i]; i++)
    if (oc_model_find_term (model, shown[i]) < 0
        && oc_model_require_variable (model, shown[i], error) < 0)
      return FALSE;
  return (variable == NULL || oc_model_require_variable (model, variable, error) >= 0)
         && (formula == NULL
             || oc_model_parse_formula (model, graph, formula, &node, &is_relation, error));
}

static gboolean
check_options (const OcModel *model, const OcOptions *options, const char *kind,
               const char *const *allowed, const char *const *also_allowed, GError **error)
{
  for (guint i = 0; i < oc_options_get_size (options); i++)
    {
      const char *key = oc_options_get_key (options, i);

      if (!list_has (allowed, key) && !list_has (also_allowed, key))
        return refuse (error, OC_ERROR_INPUT, _ ("“%s” is no option of “%s”"), key, kind);
      for (guint k = 0; k < G_N_ELEMENTS (known_options); k++)
        if (g_str_equal (known_options[k].key, key)
            && !check_value (&known_options[k], oc_options_get_value (options, key), error))
          return FALSE;
    }
  return check_names (model, options, error);
}

static gboolean
check_quantity (const OcModel *model, const char *name, OcQuantityKind kind, GError **error)
{
  switch (kind)
    {
    case OC_QUANTITY_VARIABLE:
      return oc_model_require_variable (model, name, error) >= 0;
    case OC_QUANTITY_PARAMETER:
      return oc_model_require_parameter (model, name, error) >= 0;
    case OC_QUANTITY_TERM:
      return oc_model_find_term (model, name) >= 0
             || refuse (error, OC_ERROR_INPUT, _ ("The model has no term “%s”"), name);
    default:
      return TRUE;
    }
}

static gboolean
check_axis (const OcModel *model, const OcPanelAxis *axis, OcQuantityKind kind, GError **error)
{
  OcRange range = axis->range;

  if (axis->quantity != NULL && !check_quantity (model, axis->quantity, kind, error))
    return FALSE;
  if (!oc_range_is_set (range))
    return TRUE;
  if (!oc_range_is_usable (range, FALSE))
    return refuse (error, OC_ERROR_INPUT, _ ("An axis cannot run from %s to %s"),
                   oc_number_exact (range.min).text, oc_number_exact (range.max).text);
  if (axis->logarithmic && range.max <= 0)
    return refuse (error, OC_ERROR_INPUT, _ ("A logarithmic axis cannot end at %s"),
                   oc_number_exact (range.max).text);
  return TRUE;
}

static gboolean
check_layer (const OcModel *model, const OcViewClass *owner, const OcLayer *layer, GError **error)
{
  if (!list_has (owner->layers, layer->kind))
    return refuse (error, OC_ERROR_INPUT, _ ("“%s” is no layer of “%s”"), layer->kind, owner->kind);
  if (layer->setup.model != NULL && layer->setup.model->n_variables != model->n_variables)
    return refuse (error, OC_ERROR_INPUT,
                   _ ("The model of the layer “%s” must have as many variables as its panel’s"),
                   layer->kind);
  return check_options (layer->setup.model ? layer->setup.model : model, &layer->options,
                        layer->kind, oc_layer_class_find (layer->kind)->options, NULL, error);
}

static gboolean
check_sizes (const OcPanel *panel, const OcSetup *setup, GError **error)
{
  double cells = oc_options_get_number (&panel->options, OC_OPTION_COLUMNS, 1)
                 * oc_options_get_number (&panel->options, OC_OPTION_ROWS, 1);

  if (cells > OC_MAX_GRID_CELLS)
    return refuse (error, OC_ERROR_LIMIT, _ ("A grid may have %d cells at most"),
                   OC_MAX_GRID_CELLS);
  if (panel->layers->len > OC_MAX_COUNT)
    return refuse (error, OC_ERROR_LIMIT, _ ("A panel may have %d layers at most"), OC_MAX_COUNT);
  for (guint i = 0; i < oc_options_get_size (&setup->run); i++)
    {
      const char *key = oc_options_get_key (&setup->run, i);
      double duration = oc_options_get_number (&setup->run, key, 0);

      if (duration < 0 || duration > OC_MAX_STEPS)
        return refuse (error, OC_ERROR_LIMIT, _ ("The run’s “%s” must lie between 0 and %s"), key,
                       oc_number_exact (OC_MAX_STEPS).text);
    }
  return TRUE;
}

gboolean
oc_panel_check (const OcDocument *document, const OcPanel *panel, GError **error)
{
  const OcViewClass *klass = oc_view_class_require (panel->kind, error);
  g_auto (OcSetup) setup = { 0 };
  OcQuantity quantities[OC_N_AXES];

  if (klass == NULL)
    return FALSE;

  oc_document_resolve (document, panel, NULL, &setup);
  oc_panel_get_quantities (panel, setup.model, quantities);
  for (OcAxisId axis = 0; axis < OC_N_AXES; axis++)
    if (!check_axis (setup.model, &panel->axes[axis], quantities[axis].kind, error))
      return FALSE;
  for (guint i = 0; i < panel->layers->len; i++)
    if (!check_layer (setup.model, klass, panel->layers->pdata[i], error))
      return FALSE;
  return check_options (setup.model, &panel->options, panel->kind, klass->options,
                        OC_LIST (OC_PANEL_SPAN, OC_PANEL_HEIGHT), error)
         && check_sizes (panel, &setup, error);
}

gboolean
oc_document_check (const OcDocument *document, GError **error)
{
  for (guint i = 0; i < document->panels->len; i++)
    if (!oc_panel_check (document, document->panels->pdata[i], error))
      {
        g_prefix_error (error, _ ("Panel %u: "), i + 1);
        return FALSE;
      }
  return TRUE;
}
