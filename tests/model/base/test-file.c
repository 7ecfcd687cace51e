#include "model/base/oc-error.h"
#include "model/base/oc-file.h"
#include "support/test-support.h"

#include <glib/gstdio.h>
#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>

static void
assert_holds (const char *path, const char *text)
{
  g_autoptr (GBytes) bytes = oc_file_read (path, 100, NULL);

  g_assert_nonnull (bytes);
  g_assert_cmpstr (g_bytes_get_data (bytes, NULL), ==, text);
}

static void
test_link_and_permissions_survive (void)
{
  g_autofree char *target = test_build_scratch_path ("target");
  g_autofree char *link = test_build_scratch_path ("link");
  GStatBuf status;

  g_assert_true (oc_file_write (target, "old", 3, NULL));
  g_assert_no_errno (g_chmod (target, 0640));
  g_assert_no_errno (symlink (target, link));

  g_assert_true (oc_file_write (link, "new", 3, NULL));
  g_assert_true (g_file_test (link, G_FILE_TEST_IS_SYMLINK));
  assert_holds (target, "new");
  g_assert_no_errno (g_stat (target, &status));
  g_assert_cmpint (status.st_mode & 0777, ==, 0640);
}

/* A limit on file size fails a write halfway, as a full disk does. */
static void
test_failed_write_keeps_old_file (void)
{
  g_autofree char *path = test_build_scratch_path ("kept");
  g_autofree char *folder = g_path_get_dirname (path);
  g_autofree char *large = g_strnfill (5000, 'x');
  g_autoptr (GError) error = NULL;
  g_autoptr (GDir) listing = NULL;
  struct rlimit usual;
  const char *name;

  g_assert_true (oc_file_write (path, "old", 3, NULL));
  signal (SIGXFSZ, SIG_IGN);
  g_assert_no_errno (getrlimit (RLIMIT_FSIZE, &usual));
  setrlimit (RLIMIT_FSIZE, &(struct rlimit){ 1000, usual.rlim_max });
  oc_file_write (path, large, 5000, &error);
  setrlimit (RLIMIT_FSIZE, &usual);

  g_assert_error (error, OC_ERROR, OC_ERROR_FAILED);
  assert_contains (error->message, path);
  assert_holds (path, "old");
  listing = g_dir_open (folder, 0, NULL);
  while ((name = g_dir_read_name (listing)) != NULL)
    g_assert_false (g_str_has_prefix (name, ".orbitscope"));
}

static void
test_read_only_folder (void)
{
  const uid_t nobody = 65534, user = getuid ();
  g_autofree char *path = test_build_scratch_path ("guarded");
  g_autofree char *folder = g_path_get_dirname (path);
  g_autoptr (GError) error = NULL;

  g_assert_true (oc_file_write (path, "old", 3, NULL));
  g_assert_no_errno (g_chmod (path, 0666));
  g_assert_no_errno (g_chmod (folder, 0555));
  if (user == 0) /* whom no permission stops */
    g_assert_no_errno (setresuid (nobody, nobody, 0));
  oc_file_write (path, "new", 3, &error);
  g_assert_no_errno (setresuid (user, user, user));
  g_assert_no_errno (g_chmod (folder, 0700));

  g_assert_error (error, OC_ERROR, OC_ERROR_INPUT);
  assert_contains (error->message, "Permission denied");
  assert_holds (path, "old");
}

static void
test_endless_file_is_refused (void)
{
  g_autoptr (GError) error = NULL;

  g_assert_null (oc_file_read ("/dev/zero", 1 << 20, &error));
  g_assert_error (error, OC_ERROR, OC_ERROR_LIMIT);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/file/link-and-permissions-survive", test_link_and_permissions_survive);
  g_test_add_func ("/file/failed-write-keeps-old-file", test_failed_write_keeps_old_file);
  g_test_add_func ("/file/read-only-folder", test_read_only_folder);
  g_test_add_func ("/file/endless-file-is-refused", test_endless_file_is_refused);
  return g_test_run ();
}
