/* The model, and the propositions about it. */

#include "figure/report/oc-report-private.h"
#include "figure/text/oc-label.h"
#include "figure/text/oc-latex-equations.h"
#include "figure/text/oc-latex.h"

#include <glib/gi18n-lib.h>

void
oc_report_add_equations (OcReport *self, const OcModel *model)
{
  double width;
  g_autofree char *aligned = oc_latex_write_aligned (model, &width);
  g_auto (GStrv) lines = oc_latex_write_equations (model, FALSE, &width);
  g_autofree char *broken = g_strjoinv (",$ \\\\[1ex]\n$\\displaystyle ", lines);

  if (width <= OC_LATEX_LINE_WIDTH)
    g_string_append (self->out, aligned);
  else
    g_string_append_printf (self->out,
                            "\\begin{flushleft}\\setlength{\\lineskip}{1.2ex}\n"
                            "$\\displaystyle %s.$\n\\end{flushleft}\n",
                            broken);
}

static void
add_meanings (OcReport *self)
{
  const GPtrArray *symbols = self->model->syntax->symbols;
  guint count = 0;

  for (guint pass = OC_SYMBOL_VARIABLE; pass <= OC_SYMBOL_PARAMETER; pass++)
    for (guint i = 0; i < symbols->len; i++)
      {
        const OcSymbol *symbol = symbols->pdata[i];
        g_autofree char *meaning = NULL;

        if (symbol->kind != pass || symbol->meaning == NULL)
          continue;
        meaning = oc_report_quote (symbol->meaning);
        oc_report_add_command (self, "", count++ == 0 ? _ ("Notation:") : ";", "\n$");
        oc_latex_append_name (self->out, symbol->name, NULL);
        oc_report_add_command (self, "$, ", meaning, "");
      }
  g_string_append (self->out, count > 0 ? ".\n" : "");
}

void
oc_report_add_model (OcReport *self)
{
  const OcFormulas *formulas = self->reading->exposition->formulas;
  g_autofree char *assumptions = oc_formulas_describe_assumptions (formulas);

  oc_report_add_command (self, "\n\\subsection{", _ ("The model"), "}\n");
  oc_report_say (self, "%s",
                 oc_model_has (self->model, OC_DISCRETE_TIME) ? _ ("We study the map")
                                                              : _ ("We study the system"));
  oc_report_add_equations (self, self->model);
  add_meanings (self);
  if (assumptions != NULL)
    oc_report_say (self, "%s", assumptions);
  if (formulas->obstacle != NULL)
    oc_report_say (self, "%s", formulas->obstacle);
  if (self->model->source != NULL)
    {
      g_autofree char *source = oc_report_quote (self->model->source);

      oc_report_say (self, _ ("Source: %s."), source);
    }
}

/* A point that is absent at the document's values gets a number after the others'. */
static char *
dup_name (const OcSectionReading *reading, guint *last_number)
{
  GString *name = g_string_new (reading->names);

  if (reading->names == NULL)
    g_string_printf (name, OC_MATH ("E_%u"), ++*last_number);
  else
    g_string_replace (name, "E", OC_MATH ("E"), 0);
  return g_string_free (name, FALSE);
}

static void
add_proposition (OcReport *self, const OcTheoryGroup *group, const char *name)
{
  if (group->title != NULL)
    oc_report_add_command (self, "\\begin{proposition}[{", group->title, "}]\n");
  else
    g_string_append (self->out, "\\begin{proposition}\n");
  if (name != NULL)
    oc_report_say (self, _ ("Let %s exist."), name);
  oc_report_add_group (self, group);
  g_string_append (self->out, "\\end{proposition}\n");
}

static void
add_in_small_type (OcReport *self, const OcTheoryGroup *group)
{
  g_string_append (self->out, "\n{\\small\n");
  oc_report_add_group (self, group);
  g_string_append (self->out, "\\par}\n");
}

/* Gives the value of the first. FALSE if the border is out of their reach. */
static gboolean
add_threshold (OcReport *self, const OcTheoryGroup *group)
{
  const OcTheoryLine *line = (const OcTheoryLine *) group->lines->data;
  gboolean is_solved = FALSE;

  for (guint k = 0; k < group->lines->len; k++, line++)
    {
      double value = self->reading->lines[line->index].threshold;
      g_autofree char *place = NULL;

      is_solved |= line->shows == OC_SHOWS_THRESHOLD;
      if (isnan (value))
        continue;
      place = g_strdup_printf (OC_MATH ("%s") "\u00a0=\u00a0%s",
                               self->model->parameters[line->threshold->parameter].symbol,
                               oc_report_number (self, value));
      oc_report_say (self, _ ("With the other values as in the examples below, this is at %s."),
                     place);
      return TRUE;
    }
  return !is_solved;
}

/* As in a paper, the details are of the chosen point, and of where it loses its stability. */
static void
add_section (OcReport *self, const OcTheorySection *section, const char *name, gboolean is_chosen)
{
  gboolean is_reached = FALSE;

  for (guint k = 0; k < section->groups->len; k++)
    {
      const OcTheoryGroup *group = &g_array_index (section->groups, OcTheoryGroup, k);

      if (oc_topic_is_detail (group->topic)
          && (!is_chosen || group->topic == OC_TOPIC_OTHER_THRESHOLDS
              || (group->topic == OC_TOPIC_NORMAL_FORM
                  && (!is_reached
                      || g_array_index (group->lines, OcTheoryLine, 0).border->kind
                             == OC_BIFURCATION_BRANCH))))
        continue;
      if (group->topic == OC_TOPIC_SENSITIVITIES)
        oc_report_add_command (self, "\n\\paragraph{", group->title, ".}\n");
      if (group->topic == OC_TOPIC_TYPES || group->topic == OC_TOPIC_BORDER
          || group->topic == OC_TOPIC_BOUNDS)
        add_proposition (self, group,
                         name != NULL && section->point->exists.count > 0 ? name : NULL);
      else if (group->topic == OC_TOPIC_NORMAL_FORM)
        add_in_small_type (self, group);
      else
        oc_report_add_group (self, group);
      if (group->topic == OC_TOPIC_BORDER)
        is_reached = add_threshold (self, group);
    }
}

void
oc_report_add_theory (OcReport *self)
{
  const GArray *sections = self->reading->exposition->sections;
  const OcPoints *points = self->points;
  guint n_points = self->reading->exposition->formulas->n_points;
  guint last_number = points->n_points > 0 ? points->points[points->n_points - 1].number : 0;

  if (sections->len > n_points)
    {
      oc_report_add_command (self, "\n\\subsection{", _ ("Positivity and boundedness"), "}\n");
      add_section (self, &g_array_index (sections, OcTheorySection, n_points), NULL, FALSE);
    }
  for (guint k = 0; k < n_points; k++)
    {
      const OcTheorySection *section = &g_array_index (sections, OcTheorySection, k);
      guint n_named = MAX (self->reading->sections[k].n_named, 1);
      g_autofree char *name = dup_name (&self->reading->sections[k], &last_number);
      g_autofree char *title = g_strdup_printf (
          ngettext ("The fixed point %s = %s", "The fixed points %s = %s", n_named), name,
          section->title);

      oc_report_add_command (self, "\n\\subsection{", title, "}\n");
      add_section (self, section, name, self->reading->sections[k].is_chosen || k + 1 == n_points);
    }
}
