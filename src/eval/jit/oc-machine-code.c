/* Runs orbitscope-compiler (src/compiler) and loads what it makes. The request and the library are
 * files in memory, so however this process ends, it leaves nothing behind. */

#include "eval/jit/oc-machine-code.h"

#include "eval/jit/oc-compile-request.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#define COMPILER_NAME "orbitscope-compiler"
#define MAX_FAILURES 3

static int n_failures;

/* By way of the running program, so that an installation can be moved. */
static gpointer
find_compiler (gpointer unused)
{
  /* As installed; then in a build tree, from the programs, the tests and the benchmarks. */
  static const char *const places[] = { OC_LIBEXEC_FROM_BIN, "../compiler", "../src/compiler",
                                        "../../src/compiler" };
  g_autofree char *program = g_file_read_link ("/proc/self/exe", NULL);
  g_autofree char *folder = program != NULL ? g_path_get_dirname (program) : NULL;

  for (guint i = 0; folder != NULL && i < G_N_ELEMENTS (places); i++)
    {
      g_autofree char *path = g_build_filename (folder, places[i], COMPILER_NAME, NULL);
      g_autofree char *mark = g_build_filename (folder, places[i], "../../build.ninja", NULL);

      if (g_file_test (path, G_FILE_TEST_IS_EXECUTABLE)
          && (i == 0 || g_file_test (mark, G_FILE_TEST_EXISTS)))
        return g_steal_pointer (&path);
    }
  return NULL;
}

static char *
get_compiler (void)
{
  static GOnce once = G_ONCE_INIT;

  return g_once (&once, find_compiler, NULL);
}

gboolean
oc_machine_code_is_available (void)
{
  return g_atomic_int_get (&n_failures) < MAX_FAILURES && get_compiler () != NULL;
}

/* Never under the number of a standard stream, even if we were started with one closed. */
static int
create_file (const char *name)
{
  int first = memfd_create (name, MFD_CLOEXEC), file;

  if (first < 0)
    return -1;
  file = fcntl (first, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  close (first);
  return file;
}

static gboolean
write_request (int file, const OcTape *tape, guint vector_lanes)
{
  OcCompileRequest header = {
    .version = OC_VERSION,
    .vector_lanes = vector_lanes,
    .n_constants = tape->n_constants,
    .n_fences = vector_lanes > 1 ? tape->n_fences : 0,
    .n_instructions = tape->n_body,
  };
  gssize size = tape->n_body * sizeof (OcInstruction);

  memcpy (header.fences, tape->fences, sizeof header.fences);
  return write (file, &header, sizeof header) == sizeof header
         && write (file, tape->body, size) == size;
}

/* It gets none of our other files, so nobody waits on it for the end of our output; and a process
 * group of its own, so that a terminal's signals are not counted as its failures. */
static gboolean
run_compiler (int request, int library)
{
  char *arguments[] = { get_compiler (), NULL };
  posix_spawn_file_actions_t actions;
  posix_spawnattr_t attributes;
  gboolean started;
  pid_t child;
  int status = -1;

  posix_spawn_file_actions_init (&actions);
  posix_spawn_file_actions_adddup2 (&actions, request, STDIN_FILENO);
  posix_spawn_file_actions_adddup2 (&actions, library, STDOUT_FILENO);
  posix_spawn_file_actions_addopen (&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  posix_spawn_file_actions_addclosefrom_np (&actions, STDERR_FILENO + 1);
  posix_spawnattr_init (&attributes);
  posix_spawnattr_setflags (&attributes, POSIX_SPAWN_SETPGROUP);
  started = posix_spawn (&child, arguments[0], &actions, &attributes, arguments, environ) == 0;
  posix_spawnattr_destroy (&attributes);
  posix_spawn_file_actions_destroy (&actions);

  while (started && waitpid (child, &status, 0) < 0 && errno == EINTR)
    continue;
  return status == 0;
}

static gboolean
compile (OcMachineCode *self, const OcTape *tape, guint vector_lanes)
{
  int request = create_file ("orbitscope-request");
  gboolean compiled;

  if (request < 0)
    return FALSE;
  compiled = write_request (request, tape, vector_lanes) && run_compiler (request, self->file);
  close (request);
  return compiled;
}

static gboolean
load (OcMachineCode *self)
{
  g_autofree char *path = g_strdup_printf ("/proc/self/fd/%d", self->file);

  self->module = g_module_open (path, G_MODULE_BIND_LOCAL);
  if (self->module == NULL)
    return FALSE;
  g_module_symbol (self->module, OC_BURST_SYMBOL, (gpointer *) &self->compiled.burst);
  return g_module_symbol (self->module, OC_RUN_SYMBOL, (gpointer *) &self->compiled.run);
}

OcMachineCode *
oc_machine_code_new (const OcTape *tape, guint vector_lanes)
{
  OcMachineCode *self;

  if (!oc_machine_code_is_available ())
    return NULL;

  self = g_new0 (OcMachineCode, 1);
  self->file = create_file ("orbitscope-code");
  if (self->file >= 0 && compile (self, tape, vector_lanes) && load (self))
    return self;

  g_debug ("A tape could not be compiled; the interpreter goes on.");
  g_atomic_int_inc (&n_failures);
  oc_machine_code_free (self);
  return NULL;
}

void
oc_machine_code_free (OcMachineCode *self)
{
  g_clear_pointer (&self->module, g_module_close);
  if (self->file >= 0)
    close (self->file);
  g_free (self);
}
