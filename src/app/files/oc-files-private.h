#pragma once

#include "app/editor/oc-editor.h"
#include "app/files/oc-files.h"
#include "app/files/oc-recovery.h"
#include "app/widgets/oc-banner.h"
#include "app/widgets/oc-dialogs.h"

G_BEGIN_DECLS

/* What is to take the place of the work on show. Without a document, the window is to close. */
typedef struct
{
  OcDocument *document;
  char *path; /* NULL if it comes from no file */
  OcOrigin origin;
  gboolean is_new;       /* a model yet to be typed */
  gboolean is_recovered; /* the orphan's */
} OcSuccessor;

typedef struct
{
  OcHost *window;
  OcSession *session;
  OcEditor *editor;

  char *path; /* of a model or a document; NULL while the work has no file */
  OcOrigin origin;
  char *saved_text; /* the model's, as opened or last saved; NULL for recovered work */
  char *checksum;   /* of the file, likewise */
  GFileMonitor *monitor;
  guint settling;
  gboolean is_missing; /* the file has been deleted or moved */
  OcBanner *changed_banner;
  OcBanner *missing_banner;

  OcSuccessor *successor; /* while the user is being asked about unsaved edits */
  gboolean may_close;

  OcRecovery *recovery;
  guint keeping;
  OcRecovery *orphan;
  OcDocument *orphaned_work;
  OcBanner *recovery_banner;
} OcFiles;

/* oc-files.c */
OcFiles *oc_files_get (OcHost *window);
void oc_files_open (OcFiles *self, const char *path);
gboolean oc_files_has_unsaved_edits (OcFiles *self);
void oc_files_mark_saved (OcFiles *self, const char *path, OcOrigin origin);
void oc_files_update (OcFiles *self); /* the title, and the copy kept for recovery */

/* Asks first if edits would be lost. Takes over what @successor holds. */
void oc_files_make_way (OcFiles *self, OcSuccessor successor);

/* Ends the asking: the successor, if there is one, comes in or is dropped. */
void oc_files_conclude (OcFiles *self, gboolean proceed);

/* oc-files-saving.c */
void oc_files_save (OcFiles *self);
void oc_files_save_as (OcFiles *self, OcOrigin origin);

/* oc-files-watching.c */
void oc_files_add_banners (OcFiles *self);
void oc_files_watch (OcFiles *self); /* self->path, or nothing */
void oc_files_keep_soon (OcFiles *self);
void oc_files_adopt_orphan (OcFiles *self);
void oc_files_stop_watching (OcFiles *self);

G_END_DECLS
