/* Eigenvalues and eigenvectors. */

#include "analysis/linear/oc-francis.h"
#include "analysis/linear/oc-linear-private.h"

#include <float.h>
#include <gsl/gsl_eigen.h>
#include <gsl/gsl_linalg.h>
#include <math.h>

#define CLEARLY_REGULAR 1e-4    /* the least singular value, over the greatest */
#define SAME_EIGENVALUE 1e-12   /* their difference, over the greatest */
#define ROUNDING_RESIDUAL 1e-13 /* of the terms of a row */

static void
plane_eigenvalues (const double *matrix, OcComplex *out_eigenvalues)
{
  double mean = (matrix[0] + matrix[3]) / 2;
  double gap = (matrix[0] - matrix[3]) / 2;
  double coupling = matrix[1] * matrix[2];
  double discriminant = gap * gap + coupling;

  if (coupling == 0)
    {
      out_eigenvalues[0] = matrix[0];
      out_eigenvalues[1] = matrix[3];
    }
  else if (discriminant < 0)
    {
      out_eigenvalues[0] = CMPLX (mean, sqrt (-discriminant));
      out_eigenvalues[1] = conj (out_eigenvalues[0]);
    }
  else
    {
      /* The smaller root from the product, as a difference would cancel. */
      double root = copysign (sqrt (discriminant), mean);
      gboolean cancels = fabs (root) > fabs (mean) / 2;

      out_eigenvalues[0] = mean + root;
      out_eigenvalues[1] =
          cancels ? oc_linear_determinant (2, matrix) / (mean + root) : mean - root;
    }
}

/* GSL's balancing never ends if a sum of entries overflows. */
static gboolean
can_balance (guint n, const double *matrix)
{
  double sum = 0;

  for (guint e = 0; e < n * n; e++)
    sum += fabs (matrix[e]);
  return sum < DBL_MAX / 4;
}

static gboolean
eigenvalues_by_qr (guint n, const double *matrix, OcComplex *out_eigenvalues)
{
  double copy[MAX_ENTRIES];
  gsl_matrix_view view = gsl_matrix_view_array (copy, n, n);
  gsl_vector_complex_view values = gsl_vector_complex_view_array ((double *) out_eigenvalues, n);
  gsl_eigen_nonsymm_workspace *workspace = gsl_eigen_nonsymm_alloc (n);
  int status;

  oc_linear_copy (n * n, matrix, copy);
  gsl_eigen_nonsymm_params (FALSE, can_balance (n, matrix), workspace);
  status = gsl_eigen_nonsymm (&view.matrix, &values.vector, workspace);
  gsl_eigen_nonsymm_free (workspace);
  return status == GSL_SUCCESS;
}

/* It overwrites @matrix. */
static gboolean
large_eigenvalues (guint n, double *matrix, OcComplex *out_eigenvalues)
{
  double factors[OC_MAX_ORDER];
  gsl_matrix_view view = gsl_matrix_view_array (matrix, n, n);
  gsl_vector_view balance = gsl_vector_view_array (factors, n);

  if (can_balance (n, matrix))
    gsl_linalg_balance_matrix (&view.matrix, &balance.vector);
  if (!oc_francis_reduce (n, matrix))
    return FALSE;

  for (guint i = 0; i < n; i++)
    {
      const double *corner = matrix + i * (n + 1);

      if (i + 1 < n && corner[n] != 0)
        plane_eigenvalues ((double[]){ corner[0], corner[1], corner[n], corner[n + 1] },
                           &out_eigenvalues[i++]);
      else
        out_eigenvalues[i] = corner[0];
    }
  return oc_linear_is_finite (2 * n, (double *) out_eigenvalues);
}

/* A variable among @kept that depends on no other, or on which no other depends; else -1. */
static int
find_uncoupled (guint n, const double *matrix, const guint *kept, guint n_kept)
{
  for (guint i = 0; i < n_kept; i++)
    {
      gboolean row_empty = TRUE;
      gboolean column_empty = TRUE;

      for (guint j = 0; j < n_kept && (row_empty || column_empty); j++)
        {
          row_empty &= i == j || matrix[kept[i] * n + kept[j]] == 0;
          column_empty &= i == j || matrix[kept[j] * n + kept[i]] == 0;
        }
      if (row_empty || column_empty)
        return i;
    }
  return -1;
}

gboolean
oc_linear_eigenvalues (guint n, const double *matrix, OcComplex *out_eigenvalues)
{
  double rest[MAX_ENTRIES];
  guint kept[OC_MAX_ORDER] = { 0 };
  guint n_kept = n;
  int uncoupled;

  if (!oc_linear_is_finite (n * n, matrix))
    return FALSE;

  /* An absent species' rate of invasion stands on the diagonal: take it exactly. */
  for (guint i = 0; i < n; i++)
    kept[i] = i;
  while ((uncoupled = find_uncoupled (n, matrix, kept, n_kept)) >= 0)
    {
      n_kept--;
      out_eigenvalues[n_kept] = matrix[kept[uncoupled] * (n + 1)];
      kept[uncoupled] = kept[n_kept];
    }

  for (guint i = 0; i < n_kept; i++)
    for (guint j = 0; j < n_kept; j++)
      rest[i * n_kept + j] = matrix[kept[i] * n + kept[j]];
  if (n_kept == 2)
    plane_eigenvalues (rest, out_eigenvalues);
  return n_kept <= 2
         || (n_kept > LARGE_ORDER ? large_eigenvalues (n_kept, rest, out_eigenvalues)
                                  : eigenvalues_by_qr (n_kept, rest, out_eigenvalues));
}

static gboolean
normalise (guint n, OcComplex *vector)
{
  OcComplex largest = 0;
  double length;

  for (guint i = 0; i < n; i++)
    if (cabs (vector[i]) > cabs (largest))
      largest = vector[i];
  for (guint i = 0; i < n; i++)
    vector[i] /= largest;
  length = oc_linear_norm (2 * n, (double *) vector);
  for (guint i = 0; i < n; i++)
    vector[i] /= length;
  return isfinite (length);
}

static void
read_last_column (guint n, const double *matrix, double *out_vector)
{
  double largest = 0;

  for (guint e = n - 1; e < n * n; e += n)
    largest = fabs (matrix[e]) > fabs (largest) ? matrix[e] : largest;
  for (guint i = 0; i < n; i++)
    out_vector[i] = copysign (1, largest) * matrix[i * n + n - 1];
}

/* The last singular vectors, which stay accurate where the eigenvalue is double. @out_left may be
 * NULL. GSL's left one may be 0 for a singular matrix, and then comes from the transpose. */
static gboolean
find_null_vectors (guint n, const double *matrix, double eigenvalue, double *out_right,
                   double *out_left)
{
  double shifted[MAX_ENTRIES], right[MAX_ENTRIES], values[OC_MAX_ORDER], work[OC_MAX_ORDER];
  gsl_matrix_view a = gsl_matrix_view_array (shifted, n, n),
                  v = gsl_matrix_view_array (right, n, n);
  gsl_vector_view s = gsl_vector_view_array (values, n), w = gsl_vector_view_array (work, n);

  oc_linear_copy (n * n, matrix, shifted);
  oc_linear_shift (n, shifted, -eigenvalue);
  if (!oc_linear_is_finite (n * n, shifted)
      || gsl_linalg_SV_decomp (&a.matrix, &v.matrix, &s.vector, &w.vector) != GSL_SUCCESS)
    return FALSE;

  read_last_column (n, right, out_right);
  if (out_left != NULL && values[n - 1] > CLEARLY_REGULAR * values[0])
    read_last_column (n, shifted, out_left);
  else if (out_left != NULL)
    {
      oc_linear_transpose (n, matrix, right);
      if (!find_null_vectors (n, right, eigenvalue, out_left, NULL))
        return FALSE;
    }
  return oc_linear_is_finite (n, out_right);
}

gboolean
oc_linear_eigensystem (guint n, const double *matrix, OcComplex *out_values, OcComplex *out_vectors)
{
  double copy[MAX_ENTRIES];
  gsl_matrix_view view = gsl_matrix_view_array (copy, n, n);
  gsl_vector_complex_view values = gsl_vector_complex_view_array ((double *) out_values, n);
  gsl_matrix_complex_view vectors = gsl_matrix_complex_view_array ((double *) out_vectors, n, n);
  gsl_eigen_nonsymmv_workspace *workspace;
  int status;

  if (!oc_linear_is_finite (n * n, matrix))
    return FALSE;

  oc_linear_copy (n * n, matrix, copy);
  workspace = gsl_eigen_nonsymmv_alloc (n);
  gsl_eigen_nonsymmv_params (can_balance (n, matrix), workspace);
  status = gsl_eigen_nonsymmv (&view.matrix, &values.vector, &vectors.matrix, workspace);
  gsl_eigen_nonsymmv_free (workspace);
  return status == GSL_SUCCESS;
}

static gboolean
is_eigenvector (guint n, const double *matrix, OcComplex eigenvalue, const OcComplex *vector)
{
  double sizes[OC_MAX_ORDER];

  for (guint i = 0; i < n; i++)
    sizes[i] = cabs (vector[i]);
  for (guint i = 0; i < n; i++)
    {
      OcComplex residual = -eigenvalue * vector[i];
      double terms = cabs (residual);

      for (guint j = 0; j < n; j++)
        {
          residual += matrix[i * n + j] * vector[j];
          terms += fabs (matrix[i * n + j]) * sizes[j];
        }
      if (!(cabs (residual) <= ROUNDING_RESIDUAL * terms))
        return FALSE;
    }
  return TRUE;
}

/* Inverse iteration, from a vector that no symmetry singles out. FALSE unless every row then holds
 * but for rounding, which takes an accurate @eigenvalue. */
static gboolean
iterate_inversely (guint n, const double *matrix, OcComplex eigenvalue, OcComplex *out_vector)
{
  for (guint i = 0; i < n; i++)
    out_vector[i] = fmod ((i + 1.0) * (i + 1.0) * G_SQRT2, 1) - 0.3;
  for (guint k = 0; k < 2; k++)
    if (!oc_linear_solve_shifted (n, matrix, eigenvalue, out_vector) || !normalise (n, out_vector))
      return FALSE;
  return is_eigenvector (n, matrix, eigenvalue, out_vector);
}

/* Rounding splits an eigenvalue of multiplicity m by its own m-th root, into real parts or complex
 * ones. Their vectors are out by as much, so a real eigenvalue then takes its null vector. */
gboolean
oc_linear_eigenvector (guint n, const double *matrix, OcComplex eigenvalue, OcComplex *out_vector)
{
  double real[OC_MAX_ORDER];
  OcComplex spectrum[OC_MAX_ORDER], values[OC_MAX_ORDER], vectors[MAX_ENTRIES];
  guint nearest;
  gboolean is_split = FALSE;

  if (isnan (cabs (eigenvalue)))
    return FALSE;
  if (n > LARGE_ORDER && cimag (eigenvalue) != 0
      && iterate_inversely (n, matrix, eigenvalue, out_vector))
    return TRUE;
  if (!oc_linear_eigensystem (n, matrix, values, vectors))
    return FALSE;

  nearest = oc_linear_find_nearest (n, values, eigenvalue);
  if (cimag (eigenvalue) == 0)
    {
      double whole;

      if (!oc_linear_eigenvalues (n, matrix, spectrum))
        return FALSE;
      whole = creal (spectrum[oc_linear_find_nearest (n, spectrum, eigenvalue)]);
      is_split = cimag (values[nearest]) != 0
                 || fabs (creal (values[nearest]) - whole)
                        > SAME_EIGENVALUE * oc_linear_largest (2 * n, (double *) spectrum);
      if (is_split && !find_null_vectors (n, matrix, whole, real, NULL))
        return FALSE;
    }
  for (guint i = 0; i < n; i++)
    out_vector[i] = is_split ? real[i] : vectors[i * n + nearest];
  return normalise (n, out_vector);
}

gboolean
oc_linear_real_eigenvector (guint n, const double *matrix, double eigenvalue, double *out_vector)
{
  OcComplex vector[OC_MAX_ORDER];

  if (!oc_linear_eigenvector (n, matrix, eigenvalue, vector))
    return FALSE;
  for (guint i = 0; i < n; i++)
    out_vector[i] = creal (vector[i]);
  return TRUE;
}

gboolean
oc_linear_scaled_eigenvectors (guint n, const double *matrix, const double *units,
                               double eigenvalue, double *out_right, double *out_left)
{
  double scaled[MAX_ENTRIES];

  for (guint i = 0; i < n; i++)
    for (guint j = 0; j < n; j++)
      scaled[i * n + j] = matrix[i * n + j] * (units[j] / units[i]);
  return find_null_vectors (n, scaled, eigenvalue, out_right, out_left);
}
