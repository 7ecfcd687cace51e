/* Random matrices against the identities that define the answers. Tolerances leave room for a
 * condition number of some thousands. */

#include "analysis/linear/oc-linear.h"
#include "support/test-support.h"

#include <math.h>

static const guint orders[] = { 1, 2, 3, 7, OC_MAX_VARIABLES };

static void
fill (GRand *random, guint count, double *out_values)
{
  for (guint k = 0; k < count; k++)
    out_values[k] = g_rand_double_range (random, -1, 1);
}

static void
test_solve (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (guint round = 0; round < 40; round++)
    {
      guint n = orders[round % G_N_ELEMENTS (orders)];
      double matrix[OC_MAX_ENTRIES];
      double want[OC_MAX_VARIABLES];
      double got[OC_MAX_VARIABLES];

      fill (random, n * n, matrix);
      fill (random, n, want);
      for (guint e = 0; e < n * n; e++)
        matrix[e] *= pow (1e6, e / n % 3); /* equations in very different units */
      oc_linear_apply (n, matrix, want, got);
      g_assert_true (oc_linear_solve (n, matrix, got));
      for (guint i = 0; i < n; i++)
        assert_near (got[i], want[i], 1e-11);
    }
}

static void
test_singular (void)
{
  const double plane[] = { 1, 2, 2, 4 };
  const double space[] = { 0, 1, 2, 0, 3, 4, 0, 5, 7 };
  double shortest[2];

  g_assert_false (oc_linear_solve (2, plane, (double[]){ 1, 0 }));
  g_assert_false (oc_linear_solve (3, space, (double[]){ 1, 0, 0 }));
  g_assert_false (oc_linear_solve (1, (double[]){ NAN }, (double[]){ 1 }));
  g_assert_cmpfloat (oc_linear_determinant (3, space), ==, 0);

  g_assert_true (oc_linear_solve_shortest (2, 2, plane, (double[]){ 5, 10 }, shortest));
  assert_near (shortest[0], 1, 1e-10);
  assert_near (shortest[1], 2, 1e-10);
}

static void
assert_eigenvector (guint n, const double *matrix, OcComplex eigenvalue)
{
  OcComplex vector[OC_MAX_VARIABLES];

  g_assert_true (oc_linear_eigenvector (n, matrix, eigenvalue, vector));
  assert_near (oc_linear_norm (2 * n, (double *) vector), 1, 1e-14);
  for (guint i = 0; i < n; i++)
    {
      OcComplex image = 0;

      for (guint j = 0; j < n; j++)
        image += matrix[i * n + j] * vector[j];
      assert_near (cabs (image - eigenvalue * vector[i]), 0, 1e-11);
    }
}

static void
test_eigenvalues (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (2);

  for (guint round = 0; round < 30; round++)
    {
      guint n = orders[round % G_N_ELEMENTS (orders)];
      double matrix[OC_MAX_ENTRIES];
      OcComplex eigenvalues[OC_MAX_VARIABLES];
      OcComplex sum = 0;
      OcComplex product = 1;

      fill (random, n * n, matrix);
      for (guint j = 1; j < n && round % 2 == 0; j++)
        matrix[j] = 0; /* as for an absent species */
      g_assert_true (oc_linear_eigenvalues (n, matrix, eigenvalues));
      for (guint i = 0; i < n; i++)
        {
          sum += eigenvalues[i];
          product *= eigenvalues[i];
          assert_eigenvector (n, matrix, eigenvalues[i]);
        }
      assert_near (creal (sum), oc_linear_trace (n, matrix), 1e-12);
      assert_near (creal (product), oc_linear_determinant (n, matrix), 1e-10);
    }
}

/* A change of units multiplies each component of an eigenvector by its unit. */
static void
test_units (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (3);

  for (guint round = 0; round < 100; round++)
    {
      guint n = 2 + round % 4;
      double matrix[25], scaled[25], units[5];
      OcComplex eigenvalues[5], want[5], got[5];

      fill (random, n * n, matrix);
      fill (random, n, units);
      for (guint e = 0; e < n * n; e++)
        scaled[e] = matrix[e] * pow (1e9, units[e / n] - units[e % n]);

      g_assert_true (oc_linear_eigenvalues (n, matrix, eigenvalues));
      for (guint k = 0; k < n; k++)
        {
          OcComplex overlap = 0;

          g_assert_true (oc_linear_eigenvector (n, matrix, eigenvalues[k], want));
          g_assert_true (oc_linear_eigenvector (n, scaled, eigenvalues[k], got));
          for (guint i = 0; i < n; i++)
            {
              got[i] /= pow (1e9, units[i]);
              overlap += got[i] * conj (want[i]);
            }
          for (guint i = 0; i < n; i++)
            assert_near (cabs (got[i] / overlap - want[i]), 0, 1e-9);
        }
    }
}

/* Zeros, as absent species leave, and a wide range of rates. Some eigenvalues are double,
 * triple or fourfold, and rounding splits them by up to 1e-4. */
static void
test_real_eigenvectors (void)
{
  static const double ones[] = { 1, 1, 1, 1, 1 };
  g_autoptr (GRand) random = g_rand_new_with_seed (4);

  for (guint round = 0; round < 6000; round++)
    {
      guint n = 1 + round % 5;
      double matrix[25], transpose[25], right[5], left[5], image[5];
      double size = pow (10, g_rand_int_range (random, -12, 12));
      OcComplex eigenvalues[5];

      for (guint e = 0; e < n * n; e++)
        matrix[e] = g_rand_boolean (random) ? 0 : size * g_rand_double_range (random, -1, 1);
      oc_linear_transpose (n, matrix, transpose);
      g_assert_true (oc_linear_eigenvalues (n, matrix, eigenvalues));
      for (guint k = 0; k < 2 * n; k++)
        {
          const double *vector = k % 2 == 0 ? right : left;
          double eigenvalue = creal (eigenvalues[k / 2]);

          if (cimag (eigenvalues[k / 2]) != 0)
            continue;
          g_assert_true (
              round % 2 == 0
                  ? oc_linear_real_eigenvector (n, matrix, eigenvalue, right)
                        && oc_linear_real_eigenvector (n, transpose, eigenvalue, left)
                  : oc_linear_scaled_eigenvectors (n, matrix, ones, eigenvalue, right, left));
          oc_linear_apply (n, k % 2 == 0 ? matrix : transpose, vector, image);
          oc_linear_add (n, image, -eigenvalue, vector, image);
          assert_near (oc_linear_norm (n, vector), 1, 1e-13);
          assert_near (oc_linear_norm (n, image) / size, 0, 1e-8);
        }
    }
}

/* The sum of a column overflows. */
static void
test_huge (void)
{
  const double matrix[] = { 1, 1, 1, 1e308, 1, 1, 1e308, 1, 1 };
  OcComplex values[3];

  g_assert_true (!oc_linear_eigenvalues (3, matrix, values)
                 || oc_linear_is_finite (6, (double *) values));
}

/* Hénon's map at its 1:2 resonance. */
static void
test_defective (void)
{
  double right[2];
  double left[2];

  g_assert_true (oc_linear_scaled_eigenvectors (2, (double[]){ -2, 1, -1, 0 }, (double[]){ 1, 1 },
                                                -1, right, left));
  assert_near (right[0], right[1], 1e-14);
  assert_near (left[0], -left[1], 1e-14);
}

/* A circulant's eigenvalues are the Fourier transform of its first row. A bare cycle stalls the
 * usual shifts, a symmetric ring has them in pairs, and a weak coupling in a cluster. */
static void
test_circulants (void)
{
  static const double rows[][3] = { { 0, 1, 0 }, { -2, 1, 1 }, { -1, 8, -3 }, { 1, 1e-9, 2e-9 } };

  for (guint n = 9; n <= OC_MAX_VARIABLES; n++)
    for (guint r = 0; r < G_N_ELEMENTS (rows); r++)
      {
        double matrix[OC_MAX_ENTRIES] = { 0 };
        OcComplex found[OC_MAX_VARIABLES];

        for (guint i = 0; i < n; i++)
          {
            matrix[i * n + i] = rows[r][0];
            matrix[i * n + (i + 1) % n] = rows[r][1];
            matrix[i * n + (i + n - 1) % n] = rows[r][2];
          }
        g_assert_true (oc_linear_eigenvalues (n, matrix, found));
        for (guint k = 0; k < n; k++)
          {
            OcComplex turn = cexp (2 * G_PI * I * k / n);
            OcComplex want = rows[r][0] + rows[r][1] * turn + rows[r][2] / turn;
            guint match = 0;

            while (match < n && !(cabs (found[match] - want) < 1e-12))
              match++;
            g_assert_cmpuint (match, <, n);
            found[match] = NAN;
          }
      }
}

/* A ring in which each follows the next has the roots of unity, with their powers as vectors. The
 * eigenvalue is given exactly, and roughly. */
static void
test_ring_eigenvectors (void)
{
  const guint n = 12;
  double matrix[12 * 12] = { 0 };

  for (guint i = 0; i < n; i++)
    matrix[i * n + (i + 1) % n] = 1;
  for (guint k = 1; k < n / 2; k++)
    for (guint rough = 0; rough < 2; rough++)
      {
        OcComplex root = cexp (2 * G_PI * I * k / n), vector[12];

        g_assert_true (oc_linear_eigenvector (n, matrix, root + 0.01 * rough, vector));
        for (guint i = 0; i < n; i++)
          {
            g_assert_cmpfloat (fabs (cabs (vector[i]) - 1 / sqrt (n)), <, 1e-13);
            g_assert_cmpfloat (cabs (vector[(i + 1) % n] - root * vector[i]), <, 1e-13);
          }
      }
}

static void
test_largest (void)
{
  g_assert_cmpfloat (oc_linear_largest (3, (double[]){ 1, -3, 2 }), ==, 3);
  for (guint k = 0; k < 3; k++)
    {
      double values[] = { 1, -3, 2 };

      values[k] = NAN;
      g_assert_true (isnan (oc_linear_largest (3, values)));
    }
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/linear/solve", test_solve);
  g_test_add_func ("/linear/singular", test_singular);
  g_test_add_func ("/linear/eigenvalues", test_eigenvalues);
  g_test_add_func ("/linear/circulants", test_circulants);
  g_test_add_func ("/linear/defective", test_defective);
  g_test_add_func ("/linear/units", test_units);
  g_test_add_func ("/linear/real-eigenvectors", test_real_eigenvectors);
  g_test_add_func ("/linear/largest", test_largest);
  g_test_add_func ("/linear/huge", test_huge);
  g_test_add_func ("/linear/ring-eigenvectors", test_ring_eigenvectors);
  return g_test_run ();
}
