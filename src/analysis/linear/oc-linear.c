/* Products and linear systems: GSL's decompositions, with closed forms for one and two variables,
 * where its set-up would cost more than the work. */

#include "analysis/linear/oc-elimination.h"
#include "analysis/linear/oc-linear-private.h"

#include <float.h>
#include <gsl/gsl_linalg.h>
#include <math.h>

/* The weakest direction that a least-squares solution heeds. */
#define RIDGE 1e-6

double
oc_linear_distance (guint n, const double *a, const double *b, const double *scale)
{
  double distance = 0;

  for (guint i = 0; i < n; i++)
    {
      double gap = fabs (a[i] - b[i]) / scale[i];

      if (isnan (gap))
        return INFINITY;
      distance = MAX (distance, gap);
    }
  return distance;
}

void
oc_linear_transpose (guint n, const double *matrix, double *out_transpose)
{
  for (guint i = 0; i < n; i++)
    for (guint j = 0; j < n; j++)
      out_transpose[j * n + i] = matrix[i * n + j];
}

void
oc_linear_multiply (guint n, const double *a, const double *b, double *out_product)
{
  for (guint i = 0; i < n; i++)
    for (guint j = 0; j < n; j++)
      {
        double sum = 0;

        for (guint k = 0; k < n; k++)
          sum += a[i * n + k] * b[k * n + j];
        out_product[i * n + j] = sum;
      }
}

double
oc_linear_determinant (guint n, const double *matrix)
{
  double factors[MAX_ENTRIES];
  size_t order[OC_MAX_ORDER];
  gsl_permutation permutation = { n, order };
  gsl_matrix_view lu;
  double determinant;
  int sign;

  if (n <= 2)
    return n == 0 ? 1 : n == 1 ? matrix[0] : matrix[0] * matrix[3] - matrix[1] * matrix[2];
  if (!oc_linear_is_finite (n * n, matrix))
    return NAN;

  oc_linear_copy (n * n, matrix, factors);
  lu = gsl_matrix_view_array (factors, n, n);
  gsl_linalg_LU_decomp (&lu.matrix, &permutation, &sign);
  determinant = gsl_linalg_LU_det (&lu.matrix, sign);

  /* GSL divides by a pivot of 0. */
  return isnan (determinant) ? 0 : determinant;
}

gboolean
oc_linear_invert (guint n, double *matrix, double *out_inverse)
{
  gsl_permutation permutation = { n, g_newa (size_t, n) };
  gsl_matrix_view lu = gsl_matrix_view_array (matrix, n, n);
  gsl_matrix_view inverse = gsl_matrix_view_array (out_inverse, n, n);
  int sign;

  gsl_linalg_LU_decomp (&lu.matrix, &permutation, &sign);
  return gsl_linalg_LU_sgndet (&lu.matrix, sign) != 0
         && gsl_linalg_LU_invert (&lu.matrix, &permutation, &inverse.matrix) == GSL_SUCCESS
         && oc_linear_is_finite (n * n, out_inverse);
}

/* Brings each row's largest entry to 1, so that the equations' units do not sway the pivots. */
static void
equilibrate (guint n_rows, guint n_columns, const double *matrix, double *out_matrix,
             double *vector)
{
  for (guint i = 0; i < n_rows; i++)
    {
      const double *row = matrix + i * n_columns;
      double largest = oc_linear_largest (n_columns, row);
      double factor = largest > DBL_MIN ? 1 / largest : 1;

      for (guint j = 0; j < n_columns; j++)
        out_matrix[i * n_columns + j] = row[j] * factor;
      vector[i] *= factor;
    }
}

static gboolean
solve_by_lu (guint n, const double *matrix, double *vector)
{
  double factors[MAX_ENTRIES];
  size_t order[OC_MAX_ORDER];
  gsl_permutation permutation = { n, order };
  gsl_matrix_view lu = gsl_matrix_view_array (factors, n, n);
  gsl_vector_view solution = gsl_vector_view_array (vector, n);
  int sign;

  equilibrate (n, n, matrix, factors, vector);
  gsl_linalg_LU_decomp (&lu.matrix, &permutation, &sign);
  return gsl_linalg_LU_svx (&lu.matrix, &permutation, &solution.vector) == GSL_SUCCESS;
}

/* A large model's matrix is mostly zeros, which GSL does not pass over. */
static void
solve_large (guint n, const double *matrix, double *vector)
{
  double rows[MAX_ENTRIES + OC_MAX_ORDER];
  gsize width = n + 1;

  for (gsize i = 0; i < n; i++)
    {
      rows[i * width + n] = vector[i];
      equilibrate (1, n, matrix + i * n, rows + i * width, rows + i * width + n);
    }
  oc_elimination_reduce (n, width, rows);
  oc_elimination_substitute (n, width, rows);
  for (gsize i = 0; i < n; i++)
    vector[i] = rows[i * width + n];
}

/* Elimination, not Cramer's rule, which leaves a large residual where the matrix is nearly
 * singular. The pivot is chosen in a way that no change of units can sway. */
static void
solve_plane (const double *matrix, double *vector)
{
  guint first = fabs (matrix[0] * matrix[3]) >= fabs (matrix[1] * matrix[2]) ? 0 : 1;
  const double *upper = matrix + 2 * first;
  const double *lower = matrix + 2 * (1 - first);
  double factor = lower[0] / upper[0];
  double y = (vector[1 - first] - factor * vector[first]) / (lower[1] - factor * upper[1]);

  vector[0] = (vector[first] - upper[1] * y) / upper[0];
  vector[1] = y;
}

gboolean
oc_linear_solve (guint n, const double *matrix, double *vector)
{
  if (!oc_linear_is_finite (n * n, matrix))
    return FALSE;

  if (n == 1)
    vector[0] /= matrix[0];
  else if (n == 2)
    solve_plane (matrix, vector);
  else if (n > LARGE_ORDER)
    solve_large (n, matrix, vector);
  else if (n > 2 && !solve_by_lu (n, matrix, vector))
    return FALSE;
  return oc_linear_is_finite (n, vector);
}

gboolean
oc_linear_solve_complex (guint n, OcComplex *matrix, OcComplex *vector)
{
  size_t order[OC_MAX_ORDER];
  gsl_permutation permutation = { n, order };
  gsl_matrix_complex_view lu = gsl_matrix_complex_view_array ((double *) matrix, n, n);
  gsl_vector_complex_view solution = gsl_vector_complex_view_array ((double *) vector, n);
  int sign;

  gsl_linalg_complex_LU_decomp (&lu.matrix, &permutation, &sign);
  return gsl_linalg_complex_LU_svx (&lu.matrix, &permutation, &solution.vector) == GSL_SUCCESS
         && oc_linear_is_finite (2 * n, (double *) vector);
}

gboolean
oc_linear_solve_shifted (guint n, const double *matrix, OcComplex shift, OcComplex *vector)
{
  OcComplex shifted[MAX_ENTRIES];

  for (guint i = 0; i < n; i++)
    for (guint j = 0; j < n; j++)
      shifted[i * n + j] = (i == j ? shift : 0) - matrix[i * n + j];
  return oc_linear_solve_complex (n, shifted, vector);
}

/* Ridge regression: rows of RIDGE times the identity are put under the matrix. */
gboolean
oc_linear_solve_shortest (guint n_rows, guint n_columns, const double *matrix, const double *vector,
                          double *out_solution)
{
  double rows[2 * MAX_ENTRIES], wanted[2 * OC_MAX_ORDER] = { 0 }, reflectors[OC_MAX_ORDER];
  gsl_matrix_view qr = gsl_matrix_view_array (rows, n_rows + n_columns, n_columns);
  gsl_vector_view tau = gsl_vector_view_array (reflectors, n_columns);
  gsl_vector_view all = gsl_vector_view_array (wanted, n_rows + n_columns);
  gsl_vector_view solution = gsl_vector_view_array (wanted, n_columns);
  gsl_matrix_view r = gsl_matrix_view_array (rows, n_columns, n_columns);

  oc_linear_copy (n_rows, vector, wanted);
  gsl_matrix_set_zero (&qr.matrix);
  equilibrate (n_rows, n_columns, matrix, rows, wanted);
  oc_linear_shift (n_columns, rows + n_rows * n_columns, RIDGE);
  gsl_linalg_QR_decomp (&qr.matrix, &tau.vector);
  gsl_linalg_QR_QTvec (&qr.matrix, &tau.vector, &all.vector);
  gsl_linalg_R_svx (&r.matrix, &solution.vector);
  oc_linear_copy (n_columns, wanted, out_solution);
  return oc_linear_is_finite (n_columns, out_solution);
}
