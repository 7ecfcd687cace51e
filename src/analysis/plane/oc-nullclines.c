/* A population's rate is zero on its own axis as well as on the curve that matters, and marching
 * squares would round off the crossing of the two. So an axis on which the variable rests is drawn
 * on its own, and divided out of the function that is traced. */

#include "analysis/plane/oc-nullclines.h"

#include "eval/vm/oc-evaluator.h"

#include <string.h>

#define N_LEVELS 3 /* zero, and the two ends of the domain */
#define N_PROBES 7
#define OFF_AXIS 1e-9 /* of the window */

typedef struct
{
  const OcModel *model;
  OcEvaluator *evaluator;
  guint variable;
  guint axes[2];
  double state[OC_MAX_VARIABLES];
  double spans[2];
  guint n_rests[2];
  double rests[2][N_LEVELS];
} Nullcline;

static double
find_change (Nullcline *self, const double at[2])
{
  double f[OC_MAX_VARIABLES];

  self->state[self->axes[0]] = at[0];
  self->state[self->axes[1]] = at[1];
  oc_evaluator_rhs (self->evaluator, self->model->start_time, self->state, f);
  return f[self->variable]
         - (oc_model_has (self->model, OC_DISCRETE_TIME) ? self->state[self->variable] : 0);
}

static double
reduced_change_cb (double x, double y, gpointer data)
{
  Nullcline *self = data;
  double at[2] = { x, y };
  double divisor = 1;

  for (guint axis = 0; axis < 2; axis++)
    {
      OcRange domain = self->model->variables[self->axes[axis]].domain;

      if (!oc_range_contains (domain, at[axis]))
        return NAN;
      for (guint k = 0; k < self->n_rests[axis]; k++)
        {
          double level = self->rests[axis][k];

          if (at[axis] == level)
            at[axis] += (level == domain.max ? -OFF_AXIS : OFF_AXIS) * self->spans[axis];
          divisor *= at[axis] - level;
        }
    }
  return find_change (self, at) / divisor;
}

static gboolean
rests_on (Nullcline *self, guint axis, double level, OcRange along)
{
  guint n_zeros = 0;

  for (guint k = 0; k < N_PROBES; k++)
    {
      double at[2];
      double change;

      at[axis] = level;
      at[1 - axis] = oc_range_at (along, (k + G_LN2) / N_PROBES, FALSE);
      change = find_change (self, at);
      if (change != 0 && !isnan (change))
        return FALSE;
      n_zeros += change == 0;
    }
  return n_zeros > 0;
}

static void
find_rests (Nullcline *self, guint axis, const OcRange ranges[2], OcPolylines *lines)
{
  OcRange domain = self->model->variables[self->axes[axis]].domain, along = ranges[1 - axis];
  double levels[N_LEVELS] = { 0, domain.min, domain.max };

  for (guint k = 0; k < N_LEVELS; k++)
    {
      double level = levels[k];

      if ((k > 0 && level == 0) || !oc_range_contains (ranges[axis], level)
          || !rests_on (self, axis, level, along))
        continue;

      self->rests[axis][self->n_rests[axis]++] = level;
      oc_polylines_add (lines, axis == 0 ? (OcPlanePoint){ level, along.min }
                                         : (OcPlanePoint){ along.min, level });
      oc_polylines_add (lines, axis == 0 ? (OcPlanePoint){ level, along.max }
                                         : (OcPlanePoint){ along.max, level });
      oc_polylines_break (lines);
    }
}

OcPolylines *
oc_nullclines_trace (const OcProblem *problem, guint variable, guint x, guint y,
                     const OcPlaneWindow *window, OcJob *job)
{
  const OcModel *model = problem->model;
  g_autoptr (OcEvaluator) evaluator = oc_evaluator_new (problem->program, problem->parameters);
  g_autoptr (OcPolylines) lines = oc_polylines_new ();
  g_autoptr (OcPolylines) curves = NULL;
  Nullcline self = { model, evaluator, variable, { x, y } };
  OcRange ranges[2] = { oc_range_intersect (window->x, model->variables[x].domain),
                        oc_range_intersect (window->y, model->variables[y].domain) };
  OcPlaneWindow inside = *window;

  if (!(oc_range_span (ranges[0]) > 0 && oc_range_span (ranges[1]) > 0))
    return g_steal_pointer (&lines);

  memcpy (self.state, problem->start, sizeof self.state);
  for (guint axis = 0; axis < 2; axis++)
    {
      self.spans[axis] = oc_range_span (ranges[axis]);
      find_rests (&self, axis, ranges, lines);
    }

  inside.x = ranges[0];
  inside.y = ranges[1];
  curves = oc_contour_trace (reduced_change_cb, &self, &inside, job);
  if (curves == NULL)
    return NULL;

  g_array_append_vals (lines, curves->data, curves->len);
  return g_steal_pointer (&lines);
}
