#pragma once

#include "model/language/oc-model.h"

G_BEGIN_DECLS

/* abs, min, max, floor and conditions cut states and parameters into pieces, on each of which the
 * equations are smooth. This says which piece a state is in. Each of those operations has a bit;
 * beyond 64 they share them. */
typedef struct
{
  guint64 sides;
  guint64 touched; /* the state is on these borders, as far as rounding shows */
  guint n_borders;
} OcPiece;

gboolean oc_piece_model_has_borders (const OcModel *model);

/* Adds the borders of one step from @state. @self begins as zeros. Each variable is known to the
 * last digits of its entry in @sizes. */
void oc_piece_add_step (OcPiece *self, const OcModel *model, const double *parameters,
                        const double *state, const double *sizes);

/* The borders that lie between two states and clear of both. */
static inline guint64
oc_piece_get_crossed (OcPiece from, OcPiece to)
{
  return (from.sides ^ to.sides) & ~(from.touched | to.touched);
}

/* Whether a move crosses a border, or lands on one. */
static inline gboolean
oc_piece_is_left (OcPiece from, OcPiece to)
{
  return (((from.sides ^ to.sides) | to.touched) & ~from.touched) != 0;
}

G_END_DECLS
