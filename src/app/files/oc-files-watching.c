/* What happens when another program changes the open file. */

#include "app/files/oc-files-private.h"

#include <glib/gi18n-lib.h>

/* Other programs save in several steps. */
#define SETTLING_MS 200

/* A model file with an error may be a damaged one, so it does not take the place of a good text. */
static void
read_again (OcFiles *self, OcTaskDone done)
{
  const OcWorkFile *file = oc_files_get_file (self);

  oc_task_abandon (&self->rereading);
  self->rereading =
      oc_opened_start (file->path, file->origin != OC_ORIGIN_MODEL, self->window, done);
}

/* A model's text comes in as an edit, so that the sliders keep their values. */
static void
take_in (OcFiles *self, const OcOpened *opened)
{
  OcModel *model = opened->document->setup.model;

  if (opened->origin == OC_ORIGIN_MODEL && oc_files_get_file (self)->origin == OC_ORIGIN_MODEL
      && model->language == oc_session_get_model (self->session)->language)
    {
      oc_editor_set_model (self->editor, model);
      oc_files_mark_saved (self, opened->path, opened->origin, opened->checksum);
    }
  else
    {
      oc_files_get_file (self)->is_discarded = TRUE;
      oc_files_show (self, opened);
    }
}

static void
reloaded_cb (gpointer window, gpointer opened, const GError *error)
{
  OcFiles *self = oc_files_get (window);

  oc_task_abandon (&self->rereading);
  if (opened != NULL)
    take_in (self, opened);
  else
    oc_host_toast (window, error->message);
  oc_files_resume (self);
}

static void
reload_cb (OcFiles *self)
{
  read_again (self, reloaded_cb);
}

static void
change_read_cb (gpointer window, gpointer opened, const GError *error)
{
  OcFiles *self = oc_files_get (window);
  OcWorkFile *file = oc_files_get_file (self);
  g_autofree char *name = g_filename_display_basename (file->path);

  oc_task_abandon (&self->rereading);
  if (!g_file_test (file->path, G_FILE_TEST_EXISTS))
    oc_banner_show (self->lost_banner, _ ("“%s” has been deleted or moved."), name);
  else if (opened == NULL)
    oc_banner_show (self->lost_banner, _ ("Another program has emptied or damaged “%s”. %s"), name,
                    error->message);
  else if (self->may_reload && !oc_files_has_edits (self))
    take_in (self, opened);
  else
    {
      g_clear_pointer (&file->saved_text, g_free);
      oc_banner_show (self->changed_banner,
                      _ ("Another program has changed “%s”. Reloading it would lose your edits."),
                      name);
    }
  oc_files_resume (self);
}

static void
hide_banners (OcFiles *self)
{
  oc_banner_hide (self->changed_banner);
  oc_banner_hide (self->lost_banner);
}

/* While the file holds something else, the work on show may be the only copy: it counts as unsaved.
 */
void
oc_files_compare_with_disk (OcFiles *self, gboolean may_reload)
{
  OcWorkFile *file = oc_files_get_file (self);
  g_autofree char *checksum = NULL;

  if (file->checksum == NULL)
    return;
  checksum = oc_opened_compute_checksum (file->path);
  file->is_stale = g_strcmp0 (checksum, file->checksum) != 0;
  self->may_reload = may_reload;
  oc_task_abandon (&self->rereading);
  hide_banners (self);
  if (file->is_stale)
    read_again (self, change_read_cb);
  oc_files_update (self);
}

static void
settled_cb (gpointer data)
{
  OcFiles *self = data;

  self->settling = 0;
  oc_files_compare_with_disk (self, TRUE);
  oc_files_resume (self);
}

static void
file_changed_cb (OcFiles *self)
{
  g_clear_handle_id (&self->settling, g_source_remove);
  self->settling = g_timeout_add_once (SETTLING_MS, settled_cb, self);
}

void
oc_files_stop_watching (OcFiles *self)
{
  if (self->monitor != NULL)
    g_signal_handlers_disconnect_by_data (self->monitor, self);
  g_clear_object (&self->monitor);
  oc_task_abandon (&self->rereading);
  g_clear_handle_id (&self->settling, g_source_remove);
}

/* A link changes when its target does. */
void
oc_files_watch (OcFiles *self)
{
  const OcWorkFile *file = oc_files_get_file (self);
  g_autofree char *target = NULL;
  g_autoptr (GFile) watched = NULL;

  oc_files_stop_watching (self);
  hide_banners (self);
  if (file->checksum == NULL)
    return;
  target = realpath (file->path, NULL);
  watched = g_file_new_for_path (target != NULL ? target : file->path);
  self->monitor = g_file_monitor_file (watched, G_FILE_MONITOR_NONE, NULL, NULL);
  if (self->monitor != NULL)
    g_signal_connect_swapped (self->monitor, "changed", G_CALLBACK (file_changed_cb), self);
}

void
oc_files_start_watching (OcFiles *self)
{
  self->changed_banner = oc_banner_new (self->window, _ ("Reload"), _ ("Keep My Edits"));
  self->lost_banner = oc_banner_new (self->window, _ ("Save It Again"), _ ("Not Now"));
  g_signal_connect_swapped (self->lost_banner, "accepted", G_CALLBACK (oc_files_save), self);
  g_signal_connect_swapped (self->changed_banner, "accepted", G_CALLBACK (reload_cb), self);
}
