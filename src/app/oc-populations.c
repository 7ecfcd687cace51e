#include "app/oc-populations.h"

#include "analysis/oc-trajectory.h"
#include "app/oc-banner.h"
#include "app/oc-editor.h"
#include "model/oc-model-swap.h"

#include <glib/gi18n-lib.h>

/* So that the plots do not shift under a drag. */
#define REST_MS 500

typedef struct
{
  OcWindow *window;
  OcSession *session;
  OcBanner *banner;
  GCancellable *checking;
  guint rest;
  gboolean is_declined;
} Offer;

static gboolean
may_be_populations (const OcSetup *setup)
{
  for (guint i = 0; i < setup->model->n_variables; i++)
    {
      const OcVariable *variable = &setup->model->variables[i];

      if (isfinite (variable->domain.min) || variable->window.min < 0
          || oc_setup_get_start (setup, i) < 0)
        return FALSE;
    }
  return setup->model->id == NULL;
}

/* Returns the first variable to turn negative, or -1. An automatic run is a brief one. */
static void
check_in_thread (GTask *task, gpointer source, gpointer document, GCancellable *cancellable)
{
  g_auto (OcProblem) problem = { 0 };
  g_autoptr (OcTrajectory) orbit = NULL;
  gssize found = -1;

  oc_problem_init_from_setup (&problem, &((OcDocument *) document)->setup);
  orbit = oc_trajectory_compute (&problem, &OC_TRAJECTORY_PLAN_AUTOMATIC, NULL);
  for (gsize i = 0; found < 0 && i < orbit->n_points * orbit->n_variables; i++)
    if (orbit->states[i] < 0)
      found = i % orbit->n_variables;
  g_task_return_int (task, found);
}

static void
checked_cb (GObject *source, GAsyncResult *result, gpointer data)
{
  g_autoptr (GError) cancelled = NULL;
  gssize variable = g_task_propagate_int (G_TASK (result), &cancelled);
  Offer *self = data;

  if (cancelled != NULL)
    return;
  if (variable < 0)
    oc_banner_hide (self->banner);
  else
    oc_banner_show (self->banner,
                    _ ("The orbit takes %s below zero. If the variables are populations, it should "
                       "end there."),
                    oc_session_get_model (self->session)->variables[variable].name);
}

static void
rested_cb (gpointer data)
{
  Offer *self = data;
  g_autoptr (GTask) task = NULL;

  self->rest = 0;
  if (oc_session_is_dragging (self->session))
    {
      self->rest = g_timeout_add_once (REST_MS, rested_cb, self);
      return;
    }
  self->checking = g_cancellable_new ();
  task = g_task_new (NULL, self->checking, checked_cb, self);
  g_task_set_task_data (task, oc_document_ref (oc_session_get_document (self->session)),
                        (GDestroyNotify) oc_document_unref);
  g_task_run_in_thread (task, check_in_thread);
}

static void
stop_checking (Offer *self)
{
  g_clear_handle_id (&self->rest, g_source_remove);
  g_cancellable_cancel (self->checking);
  g_clear_object (&self->checking);
}

static void
session_changed_cb (Offer *self)
{
  stop_checking (self);
  if (!self->is_declined && may_be_populations (&oc_session_get_document (self->session)->setup))
    self->rest = g_timeout_add_once (REST_MS, rested_cb, self);
  else
    oc_banner_hide (self->banner);
}

static void
session_replaced_cb (Offer *self)
{
  self->is_declined = FALSE;
  oc_banner_hide (self->banner);
}

static void
accepted_cb (Offer *self)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (OcDocument) draft = oc_editor_dup_document (oc_editor_get_for_window (self->window));
  g_autoptr (OcModel) model = oc_model_new_with_populations (draft->setup.model, &error);

  if (oc_options_has (&draft->options, OC_OPTION_UNFINISHED_TEXT))
    oc_window_toast (self->window, _ ("First mend the error in the model’s text"));
  else if (model == NULL)
    oc_window_toast (self->window, error->message);
  else
    {
      oc_document_swap_model (draft, model, model);
      oc_session_commit (self->session, draft, NULL);
    }
}

static void
declined_cb (Offer *self)
{
  self->is_declined = TRUE;
  stop_checking (self);
}

static void
banner_destroyed_cb (Offer *self)
{
  stop_checking (self);
  g_signal_handlers_disconnect_by_data (self->session, self);
  g_object_unref (self->session);
  g_free (self);
}

void
oc_populations_install (OcWindow *window)
{
  Offer *self = g_new0 (Offer, 1);

  self->window = window;
  self->session = g_object_ref (oc_window_get_session (window));
  self->banner = oc_banner_new (_ ("Treat as Populations"), _ ("Allow Negative Values"));
  oc_window_add_banner (window, GTK_WIDGET (self->banner));
  g_signal_connect_swapped (self->banner, "accepted", G_CALLBACK (accepted_cb), self);
  g_signal_connect_swapped (self->banner, "declined", G_CALLBACK (declined_cb), self);
  g_signal_connect_swapped (self->banner, "destroy", G_CALLBACK (banner_destroyed_cb), self);
  g_signal_connect_swapped (self->session, "changed", G_CALLBACK (session_changed_cb), self);
  g_signal_connect_swapped (self->session, "replaced", G_CALLBACK (session_replaced_cb), self);
  session_changed_cb (self);
}
