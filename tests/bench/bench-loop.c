/* The sweep as a plain C loop, one orbit after another. */

#include "bench.h"

#include <string.h>

typedef double Real;
#define real_sqrt sqrt
#define real_pow pow

#include "bench-maps.h"

/* One tangent vector gives the first exponent, and the determinant the sum of both. */
BENCH_INLINE void
follow (MapFunc map, const BenchWork *work, const double *p, gboolean lyapunov, BenchColumn *out)
{
  double x = work->problem.start[0], y = work->problem.start[1];
  double u = 0.6, v = 0.8, stretch = 0, area = 0;
  OcRange xs = { INFINITY, -INFINITY }, ys = xs;
  long transient = work->transient, keep = work->keep;

  for (long n = 0; n < transient + keep; n++)
    {
      Step step = map (x, y, p);

      x = step.x;
      y = step.y;
      if (!(x >= 0 && y >= 0))
        return;
      if (n < transient)
        continue;

      xs = (OcRange){ MIN (xs.min, x), MAX (xs.max, x) };
      ys = (OcRange){ MIN (ys.min, y), MAX (ys.max, y) };
      if (lyapunov)
        {
          double next_u = step.xx * u + step.xy * v, next_v = step.yx * u + step.yy * v;
          double length = sqrt (next_u * next_u + next_v * next_v);

          u = next_u / length;
          v = next_v / length;
          stretch += log (length);
          area += log (fabs (step.xx * step.yy - step.xy * step.yx));
        }
    }
  *out = (BenchColumn){ { xs, ys }, { stretch / keep, (area - stretch) / keep }, { x, y } };
}

BENCH_INLINE void
sweep (MapFunc map, const BenchWork *work, BenchColumn *columns, gboolean lyapunov)
{
  double p[BENCH_MAX_VALUES];

  memcpy (p, work->values, sizeof p);
  for (guint column = 0; column < work->n_columns; column++)
    {
      p[work->varied] = bench_work_get_value (work, column);
      follow (map, work, p, lyapunov, &columns[column]);
    }
}

void
bench_loop (const BenchWork *work, BenchAnswer *answer)
{
  if (work->lyapunov)
    BENCH_DISPATCH (sweep, work, answer->columns, TRUE);
  else
    BENCH_DISPATCH (sweep, work, answer->columns, FALSE);
}
