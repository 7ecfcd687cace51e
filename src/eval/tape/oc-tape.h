#pragma once

#include "eval/tape/oc-instruction.h"
#include "model/base/oc-limits.h"
#include "model/base/oc-range.h"

G_BEGIN_DECLS

/* Whole and half powers up to this one are products and roots, whether the exponent is a constant
 * or not. */
#define OC_MAX_PRODUCT_POWER 15

/* Some nodes of a graph, as straight-line code. */
typedef struct
{
  double *constants; /* the first cells of the work bank */
  guint n_constants;
  guint n_work_cells;

  OcInstruction *prologue; /* what depends on the parameters alone */
  guint n_prologue;
  OcInstruction *body;
  guint n_body;

  guint n_slopes;
  gboolean omits_zeros; /* it does not write the slopes that are always 0, and there are some */

  /* For a map, whoever builds the tape sets a finite range for each of OC_BANK_F's cells. */
  OcRange fences[OC_MAX_VARIABLES];
  guint n_fences;
} OcTape;

/* The first @n_f of the @n_outputs go to OC_BANK_F, the others to OC_BANK_SLOPES. */
OcTape *oc_tape_new (const OcGraph *graph, const OcNodeId *outputs, guint n_outputs, guint n_f);
void oc_tape_free (OcTape *self);

/* For a flow: marks the instructions that depend on the time but not on the state. Their sines and
 * cosines may be less exact, at half the cost: within a few periods the argument's own rounding is
 * the greater error. */
void oc_tape_mark_forcing (OcTape *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OcTape, oc_tape_free)

G_END_DECLS
