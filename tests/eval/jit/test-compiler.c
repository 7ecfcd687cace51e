/* However the compiler ends, the engine goes on in silence and no temporary file is left. */

#include "eval/jit/oc-routine.h"
#include "support/test-support.h"
#include "support/test-tapes.h"

#include <glib/gstdio.h>
#include <unistd.h>
#include <utime.h>

/* Returns whether it was compiled; the answer must be right either way. */
static gboolean
compile_something (void)
{
  g_autoptr (OcGraph) graph = oc_graph_new ();
  OcNodeId root = oc_graph_unary (graph, OC_OP_SQRT, oc_graph_variable (graph, 0));
  g_autoptr (OcRoutine) routine = oc_routine_new (oc_tape_new (graph, &root, 1, 1));
  OcRow square = { { 9 } }, result;

  oc_compile_policy_set (OC_COMPILE_ALWAYS);
  test_run_routine (routine, &square, 1, NULL, 0, &result, 1);
  g_assert_cmpfloat (result.lane[0], ==, 3);
  return oc_routine_report (routine, OC_LAYOUT_ROWS, 0) != NULL;
}

/* Each test changes the environment, and so has a process of its own. In that process this returns
 * the new, empty TMPDIR; in the first one, NULL. */
static char *
isolate (void)
{
  char *folder;

  if (!test_require_compiler ())
    return NULL;
  if (!g_test_subprocess ())
    {
      g_test_trap_subprocess (NULL, 0, 0);
      g_test_trap_assert_passed ();
      g_test_trap_assert_stderr ("");
      return NULL;
    }

  g_assert_no_errno (setpgid (0, 0));
  folder = g_dir_make_tmp ("orbitscope-test-XXXXXX", NULL);
  g_setenv ("TMPDIR", folder, TRUE);
  return folder;
}

/* @script stands in for GCC's assembler; NULL for none at all. */
static void
test_stopped (gconstpointer script)
{
  g_autofree char *folder = isolate ();
  g_autofree char *assembler = NULL;

  if (folder == NULL)
    return;

  assembler = g_build_filename (folder, "as", NULL);
  if (script != NULL)
    g_assert_true (g_file_set_contents_full (assembler, script, -1, 0, 0700, NULL));
  g_setenv ("PATH", folder, TRUE);
  g_assert_false (compile_something ());

  if (script != NULL)
    g_assert_no_errno (g_remove (assembler));
  g_assert_no_errno (g_rmdir (folder));
}

static char *
make_folder (const char *parent, const char *name, gboolean old)
{
  char *path = g_build_filename (parent, name, NULL);

  g_assert_no_errno (g_mkdir (path, 0700));
  if (old)
    g_assert_no_errno (g_utime (path, &(struct utimbuf){ 0 }));
  return path;
}

static void
test_clears_up_after_others (void)
{
  g_autofree char *folder = isolate ();

  if (folder != NULL)
    {
      g_autofree char *abandoned = make_folder (folder, "orbitscope-compiler-aaaaaa", TRUE);
      g_autofree char *in_use = make_folder (folder, "orbitscope-compiler-bbbbbb", FALSE);
      g_autofree char *foreign = make_folder (folder, "orbitscope-compiler-notes", TRUE);

      g_assert_true (compile_something ());
      g_assert_false (g_file_test (abandoned, G_FILE_TEST_EXISTS));
      g_assert_no_errno (g_rmdir (in_use));
      g_assert_no_errno (g_rmdir (foreign));
      g_assert_no_errno (g_rmdir (folder));
    }
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_data_func ("/compiler/no-assembler", NULL, test_stopped);
  g_test_add_data_func ("/compiler/assembler-fails", "#!/bin/sh\nexit 1\n", test_stopped);
  g_test_add_data_func ("/compiler/gcc-is-killed", "#!/bin/sh\nkill -KILL $PPID\n", test_stopped);
  g_test_add_data_func ("/compiler/all-are-terminated", "#!/bin/sh\nkill -TERM 0\n", test_stopped);
  g_test_add_func ("/compiler/clears-up-after-others", test_clears_up_after_others);
  return g_test_run ();
}
