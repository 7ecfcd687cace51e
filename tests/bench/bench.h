#pragma once

#include "eval/runtime/oc-backend.h"
#include "eval/vm/oc-problem.h"

G_BEGIN_DECLS

/* One piece of work, as benchmark.py states it. */
typedef struct
{
  const char *model;
  OcProblem problem;
  OcVariation variations[2];
  guint n_columns;
  double transient; /* NaN: automatic */
  double keep;
  OcRange window; /* of a diagram's raster; unset: automatic */
  gboolean lyapunov;
  gboolean stop_early;

  /* For the peers: the parameters in the order of their equations, and which of them varies. */
  double values[OC_MAX_PARAMETERS];
  guint varied;
  const char *method;
  double tolerance;
} BenchWork;

/* Of the first two variables. */
typedef struct
{
  OcRange extent[2];
  double lyapunov[2];
  double final[2];
} BenchColumn;

typedef struct
{
  BenchColumn *columns;    /* n_columns of them, NaN at first */
  gint64 first_picture_at; /* by g_get_monotonic_time() */
} BenchAnswer;

typedef void (*BenchFunc) (const BenchWork *work, BenchAnswer *answer);

static inline double
bench_work_get_value (const BenchWork *work, guint column)
{
  OcRange range = work->variations[0].range;

  return range.min + (range.max - range.min) * column / (work->n_columns - 1);
}

/* The product. */
void bench_sweep (const BenchWork *work, BenchAnswer *answer);
void bench_diagram (const BenchWork *work, BenchAnswer *answer);
void bench_chart (const BenchWork *work, BenchAnswer *answer);

/* Its peers. */
void bench_loop (const BenchWork *work, BenchAnswer *answer);
void bench_gsl (const BenchWork *work, BenchAnswer *answer);
OC_KERNEL_DECLARE (const BenchFunc, bench_limit);

G_END_DECLS
