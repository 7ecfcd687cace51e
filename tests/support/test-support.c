#include "support/test-support.h"

#include "eval/runtime/oc-backend.h"
#include "eval/runtime/oc-engine.h"

#include <glib/gstdio.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define EXIT_SKIPPED 77

static char *scratch_folder;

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

void
test_assert_contains (const char *text, const char *part, const char *file, int line)
{
  if (text == NULL || strstr (text, part) == NULL)
    g_error ("%s:%d: “%s” is not in “%s”", file, line, part, text != NULL ? text : "");
}

static void
remove_scratch_folder (void)
{
  g_autoptr (GDir) folder = g_dir_open (scratch_folder, 0, NULL);
  const char *name;

  while ((name = g_dir_read_name (folder)) != NULL)
    {
      g_autofree char *path = test_build_scratch_path (name);

      g_remove (path);
    }
  g_rmdir (scratch_folder);
}

char *
test_build_scratch_path (const char *name)
{
  if (scratch_folder == NULL)
    {
      scratch_folder = g_dir_make_tmp ("orbitscope-test-XXXXXX", NULL);
      g_assert_nonnull (scratch_folder);
      atexit (remove_scratch_folder);
    }
  return g_build_filename (scratch_folder, name, NULL);
}

char *
test_write_scratch (const char *name, const char *text)
{
  char *path = test_build_scratch_path (name);

  g_assert_true (g_file_set_contents (path, text, -1, NULL));
  return path;
}
