#pragma once

#include "analysis/attractor/oc-classifier-private.h"

G_BEGIN_DECLS

/* The extrema of one stretch of a flow. The maxima of the probe serve as a Poincaré section: it
 * needs no placing, and every periodic orbit meets it. */
struct _OcPeaks
{
  OcObserved *orbit;
  OcRange maxima[OC_MAX_VARIABLES];
  double trough;   /* the probe's last minimum */
  GArray *returns; /* rows of doubles, for the probe's latest maxima */
};

/* The orbit's stretch must have its first state. Zero the struct before its first use. */
void oc_peaks_begin (OcPeaks *self, OcObserved *orbit);
void oc_peaks_add (OcPeaks *self, guint variable, const OcEvent *event);

/* Fills in the stretch's extents, turns, spreads, period and swing. */
void oc_peaks_end (OcPeaks *self, const OcBudget *budget);

void oc_peaks_clear (OcPeaks *self);

G_END_DECLS
