#pragma once

#include "eval/jit/oc-routine.h"
#include "eval/vm/oc-lanes.h"

G_BEGIN_DECLS

/* Appends to @nodes, which holds some leaves, @n_nodes operations on earlier nodes. Half are
 * arithmetic; the rest are of every kind unless @arithmetic_only. */
void test_grow_graph (OcGraph *graph, GArray *nodes, GRand *rand, guint n_nodes,
                      gboolean arithmetic_only);

/* One operation on the variables 0, 1 and 2. */
OcNodeId test_graph_add_op (OcGraph *graph, OcOp op);

/* Runs @routine on every lane, and on each lane's point alone, and asserts that the bits agree. */
void test_run_routine (OcRoutine *routine, const OcRow *state, guint n_variables, OcRow *parameters,
                       guint n_parameters, OcRow *out_f, guint n_outputs);

/* All NaNs count as the same. */
gboolean test_same_bits (double a, double b);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OcRow, g_aligned_free)

/* Fails the test if orbitscope-compiler is missing. On CPUs that it does not serve, this skips the
 * test and returns FALSE. */
gboolean test_require_compiler (void);

G_END_DECLS
