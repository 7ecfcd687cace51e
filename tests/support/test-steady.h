#pragma once

#include "eval/vm/oc-problem.h"

G_BEGIN_DECLS

/* @model is a built-in model's id, or a model's text with ';' between its lines. @settings, which
 * may be NULL, holds values and boxes as the command line would: "a=2.5 x=0:1". */
void test_steady_problem_init (OcProblem *problem, const char *model, const char *settings);

OcVariation test_steady_vary (const OcProblem *problem, const char *name, double min, double max);

G_END_DECLS
