#pragma once

#include "analysis/plane/oc-polylines.h"
#include "eval/orbit/oc-engines.h"

G_BEGIN_DECLS

/* From a model's text, which must be valid. */
void test_flow_problem_init (OcProblem *problem, const char *text);

/* Starts @n_lanes from the problem's start, with these @values of its first parameter if given. */
void test_batch_start (OcBatch *batch, const OcProblem *problem, guint n_lanes,
                       const double *values);

/* With the same @units on every lane, or for NULL with none. */
void test_batch_start_tangents (OcBatch *batch, guint n_exponents, const double *units);

void test_batch_run (OcBatch *batch, double duration, const OcBatchObserver *observer);

/* |got - want| <= tolerance * |want|, so that 0 must be exact and 1e-19 is held to its own size. */
#define assert_relative(got, want, tolerance)                                                      \
  g_assert_cmpfloat (fabs ((got) - (want)), <=, (tolerance) *fabs (want))

const OcPlanePoint *test_polylines_get (const OcPolylines *lines, guint index);
guint test_polylines_count_pieces (const OcPolylines *lines);
double test_polylines_get_length (const OcPolylines *lines);
double test_polylines_get_distance (const OcPolylines *lines, OcPlanePoint point);

G_END_DECLS
