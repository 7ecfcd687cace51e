#include "cli/oc-answer.h"

#include <glib/gi18n-lib.h>
#include <stdio.h>

void
oc_answer_init (OcAnswer *self, OcAnswerForm form)
{
  *self = (OcAnswer){ form, oc_json_new (), oc_table_new (), g_string_new (NULL) };
}

void
oc_answer_clear (OcAnswer *self)
{
  oc_json_free (self->json);
  oc_table_free (self->table);
  g_string_free (self->text, TRUE);
}

char *
oc_answer_finish (OcAnswer *self)
{
  GString *text = self->text;
  g_autofree char *rows = NULL;

  if (self->form == OC_ANSWER_JSON)
    return oc_json_finish (self->json);
  if (self->form == OC_ANSWER_CSV)
    return oc_table_to_csv (self->table);

  if (text->len > 0 && text->str[text->len - 1] != '\n')
    g_string_append_c (text, '\n');
  if (oc_table_get_n_rows (self->table) == 0)
    return g_strdup (text->str);
  rows = oc_table_to_text (self->table);
  return g_strconcat (text->str, text->len > 0 ? "\n" : "", rows, NULL);
}

void
oc_answer_add_column (OcAnswer *self, const char *name)
{
  oc_table_add_column (self->table, "%s", self->form == OC_ANSWER_TEXT ? _ (name) : name);
}

void
oc_answer_add_name_column (OcAnswer *self, const char *name)
{
  static const char *const ours[] = {
    "attractor", "branch",         "by",        "coefficient", "criticality", "curve",
    "det",       "isolated",       "kind",      "multiplier",  "number",      "outcome",
    "period",    "rotation",       "stability", "step",        "then_by",     "time",
    "trace",     "transversality", "type",      NULL,
  };
  gboolean taken = self->form == OC_ANSWER_CSV && g_strv_contains (ours, name);

  oc_table_add_column (self->table, "%s%s", name, taken ? "_" : "");
}

void
oc_answer_add_caveat (OcAnswer *self, const char *sentence)
{
  if (sentence != NULL && self->form == OC_ANSWER_CSV)
    fprintf (stderr, "%s %s\n", _ ("warning:"), sentence);
  else if (sentence != NULL)
    g_string_append_printf (self->text, "%s\n", sentence);
}

void
oc_answer_add_word (OcAnswer *self, const char *id, const char *label)
{
  oc_table_add_text (self->table, self->form == OC_ANSWER_TEXT ? label : id);
}

void
oc_answer_add_state_columns (OcAnswer *self, const OcModel *model)
{
  for (guint i = 0; i < model->n_variables; i++)
    oc_answer_add_name_column (self, model->variables[i].name);
}

void
oc_answer_add_extent_columns (OcAnswer *self, const OcModel *model)
{
  for (guint i = 0; i < model->n_variables; i++)
    {
      oc_table_add_column (self->table, "min_%s", model->variables[i].name);
      oc_table_add_column (self->table, "max_%s", model->variables[i].name);
    }
}

void
oc_answer_add_extent_cells (OcAnswer *self, guint n_variables, const OcRange *extents)
{
  for (guint i = 0; i < n_variables; i++)
    oc_table_add_numbers (self->table, (double[]){ extents[i].min, extents[i].max }, 2);
}

void
oc_answer_add_extents (OcAnswer *self, guint n_variables, const OcRange *extents)
{
  double least[OC_MAX_VARIABLES], greatest[OC_MAX_VARIABLES];

  if (!oc_range_is_set (extents[0]))
    {
      oc_json_text (self->json, "min", NULL);
      oc_json_text (self->json, "max", NULL);
      return;
    }

  for (guint i = 0; i < n_variables; i++)
    {
      least[i] = extents[i].min;
      greatest[i] = extents[i].max;
    }
  oc_json_numbers (self->json, "min", least, n_variables);
  oc_json_numbers (self->json, "max", greatest, n_variables);
}
