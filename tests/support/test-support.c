#include "support/test-support.h"

#include "eval/oc-backend.h"
#include "eval/oc-engine.h"

#include <math.h>
#include <stdlib.h>

#define EXIT_SKIPPED 77

void
test_init (int *argc, char ***argv)
{
  const char *wanted = g_getenv ("ORBITSCOPE_BACKEND");

  g_test_init (argc, argv, NULL);
  oc_engine_init ();
  if (wanted != NULL && !g_str_equal (wanted, oc_backend_get_name (oc_backend_get ())))
    exit (EXIT_SKIPPED);
}

void
test_assert_near (double got, double want, double tolerance, const char *expression,
                  const char *file, int line)
{
  if (!(fabs (got - want) <= tolerance * (1 + fabs (want))))
    g_error ("%s:%d: %s is %.17g, not %.17g within %g", file, line, expression, got, want,
             tolerance);
}
