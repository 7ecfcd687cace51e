#pragma once

#include <glib.h>

G_BEGIN_DECLS

#define OC_QUARTIC_TERMS 5
#define OC_PAST_NEAR 3 /* pieces */

/* Some functions of time, from the start of this piece to that of the next. Each has a slot of
 * OC_QUARTIC_TERMS coefficients, for s = (time - start) * inverse_length. */
typedef struct
{
  double start;
  double inverse_length;
  double slots[][OC_QUARTIC_TERMS];
} OcPiece;

/* A queue of pieces in order of time. The first goes on backwards and the last forwards. Zero it to
 * begin. */
typedef struct
{
  gsize piece_size; /* in bytes */
  gsize room;       /* likewise */
  char *memory;
  char *first;
  char *end;
} OcPast;

/* Empties it, and keeps its memory. */
void oc_past_reset (OcPast *self, guint n_slots);
void oc_past_clear (OcPast *self);

/* Slots that both sizes have are kept, and new ones are zero. */
void oc_past_set_n_slots (OcPast *self, guint n_slots);

/* For @size more bytes. Pieces may move. */
void oc_past_make_room (OcPast *self, gsize size);

static inline gsize
oc_past_get_size (const OcPast *self)
{
  return self->end - self->first;
}

static inline OcPiece *
oc_past_get_first (const OcPast *self)
{
  return (OcPiece *) self->first;
}

static inline OcPiece *
oc_past_get_last (const OcPast *self)
{
  return (OcPiece *) (self->end - self->piece_size);
}

/* NULL after the last. */
static inline OcPiece *
oc_past_get_next (const OcPast *self, const OcPiece *piece)
{
  char *next = (char *) piece + self->piece_size;

  return next < self->end ? (OcPiece *) next : NULL;
}

/* The caller fills in its slots. */
static inline OcPiece *
oc_past_append (OcPast *self, double start, double inverse_length)
{
  OcPiece *piece;

  if (G_UNLIKELY (self->end - self->memory + self->piece_size > self->room))
    oc_past_make_room (self, self->piece_size);
  piece = (OcPiece *) self->end;
  piece->start = start;
  piece->inverse_length = inverse_length;
  self->end += self->piece_size;
  return piece;
}

static inline void
oc_past_drop_last (OcPast *self)
{
  self->end -= self->piece_size;
}

/* The piece that holds @time, which is no earlier than @from. */
static inline OcPiece *
oc_past_seek (const OcPast *self, OcPiece *from, double time)
{
  for (OcPiece *next; (next = oc_past_get_next (self, from)) != NULL && next->start <= time;)
    from = next;
  return from;
}

/* The same where it is mostly one of the next few, but which one is anybody's guess: a branch that
 * is guessed wrongly costs as much as evaluating several pieces. */
static inline OcPiece *
oc_past_seek_near (const OcPast *self, OcPiece *from, double time)
{
  char *last = self->end - self->piece_size, *found = (char *) from;
  gsize n_passed = 0;

#pragma GCC unroll 4
  for (gsize k = 1; k <= OC_PAST_NEAR; k++)
    n_passed += ((OcPiece *) MIN (found + k * self->piece_size, last))->start <= time;
  found = MIN (found + n_passed * self->piece_size, last);
  return G_UNLIKELY (n_passed == OC_PAST_NEAR) ? oc_past_seek (self, (OcPiece *) found, time)
                                               : (OcPiece *) found;
}

/* The same from nowhere. */
OcPiece *oc_past_find (const OcPast *self, double time);

static inline void
oc_past_forget_before (OcPast *self, double time)
{
  self->first = (char *) oc_past_seek_near (self, oc_past_get_first (self), time);
}

static inline double
oc_piece_evaluate (const OcPiece *self, guint slot, double time)
{
  const double *c = self->slots[slot];
  double s = (time - self->start) * self->inverse_length, square = s * s;

  return (c[0] + s * c[1]) + square * ((c[2] + s * c[3]) + square * c[4]);
}

/* Through @values at s = 0, 1/4, … 1. */
void oc_quartic_fit (const double values[OC_QUARTIC_TERMS], double out_terms[OC_QUARTIC_TERMS]);

G_END_DECLS
