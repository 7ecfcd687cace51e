#include "support/test-flows.h"

#include "figure/export/oc-open.h"

void
test_flow_problem_init (OcProblem *problem, const char *text)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (OcModel) model = oc_model_parse (text, OC_LANGUAGE_MODEL, "test", NULL, &error);

  g_assert_no_error (error);
  oc_model_choose_defaults (model, NULL);
  oc_problem_init (problem, model);
}

void
test_batch_start (OcBatch *batch, const OcProblem *problem, guint n_lanes, const double *values)
{
  g_autoptr (OcState) start =
      oc_state_new (batch->n_variables, problem->model->start_time, problem->start);
  OcState *states[OC_LANES];

  for (guint lane = 0; lane < n_lanes; lane++)
    {
      states[lane] = start;
      if (values != NULL)
        oc_batch_set_parameter (batch, lane, 0, values[lane]);
    }
  oc_batch_start (batch, states, n_lanes);
}

void
test_batch_start_tangents (OcBatch *batch, guint n_exponents, const double *units)
{
  double all[OC_LANES * OC_MAX_VARIABLES];

  for (guint k = 0; k < batch->n_lanes * batch->n_variables; k++)
    all[k] = units != NULL ? units[k % batch->n_variables] : 1;
  oc_batch_start_tangents (batch, n_exponents, all);
}

void
test_batch_run (OcBatch *batch, double duration, const OcBatchObserver *observer)
{
  g_assert_true (oc_batch_run_all (batch, (OcRunSegment){ duration, G_MAXUINT64 }, observer, NULL));
}

const OcPlanePoint *
test_polylines_get (const OcPolylines *lines, guint index)
{
  return &g_array_index (lines, OcPlanePoint, index);
}

guint
test_polylines_count_pieces (const OcPolylines *lines)
{
  guint count = 0;

  for (guint k = 0; k < lines->len; k++)
    count += isnan (test_polylines_get (lines, k)->x) != 0;
  return count;
}

double
test_polylines_get_length (const OcPolylines *lines)
{
  double length = 0;

  for (guint k = 0; k + 1 < lines->len; k++)
    length += fmax (0, oc_plane_point_distance (*test_polylines_get (lines, k),
                                                *test_polylines_get (lines, k + 1)));
  return length;
}

double
test_polylines_get_distance (const OcPolylines *lines, OcPlanePoint point)
{
  double least = INFINITY;

  for (guint k = 0; k + 1 < lines->len; k++)
    {
      OcPlanePoint a = *test_polylines_get (lines, k), b = *test_polylines_get (lines, k + 1);
      double along = ((point.x - a.x) * (b.x - a.x) + (point.y - a.y) * (b.y - a.y))
                     / ((b.x - a.x) * (b.x - a.x) + (b.y - a.y) * (b.y - a.y));

      least = fmin (least, oc_plane_point_distance (
                               point, oc_plane_point_between (a, b, CLAMP (along, 0, 1))));
    }
  return least;
}
