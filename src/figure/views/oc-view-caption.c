#include "figure/views/oc-view-private.h"
#include "model/oc-number.h"

#include <glib/gi18n-lib.h>

static void
append_setting (GString *list, const char *symbol, double value)
{
  g_string_append_printf (list, "%s%s = %s", list->len > 0 ? ", " : "", symbol,
                          oc_number_rounded (value, 10).text);
}

static void
append_sentence (GString *caption, char *sentence)
{
  g_string_append_printf (caption, "%s%s", caption->len > 0 ? " " : "", sentence);
  g_free (sentence);
}

static void
describe_parameters (const OcView *self, GString *caption)
{
  const OcProblem *problem = &self->findings.problem;
  g_autoptr (GString) list = g_string_new (NULL);

  for (guint i = 0; i < problem->model->n_parameters; i++)
    {
      const char *symbol = problem->model->parameters[i].symbol;
      int axis = oc_quantities_find_axis (self->quantities, OC_QUANTITY_PARAMETER, i);
      OcRange range;

      if (axis < 0)
        {
          append_setting (list, symbol, problem->parameters[i]);
          continue;
        }
      range = self->scene->axes[axis].range;
      append_sentence (caption, g_strdup_printf (_ ("The parameter %s runs from %s to %s."), symbol,
                                                 oc_number_rounded (range.min, 10).text,
                                                 oc_number_rounded (range.max, 10).text));
    }
  if (list->len > 0)
    append_sentence (caption, g_strdup_printf (_ ("Parameters: %s."), list->str));
}

static void
describe_run (const OcView *self, GString *caption)
{
  const OcFindings *findings = &self->findings;
  const OcModel *model = findings->problem.model;
  g_autoptr (GString) start = g_string_new (NULL);
  gboolean map = model->kind == OC_MODEL_MAP;
  const struct
  {
    double value;
    const char *sentence;
  } lengths[] = {
    { findings->length, map ? _ ("Steps run: %s.") : _ ("Time run: %s.") },
    { findings->transient, map ? _ ("Steps discarded: %s.") : _ ("Time discarded: %s.") },
    { findings->keep, map ? _ ("Steps kept: %s.") : _ ("Time kept: %s.") },
  };

  for (guint i = 0; i < model->n_variables; i++)
    if (!oc_view_class_spreads_start (self->klass, self->quantities, i))
      append_setting (start, model->variables[i].symbol, findings->problem.start[i]);
  if (start->len > 0)
    append_sentence (caption, g_strdup_printf (_ ("Start: %s."), start->str));

  for (guint i = 0; i < G_N_ELEMENTS (lengths); i++)
    if (lengths[i].value > 0)
      {
        g_autoptr (GString) sentence = g_string_new (lengths[i].sentence);

        g_string_replace (sentence, "%s", oc_number_rounded (lengths[i].value, 10).text, 1);
        append_sentence (caption, g_strdup (sentence->str));
      }
  if (findings->sweep != NULL && isnan (findings->transient))
    append_sentence (caption, g_strdup (_ ("Each orbit ran until it had settled.")));
}

char *
oc_view_dup_caption (const OcView *self)
{
  GString *caption = g_string_new (NULL);

  append_sentence (caption, g_strdup_printf ("%s.", _ (self->klass->title)));
  if (oc_view_has_picture (self))
    describe_parameters (self, caption);
  if (oc_view_has_picture (self) && self->klass->follows_start)
    describe_run (self, caption);
  return g_string_free (caption, FALSE);
}
