#pragma once

#include "analysis/equilibria/oc-chosen-point.h"
#include "figure/theory/oc-exposition.h"

G_BEGIN_DECLS

/* What an exposition comes to at some values. Its texts are labels, and may be NULL. Where an entry
 * stands for several fixed points, they have a row for each. */

typedef struct
{
  const char *text;  /* "0.25", "2.4 < 2.462" */
  const char *marks; /* "✓" or "✗" */
  double value;      /* where the text is one number; otherwise NaN */
  gboolean holds;    /* for every point */
  gboolean fails;    /* likewise */

  /* Where a threshold's bifurcation takes place; otherwise NaN. */
  double threshold;
} OcLineReading;

typedef struct
{
  const char *names;  /* of the points that it gives: "E₂"; NULL if it gives none */
  const char *status; /* "sink (stable focus)" */
  guint n_named;
  gboolean is_chosen;
} OcSectionReading;

typedef struct
{
  OcExposition *exposition;
  gboolean applies;    /* the parameters are as the formulas take them; if not, all is blank */
  const char *unnamed; /* the points that no section gives */
  OcLineReading *lines;
  OcSectionReading *sections;
  GStringChunk *texts;
} OcReading;

/* @points were found for the @parameters. @chosen is one of them, or NULL. */
OcReading *oc_reading_new (OcExposition *exposition, const double *parameters,
                           const OcPoints *points, const OcPoint *chosen);
OcReading *oc_reading_ref (OcReading *self);
void oc_reading_unref (OcReading *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OcReading, oc_reading_unref)

G_END_DECLS
