#include "app/sidebar/oc-slider-summary.h"

#include "figure/text/oc-label.h"

#include <glib/gi18n-lib.h>

/* NULL if there are none. */
static char *
list_symbols (const OcModel *model, gboolean value_declared)
{
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();
  g_auto (GStrv) symbols = NULL;

  for (guint i = 0; i < model->n_parameters; i++)
    if (!model->parameters[i].value_declared == !value_declared)
      {
        g_autofree char *symbol = oc_label_math (model->parameters[i].symbol);

        g_strv_builder_add (builder, symbol);
      }
  symbols = g_strv_builder_end (builder);
  return symbols[0] != NULL ? g_strjoinv (", ", symbols) : NULL;
}

char *
oc_slider_summary_new (const OcModel *model)
{
  g_autofree char *given = list_symbols (model, TRUE);
  g_autofree char *chosen = list_symbols (model, FALSE);

  if (given == NULL && chosen == NULL)
    return g_strdup (_ ("No sliders."));
  if (chosen == NULL)
    return g_strdup_printf (_ ("Sliders: %s."), given);
  if (given == NULL)
    return g_strdup_printf (_ ("Sliders, with values chosen for you: %s."), chosen);
  return g_strdup_printf (_ ("Sliders: %s. With values chosen for you: %s."), given, chosen);
}
