/* A table that is too long is refused before it is computed. That shows in the memory: to find out
 * by computing takes the 400 MB that the limit allows. */

#include "support/test-command.h"
#include "support/test-support.h"

#include <math.h>
#include <stdio.h>
#include <sys/resource.h>

#define MOST_KILOBYTES 250000

static void
write_models (void)
{
  g_auto (TestRun) run = test_run_script (
      "printf \"x' = a*cos(t) - x\\na = 1\\n\" >forced.model\n"
      "printf \"x' = -y\\ny' = x\\ninit x=1\\n@ total=1e9\\ndone\\n\" >long.ode\n"
      "printf \"x' = -y\\ny' = x\\nz' = -1\\nx(0) = 1\\ny(0) = 0\\nz(0) = 2000\\nz >= 0\\n\" "
      ">fuel.model\n"
      "printf \"x(t+1) = 1 - x\\n@ total=1e9\\ndone\\n\" >long-map.ode\n"
      "printf \"x' = 1 - y + a*(1 - x)\\ny' = x - 1\\na = 0.02\\nx(0) = 2\\n\" >damped.model");

  g_assert_cmpint (run.status, ==, 0);
}

static void
test_long_tables_are_refused (void)
{
  static const char *const cases[][2] = {
    { "orbit logistic --steps 5e7", "a file may hold" },
    { "orbit long-map.ode", "“1000000000”" },
    { "orbit lorenz --time 1e7", "“10000000”" },
    { "orbit rosenzweig-macarthur --time 1e300", "a file may hold" },
    { "orbit forced.model --time 1e8", "a file may hold" },
    { "orbit damped.model --time 1e12", "a file may hold" },
    { "orbit long.ode", "“1000000000”" },
    { "sweep logistic --keep 1e6", "limit of 50000000 numbers" },
    { "sweep lorenz --vary rho=27:29 --keep 1e5", "limit of 50000000 numbers" },
    { "sweep forced.model --vary a=1:2 --transient 9 --keep 1e6", "limit of 50000000 numbers" },
    { "sweep forced.model --vary a=1:2 --transient 9 --keep 1e5 --strobe 0.5", "limit of" },
    { "basins henon --size 5000x5000", "limit" },
    { "chart henon --size 5000x5000", "limit" },
  };
  struct rusage usage;

  write_models ();
  for (guint k = 0; k < G_N_ELEMENTS (cases); k++)
    {
      g_autofree char *script =
          g_strdup_printf ("orbitscope-cli %s -o long.csv; echo $? *.csv", cases[k][0]);
      g_auto (TestRun) run = test_run_script (script);

      g_test_message ("%s", cases[k][0]);
      assert_contains (run.messages, cases[k][1]);
      g_assert_cmpstr (run.output, ==, "2 *.csv\n");
    }
  getrusage (RUSAGE_CHILDREN, &usage);
  g_assert_cmpint (usage.ru_maxrss, <, MOST_KILOBYTES);
}

/* At the pace of their beginnings, these would be far too long. But the oscillator leaves its
 * domain at t = 2000, and a forced linear equation repeats one maximum and one minimum. */
static void
test_motion_that_ends_is_written (void)
{
  g_auto (TestRun) orbit = { 0 };
  g_auto (TestRun) sweep = { 0 };
  double time, x, y;

  write_models ();
  orbit = test_run_script ("orbitscope-cli orbit fuel.model --time 1e9 -o a.csv && "
                           "tail -n 1 a.csv; rm a.csv");
  g_assert_cmpint (sscanf (orbit.output, "%lf,%lf,%lf", &time, &x, &y), ==, 3);
  assert_near (time, 2000, 1e-3);
  assert_near (x, cos (time), 1e-6);
  assert_near (y, sin (time), 1e-6);

  sweep = test_run_script ("orbitscope-cli sweep forced.model --vary a=1:2 --keep 1e6 -o a.csv && "
                           "grep -c limit-cycle a.csv; rm a.csv");
  g_assert_cmpint (g_ascii_strtoll (sweep.output, NULL, 10) / 400, ==, 2);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/table-limits/long-tables-are-refused", test_long_tables_are_refused);
  g_test_add_func ("/table-limits/motion-that-ends-is-written", test_motion_that_ends_is_written);
  return g_test_run ();
}
