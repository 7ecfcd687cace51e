#include "eval/vm/oc-program-private.h"

#include "model/graph/oc-graph-walk.h"
#include "model/language/oc-unforced.h"

#include <float.h>
#include <math.h>

#define N_RECENT_PROGRAMS 16

/* From a state this large, NaN is put down to overflow: its tenth power is near DBL_MAX. */
#define OVERFLOW_PRONE 1e30

struct _OcProgram
{
  OcModel *model;
  OcProgram *unforced; /* made on demand */
  gpointer annex;      /* likewise */
  GDestroyNotify destroy_annex;
  OcRange bounds[OC_MAX_VARIABLES];
  guint32 couplings[OC_MAX_VARIABLES];
  OcRoutine *routines[OC_ROUTINE_PARAMETER_SLOPE + OC_MAX_PARAMETERS];
};

static GMutex recent_lock;
static GQueue recent = G_QUEUE_INIT; /* the latest first */

G_STATIC_ASSERT (OC_MAX_VARIABLES <= 32);

static void
find_leaf_variables (gpointer context, const OcNode *node, gpointer out)
{
  *(guint32 *) out = node->op == OC_OP_VARIABLE ? 1U << node->index : 0;
}

static void
unite_variables (gpointer context, const OcNode *node, const gconstpointer in[3], gpointer out)
{
  const guint32 *a = in[0], *b = in[1], *c = in[2];

  *(guint32 *) out = *a | *b | *c;
}

static void
find_couplings (const OcModel *model, guint32 *out_couplings)
{
  static const OcNumberKind sets = { sizeof (guint32), find_leaf_variables, unite_variables };
  g_autofree guint32 *variables = g_new (guint32, oc_graph_get_size (model->graph));

  oc_graph_walk (model->graph, NULL, &sets, NULL, variables);
  for (guint i = 0; i < model->n_variables; i++)
    out_couplings[i] = variables[model->variables[i].rhs];
}

static OcProgram *
program_new (OcModel *model)
{
  OcProgram *self = g_atomic_rc_box_new0 (OcProgram);

  self->model = oc_model_ref (model);
  find_couplings (model, self->couplings);
  for (guint i = 0; i < model->n_variables; i++)
    {
      self->bounds[i].min = fmax (model->variables[i].domain.min, -DBL_MAX);
      self->bounds[i].max = fmin (model->variables[i].domain.max, DBL_MAX);
    }
  return self;
}

static int
compare_model (gconstpointer program, gconstpointer model)
{
  return oc_program_get_model (program) != model;
}

OcProgram *
oc_program_for_model (OcModel *model)
{
  OcProgram *self;
  GList *link;

  g_mutex_lock (&recent_lock);
  link = g_queue_find_custom (&recent, model, compare_model);
  if (link != NULL)
    {
      g_queue_unlink (&recent, link);
      g_queue_push_head_link (&recent, link);
    }
  else
    g_queue_push_head (&recent, program_new (model));

  if (recent.length > N_RECENT_PROGRAMS)
    oc_program_unref (g_queue_pop_tail (&recent));
  self = oc_program_ref (g_queue_peek_head (&recent));
  g_mutex_unlock (&recent_lock);
  return self;
}

OcProgram *
oc_program_ref (OcProgram *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
clear (gpointer data)
{
  OcProgram *self = data;

  for (guint i = 0; i < G_N_ELEMENTS (self->routines); i++)
    g_clear_pointer (&self->routines[i], oc_routine_unref);
  g_clear_pointer (&self->unforced, oc_program_unref);
  g_clear_pointer (&self->annex, self->destroy_annex);
  oc_model_unref (self->model);
}

void
oc_program_unref (OcProgram *self)
{
  g_atomic_rc_box_release_full (self, clear);
}

OcModel *
oc_program_get_model (const OcProgram *self)
{
  return self->model;
}

OcProgram *
oc_program_get_unforced (OcProgram *self)
{
  if (g_once_init_enter (&self->unforced))
    {
      g_autoptr (OcModel) twin = oc_model_new_unforced (self->model);

      g_once_init_leave (&self->unforced, program_new (twin));
    }
  return self->unforced;
}

gpointer
oc_program_get_annex (OcProgram *self, gpointer (*build) (OcModel *model), GDestroyNotify destroy)
{
  if (g_once_init_enter (&self->annex))
    {
      self->destroy_annex = destroy;
      g_once_init_leave (&self->annex, build (self->model));
    }
  return self->annex;
}

const guint32 *
oc_program_get_coupling (const OcProgram *self)
{
  return self->couplings;
}

const OcRange *
oc_program_get_bounds (const OcProgram *self)
{
  return self->bounds;
}

static void
derive_jacobian (OcGraph *graph, const OcNodeId *f, guint n, OcNodeId *out_jacobian)
{
  for (guint j = 0; j < n; j++)
    {
      OcNodeId column[OC_MAX_VARIABLES];

      oc_graph_derive (graph, f, n, oc_graph_variable (graph, j), column);
      for (guint i = 0; i < n; i++)
        out_jacobian[i * n + j] = column[i];
    }
}

/* Fills in the @rates of @count tangents, after the state's. It goes a row of the Jacobian at a
 * time, so that no entry need be kept for long. */
static void
derive_tangents (OcGraph *graph, const guint32 *couplings, guint n, guint count, OcNodeId *rates)
{
  for (guint k = n; k < n * (count + 1); k++)
    rates[k] = oc_graph_constant (graph, 0);

  for (guint i = 0; i < n; i++)
    for (guint32 columns = couplings[i]; columns != 0; columns &= columns - 1)
      {
        guint j = __builtin_ctz (columns);
        OcNodeId slope;

        oc_graph_derive (graph, &rates[i], 1, oc_graph_variable (graph, j), &slope);
        for (guint first = n; first <= n * count; first += n)
          rates[first + i] = oc_graph_binary (
              graph, OC_OP_ADD, rates[first + i],
              oc_graph_binary (graph, OC_OP_MULTIPLY, slope, oc_graph_variable (graph, first + j)));
      }
}

static OcTape *
build_tape (const OcProgram *self, guint which)
{
  const OcModel *model = self->model;
  g_autoptr (OcGraph) graph = NULL;
  OcNodeId outputs[OC_MAX_VARIABLES * (1 + OC_MAX_VARIABLES)];
  guint n = model->n_variables;
  OcNodeId leaf;

  for (guint i = 0; i < n; i++)
    outputs[i] = model->variables[i].rhs;
  if (which == OC_ROUTINE_RHS)
    return oc_tape_new (model->graph, outputs, n, n);

  graph = oc_graph_copy (model->graph);
  if (which < OC_ROUTINE_JACOBIAN)
    {
      guint count = which - OC_ROUTINE_RHS;

      derive_tangents (graph, self->couplings, n, count, outputs);
      return oc_tape_new (graph, outputs, n * (count + 1), n * (count + 1));
    }
  if (which == OC_ROUTINE_JACOBIAN)
    {
      derive_jacobian (graph, outputs, n, outputs + n);
      return oc_tape_new (graph, outputs, n + n * n, n);
    }

  leaf = which == OC_ROUTINE_TIME_SLOPE
             ? oc_graph_time (graph)
             : oc_graph_parameter (graph, which - OC_ROUTINE_PARAMETER_SLOPE);
  oc_graph_derive (graph, outputs, n, leaf, outputs + n);
  return oc_tape_new (graph, outputs, 2 * n, n);
}

static OcRoutine *
build_routine (const OcProgram *self, guint which)
{
  OcTape *tape = build_tape (self, which);

  if (oc_model_has (self->model, OC_CONTINUOUS_TIME))
    oc_tape_mark_forcing (tape);

  /* A fence is open at the top. */
  tape->n_fences = oc_model_has (self->model, OC_DISCRETE_TIME) ? self->model->n_variables : 0;
  for (guint i = 0; i < tape->n_fences; i++)
    tape->fences[i] = (OcRange){ self->bounds[i].min, nextafter (self->bounds[i].max, DBL_MAX) };
  return oc_routine_new (tape);
}

OcRoutine *
oc_program_get_routine (OcProgram *self, guint which)
{
  if (g_once_init_enter (&self->routines[which]))
    g_once_init_leave (&self->routines[which], build_routine (self, which));
  return self->routines[which];
}

void
oc_program_expect_orbits (OcProgram *self)
{
  for (guint n_tangents = 0; n_tangents <= 1; n_tangents++)
    oc_routine_report (oc_program_get_routine (self, OC_ROUTINE_RHS + n_tangents), OC_LAYOUT_POINT,
                       G_MAXINT);
}

OcExit
oc_program_find_exit (const OcProgram *self, const double *previous, const double *state)
{
  gboolean undefined = FALSE, overflow_prone = FALSE;

  if (oc_bounds_hold (self->bounds, state, self->model->n_variables))
    return OC_EXIT_NONE;

  for (guint i = 0; i < self->model->n_variables; i++)
    {
      if (isinf (state[i]))
        return OC_EXIT_DIVERGED;
      undefined |= isnan (state[i]) != 0;
      overflow_prone |= previous != NULL && fabs (previous[i]) > OVERFLOW_PRONE;
    }
  return undefined && overflow_prone ? OC_EXIT_DIVERGED : OC_EXIT_LEFT_DOMAIN;
}
