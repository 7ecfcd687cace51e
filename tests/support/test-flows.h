#pragma once

#include "analysis/plane/oc-polylines.h"
#include "eval/ode-batch/oc-flow-batch.h"
#include "eval/vm/oc-problem.h"

G_BEGIN_DECLS

/* From a model's text, which must be valid. */
void test_flow_problem_init (OcProblem *problem, const char *text);

/* Steps until some lanes stop, and returns those. Some must be running. */
guint64 test_flow_batch_run (OcFlowBatch *batch);

/* |got - want| <= tolerance * |want|, so that 0 must be exact and 1e-19 is held to its own size. */
#define assert_relative(got, want, tolerance)                                                      \
  g_assert_cmpfloat (fabs ((got) - (want)), <=, (tolerance) *fabs (want))

const OcPlanePoint *test_polylines_get (const OcPolylines *lines, guint index);
guint test_polylines_count_pieces (const OcPolylines *lines);
double test_polylines_get_length (const OcPolylines *lines);
double test_polylines_get_distance (const OcPolylines *lines, OcPlanePoint point);

G_END_DECLS
