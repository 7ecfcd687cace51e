#pragma once

#include "eval/runtime/oc-job.h"
#include "model/document/oc-document.h"

G_BEGIN_DECLS

/* A copy of one window's unsaved work, in the user's state folder. A lock beside it shows that its
 * program is alive; the system lets go of the lock however the program ends. */
typedef struct _OcRecovery OcRecovery;

OcRecovery *oc_recovery_new (void);

/* The newest copy whose program has gone, now locked by the caller; NULL if there is none.
 * It opens the copy, so it is for a worker. */
OcRecovery *oc_recovery_claim_orphan (OcDocument **out_document, OcJob *job);

/* Writes @document in the background, in the order asked. NULL removes the copy. */
void oc_recovery_keep (OcRecovery *self, OcDocument *document);

/* Waits for the writing to end. A copy that was not removed will be found again. */
void oc_recovery_free (OcRecovery *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OcRecovery, oc_recovery_free)

G_END_DECLS
