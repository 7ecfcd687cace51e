#include "app/shell/oc-application.h"
#include "eval/runtime/oc-engine.h"
#include "eval/runtime/oc-job.h"

#include <locale.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#define MALLOC_ARENAS 1

int
main (int argc, char **argv)
{
  g_autoptr (OcApplication) application = NULL;
  int status;

  /* GTK would load the GL drivers even when told not to paint with them, at some cost in time and
   * memory. */
  if (g_strcmp0 (g_getenv ("GSK_RENDERER"), "cairo") == 0)
    g_setenv ("GDK_DEBUG", "gl-disable", FALSE);

#ifdef __GLIBC__
  /* Otherwise each of some twenty threads keeps, in an arena of its own, the most that it ever
   * used. */
  mallopt (M_ARENA_MAX, MALLOC_ARENAS);
#endif

  setlocale (LC_ALL, "");
  oc_engine_init ();

  application = oc_application_new ();
  status = g_application_run (G_APPLICATION (application), argc, argv);
  oc_job_wait_for_all ();
  return status;
}
