/* Pointing, zooming, panning and turning, by mouse and by keyboard. Each is a change to the
 * document, so each can be undone and is saved. */

#include "app/plot/oc-plot-private.h"
#include "app/state/oc-workspace.h"
#include "app/widgets/oc-widgets.h"

#include <float.h>

#define DRAG_THRESHOLD 4
#define MIN_BOX 6
#define WHEEL_ZOOM 1.25
#define KEY_ZOOM 1.5
#define KEY_STEP 10
#define KEY_PAN 40
#define DEGREES_PER_PIXEL 0.5

/* Past these, neighbouring pixels would be one number, or the range would overflow. */
#define MIN_RELATIVE_SPAN (4096 * DBL_EPSILON)
#define MIN_SPAN 1e-290
#define MAX_SPAN 1e290

typedef void (*CommitFunc) (OcSession *session, OcDocument *draft);

static void
commit_alone (OcSession *session, OcDocument *draft)
{
  oc_session_commit (session, draft, NULL);
}

static void
commit_panel (OcPlot *self, OcDocument *draft, const OcPanel *panel, CommitFunc commit)
{
  oc_workspace_link (draft, panel);
  commit (oc_session_widget_get_session (self), draft);
}

static void
set_axis_between (OcPanelAxis *axis, const OcRuler *ruler, double place, double other_place)
{
  double one = oc_ruler_to_data (ruler, place), other = oc_ruler_to_data (ruler, other_place);
  OcRange range = { MIN (one, other), MAX (one, other) };
  double span = oc_range_span (range);

  if (span > MAX (MIN_SPAN, MIN_RELATIVE_SPAN * fabs (range.max)) && span < MAX_SPAN
      && (!ruler->logarithmic || range.min > MIN_SPAN))
    axis->range = range;
}

/* Makes the plot show what now lies in @box. Strips share only their x axis. */
static void
show_box (OcPlot *self, const OcFrame *frame, OcRect box, CommitFunc commit)
{
  g_autoptr (OcDocument) draft = oc_session_widget_draft (self);
  OcPanel *panel = oc_document_find_panel (draft, self->panel_id);

  if (box.x != frame->area.x || box.width != frame->area.width)
    set_axis_between (&panel->axes[OC_AXIS_X], &frame->x, box.x, box.x + box.width);
  if (frame->n_strips == 1 && (box.y != frame->area.y || box.height != frame->area.height))
    set_axis_between (&panel->axes[OC_AXIS_Y], &frame->y[0], box.y, box.y + box.height);
  commit_panel (self, draft, panel, commit);
}

static gboolean
get_flat_frame (OcPlot *self, OcFrame *out_frame)
{
  return oc_plot_get_frame (self, out_frame) && !out_frame->three_d;
}

/* A solid has no place under the pointer, so it zooms about its middle. */
static void
zoom_solid (OcPlot *self, double factor)
{
  g_autoptr (OcDocument) draft = oc_session_widget_draft (self);
  OcPanel *panel = oc_document_find_panel (draft, self->panel_id);
  const OcScene *scene = oc_view_get_scene (oc_plot_get_result (self));

  for (int i = 0; i < OC_N_AXES; i++)
    {
      OcPanelAxis *axis = &panel->axes[i];
      OcRuler ruler = { oc_scene_get_range (scene, i), scene->axes[i].logarithmic, -1, 1 };

      if (oc_range_is_set (axis->range))
        ruler.range = axis->range;
      set_axis_between (axis, &ruler, -1 / factor, 1 / factor);
    }
  commit_panel (self, draft, panel, oc_session_nudge);
}

/* About the pointer. Over the ticks of one axis, it zooms that axis alone. */
static void
zoom (OcPlot *self, double factor)
{
  OcFrame frame;
  OcRect box;
  graphene_point_t at = self->pointer;

  if (!oc_plot_get_frame (self, &frame))
    return;
  if (frame.three_d)
    {
      zoom_solid (self, factor);
      return;
    }

  box = frame.area;
  if (!self->has_pointer)
    at = GRAPHENE_POINT_INIT (box.x + box.width / 2, box.y + box.height / 2);
  if (at.x >= frame.area.x)
    {
      box.x = at.x + (box.x - at.x) / factor;
      box.width /= factor;
    }
  if (at.y <= frame.area.y + frame.area.height)
    {
      box.y = at.y + (box.y - at.y) / factor;
      box.height /= factor;
    }
  show_box (self, &frame, box, oc_session_nudge);
}

static void
pan (OcPlot *self, double right, double down, CommitFunc commit)
{
  OcFrame frame;

  if (get_flat_frame (self, &frame))
    show_box (
        self, &frame,
        (OcRect){ frame.area.x - right, frame.area.y - down, frame.area.width, frame.area.height },
        commit);
}

static gboolean
can_turn (OcPlot *self)
{
  const OcPanel *panel = oc_plot_get_panel (self);

  return panel != NULL && oc_panel_can_turn (oc_session_widget_get_document (self), panel);
}

static void
turn (OcPlot *self, double right, double down, CommitFunc commit)
{
  g_autoptr (OcDocument) draft = oc_session_widget_draft (self);
  OcPanel *panel = oc_document_find_panel (draft, self->panel_id);

  if (panel == NULL)
    return;
  oc_panel_turn (panel, -right * DEGREES_PER_PIXEL, down * DEGREES_PER_PIXEL);
  commit_panel (self, draft, panel, commit);
}

static void
reset_zoom (OcPlot *self)
{
  g_autoptr (OcDocument) draft = oc_session_widget_draft (self);
  OcPanel *panel = oc_document_find_panel (draft, self->panel_id);

  if (panel == NULL)
    return;
  for (int axis = 0; axis < OC_N_AXES; axis++)
    panel->axes[axis].range = OC_RANGE_UNSET;
  oc_options_remove (&panel->options, OC_OPTION_AZIMUTH);
  oc_options_remove (&panel->options, OC_OPTION_ELEVATION);
  commit_panel (self, draft, panel, commit_alone);
}

/* FALSE if pointing there means nothing. A drag that leaves the plot keeps to its edge. */
static gboolean
point_at (OcPlot *self, OcGesture gesture, graphene_point_t at, CommitFunc commit)
{
  g_autoptr (OcDocument) draft = oc_session_widget_draft (self);
  OcFrame frame;
  double x, y;

  if (!get_flat_frame (self, &frame)
      || (gesture != OC_GESTURE_DRAG && oc_frame_find_strip (&frame, at.x, at.y) != 0))
    return FALSE;
  x = oc_ruler_to_data (&frame.x, CLAMP (at.x, frame.area.x, frame.area.x + frame.area.width));
  y = oc_ruler_to_data (&frame.y[0], CLAMP (at.y, frame.area.y, frame.area.y + frame.area.height));
  if (!oc_view_point_at (oc_plot_get_result (self), gesture, x, y, draft))
    return FALSE;
  commit_panel (self, draft, oc_document_find_panel (draft, self->panel_id), commit);
  return TRUE;
}

static void
show_menu (OcPlot *self, graphene_point_t at)
{
  if (self->menu == NULL)
    {
      g_autoptr (GtkBuilder) builder = gtk_builder_new_from_resource (OC_RESOURCE ("plot-menu.ui"));

      self->menu =
          gtk_popover_menu_new_from_model (G_MENU_MODEL (gtk_builder_get_object (builder, "menu")));
      gtk_popover_set_has_arrow (GTK_POPOVER (self->menu), FALSE);
      gtk_widget_set_halign (self->menu, GTK_ALIGN_START);
      gtk_widget_set_parent (self->menu, GTK_WIDGET (self));
    }
  gtk_popover_set_pointing_to (GTK_POPOVER (self->menu), &(GdkRectangle){ at.x, at.y, 1, 1 });
  gtk_popover_popup (GTK_POPOVER (self->menu));
}

static GdkModifierType
get_modifiers (gpointer controller)
{
  return gtk_event_controller_get_current_event_state (controller)
         & (GDK_SHIFT_MASK | GDK_CONTROL_MASK | GDK_ALT_MASK);
}

static void
drag_begin_cb (OcPlot *self, double x, double y, GtkGestureSingle *gesture)
{
  guint button = gtk_gesture_single_get_current_button (gesture);
  GdkModifierType modifiers = get_modifiers (gesture);
  g_autoptr (OcDocument) before = oc_document_ref (oc_session_widget_get_document (self));

  gtk_widget_grab_focus (GTK_WIDGET (self));
  oc_session_end_gesture (oc_session_widget_get_session (self));
  self->drag_origin = self->drag_last = GRAPHENE_POINT_INIT (x, y);
  self->drag_has_moved = FALSE;

  if (self->n_presses == 2 && button == GDK_BUTTON_PRIMARY)
    {
      if (self->after_click == before)
        oc_session_undo (oc_session_widget_get_session (self));
      reset_zoom (self);
      self->drag = OC_DRAG_NONE;
    }
  else if (button == GDK_BUTTON_PRIMARY && can_turn (self))
    self->drag = OC_DRAG_TURN;
  else if (button == GDK_BUTTON_MIDDLE || modifiers == GDK_SHIFT_MASK)
    self->drag = OC_DRAG_PAN;
  else if (button == GDK_BUTTON_PRIMARY && modifiers == 0
           && point_at (self, OC_GESTURE_CLICK, self->drag_origin, oc_session_drag))
    self->drag = OC_DRAG_POINT;
  else
    self->drag = OC_DRAG_BOX;

  g_clear_pointer (&self->after_click, oc_document_unref);
  if (self->drag == OC_DRAG_POINT && oc_session_widget_get_document (self) != before)
    self->after_click = oc_document_ref (oc_session_widget_get_document (self));
}

static void
drag_update_cb (OcPlot *self, double right, double down)
{
  graphene_point_t at = { self->drag_origin.x + right, self->drag_origin.y + down };

  self->drag_has_moved |= hypot (right, down) >= DRAG_THRESHOLD;
  if (!self->drag_has_moved)
    return;

  if (self->drag == OC_DRAG_POINT)
    point_at (self, OC_GESTURE_DRAG, at, oc_session_drag);
  else if (self->drag == OC_DRAG_PAN)
    pan (self, at.x - self->drag_last.x, at.y - self->drag_last.y, oc_session_drag);
  else if (self->drag == OC_DRAG_TURN)
    turn (self, at.x - self->drag_last.x, at.y - self->drag_last.y, oc_session_drag);
  self->drag_last = at;
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static void
zoom_to_dragged_box (OcPlot *self)
{
  graphene_point_t from = self->drag_origin, to = self->drag_last;
  OcFrame frame;
  OcRect box;

  if (!get_flat_frame (self, &frame))
    return;

  /* A box with no height or no width zooms one axis. */
  box = frame.area;
  if (fabsf (to.x - from.x) >= MIN_BOX)
    {
      box.x = from.x;
      box.width = to.x - from.x;
    }
  if (fabsf (to.y - from.y) >= MIN_BOX)
    {
      box.y = from.y;
      box.height = to.y - from.y;
    }
  show_box (self, &frame, box, commit_alone);
}

static void
drag_end_cb (OcPlot *self, double right, double down, GtkGestureSingle *gesture)
{
  guint button = gtk_gesture_single_get_current_button (gesture);
  OcDragMode mode = self->drag;

  self->drag = OC_DRAG_NONE;
  if (oc_session_widget_is_listening (self))
    {
      if (mode == OC_DRAG_BOX && self->drag_has_moved)
        zoom_to_dragged_box (self);
      else if (mode == OC_DRAG_BOX && button == GDK_BUTTON_SECONDARY)
        show_menu (self, self->drag_origin);
      else if (mode == OC_DRAG_PAN && !self->drag_has_moved && button == GDK_BUTTON_PRIMARY)
        point_at (self, OC_GESTURE_ADD, self->drag_origin, commit_alone);
    }
  oc_session_end_gesture (oc_session_widget_get_session (self));
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static void
pressed_cb (OcPlot *self, int n_presses)
{
  self->n_presses = n_presses;
}

/* GTK repeats the last motion after any layout. That must not take the pointer from the keys. */
static void
motion_cb (OcPlot *self, double x, double y)
{
  if (self->has_pointer && self->pointer_is_keyboard
      && hypot (x - self->mouse.x, y - self->mouse.y) < 1)
    return;

  self->has_pointer = TRUE;
  self->pointer_is_keyboard = FALSE;
  self->pointer = self->mouse = GRAPHENE_POINT_INIT (x, y);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static void
leave_cb (OcPlot *self, GtkEventController *controller)
{
  if (self->pointer_is_keyboard == GTK_IS_EVENT_CONTROLLER_FOCUS (controller))
    self->has_pointer = FALSE;
  if (oc_session_widget_is_listening (self))
    oc_plot_speak_summary (self);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static gboolean
scroll_cb (OcPlot *self, double right, double down, GtkEventControllerScroll *controller)
{
  const double pixels_per_click = 20;

  /* In a pane that scrolls, the wheel is the pane's until the plot is clicked. */
  if (gtk_widget_get_ancestor (GTK_WIDGET (self), GTK_TYPE_SCROLLED_WINDOW) != NULL
      && !gtk_widget_is_focus (GTK_WIDGET (self)))
    return GDK_EVENT_PROPAGATE;
  if (gtk_event_controller_scroll_get_unit (controller) == GDK_SCROLL_UNIT_SURFACE)
    down /= pixels_per_click;
  zoom (self, pow (WHEEL_ZOOM, -down));
  return GDK_EVENT_STOP;
}

static void
move_keyboard_pointer (OcPlot *self, double right, double down)
{
  g_autofree char *label = NULL;
  g_autofree char *spoken = NULL;
  OcFrame frame;
  OcRect area;

  if (!get_flat_frame (self, &frame))
    return;
  area = frame.area;
  if (!self->has_pointer)
    self->pointer = GRAPHENE_POINT_INIT (area.x + area.width / 2, area.y + area.height / 2);
  self->has_pointer = self->pointer_is_keyboard = TRUE;
  self->pointer.x = CLAMP (self->pointer.x + right, area.x + 1, area.x + area.width - 1);
  self->pointer.y = CLAMP (self->pointer.y + down, area.y + 1, area.y + area.height - 1);

  label = oc_plot_describe_pointer (self);
  spoken = oc_label_to_plain (label != NULL ? label : "");
  oc_widget_set_accessible_description (self, spoken);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static gboolean
key_pressed_cb (OcPlot *self, guint key, guint code, GdkModifierType state, gpointer controller)
{
  GdkModifierType modifiers = get_modifiers (controller);
  int right = (key == GDK_KEY_Right) - (key == GDK_KEY_Left);
  int down = (key == GDK_KEY_Down) - (key == GDK_KEY_Up);
  int step = modifiers == GDK_SHIFT_MASK ? 1 : KEY_STEP;

  if (!gtk_widget_is_focus (GTK_WIDGET (self)))
    return GDK_EVENT_PROPAGATE;

  if (key == GDK_KEY_Return || key == GDK_KEY_KP_Enter || key == GDK_KEY_space)
    return self->has_pointer
           && point_at (self, modifiers == GDK_SHIFT_MASK ? OC_GESTURE_ADD : OC_GESTURE_CLICK,
                        self->pointer, commit_alone);
  if (right == 0 && down == 0)
    return GDK_EVENT_PROPAGATE;

  if (can_turn (self))
    turn (self, right * step, down * step, oc_session_nudge);
  else if (modifiers == GDK_CONTROL_MASK)
    pan (self, -right * KEY_PAN, -down * KEY_PAN, oc_session_nudge);
  else
    move_keyboard_pointer (self, right * step, down * step);
  return GDK_EVENT_STOP;
}

static void
zoom_action (GtkWidget *widget, const char *name, GVariant *parameter)
{
  if (g_str_equal (name, "plot.zoom-reset"))
    reset_zoom (OC_PLOT (widget));
  else
    zoom (OC_PLOT (widget), g_str_equal (name, "plot.zoom-in") ? KEY_ZOOM : 1 / KEY_ZOOM);
}

static void
menu_action (GtkWidget *widget, const char *name, GVariant *parameter)
{
  show_menu (OC_PLOT (widget), GRAPHENE_POINT_INIT (gtk_widget_get_width (widget) / 2.0,
                                                    gtk_widget_get_height (widget) / 2.0));
}

void
oc_plot_class_add_actions (GtkWidgetClass *widget_class)
{
  static const struct
  {
    guint key;
    GdkModifierType modifiers;
    const char *action;
  } bindings[] = {
    { GDK_KEY_plus, 0, "plot.zoom-in" },   { GDK_KEY_equal, 0, "plot.zoom-in" },
    { GDK_KEY_KP_Add, 0, "plot.zoom-in" }, { GDK_KEY_KP_Subtract, 0, "plot.zoom-out" },
    { GDK_KEY_minus, 0, "plot.zoom-out" }, { GDK_KEY_0, 0, "plot.zoom-reset" },
    { GDK_KEY_Menu, 0, "plot.menu" },      { GDK_KEY_F10, GDK_SHIFT_MASK, "plot.menu" },
  };

  gtk_widget_class_install_action (widget_class, "plot.zoom-in", NULL, zoom_action);
  gtk_widget_class_install_action (widget_class, "plot.zoom-out", NULL, zoom_action);
  gtk_widget_class_install_action (widget_class, "plot.zoom-reset", NULL, zoom_action);
  gtk_widget_class_install_action (widget_class, "plot.menu", NULL, menu_action);
  for (guint i = 0; i < G_N_ELEMENTS (bindings); i++)
    gtk_widget_class_add_binding_action (widget_class, bindings[i].key, bindings[i].modifiers,
                                         bindings[i].action, NULL);
}

static gpointer
add_controller (OcPlot *self, gpointer controller, const char *signal, GCallback callback)
{
  g_signal_connect_swapped (controller, signal, callback, self);
  gtk_widget_add_controller (GTK_WIDGET (self), controller);
  return controller;
}

void
oc_plot_add_controllers (OcPlot *self)
{
  gpointer click, drag, motion;

  /* It counts presses for the drag, so it must see them first. */
  click = add_controller (self, gtk_gesture_click_new (), "pressed", G_CALLBACK (pressed_cb));
  gtk_event_controller_set_propagation_phase (click, GTK_PHASE_CAPTURE);

  drag = add_controller (self, gtk_gesture_drag_new (), "drag-begin", G_CALLBACK (drag_begin_cb));
  gtk_gesture_single_set_button (drag, 0);
  g_signal_connect_swapped (drag, "drag-update", G_CALLBACK (drag_update_cb), self);
  g_signal_connect_swapped (drag, "drag-end", G_CALLBACK (drag_end_cb), self);

  motion =
      add_controller (self, gtk_event_controller_motion_new (), "motion", G_CALLBACK (motion_cb));
  g_signal_connect_swapped (motion, "enter", G_CALLBACK (motion_cb), self);
  g_signal_connect_swapped (motion, "leave", G_CALLBACK (leave_cb), self);

  add_controller (self, gtk_event_controller_focus_new (), "leave", G_CALLBACK (leave_cb));
  add_controller (self, gtk_event_controller_scroll_new (GTK_EVENT_CONTROLLER_SCROLL_VERTICAL),
                  "scroll", G_CALLBACK (scroll_cb));
  add_controller (self, gtk_event_controller_key_new (), "key-pressed",
                  G_CALLBACK (key_pressed_cb));
}
