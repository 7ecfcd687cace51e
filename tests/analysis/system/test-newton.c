#include "analysis/system/oc-newton-loop.h"
#include "model/base/oc-bracket.h"

#include <float.h>

static double
square_root_cb (const OcNewtonLoop *loop, const double *x, double *out_step)
{
  *out_step = (*(double *) loop->data - *x * *x) / (2 * *x);
  return isfinite (*out_step) ? fabs (*out_step) : NAN;
}

static OcNewtonOutcome
find_square_root (OcNewtonLoop *loop, double square, double *x)
{
  loop->n_unknowns = 1;
  loop->find_step = square_root_cb;
  loop->data = &square;
  loop->tolerance = 1e-9;
  return oc_newton_loop_run (loop, x);
}

/* Heron's steps from 1 to √2 are 0.5, 0.083, 0.0025, 2.1e-6 and 1.6e-12. */
static void
test_converges (void)
{
  OcNewtonLoop loop = { .max_iterations = 5 };
  double x = 1;

  g_assert_cmpint (find_square_root (&loop, 2, &x), ==, OC_NEWTON_CONVERGED);
  g_assert_cmpuint (loop.iteration, ==, 5);
  g_assert_cmpfloat_with_epsilon (x, G_SQRT2, 2 * DBL_EPSILON);

  x = 1;
  loop.max_iterations = 2;
  g_assert_cmpint (find_square_root (&loop, 2, &x), ==, OC_NEWTON_EXHAUSTED);
  g_assert_cmpfloat_with_epsilon (x, 17.0 / 12, 2 * DBL_EPSILON);
}

static void
test_gives_up (void)
{
  OcNewtonLoop loop = { .max_iterations = 50, .longest_step = 0.4 };
  double x = 1;

  g_assert_cmpint (find_square_root (&loop, 2, &x), ==, OC_NEWTON_DIVERGED);
  g_assert_cmpfloat (x, ==, 1);

  /* At a double root each step is half of the last. */
  loop = (OcNewtonLoop){ .max_iterations = 50, .slowest_shrink = 0.4 };
  g_assert_cmpint (find_square_root (&loop, 0, &x), ==, OC_NEWTON_DIVERGED);
  g_assert_cmpfloat (x, ==, 0.5);
  loop.slowest_shrink = 0.6;
  g_assert_cmpint (find_square_root (&loop, 0, &x), ==, OC_NEWTON_CONVERGED);

  x = 0;
  g_assert_cmpint (find_square_root (&loop, 2, &x), ==, OC_NEWTON_STUCK);
}

/* Plain false position never moves the far end of a convex function's bracket. */
static void
test_false_position (void)
{
  for (int sign = -1; sign <= 1; sign += 2)
    {
      OcBracket bracket = oc_bracket_make (0, -2 * sign, 4, sign * (exp (4) - 3));

      for (guint count = 0; count < 20 && oc_bracket_get_width (&bracket) > 1e-6; count++)
        {
          double x = oc_bracket_get_false_position (&bracket);

          oc_bracket_narrow (&bracket, x, sign * (exp (x) - 3));
        }
      g_assert_cmpfloat_with_epsilon (bracket.ends[0], log (3), 1e-6);
      g_assert_cmpfloat_with_epsilon (bracket.ends[1], log (3), 1e-6);
    }
}

static double
jump_cb (double x, gpointer data)
{
  double jump = *(double *) data;

  return (jump - x) / fabs (jump - x);
}

static void
test_bisection (void)
{
  OcBracket bracket = oc_bracket_bisect (1, 0, 4, jump_cb, &(double){ 0.3 });

  g_assert_cmpfloat (bracket.ends[0], ==, 5.0 / 16);
  g_assert_cmpfloat (bracket.ends[1], ==, 4.0 / 16);

  /* On the jump itself there is no value. */
  bracket = oc_bracket_bisect (1, 0, 40, jump_cb, &(double){ 0.25 });
  g_assert_cmpfloat (bracket.ends[0], ==, 0.5);
  g_assert_cmpfloat (bracket.ends[1], ==, 0);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/newton/converges", test_converges);
  g_test_add_func ("/newton/gives-up", test_gives_up);
  g_test_add_func ("/bracket/false-position", test_false_position);
  g_test_add_func ("/bracket/bisection", test_bisection);
  return g_test_run ();
}
