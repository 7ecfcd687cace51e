#include "model/document/oc-setup.h"

void
oc_setup_clear (OcSetup *self)
{
  g_clear_pointer (&self->model, oc_model_unref);
  oc_options_clear (&self->parameters);
  oc_options_clear (&self->start);
  oc_options_clear (&self->box);
  oc_options_clear (&self->sliders);
  oc_options_clear (&self->logarithmic);
  oc_options_clear (&self->run);
  self->is_unread = FALSE;
}

void
oc_setup_override (OcSetup *self, const OcSetup *overrides)
{
  if (overrides->model != NULL)
    {
      oc_setup_clear (self);
      self->model = oc_model_ref (overrides->model);
      self->is_unread = overrides->is_unread;
    }
  oc_options_merge (&self->parameters, &overrides->parameters);
  oc_options_merge (&self->start, &overrides->start);
  oc_options_merge (&self->box, &overrides->box);
  oc_options_merge (&self->sliders, &overrides->sliders);
  oc_options_merge (&self->logarithmic, &overrides->logarithmic);
  oc_options_merge (&self->run, &overrides->run);
}

static gboolean
models_equal (const OcModel *a, const OcModel *b)
{
  if (a == b || a == NULL || b == NULL)
    return a == b;
  return a->language == b->language && a->kind == b->kind && g_strcmp0 (a->id, b->id) == 0
         && g_str_equal (a->text, b->text);
}

gboolean
oc_setup_equal (const OcSetup *self, const OcSetup *other)
{
  return models_equal (self->model, other->model)
         && oc_options_equal (&self->parameters, &other->parameters)
         && oc_options_equal (&self->start, &other->start)
         && oc_options_equal (&self->box, &other->box)
         && oc_options_equal (&self->sliders, &other->sliders)
         && oc_options_equal (&self->logarithmic, &other->logarithmic)
         && oc_options_equal (&self->run, &other->run);
}

static OcRange
get_range (const OcOptions *options, const char *name, OcRange fallback)
{
  OcRange range = oc_options_get_range (options, name);

  return oc_range_is_set (range) ? range : fallback;
}

double
oc_setup_get_parameter (const OcSetup *self, guint index)
{
  const OcParameter *parameter = &self->model->parameters[index];

  return oc_options_get_number (&self->parameters, parameter->name, parameter->value);
}

double
oc_setup_get_start (const OcSetup *self, guint index)
{
  const OcVariable *variable = &self->model->variables[index];

  return oc_options_get_number (&self->start, variable->name, variable->start);
}

OcRange
oc_setup_get_box (const OcSetup *self, guint index)
{
  const OcVariable *variable = &self->model->variables[index];

  return get_range (&self->box, variable->name, variable->window);
}

OcRange
oc_setup_get_slider (const OcSetup *self, guint index, gboolean *out_logarithmic)
{
  const OcParameter *parameter = &self->model->parameters[index];
  OcRange range = get_range (&self->sliders, parameter->name, parameter->range);

  if (out_logarithmic != NULL)
    *out_logarithmic =
        range.min > 0
        && oc_options_get_flag (&self->logarithmic, parameter->name, parameter->logarithmic);
  return range;
}

void
oc_setup_set_parameter (OcSetup *self, guint index, double value)
{
  oc_options_set_number (&self->parameters, self->model->parameters[index].name, value);
}

void
oc_setup_set_start (OcSetup *self, guint index, double value)
{
  oc_options_set_number (&self->start, self->model->variables[index].name, value);
}
