#pragma once

#include "figure/views/oc-option.h"

#include <adwaita.h>

G_BEGIN_DECLS

typedef void (*OcOptionRowFunc) (gpointer data, GtkWidget *row);

/* The row of a dialog for one of a document's options: a switch, a spin button, a list or an entry,
 * as @spec says. It calls @changed, with @data and itself, also when it is being set. */
GtkWidget *oc_option_row_new (const OcOptionSpec *spec, OcOptionRowFunc changed, gpointer data);

/* An automatic number is left for oc_option_row_show_number(). */
void oc_option_row_show (GtkWidget *row, const OcDocument *document);
void oc_option_row_show_number (GtkWidget *row, const OcDocument *document, double value);

/* Writes what the row shows to @document. */
void oc_option_row_read (GtkWidget *row, OcDocument *document);

/* The millimetres in the unit that lengths are shown in. */
double oc_option_row_get_unit (const OcDocument *document);

G_END_DECLS
