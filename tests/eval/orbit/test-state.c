/* A past travels with a state. The engine here has the least memory there is: x takes a step in
 * each unit of time, to the sum of its last two values, and so runs through Fibonacci's numbers. */

#include "eval/orbit/interface/oc-batch.h"
#include "support/test-support.h"

typedef struct
{
  OcOrbit orbit;
  double present;
  double past;
} Fibonacci;

static void
start (OcOrbit *orbit, double time, const double *variables, GBytes *past)
{
  Fibonacci *self = (Fibonacci *) orbit;

  orbit->time = time;
  self->present = variables[0];
  self->past = past != NULL ? *(const double *) g_bytes_get_data (past, NULL) : 0;
}

static GBytes *
dup_past (OcOrbit *orbit)
{
  return g_bytes_new (&((Fibonacci *) orbit)->past, sizeof (double));
}

static gboolean
step (OcOrbit *orbit, double until, guint most_steps)
{
  Fibonacci *self = (Fibonacci *) orbit;

  if (orbit->time >= until)
    return FALSE;
  self->present += self->past;
  self->past = self->present - self->past;
  orbit->time++;
  return TRUE;
}

/* A batch of one such orbit. */
typedef struct
{
  OcBatch batch;
  OcOrbit *orbit;
} Lane;

static OcLaneStatus
read_lane (OcBatch *batch, guint lane, double *out_variables)
{
  out_variables[0] = ((Lane *) batch)->orbit->variables[0];
  return (OcLaneStatus){ .time = ((Lane *) batch)->orbit->time };
}

static GBytes *
dup_lane_past (OcBatch *batch, guint lane)
{
  return dup_past (((Lane *) batch)->orbit);
}

static void
test_past (void)
{
  Fibonacci fibonacci = { { &(OcOrbitClass){ start, dup_past, step },
                            .variables = &fibonacci.present } };
  OcOrbit *orbit = &fibonacci.orbit;
  Lane lane = { { &(OcBatchClass){ .read = read_lane, .dup_past = dup_lane_past } }, orbit };
  g_autoptr (OcState) state = oc_state_new (1, 1, (double[]){ 1 });
  g_autoptr (OcState) copy = NULL;

  oc_orbit_restore (orbit, state);
  oc_orbit_advance (orbit, 10, NULL);
  oc_orbit_save (orbit, state);
  copy = oc_state_copy (state);

  oc_orbit_advance (orbit, 20, NULL);
  oc_batch_save (&lane.batch, 0, state);
  oc_orbit_start (orbit, 0, (double[]){ 0 });
  oc_orbit_restore (orbit, state);
  oc_orbit_advance (orbit, 30, NULL);
  g_assert_cmpfloat (orbit->variables[0], ==, 832040);

  /* The copy is still at the tenth number, and keeps the ninth when it is moved. */
  g_assert_cmpfloat (oc_state_get_variables (copy)[0], ==, 55);
  oc_state_move (copy, 0, (double[]){ 100 });
  oc_orbit_restore (orbit, copy);
  oc_orbit_advance (orbit, 1, NULL);
  g_assert_cmpfloat (orbit->variables[0], ==, 134);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/state/past", test_past);
  return g_test_run ();
}
