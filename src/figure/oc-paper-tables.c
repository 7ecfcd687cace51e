#include "figure/oc-paper-tables.h"

#include "model/oc-number.h"

#include <glib/gi18n-lib.h>

#define EIGENVALUE_DIGITS 5

static void
add_state_columns (OcTable *table, const OcModel *model)
{
  for (guint i = 0; i < model->n_variables; i++)
    oc_table_add_column (table, "%s", model->variables[i].symbol);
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
      g_string_append_printf (list, "%s%s", list->len > 0 ? ", " : "",
                              oc_number_rounded (creal (value), EIGENVALUE_DIGITS).text);
      if (cimag (value) > 0)
        g_string_append_printf (list, " ± %si",
                                oc_number_rounded (cimag (value), EIGENVALUE_DIGITS).text);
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
  oc_table_add_column (table, "%s", model->parameters[branches->variation.parameter].symbol);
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
