#include "app/inspector/oc-bifurcation-list.h"

#include "app/plot/oc-axis-chooser.h"
#include "app/state/oc-workspace.h"
#include "app/widgets/oc-widgets.h"
#include "figure/answers/oc-answers.h"
#include "figure/views/oc-findings.h"
#include "model/base/oc-number.h"

#include <glib/gi18n-lib.h>

#define MAX_ROWS 24
#define VALUE_DIGITS 10

struct _OcBifurcationList
{
  OcSessionWidget parent_instance;

  GtkListBox *list;
  GtkWidget *remark;
  GtkWidget *ranges;

  OcViewScheduler *scheduler;
  OcView *portrait;
};

G_DEFINE_FINAL_TYPE (OcBifurcationList, oc_bifurcation_list, OC_TYPE_SESSION_WIDGET)

static const OcFindings *
get_findings (OcBifurcationList *self)
{
  OcView *view = oc_view_scheduler_get_view (self->scheduler);
  const OcFindings *findings = view != NULL ? oc_view_get_findings (view) : NULL;

  return findings != NULL && findings->branches != NULL ? findings : NULL;
}

static void
show_ranges (OcBifurcationList *self)
{
  const OcFindings *findings = get_findings (self);
  g_auto (OcAnswer) answer = { 0 };
  const OcFindings *present;

  if (findings == NULL || self->portrait == NULL || oc_view_scheduler_is_stale (self->scheduler))
    return;
  present = oc_view_get_findings (self->portrait);
  oc_answer_init (&answer, OC_ANSWER_WINDOW);
  oc_answer_describe_branches (&answer, findings->branches, MAX_ROWS, findings->problem.model,
                               present->points, present->problem.parameters);
  oc_text_set (self->ranges, g_strchomp (answer.text->str));
}

static void
add_row (OcBifurcationList *self, const OcAnswer *answer, guint row, const char *symbol)
{
  const char *kind = oc_answer_get_cells (answer, row, "kind")->text;
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);
  GtkWidget *title = oc_text_new ("numeric");
  GtkWidget *body = oc_text_new ("caption numeric secondary");

  oc_text_printf (
      title, OC_MATH ("%s") " = %s\n%s", symbol,
      oc_number_rounded (oc_answer_get_cells (answer, row, "value")->number, VALUE_DIGITS).text,
      kind);
  oc_text_set (body, oc_answer_get_cells (answer, row, "details")->text);
  gtk_box_append (GTK_BOX (box), title);
  gtk_box_append (GTK_BOX (box), body);
  gtk_list_box_append (self->list, box);
  gtk_widget_set_tooltip_text (gtk_widget_get_parent (box), _ ("Go to this exact value"));
  oc_widget_set_accessible_name (gtk_widget_get_parent (box), "%s", kind);
}

static void
show_staleness (OcBifurcationList *self)
{
  gtk_widget_set_sensitive (GTK_WIDGET (self->list), !oc_view_scheduler_is_stale (self->scheduler));
  gtk_widget_set_sensitive (self->ranges, !oc_view_scheduler_is_stale (self->scheduler));
}

static void
clear (OcBifurcationList *self, const char *remark)
{
  GtkWidget *row;

  oc_widget_retire_children (GTK_WIDGET (self->list));
  while ((row = gtk_widget_get_first_child (GTK_WIDGET (self->list))) != NULL)
    gtk_list_box_remove (self->list, row);
  oc_text_set (self->ranges, NULL);
  oc_text_set (self->remark, remark);
}

static void
scheduler_updated_cb (OcBifurcationList *self)
{
  const OcFindings *findings = get_findings (self);
  guint count = findings != NULL ? findings->branches->n_bifurcations : 0;
  g_auto (OcAnswer) answer = { 0 };

  oc_answer_init (&answer, OC_ANSWER_WINDOW);
  if (findings != NULL)
    oc_answer_write_bifurcations (&answer, findings->problem.model, findings->branches);
  clear (self, count > MAX_ROWS ? _ ("There are more than are listed here.")
                                : g_strchomp (answer.text->str));
  for (guint i = 0; i < MIN (count, MAX_ROWS); i++)
    add_row (self, &answer, i,
             answer.model->parameters[findings->branches->variation.parameter].symbol);
  show_ranges (self);
  show_staleness (self);
}

static void
row_activated_cb (OcBifurcationList *self, GtkListBoxRow *row)
{
  const OcBranches *branches = get_findings (self)->branches;
  g_autoptr (OcDocument) draft = oc_session_widget_draft (self);

  oc_setup_set_parameter (&draft->setup, branches->variation.parameter,
                          branches->bifurcations[gtk_list_box_row_get_index (row)].value);
  oc_session_widget_commit (self, draft);
}

static void
oc_bifurcation_list_rebuild (OcSessionWidget *session_widget, OcModel *model)
{
  clear (OC_BIFURCATION_LIST (session_widget),
         model->n_parameters > 0 ? _ ("Searching…") : _ ("The model has no parameters."));
}

static void
oc_bifurcation_list_update (OcSessionWidget *session_widget, OcDocument *document)
{
  OcBifurcationList *self = OC_BIFURCATION_LIST (session_widget);
  int varied = oc_workspace_get_varied (document);
  g_autoptr (OcPanel) panel = NULL;

  if (varied < 0)
    {
      oc_view_scheduler_pause (self->scheduler);
      return;
    }
  panel = oc_workspace_new_branches_panel (document, varied);
  oc_view_scheduler_request (self->scheduler, &(OcOrder){ .document = document, .panel = panel });
  show_staleness (self);
}

static void
oc_bifurcation_list_dispose (GObject *object)
{
  g_clear_pointer (&OC_BIFURCATION_LIST (object)->portrait, oc_view_unref);
  G_OBJECT_CLASS (oc_bifurcation_list_parent_class)->dispose (object);
}

static void
oc_bifurcation_list_class_init (OcBifurcationListClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = oc_bifurcation_list_dispose;
  OC_SESSION_WIDGET_CLASS (klass)->rebuild = oc_bifurcation_list_rebuild;
  OC_SESSION_WIDGET_CLASS (klass)->update = oc_bifurcation_list_update;

  g_type_ensure (OC_TYPE_AXIS_CHOOSER);
  gtk_widget_class_set_template_from_resource (widget_class, OC_RESOURCE ("bifurcation-list.ui"));
  gtk_widget_class_bind_template_child (widget_class, OcBifurcationList, list);
  gtk_widget_class_bind_template_child (widget_class, OcBifurcationList, remark);
  gtk_widget_class_bind_template_child (widget_class, OcBifurcationList, ranges);
  gtk_widget_class_bind_template_callback (widget_class, row_activated_cb);
}

static void
oc_bifurcation_list_init (OcBifurcationList *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->scheduler = oc_view_scheduler_new_for_widget (OC_PACE_AT_REST, self);
  g_signal_connect_object (self->scheduler, "updated", G_CALLBACK (scheduler_updated_cb), self,
                           G_CONNECT_SWAPPED);
}

void
oc_bifurcation_list_set_portrait (OcBifurcationList *self, OcView *portrait)
{
  oc_view_ref (portrait);
  g_clear_pointer (&self->portrait, oc_view_unref);
  self->portrait = portrait;
  show_ranges (self);
}
