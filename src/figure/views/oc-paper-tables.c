#include "figure/views/oc-paper-tables.h"

#include "figure/text/oc-label.h"
#include "model/base/oc-number.h"

#include <glib/gi18n-lib.h>

#define EIGENVALUE_DIGITS 5

static void
add_state_columns (OcTable *table, const OcModel *model)
{
  for (guint i = 0; i < model->n_variables; i++)
    oc_table_add_column (table, OC_MATH ("%s"), model->variables[i].symbol);
}

static void
append_number (GString *math, double value)
{
  g_autoptr (GString) number = g_string_new (oc_number_rounded (value, EIGENVALUE_DIGITS).text);

  if (g_string_replace (number, "e", "×10^{", 1) > 0)
    g_string_append_c (number, '}');
  g_string_append (math, number->str);
}

/* A conjugate pair is written once. A singular point has none. */
static char *
list_eigenvalues (const OcStability *stability)
{
  GString *list = g_string_new (NULL);

  for (guint i = 0; i < stability->dimension; i++)
    {
      OcComplex value = stability->eigenvalues[i];

      if (isnan (creal (value)) || cimag (value) < 0)
        continue;
      g_string_append (list, list->len > 0 ? ", " OC_MATH_OPEN : OC_MATH_OPEN);
      append_number (list, creal (value));
      if (cimag (value) > 0)
        {
          g_string_append_unichar (list, L'±');
          append_number (list, cimag (value));
          g_string_append_c (list, 'i');
        }
      g_string_append (list, OC_MATH_CLOSE);
    }
  return g_string_free (list, FALSE);
}

OcTable *
oc_paper_table_of_points (const OcPoints *points, const OcModel *model)
{
  OcTable *table = oc_table_new ();

  oc_table_add_column (table, "%s", _ ("Point"));
  add_state_columns (table, model);
  oc_table_add_column (table, "%s", _ ("Type"));
  oc_table_add_column (table, "%s", _ ("Eigenvalues"));

  for (guint i = 0; i < points->n_points; i++)
    {
      const OcPoint *point = &points->points[i];
      g_autofree char *type = oc_point_describe (point);
      g_autofree char *eigenvalues = list_eigenvalues (&point->stability);

      oc_table_add_text (table, point->name);
      oc_table_add_numbers (table, point->state, model->n_variables);
      oc_table_add_text (table, type);
      oc_table_add_text (table, eigenvalues);
    }
  return table;
}

OcTable *
oc_paper_table_of_bifurcations (const OcBranches *branches, const OcModel *model)
{
  OcTable *table = oc_table_new ();

  oc_table_add_column (table, "%s", _ ("Bifurcation"));
  oc_table_add_column (table, OC_MATH ("%s"),
                       model->parameters[branches->variation.parameter].symbol);
  add_state_columns (table, model);
  oc_table_add_column (table, "%s", _ ("Coefficient"));

  for (guint i = 0; i < branches->n_bifurcations; i++)
    {
      const OcBifurcation *bifurcation = &branches->bifurcations[i];
      g_autofree char *kind = oc_bifurcation_describe (bifurcation);

      oc_table_add_text (table, kind);
      oc_table_add_number (table, bifurcation->value);
      oc_table_add_numbers (table, bifurcation->state, model->n_variables);
      oc_table_add_number (table, bifurcation->coefficient);
    }
  return table;
}
