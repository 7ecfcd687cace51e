/* A past travels with a state. The engine here has the least memory there is: x takes a step in
 * each unit of time, to the sum of its last two values, and so runs through Fibonacci's numbers. */

#include "eval/orbit/oc-serial-batch.h"
#include "support/test-flows.h"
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

static void
free_orbit (OcOrbit *orbit)
{
  g_free (orbit);
}

static OcOrbit *
fibonacci_new (OcProgram *program, const double *parameters, double tolerance)
{
  static const OcOrbitClass class = { start, dup_past, step, .free = free_orbit };
  Fibonacci *self = g_new0 (Fibonacci, 1);

  self->orbit = (OcOrbit){ &class, .variables = &self->present };
  return &self->orbit;
}

static void
test_past (void)
{
  g_auto (OcProblem) problem = { 0 };
  g_autoptr (OcOrbit) orbit = fibonacci_new (NULL, NULL, 0);
  g_autoptr (OcState) state = oc_state_new (1, 1, (double[]){ 1 });
  g_autoptr (OcState) copy = NULL;
  g_autoptr (OcBatch) batch = NULL;

  oc_orbit_restore (orbit, state);
  oc_orbit_advance (orbit, 10, NULL);
  oc_orbit_save (orbit, state);
  copy = oc_state_copy (state);

  test_flow_problem_init (&problem, "x' = 0");
  batch = oc_serial_batch_new (fibonacci_new, &problem, 0);
  oc_batch_start (batch, &state, 1);
  test_batch_run (batch, 10, NULL);
  oc_batch_save (batch, 0, state);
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
