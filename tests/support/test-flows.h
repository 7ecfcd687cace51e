#pragma once

#include "eval/oc-problem.h"

G_BEGIN_DECLS

/* From a model's text, which must be valid. */
void test_flow_problem_init (OcProblem *problem, const char *text);

/* |got - want| <= tolerance * |want|, so that 0 must be exact and 1e-19 is held to its own size. */
#define assert_relative(got, want, tolerance)                                                      \
  g_assert_cmpfloat (fabs ((got) - (want)), <=, (tolerance) *fabs (want))

G_END_DECLS
