#include "app/inspector/oc-inspector.h"

#include "app/inspector/oc-bifurcation-list.h"
#include "app/inspector/oc-finding-lists.h"
#include "app/inspector/oc-point-list.h"
#include "app/inspector/oc-reasons.h"
#include "app/plot/oc-control.h"
#include "app/state/oc-workspace.h"
#include "app/widgets/oc-host.h"
#include "app/widgets/oc-widgets.h"
#include "figure/answers/oc-words.h"
#include "figure/views/oc-findings.h"
#include "figure/views/oc-noise-views.h"

#include <glib/gi18n-lib.h>

struct _OcInspector
{
  OcSessionWidget parent_instance;

  GtkWidget *content;
  GtkWidget *verdict;
  GtkWidget *detail;
  GtkWidget *evidence;
  OcPointList *points;
  GtkWidget *points_heading;
  GtkWidget *cycles_heading;
  OcPointList *cycles;
  OcResultList *limit_cycles;
  GtkWidget *special_box;
  OcResultList *special;
  OcPlot *eigenvalues;
  OcReasons *reasons;
  OcPlot *triangle;
  GtkWidget *eigenvalues_expander;
  GtkWidget *reasons_expander;

  OcViewScheduler *own_scheduler;
  OcViewScheduler *source; /* the portrait's, or the inspector's own */
  OcViewScheduler *atlas;  /* while one is on show */
  OcViewScheduler *cycle_scheduler;
  gboolean seeks_cycles; /* of a forced flow, which stand in the place of its fixed points */
  OcView *shown;
  const OcPoint *chosen;
  guint n_snapshots;
};

G_DEFINE_FINAL_TYPE (OcInspector, oc_inspector, OC_TYPE_SESSION_WIDGET)

static void
show_verdict (OcInspector *self, const OcFindings *findings)
{
  const OcAttractor *verdict = findings->verdict;
  g_autofree char *title = NULL;
  g_autofree char *detail = NULL;
  g_autofree char *exponents = NULL;

  if (verdict != NULL)
    {
      title = oc_attractor_dup_title (verdict, findings->problem.model);
      detail = oc_attractor_dup_detail (verdict, findings->problem.model);
      exponents = oc_words_for_growth (verdict, findings->problem.model, OC_ANSWER_WINDOW);
    }
  if (verdict != NULL && oc_model_is_skeleton (findings->problem.model))
    {
      g_autofree char *plain = title;

      title = oc_skeleton_dup_status (plain);
    }
  oc_text_set (self->verdict, title);

  /* Offered beside a verdict of chaos, and kept for as long as it is on. */
  gtk_widget_set_visible (
      self->evidence, (verdict != NULL && verdict->outcome == OC_OUTCOME_CHAOS
                       && !oc_model_is_skeleton (findings->problem.model))
                          || oc_options_get_flag (&oc_session_widget_get_document (self)->options,
                                                  OC_OPTION_SHOW_EVIDENCE, FALSE));
  oc_text_printf (self->detail, "%s%s%s", detail != NULL ? detail : "",
                  detail != NULL && exponents != NULL ? "\n" : "",
                  exponents != NULL ? exponents : "");
}

static void
show_cycles (OcInspector *self, const OcFindings *findings)
{
  gboolean has_limit_cycles = self->seeks_cycles || findings->limit_cycles != NULL;

  if (findings->cycles != NULL)
    oc_text_printf (self->cycles_heading, _ ("Cycles of period %u"), findings->cycles->period);
  else
    oc_text_set (self->cycles_heading, has_limit_cycles ? _ ("Limit cycles") : NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->cycles), findings->cycles != NULL);
  oc_point_list_show (self->cycles, findings->problem.model, findings->cycles, NULL);

  gtk_widget_set_visible (GTK_WIDGET (self->limit_cycles), has_limit_cycles);
  if (findings->limit_cycles != NULL && !self->seeks_cycles)
    oc_result_list_show_cycles (self->limit_cycles, findings);
}

static void
show_reasons (OcInspector *self)
{
  if (self->shown != NULL && gtk_widget_get_mapped (GTK_WIDGET (self->reasons)))
    oc_reasons_show (self->reasons, self->chosen);
}

static void
name_subject (OcInspector *self)
{
  /* Translators: %s is a fixed point, such as "E₂". */
  g_autofree char *title = self->chosen
                               ? g_strdup_printf (_ ("Why %s has this type"), self->chosen->name)
                               : g_strdup (_ ("Why this type"));
  GtkExpander *expander = GTK_EXPANDER (self->reasons_expander);

  /* GTK would make a new label in each frame of a drag. */
  if (g_strcmp0 (title, gtk_expander_get_label (expander)) != 0)
    gtk_expander_set_label (expander, title);
}

/* The findings for other values must not stay on show. */
static void
show_failure (OcInspector *self, const GError *error)
{
  g_clear_pointer (&self->shown, oc_view_unref);
  oc_text_set (self->verdict, NULL);
  oc_text_set (self->detail, error->message);
  oc_point_list_show (self->points, NULL, NULL, NULL);
  show_cycles (self, &(OcFindings){ 0 });
}

static void
show_findings (OcInspector *self)
{
  const GError *error = oc_view_scheduler_get_error (self->source);
  OcView *view = oc_view_scheduler_get_newest_view (self->source);
  const OcPoint *chosen = NULL;
  const OcFindings *findings;

  if (error != NULL)
    show_failure (self, error);
  if (error != NULL || view == NULL || !gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  findings = oc_view_get_findings (view);
  if (findings->points != NULL)
    chosen = oc_points_pick (findings->points, &findings->problem,
                             oc_workspace_get_point_choice (oc_session_widget_get_document (self)));
  if (view == self->shown && chosen == self->chosen)
    return;
  oc_view_ref (view);
  g_clear_pointer (&self->shown, oc_view_unref);
  self->shown = view;
  self->chosen = chosen;

  show_verdict (self, findings);
  oc_point_list_show (self->points, findings->problem.model, findings->points, chosen);
  show_cycles (self, findings);
  show_reasons (self);
  oc_plot_set_sibling (self->eigenvalues, view);
  oc_plot_set_sibling (self->triangle, view);
  name_subject (self);
}

/* Words that are long out of date must not pass for the present ones. */
static void
show_progress (OcInspector *self)
{
  oc_widget_set_css_class (self->content, "stale",
                           oc_view_scheduler_get_progress (self->source) >= 0
                               && oc_view_scheduler_is_stale (self->source));
}

static void
request_own_findings (OcInspector *self)
{
  g_autoptr (OcPanel) panel = NULL;
  OcOrder order = { 0 };

  if (self->source != self->own_scheduler || !gtk_widget_get_mapped (GTK_WIDGET (self)))
    {
      oc_view_scheduler_pause (self->own_scheduler);
      return;
    }
  panel = oc_panel_new (OC_PANEL_PORTRAIT, NULL);
  order.panel = panel;
  order.document = oc_session_widget_get_document (self);
  oc_choice_give (order.document, panel);
  order.dragging = oc_session_is_dragging (oc_session_widget_get_session (self));
  oc_view_scheduler_request (self->own_scheduler, &order);
}

static void
catch_up (OcInspector *self)
{
  request_own_findings (self);
  if (!oc_view_scheduler_is_stale (self->source))
    show_findings (self);
}

static void
show_forced_cycles (OcInspector *self)
{
  OcView *view = oc_view_scheduler_get_view (self->cycle_scheduler);
  gboolean is_stale = self->seeks_cycles && oc_view_scheduler_is_stale (self->cycle_scheduler);

  gtk_widget_set_sensitive (GTK_WIDGET (self->limit_cycles), !is_stale);
  if (self->seeks_cycles && !is_stale)
    oc_result_list_show_cycles (self->limit_cycles, oc_view_get_findings (view));
}

static void
request_forced_cycles (OcInspector *self, OcDocument *document, OcModel *model)
{
  g_autoptr (OcPanel) panel = oc_panel_new (OC_PANEL_PORTRAIT, NULL);
  gboolean sought = self->seeks_cycles;

  self->seeks_cycles = !oc_model_has (model, OC_AUTONOMOUS)
                       && oc_layer_kind_applies (OC_LAYER_LIMIT_CYCLES, OC_PANEL_PORTRAIT, model);
  oc_panel_add_layer (panel, OC_LAYER_LIMIT_CYCLES);
  if (self->seeks_cycles && !sought)
    {
      oc_result_list_clear (self->limit_cycles, model);
      oc_result_list_remark (self->limit_cycles, _ ("Searching…"));
    }
  if (self->seeks_cycles)
    oc_view_scheduler_request (self->cycle_scheduler,
                               &(OcOrder){ .document = document, .panel = panel });
  else
    oc_view_scheduler_pause (self->cycle_scheduler);
  show_forced_cycles (self);
}

static void
show_special (OcInspector *self)
{
  OcView *view = self->atlas != NULL ? oc_view_scheduler_get_view (self->atlas) : NULL;
  const OcFindings *findings = view != NULL ? oc_view_get_findings (view) : NULL;
  gboolean has_curves =
      findings != NULL && findings->curves != NULL && !oc_view_scheduler_is_stale (self->atlas);

  gtk_widget_set_visible (self->special_box, has_curves);
  if (has_curves)
    oc_result_list_show_special (self->special, findings);
}

static void
watch_atlas (OcInspector *self, OcViewScheduler *atlas)
{
  if (atlas == self->atlas)
    return;
  if (self->atlas != NULL)
    g_signal_handlers_disconnect_by_data (self->atlas, self);
  g_set_object (&self->atlas, atlas);
  if (atlas != NULL)
    g_signal_connect_swapped (atlas, "updated", G_CALLBACK (show_special), self);
}

static OcViewScheduler *
find_atlas (OcInspector *self)
{
  g_autoptr (GPtrArray) plots =
      oc_host_list_plots (OC_HOST (gtk_widget_get_root (GTK_WIDGET (self))));

  for (guint i = 0; i < plots->len; i++)
    if (g_strcmp0 (oc_plot_get_panel_id (plots->pdata[i]), OC_ID_ATLAS) == 0)
      return oc_plot_get_scheduler (plots->pdata[i]);
  return NULL;
}

static void
oc_inspector_update (OcSessionWidget *session_widget, OcDocument *document)
{
  OcInspector *self = OC_INSPECTOR (session_widget);
  const OcPanel *portrait = oc_document_find_panel (document, OC_ID_PORTRAIT);
  g_autoptr (OcModel) model = portrait != NULL ? oc_panel_dup_model (document, portrait, NULL)
                                               : oc_model_ref (document->setup.model);

  gtk_widget_set_visible (GTK_WIDGET (self->triangle),
                          oc_panel_kind_applies (OC_PANEL_TRACE_DETERMINANT, model));
  gtk_widget_set_visible (self->eigenvalues_expander,
                          oc_panel_kind_applies (OC_PANEL_EIGENVALUES, model));
  gtk_widget_set_visible (self->reasons_expander, oc_get_obstacle_to_points (model) == NULL);
  oc_text_set (self->points_heading, oc_model_has (model, OC_JUMPLESS)
                                         ? _ ("Fixed points")
                                         : _ ("Cycles and fixed points"));
  request_forced_cycles (self, document, model);
  catch_up (self);
}

/* GTK repaints only the rectangles that have changed, but at more than thirty it gives up and
 * repaints most of the window. The numbers here make that many in a drag. A clip that differs from
 * the last makes the inspector count as one. */
static void
oc_inspector_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  OcInspector *self = OC_INSPECTOR (widget);
  GtkSnapshot *inner = gtk_snapshot_new ();
  g_autoptr (GskRenderNode) content = NULL;
  g_autoptr (GskRenderNode) clipped = NULL;

  GTK_WIDGET_CLASS (oc_inspector_parent_class)->snapshot (widget, inner);
  content = gtk_snapshot_free_to_node (inner);
  if (content == NULL)
    return;
  clipped = gsk_clip_node_new (
      content, &GRAPHENE_RECT_INIT (0, 0, gtk_widget_get_width (widget) + self->n_snapshots++ % 2,
                                    gtk_widget_get_height (widget)));
  gtk_snapshot_append_node (snapshot, clipped);
}

static void
listen_to (OcInspector *self, OcViewScheduler *source)
{
  if (self->source != NULL)
    g_signal_handlers_disconnect_by_data (self->source, self);
  g_set_object (&self->source, source);
  if (source == NULL)
    return;
  g_signal_connect_swapped (source, "updated", G_CALLBACK (show_findings), self);
  g_signal_connect_swapped (source, "found", G_CALLBACK (show_findings), self);
  g_signal_connect_swapped (source, "progress", G_CALLBACK (show_progress), self);
}

static void
oc_inspector_dispose (GObject *object)
{
  OcInspector *self = OC_INSPECTOR (object);

  listen_to (self, NULL);
  watch_atlas (self, NULL);
  g_clear_pointer (&self->shown, oc_view_unref);
  G_OBJECT_CLASS (oc_inspector_parent_class)->dispose (object);
}

static void
oc_inspector_class_init (OcInspectorClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = oc_inspector_dispose;
  widget_class->snapshot = oc_inspector_snapshot;
  OC_SESSION_WIDGET_CLASS (klass)->update = oc_inspector_update;

  g_type_ensure (OC_TYPE_BIFURCATION_LIST);
  g_type_ensure (OC_TYPE_PLOT);
  g_type_ensure (OC_TYPE_POINT_LIST);
  g_type_ensure (OC_TYPE_REASONS);
  g_type_ensure (OC_TYPE_RESULT_LIST);
  gtk_widget_class_set_layout_manager_type (widget_class, GTK_TYPE_BIN_LAYOUT);
  gtk_widget_class_set_template_from_resource (widget_class, OC_RESOURCE ("inspector.ui"));
  gtk_widget_class_bind_template_child (widget_class, OcInspector, content);
  gtk_widget_class_bind_template_child (widget_class, OcInspector, verdict);
  gtk_widget_class_bind_template_child (widget_class, OcInspector, detail);
  gtk_widget_class_bind_template_child (widget_class, OcInspector, points);
  gtk_widget_class_bind_template_child (widget_class, OcInspector, points_heading);
  gtk_widget_class_bind_template_child (widget_class, OcInspector, cycles_heading);
  gtk_widget_class_bind_template_child (widget_class, OcInspector, cycles);
  gtk_widget_class_bind_template_child (widget_class, OcInspector, limit_cycles);
  gtk_widget_class_bind_template_child (widget_class, OcInspector, eigenvalues);
  gtk_widget_class_bind_template_child (widget_class, OcInspector, reasons);
  gtk_widget_class_bind_template_child (widget_class, OcInspector, triangle);
  gtk_widget_class_bind_template_child (widget_class, OcInspector, eigenvalues_expander);
  gtk_widget_class_bind_template_child (widget_class, OcInspector, reasons_expander);
  gtk_widget_class_bind_template_child (widget_class, OcInspector, special_box);
  gtk_widget_class_bind_template_child (widget_class, OcInspector, special);
  gtk_widget_class_bind_template_callback (widget_class, show_reasons);
}

static void
oc_inspector_init (OcInspector *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->evidence =
      oc_control_new (OC_ID_SERIES, oc_option_table_find (OC_SCOPE_STATE, OC_PANEL_SERIES,
                                                          OC_OPTION_SHOW_EVIDENCE));
  gtk_widget_set_visible (self->evidence, FALSE);
  gtk_box_append (GTK_BOX (gtk_widget_get_parent (self->detail)), self->evidence);
  self->own_scheduler = oc_view_scheduler_new_for_widget (OC_PACE_LIVE, self);
  listen_to (self, self->own_scheduler);
  self->cycle_scheduler = oc_view_scheduler_new_for_widget (OC_PACE_AT_REST, self->content);
  g_signal_connect_object (self->cycle_scheduler, "updated", G_CALLBACK (show_forced_cycles), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect (self, "map", G_CALLBACK (catch_up), NULL);
}

void
oc_inspector_set_portrait (OcInspector *self, OcPlot *portrait)
{
  OcViewScheduler *source =
      portrait != NULL ? oc_plot_get_scheduler (portrait) : self->own_scheduler;

  watch_atlas (self, find_atlas (self));
  show_special (self);
  if (source == self->source)
    return;
  listen_to (self, source);
  catch_up (self);
}
