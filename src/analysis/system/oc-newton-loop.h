#pragma once

#include <glib.h>

G_BEGIN_DECLS

typedef enum
{
  OC_NEWTON_CONVERGED,
  OC_NEWTON_DIVERGED,  /* a step was too long, and was not taken */
  OC_NEWTON_STUCK,     /* there is no step, or it was refused */
  OC_NEWTON_EXHAUSTED, /* still converging after the last iteration */
} OcNewtonOutcome;

/* Newton's method on any equations. For the steady states of a system, see oc_newton_solve(). */
typedef struct _OcNewtonLoop OcNewtonLoop;

struct _OcNewtonLoop
{
  guint n_unknowns; /* up to OC_MAX_ORDER */

  /* Solves the linearised equations at @point for the step that is to be added to it. Returns its
   * length, in any units, or NaN if there is none. */
  double (*find_step) (const OcNewtonLoop *self, const double *point, double *out_step);

  /* Optional: takes @step in its own way, such as damped or clamped. FALSE gives up. */
  gboolean (*move) (const OcNewtonLoop *self, double *point, double *step);
  gpointer data;

  guint max_iterations;
  double tolerance;      /* a step no longer than this is the last */
  double longest_step;   /* 0 for no limit */
  double slowest_shrink; /* the most that a step may be of the one before; 0 for no limit */

  /* Set by the loop. */
  guint iteration; /* from 1 */
  double length;   /* of the last step that was found; infinite before the first */
};

/* Leaves @point where the last step took it. */
OcNewtonOutcome oc_newton_loop_run (OcNewtonLoop *self, double *point);

G_END_DECLS
