#include "figure/export/oc-figure.h"

#include "figure/text/oc-phrase.h"
#include "model/base/oc-error.h"

#include <glib/gi18n-lib.h>

/* What the axes and the header take of a cell, roughly, in font sizes. */
#define USUAL_SIDE_MARGINS 6.0
#define USUAL_UPRIGHT_MARGINS 5.5

#define SMALLEST_PLOT 16   /* pixels */
#define SIZE_TOLERANCE 0.2 /* by which a view that is used again may be of another size */

OcRect
oc_figure_get_page (const OcFigure *self)
{
  double points = OC_POINTS_PER_INCH / OC_MM_PER_INCH;

  return (OcRect){ 0, 0, self->settings.width * points, self->settings.height * points };
}

OcRect
oc_figure_get_pixels (const OcFigure *self)
{
  OcRect page = oc_figure_get_page (self);
  double scale = self->settings.look.scale;

  return (OcRect){ 0, 0, MAX (round (page.width * scale), 1),
                   MAX (round (page.height * scale), 1) };
}

/* In points, with its edges between pixels. */
static OcRect
get_cell (const OcFigure *self, guint index)
{
  OcRect pixels = oc_figure_get_pixels (self);
  OcRect cell = self->settings.cells[index];
  double scale = self->settings.look.scale;
  double left = round (cell.x * pixels.width);
  double top = round (cell.y * pixels.height);

  return (OcRect){ left / scale, top / scale,
                   (round ((cell.x + cell.width) * pixels.width) - left) / scale,
                   (round ((cell.y + cell.height) * pixels.height) - top) / scale };
}

static OcViewRequest
make_request (const OcFigure *self, guint index)
{
  const OcLook *look = &self->settings.look;
  OcRect cell = get_cell (self, index);

  return (OcViewRequest){
    .document = self->document,
    .panel = self->settings.panels[index],
    .width = MAX ((cell.width - USUAL_SIDE_MARGINS * look->font_size) * look->scale, SMALLEST_PLOT),
    .height =
        MAX ((cell.height - USUAL_UPRIGHT_MARGINS * look->font_size) * look->scale, SMALLEST_PLOT),
  };
}

/* Gives @to the title and labels that @from has of its own. */
static void
copy_wording (const OcPanel *from, OcPanel *to)
{
  if (from->title != NULL)
    oc_text_replace (&to->title, from->title);
  for (guint axis = 0; axis < OC_N_AXES; axis++)
    if (from->axes[axis].label != NULL)
      oc_text_replace (&to->axes[axis].label, from->axes[axis].label);
}

/* New wording needs no new view: it is put in as the view is drawn. */
static gboolean
is_reusable (const OcView *view, const OcViewRequest *request)
{
  g_autoptr (OcPanel) reworded = oc_panel_copy (oc_view_get_panel (view));

  copy_wording (request->panel, reworded);
  return oc_panel_equal (reworded, request->panel)
         && !oc_view_is_stale (oc_view_get_document (view), reworded, request->document,
                               request->panel);
}

static OcView *
find_reusable_view (const OcFigure *previous, const OcViewRequest *request)
{
  for (guint i = 0; previous != NULL && i < previous->settings.n_panels; i++)
    {
      OcViewRequest old = make_request (previous, i);

      if (fabs (log ((double) old.width / request->width)) < SIZE_TOLERANCE
          && fabs (log ((double) old.height / request->height)) < SIZE_TOLERANCE
          && is_reusable (previous->views[i], request))
        return oc_view_ref (previous->views[i]);
    }
  return NULL;
}

static void
clear_figure (gpointer data)
{
  OcFigure *self = data;

  for (guint i = 0; i < self->settings.n_panels; i++)
    g_clear_pointer (&self->views[i], oc_view_unref);
  oc_document_unref (self->document);
}

OcFigure *
oc_figure_new (OcDocument *document, const OcExportSettings *settings, const OcFigure *previous,
               OcJob *job, GError **error)
{
  g_autoptr (OcFigure) self = g_atomic_rc_box_new0 (OcFigure);

  self->document = oc_document_ref (document);
  self->settings = *settings;
  for (guint i = 0; i < settings->n_panels; i++)
    {
      OcViewRequest request = make_request (self, i);

      self->views[i] = find_reusable_view (previous, &request);
      if (self->views[i] == NULL)
        self->views[i] = oc_view_compute (&request, job, error);
      if (self->views[i] == NULL)
        return NULL;
    }
  return g_steal_pointer (&self);
}

OcTable *
oc_figure_compute_table (OcDocument *document, const OcExportSettings *settings, guint index,
                         OcJob *job, GError **error)
{
  OcViewRequest request = make_request (&(OcFigure){ document, *settings }, index);

  return oc_view_compute_table (&request, job, error);
}

OcFigure *
oc_figure_ref (OcFigure *self)
{
  return g_atomic_rc_box_acquire (self);
}

void
oc_figure_unref (OcFigure *self)
{
  g_atomic_rc_box_release_full (self, clear_figure);
}

char *
oc_figure_dup_title (const OcFigure *self)
{
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint i = 0; i < self->settings.n_panels; i++)
    {
      const OcPanel *panel = self->settings.panels[i];
      gboolean is_drawn = panel->title != NULL && !self->settings.look.hide_title;

      g_string_append_printf (text, "%s%s", i > 0 ? "; " : "",
                              is_drawn ? panel->title : oc_panel_kind_get_title (panel->kind));
    }
  return g_utf8_make_valid (text->str, -1);
}

char *
oc_figure_dup_description (const OcFigure *self)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < self->settings.n_panels; i++)
    g_string_append_printf (text, "%s%s", i > 0 ? " " : "", oc_view_get_summary (self->views[i]));
  return g_string_free (text, FALSE);
}

/* A panel as it will be drawn. The scenes are shallow copies, in which ranges may be replaced. */
typedef struct
{
  OcScene scenes[OC_MAX_STRIPS];
  GPtrArray *strips;
  GPtrArray *wording; /* owns the labels that were replaced */
  OcLook look;
  OcRect cell;
  OcMargins needed;
  char letter[8];
} Plate;

static void
clear_plate (gpointer data)
{
  Plate *plate = data;

  g_ptr_array_unref (plate->strips);
  g_ptr_array_unref (plate->wording);
}

static gboolean
is_held (OcRange range)
{
  return range.min < range.max;
}

static void
apply_hold (OcRange *range, OcRange held)
{
  if (is_held (held))
    *range = held;
}

static void
reword (Plate *plate, char **label, const char *computed_with, const char *wanted)
{
  if (g_strcmp0 (computed_with, wanted) == 0)
    return;
  *label = oc_label_from_typed (wanted);
  g_ptr_array_add (plate->wording, *label);
}

static void
apply_wording (Plate *plate, const OcPanel *computed, const OcPanel *wanted)
{
  OcScene *scene = plate->scenes;
  char **labels[] = { &scene->axes[OC_AXIS_X].label, &scene->axes[OC_AXIS_Y].label,
                      scene->three_d ? &scene->axes[OC_AXIS_Z].label : &scene->scale.label };

  plate->wording = g_ptr_array_new_with_free_func (g_free);
  reword (plate, &scene->title, computed->title, wanted->title);
  for (guint axis = 0; axis < OC_N_AXES; axis++)
    reword (plate, labels[axis], computed->axes[axis].label, wanted->axes[axis].label);
}

static void
init_plate (Plate *plate, const OcFigure *self, guint index, const OcHold *hold)
{
  const OcScene *scene = oc_view_get_scene (self->views[index]);
  const guint n_letters = 'z' - 'a' + 1;

  plate->strips = g_ptr_array_new ();
  for (guint i = 0; i < oc_scene_get_n_strips (scene); i++)
    {
      plate->scenes[i] = *oc_scene_get_strip (scene, i);
      apply_hold (&plate->scenes[i].axes[OC_AXIS_Y].range, hold->y[i]);
      if (i > 0)
        g_ptr_array_add (plate->strips, &plate->scenes[i]);
    }
  plate->scenes->strips = plate->strips;
  apply_hold (&plate->scenes->axes[OC_AXIS_X].range, hold->x);
  apply_hold (&plate->scenes->axes[OC_AXIS_Z].range, hold->z);
  apply_hold (&plate->scenes->scale.range, hold->scale);
  apply_wording (plate, oc_view_get_panel (self->views[index]), self->settings.panels[index]);

  if (index < n_letters)
    g_snprintf (plate->letter, sizeof plate->letter, "(%c)", 'a' + index);
  else
    g_snprintf (plate->letter, sizeof plate->letter, "(%c%c)", 'a' + index / n_letters - 1,
                'a' + index % n_letters);

  plate->cell = get_cell (self, index);
  plate->look = self->settings.look;
  plate->look.letter = self->settings.letters ? plate->letter : NULL;
  plate->look.margins = hold->margins;
}

/* Flat plots that share an edge of their cells share that margin, so that their frames line up. */
static void
share_margins (Plate *plate, const Plate *other)
{
  OcRect a = plate->cell;
  OcRect b = other->cell;
  OcMargins shared = { 0 };
  gboolean same_bar =
      oc_range_is_set (plate->scenes->scale.range) == oc_range_is_set (other->scenes->scale.range);

  if (plate->scenes->three_d != other->scenes->three_d)
    return;
  if (a.x == b.x)
    shared.left = other->needed.left;
  if (same_bar && fabs (a.x + a.width - b.x - b.width) < 1 / plate->look.scale)
    shared.right = other->needed.right;
  if (a.y == b.y)
    {
      shared.top = other->needed.top;
      shared.bottom = other->needed.bottom;
    }
  plate->look.margins = oc_margins_unite (plate->look.margins, shared);
}

static GArray *
make_plates (const OcFigure *self, const OcHold *holds)
{
  static const OcHold none = { 0 };
  guint count = self->settings.n_panels;
  GArray *array = g_array_sized_new (FALSE, TRUE, sizeof (Plate), count);
  Plate *plates = (Plate *) g_array_set_size (array, count)->data;

  g_array_set_clear_func (array, clear_plate);
  for (guint i = 0; i < count; i++)
    init_plate (&plates[i], self, i, holds != NULL ? &holds[i] : &none);

  /* Twice, because a wider left margin may wrap a header, which needs a deeper top one. */
  for (int round = 0; round < 2; round++)
    {
      for (guint i = 0; i < count; i++)
        plates[i].needed = oc_draw_measure (plates[i].scenes, &plates[i].look, plates[i].cell.width,
                                            plates[i].cell.height)
                               .margins;
      for (guint i = 0; i < count * count; i++)
        share_margins (&plates[i / count], &plates[i % count]);
    }
  return array;
}

static void
widen (OcRange *held, OcRange range)
{
  if (!is_held (*held))
    *held = OC_RANGE_UNSET;
  oc_range_include (held, range.min);
  oc_range_include (held, range.max);
}

void
oc_figure_widen_holds (const OcFigure *self, OcHold *holds)
{
  g_autoptr (GArray) plates = NULL;

  for (guint i = 0; i < self->settings.n_panels; i++)
    {
      const OcScene *scene = oc_view_get_scene (self->views[i]);

      if (scene->marks->len == 0)
        continue;
      widen (&holds[i].x, oc_scene_get_range (scene, OC_AXIS_X));
      widen (&holds[i].scale, scene->scale.range);
      if (scene->three_d)
        widen (&holds[i].z, oc_scene_get_range (scene, OC_AXIS_Z));
      for (guint strip = 0; strip < oc_scene_get_n_strips (scene); strip++)
        widen (&holds[i].y[strip],
               oc_scene_get_range (oc_scene_get_strip (scene, strip), OC_AXIS_Y));
    }

  plates = make_plates (self, holds);
  for (guint i = 0; i < plates->len; i++)
    holds[i].margins = g_array_index (plates, Plate, i).look.margins;
}

void
oc_figure_draw (const OcFigure *self, cairo_t *cr, const OcHold *holds)
{
  g_autoptr (GArray) plates = make_plates (self, holds);

  cairo_set_source_rgb (cr, 1, 1, 1);
  cairo_paint (cr);
  for (guint i = 0; i < plates->len; i++)
    {
      const Plate *plate = &g_array_index (plates, Plate, i);
      OcFrame frame;
      double x;
      double y;

      cairo_save (cr);
      cairo_translate (cr, plate->cell.x, plate->cell.y);
      oc_draw_scene (cr, plate->scenes, &plate->look, plate->cell.width, plate->cell.height,
                     &frame);
      if (self->settings.cursors && oc_view_get_cursor (self->views[i], self->document, &x, &y))
        oc_draw_cursor (cr, &frame, &plate->look, x, y);
      cairo_restore (cr);
    }
}

cairo_surface_t *
oc_figure_draw_image (const OcFigure *self, GError **error)
{
  OcRect pixels = oc_figure_get_pixels (self);
  g_autoptr (cairo_surface_t) image =
      cairo_image_surface_create (CAIRO_FORMAT_ARGB32, pixels.width, pixels.height);
  g_autoptr (cairo_t) cr = cairo_create (image);

  cairo_scale (cr, self->settings.look.scale, self->settings.look.scale);
  oc_figure_draw (self, cr, NULL);
  cairo_surface_flush (image);
  return oc_check_cairo (cairo_status (cr), error) ? g_steal_pointer (&image) : NULL;
}

gboolean
oc_check_cairo (cairo_status_t status, GError **error)
{
  return status == CAIRO_STATUS_SUCCESS
         || oc_refuse (error, OC_ERROR_FAILED, _ ("The figure could not be drawn: %s"),
                       cairo_status_to_string (status));
}
