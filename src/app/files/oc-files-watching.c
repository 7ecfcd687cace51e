/* What happens to the work without the user's asking: reloading a file that another program has
 * changed, and keeping a copy against a crash. */

#include "app/files/oc-files-private.h"
#include "model/base/oc-file.h"
#include "model/base/oc-text.h"

#include <glib/gi18n-lib.h>

/* Other programs save in several steps. */
#define SETTLING_MS 200
#define KEEPING_MS 1000

/* NULL if the file cannot be read. */
static char *
compute_checksum (const char *path)
{
  g_autoptr (GBytes) bytes = oc_file_read (path, OC_MAX_DOCUMENT_BYTES, NULL);

  return bytes != NULL ? g_compute_checksum_for_bytes (G_CHECKSUM_SHA256, bytes) : NULL;
}

/* A model's text comes in as an edit, so that the sliders keep their values and it can be undone.
 */
static void
reload (OcFiles *self)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (OcDocument) document = NULL;
  g_autofree char *text = NULL;

  if (self->origin == OC_ORIGIN_DOCUMENT)
    document = oc_open (self->path, NULL, &error);
  else
    text = oc_text_load (self->path, &error);
  if (error != NULL)
    {
      oc_host_toast (self->window, error->message);
      return;
    }

  if (document != NULL)
    oc_session_replace (self->session, document);
  else if (oc_session_get_model (self->session)->language == oc_language_for_path (self->path))
    oc_editor_set_text (self->editor, text);
  else
    {
      oc_files_open (self, self->path);
      return;
    }
  oc_files_mark_saved (self, self->path, self->origin);
}

/* While the file is missing, the work on show may be the only copy: it counts as unsaved. */
static void
set_missing (OcFiles *self, gboolean is_missing)
{
  self->is_missing = is_missing;
  oc_banner_hide (is_missing ? self->changed_banner : self->missing_banner);
  oc_files_update (self);
}

static void
settled_cb (gpointer data)
{
  OcFiles *self = data;
  g_autofree char *checksum = compute_checksum (self->path);
  g_autofree char *name = g_filename_display_basename (self->path);

  self->settling = 0;
  set_missing (self, !g_file_test (self->path, G_FILE_TEST_EXISTS));
  if (self->is_missing)
    oc_banner_show (self->missing_banner, _ ("“%s” has been deleted or moved."), name);
  if (checksum == NULL || g_strcmp0 (checksum, self->checksum) == 0)
    return;
  if (oc_files_has_unsaved_edits (self))
    oc_banner_show (self->changed_banner,
                    _ ("Another program has changed “%s”. Reloading it would lose your edits."),
                    name);
  else
    reload (self);
}

static void
file_changed_cb (OcFiles *self)
{
  g_clear_handle_id (&self->settling, g_source_remove);
  self->settling = g_timeout_add_once (SETTLING_MS, settled_cb, self);
}

static void
drop_monitor (OcFiles *self)
{
  if (self->monitor != NULL)
    g_signal_handlers_disconnect_by_data (self->monitor, self);
  g_clear_object (&self->monitor);
  g_clear_handle_id (&self->settling, g_source_remove);
  g_clear_pointer (&self->checksum, g_free);
}

/* A pipe can be read only once, and a link changes when its target does. */
void
oc_files_watch (OcFiles *self)
{
  g_autofree char *target = self->path != NULL ? realpath (self->path, NULL) : NULL;
  g_autoptr (GFile) file = NULL;

  drop_monitor (self);
  oc_banner_hide (self->changed_banner);
  set_missing (self, FALSE);
  if (target == NULL || !g_file_test (target, G_FILE_TEST_IS_REGULAR))
    return;
  self->checksum = compute_checksum (target);
  file = g_file_new_for_path (target);
  self->monitor = g_file_monitor_file (file, G_FILE_MONITOR_NONE, NULL, NULL);
  if (self->monitor != NULL)
    g_signal_connect_swapped (self->monitor, "changed", G_CALLBACK (file_changed_cb), self);
}

/* Here a moved slider counts as work: keeping it costs the user nothing. */
static void
keep_cb (gpointer data)
{
  OcFiles *self = data;
  g_autoptr (OcDocument) document = NULL;

  self->keeping = 0;
  if (oc_files_has_unsaved_edits (self) || oc_session_is_modified (self->session))
    document = oc_editor_dup_document (self->editor);
  oc_recovery_keep (self->recovery, document);
}

void
oc_files_keep_soon (OcFiles *self)
{
  if (self->keeping == 0 && self->recovery != NULL)
    self->keeping = g_timeout_add_once (KEEPING_MS, keep_cb, self);
}

static void
release_orphan (OcFiles *self)
{
  g_clear_pointer (&self->orphan, oc_recovery_free);
  g_clear_pointer (&self->orphaned_work, oc_document_unref);
}

static void
discard_orphan (OcFiles *self)
{
  oc_recovery_keep (self->orphan, NULL);
  release_orphan (self);
  oc_files_offer_recovery (self->window);
}

/* The recovered work stays where it is on disk, as this window's own copy. */
void
oc_files_adopt_orphan (OcFiles *self)
{
  oc_recovery_keep (self->recovery, NULL);
  oc_recovery_free (self->recovery);
  self->recovery = g_steal_pointer (&self->orphan);
  release_orphan (self);
}

static void
recover_cb (OcFiles *self)
{
  oc_files_make_way (self,
                     (OcSuccessor){ oc_document_ref (self->orphaned_work), .is_recovered = TRUE });
}

void
oc_files_offer_recovery (OcHost *window)
{
  OcFiles *self = oc_files_get (window);

  self->orphan = oc_recovery_claim_orphan (&self->orphaned_work);
  if (self->orphan != NULL)
    oc_banner_show (self->recovery_banner,
                    _ ("Orbitscope ended before your work on “%s” was saved."),
                    self->orphaned_work->setup.model->title);
}

void
oc_files_add_banners (OcFiles *self)
{
  self->changed_banner = oc_banner_new (self->window, _ ("Reload"), _ ("Keep My Edits"));
  self->missing_banner = oc_banner_new (self->window, _ ("Save It Again"), _ ("Not Now"));
  self->recovery_banner = oc_banner_new (self->window, _ ("Recover"), _ ("Discard It"));

  g_signal_connect_swapped (self->missing_banner, "accepted", G_CALLBACK (oc_files_save), self);
  g_signal_connect_swapped (self->changed_banner, "accepted", G_CALLBACK (reload), self);
  g_signal_connect_swapped (self->recovery_banner, "accepted", G_CALLBACK (recover_cb), self);
  g_signal_connect_swapped (self->recovery_banner, "declined", G_CALLBACK (discard_orphan), self);
}

void
oc_files_stop_watching (OcFiles *self)
{
  drop_monitor (self);
  release_orphan (self);
  g_clear_handle_id (&self->keeping, g_source_remove);
  if (self->recovery != NULL)
    oc_recovery_keep (self->recovery, NULL);
  g_clear_pointer (&self->recovery, oc_recovery_free);
}
