#define _GNU_SOURCE /* glibc hides POSIX's dladdr() */

#include "platform/oc-platform.h"

#include <dlfcn.h>
#include <glib/gstdio.h>
#include <math.h>
#include <stdlib.h>
#include <sys/file.h>
#include <unistd.h>

char *
oc_platform_dup_program_folder (void)
{
  Dl_info info;
  g_autofree char *found =
      dladdr (oc_platform_count_cores, &info) ? g_find_program_in_path (info.dli_fname) : NULL;
  g_autofree char *program = found != NULL ? realpath (found, NULL) : NULL;

  return program != NULL ? g_path_get_dirname (program) : g_strdup (OC_BIN_DIR);
}

guint
oc_platform_count_cores (void)
{
  return g_get_num_processors ();
}

int
oc_platform_create_file (const char *purpose)
{
  g_autofree char *template = g_strconcat (purpose, "-XXXXXX", NULL);
  g_autofree char *path = NULL;
  int descriptor = g_file_open_tmp (template, &path, NULL);

  if (descriptor >= 0)
    g_unlink (path);
  return descriptor;
}

char *
oc_platform_dup_descriptor_path (int descriptor)
{
  return g_strdup_printf ("/dev/fd/%d", descriptor);
}

/* The BSDs and macOS have this too. POSIX's locks would not keep out our own other windows. */
gboolean
oc_platform_try_lock (int descriptor)
{
  return flock (descriptor, LOCK_EX | LOCK_NB) == 0;
}

/* They cannot be read, so they may differ. */
gboolean
oc_platform_copy_attributes (const char *path, int descriptor)
{
  return FALSE;
}

static void
leave_group (gpointer unused)
{
  setpgid (0, 0);
}

gboolean
oc_platform_spawn (const char *program, int input, int output, GPid *out_child)
{
  char *arguments[] = { (char *) program, NULL };

  return g_spawn_async_with_fds (NULL, arguments, NULL,
                                 G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_STDERR_TO_DEV_NULL,
                                 leave_group, NULL, out_child, input, output, -1, NULL);
}

void
oc_platform_adopt_orphans (void)
{
}

void
oc_platform_share_heap (void)
{
}

void
oc_platform_mark_as_worker (void)
{
}

double
oc_platform_log_gamma (double x)
{
  static GMutex lock;
  g_autoptr (GMutexLocker) locker G_GNUC_UNUSED = g_mutex_locker_new (&lock);

  return lgamma (x);
}
