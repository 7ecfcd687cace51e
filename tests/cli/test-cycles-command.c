#include "support/test-command.h"
#include "support/test-support.h"

#include <math.h>

/* At the Hopf point (x/k)^θ = (1 − b)/(1 − b + θ). The period and extent are from a separate long
 * integration. */
static void
test_json (void)
{
  g_autoptr (JsonObject) answer = test_run_for_json ("cycles herd-flow --vary theta=0.7:0.85");
  JsonObject *branch =
      json_array_get_object_element (json_object_get_array_member (answer, "branches"), 0);
  JsonObject *hopf =
      json_array_get_object_element (json_object_get_array_member (branch, "points"), 0);
  JsonArray *cycles = json_object_get_array_member (answer, "cycles");
  JsonObject *cycle = json_array_get_object_element (cycles, 0);
  double theta;

  g_assert_cmpstr (json_array_get_string_element (json_object_get_array_member (branch, "ends"), 1),
                   ==, "range");
  g_assert_cmpstr (json_object_get_string_member (hopf, "kind"), ==, "hopf");
  theta = json_object_get_double_member (hopf, "value");
  assert_near (pow (pow (0.4 / 0.75, 2) / 0.95, theta), 0.5 / (0.5 + theta), 1e-9);

  g_assert_cmpuint (json_array_get_length (cycles), ==, 1);
  g_assert_cmpstr (json_object_get_string_member (cycle, "stability"), ==, "stable");
  assert_near (json_object_get_double_member (cycle, "period"), 23.977644797376342, 1e-6);
  assert_near (json_array_get_double_element (json_object_get_array_member (cycle, "max"), 0),
               0.4652928194570801, 1e-5);
}

static void
test_nothing_to_follow (void)
{
  g_auto (TestRun) map = test_run_command ("cycles henon");
  g_auto (TestRun) sink = test_run_command ("cycles herd-flow --vary theta=0.4:0.6");

  g_assert_cmpint (map.status, ==, 2);
  assert_contains (map.messages, "needs a flow");
  assert_contains (map.messages, "--period");
  g_assert_cmpint (sink.status, ==, 0);
  assert_contains (sink.output, "No limit cycles were found");
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/cycles-command/json", test_json);
  g_test_add_func ("/cycles-command/nothing-to-follow", test_nothing_to_follow);
  return g_test_run ();
}
