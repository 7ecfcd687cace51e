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
  OcOpened opened;
  gboolean is_new;       /* a model yet to be typed */
  gboolean is_recovered; /* the orphan's */
} OcSuccessor;

/* Where a piece of work is saved. It goes with the work through undo and redo. */
typedef struct
{
  char *path; /* of a model or a document; NULL while the work has no file */
  OcOrigin origin;
  char *saved_text;      /* the model's, as opened or last saved; NULL if that counts for nothing */
  char *checksum;        /* of the file, as opened or last saved */
  gboolean is_adopted;   /* the above have been filled in */
  gboolean is_stale;     /* the file is gone, or holds something else */
  gboolean is_recovered; /* and not saved since */
  gboolean is_discarded;
} OcWorkFile;

typedef struct
{
  OcHost *window;
  OcSession *session;
  OcEditor *editor;
  OcBanner *fault_banner;

  GFileMonitor *monitor;
  guint settling;
  OcBanner *changed_banner;
  OcBanner *lost_banner;

  OcSuccessor *successor; /* while the user is being asked about unsaved edits */
  gboolean may_close;

  OcRecovery *recovery;
  GObject *kept_work; /* whose copy it holds, or NULL */
  guint keeping;
  OcRecovery *orphan;
  OcDocument *orphaned_work;
  gboolean orphan_has_edits;
  OcBanner *recovery_banner;
} OcFiles;

/* oc-files.c */
OcFiles *oc_files_get (OcHost *window);
OcWorkFile *oc_files_get_file (OcFiles *self);
gboolean oc_files_has_edits (OcFiles *self);
gboolean oc_files_has_unsaved_edits (OcFiles *self); /* also if the file has lost the work */
void oc_files_mark_saved (OcFiles *self, const char *path, OcOrigin origin, const char *checksum);
void oc_files_show (OcFiles *self, const OcOpened *opened); /* without asking */
void oc_files_update (OcFiles *self); /* the title, and the copy kept for recovery */

/* Asks first if edits would be lost. Takes over what @successor holds. */
void oc_files_make_way (OcFiles *self, OcSuccessor successor);

/* Ends the asking: the successor, if there is one, comes in or is dropped. */
void oc_files_conclude (OcFiles *self, gboolean proceed);

/* oc-files-saving.c */
OcDocument *oc_files_dup_document (OcFiles *self); /* as it is saved */
void oc_files_save (OcFiles *self);
void oc_files_save_as (OcFiles *self, OcOrigin origin);

/* oc-files-watching.c */
char *oc_files_compute_checksum (const char *path); /* NULL if it is no file that can be read */
void oc_files_start_watching (OcFiles *self);
void oc_files_watch (OcFiles *self); /* the work's file, or nothing */
void oc_files_compare_with_disk (OcFiles *self, gboolean may_reload);
void oc_files_stop_watching (OcFiles *self);

/* oc-files-keeping.c */
void oc_files_start_keeping (OcFiles *self);
void oc_files_keep_soon (OcFiles *self);
void oc_files_keep_now (OcFiles *self);
void oc_files_adopt_orphan (OcFiles *self);
void oc_files_stop_keeping (OcFiles *self);

G_END_DECLS
