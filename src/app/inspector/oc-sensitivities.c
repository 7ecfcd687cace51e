#include "app/inspector/oc-sensitivities.h"

#include "analysis/equilibria/oc-sensitivity.h"
#include "app/compute/oc-task.h"
#include "app/inspector/oc-words.h"
#include "app/state/oc-workspace.h"
#include "app/widgets/oc-widgets.h"
#include "figure/views/oc-findings.h"
#include "figure/views/oc-panels.h"
#include "figure/views/oc-symbols.h"
#include "model/base/oc-number.h"

#include <glib/gi18n-lib.h>

/* The command line gives them all. */
#define MAX_PARAMETERS 16

/* What a worker finds. Column 0 holds the first derivatives, and column j + 1 those by j too. */
typedef struct
{
  int variable;
  gboolean found;
  const char *caveat; /* why none was */
  double state[OC_MAX_VARIABLES];
  double numbers[MAX_PARAMETERS][MAX_PARAMETERS + 1];
} Answer;

struct _OcSensitivities
{
  OcSessionWidget parent_instance;

  GtkWidget *subject;
  GtkGrid *table;

  OcJob *job; /* set while a worker is busy */
  OcDocument *asked;
};

G_DEFINE_FINAL_TYPE (OcSensitivities, oc_sensitivities, OC_TYPE_SESSION_WIDGET)

static void ask (OcSensitivities *self);

static guint
count_rows (const OcModel *model)
{
  return MIN (model->n_parameters, MAX_PARAMETERS);
}

static void
differentiate (Answer *answer, const OcProblem *problem, OcJob *job)
{
  g_autoptr (OcSensitivity) sensitivity = oc_sensitivity_new (problem, 1, answer->state);
  double slopes[OC_MAX_VARIABLES];

  for (guint i = 0; i < count_rows (problem->model) && oc_job_continue (job); i++)
    {
      oc_sensitivity_get_first (sensitivity, i, slopes);
      answer->numbers[i][0] = slopes[answer->variable];
      for (guint j = 0; j <= i; j++)
        {
          oc_sensitivity_get_second (sensitivity, i, j, slopes);
          answer->numbers[i][j + 1] = slopes[answer->variable];
        }
    }
}

static gpointer
find_answer (OcJob *job, gpointer input, GError **error)
{
  OcDocument *document = input;
  const OcPanel *heat_map = oc_document_find_panel (document, OC_ID_EQUILIBRIA_HEAT_MAP);
  g_auto (OcProblem) problem = { 0 };
  g_autoptr (OcPoints) points = NULL;
  const OcPoint *point;
  Answer *answer;

  oc_problem_init_from_setup (&problem, &document->setup);
  points = oc_points_find (&problem, 1, OC_EFFORT_THOROUGH, NULL, job);
  if (points == NULL)
    return NULL;

  answer = g_new0 (Answer, 1);
  answer->variable = CLAMP (oc_panel_get_quantity (document, heat_map, OC_AXIS_Z).index, 0,
                            (int) problem.model->n_variables - 1);
  answer->caveat = oc_points_get_caveat (points);
  point = oc_points_pick (points, &problem, oc_workspace_get_point_choice (document));
  if (point != NULL)
    {
      answer->found = TRUE;
      memcpy (answer->state, point->state, sizeof answer->state);
      differentiate (answer, &problem, job);
    }
  return answer;
}

static GtkWidget *
get_cell (OcSensitivities *self, int column, int row)
{
  GtkWidget *cell = gtk_grid_get_child_at (self->table, column, row);

  if (cell == NULL)
    {
      cell = g_object_new (GTK_TYPE_LABEL, "xalign", column > 0 ? 1.0 : 0.0, NULL);
      oc_widget_set_css_class (cell, "secondary", row == 0 || column == 0);
      gtk_grid_attach (self->table, cell, column, row, 1, 1);
    }
  return cell;
}

static void
show_answer (OcSensitivities *self, const Answer *answer)
{
  const OcModel *model = self->asked->setup.model;
  const char *variable = model->variables[answer->variable].symbol;
  g_autofree char *place = oc_state_dup_text (answer->state, model->n_variables, OC_SHOWN_DIGITS);

  gtk_widget_set_visible (GTK_WIDGET (self->table), answer->found && model->n_parameters > 0);
  if (!answer->found)
    {
      oc_text_set (self->subject, answer->caveat);
      return;
    }
  oc_text_printf (self->subject,
                  model->n_parameters > MAX_PARAMETERS
                      ? _ ("Exact derivatives of the fixed point %s by the first parameters.")
                      : _ ("Exact derivatives of the fixed point %s by each parameter."),
                  place);

  oc_text_set (get_cell (self, 0, 0), OC_MATH ("p"));
  oc_text_printf (get_cell (self, 1, 0), "∂" OC_MATH ("%s") "/∂" OC_MATH ("p"), variable);
  for (guint i = 0; i < count_rows (model); i++)
    {
      const char *symbol = model->parameters[i].symbol;

      oc_text_printf (get_cell (self, 0, i + 1), OC_MATH ("%s"), symbol);
      oc_text_printf (get_cell (self, i + 2, 0),
                      "∂²" OC_MATH ("%s") "/∂" OC_MATH ("p") "∂" OC_MATH ("%s"), variable, symbol);
      for (guint j = 0; j <= i + 1; j++)
        oc_text_set (get_cell (self, j + 1, i + 1),
                     isfinite (answer->numbers[i][j])
                         ? oc_number_rounded (answer->numbers[i][j], OC_SHOWN_DIGITS).text
                         : "—");
    }
}

static void
stop (OcSensitivities *self)
{
  oc_task_abandon (&self->job);
  g_clear_pointer (&self->asked, oc_document_unref);
}

static void
answered_cb (gpointer owner, gpointer answer, const GError *error)
{
  OcSensitivities *self = owner;

  g_clear_pointer (&self->job, oc_job_unref);
  show_answer (self, answer);
  ask (self);
}

/* Work that is under way is left to end, so that a drag brings answers. */
static void
ask (OcSensitivities *self)
{
  static const OcTask task = { OC_PRIORITY_DIAGRAM, find_answer, (GDestroyNotify) oc_document_unref,
                               g_free };
  OcDocument *document = oc_session_widget_get_document (self);

  if (self->job != NULL || document == self->asked)
    return;

  stop (self);
  self->asked = oc_document_ref (document);
  self->job = oc_task_start (&task, oc_document_ref (document), self, answered_cb);
}

static void
oc_sensitivities_rebuild (OcSessionWidget *session_widget, OcModel *model)
{
  stop (OC_SENSITIVITIES (session_widget));
  oc_widget_remove_children (GTK_WIDGET (OC_SENSITIVITIES (session_widget)->table));
}

static void
oc_sensitivities_update (OcSessionWidget *session_widget, OcDocument *document)
{
  ask (OC_SENSITIVITIES (session_widget));
}

static void
oc_sensitivities_unmap (GtkWidget *widget)
{
  GTK_WIDGET_CLASS (oc_sensitivities_parent_class)->unmap (widget);
  stop (OC_SENSITIVITIES (widget));
}

static void
oc_sensitivities_class_init (OcSensitivitiesClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  widget_class->unmap = oc_sensitivities_unmap;
  OC_SESSION_WIDGET_CLASS (klass)->rebuild = oc_sensitivities_rebuild;
  OC_SESSION_WIDGET_CLASS (klass)->update = oc_sensitivities_update;

  gtk_widget_class_set_css_name (widget_class, "sensitivities");
  gtk_widget_class_set_template_from_resource (widget_class, OC_RESOURCE ("sensitivities.ui"));
  gtk_widget_class_bind_template_child (widget_class, OcSensitivities, subject);
  gtk_widget_class_bind_template_child (widget_class, OcSensitivities, table);
}

static void
oc_sensitivities_init (OcSensitivities *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
