#pragma once

#include "app/compute/oc-task.h"
#include "figure/export/oc-open.h"

G_BEGIN_DECLS

/* A document as it was read, and from where. */
typedef struct
{
  OcDocument *document;
  char *path; /* NULL if it comes from no file */
  OcOrigin origin;
  char *checksum; /* of the file; NULL for a pipe */
  GError *fault;  /* for which the command line would refuse it, or NULL */
} OcOpened;

/* Takes @document, which comes from no file. */
OcOpened *oc_opened_new (OcDocument *document);
OcOpened *oc_opened_ref (OcOpened *self);
void oc_opened_unref (OcOpened *self);

/* Opens a file, or a built-in model's id, on a worker: the result is an OcOpened. A text with an
 * error is kept only with @to_mend. The rest is as for oc_task_start(). */
OcJob *oc_opened_start (const char *name, gboolean to_mend, gpointer owner, OcTaskDone done);

/* The same for the example that a new model begins with. */
OcJob *oc_opened_start_example (gpointer owner, OcTaskDone done);

/* NULL if it is no file that can be read. */
char *oc_opened_compute_checksum (const char *path);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OcOpened, oc_opened_unref)

G_END_DECLS
