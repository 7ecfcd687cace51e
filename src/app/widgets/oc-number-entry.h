#pragma once

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* An entry for one number, with either decimal separator where the locale has a comma. If it has a
 * placeholder it may be left empty, which is NaN. A long value reads "≈2.6667" until the entry
 * has the focus.
 *
 * Signal:
 *   "entered"  the user has finished typing a number that is allowed */
#define OC_TYPE_NUMBER_ENTRY (oc_number_entry_get_type ())
G_DECLARE_FINAL_TYPE (OcNumberEntry, oc_number_entry, OC, NUMBER_ENTRY, GtkEntry)

/* @placeholder may be NULL. */
OcNumberEntry *oc_number_entry_new (const char *placeholder);

/* Anything else is refused with a message. */
void oc_number_entry_set_limits (OcNumberEntry *self, double min, double max, gboolean whole);

/* What the user is typing is left alone, unless @value is a new one. */
void oc_number_entry_set_value (OcNumberEntry *self, double value);
double oc_number_entry_get_value (OcNumberEntry *self);

G_END_DECLS
