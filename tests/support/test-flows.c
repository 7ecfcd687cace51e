#include "support/test-flows.h"

void
test_flow_problem_init (OcProblem *problem, const char *text)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (OcModel) model = oc_model_parse (text, OC_LANGUAGE_MODEL, "test", NULL, &error);

  g_assert_no_error (error);
  oc_problem_init (problem, model);
}

guint64
test_flow_batch_run (OcFlowBatch *batch)
{
  guint64 stopped = 0;

  while (stopped == 0)
    oc_flow_batch_step (batch, &stopped);
  return stopped;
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
