#pragma once

#include "analysis/attractor/oc-refinement-private.h"
#include "analysis/scan/oc-sweep.h"
#include "analysis/trajectory/oc-settling.h"
#include "eval/orbit/oc-lane-statistics.h"

G_BEGIN_DECLS

/* The passes, in order. Those that have nothing to do are left out. */
typedef enum
{
  OC_SWEEP_PASS_PLAIN,            /* every column for a set length, unclassified */
  OC_SWEEP_PASS_FIRST_REFINEMENT, /* and one pass for each further OcRefinement */
  OC_SWEEP_PASS_LAST_REFINEMENT = OC_SWEEP_PASS_FIRST_REFINEMENT + OC_REFINEMENT_UNDECIDED,
  OC_SWEEP_PASS_DOUBTS, /* transient chaos is weeded out, and what is undecided wiped */
  OC_SWEEP_PASS_OTHERS,
  OC_SWEEP_PASS_DEEPER, /* more steps where few points fall in the window */
  OC_SWEEP_PASS_DEEPEST,
  OC_SWEEP_N_PASSES
} OcSweepPass;

typedef struct
{
  OcSweep sweep;
  OcProblem problem;
  OcSweepPass next_pass;
  OcBins bins;     /* n_bins is 0 until there is a window */
  GSList *blocks;  /* of the tracks' arrays */
  double *spectra; /* by column: the exponents that came with its verdict, or NaN */
} OcSweepState;

/* A classified track's exponents are measured after a lead-in that is this many times shorter. */
#define OC_SWEEP_LEAD_IN 8

/* What to run tracks for, from their present states. A map's segments are counted in steps. */
typedef struct
{
  OcRunSegment transient;
  OcRunSegment keep;
  gboolean draws;    /* adds points, extents and density */
  gboolean spectrum; /* sets the exponents */
  guint enough;      /* if not 0, it may stop once each track has this many points in the window */
  gboolean hasty;    /* a map's transient may end once the picture would no longer change */
} OcRecording;

/* oc-sweep.c */

void oc_sweep_set_window (OcSweepState *self, OcRange window);
void oc_sweep_start_tracks (OcSweepState *self);

/* oc-sweep-tracks.c */

/* Appends tracks that have their arrays, but are yet to be started, and returns the first. */
OcSweepTrack *oc_sweep_add_tracks (OcSweepState *self, guint count);

/* At the problem's start, with nothing drawn. */
void oc_sweep_track_start (OcSweepTrack *self, const OcSweepState *sweep, guint column);
void oc_sweep_track_clear (OcSweepTrack *self);

/* Takes over what the classifier found, and wipes what was drawn. */
void oc_sweep_track_adopt (OcSweepTrack *self, OcSweepState *sweep, const OcAttractor *verdict,
                           const OcState *end);

/* Wipes its points and exponents. */
void oc_sweep_track_wipe (OcSweepTrack *self, const OcSweepState *sweep);
void oc_sweep_track_end (OcSweepTrack *self, OcSweepState *sweep, OcExit exit);
void oc_sweep_track_add_point (OcSweepTrack *self, OcSweepState *sweep, const double *state);

/* Its column of the raster; NULL if there is no raster yet. */
guint32 *oc_sweep_track_get_density (const OcSweepTrack *self, const OcSweepState *sweep);

/* This and oc_sweep_record() take at most one track from each column. FALSE if cancelled. */
gboolean oc_sweep_draw_classified (OcSweepState *self, const GPtrArray *tracks, OcJob *job);

/* The same with fewer points, for tracks that the next pass takes up again. */
gboolean oc_sweep_sketch_classified (OcSweepState *self, const GPtrArray *tracks, OcJob *job);

/* @n_steps of a map, or what costs a flow about as much, unless the plan gives a @duration. */
OcRunSegment oc_sweep_choose_segment (const OcSweepState *self, double duration, guint64 n_steps);

/* oc-sweep-block.c */

/* Up to OC_LANES tracks, one on each lane of the batch. */
typedef struct
{
  OcSweepState *sweep;
  const OcRecording *recording;
  OcSweepTrack *const *tracks;
  OcBatch *batch;
  OcJob *job;
} OcSweepBlock;

gboolean oc_sweep_record (OcSweepState *self, const GPtrArray *tracks, const OcRecording *recording,
                          OcJob *job);

/* oc-sweep-iterates.c */

/* Takes @n_steps, or fewer if every orbit has seemed settled by then. */
void oc_sweep_settle_iterates (const OcSweepBlock *block, guint64 n_steps);
void oc_sweep_draw_iterates (const OcSweepBlock *block);

/* oc-sweep-others.c */

gboolean oc_sweep_find_others (OcSweepState *self, OcJob *job);
gboolean oc_sweep_draw_others (OcSweepState *self, OcJob *job);

G_END_DECLS
