#include "analysis/oc-grid-private.h"

#include "model/oc-error.h"

#include <glib/gi18n-lib.h>

/* Cells in the first pass, over the model's cost. */
#define FIRST_PASS_CELLS 5000
#define FEWEST_FIRST_CELLS 256

gboolean
oc_grid_init (OcGrid *self, const guint size[2], GError **error)
{
  if (size[0] == 0 || size[1] == 0 || MAX (size[0], size[1]) > OC_MAX_GRID_SIDE
      || (gsize) size[0] * size[1] > OC_MAX_GRID_CELLS)
    {
      g_set_error (error, OC_ERROR, OC_ERROR_LIMIT,
                   _ ("A grid of “%ux%u” is not possible: each side needs from 1 to %u cells, and "
                      "the whole at most %u."),
                   size[0], size[1], OC_MAX_GRID_SIDE, OC_MAX_GRID_CELLS);
      return FALSE;
    }

  *self = (OcGrid){ .size = { size[0], size[1] }, .outcomes = g_malloc0 (size[0] * size[1]) };
  return TRUE;
}

void
oc_grid_clear (OcGrid *self)
{
  g_clear_pointer (&self->outcomes, g_free);
}

void
oc_grid_count (const OcGrid *self, const guint8 *values, gsize *out_counts)
{
  memset (out_counts, 0, (G_MAXUINT8 + 1) * sizeof (gsize));
  for (guint row = 0; row < self->size[1]; row += self->stride)
    for (guint column = 0; column < self->size[0]; column += self->stride)
      out_counts[values[row * self->size[0] + column]]++;
}

static guint
choose_first_stride (const OcGrid *self, const OcModel *model)
{
  guint most = MAX (FIRST_PASS_CELLS / oc_look_get_first_cost (model), FEWEST_FIRST_CELLS);
  guint stride = 1;

  while (((self->size[0] - 1) / stride + 1) * ((self->size[1] - 1) / stride + 1) > most)
    stride *= 2;
  return stride;
}

static OcLookPlan
plan_look (const OcGrid *self, OcLook look, const OcModel *model, gsize *out_n_cells)
{
  gsize counts[G_MAXUINT8 + 1];
  OcLookPlan plan;

  oc_grid_count (self, self->outcomes, counts);
  plan = oc_look_plan (look, model, counts);

  *out_n_cells = 0;
  for (guint outcome = 0; outcome < OC_N_OUTCOMES; outcome++)
    *out_n_cells += oc_look_plan_covers (&plan, outcome) ? counts[outcome] : 0;
  return plan;
}

GArray *
oc_grid_plan_pass (OcGrid *self, const OcModel *model, OcPatience *out_patience)
{
  GArray *cells = g_array_new (FALSE, FALSE, sizeof (guint));
  guint known = self->look == OC_LOOK_FIRST ? self->stride : 0;
  OcLookPlan plan;
  gsize n_cells;

  if (self->look == OC_LOOK_FIRST)
    self->stride = known == 0 ? choose_first_stride (self, model) : known / 2;
  plan = plan_look (self, self->look, model, &n_cells);
  *out_patience = plan.patience;

  for (guint row = 0; row < self->size[1]; row += self->stride)
    for (guint column = 0; column < self->size[0]; column += self->stride)
      {
        guint cell = row * self->size[0] + column;
        gboolean is_new = known == 0 || row % known != 0 || column % known != 0;

        if (is_new && oc_look_plan_covers (&plan, self->outcomes[cell]))
          g_array_append_val (cells, cell);
      }
  return cells;
}

static void
spread (const OcGrid *self, char *cells, gsize cell_size)
{
  gsize row_size = self->size[0] * cell_size;

  for (guint row = 0; row < self->size[1]; row++)
    {
      char *line = cells + row * row_size;

      if (row % self->stride != 0)
        memcpy (line, line - row_size, row_size);
      else
        for (guint column = 0; column < self->size[0]; column++)
          if (column % self->stride != 0)
            memcpy (line + column * cell_size, line + (column - 1) * cell_size, cell_size);
    }
}

void
oc_grid_end_pass (OcGrid *self, const OcModel *model, gpointer cells, gsize cell_size)
{
  gsize n_cells = 0;

  if (self->stride > 1)
    {
      spread (self, cells, cell_size);
      return;
    }

  while (self->look < OC_LOOK_LAST && n_cells == 0)
    plan_look (self, ++self->look, model, &n_cells);
  self->finished = n_cells == 0;
}
