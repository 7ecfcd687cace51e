#pragma once

/* All that neither C, POSIX nor GLib gives. oc-linux.c does it with the calls of Linux and glibc,
 * and oc-portable.c as well as it can be done without. The build takes one of the two. */

#include <glib.h>

G_BEGIN_DECLS

/* The folder of the running program, so that an installation can be moved. If the system does not
 * tell, the folder for which it was built. */
char *oc_platform_dup_program_folder (void);

/* Those on which this process may run. */
guint oc_platform_count_cores (void);

/* The descriptor of a file without a name, which leaves nothing behind; or -1. */
int oc_platform_create_file (const char *purpose);

/* A path by which this process can open the file again. */
char *oc_platform_dup_descriptor_path (int descriptor);

/* Locks an open file against every other opening of it, until it is closed. It does not wait. */
gboolean oc_platform_try_lock (int descriptor);

/* Whether @descriptor now has just the extended attributes and access control lists of @path. */
gboolean oc_platform_copy_attributes (const char *path, int descriptor);

/* Starts @program in a process group of its own, with these two standard streams and none of our
 * other files. The caller waits for it. */
gboolean oc_platform_spawn (const char *program, int input, int output, GPid *out_child);

/* From here on, a process that outlives one of our children becomes ours to wait for. */
void oc_platform_adopt_orphans (void);

/* Before any thread starts. Otherwise each keeps for itself the most memory that it ever used. */
void oc_platform_share_heap (void);

/* From here on, this thread waits its turn when it is woken, and does not push aside one that is
 * painting a frame. Its share of the time stays the same. */
void oc_platform_mark_as_worker (void);

/* lgamma() without its global sign, over which threads would race. */
double oc_platform_log_gamma (double x);

G_END_DECLS
