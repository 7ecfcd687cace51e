#include "app/oc-application.h"
#include "eval/oc-engine.h"
#include "eval/oc-job.h"

#include <locale.h>

int
main (int argc, char **argv)
{
  g_autoptr (OcApplication) application = NULL;
  int status;

  setlocale (LC_ALL, "");
  oc_engine_init ();

  application = oc_application_new ();
  status = g_application_run (G_APPLICATION (application), argc, argv);
  oc_job_wait_for_all ();
  return status;
}
