#define _GNU_SOURCE

#include "platform/oc-platform.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/limits.h>
#include <malloc.h>
#include <math.h>
#include <sched.h>
#include <spawn.h>
#include <string.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/xattr.h>
#include <unistd.h>

char *
oc_platform_dup_program_folder (void)
{
  g_autofree char *program = g_file_read_link ("/proc/self/exe", NULL);

  return program != NULL ? g_path_get_dirname (program) : g_strdup (OC_BIN_DIR);
}

/* GLib 2.74 ignores the affinity. The call fails where a set cannot hold all the CPUs. */
guint
oc_platform_count_cores (void)
{
  cpu_set_t allowed;

  if (sched_getaffinity (0, sizeof allowed, &allowed) != 0)
    return g_get_num_processors ();
  return CPU_COUNT (&allowed);
}

int
oc_platform_create_file (const char *purpose)
{
  return memfd_create (purpose, MFD_CLOEXEC);
}

char *
oc_platform_dup_descriptor_path (int descriptor)
{
  return g_strdup_printf ("/proc/self/fd/%d", descriptor);
}

gboolean
oc_platform_try_lock (int descriptor)
{
  return flock (descriptor, LOCK_EX | LOCK_NB) == 0;
}

/* The last line finds one that @descriptor has inherited and @path lacks. */
gboolean
oc_platform_copy_attributes (const char *path, int descriptor)
{
  g_autofree char *names = g_malloc (XATTR_LIST_MAX);
  g_autofree char *value = g_malloc (XATTR_SIZE_MAX);
  ssize_t length = listxattr (path, names, XATTR_LIST_MAX);

  if (length < 0)
    return errno == ENOTSUP;
  for (const char *name = names; name < names + length; name += strlen (name) + 1)
    {
      ssize_t size = getxattr (path, name, value, XATTR_SIZE_MAX);

      if (size < 0 || fsetxattr (descriptor, name, value, size, 0) != 0)
        return FALSE;
    }
  return flistxattr (descriptor, NULL, 0) == length;
}

/* GLib would fork, which stalls every thread of a large process. */
gboolean
oc_platform_spawn (const char *program, int input, int output, GPid *out_child)
{
  char *arguments[] = { (char *) program, NULL };
  posix_spawn_file_actions_t actions;
  posix_spawnattr_t attributes;
  gboolean started;

  posix_spawn_file_actions_init (&actions);
  posix_spawn_file_actions_adddup2 (&actions, input, STDIN_FILENO);
  posix_spawn_file_actions_adddup2 (&actions, output, STDOUT_FILENO);
  posix_spawn_file_actions_addopen (&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  posix_spawn_file_actions_addclosefrom_np (&actions, STDERR_FILENO + 1);
  posix_spawnattr_init (&attributes);
  posix_spawnattr_setflags (&attributes, POSIX_SPAWN_SETPGROUP);
  started = posix_spawn (out_child, program, &actions, &attributes, arguments, environ) == 0;
  posix_spawnattr_destroy (&attributes);
  posix_spawn_file_actions_destroy (&actions);
  return started;
}

void
oc_platform_adopt_orphans (void)
{
  prctl (PR_SET_CHILD_SUBREAPER, 1);
}

void
oc_platform_share_heap (void)
{
  mallopt (M_ARENA_MAX, 1);
}

void
oc_platform_mark_as_worker (void)
{
  if (sched_getscheduler (0) == SCHED_OTHER)
    sched_setscheduler (0, SCHED_BATCH, &(struct sched_param){ 0 });
}

double
oc_platform_log_gamma (double x)
{
  int sign;

  return lgamma_r (x, &sign);
}
