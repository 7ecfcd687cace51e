#include "model/base/oc-error.h"

gboolean
oc_refuse (GError **error, OcError code, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_propagate_error (error, g_error_new_valist (OC_ERROR, code, format, arguments));
  va_end (arguments);
  return FALSE;
}

/* clang-format off */
G_DEFINE_QUARK (oc-error-quark, oc_error)
