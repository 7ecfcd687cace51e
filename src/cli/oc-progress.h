#pragma once

#include "eval/runtime/oc-job.h"

G_BEGIN_DECLS

/* Shows a long job's progress on standard error until it is freed. */
typedef struct _OcProgress OcProgress;

/* NULL unless standard error is a terminal. */
OcProgress *oc_progress_new (OcJob *job);
void oc_progress_free (OcProgress *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OcProgress, oc_progress_free)

G_END_DECLS
