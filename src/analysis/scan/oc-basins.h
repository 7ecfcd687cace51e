#pragma once

#include "analysis/attractor/oc-attractor.h"

G_BEGIN_DECLS

/* A grid of starts. Each axis spans its range with both ends included; variables on neither axis
 * keep the problem's start. For a line of starts, give the second axis one cell: it is then
 * ignored. */
typedef struct
{
  guint variables[2];
  OcRange ranges[2];
  gboolean logarithmic[2];
  guint size[2];
  gboolean may_coarsen; /* its size, to a half or a quarter, if a flow's starts prove very dear */
} OcBasinsPlan;

typedef struct
{
  OcAttractor attractor; /* leaving the domain, diverging and undecided each count as one */
  char *name;            /* for people; no two are alike */
  guint number;          /* which of several attractors of one name it is, from 1; else 0 */
  double fraction;       /* of the starts followed so far */
} OcBasin;

/* Its name, with any variable in it written by @write_symbol. */
char *oc_basin_dup_name (const OcBasin *self, const OcModel *model, OcSymbolFunc write_symbol);

#define OC_MAX_BASINS 250 /* starts that reach yet other attractors count as undecided */

/* What each start reaches, computed in passes: coarse at first, then sharper, then better decided.
 * Read it between passes. */
typedef struct
{
  OcBasinsPlan plan;
  guint stride;      /* so far one start stands for each square of stride × stride cells */
  gboolean finished; /* there is no further pass */

  /* Attractors in the order of their places, so that one keeps its index as a slider moves; then
   * left the domain, diverged, undecided with the flag that says unstable, and undecided, where
   * there are any. Once it is finished, each attractor has had the thorough verdict. */
  guint n_basins;
  OcBasin *basins;
  guint8 *cells; /* an index into @basins, at [second * size[0] + first]. All are filled. */
} OcBasins;

/* Refuses a plan that is past the limits. */
OcBasins *oc_basins_new (const OcProblem *problem, const OcBasinsPlan *plan, GError **error);
void oc_basins_free (OcBasins *self);

/* Runs the next pass, or all that are left. FALSE if cancelled: free the basins then. */
gboolean oc_basins_advance (OcBasins *self, OcJob *job);
gboolean oc_basins_finish (OcBasins *self, OcJob *job);

/* The whole start of a cell. */
void oc_basins_get_start (const OcBasins *self, guint cell, double *out_state);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OcBasins, oc_basins_free)

G_END_DECLS
