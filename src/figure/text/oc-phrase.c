#include "figure/text/oc-phrase.h"

void
oc_list_append (GString *list, const char *separator, const char *format, ...)
{
  va_list arguments;

  if (list->len > 0)
    g_string_append (list, separator);
  va_start (arguments, format);
  g_string_append_vprintf (list, format, arguments);
  va_end (arguments);
}
