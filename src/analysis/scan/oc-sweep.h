#pragma once

#include "analysis/attractor/oc-attractor.h"
#include "eval/orbit/interface/oc-state.h"

G_BEGIN_DECLS

/* Where a column's orbits start. */
typedef enum
{
  OC_SWEEP_FROM_START = 1 << 0,     /* the problem's start: always */
  OC_SWEEP_FROM_SCATTERED = 1 << 1, /* several starts spread over the region */
  OC_SWEEP_UPWARDS = 1 << 2,        /* where the column to the left ended */
  OC_SWEEP_DOWNWARDS = 1 << 3,      /* where the column to the right ended */
} OcSweepOrigins;

#define OC_SWEEP_FROM_EVERYWHERE (OC_SWEEP_FROM_SCATTERED | OC_SWEEP_UPWARDS | OC_SWEEP_DOWNWARDS)

/* A column's points are a map's states; for a flow, the states at the maxima and minima of
 * @variable, or the equilibrium itself. Durations are steps for a map and time for a flow.
 * With a transient given, every column runs just that long and is not classified. Without one, each
 * runs until it is decided, and a fixed point or cycle then gives each of its points once. */
typedef struct
{
  OcVariation variation;
  guint n_columns;
  double transient;       /* NaN: automatic */
  double keep;            /* NaN: automatic, and longer where few points fall in the window */
  OcSweepOrigins origins; /* others than the start add coexisting attractors in the last pass */
  gboolean lyapunov;      /* the whole spectrum */
  gboolean every_step;    /* do not stop orbits that have settled; the result is the same */
  gboolean keep_points;
  double strobe; /* flows: take points at the multiples of this time, not at extrema. 0: no.
                    Infinite: of each column's own period of forcing */

  guint variable; /* for extrema, and for the raster */
  guint n_rows;   /* of the raster; 0 for none */
  OcRange window; /* of the raster; unset: what the first pass covers, with a margin */
  gboolean logarithmic;
} OcSweepPlan;

/* All automatic, with neither points nor raster. */
OcSweepPlan oc_sweep_plan_default (OcVariation variation, guint n_columns);

/* What one orbit does in one column. The arrays have an entry for each variable. */
typedef struct
{
  guint column;
  double value; /* of the parameter */
  OcSweepOrigins origins;
  OcOutcome outcome; /* undecided, unless it ended early, where @classified is FALSE */
  OcAttractorFlags flags;
  gboolean classified; /* if undecided too: the cap was reached, or will be raised next pass */
  double period;
  double time;      /* of @state; after an exit, of the first state at fault */
  double *state;    /* a start that is on the attractor */
  OcRange *extent;  /* unset after an exit */
  double *lyapunov; /* falling; NaN where not asked for or not known */
  gsize n_points;   /* how many it gave, kept or not, in the window or not */
  double *points;   /* n_points states, or NULL if they are not kept */
  OcState *end;     /* with the past; NULL until it is classified, if the model has no memory */
} OcSweepTrack;

/* A bifurcation diagram, computed in passes. Read it between passes. */
typedef struct
{
  OcSweepPlan plan; /* with the raster's window filled in */
  guint n_variables;
  guint n_passes;    /* so far */
  gboolean finished; /* there is no further pass */

  /* The first n_columns are the columns, from the start. Any others are the coexisting attractors,
   * by column. */
  guint n_tracks;
  OcSweepTrack *tracks;

  /* Points in each cell, at [column * n_rows + row], with row 0 at the window's minimum. */
  guint32 *density;
  guint32 *other_density; /* of the coexisting attractors; NULL until there are some */
} OcSweep;

/* Refuses a plan that is past the limits. */
OcSweep *oc_sweep_new (const OcProblem *problem, const OcSweepPlan *plan, GError **error);
void oc_sweep_free (OcSweep *self);

/* Runs the next pass, or all that are left. FALSE if cancelled: free the sweep then. The first
 * pass takes a few milliseconds for 1,000 columns of a plane map. */
gboolean oc_sweep_advance (OcSweep *self, OcJob *job);
gboolean oc_sweep_finish (OcSweep *self, OcJob *job);

/* Once the columns are classified, a raster for another @window needs them only to be drawn again.
 * That may leave passes to run. FALSE if cancelled. */
gboolean oc_sweep_is_classified (const OcSweep *self);
gboolean oc_sweep_move_window (OcSweep *self, OcRange window, OcJob *job);

/* Of @variable over all tracks; unset if every orbit ended early. */
OcRange oc_sweep_get_extent (const OcSweep *self, guint variable);

/* The track of @column that comes nearest to @value of the plan's variable; NULL if all ended. */
const OcSweepTrack *oc_sweep_find_track (const OcSweep *self, guint column, double value);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OcSweep, oc_sweep_free)

G_END_DECLS
