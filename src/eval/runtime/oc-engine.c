#include "eval/runtime/oc-engine.h"

#include <glib/gi18n-lib.h>
#include <gsl/gsl_errno.h>

void
oc_engine_init (void)
{
  const char *locale_dir = g_getenv ("ORBITSCOPE_LOCALE_DIR");

  bindtextdomain (GETTEXT_PACKAGE, locale_dir != NULL ? locale_dir : OC_LOCALE_DIR);
  bind_textdomain_codeset (GETTEXT_PACKAGE, "UTF-8");
  textdomain (GETTEXT_PACKAGE);
  gsl_set_error_handler_off ();
}
